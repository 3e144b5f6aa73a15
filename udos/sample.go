package udos

import (
	"maps"
	"strings"

	"example.com/dosfamily/fs"
)

var sampleTexts = []struct{ name, text string }{
	{"README", `This is UDOS, with a sample disk in drive 0 and an
empty disk in drive 1. Commands are in upper case.

  CAT F=L                types, sizes and dates
  COPY README 1/README   copy this file to drive 1
  DO BACKUP README       run a command file
  HELLO WORLD            run a Z80 program
  !help COPY             more about a command
  !mount 1 PATH          a disk image or folder of your own
`},
	{"BACKUP", `COPY #1 1/#1.OLD O[[;COPY #2 1/#2.OLD O]]
CAT D=1
`},
}

// hello is a program that shows HELLO and its parameters, through a request to unit 2.
const hello = "" +
	"\xEB" + //             4000  EX DE,HL           HL is at the parameters
	"\x11\x28\x40" + //     4001  LD DE,TEXT+5
	"\x01\xCE\x00" + //     4004  LD BC,206
	"\xED\xB0" + //         4007  LDIR
	"\x21\xD3\x00" + //     4009  LD HL,211
	"\x22\x1A\x40" + //     400C  LD (VECTOR+4),HL   the most to write
	"\xFD\x21\x16\x40" + // 400F  LD IY,VECTOR
	"\xC3\x03\x10" + //     4013  JP SYSTEM
	"\x02\x10\x23\x40" + // 4016  VECTOR: unit 2, WRITE LINE, TEXT
	"\x00\x00\x00\x00\x00\x00\x00\x00\x00" +
	"HELLO" //              4023  TEXT

// Sample returns a new disk with a few files to try the commands on.
func Sample() (fs.Disk, error) {
	d, err := Format.New(fs.Blank{Label: "SAMPLE"})
	if err != nil {
		return nil, err
	}
	v := d.Volumes()[0]
	dated := fs.Attrs{"created": "870101", "modified": "870101"}
	for _, f := range sampleTexts {
		if err := v.Write(f.name, []byte(strings.ReplaceAll(f.text, "\n", "\r")), dated); err != nil {
			return nil, err
		}
	}
	procedure := fs.Attrs{"type": "P", "entry": "4000", "low": "4000", "high": "40FF", "stack": "0080", "segments": "4000+0100"}
	maps.Copy(procedure, dated)
	return d, v.Write("HELLO", []byte(hello), procedure)
}
