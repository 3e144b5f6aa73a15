package ptdos

import (
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
)

var renameCommand = command{
	name:    "RENAME",
	usage:   "RENAME OLD,NEW[,OLD,NEW...]",
	summary: "Give files other names.",
	run:     (*job).rename,
}

func (j *job) rename() error {
	a, err := j.parseNamed(args.Any)
	if err != nil {
		return err
	}
	for i := 0; i < len(a.Positional); i += 2 {
		if err := j.renameOne(a.At(i), a.At(i+1)); err != nil {
			return err
		}
	}
	return nil
}

// renameOne takes a new name without a unit to be on the old name's unit.
func (j *job) renameOne(oldName, newName string) error {
	if err := args.CheckName(oldName); err != nil {
		return err
	}
	if err := args.CheckName(newName); err != nil {
		return err
	}
	if _, unit, hasUnit := strings.Cut(oldName, "/"); hasUnit && !strings.Contains(newName, "/") {
		newName += "/" + unit
	}
	return j.sys.ChangeName(oldName, newName)
}

var retypeCommand = command{
	name:    "RETYPE",
	usage:   "RETYPE NAME,TYPE",
	summary: "Change a file's type.",
	details: "A type is one character, or # and its code. I before it marks an image file,\n" +
		"which can be loaded. D is a device file.",
	run: (*job).retype,
}

func (j *job) retype() error {
	a, err := j.parseNamed(2)
	if err != nil {
		return err
	}
	t, err := args.ParseType(a.At(1))
	if err != nil {
		return err
	}
	return j.sys.ChangeType(a.At(0), Type(t))
}

var reatrCommand = command{
	name:    "REATR",
	usage:   "REATR NAME[,ATTRIBUTES]",
	summary: "Change a file's protection.",
	details: "The letters forbid: K killing, W writing, R reading, I listing, A changing\n" +
		"these, N a new name or type, E a new length. With + and - they change the old\n" +
		"attributes, and otherwise replace them. Example: REATR NOTES,+KW-R",
	run: (*job).reatr,
}

// reatr cannot ask Info for the old attributes, since one of them forbids that call.
func (j *job) reatr() error {
	a, err := j.parseNamed(2)
	if err != nil {
		return err
	}
	e, err := j.sys.find(a.At(0))
	if err != nil {
		return err
	}
	protection, err := args.ParseProtection(a.At(1), e.spec().onDisk().Protection)
	if err != nil {
		return err
	}
	return j.sys.ChangeAttributes(a.At(0), Protection(protection))
}
