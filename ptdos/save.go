package ptdos

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/archive"
	"example.com/dosfamily/ptdos/internal/disk"
)

// gather reads the files that a selection picks from a unit. One that cannot be
// read has the reason as its Damage.
func (j *job) gather(unit int, s selection, except *disk.File) ([]archive.Member, error) {
	files, err := j.directory(unit)
	var members []archive.Member
	for _, file := range files {
		if file == except || file.IsStructure() || !s.picks(file.Name(), file.Spec()) {
			continue
		}
		m := archive.Member{Name: file.Name(), Spec: file.Spec(), Random: file.Index() != 0}
		// A device file's attributes are for the device, and not for its code.
		if m.Protection&disk.NoRead != 0 && m.Type != disk.TypeDevice {
			m.Damage = ErrProtected
		} else {
			m.Data, m.Damage = file.Contents()
			m.Damage = translate(m.Damage)
		}
		members = append(members, m)
	}
	return members, err
}

// passOver reports a file that SAVE or GET goes on without.
func (j *job) passOver(name string, err error) {
	code, _, _ := codeOf(err)
	j.printf("%s: %v\n", printable(name), code)
	j.setback(err)
}

func (j *job) save() error {
	l, err := j.parseListing("LI", "O")
	if err != nil {
		return err
	}
	out, err := j.output(l.keyed["O"], Spec{Type: TypeArchive, BlockSize: disk.DefaultBlock}, inOwn)
	if err != nil {
		return err
	}
	members, err := j.gather(l.unit, l.selection, out.file)
	if err != nil && len(members) == 0 {
		return err
	}
	var sound []archive.Member
	for _, m := range members {
		if m.Damage != nil {
			j.passOver(m.Name, m.Damage)
		} else {
			sound = append(sound, m)
		}
	}
	if err := out.writeLast(archive.Encode(sound)); err != nil {
		return err
	}
	for _, m := range sound {
		if !l.options.off('L') {
			j.printf("%s\n", printable(m.Name))
		}
	}
	return err
}

func (j *job) get() error {
	l, err := j.parseListing("NLRI", "I")
	if err != nil {
		return err
	}
	members, sourceErr := j.membersOf(l)
	for _, m := range members {
		name := fmt.Sprintf("%s/%d", m.Name, l.unit)
		if !l.picks(m.Name, m.Spec) || l.options['N'] && j.onDisk(name) {
			continue
		}
		if err = m.Damage; err == nil && !l.options['R'] {
			err = j.retrieve(name, m)
		}
		switch code, _, _ := codeOf(err); {
		case err == nil && !l.options.off('L'):
			j.printf("%s\n", printable(m.Name))
		case m.Damage != nil, code == ErrProtected, code == ErrAlreadyOpen, code == ErrIllegalName:
			j.passOver(m.Name, err)
		case err != nil:
			return err
		}
	}
	return sourceErr
}

// membersOf reads GET's source. With an error it returns what could be read.
func (j *job) membersOf(l listing) ([]archive.Member, error) {
	if text, isUnit := strings.CutPrefix(l.keyed["I"], "/"); isUnit {
		unit, err := j.unitOf(arguments{keyed: map[string]string{unitKey: text}})
		if err != nil {
			return nil, err
		}
		if unit == l.unit {
			return nil, ErrUnitConflict
		}
		return j.gather(unit, l.selection, nil)
	}
	data, readErr := j.contents(l.keyed["I"])
	members, err := archive.Decode(data)
	for i, m := range members {
		if m.Damage != nil {
			members[i].Damage = syserr.Explainedf(ErrBadFileStructure, "%s: %w", m.Name, m.Damage)
		}
	}
	switch {
	case readErr != nil:
		return members, readErr
	case errors.Is(err, archive.ErrNewer):
		return nil, syserr.Explained(ErrIllegalType, err)
	case err == archive.ErrForeign:
		return members, syserr.Explained(ErrIllegalType, err)
	case err != nil:
		return members, syserr.Explained(ErrEndOfFile, err)
	}
	return members, nil
}

func (j *job) onDisk(name string) bool {
	e, err := j.find(name)
	return err == nil && e.file != nil
}

// retrieve leaves a file that exists its own type, block size and attributes.
func (j *job) retrieve(name string, m archive.Member) error {
	if !Format.Names.Valid(m.Name) {
		return ErrIllegalName
	}
	isNew := !j.onDisk(name)
	if isNew {
		if err := j.createFile(name, Spec{Type: Type(m.Type), BlockSize: m.BlockSize}); err != nil {
			return err
		}
		j.created = []string{name}
	}
	f, err := j.file(name, ownBytes)
	if err != nil {
		return err
	}
	if err = f.writeLast(m.Data); err == nil && m.Random {
		err = f.Randomize()
	}
	if err := cmp.Or(err, j.done(f)); err != nil || !isNew {
		return err
	}
	j.created = nil
	return j.ChangeAttributes(name, Protection(m.Protection))
}
