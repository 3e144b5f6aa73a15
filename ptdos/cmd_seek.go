package ptdos

import (
	"io"
	"math"
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
)

var randomCommand = command{
	name:    "RANDOM",
	usage:   "RANDOM FILE[,*]",
	summary: "Give a file the index that SEEK needs.",
	details: "The file is closed unless * is given.",
	run:     (*job).random,
}

func (j *job) random() error {
	a, err := j.parse(1, args.KeepOpenKey)
	if err != nil {
		return err
	}
	f, err := j.file(a.At(0), systemBuffer)
	if err != nil {
		return err
	}
	if err := f.Randomize(); err != nil {
		return err
	}
	return j.closeUnlessKept(f, a)
}

var seekCommand = command{
	name:    "SEEK",
	usage:   "SEEK FILE,NUMBER[,B]",
	summary: "Move a random file's cursor to a byte, or with B to a block.",
	details: "Both count from 0. The file stays open.",
	run:     (*job).seek,
}

func (j *job) seek() error {
	a, err := j.parse(3)
	if err != nil {
		return err
	}
	if a.At(0) == "" {
		return ErrNameExpected
	}
	position, err := args.Hexadecimal(0, math.MaxUint16).Parse(a.At(1))
	if err != nil {
		return err
	}
	isBlock := strings.EqualFold(a.At(2), "B")
	if !isBlock && a.At(2) != "" {
		return ErrIllegalOption
	}
	f, err := j.file(a.At(0), systemBuffer)
	if err != nil {
		return err
	}
	if err := f.seek(uint16(position), isBlock); err != nil {
		return err
	}
	j.handOver(f)
	return nil
}

var spaceCommand = command{
	name:    "SPACE",
	usage:   "SPACE FILE,>[COUNT]\nSPACE FILE,<[COUNT]",
	summary: "Move a file's cursor forwards or backwards.",
	details: "Without a count it goes to the end or the start. The file stays open.",
	run:     (*job).space,
}

func (j *job) space() error {
	a, err := j.parse(2, args.KeepOpenKey)
	if err != nil {
		return err
	}
	name, move := a.At(0), a.At(1)
	switch {
	case name == "":
		return ErrNameExpected
	case move == "":
		return ErrCountExpected
	case move[0] != '<' && move[0] != '>':
		return ErrSyntax
	}
	distance, err := args.Count.ParseOr(move[1:], 0)
	if err != nil {
		return err
	}
	f, err := j.file(name, systemBuffer)
	if err != nil {
		return err
	}
	switch {
	case move == "<":
		err = f.Rewind()
	case move == ">":
		err = f.SpaceToEnd()
	case move[0] == '<':
		err = j.spaceBy(f, -distance, "BEGINNING")
	default:
		err = j.spaceBy(f, distance, "END")
	}
	if err != nil {
		return err
	}
	j.handOver(f)
	return nil
}

// spaceBy moves the cursor, and says how far it got if it meets an edge of the file.
func (j *job) spaceBy(f *File, distance int, edge string) error {
	passed, err := f.Space(distance)
	if err == io.EOF {
		j.printf("SPACED %04X BYTES TO %s OF FILE\n", passed, edge)
		return nil
	}
	return err
}
