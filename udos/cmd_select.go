package udos

import (
	"errors"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/filter"
	"example.com/dosfamily/udos/internal/syntax"
)

// CAT, DELETE and MOVE choose their files alike. This file has what they share.

const (
	selectionHelp = "In a NAME, * stands for any text. Secret files need P.\n" +
		"  T=A|B|D|P    the type, which a subtype may follow\n" +
		"  P=WELSRF     exactly those properties; with & at least those; P=& takes all\n" +
		"  DATE>8803    the last change, by = < > <= >= or <>; * is any digit\n" +
		"  CDATE>8803   the same for the date of creation\n"
	questionHelp = "Answer Y for yes, N for no, A for this and all the rest, or Q to quit.\n"
)

// A selection is one run of such a command: its options, and how far it has come.
type selection struct {
	*job
	filter filter.Filter

	// The options. The command sets its defaults before they are parsed.
	drive    target // D=, without a name
	source   target // S=, without a name
	long     bool   // F=L
	query    bool   // Q=Y
	listFile string // L=

	directoryUnit, fileUnit *Unit
	examined                int // directory entries
}

// newSelection returns a selection from all drives of the master device.
func (j *job) newSelection() *selection {
	return &selection{
		job:           j,
		drive:         j.masterDrive(AnyDrive),
		directoryUnit: j.unit(workUnit),
		fileUnit:      j.unit(secondWorkUnit),
	}
}

func (j *job) masterDrive(drive int) target {
	return target{device: j.sys.devices.master, drive: drive}
}

func (s *selection) parseOptions() error {
	s.linkFor(secondWorkUnit, s.masterDrive(AnyDrive)) // until D= names another device
	for _, word := range filter.Words(s.args) {
		if err := s.parseOption(word); err != nil {
			return err
		}
	}
	return nil
}

func (s *selection) parseOption(word string) (err error) {
	switch key, value := syntax.Option(word); key {
	case "F":
		s.long = strings.EqualFold(value, "L")
		if !s.long && !strings.EqualFold(value, "S") {
			err = ErrOperand
		}
	case "Q":
		s.query = !strings.EqualFold(value, "N")
	case "L":
		s.listFile = value
		_, err = s.sys.devices.resolve(value)
	case "D":
		s.drive, err = s.parseDrive(value)
		s.linkFor(secondWorkUnit, s.drive)
	case "S":
		s.source, err = s.parseDrive(value)
	default:
		err = s.addToFilter(word)
	}
	return err
}

func (s *selection) addToFilter(word string) error {
	switch s.filter.Add(word) {
	case filter.ErrType:
		return ErrIllegalFileType
	case filter.ErrProperties:
		return ErrProperties
	case filter.ErrDate:
		return ErrOperand
	}
	return nil
}

// parseDrive parses a device, a drive or both, or * for every drive.
func (s *selection) parseDrive(value string) (target, error) {
	switch value {
	case "":
		return target{}, ErrDriveName
	case "*":
		return s.masterDrive(AnyDrive), nil
	}
	place, err := s.sys.devices.resolve(value)
	if place.name != "" && !errors.Is(err, ErrInactiveDevice) {
		return target{}, ErrDriveName
	}
	return place, err
}

// A chosenFile is a file that a selection takes.
type chosenFile struct {
	target
	attrs   Attributes // only if the options needed them
	openErr error      // why the attributes could not be read
}

// each visits the chosen files of one drive, or of every drive that has a disk. It
// stops at visit's first error, but not at a damaged directory.
func (s *selection) each(place target, visit func(chosenFile) error) (failed error) {
	drives, everyDrive := []int{place.drive}, place.drive == AnyDrive
	if everyDrive {
		drives = allDrives()
	}
	for _, drive := range drives {
		place.drive = drive
		entries, err := s.readDirectory(place)
		if everyDrive && errors.Is(err, ErrNotReady) {
			continue
		}
		for _, entry := range entries {
			if err := s.examine(place, entry, visit); err != nil {
				return err
			}
		}
		failed = worse(failed, s.directoryUnit.ioError(err))
		if isFatal(err) || errors.Is(err, ErrUnitOpen) { // the other drives would fail alike
			break
		}
	}
	return failed
}

// readDirectory reads a drive's directory, which is a file like any other. It goes
// on after a record that it cannot read.
func (s *selection) readDirectory(place target) (entries []disk.Listed, failed error) {
	u := s.directoryUnit
	attrs, err := u.openToRead(s.ctx, place.named(disk.DirectoryName))
	if err != nil {
		return nil, err
	}
	for range attrs.Records {
		record, err := u.ReadBinary(s.ctx, attrs.RecordLength)
		more, _ := disk.ParseRecord(record) // the entries before a malformed one are good
		entries = append(entries, more...)
		if err == nil {
			continue
		}
		failed = worse(failed, err)
		if _, err := u.SkipForward(s.ctx, 1); err != nil {
			break
		}
	}
	return entries, worse(failed, u.closeQuietly(s.ctx))
}

// examine visits a file if the filter takes it. A file whose attributes cannot be
// read is visited too, so that the command can report it.
func (s *selection) examine(place target, entry disk.Listed, visit func(chosenFile) error) error {
	s.examined++
	if !s.filter.TakesEntry(entry) {
		return nil
	}
	if err := s.checkEscape(); err != nil {
		return err
	}
	file := chosenFile{target: place.named(entry.Name)}
	if !s.long && !s.filter.NeedsAttributes() {
		return visit(file)
	}
	file.attrs, file.openErr = s.fileUnit.openToRead(s.ctx, file.target)
	if file.openErr == nil {
		file.openErr = s.fileUnit.closeQuietly(s.ctx)
	}
	switch {
	case isFatal(file.openErr):
		return file.openErr
	case file.openErr == nil && !s.filter.TakesAttributes(file.attrs.block):
		return nil
	}
	return visit(file)
}

// foundNoDisk reports whether the error of each says that the drive is empty.
func (s *selection) foundNoDisk(err error) bool {
	return errors.Is(err, ErrNotReady) && s.examined == 0
}

// notFound returns the error for a selection that took no file. If a folder has a
// file of one of the names, and could not load it, the error says why.
func (s *selection) notFound() error {
	var err error = ErrFileNotFound
	for _, name := range s.filter.Patterns {
		err = s.sys.drives.Explain(name, err)
	}
	return err
}

// confirm asks about one file, unless the selection is not to ask any more.
func (s *selection) confirm(question string) (bool, error) {
	for s.query {
		key, err := s.ask(question + " (Y/N/A/Q)?")
		if err != nil {
			return false, err
		}
		switch key {
		case 'Y':
			return true, nil
		case 'N', '\r':
			return false, nil
		case 'A':
			s.query = false
		case 'Q', keyEscape:
			return false, ErrProgramAbort
		}
	}
	return true, nil
}
