package ptdos

import (
	"errors"

	"example.com/dosfamily/ptdos/internal/args"
)

var killCommand = command{
	name:    "KILL",
	usage:   "KILL NAME[,NAME...]",
	summary: "Delete files.",
	run:     (*job).kill,
}

func (j *job) kill() error {
	a, err := j.parseNamed(args.Any)
	if err != nil {
		return err
	}
	for _, name := range a.Positional {
		if err := j.killOne(name); err != nil {
			return err
		}
	}
	return nil
}

// killOne says what became of a file. The usual refusals do not stop the command.
func (j *job) killOne(name string) error {
	if err := args.CheckName(name); err != nil {
		return err
	}
	err := j.sys.Kill(name)
	var outcome string
	switch {
	case err == nil:
		outcome = "KILLED"
	case errors.Is(err, ErrFileNotFound):
		outcome = "NONEXISTENT"
	case errors.Is(err, ErrProtected):
		outcome = "PROTECTED"
	case err == ErrAlreadyOpen:
		outcome = "OPEN"
	default:
		return err
	}
	j.printf("%s IS %s\n", name, outcome)
	j.setback(err)
	return nil
}
