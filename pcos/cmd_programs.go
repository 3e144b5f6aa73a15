package pcos

import (
	"strings"

	"example.com/dosfamily/internal/syserr"
)

// BASIC and ISAM came with manuals of their own, and are not rewritten here. Their
// commands run the programs from the user's disk.

var basicCommand = command{
	name:    "BASIC",
	usage:   "ba [FILE]",
	summary: "Start Olivetti's BASIC from a disk that has it.",
	details: "It needs basic.cmd and basic.abs, in any drive. SYSTEM leaves it.\n" +
		"The name of a .bas file is a command too.",
	run: (*job).basic,

	title: "Basic", onDisk: true,
	options: "n", maxParams: manyParams,
}

func (j *job) basic() error {
	file, found := findOwnProgram(j.sys, "BASIC")
	if !found {
		return errNeedsBasic(ErrCommandNotFound, "BA starts")
	}
	return j.runFromDisk(file)
}

var isamCommand = command{
	name:    "ISAM",
	usage:   "is",
	summary: "Start Olivetti's ISAM from a disk that has it.",
	run:     (*job).isam,

	title: "Isam", onDisk: true,
	options: "n", maxParams: manyParams,
}

func (j *job) isam() error {
	file, found := findOwnProgram(j.sys, "ISAM")
	if !found {
		return syserr.Explainedf(ErrCommandNotFound, "ISAM is a program of its own and is not included, and no drive has isam.cmd or isam.sav")
	}
	return j.runFromDisk(file)
}

// findOwnProgram finds the machine code that has exactly a command's name.
func findOwnProgram(s *System, name string) (file programFile, found bool) {
	file, found = findProgram(s, strings.ToLower(name)+commandType)
	if found {
		return file, true
	}
	return findProgram(s, strings.ToLower(name)+residentType)
}

func (j *job) runFromDisk(file programFile) error {
	values := j.sys.passed
	if values == nil {
		for _, p := range j.Params {
			values = append(values, value{Param: p})
		}
	}
	return runProgram(j.ctx, j.sys, file, values)
}
