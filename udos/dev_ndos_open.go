package udos

import (
	"errors"

	"example.com/dosfamily/udos/internal/disk"
)

// activeBit is a property bit that NDOS shows in a file that existed before it was
// opened. It never reaches the disk.
const activeBit = 0x01

// An openFile is a file that NDOS has open on a unit.
type openFile struct {
	*disk.File
	ndos   *ndos
	volume *disk.Volume
	drive  int

	current    int  // the number of the current record from 1, or 0 before the first
	random     bool // it was opened with OpenRandom
	changed    bool // it is to get a new date when it is closed
	fromCaller bool // its attributes came from the caller, and not from the disk
}

// isScratch reports a file without a name, which is erased when it is closed.
func (f *openFile) isScratch() bool { return f.Name() == "" }

// recordBytes returns the length of all records together.
func (f *openFile) recordBytes() int { return f.Len() * f.RecordLength() }

func (f *openFile) coded(err error) error { return f.ndos.floppy.coded(err) }

func (n *ndos) openCount() (count int) {
	for _, f := range n.files {
		if f != nil {
			count++
		}
	}
	return count
}

// open serves OPEN. As in the original, the file is left open if only its new
// attributes are invalid, or if it may not be emptied.
func (n *ndos) open(r *Request) error {
	mode := r.Mode & openTypeMask
	switch {
	case n.files[r.Unit] != nil:
		return ErrUnitOpen
	case mode > OpenUpdate:
		return ErrInvalidOpen
	case n.openCount() == maxOpenFiles:
		return ErrUnitTableFull
	}
	path, err := n.takeAssigned(r.Unit)
	if err != nil {
		return err
	}
	r.limitBlock()
	f, err := n.find(path)
	switch {
	case errors.Is(err, ErrFileNotFound) && mode != OpenInput:
		err = f.create(r, path.Name)
		if f.File == nil {
			return err
		}
	case err != nil:
		return err
	case mode == OpenNew:
		r.Drive = f.drive
		return ErrFileExists
	case f.Fault() != nil && (mode != OpenInput || f.Len() == 0): // what is left of a damaged file can be read
		return f.coded(f.Fault())
	case mode == OpenOutput:
		err = f.empty(r)
	case mode == OpenAppend:
		f.current = f.Len()
	}
	f.random = r.Mode&OpenRandom != 0
	n.files[r.Unit] = f
	f.answerOpen(r)
	return err
}

// answerOpen tells the caller where the file is, and its attributes.
func (f *openFile) answerOpen(r *Request) {
	r.Drive = f.drive
	if f.volume.DirectoryFault() != nil {
		r.Warning = ErrDirectoryFormat
	}
	if len(r.Data) > 0 {
		block := f.block()
		r.Length = copy(r.Data, block[:])
	}
}

// create makes the file. If the caller's attributes are invalid, it makes the file
// with the default ones, and returns ErrInvalidAttributes.
func (f *openFile) create(r *Request, name string) error {
	defaults := disk.DefaultAttributes()
	copy(defaults.Date(disk.AtCreated), f.ndos.clock.date())
	defaults.SetRecordLength(r.defaultRecordLength())
	attrs, invalid := mergeAttributes(defaults, r)
	file, err := f.volume.Create(name, attrs)
	if err != nil {
		return f.coded(err)
	}
	f.File = file
	f.changed = true
	f.fromCaller = true
	if f.isScratch() {
		r.Warning = ErrScratchCreated
	}
	return worse(f.checkSecret(defaults), invalid)
}

// checkSecret returns what a program is told if it has changed the property Secret of
// a scratch file. The directory keeps a copy of that property, and the file is not there.
func (f *openFile) checkSecret(before disk.Attributes) error {
	changed := f.Attributes.Has(disk.Secret) != before.Has(disk.Secret)
	if changed && f.isScratch() && f.ndos.running.programRuns() {
		return ErrNotInDirectoryRecord
	}
	return nil
}

// empty deletes all records, and gives the file the caller's attributes. If those
// would be refused, it deletes nothing.
//
// The original leaves the file its old byte count until the caller passes a new one.
// Programs get that too. For [Unit.Open] it would cut off the end of what is written.
func (f *openFile) empty(r *Request) error {
	if err := f.mayDelete(); err != nil {
		return err
	}
	if len(r.Data) > 0 && f.Attributes.Has(disk.Locked) {
		return ErrLocked
	}
	emptied := f.Attributes
	emptied.Set(disk.Records, 0)
	attrs, err := mergeAttributes(emptied, r)
	if err != nil {
		return err
	}
	if !r.exact {
		attrs.Set(disk.ByteCount, emptied.Get(disk.ByteCount))
	}
	r.Length = f.recordBytes()
	f.changed = true
	f.fromCaller = len(r.Data) > 0
	if err := f.Delete(0, f.Len()); err != nil {
		return f.coded(err)
	}
	return f.coded(f.SetAttributes(attrs))
}

// mergeAttributes lays a caller's attribute block, which may be short, over a file's
// attributes. Whatever only NDOS may set stays as it was, and so does an invalid type.
func mergeAttributes(old disk.Attributes, r *Request) (merged disk.Attributes, invalid error) {
	if len(r.Data) == 0 {
		return old, nil
	}
	merged = old
	copy(merged[:], r.Data)
	merged[disk.AtProperties] &= disk.PropertyMask
	merged.Set(disk.Records, old.Get(disk.Records))
	copy(merged.Date(disk.AtCreated), old.Date(disk.AtCreated))
	if !disk.ValidType(merged[disk.AtType]) {
		merged[disk.AtType] = old[disk.AtType]
		invalid = ErrInvalidAttributes
	}
	if old.Get(disk.Records) > 0 { // only an empty file can change its record length
		merged.SetRecordLength(old.Get(disk.RecordLength))
		return merged, invalid
	}

	length := merged.Get(disk.RecordLength)
	if !disk.ValidRecordLength(length) {
		if length != 0 {
			invalid = ErrInvalidAttributes
		}
		length = r.defaultRecordLength()
	}
	merged.SetRecordLength(length)
	merged.Set(disk.ByteCount, length)
	return merged, invalid
}

func (f *openFile) setAttributes(r *Request) error {
	if len(r.Data) == 0 {
		return nil
	}
	if f.Attributes.Has(disk.Locked) || f.IsDirectory() {
		return ErrLocked
	}
	before := f.Attributes
	attrs, invalid := mergeAttributes(before, r)
	f.fromCaller = true
	if err := f.SetAttributes(attrs); err != nil {
		return f.coded(err)
	}
	return worse(f.checkSecret(before), invalid)
}

// block returns the attributes as a caller sees them.
func (f *openFile) block() disk.Attributes {
	block := f.Attributes
	if f.fromCaller {
		block.Set(disk.BlockLength, f.RecordLength())
	}
	return block
}

func (f *openFile) queryAttributes(r *Request) {
	r.limitBlock()
	block := f.block()
	if !f.fromCaller {
		block[disk.AtProperties] |= activeBit
	}
	r.Data = block[:r.Length]
}

// update stores the caller's attributes, if there are any, and dates a file that
// has changed.
func (f *openFile) update(r *Request) error {
	r.limitBlock()
	err := f.setAttributes(r)
	gotAttributes := len(r.Data) > 0 && err == nil
	if !f.changed && !gotAttributes {
		return err
	}
	f.changed = false
	dated := f.Attributes
	copy(dated.Date(disk.AtModified), f.ndos.clock.date())
	return worse(err, f.coded(f.SetAttributes(dated)))
}

func (f *openFile) close(r *Request) error {
	if !f.isScratch() {
		return f.update(r)
	}
	r.limitBlock()
	refused := f.setAttributes(r) // they are checked, although the file goes
	r.Length = f.recordBytes()
	return worse(f.coded(f.Erase()), refused)
}
