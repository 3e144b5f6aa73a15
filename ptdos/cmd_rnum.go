package ptdos

import (
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/asm"
)

var rnumCommand = command{
	name:    "RNUM",
	usage:   "RNUM NAME[<A>][,FIRST][,I]",
	summary: "Write line numbers over each line's first four characters.",
	details: "FIRST is hexadecimal like other arguments, so write 100:D for line 0100. Files\n" +
		"that the source copies are numbered with it, unless I is given.",
	run: (*job).rnum,
}

const lastLineNumber = 9999

// A renumbering works on a source and the files that it copies, and writes none
// until it has read them all.
type renumbering struct {
	*job
	next       int // the number for the next line
	isALS8     bool
	withCopies bool
	results    []*renumbered
}

// A renumbered is an open file, and what is to be written to it.
type renumbered struct {
	file *File
	data []byte
}

func (j *job) rnum() error {
	a, err := j.parse(3)
	rest := a.From(1)
	withCopies := len(rest) == 0 || !strings.EqualFold(rest[len(rest)-1], "I")
	if !withCopies {
		rest = rest[:len(rest)-1]
	}
	if len(rest) > 1 {
		return ErrIllegalOption
	}
	if err != nil {
		return err
	}
	first, err := args.Hexadecimal(0, lastLineNumber).ParseOr(strings.Join(rest, ""), 1)
	if err != nil {
		return err
	}
	name, isALS8 := args.CutALS8(a.At(0))
	if err := args.CheckName(name); err != nil {
		return err
	}

	r := renumbering{job: j, next: first, isALS8: isALS8, withCopies: withCopies}
	if err := r.renumber(name); err != nil {
		return err
	}
	for _, result := range r.results {
		if err := result.file.replaceAll(result.data); err != nil {
			return err
		}
	}
	return nil
}

func (r *renumbering) renumber(name string) error {
	f, err := r.file(name, ownBuffer)
	if err != nil {
		return err
	}
	if f.device != nil {
		return ErrDeviceType
	}
	if slices.ContainsFunc(r.results, func(done *renumbered) bool { return done.file.file == f.file }) {
		return r.doneWith(f) // it is copied twice, and keeps its first numbers
	}
	data, err := f.readRest()
	if err != nil {
		return err
	}
	if err := f.ready(NoWrite); err != nil {
		return err
	}
	text, err := decodeText(name, data, r.isALS8)
	if err != nil {
		return err
	}
	result := &renumbered{file: f}
	r.results = append(r.results, result)
	numbered, err := r.numberLines(text)
	if err != nil {
		return err
	}
	result.data, err = encodeText(numbered, r.isALS8)
	return err
}

// numberLines numbers the lines of a text, and those of each file that a line copies.
func (r *renumbering) numberLines(text []byte) (numbered []byte, err error) {
	for _, line := range asm.Lines(text) {
		if r.next <= lastLineNumber {
			line = fmt.Sprintf("%0*d%s", asm.NumberWidth, r.next, line[min(len(line), asm.NumberWidth):])
			r.next++
		}
		numbered = append(numbered, line+"\r"...)
		copied, copies := asm.Copied(line)
		if !copies || !r.withCopies {
			continue
		}
		if _, isSystems := definitions(copied); isSystems {
			continue
		}
		if err := r.renumber(copied); err != nil {
			return nil, err
		}
	}
	return numbered, nil
}
