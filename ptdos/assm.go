package ptdos

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/als8"
	"example.com/dosfamily/ptdos/internal/asm"
	"example.com/dosfamily/ptdos/internal/global"
)

// width returns the columns that an option from 0 to 3 asks for.
func (o options) width(fallback int) int {
	for i, columns := range []int{0, 72, 80, 132} {
		if o['0'+rune(i)] {
			return columns
		}
	}
	return fallback
}

// source reads assembly language, in ALS-8 format if the option A or its look says so.
func (j *job) source(name string, o options) ([]byte, error) {
	const firstLines = 256
	data, err := j.contents(name)
	if text, ok := definitions(name); ok && errors.Is(err, ErrFileNotFound) {
		return text, nil
	} else if err == ErrFileNotFound {
		return nil, syserr.Explainedf(ErrFileNotFound, "%s", name)
	} else if err != nil {
		return nil, err
	}
	if o['A'] || !o.off('A') && als8.Is(data) {
		return plainText(name, data, true)
	}
	text, err := plainText(name, data, false)
	if err == nil && !o.off('A') && bytes.ContainsFunc(text[:min(len(text), firstLines)], func(c rune) bool { return c < '\t' }) {
		return nil, syserr.Explainedf(ErrIllegalType, "%s is neither text nor in ALS-8 format", name)
	}
	return text, err
}

func (j *job) assemble(name string, o options) (*asm.Program, error) {
	text, err := j.source(name, o)
	if err != nil {
		return nil, err
	}
	settings := asm.Options{Renumber: o['#'], Copy: func(name string) ([]byte, error) {
		if err := j.ctx.Err(); err != nil {
			return nil, err
		}
		return j.source(name, nil)
	}}
	if numbered, given := o['L']; given {
		settings.Numbered = &numbered
	}
	program, err := asm.Assemble(text, settings)
	if errors.Is(err, asm.ErrLimit) {
		err = syserr.Explained(ErrTooManyFiles, err)
	}
	return program, err
}

// distinct refuses to write over a source, or two things into one disk file.
func (j *job) distinct(names ...string) error {
	for i, name := range names {
		p, err := j.resolve(name)
		if e, _ := j.find(name); err != nil || e.driver != nil {
			continue
		}
		if slices.ContainsFunc(names[:i], func(other string) bool {
			q, err := j.resolve(other)
			return err == nil && q.unit == p.unit && strings.EqualFold(q.name, p.name)
		}) {
			return syserr.Explainedf(ErrAlreadyOpen, "%s is named twice", name)
		}
	}
	return nil
}

func (j *job) assm() error {
	a, err := j.parse(5, "S")
	if last := len(a.positional) - 1; last > 0 && strings.IndexAny(a.at(last), "+-") == 0 {
		a.keyed["S"], a.positional = a.keyed["S"]+a.at(last), a.positional[:last] // as one example of the manual has it
	}
	o, optionErr := parseOptions(a.keyed["S"], "AL#PX0123")
	if err := cmp.Or(err, optionErr, j.distinct(a.positional...)); err != nil {
		return err
	}
	program, err := j.assemble(a.at(0), o)
	if err != nil {
		return err
	}
	list, object, faults, symbols := a.at(1), a.at(2), a.at(3), a.at(4)
	shape := asm.Layout{Width: o.width(80), Paged: o['P']}
	listing, table := program.Listing(shape), program.SymbolTable(shape)
	if o['X'] {
		table = program.CrossReference(shape, false)
	}
	if symbols == "=" {
		listing, symbols = slices.Concat(listing, []byte("\r"), table), ""
	}
	if number, err := parseFileNumber(list); faults == "" && (!isNumber(list) || err != nil || number != consoleOutput) {
		faults = "#1"
	}
	for _, out := range []struct {
		name string
		spec Spec
		data []byte
	}{
		{list, dataSpec, listing}, {object, imageSpec, program.Object.Bytes()},
		{faults, dataSpec, program.ErrorListing(shape.Width)}, {symbols, dataSpec, table},
	} {
		if out.name != "" {
			if err := j.replace(out.name, out.spec, out.data); err != nil {
				return err
			}
		}
	}
	if program.Errors > 0 {
		j.setback(fmt.Errorf("%s: lines with errors: %d (!help ASSM explains their letters)", a.at(0), program.Errors))
	}
	return nil
}

// toolsEnd is about where the code of XREF and of EDIT ended, and their data began.
const toolsEnd = 0x1000

func (j *job) xref() error {
	a, err := j.parse(3, "S")
	o, optionErr := parseOptions(a.keyed["S"], "DV#RP123")
	top, topErr := anAddress.or(a.at(2), memorySize)
	if err := cmp.Or(err, optionErr, topErr, checkGiven(a.at(1)), j.distinct(a.at(0), a.at(1))); err != nil {
		return err
	}
	program, err := j.assemble(a.at(0), o)
	if err != nil {
		return err
	}
	if toolsEnd+program.TableSize() > min(top, j.globals.Get(global.Low)) {
		return complaint{ErrMemoryProtect, "SYMBOL TABLE OVERFLOW"}
	}
	if o['D'] {
		if err := j.replace("#1", dataSpec, program.Source()); err != nil {
			return err
		}
	}
	shape := asm.Layout{Width: o.width(72), Paged: o['P']}
	if o['V'] {
		shape.Width = 64
	}
	return j.replace(a.at(1), dataSpec, program.CrossReference(shape, o['R']))
}
