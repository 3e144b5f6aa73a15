package pcos

import (
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/loadfile"
)

var sampleFiles = []struct{ name, text string }{
	{"readme", `This is PCOS, with a sample disk in drive 0 and an empty
disk in drive 1. Two letters of a command are enough:

  vl 0:              sizes and protection
  fc 0:*.txt,1:      copy some files to drive 1
  ed letter.txt      the full-screen editor
  +s0:backup.pro     run a procedure
  hello Ada          a program that prints and draws
  he fc              more about a command
  !mount 1 PATH      a disk image or folder of your own
`},
	{"letter.txt", "Dear Ada,\n\nthe new ribbons are here.\n"},
	{"brief.txt", "Sch|ne Gr}~e aus M}nchen!\n"},
	{"backup.pro", "fc %n 0:*.txt,1:\nvq 1:\n"},
}

// Sample returns a new disk with a few files to try the commands on, and a program.
func Sample() (fs.Disk, error) {
	d, err := Format.New(fs.Blank{Geometry: Format.Geometries[0].Name, Label: "SAMPLE"})
	if err != nil {
		return nil, err
	}
	for _, f := range sampleFiles {
		if err := d.Volumes()[0].Write(f.name, []byte(strings.ReplaceAll(f.text, "\n", Format.Text.Newline)), nil); err != nil {
			return nil, err
		}
	}
	if err := d.Volumes()[0].Write("hello.cmd", loadfile.Hello().Bytes(), nil); err != nil {
		return nil, err
	}
	return d, nil
}
