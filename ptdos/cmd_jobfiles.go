package ptdos

import (
	"errors"
	"slices"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/als8"
	"example.com/dosfamily/ptdos/internal/args"
)

// file returns the file that an argument stands for. An argument such as #3 is a
// file that is open already. A name is opened until the command ends.
func (j *job) file(arg string, mode openMode) (*File, error) {
	if arg == "" {
		return nil, ErrNameExpected
	}
	if args.IsFileNumber(arg) {
		number, err := args.ParseFileNumber(arg)
		if err != nil {
			return nil, err
		}
		return j.sys.File(j.ctx, number)
	}
	f, err := j.sys.open(j.ctx, arg, mode)
	if err != nil {
		return nil, err
	}
	j.opened = append(j.opened, f)
	return f, nil
}

// outputFile is like file, but creates a file that does not exist.
func (j *job) outputFile(arg string, spec Spec, mode openMode) (*File, error) {
	f, err := j.file(arg, mode)
	if !errors.Is(err, ErrFileNotFound) {
		return f, err
	}
	if err := j.sys.Create(arg, spec); err != nil {
		return nil, err
	}
	j.created = append(j.created, arg)
	return j.file(arg, mode)
}

// removeEmptyFiles takes away the files that a failed command created and never wrote.
func (j *job) removeEmptyFiles() {
	for _, name := range j.created {
		if e, err := j.sys.find(name); err == nil && e.file != nil && e.file.Size() == 0 && j.sys.openers(e.file) == 0 {
			_ = e.file.Kill() // if it stays, it does no harm
		}
	}
}

// keepOpen leaves a file open after the command.
func (j *job) keepOpen(f *File) {
	j.opened = slices.DeleteFunc(j.opened, func(other *File) bool { return other == f })
}

// handOver leaves a file open, and tells the user its number.
func (j *job) handOver(f *File) {
	j.keepOpen(f)
	j.printf("FILE NUMBER: #%X\n", f.number)
}

// closeUnlessKept ends a command that closes its file, even one that was given by
// number, unless the argument * asks for it to stay open.
func (j *job) closeUnlessKept(f *File, a args.List) error {
	if a.Has(args.KeepOpenKey) {
		j.handOver(f)
		return nil
	}
	return f.Close()
}

// doneWith closes a file before the command ends, if the command opened it.
func (j *job) doneWith(f *File) error {
	if !slices.Contains(j.opened, f) {
		return nil
	}
	j.keepOpen(f)
	return f.release()
}

// contents reads a file from its cursor to its end.
func (j *job) contents(arg string) ([]byte, error) {
	f, err := j.file(arg, ownBuffer)
	if err != nil {
		return nil, err
	}
	data, err := f.readRest()
	return data, syserr.Join(err, j.doneWith(f))
}

// replace gives a file new contents. If that fails, the file keeps the old ones.
func (j *job) replace(arg string, spec Spec, data []byte) error {
	f, err := j.outputFile(arg, spec, ownBuffer)
	if err != nil {
		return err
	}
	err = f.replaceRest(data)
	return syserr.Join(err, j.doneWith(f))
}

// decodeText returns a text file's lines, each ended by CR. The file is ordinary
// text, or has the format of ALS-8, the maker's earlier development system.
func decodeText(name string, data []byte, isALS8 bool) ([]byte, error) {
	if !isALS8 {
		return plainText(name, data)
	}
	text, err := als8.Decode(data)
	if err != nil {
		return nil, syserr.Explainedf(ErrIllegalValue, "%s: %w", name, err)
	}
	return text, nil
}

// encodeText is the inverse of decodeText.
func encodeText(text []byte, isALS8 bool) ([]byte, error) {
	if !isALS8 {
		return text, nil
	}
	data, err := als8.Encode(text)
	if err != nil {
		return nil, syserr.Explained(ErrIllegalValue, err)
	}
	return data, nil
}
