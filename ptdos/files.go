package ptdos

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/ptdos/internal/disk"
)

func parseSpec(a arguments) (spec Spec, err error) {
	spec = dataSpec
	if a.at(1) != "" {
		if spec.Type, err = parseType(a.at(1)); err != nil {
			return spec, err
		}
	}
	if spec.BlockSize, err = aBlockSize.or(a.at(2), spec.BlockSize); err != nil {
		return spec, err
	}
	spec.Protection, err = parseProtection(a.at(3), 0)
	return spec, err
}

func (j *job) create() error {
	a, err := j.parseNamed(3)
	spec, specErr := parseSpec(a)
	if err := cmp.Or(err, specErr); err != nil {
		return err
	}
	return j.Create(a.at(0), spec)
}

func (j *job) createIfMissing() error {
	a, err := j.parseNamed(4)
	spec, specErr := parseSpec(a)
	if err := cmp.Or(err, specErr); err != nil || j.exists(a.at(0)) {
		return err
	}
	return j.Create(a.at(0), spec)
}

func (j *job) kill() error {
	a, err := j.parseNamed(anyNumber)
	if err != nil {
		return err
	}
	for _, name := range a.positional {
		if err := checkName(name); err != nil {
			return err
		}
		outcome := "KILLED"
		switch err = j.Kill(name); {
		case errors.Is(err, ErrFileNotFound):
			outcome = "NONEXISTENT"
		case errors.Is(err, ErrProtected):
			outcome = "PROTECTED"
		case err == ErrAlreadyOpen:
			outcome = "OPEN"
		case err != nil:
			return err
		}
		j.printf("%s IS %s\n", name, outcome)
		j.setback(err)
	}
	return nil
}

func (j *job) rename() error {
	a, err := j.parseNamed(anyNumber)
	for i := 0; i < len(a.positional) && err == nil; i += 2 {
		old, name := a.at(i), a.at(i+1)
		if err := cmp.Or(checkName(old), checkName(name)); err != nil {
			return err
		}
		if _, unit, ok := strings.Cut(old, "/"); ok && !strings.Contains(name, "/") {
			name += "/" + unit
		}
		err = j.ChangeName(old, name)
	}
	return err
}

func (j *job) retype() error {
	a, err := j.parseNamed(2)
	t, typeErr := parseType(a.at(1))
	if err := cmp.Or(err, typeErr); err != nil {
		return err
	}
	return j.ChangeType(a.at(0), t)
}

func (j *job) reatr() error {
	a, err := j.parseNamed(2)
	if err != nil {
		return err
	}
	e, err := j.find(a.at(0))
	if err != nil {
		return err
	}
	protection, err := parseProtection(a.at(1), e.spec().Protection)
	if err != nil {
		return err
	}
	return j.ChangeAttributes(a.at(0), protection)
}

func (j *job) listFiles() error {
	l, err := j.parseListing("HI")
	if err != nil {
		return err
	}
	files, err := j.directory(l.unit)
	if err != nil && len(files) == 0 {
		return err
	}
	if !l.options.off('H') {
		j.printf("NAME      TYPE  SIZE  BLKZ  ID    SEC TRK  ATTRI     INDEX\n%s\n", strings.Repeat("+-", 29))
	}
	for _, f := range files {
		if spec := f.Spec(); l.picks(f.Name(), spec) {
			row := fmt.Sprintf("%-8s  %-4s  %4d  %04X  %04X  %3d %3d  %-8s", printable(f.Name()), strings.Replace(spec.Type.String(), "#", "", 1),
				f.Sectors(), spec.BlockSize, f.ID(), f.First().Sector(), f.First().Track(), spec.Protection)
			if f.Index() != 0 {
				row += fmt.Sprintf("  %04X", uint16(f.Index()))
			}
			j.printf("%s\n", strings.TrimRight(row, " "))
		}
	}
	return err
}

// diskOf returns the formatted disk in the unit that /u names.
func (j *job) diskOf(a arguments) (*disk.Disk, error) {
	unit, err := j.unitOf(a)
	if err != nil {
		return nil, err
	}
	d, err := j.diskIn(unit)
	if err == nil && d.Fault() == disk.ErrUnformatted {
		err = translate(d.Fault())
	}
	return d, err
}

func (j *job) free() error {
	a, err := j.parse(1, unitKey)
	size, sizeErr := aBlockSize.or(a.at(0), disk.SectorSize)
	d, diskErr := j.diskOf(a)
	if err := cmp.Or(err, sizeErr, diskErr); err != nil {
		return err
	}
	if a.at(0) == "" {
		j.printf("%d SECTORS FREE\n", d.FreeBlocks(size))
	} else {
		j.printf("%d BLOCKS FREE\n", d.FreeBlocks(size))
	}
	return nil
}
