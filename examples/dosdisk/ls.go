package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"strings"
	"unicode"

	"example.com/dosfamily/fs"
)

var lsCommand = command{
	name: "ls", usage: "[-l] [-json] IMAGE...", least: 1,
	summary: "List the files of each image, system and hidden ones included.",
	example: "-l games.dsk",
	setup: func(t *tool, set *flag.FlagSet) func([]string) error {
		long := set.Bool("l", false, "show the geometry and each file's attributes")
		asJSON := set.Bool("json", false, "print one JSON object a line for each volume")
		return func(paths []string) error {
			t.eachVolume(paths, func(volume *fs.Drive) {
				files, err := volume.List()
				if err != nil {
					t.fail(fmt.Errorf("%s: %w", volume.Path(), err))
				}
				if *asJSON {
					t.printf("%s", jsonLine(describe(volume, files)))
				} else {
					t.list(volume, files, *long)
				}
			})
			return nil
		}
	},
}

// title names a volume for a person.
func title(volume *fs.Drive) string {
	if len(volume.Volumes()) > 1 {
		return fmt.Sprintf("%s (%s)", volume.Path(), volume.Info().Location)
	}
	return volume.Path()
}

func container(volume *fs.Drive) string {
	if volume.IsFolder() {
		return "folder"
	}
	return volume.Disk().Container()
}

func (t *tool) list(volume *fs.Drive, files []fs.File, long bool) {
	info := volume.Info()
	t.printf("%s: %s, %s, volume \"%s\", %d files, %d bytes free",
		title(volume), volume.Format().Name, container(volume), info.Label, len(files), info.Free)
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
	Attrs   fs.Attrs `json:"attrs,omitempty"`
}

func describe(volume *fs.Drive, files []fs.File) volumeJSON {
	info := volume.Info()
	v := volumeJSON{volume.Path(), volume.Format().Name, container(volume), info.Label, info.Location, info.Geometry, info.Free, []fileJSON{}}
	for _, f := range files {
		v.Files = append(v.Files, fileJSON{f.Name, f.Size, f.Damage != nil, f.Attrs})
	}
	return v
}

// jsonLine also escapes the control characters that encoding/json lets through.
func jsonLine(value any) string {
	encoded, _ := json.Marshal(value) // strings and numbers always encode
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
