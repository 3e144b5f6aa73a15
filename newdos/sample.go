package newdos

import (
	"strings"

	"example.com/dosfamily/fs"
)

var sampleFiles = []struct{ name, text string }{
	{"README/TXT", `This is NEWDOS/80, with a sample disk in drive 0
and an empty disk in drive 1. Some things to try:

  DIR 0 A                sizes and flags
  COPY README/TXT:0 :1   copy this file to drive 1
  FREE                   what is left on both disks
  !help COPY             more about a command
  !mount 1 PATH          a disk image or folder of your own
`},
	{"SQUARES/BAS", `10 FOR N=1 TO 10
20 PRINT N, N*N
30 NEXT N
`},
}

// Sample returns a new disk with a few files to try the commands on.
func Sample() (fs.Disk, error) {
	d, err := Format.New(fs.Blank{Geometry: Format.Geometries[0].Name, Label: "SAMPLE"})
	if err != nil {
		return nil, err
	}
	for _, f := range sampleFiles {
		if err := d.Volumes()[0].Write(f.name, []byte(strings.ReplaceAll(f.text, "\n", "\r")), nil); err != nil {
			return nil, err
		}
	}
	return d, nil
}
