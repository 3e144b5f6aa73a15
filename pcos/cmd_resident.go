package pcos

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/loadfile"
)

var ploadCommand = command{
	name:    "PLOAD",
	usage:   "pl COMMAND...",
	summary: "Make commands resident.",
	run:     (*job).pload,

	title: "PLoad", residence: always,
	options: "n", maxParams: manyParams,
	kinds: []paramKind{aText}, wrongKind: ErrDataType, namesParam: true,
}

func (j *job) pload() error {
	if len(j.Params) == 0 {
		return inParameter(j.Param(0), ErrParameter)
	}
	for _, p := range j.Params {
		if err := j.loadCommand(p.Text); err != nil {
			return inParameter(p, ignoreRestart(err))
		}
	}
	return nil
}

// resolve finds what PLOAD or PUNLOAD is to work on: a disk's program, or else a
// built-in command. It chooses between them as the command line does.
func (j *job) resolve(name string) (file programFile, builtin *command, err error) {
	c, isBuiltIn := j.sys.commands.describe(name)
	found := false
	if !isBuiltIn || strings.Contains(name, ":") {
		file, found = findProgram(j.sys, name)
	}
	if !found && isBuiltIn && c.onDisk {
		file, found = findOwnProgram(j.sys, c.name)
	}
	switch {
	case found:
		return file, nil, nil
	case isBuiltIn && !c.onDisk:
		return file, c, nil
	}
	return file, nil, unknownCommand(name)
}

func (j *job) loadCommand(name string) error {
	file, c, err := j.resolve(name)
	switch {
	case err != nil, file.resident != nil:
		return err
	case c == nil:
		loaded, err := programsOf(j.sys).makeResident(j.ctx, file.entry)
		if err == nil {
			j.showLoaded(loaded)
		}
		return err
	case j.makeResident(c):
		j.sayf(" Disk file name = %s\n Program name   = %s\n", c.fileName(), c.fullTitle(j.sys.release))
		j.sayf(" Operation Mode = Segmented / System\n Main entry = <built in>; Init entry = < --None--\n")
		j.sayf(" Memory allocated:\n    Block No. %%00; Starting address = <built in>; Size = %%0000\n")
	}
	return nil
}

func (j *job) showLoaded(loaded *loadedProgram) {
	address := func(at z8000.Address) string { return fmt.Sprintf("<%02X>%%%04X", at.Segment(), at.Offset()) }
	j.sayf(" Disk file name = %s\n", visible(loaded.fileName))
	j.sayf(" Program name   = %s\n", fs.NameString([]byte(loaded.Title)))
	j.sayf(" Operation Mode = Segmented / %s\n", pick(loaded.Flags&loadfile.SystemMode != 0, "System", "Normal"))
	j.sayf(" Main entry = %s; Init entry = %s\n", address(loaded.Main), pick(loaded.HasStartup, address(loaded.Startup), "< --None--"))
	j.sayf(" Memory allocated:\n")
	for _, b := range loaded.Blocks {
		j.sayf("    Block No. %%%02X; Starting address = %s; Size = %%%04X\n", b.Number, address(b.Start), b.Size)
	}
}

// makeResident marks a built-in command as loaded, and reports whether that is new.
func (j *job) makeResident(c *command) bool {
	settings := &j.sys.settings
	if c.residence == always || settings.isResident(c.name) {
		return false
	}
	settings.Resident = append(settings.Resident, c.name)
	return true
}

var punloadCommand = command{
	name:    "PUNLOAD",
	usage:   "pu COMMAND...",
	summary: "Undo PLOAD.",
	details: "CI, EPRINT, IEEE, RS232 and VMOVE stay until a reset.",
	run:     (*job).punload,

	title: "PUnload", residence: always,
	options: "n", maxParams: manyParams,
	kinds: []paramKind{aText}, wrongKind: ErrDataType, namesParam: true,
}

// punload passes over a command that is unknown or not resident.
func (j *job) punload() error {
	if len(j.Params) == 0 {
		return inParameter(j.Param(0), ErrParameter)
	}
	for _, p := range j.Params {
		if err := j.unloadCommand(p.Text); err != nil {
			return inParameter(p, err)
		}
	}
	return nil
}

func (j *job) unloadCommand(name string) error {
	settings := &j.sys.settings
	switch file, c, err := j.resolve(name); {
	case errors.Is(err, ErrParameter): // the name is too short to be a command's
		return err
	case file.resident != nil:
		if err := j.sys.programs.unload(file.resident); err != nil {
			return err
		}
		j.sayf("PUnloading %s\n", visible(file.resident.fileName))
	case c == nil, c.residence != always && !settings.isResident(c.name):
	case c.residence == always, c.residence == untilReset:
		return ErrParameter
	default:
		settings.Resident = slices.DeleteFunc(settings.Resident, func(name string) bool { return name == c.name })
		j.sayf("PUnloading %s\n", c.fileName())
	}
	return nil
}
