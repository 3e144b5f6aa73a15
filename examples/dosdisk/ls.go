package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/dosfamily/fs"
)

var lsCommand = command{
	name: "ls", usage: "[-l] [-json] [-deleted] IMAGE...", least: 1,
	summary: "List the files of each image, system and hidden ones included.",
	example: "-l games.dsk",
	setup: func(t *tool, set *flag.FlagSet) func([]string) error {
		long := set.Bool("l", false, "show the geometry and each file's attributes")
		asJSON := set.Bool("json", false, "print one JSON object a line for each volume")
		deleted := deletedFlag(set)
		return func(paths []string) error {
			t.eachVolume(paths, *deleted, func(v volume) {
				files, err := v.List()
				if err != nil {
					t.fail(fmt.Errorf("%s: %w", v.title(), err))
				}
				if *asJSON {
					t.printf("%s", jsonLine(describe(v, files)))
				} else {
					t.list(v, files, *long)
				}
			})
			return nil
		}
	},
}

func (t *tool) list(v volume, files []fs.File, long bool) {
	info := v.Info()
	system := v.drive.Format().Name
	if info.DOS != "" {
		system += " (" + info.DOS + ")"
	}
	totals := fmt.Sprintf("%d files, %d bytes free", len(files), info.Free)
	if v.deleted {
		totals = countDeleted(len(files))
	}
	t.printf("%s: %s, %s, volume \"%s\", %s", v.title(), system, v.container(), info.Label, totals)
	if long {
		t.printf("  geometry %s", info.Geometry)
	}
	width := 0
	for _, f := range files {
		width = max(width, len([]rune(f.Name)))
	}
	for _, f := range files {
		line := fmt.Sprintf("  %-*s %8d", width, f.Name, f.Size)
		if long {
			line += "  " + f.Attrs.String()
		}
		if f.Damage != nil {
			line += "  " + f.Damage.Error()
		}
		t.printf("%s", strings.TrimRight(line, " "))
	}
}

type volumeJSON struct {
	Image     string     `json:"image"`
	System    string     `json:"system"`
	DOS       string     `json:"dos,omitempty"`
	Container string     `json:"container"`
	Volume    string     `json:"volume"`
	Location  string     `json:"location,omitempty"`
	Geometry  string     `json:"geometry"`
	Free      int64      `json:"free"`
	Files     []fileJSON `json:"files"`
}

type fileJSON struct {
	Name    string   `json:"name"`
	Size    int64    `json:"size"`
	Damaged bool     `json:"damaged"`
	Deleted bool     `json:"deleted,omitempty"`
	Attrs   fs.Attrs `json:"attrs,omitempty"`
}

func describe(v volume, files []fs.File) volumeJSON {
	info := v.Info()
	described := volumeJSON{
		Image: v.drive.Path(), System: v.drive.Format().Name, DOS: info.DOS, Container: v.container(),
		Volume: info.Label, Location: info.Location, Geometry: info.Geometry, Free: info.Free, Files: []fileJSON{},
	}
	for _, f := range files {
		described.Files = append(described.Files, fileJSON{f.Name, f.Size, f.Damage != nil, v.deleted, f.Attrs})
	}
	return described
}

// jsonLine also escapes the control characters that encoding/json lets through.
func jsonLine(value any) string {
	encoded, _ := json.Marshal(value) // strings and numbers always encode
	if !slices.ContainsFunc(encoded, func(c byte) bool { return c >= unicode.MaxASCII }) {
		return string(encoded)
	}
	var line strings.Builder
	for _, r := range string(encoded) {
		if r >= unicode.MaxASCII && fs.Printable(string(r)) != string(r) {
			fmt.Fprintf(&line, `\u%04x`, r)
		} else {
			line.WriteRune(r)
		}
	}
	return line.String()
}
