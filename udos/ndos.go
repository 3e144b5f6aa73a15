package udos

import (
	"cmp"
	"context"
	"errors"
	iofs "io/fs"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

const (
	maxOpen = 16

	// The names that are assigned and not yet open share one buffer.
	assignBufferSize = 256
	assignOverhead   = 3
)

// ndos is the driver for files. This file has its requests on whole files, and
// records.go those on records.
type ndos struct {
	sys      *System
	assigned [MaxUnit + 1]*syntax.Path
	files    [MaxUnit + 1]*openFile
}

type openFile struct {
	*disk.File
	sys     *System
	volume  *disk.Volume
	drive   int
	current int // the number of the current record from 1, or 0 before the first
	random  bool
	changed bool // it is to get a new date
	fresh   bool // its attributes came from the caller
}

func (n *ndos) Handle(_ context.Context, r *Request) error {
	if r.Unit < 0 || r.Unit > MaxUnit {
		return ErrInvalidUnit
	}
	switch r.Op {
	case OpInitialize:
		r.Length = 0
		return n.initialize()
	case OpAssign:
		return n.assign(r)
	case OpOpen:
		return n.open(r)
	case OpErase:
		return n.commit(n.erase(r))
	case OpRename:
		return n.commit(n.rename(r))
	case OpReadLine, OpWriteLine, OpReadStatus, OpWriteStatus, OpDeactivate:
		r.Length = 0
		return ErrInvalidRequest
	}
	f, err := n.file(r.Unit)
	switch {
	case ops[r.Op].name == "":
		return ErrInvalidRequest
	case err != nil:
		r.Length = 0
		return err
	case r.Op == OpClose:
		n.files[r.Unit] = nil
		return n.commit(f.close(r))
	case r.Op == OpUpdate:
		return n.commit(f.update(r))
	}
	return f.serve(r)
}

// commit saves the drives after a request that closes. A command is saved as a
// whole, but a program may run for long.
func (n *ndos) commit(err error) error {
	save := n.sys.drives.Commit
	if n.sys.programs > 0 {
		save = n.sys.drives.Save
	}
	return cmp.Or(save(), err)
}

// file returns a unit's open file, if its disk is still in the drive.
func (n *ndos) file(unit int) (*openFile, error) {
	f := n.files[unit]
	if f == nil {
		return nil, ErrFileNotOpen
	}
	switch v, err := n.sys.volume(f.drive); {
	case err != nil:
		return nil, err
	case v != f.volume:
		return nil, ErrDiskID
	case f.Refresh() != nil:
		return nil, ErrNotInDirectoryRecord
	}
	f.current = min(f.current, f.Len())
	return f, nil
}

// initialize erases scratch files, whose sectors the original leaves to be lost.
func (n *ndos) initialize() (err error) {
	for unit := range n.files {
		if f, gone := n.file(unit); gone == nil && f.Name() == "" {
			err = cmp.Or(err, n.sys.diskError(f.Erase()))
		}
	}
	*n = ndos{sys: n.sys}
	return n.commit(err)
}

func (n *ndos) assign(r *Request) error {
	if n.files[r.Unit] != nil {
		return ErrUnitOpen
	}
	if r.Drive != AnyDrive && (r.Drive < 0 || r.Drive > syntax.MaxDrive) {
		return ErrInvalidDrive
	}
	name, ok := fs.NameBytes(r.Name)
	if !ok {
		return ErrIllegalFileName
	}
	if len(name) > disk.MaxName {
		name, r.Warning = name[:disk.MaxName], ErrNameTruncated
	}
	n.assigned[r.Unit] = nil
	used := len(name) + assignOverhead
	for _, other := range n.assigned {
		if other != nil {
			used += len(other.Name) + assignOverhead
		}
	}
	if used > assignBufferSize {
		return ErrAssignBufferFull
	}
	n.assigned[r.Unit] = &syntax.Path{Drive: r.Drive, Name: fs.NameString(name)}
	return nil
}

// takeAssigned returns the unit's assignment, which serves for one request.
func (n *ndos) takeAssigned(unit int) (syntax.Path, error) {
	path := cmp.Or(n.assigned[unit], &syntax.Path{Drive: AnyDrive})
	n.assigned[unit] = nil
	err := n.sys.drives.Refresh()
	if n.sys.depth == 0 {
		n.sys.prepare()
	}
	return *path, err
}

// find looks a file up. With ErrFileNotFound it returns where it would be made.
func (n *ndos) find(path syntax.Path) (*openFile, error) {
	drives := searchOrder[:]
	if path.Drive != AnyDrive {
		drives = []int{path.Drive}
	}
	var place *openFile
	for _, drive := range drives {
		v, err := n.sys.volume(drive)
		if err != nil {
			continue
		}
		f := &openFile{sys: n.sys, volume: v, drive: drive}
		switch f.File, err = v.Find(path.Name); {
		case err == nil && n.isOpen(f.File):
			return nil, ErrOpenElsewhere
		case err == nil:
			return f, nil
		case path.Drive != AnyDrive && !errors.Is(err, iofs.ErrNotExist) && !errors.Is(err, disk.ErrBadEntry):
			return nil, n.sys.diskError(err)
		}
		place = cmp.Or(place, f)
	}
	if place == nil {
		return nil, ErrNotReady
	}
	return place, n.sys.drives.Explain(path.Name, ErrFileNotFound)
}

func (n *ndos) isOpen(file *disk.File) bool {
	for _, f := range n.files {
		if f != nil && f.Same(file) {
			return true
		}
	}
	return false
}

func (n *ndos) openCount() (count int) {
	for _, f := range n.files {
		if f != nil {
			count++
		}
	}
	return count
}

func (n *ndos) open(r *Request) error {
	mode := r.Mode & openTypeMask
	switch {
	case n.files[r.Unit] != nil:
		return ErrUnitOpen
	case mode > OpenUpdate:
		return ErrInvalidOpen
	case n.openCount() == maxOpen:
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
		if err = f.create(r, path.Name); f.File == nil {
			return err
		}
	case err != nil:
		return err
	case mode == OpenNew:
		r.Drive = f.drive
		return ErrFileExists
	case f.Fault() != nil && (mode != OpenInput || f.Len() == 0):
		return n.sys.diskError(f.Fault())
	case mode == OpenOutput:
		err = f.empty(r)
	case mode == OpenAppend:
		f.current = f.Len()
	}
	if f.volume.DirectoryFault() != nil {
		r.Warning = ErrDirectoryFormat
	}
	n.files[r.Unit], f.random, r.Drive = f, r.Mode&OpenRandom != 0, f.drive
	if len(r.Data) > 0 {
		block := f.block()
		r.Length = copy(r.Data, block[:])
	}
	return err
}

// limitBlock cuts an attribute block to the size that there is room for.
func (r *Request) limitBlock() {
	if r.Length > disk.AttributesSize {
		r.Data, r.Length, r.Warning = r.Data[:min(len(r.Data), disk.AttributesSize)], disk.AttributesSize, ErrAttributesTruncated
	}
}

// create makes the file even if the attributes are invalid.
func (f *openFile) create(r *Request, name string) error {
	a := disk.DefaultAttributes()
	copy(a.Date(disk.AtCreated), f.sys.date())
	a, invalid := merge(a, r.Data)
	file, err := f.volume.Create(name, a)
	if err != nil {
		return f.sys.diskError(err)
	}
	if f.File, f.changed, f.fresh = file, true, true; name == "" {
		r.Warning = ErrScratchCreated
	}
	return invalid
}

// empty deletes all records, unless the new attributes would then be refused.
func (f *openFile) empty(r *Request) error {
	emptied := f.Attributes
	emptied.Set(disk.Records, 0)
	_, err := merge(emptied, r.Data)
	if len(r.Data) > 0 && f.Attributes.Has(disk.Locked) {
		err = ErrLocked
	}
	if err = cmp.Or(f.mayDelete(), err); err != nil {
		return err
	}
	r.Length, f.changed = f.Len()*f.RecordLength(), true
	return cmp.Or(f.sys.diskError(f.Delete(0, f.Len())), f.setAttributes(r.Data))
}

// merge lays a caller's block over a file's attributes. What is invalid, and what
// only NDOS may set, stays as it was.
func merge(old disk.Attributes, block []byte) (a disk.Attributes, err error) {
	if len(block) == 0 {
		return old, nil
	}
	a = old
	copy(a[:], block)
	a[disk.AtProperties] &= disk.PropertyMask
	a.Set(disk.Records, old.Get(disk.Records))
	copy(a.Date(disk.AtCreated), old.Date(disk.AtCreated))
	if !disk.ValidType(a[disk.AtType]) {
		a[disk.AtType], err = old[disk.AtType], ErrInvalidAttributes
	}
	length := cmp.Or(a.Get(disk.RecordLength), old.Get(disk.RecordLength))
	if !disk.ValidRecordLength(length) {
		length, err = old.Get(disk.RecordLength), ErrInvalidAttributes
	}
	if old.Get(disk.Records) > 0 {
		length = old.Get(disk.RecordLength)
	} else {
		a.Set(disk.ByteCount, length)
	}
	a.SetRecordLength(length)
	return a, err
}

func (f *openFile) setAttributes(block []byte) error {
	if len(block) == 0 {
		return nil
	}
	if f.Attributes.Has(disk.Locked) || f.IsDirectory() {
		return ErrLocked
	}
	a, invalid := merge(f.Attributes, block)
	f.fresh = true
	return cmp.Or(f.sys.diskError(f.SetAttributes(a)), invalid)
}

// block returns the attributes as a caller sees them.
func (f *openFile) block() disk.Attributes {
	a := f.Attributes
	if f.fresh {
		a.Set(disk.BlockLength, f.RecordLength())
	}
	return a
}

func (f *openFile) update(r *Request) error {
	r.limitBlock()
	err := f.setAttributes(r.Data)
	if f.changed || len(r.Data) > 0 && err == nil {
		a := f.Attributes
		copy(a.Date(disk.AtModified), f.sys.date())
		f.changed, err = false, cmp.Or(err, f.sys.diskError(f.SetAttributes(a)))
	}
	return err
}

func (f *openFile) close(r *Request) error {
	if f.Name() != "" {
		return f.update(r)
	}
	r.Length = f.Len() * f.RecordLength()
	return f.sys.diskError(f.Erase())
}

// subject returns the unit's open file, or else the one that is assigned.
func (n *ndos) subject(r *Request) (f *openFile, err error) {
	if n.files[r.Unit] != nil {
		f, err = n.file(r.Unit)
	} else {
		f, err = n.findAssigned(r)
	}
	if err == nil && f.Misfiled() {
		err = ErrNotInDirectoryRecord
	}
	return f, err
}

func (n *ndos) findAssigned(r *Request) (*openFile, error) {
	path, err := n.takeAssigned(r.Unit)
	switch {
	case err != nil:
		return nil, err
	case r.Op == OpErase && path.Drive == AnyDrive:
		return nil, ErrInvalidDrive
	}
	f, err := n.find(path)
	if err == ErrNotReady {
		err = ErrFileNotFound
	}
	return f, err
}

func (n *ndos) erase(r *Request) error {
	r.Length = 0
	f, err := n.subject(r)
	if err != nil {
		return err
	}
	if err := f.mayDelete(); err != nil {
		return err
	}
	if err := f.Erase(); err != nil {
		return n.sys.diskError(err)
	}
	r.Length, n.files[r.Unit] = f.Len()*f.RecordLength(), nil
	return nil
}

func (n *ndos) rename(r *Request) error {
	if !disk.Holds(r.Name) {
		return ErrInvalidRename
	}
	f, err := n.subject(r)
	switch {
	case err != nil:
		return err
	case f.IsDirectory():
		return withCause(ErrProtected, fs.ErrStructure)
	}
	return n.sys.diskError(f.Rename(r.Name))
}
