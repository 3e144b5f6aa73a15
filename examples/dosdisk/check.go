package main

import (
	"flag"
	"slices"

	"example.com/dosfamily/fs"
)

var checkCommand = command{
	name: "check", usage: "[-map] IMAGE...", least: 1,
	summary: "Report bad sectors, cross-linked, lost and out-of-range space, and wrong hashes.",
	example: "-map games.dsk",
	setup: func(t *tool, set *flag.FlagSet) func([]string) error {
		drawMap := set.Bool("map", false, "draw the disk, with a row for each track")
		return func(paths []string) error {
			t.eachVolume(paths, false, func(v volume) { t.check(v, *drawMap) })
			return nil
		}
	},
}

func (t *tool) check(v volume, drawMap bool) {
	report := v.Check()
	for _, p := range report.Problems {
		if p.Harmless {
			t.printf("%s: %s (harmless)", v.title(), p)
		} else {
			t.printf("%s: %s", v.title(), p)
		}
	}
	if slices.ContainsFunc(report.Problems, func(p fs.Problem) bool { return !p.Harmless }) {
		t.failed = true
	} else {
		t.printf("%s: sound", v.title())
	}
	if drawMap {
		t.drawMap(report.Map)
	}
}

var useSigns = [...]byte{fs.UseFree: '.', fs.UseFile: '#', fs.UseStructure: 'S', fs.UseLost: '?', fs.UseShared: '2', fs.UseBad: 'X'}

func (t *tool) drawMap(tracks [][]fs.Use) {
	for number, track := range tracks {
		row := make([]byte, len(track))
		for i, use := range track {
			row[i] = useSigns[use]
		}
		t.printf("%4d %s", number, row)
	}
	t.printf("     . free  # file  S structure  ? lost  2 cross-linked  X bad")
}
