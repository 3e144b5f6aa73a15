package newdos

import (
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/loadmodule"
)

var sampleFiles = []struct{ name, text string }{
	{"README/TXT", `This is NEWDOS/80, with a sample disk in drive 0
and an empty disk in drive 1. Some things to try:

  DIR 0 A                sizes and flags
  COPY README/TXT:0 :1   copy this file to drive 1
  FREE                   what is left on both disks
  HELLO ADA              run a Z80 program
  DO BACKUP              run a chain file
  !help COPY             more about a command
  !mount 1 PATH          a disk image or folder of your own
`},
	{"SQUARES/BAS", `10 FOR N=1 TO 10
20 PRINT N, N*N
30 NEXT N
`},
	{"BACKUP/JCL", `/./2 A CHAIN FILE HOLDS COMMANDS, AND ANSWERS FOR PROGRAMS
/./3COPYING THE BASIC PROGRAMS TO DRIVE 1
COPY 0 1,,NFMT,CBF,NDMW,/BAS
DIR 1
`},
}

// hello returns a program that greets its argument, and tells the date.
func hello() []byte {
	const origin = 0x7000
	program := []byte{
		0xE5,             // PUSH HL         the arguments
		0x21, 0x1A, 0x70, // LD   HL,HELLO
		0xCD, 0x67, 0x44, // CALL 4467H      show a message
		0xE1,             // POP  HL
		0xCD, 0x67, 0x44, // CALL 4467H
		0x21, 0x2A, 0x70, // LD   HL,DATE
		0xCD, 0x70, 0x44, // CALL 4470H      fill in the date
		0x21, 0x21, 0x70, // LD   HL,TODAY
		0xCD, 0x67, 0x44, // CALL 4467H
		0xC3, 0x2D, 0x40, // JP   402DH      back to the DOS
	}
	return loadmodule.Encode(origin, append(program, "HELLO \x03"+"TODAY IS "+"MM/DD/YY\r"...), origin)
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
	return d, d.Volumes()[0].Write("HELLO/CMD", hello(), nil)
}
