package ptdos

import (
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// parse divides the command's arguments into at most so many positional ones,
// and the keys that the command allows.
func (j *job) parse(most int, keys ...string) (args.List, error) {
	return args.Parse(j.arguments, most, keys...)
}

// parseNamed is parse for a command whose first argument must be a file's name.
func (j *job) parseNamed(most int) (args.List, error) {
	a, err := j.parse(most)
	if err != nil {
		return a, err
	}
	return a, args.CheckName(a.At(0))
}

// parseWithOptions is parse for a command that takes S= with these letters.
func (j *job) parseWithOptions(most int, letters string, keys ...string) (args.List, args.Options, error) {
	a, err := j.parse(most, append(keys, args.OptionsKey)...)
	if err != nil {
		return a, nil, err
	}
	options, err := a.Options(letters)
	return a, options, err
}

// unitOrDefault parses the digit of a unit. If that is left out, the default unit is meant.
func (j *job) unitOrDefault(text string) (int, error) {
	if text == "" {
		return j.sys.globals.Get(global.Unit), nil
	}
	return j.sys.parseUnit(text)
}

// unitOf returns the unit that an argument such as /1 names, or the default one.
func (j *job) unitOf(a args.List) (int, error) { return j.unitOrDefault(a.Value(args.UnitKey)) }

// diskOf returns the disk in that unit, which must be formatted.
func (j *job) diskOf(a args.List) (*disk.Disk, error) {
	unit, err := j.unitOf(a)
	if err != nil {
		return nil, err
	}
	d, err := j.sys.diskIn(unit)
	if err != nil {
		return nil, err
	}
	if d.Fault() == disk.ErrUnformatted {
		return nil, fromDisk(d.Fault())
	}
	return d, nil
}

// A fileChoice is the arguments that FILES, SAVE and GET share.
type fileChoice struct {
	args.List
	args.Selection
	options args.Options
	unit    int
}

func (j *job) parseFileChoice(letters string, keys ...string) (choice fileChoice, err error) {
	choice.List, choice.options, err = j.parseWithOptions(args.Any, letters, append(keys, args.UnitKey, args.TypeKey)...)
	if err != nil {
		return choice, err
	}
	if choice.unit, err = j.unitOf(choice.List); err != nil {
		return choice, err
	}
	choice.Selection, err = args.ParseSelection(choice.List, choice.options)
	return choice, err
}
