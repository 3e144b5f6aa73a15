package ptdos

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
)

// copy reads everything before it writes, so that a failure leaves the output as it was.
func (j *job) copy() error {
	a, err := j.parse(anyNumber, "O", "S")
	o, optionErr := parseOptions(a.keyed["S"], "AE")
	if err := cmp.Or(err, optionErr); err != nil {
		return err
	}
	sources, target := a.positional, a.keyed["O"]
	if !a.has("O") {
		if len(sources) > 2 {
			return ErrSyntax
		}
		sources, target = []string{a.at(0)}, a.at(1)
	}
	spec, files, err := j.inspect(sources)
	if err != nil {
		return err
	}
	out, err := j.output(target, spec, inOwn)
	if err != nil {
		return err
	}
	if out.file != nil && slices.Contains(files, out.file) {
		return syserr.Explainedf(ErrAlreadyOpen, "%s cannot be copied onto itself", target)
	}
	if err := out.ready(NoWrite); err != nil {
		return err
	}
	var data []byte
	for _, source := range sources {
		more, err := j.contents(source)
		if err != nil {
			return err
		}
		if data = append(data, more...); len(data) > maxInput {
			return syserr.Explainedf(ErrDiskFull, "the sources together are longer than the limit of %d MiB", maxInput>>20)
		}
	}
	if o['A'] && out.file != nil {
		if err := out.SpaceToEnd(); err != nil {
			return err
		}
	}
	if o.off('E') {
		_, err = out.Write(data)
		return err
	}
	return out.writeLast(data)
}

// inspect makes sure that COPY's sources exist. A new output file takes the type
// and block size of the first that is on a disk, so that a program stays one.
func (j *job) inspect(sources []string) (spec Spec, files []*disk.File, err error) {
	for _, source := range sources {
		if isNumber(source) || source == "" {
			f, err := j.file(source, inOwn)
			if err != nil {
				return spec, nil, err
			}
			if f.file != nil {
				files = append(files, f.file)
			}
		} else if e, err := j.find(source); err != nil {
			return spec, nil, err
		} else if e.spec().Type != TypeDevice {
			files = append(files, e.file)
		}
	}
	if spec = dataSpec; len(files) > 0 && files[0].Damage() == nil {
		spec.Type, spec.BlockSize = Type(files[0].Spec().Type), files[0].Spec().BlockSize
	}
	return spec, files, nil
}

func (j *job) dump() error {
	const perLine = 16
	a, err := j.parse(anyNumber)
	first, count, rangeErr := parseRange(a.from(1), 0)
	if rangeErr == ErrSyntax {
		rangeErr = complaint{ErrSyntax, "IMPROPER ARGUMENTS"}
	}
	if err := cmp.Or(err, rangeErr); err != nil {
		return err
	}
	f, err := j.file(a.at(0), inOwn)
	if err == nil && f.file != nil {
		err = f.Rewind()
	}
	if err == nil {
		_, err = f.Space(first)
	}
	if err != nil {
		return err
	}
	var data []byte
	if count < 0 {
		data, err = f.readRest()
	} else {
		data = make([]byte, count)
		count, err = f.Read(data)
		data, err = data[:count], withoutEOF(err)
	}
	for row := range slices.Chunk(data, perLine) {
		j.printf("%04X  %-47s  %s\n", first, fmt.Sprintf("% X", row), monitor.Characters(row))
		first += perLine
	}
	return err
}
