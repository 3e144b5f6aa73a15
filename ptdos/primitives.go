package ptdos

import (
	"cmp"
	"io"
	"strings"

	"example.com/dosfamily/ptdos/internal/global"
)

func (j *job) openFile() error {
	a, err := j.parseNamed(2)
	if err != nil {
		return err
	}
	buffer := int(DynamicBuffer)
	if !strings.EqualFold(a.at(1), "T") {
		if buffer, err = anAddress.or(a.at(1), int(StaticBuffer)); err != nil {
			return err
		}
	}
	f, err := j.Open(j.ctx, a.at(0), Buffer(buffer))
	if err == nil {
		j.leaveOpen(f)
	}
	return err
}

func (j *job) listOpen() error {
	if _, err := j.parse(0); err != nil {
		return err
	}
	for _, f := range j.files[min(j.permanentFiles(), len(j.files)):] {
		switch {
		case f == nil:
		case f.device != nil:
			j.printf("%8s/99  #%X\n", "D-FILE", f.number)
		default:
			j.printf("%8s/%02d  #%X\n", printable(f.file.Name()), f.unit, f.number)
		}
	}
	return nil
}

func (j *job) closeFiles() error {
	a, err := j.parse(anyNumber, unitKey)
	if err != nil {
		return err
	}
	if !a.has(unitKey) && len(a.positional) == 0 {
		return ErrValueExpected
	}
	for _, arg := range a.positional {
		number, err := parseFileNumber(arg)
		if err != nil {
			return err
		}
		if f, err := j.File(j.ctx, number); err == nil {
			j.fail(f.Close())
		}
	}
	if !a.has(unitKey) {
		return nil
	}
	unit := allUnits
	if a.keyed[unitKey] != "" {
		if unit, err = j.unitOf(a); err != nil {
			return err
		}
	}
	return j.CloseAll(j.ctx, unit)
}

// onFile does something to the file of FILE[,*].
func (j *job) onFile(byNumber bool, do func(*File) error) error {
	a, err := j.parse(1, "*")
	if err != nil {
		return err
	}
	arg := a.at(0)
	if byNumber && !isNumber(arg) {
		arg = "#" + arg
	}
	f, err := j.file(arg, inSystem)
	if err == nil {
		err = do(f)
	}
	if err != nil {
		return err
	}
	return j.closeUnless(a.has("*"), f)
}

// endf takes no name, which would only serve to empty a file by mistake.
func (j *job) endf() error {
	return j.onFile(true, func(f *File) error {
		if f.device != nil {
			return f.EndFile()
		}
		return f.endHere()
	})
}

func (j *job) random() error { return j.onFile(false, (*File).Randomize) }

func (j *job) read() error {
	a, err := j.parse(anyNumber, "*")
	first, count, rangeErr := parseRange(a.from(1), userStart)
	if err := cmp.Or(err, rangeErr); err != nil {
		return err
	}
	if count < 0 {
		count = memorySize + 1 // so that a file too long for memory is an error
	}
	f, err := j.file(a.at(0), inSystem)
	if err != nil {
		return err
	}
	n, err := f.readToMemory(uint16(first), count, noDelimiter)
	if err = withoutEOF(err); err == nil || n > 0 {
		j.printf("LOAD COUNT: %04X\n", n)
	}
	if err != nil {
		return err
	}
	return j.closeUnless(a.has("*"), f)
}

func (j *job) write() error {
	a, err := j.parse(anyNumber, "*", "<")
	spec := dataSpec
	args, sizeErr := cutBlockSize(a.from(1), &spec)
	first, count, rangeErr := parseRange(args, userStart)
	switch err := cmp.Or(err, sizeErr, rangeErr); {
	case err != nil:
		return err
	case a.at(0) == "":
		return ErrNameExpected
	case count < 0:
		return ErrAddressExpected
	case first+count > memorySize:
		return ErrIllegalCount
	}
	f, err := j.output(a.at(0), spec, inSystem)
	if err != nil {
		return err
	}
	if data := j.machine.Bytes(uint16(first), count); a.has("<") {
		err = f.writeLast(data)
	} else {
		_, err = f.Write(data)
	}
	if err != nil {
		return err
	}
	return j.closeUnless(a.has("*"), f)
}

func (j *job) seek() error {
	a, err := j.parse(3)
	position, numberErr := hexadecimal(0, 0xFFFF).parse(a.at(1))
	if err := cmp.Or(err, checkGiven(a.at(0)), numberErr); err != nil {
		return err
	}
	if a.at(2) != "" && !strings.EqualFold(a.at(2), "B") {
		return ErrIllegalOption
	}
	f, err := j.file(a.at(0), inSystem)
	if err == nil {
		err = f.seek(uint16(position), a.at(2) != "")
	}
	if err == nil {
		j.leaveOpen(f)
	}
	return err
}

func checkGiven(file string) error {
	if file == "" {
		return ErrNameExpected
	}
	return nil
}

func (j *job) space() error {
	a, err := j.parse(2, "*")
	if err := cmp.Or(err, checkGiven(a.at(0))); err != nil {
		return err
	}
	how := a.at(1)
	if how == "" {
		return ErrCountExpected
	}
	distance, err := aCount.or(how[1:], 0)
	if how[0] != '<' && how[0] != '>' {
		err = ErrSyntax
	}
	if err != nil {
		return err
	}
	f, err := j.file(a.at(0), inSystem)
	if err != nil {
		return err
	}
	edge, passed := "END", 0
	switch {
	case how == "<":
		err = f.Rewind()
	case how == ">":
		err = f.SpaceToEnd()
	case how[0] == '<':
		edge, distance = "BEGINNING", -distance
		fallthrough
	default:
		passed, err = f.Space(distance)
	}
	if err == io.EOF {
		j.printf("SPACED %04X BYTES TO %s OF FILE\n", passed, edge)
	} else if err != nil {
		return err
	}
	j.leaveOpen(f)
	return nil
}

func (j *job) zip() error {
	const halt = 0x76
	a, err := j.parse(1)
	value, valueErr := hexadecimal(0, 0xFF).or(a.at(0), halt)
	if err := cmp.Or(err, valueErr); err != nil {
		return err
	}
	first := j.globals.Get(global.Protect)
	for at := first; at < min(j.globals.Get(global.Low), residentStart); at++ {
		j.machine.Mem[at] = byte(value)
	}
	return nil
}
