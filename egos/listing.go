package egos

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

const (
	nameColumns     = 29 // in CAT and LADT
	fileNameColumns = 37 // in DIR
	pageLines       = 23
)

func dotted(name string, columns int) string {
	return name + strings.Repeat(".", max(columns-len([]rune(name)), 0))
}

// shownName is what a listing takes for the name after a header of any kind.
func (s *System) shownName(header Address) string {
	name := s.memory.text(header.plus(headerSize), nameColumns, func(b byte) bool { return b < ' ' || b > nameEnd })
	return dotted(string(name), nameColumns)
}

// list sends lines to unit 3, with an empty one before and after. Like the
// original, it takes no notice of what the device answers.
func (s *System) list(ctx context.Context, lines []string) error {
	if err := fatal(s.LZOU(ctx)); err != nil {
		return err
	}
	for i, line := range lines {
		if i > 0 && i%pageLines == 0 {
			if err := s.awaitPage(ctx); err != nil {
				return err
			}
		}
		text, _ := fs.NameBytes(line) // each rune came from a byte
		if err := fatal(s.LOUT(ctx, append(text, lineEnd))); err != nil {
			return err
		}
	}
	return fatal(s.LZOU(ctx))
}

func (s *System) awaitPage(ctx context.Context) error {
	for s.console.Paging {
		if key, err := s.console.ReadKey(ctx); err != nil || key == shell.KeyEnter {
			return err
		}
	}
	return nil
}

func (s *System) cat(ctx context.Context, args string) error {
	kind := KindCommand
	if args = operands(args); args != "" {
		number, _ := ZLE(args, 2, Hexadecimal)
		kind = Kind(number)
	}
	return s.listChain(ctx, func(o Object) bool { return kind == 0 || o.Kind == kind })
}

func (s *System) cata(ctx context.Context, _ string) error {
	return s.listChain(ctx, func(Object) bool { return true })
}

func (s *System) listChain(ctx context.Context, wanted func(Object) bool) error {
	objects, chainErr := s.Objects()
	var lines []string
	for _, o := range slices.DeleteFunc(objects, func(o Object) bool { return !wanted(o) }) {
		lines = append(lines, fmt.Sprintf("%s%%%02X %%%v", s.shownName(o.At), byte(o.Kind), o.At))
	}
	return cmp.Or(s.list(ctx, lines), chainErr)
}

// directoryCopy finds the place in memory for the tape's directory.
func (s *System) directoryCopy() (Address, error) {
	o, err := s.RSU(KindDirectory, "")
	usual := s.memory.object(firstSegment.At(directoryHeader))
	switch {
	case err == ErrNotFound && usual.Kind == KindDirectory && o.At.Segment == firstSegment && o.At.Offset < directoryHeader:
		return Address{}, syserr.Explainedf(ErrNotFound, "RKET 01,%04X,%04X would lead to the directory", o.At.Offset, directoryHeader)
	case err == ErrNotFound:
		return Address{}, syserr.Explainedf(ErrNotFound, "the chain has no directory, of kind 04; INIT makes one")
	case err == nil && o.distance() <= tape.DirectorySize:
		return Address{}, syserr.Explainedf(ErrNoRoom, "the directory at %v is shorter than %XH bytes", o.At, tape.DirectorySize)
	}
	return o.unnamedBody(), err
}

func (s *System) dir(ctx context.Context, _ string) error {
	at, err := s.directoryCopy()
	if err != nil {
		return err
	}
	entries, err := tape.Directory(s.ReadMemory(at, tape.DirectorySize)).Entries()
	if err != nil {
		err = syserr.Explainedf(ErrReadWrite, "the copy of the directory has been written over")
	}
	var lines []string
	for _, e := range entries {
		lines = append(lines, fmt.Sprintf("%s %%%02X", dotted(e.Name, fileNameColumns), e.Number))
	}
	return cmp.Or(s.list(ctx, lines), err)
}
