package ptdos

import (
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/global"
)

var setinCommand = command{
	name:    "SETIN",
	usage:   "SETIN FILE[,*]",
	summary: "Take commands from a file.",
	details: "The previous input file is closed unless * is given.",
	run:     (*job).setin,
}

func (j *job) setin() error {
	a, err := j.parse(1, args.KeepOpenKey)
	if err != nil {
		return err
	}
	previous, _ := j.sys.commandInput(j.ctx) // it may have been closed
	f, err := j.file(a.At(0), systemBuffer)
	if err != nil {
		return err
	}
	if err := j.sys.takeCommandsFrom(f); err != nil {
		return err
	}
	return j.succeed(previous, f, a)
}

var setoutCommand = command{
	name:    "SETOUT",
	usage:   "SETOUT FILE[,*]",
	summary: "Send what commands print to a file.",
	details: "The previous output file is closed unless * is given. SETOUT #1 is the console.",
	run:     (*job).setout,
}

func (j *job) setout() error {
	a, err := j.parse(1, args.KeepOpenKey)
	if err != nil {
		return err
	}
	previous, _ := j.sys.File(j.ctx, j.sys.globals[global.Output]) // it may have been closed
	f, err := j.outputFile(a.At(0), dataSpec, systemBuffer)
	if err != nil {
		return err
	}
	if err := f.ready(NoWrite); err != nil {
		return err
	}
	j.sys.globals[global.Output] = f.number
	return j.succeed(previous, f, a)
}

// succeed keeps open the file that has become the input or the output. It closes
// the previous one, unless the argument * was given.
func (j *job) succeed(previous, next *File, a args.List) error {
	j.keepOpen(next)
	if previous == nil || previous.openFile == next.openFile || a.Has(args.KeepOpenKey) {
		return nil
	}
	return previous.Close()
}
