package ptdos

import (
	"slices"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
)

var copyCommand = command{
	name:    "COPY",
	usage:   "COPY FROM,TO[,S=[A][-E]]\nCOPY O=TO[,S=-E][,FROM...]",
	summary: "Copy a file, or join several.",
	details: "A appends. With -E, what lies beyond the copied data stays.\n" +
		"COPY README,#1 shows a file, and COPY #0,NOTES takes typed lines up to Ctrl-C.",
	run: (*job).copy,
}

// copy reads everything before it writes, so that a failure leaves the output as it was.
func (j *job) copy() error {
	a, options, err := j.parseWithOptions(args.Any, "AE", "O")
	if err != nil {
		return err
	}
	sources, target := a.Positional, a.Value("O")
	if !a.Has("O") {
		if len(sources) > 2 {
			return ErrSyntax
		}
		sources, target = []string{a.At(0)}, a.At(1)
	}
	out, err := j.openCopyTarget(target, sources)
	if err != nil {
		return err
	}
	data, err := j.joinedContents(sources)
	if err != nil {
		return err
	}
	if options['A'] && out.file != nil {
		if err := out.SpaceToEnd(); err != nil {
			return err
		}
	}
	if options.Off('E') {
		_, err = out.Write(data)
		return err
	}
	return out.replaceRest(data)
}

// openCopyTarget opens COPY's output once the sources are known to exist. A new
// file takes the type and block size of the first source that is on a disk, so
// that the copy of a program is a program.
func (j *job) openCopyTarget(target string, sources []string) (*File, error) {
	var onDisk []*disk.File
	for _, source := range sources {
		file, err := j.diskFileOf(source)
		if err != nil {
			return nil, err
		}
		if file != nil {
			onDisk = append(onDisk, file)
		}
	}
	spec := dataSpec
	if len(onDisk) > 0 && onDisk[0].Damage() == nil {
		spec = specOf(onDisk[0].Spec())
		spec.Protection = 0
	}
	out, err := j.outputFile(target, spec, ownBuffer)
	if err != nil {
		return nil, err
	}
	if out.file != nil && slices.Contains(onDisk, out.file) {
		return nil, syserr.Explainedf(ErrAlreadyOpen, "%s cannot be copied onto itself", target)
	}
	return out, out.ready(NoWrite)
}

// diskFileOf returns the disk file that an argument stands for, or nil for a
// device. It opens nothing.
func (j *job) diskFileOf(arg string) (*disk.File, error) {
	if arg == "" {
		return nil, ErrNameExpected
	}
	if args.IsFileNumber(arg) {
		f, err := j.file(arg, ownBuffer)
		if err != nil {
			return nil, err
		}
		return f.file, nil
	}
	e, err := j.sys.find(arg)
	if err != nil || e.spec().Type == TypeDevice {
		return nil, err
	}
	return e.file, nil
}

func (j *job) joinedContents(sources []string) ([]byte, error) {
	var joined []byte
	for _, source := range sources {
		data, err := j.contents(source)
		if err != nil {
			return nil, err
		}
		joined = append(joined, data...)
		if len(joined) > maxInput {
			return nil, syserr.Explainedf(ErrDiskFull, "the sources together are longer than the limit of %d MiB", maxInputMiB)
		}
	}
	return joined, nil
}
