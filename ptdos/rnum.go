package ptdos

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/ptdos/internal/asm"
)

// A renumbering works on a source and the files that it copies, and writes none
// until it has read them all.
type renumbering struct {
	*job
	next       int
	isALS8     bool
	withCopies bool
	files      []*File
	texts      [][]byte
}

func (j *job) rnum() error {
	a, err := j.parse(3)
	r := renumbering{job: j, withCopies: true}
	rest := a.from(1)
	if n := len(rest); n > 0 && strings.EqualFold(rest[n-1], "I") {
		r.withCopies, rest = false, rest[:n-1]
	}
	if len(rest) > 1 {
		return ErrIllegalOption
	}
	var numberErr error
	r.next, numberErr = hexadecimal(0, lastLineNumber).or(strings.Join(rest, ""), 1)
	name, isALS8 := cutALS8(a.at(0))
	if err := cmp.Or(err, numberErr, checkName(name)); err != nil {
		return err
	}
	r.isALS8 = isALS8
	if err := r.renumber(name); err != nil {
		return err
	}
	for i, f := range r.files {
		if err := f.rewrite(r.texts[i]); err != nil {
			return err
		}
	}
	return nil
}

const lastLineNumber = 9999

func (r *renumbering) renumber(name string) error {
	f, err := r.file(name, inOwn)
	if err != nil {
		return err
	}
	if f.device != nil {
		return ErrDeviceType
	}
	if slices.ContainsFunc(r.files, func(other *File) bool { return other.file == f.file }) {
		return r.done(f) // it is copied twice, and keeps its first numbers
	}
	data, err := f.readRest()
	if err := cmp.Or(err, f.ready(NoWrite)); err != nil {
		return err
	}
	text, err := plainText(name, data, r.isALS8)
	if err != nil {
		return err
	}
	index := len(r.files)
	r.files, r.texts = append(r.files, f), append(r.texts, nil)
	var numbered []byte
	for _, line := range asm.Lines(text) {
		if r.next <= lastLineNumber {
			line = fmt.Sprintf("%0*d%s", asm.NumberWidth, r.next, line[min(len(line), asm.NumberWidth):])
			r.next++
		}
		numbered = append(append(numbered, line...), '\r')
		copied, copies := asm.Copied(line)
		if _, standard := definitions(copied); copies && r.withCopies && !standard {
			if err := r.renumber(copied); err != nil {
				return err
			}
		}
	}
	r.texts[index], err = textBytes(numbered, r.isALS8)
	return err
}
