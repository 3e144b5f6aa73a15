package pcos

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/release"
)

var fileCalls = []systemCall{
	{26, "DRemove", "", "", (*processor).remove},
	{27, "DRename", "", "", (*processor).rename},
	{28, "DDirectory", "", "", (*processor).directory},
	{96, "DisectName", "rr12", "r7", (*processor).disectName},
	{97, "CheckVolume", "", "", (*processor).checkVolume},
	{98, "Search", "r6 r7", "r9", (*processor).search},
	{102, "SetVol", "r7", "", (*processor).setVol},
	{106, "DiskFree", "r7", "rr10", (*processor).diskFree},
	{119, "GetVol", "r6 rr12", "r7", (*processor).getVol},
}

// refreshDrives takes in what has changed on the host. A command does that at its
// start, but a program such as BASIC may run for hours. A drive with an open file
// is left alone, since reloading it would close that file.
func (p *processor) refreshDrives() error {
	for number, drive := range p.sys.drives.All() {
		inUse := slices.ContainsFunc(p.sys.openFiles, func(f *File) bool { return f.entry.volume.drive == drive })
		if inUse {
			continue
		}
		if err := p.sys.drives.Reload(number); err != nil {
			return err
		}
	}
	return nil
}

// saveDrives ends a call that may have completed a change, so that the change is
// safe on the host however the program ends. It returns the call's own error too.
func (p *processor) saveDrives(err error) error {
	if saveErr := p.sys.drives.Save(); saveErr != nil && !stops(err) {
		return saveErr
	}
	return err
}

// fileName returns the name at rr10, whose length is r9, with the drives up to date.
func (p *processor) fileName() (string, error) {
	return p.name(p.R.Address(10), p.R[9]), p.refreshDrives()
}

// openStream opens the file that rr10 names as stream r8, in the mode rl7. A new file
// gets r6 blocks.
func (p *processor) openStream() error {
	const loadsProgram = 1 // in rh7, by which BASIC may read a file with copy protection
	if id, isDevice := p.streamDevice(); isDevice {
		return p.openDevice(id)
	}
	st, err := p.fileStream()
	if err != nil {
		return err
	}
	name, err := p.fileName()
	if err != nil {
		return err
	}
	how := opening{mode: Mode(p.R.Byte(rl7)), blocks: int(p.R[6]), unguarded: p.R.Byte(rh7) == loadsProgram}
	switch {
	case st.file != nil:
		return ErrFileOpen
	case how.mode > OpenAppend:
		return ErrFileMode
	case how.blocks > release.MaxExtentSize:
		return ErrRecordNumber
	}
	at, err := p.sys.locate(name)
	if err != nil {
		return err
	}
	return p.openAt(st, at, how)
}

// openDevice has nothing to do for a serial port, which is always open. The other
// devices cannot be opened.
func (p *processor) openDevice(id deviceID) error {
	_, err := p.serialPort()
	if err != nil && id.isSerial() {
		// Until RS232 has run, the original takes the number for that of a file with no
		// name. Programs know the missing driver by this error.
		return ErrFileName
	}
	return err
}

func (p *processor) openAt(st *stream, at location, how opening) error {
	// Unlike OpenFile, the original lets only one stream have a file, even for reading.
	if e, err := at.find(); err == nil && p.programs.hasOpen(e) {
		return ErrFileOpen
	}
	replacing := how.mode == OpenOutput
	if replacing {
		how.mode = OpenAppend // which, unlike OpenOutput, leaves the contents for now
	}
	f, err := p.sys.open(at, how)
	isProtected := errors.Is(err, ErrWriteProtected) || errors.Is(err, fs.ErrReadOnly)
	if how.mode == OpenUpdate && isProtected {
		return p.openProtected(st, at, how, err)
	}
	switch {
	case err != nil:
		return err
	case replacing:
		f.position = 0
	case how.mode == OpenAppend:
		p.R.SetLong(10, uint32(f.Size()))
	}
	*st = stream{file: f, replacing: replacing}
	return nil
}

// openProtected opens a file for reading that could not be opened for update, and
// keeps the refusal for the first write.
func (p *processor) openProtected(st *stream, at location, how opening, refusal error) error {
	how.mode = OpenInput
	f, err := p.sys.open(at, how)
	if errors.Is(err, ErrFileNotFound) {
		return refusal // The file would have had to be created.
	}
	if err != nil {
		return err
	}
	*st = stream{file: f, refusal: refusal}
	return nil
}

func (p *processor) closeStream() error {
	if _, isDevice := p.streamDevice(); isDevice {
		_, err := p.serialPort()
		return err
	}
	st, err := p.fileStream()
	if err != nil || st.file == nil {
		return err
	}
	return p.saveDrives(st.close())
}

func (p *processor) seek() error {
	st, err := p.usedStream()
	if err == nil {
		_, err = st.file.Seek(int64(p.R.Long(10)), io.SeekStart)
	}
	return err
}

// getLength gives a file's length, or how many bytes a serial port has received.
func (p *processor) getLength() error {
	if _, isDevice := p.streamDevice(); isDevice {
		port, err := p.serialPort()
		if err == nil {
			port.LookByte()
			p.R.SetLong(10, uint32(len(port.port().received)))
		}
		return err
	}
	st, err := p.usedStream()
	if err == nil {
		p.R.SetLong(10, uint32(st.size()))
	}
	return err
}

func (p *processor) getPosition() error {
	st, err := p.openedStream()
	if err == nil {
		p.R.SetLong(10, uint32(st.file.Position()))
	}
	return err
}

func (p *processor) remove() error {
	name, err := p.fileName()
	if err != nil {
		return err
	}
	return p.saveDrives(p.sys.Remove(name))
}

func (p *processor) rename() error {
	oldName := p.name(p.R.Address(6), p.R[8])
	newName, err := p.fileName()
	if err != nil {
		return err
	}
	// Only the command FRENAME minds a file's write protection.
	return p.saveDrives(p.sys.rename(oldName, newName, protecting))
}

func (p *processor) directory() error {
	pattern, err := p.fileName()
	if err != nil {
		return err
	}
	return p.sys.Directory(pattern)
}

// nameField returns a name in the form that the kernel keeps: filled up with zeros.
func nameField(name string) []byte {
	field := make([]byte, disk.NameLength)
	copy(field, codesOf(name))
	return field
}

// disectName splits a file's name into its four parts.
func (p *processor) disectName() error {
	parts, err := p.sys.DisectName(p.name(p.R.Address(10), p.R[9]))
	if err != nil {
		return err
	}
	p.memory.Write(p.R.Address(12), slices.Concat(
		nameField(parts.Volume), nameField(parts.VolumePassword), nameField(parts.Name), nameField(parts.Password)))
	p.R[7] = uint16(parts.Drive)
	return nil
}

// checkVolume looks for a change of disk, and fails if the current drive has none.
func (p *processor) checkVolume() error {
	if err := p.refreshDrives(); err != nil {
		return err
	}
	return p.sys.SetVol(CurrentDrive)
}

// driveInPattern, as the drive of a search, means that the pattern names the volume.
const driveInPattern = -2

// A search is the place in a directory that call 98 and BVOLUME have reached. It
// holds names and not a position, since programs delete files as they go.
type search struct {
	unseen []string
}

// next returns the first or the next name on a drive that a pattern selects.
func (at *search) next(s *System, drive int, pattern string, first bool) (string, error) {
	if drive == driveInPattern {
		parts, err := s.DisectName(pattern)
		if err != nil {
			return "", err
		}
		drive = parts.Drive
		pattern = parts.Name
	}
	selected, err := s.Search(drive, pattern)
	if first {
		at.unseen = selected
	}
	for len(at.unseen) > 0 {
		name := at.unseen[0]
		at.unseen = at.unseen[1:]
		if slices.Contains(selected, name) {
			return name, nil
		}
	}
	if err != nil {
		return "", err
	}
	return "", ErrFileNotFound
}

// search writes the first or the next name that the pattern at rr12 selects to rr10.
func (p *processor) search() error {
	first := p.R[7] != 0
	if first {
		if err := p.refreshDrives(); err != nil {
			return err
		}
	}
	// Programs pass a whole field of 14 bytes, in which a zero ends the pattern.
	at := p.R.Address(12)
	pattern := p.name(at, uint16(len(p.memory.ZeroEnded(at, int(p.R[9])))))
	name, err := p.programs.search.next(p.sys, int(int16(p.R[6])), pattern, first)
	if err != nil {
		return err
	}
	p.memory.Write(p.R.Address(10), nameField(name))
	p.R[9] = uint16(len(codesOf(name)))
	// The original leaves the number of the file's first block here, which is of use only
	// to the kernel's routines. Programs take a negative one for "no such file".
	p.R.SetLong(12, 0)
	return nil
}

func (p *processor) setVol() error { return p.sys.SetVol(int(int8(p.R.Byte(rl7)))) }

func (p *processor) diskFree() error {
	blocks, err := p.sys.DiskFree(int(int8(p.R.Byte(rl7))))
	if err == nil {
		p.R.SetLong(10, uint32(blocks))
	}
	return err
}

func (p *processor) getVol() error {
	text := strconv.Itoa(p.sys.GetVol()) + ":"
	p.R[7] = uint16(len(text))
	if len(text) > int(p.R[6]) {
		return ErrParameter
	}
	p.memory.Write(p.R.Address(12), []byte(text))
	return nil
}
