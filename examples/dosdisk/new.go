package main

import (
	"cmp"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
)

var newCommand = command{
	name: "new", usage: "-system SYSTEM [-geometry G] [-label L] IMAGE", least: 1, most: 1,
	summary: "Make an empty, formatted image. Its extension chooses the container.",
	example: "-system newdos -geometry dsdd80 -label GAMES games.dmk",
	more:    listGeometries,
	setup: func(t *tool, set *flag.FlagSet) func([]string) error {
		var blank fs.Blank
		set.StringVar(&blank.Geometry, "geometry", "", "the geometry `G`; the default is the system's first below")
		set.StringVar(&blank.Label, "label", "", "the volume's name `L`")
		return func(args []string) error { return t.create(blank, args[0]) }
	},
}

func listGeometries() string {
	var text strings.Builder
	for _, f := range formats {
		fmt.Fprintf(&text, "\n%s (%s):\n", f.Name, extensions(f))
		for _, g := range f.Geometries {
			fmt.Fprintf(&text, "  %-9s %s\n", g.Name, g.Description)
		}
	}
	return text.String()
}

func extensions(f *fs.Format) string { return "." + strings.Join(f.Containers, " .") }

// extension returns a path's extension in lower case, without the dot.
func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func containerFor(f *fs.Format, path string) (string, error) {
	container := extension(path)
	if !slices.Contains(f.Containers, container) {
		return "", usageError(fmt.Sprintf("%s: the extension of a %s image must be one of %s", path, f.Name, extensions(f)))
	}
	return container, nil
}

func (t *tool) create(blank fs.Blank, path string) (err error) {
	if len(t.formats) != 1 {
		return usageError("-system is missing")
	}
	format := t.formats[0]
	blank.Container, err = containerFor(format, path)
	if err != nil {
		return err
	}
	blank.Geometry = cmp.Or(blank.Geometry, format.Geometries[0].Name)
	disk, err := format.New(blank)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return fs.Create(t.host, path, disk)
}
