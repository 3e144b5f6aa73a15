package ptdos

import (
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
)

var openCommand = command{
	name:    "OPEN",
	usage:   "OPEN NAME[,ADDRESS|T]",
	summary: "Open a file and show its number.",
	details: "Its buffer is at ADDRESS, or with T is taken only during each call.",
	run:     (*job).open,
}

func (j *job) open() error {
	a, err := j.parseNamed(2)
	if err != nil {
		return err
	}
	buffer, err := parseBuffer(a.At(1))
	if err != nil {
		return err
	}
	f, err := j.sys.Open(j.ctx, a.At(0), buffer)
	if err != nil {
		return err
	}
	j.handOver(f)
	return nil
}

func parseBuffer(text string) (Buffer, error) {
	if strings.EqualFold(text, "T") {
		return DynamicBuffer, nil
	}
	address, err := args.Address.ParseOr(text, int(StaticBuffer))
	return Buffer(address), err
}

var listOpenCommand = command{
	name:    "OPEN?",
	usage:   "OPEN?",
	summary: "List the open files.",
	run:     (*job).listOpen,
}

func (j *job) listOpen() error {
	if _, err := j.parse(0); err != nil {
		return err
	}
	for number, f := range j.sys.files {
		switch {
		case f == nil || number < j.sys.permanentFiles():
		case f.device != nil:
			j.printf("%8s/99  #%X\n", "D-FILE", number) // the original does not keep a device's name
		default:
			j.printf("%8s/%02d  #%X\n", printable(f.file.Name()), f.unit, number)
		}
	}
	return nil
}

var closeCommand = command{
	name:    "CLOSE",
	usage:   "CLOSE #N[,#N...]\nCLOSE /[U]",
	summary: "Close some files, those on one unit, or all.",
	run:     (*job).closeFiles,
}

func (j *job) closeFiles() error {
	a, err := j.parse(args.Any, args.UnitKey)
	if err != nil {
		return err
	}
	if !a.Has(args.UnitKey) && len(a.Positional) == 0 {
		return ErrValueExpected
	}
	for _, arg := range a.Positional {
		number, err := args.ParseFileNumber(arg)
		if err != nil {
			return err
		}
		if f, err := j.sys.File(j.ctx, number); err == nil { // a number that is not open is passed over
			j.failLater(f.Close())
		}
	}
	if !a.Has(args.UnitKey) {
		return nil
	}
	unit := allUnits
	if a.Value(args.UnitKey) != "" {
		if unit, err = j.unitOf(a); err != nil {
			return err
		}
	}
	return j.sys.CloseAll(j.ctx, unit)
}

var endfCommand = command{
	name:    "ENDF",
	usage:   "ENDF #N[,*]",
	summary: "End an open file at its cursor.",
	details: "The file is closed unless * is given.",
	run:     (*job).endf,
}

// endf takes only a number. A file opened by name would have its cursor at the
// start, and so would be emptied by mistake.
func (j *job) endf() error {
	a, err := j.parse(1, args.KeepOpenKey)
	if err != nil {
		return err
	}
	number, err := args.ParseFileNumber(a.At(0))
	if err != nil {
		return err
	}
	f, err := j.sys.File(j.ctx, number)
	if err != nil {
		return err
	}
	if f.device != nil {
		err = f.EndFile()
	} else {
		err = f.endHere()
	}
	if err != nil {
		return err
	}
	return j.closeUnlessKept(f, a)
}
