package ptdos

import (
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/archive"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
)

var saveCommand = command{
	name:    "SAVE",
	usage:   "SAVE O=ARCHIVE[,/U][,T=TYPE][,S=[-L][-I]][,STRING...]",
	summary: "Put files in an archive, for GET.",
	details: "A STRING is a name, START>, <END or <PART>. T picks one type.\n" +
		"-L lists nothing. -I adds information-protected files.",
	run: (*job).save,
}

func (j *job) save() error {
	choice, err := j.parseFileChoice("LI", "O")
	if err != nil {
		return err
	}
	out, err := j.outputFile(choice.Value("O"), Spec{Type: TypeArchive, BlockSize: disk.DefaultBlock}, ownBuffer)
	if err != nil {
		return err
	}
	members, directoryErr := j.gather(choice.unit, choice.Selection, out.file)
	if directoryErr != nil && len(members) == 0 {
		return directoryErr
	}
	var intact []archive.Member
	for _, m := range members {
		if m.Damage != nil {
			j.passOver(m.Name, m.Damage)
		} else {
			intact = append(intact, m)
		}
	}
	if err := out.replaceRest(archive.Encode(intact)); err != nil {
		return err
	}
	if !choice.options.Off('L') {
		for _, m := range intact {
			j.printf("%s\n", printable(m.Name))
		}
	}
	return directoryErr
}

// gather reads the files that a selection picks from a unit. One that cannot be
// read has the reason as its Damage. They are read from the directory and not
// opened, since a disk can hold names that no call would accept.
func (j *job) gather(unit int, selection args.Selection, except *disk.File) ([]archive.Member, error) {
	files, err := j.sys.directory(unit)
	var members []archive.Member
	for _, file := range files {
		if file != except && !file.IsStructure() && selection.Picks(file.Name(), file.Spec()) {
			members = append(members, memberOf(file))
		}
	}
	return members, err
}

func memberOf(file *disk.File) archive.Member {
	m := archive.Member{Name: file.Name(), Spec: file.Spec(), Random: file.Index() != 0}
	// A device file's attributes are for the device, and not for its code.
	if m.Protection&disk.NoRead != 0 && m.Type != disk.TypeDevice {
		m.Damage = ErrProtected
		return m
	}
	data, err := file.Contents()
	m.Data = data
	m.Damage = fromDisk(err)
	return m
}

var getCommand = command{
	name:    "GET",
	usage:   "GET I=ARCHIVE|/U[,/U][,T=TYPE][,S=OPTIONS][,STRING...]",
	summary: "Fetch files from an archive or from another unit.",
	details: "A STRING is a name, START>, <END or <PART>. T picks one type.\n" +
		"N spares files that exist. R only lists, and -L does not list. -I adds\n" +
		"information-protected files. Example: GET I=/1,/0,E>",
	run: (*job).get,
}

func (j *job) get() error {
	choice, err := j.parseFileChoice("NLRI", "I")
	if err != nil {
		return err
	}
	members, sourceErr := j.readGetSource(choice)
	for _, m := range members {
		if err := j.getMember(m, choice); err != nil {
			return err
		}
	}
	return sourceErr
}

// readGetSource reads a unit or an archive. With an error it returns what could be read.
func (j *job) readGetSource(choice fileChoice) ([]archive.Member, error) {
	unitText, isUnit := strings.CutPrefix(choice.Value("I"), "/")
	if !isUnit {
		return j.readArchive(choice.Value("I"))
	}
	unit, err := j.unitOrDefault(unitText)
	if err != nil {
		return nil, err
	}
	if unit == choice.unit {
		return nil, ErrUnitConflict
	}
	return j.gather(unit, choice.Selection, nil)
}

func (j *job) readArchive(name string) ([]archive.Member, error) {
	data, readErr := j.contents(name)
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

// getMember fetches one file if the arguments ask for it. It returns only an
// error that the other files would meet too, and passes over any other.
func (j *job) getMember(m archive.Member, choice fileChoice) error {
	name := fmt.Sprintf("%s/%d", m.Name, choice.unit)
	if !choice.Picks(m.Name, m.Spec) || choice.options['N'] && j.isOnDisk(name) {
		return nil
	}
	if m.Damage != nil {
		j.passOver(m.Name, m.Damage)
		return nil
	}
	if !choice.options['R'] {
		err := j.writeMember(name, m)
		if code, _, _ := codeOf(err); code == ErrProtected || code == ErrAlreadyOpen || code == ErrIllegalName {
			j.passOver(m.Name, err)
			return nil
		}
		if err != nil {
			return err
		}
	}
	if !choice.options.Off('L') {
		j.printf("%s\n", printable(m.Name))
	}
	return nil
}

func (j *job) isOnDisk(name string) bool {
	e, err := j.sys.find(name)
	return err == nil && e.file != nil
}

// writeMember writes a file. One that exists keeps its own type, block size and attributes.
func (j *job) writeMember(name string, m archive.Member) error {
	if !namesFile(m.Name) {
		return ErrIllegalName
	}
	if j.isOnDisk(name) {
		return j.writeMemberData(name, m)
	}
	if err := j.sys.createFile(name, Spec{Type: Type(m.Type), BlockSize: m.BlockSize}); err != nil {
		return err
	}
	j.created = []string{name}
	if err := j.writeMemberData(name, m); err != nil {
		return err
	}
	j.created = nil // it is complete, even if it is empty
	return j.sys.ChangeAttributes(name, Protection(m.Protection))
}

func (j *job) writeMemberData(name string, m archive.Member) error {
	f, err := j.file(name, rawBytes)
	if err != nil {
		return err
	}
	err = f.replaceRest(m.Data)
	if err == nil && m.Random {
		err = f.Randomize()
	}
	return syserr.Join(err, j.doneWith(f))
}
