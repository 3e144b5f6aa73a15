package egos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/internal/syserr"
)

// fileNameColumns is the width of a name in DIR.
const fileNameColumns = 37

var catCommand = command{
	name:    "CAT",
	usage:   "CAT [KIND]",
	summary: "List the commands, or the objects of one kind.",
	details: "Each line has the name, kind, segment and address. Kinds: 01 command, 02 driver,\n" +
		"03 reset routine, 04 directory, 06 binary, 07 text, 10 relocation table,\n" +
		"13 work area. CAT 0 is CATA.",
	run: (*job).cat,
}

func (j *job) cat() error {
	kind := KindCommand
	if j.args != "" {
		number, _ := ZLE(j.args, byteDigits, Hexadecimal)
		kind = Kind(number)
	}
	return j.listChain(func(o Object) bool { return kind == 0 || o.Kind == kind })
}

var cataCommand = command{
	name:    "CATA",
	usage:   "CATA",
	summary: "List the whole chain.",
	details: "Kind 00 is free space, and FF is the end.",
	run:     (*job).cata,
}

func (j *job) cata() error { return j.listChain(func(Object) bool { return true }) }

// listChain lists the wanted objects. If the chain is broken, it lists those before
// the break and then fails.
func (j *job) listChain(wanted func(Object) bool) error {
	objects, chainErr := j.Objects()
	var lines []string
	for _, o := range objects {
		if wanted(o) {
			lines = append(lines, fmt.Sprintf("%s%%%02X %%%v", j.listedName(o.At), byte(o.Kind), o.At))
		}
	}
	if err := j.list(lines); err != nil {
		return err
	}
	return chainErr
}

// listedName returns the name column for a header. As on the original, that is the
// printable bytes after the header, even for a kind that has no name.
func (j *job) listedName(header Address) string {
	name := j.memory.text(header.plus(headerSize), nameColumns, func(b byte) bool { return b < ' ' || b > nameEnd })
	return dotted(string(name), nameColumns)
}

// dotted fills a name up with dots.
func dotted(name string, columns int) string {
	return name + strings.Repeat(".", max(columns-len([]rune(name)), 0))
}

var dirCommand = command{
	name:    "DIR",
	usage:   "DIR",
	summary: "List the tape's files, as last seen.",
	details: "It shows the copy in memory, which is empty after INIT. Each READ or WRITE\n" +
		"renews the copy, even READ with a name that is not on the tape.",
	run: (*job).dir,
}

func (j *job) dir() error {
	at, err := j.directoryCopy()
	if err != nil {
		return err
	}
	entries, entriesErr := tape.Directory(j.ReadMemory(at, tape.DirectorySize)).Entries()
	var lines []string
	for _, e := range entries {
		lines = append(lines, fmt.Sprintf("%s %%%02X", dotted(e.Name, fileNameColumns), e.Number))
	}
	if err := j.list(lines); err != nil {
		return err
	}
	if entriesErr != nil {
		return syserr.Explainedf(ErrReadWrite, "the copy of the directory has been written over")
	}
	return nil
}
