package newdos

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file has the commands that steer the DOS itself, or tell about it.

var bootCommand = command{
	name:    "BOOT",
	usage:   "BOOT",
	summary: "Restart with drive 0's settings and AUTO command.",
	run:     (*job).boot,
}

func (j *job) boot() error {
	if err := j.args.End(); err != nil {
		return err
	}
	return toReboot
}

var repeatCommand = command{
	name:    "R",
	usage:   "R",
	summary: "Repeat the last command.",
	run:     (*job).repeat,
}

// repeat does nothing if anything follows the R, as in the original.
func (j *job) repeat() error {
	if !j.enabled(optionRepeat) || strings.TrimSpace(j.text) != "" {
		return nil
	}
	return j.up.interpret(j.ctx, j.lastCommand)
}

var mdretCommand = command{
	name:    "MDRET",
	usage:   "MDRET",
	summary: "Leave MINI-DOS, and go on with the program.",
	details: "Ctrl-F in a program enters MINI-DOS.",
	run:     (*job).mdret,
}

func (j *job) mdret() error {
	if !j.level.miniDOS {
		return ErrIllegalFunction
	}
	return toCaller
}

var mdbortCommand = command{
	name:    "MDBORT",
	usage:   "MDBORT",
	summary: "Leave MINI-DOS, and drop the program that it interrupted.",
	run:     (*job).mdbort,
}

func (j *job) mdbort() error { return toPrompt }

var libCommand = command{
	name:    "LIB",
	usage:   "LIB",
	summary: "List the commands.",
	run:     (*job).lib,
}

func (j *job) lib() error {
	const perLine = 8
	for row := range slices.Chunk(j.commands.All(), perLine) {
		var line strings.Builder
		for _, command := range row {
			fmt.Fprintf(&line, "%-7s ", command.Name)
		}
		j.showf("%s\n", strings.TrimRight(line.String(), " "))
	}
	return nil
}

var errorCommand = command{
	name:    "ERROR",
	usage:   "ERROR CODE",
	summary: "Show the message for a code from 0 to 63.",
	run:     (*job).explainCode,
}

// explainCode succeeds, so that a chain file goes on.
func (j *job) explainCode() error {
	j.args.More()
	code := j.args.Number(0, math.MaxUint16)
	if err := j.args.End(); err != nil {
		return err
	}
	if code > highestCode {
		return ErrBadParameter
	}
	j.ShowError(j.ctx, Error(code))
	return nil
}

var basic2Command = command{
	name:    "BASIC2",
	usage:   "BASIC2",
	summary: "Leave the DOS for the BASIC in the ROM (Model I).",
	details: "It needs -rom. To come back, type SYSTEM and then /0, or press Ctrl-C.",
	only:    ModelI,
	run:     (*job).basic2,
}

func (j *job) basic2() error { return j.cpu.runROMBASIC(j.ctx) }
