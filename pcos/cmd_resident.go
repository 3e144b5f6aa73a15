package pcos

import "slices"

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
		c, ok := j.sys.commands.describe(p.Text)
		if !ok {
			if err := findProgram(j.sys, p.Text); err != nil {
				return inParameter(p, err)
			}
			return inParameter(p, unknownCommand(p.Text))
		}
		if j.makeResident(c) {
			j.sayf(" Disk file name = %s\n Program name   = %s\n", c.fileName(), c.fullTitle(j.sys.release))
			j.sayf(" Operation Mode = Segmented / System\n Main entry = <built in>; Init entry = < --None--\n")
			j.sayf(" Memory allocated:\n    Block No. %%00; Starting address = <built in>; Size = %%0000\n")
		}
	}
	return nil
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
	settings := &j.sys.settings
	for _, p := range j.Params {
		c, ok := j.sys.commands.describe(p.Text)
		if !ok || c.residence != always && !settings.isResident(c.name) {
			continue
		}
		if c.residence == always || c.residence == untilReset {
			return inParameter(p, ErrParameter)
		}
		settings.Resident = slices.DeleteFunc(settings.Resident, func(name string) bool { return name == c.name })
		j.sayf("PUnloading %s\n", c.fileName())
	}
	return nil
}
