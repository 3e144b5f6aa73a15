package pcos

import "example.com/dosfamily/internal/syserr"

var basicCommand = command{
	name:    "BASIC",
	usage:   "ba",
	summary: "Not included: a program of its own.",
	details: "dosdisk lists tokenised programs as text.",
	run:     notIncluded("BASIC"),

	title:   "Basic",
	options: "n", maxParams: manyParams,
}

var isamCommand = command{
	name:    "ISAM",
	usage:   "is",
	summary: "Not included: a program of its own.",
	run:     notIncluded("ISAM"),

	title:   "Isam",
	options: "n", maxParams: manyParams,
}

// notIncluded returns the body for a program that came with a manual of its own.
func notIncluded(name string) func(*job) error {
	return func(*job) error {
		return syserr.Explainedf(ErrCommandNotFound, "%s is a program of its own and is not included, and Z8001 code from a disk is not run", name)
	}
}

var bvolumeCommand = command{
	name:    "BVOLUME",
	usage:   "bv",
	summary: "Tell a program of files, names and free space.",
	details: "In Go, use Search, VolumeName and DiskFree.",
	run:     onlyForPrograms("Search, VolumeName and DiskFree"),

	title: "Basic Volume", showsTitle: true, residence: onUse,
	options: "n", maxParams: manyParams,
}

var ltermCommand = command{
	name:    "LTERM",
	usage:   "lt",
	summary: "Tell a program which key ended the last line.",
	details: "In Go, use LineTerminator.",
	run:     onlyForPrograms("LineTerminator"),

	title: "LTerm", residence: always,
	options: "n", maxParams: manyParams,
}

var ciCommand = command{
	name:    "CI",
	usage:   "ci",
	summary: "Let a program use a serial port.",
	details: "In Go, use OpenPort.",
	run:     onlyForPrograms("OpenPort"),

	title: "Communication Instruction", residence: untilReset,
	options: "n", maxParams: manyParams,
}

// onlyForPrograms returns the body for a command whose whole work is to hand
// values to a BASIC program.
func onlyForPrograms(methods string) func(*job) error {
	return func(*job) error {
		return syserr.Explainedf(ErrParameter, "this command returns values to a program, and not to the prompt; in Go, use %s", methods)
	}
}
