package udos

import (
	"context"
	"errors"
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

const (
	maxOpenFiles = 16

	// The names that are assigned and not yet open share one buffer, in which each
	// takes assignOverhead bytes more than its length.
	assignBufferSize = 256
	assignOverhead   = 3
)

// ndos is the driver NDOS, which keeps files on the disks. A caller first assigns
// a file's name to a unit, and then opens, erases or renames that file.
//
// This file has the requests that concern names. dev_ndos_open.go has OPEN, CLOSE
// and the attributes, and dev_ndos_records.go has reading and writing.
type ndos struct {
	floppy  *floppyDrives
	clock   *clock
	running *activity
	warn    func(error)

	assigned [MaxUnit + 1]*syntax.Path
	files    openFiles

	// usedEntries is how many entries of the original's table of open files would have
	// been cleared by now. It clears one when it looks up a file, and all at INITIALIZE.
	usedEntries int
}

// openFiles has the file that each unit has open, or nil.
type openFiles [MaxUnit + 1]*openFile

func (n *ndos) Handle(_ context.Context, r *Request) error {
	if r.Unit < 0 || r.Unit > MaxUnit {
		return ErrInvalidUnit
	}
	if !r.Op.defined() {
		return ErrInvalidRequest
	}
	switch r.Op {
	case OpInitialize:
		r.Length = 0
		n.usedEntries = maxOpenFiles
		return n.initialize()
	case OpAssign:
		return n.assign(r)
	case OpOpen:
		return n.open(r)
	case OpErase:
		return n.saveAfter(n.erase(r))
	case OpRename:
		return n.saveAfter(n.rename(r))
	case OpReadLine, OpWriteLine, OpReadStatus, OpWriteStatus, OpDeactivate:
		r.Length = 0
		return ErrInvalidRequest
	}
	if r.Op.changesRecords() && n.meetsUnclearedEntry(r.Unit) { // the original tests the protection first
		return ErrProtected
	}
	f, err := n.file(r.Unit)
	if err != nil {
		r.Length = 0
		return err
	}
	switch r.Op {
	case OpClose:
		n.files[r.Unit] = nil
		return n.saveAfter(f.close(r))
	case OpUpdate:
		return n.saveAfter(f.update(r))
	}
	return f.serve(r)
}

// meetsUnclearedEntry reports a program's request on a closed unit for which the original
// has another error than usual. It looks at the next free entry of its table, and an
// entry that it has not cleared yet reads as a protected file on some drive.
func (n *ndos) meetsUnclearedEntry(unit int) bool {
	open := n.openCount()
	return n.running.programRuns() && n.files[unit] == nil && open > 0 && open == n.usedEntries && open < maxOpenFiles
}

// saveAfter saves the drives after a request that finishes a file. It returns the
// failure to save, or else the request's outcome. A command is saved as a whole
// when it ends, but a program may run for hours, so its files are saved at once.
func (n *ndos) saveAfter(outcome error) error {
	save := n.floppy.drives.Commit
	if n.running.programRuns() {
		save = n.floppy.drives.Save
	}
	if err := save(); err != nil {
		return err
	}
	return outcome
}

// file returns a unit's open file, if its disk is still in the drive.
func (n *ndos) file(unit int) (*openFile, error) {
	f := n.files[unit]
	if f == nil {
		return nil, ErrFileNotOpen
	}
	v, err := n.floppy.volume(f.drive)
	if err != nil {
		return nil, err
	}
	if v != f.volume {
		return nil, ErrDiskID
	}
	if err := f.Refresh(); err != nil {
		return nil, ErrNotInDirectoryRecord
	}
	f.current = min(f.current, f.Len())
	return f, nil
}

// initialize forgets all open and assigned files. It erases the scratch files among
// them, whose sectors the original would lose.
func (n *ndos) initialize() error {
	var failed error
	for unit := range n.files {
		if f, err := n.file(unit); err == nil && f.isScratch() {
			failed = worse(failed, n.floppy.coded(f.Erase()))
		}
	}
	clear(n.files[:])
	clear(n.assigned[:])
	return n.saveAfter(failed)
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
		name = name[:disk.MaxName]
		r.Warning = ErrNameTruncated
	}
	n.assigned[r.Unit] = nil
	if n.assignBufferUsed()+len(name)+assignOverhead > assignBufferSize {
		return ErrAssignBufferFull
	}
	n.assigned[r.Unit] = &syntax.Path{Drive: r.Drive, Name: fs.NameString(name)}
	return nil
}

func (n *ndos) assignBufferUsed() (used int) {
	for _, path := range n.assigned {
		if path != nil {
			used += len(path.Name) + assignOverhead
		}
	}
	return used
}

// takeAssigned returns the name that is assigned to a unit, which is good for one
// request. Since the name is about to be looked up, it also catches up with the host.
func (n *ndos) takeAssigned(unit int) (syntax.Path, error) {
	path := syntax.Path{Drive: AnyDrive}
	if n.assigned[unit] != nil {
		path = *n.assigned[unit]
	}
	n.assigned[unit] = nil
	n.usedEntries = max(n.usedEntries, n.openCount()+1)
	err := n.refreshDrives()
	if n.running.commandLines == 0 { // otherwise Run has done this
		n.floppy.loadSettings()
		n.clock.followHost()
	}
	return path, err
}

// refreshDrives reloads what has changed on the host. A command sees its drives as they
// were at its start. A program may run for hours, so it gets the changes on each drive
// on which no file is open.
func (n *ndos) refreshDrives() error {
	drives := n.floppy.drives
	if !n.running.programRuns() {
		return drives.Refresh()
	}
	for number := range drives.All() {
		isOnDrive := func(f *openFile) bool { return f != nil && f.drive%driveCount == number }
		if slices.ContainsFunc(n.files[:], isOnDrive) {
			continue
		}
		if err := drives.Reload(number); err != nil { // to end the program would lose the user's work
			n.warn(err)
		}
	}
	return nil
}

// find looks a file up. With ErrFileNotFound it returns an openFile that has no
// File yet, but says on which drive a new one would go.
func (n *ndos) find(path syntax.Path) (*openFile, error) {
	drives := searchOrder
	if path.Drive != AnyDrive {
		drives = []int{path.Drive}
	}
	var firstReady *openFile
	for _, drive := range drives {
		v, err := n.floppy.volume(drive)
		if err != nil {
			continue
		}
		file, err := v.Find(path.Name)
		f := &openFile{File: file, ndos: n, volume: v, drive: drive}
		missing := errors.Is(err, iofs.ErrNotExist) || errors.Is(err, disk.ErrBadEntry)
		switch {
		case err == nil && n.isOpen(file):
			return nil, ErrOpenElsewhere
		case err == nil:
			return f, nil
		case !missing && path.Drive != AnyDrive: // a search of all drives passes over an unreadable disk
			return nil, n.floppy.coded(err)
		case firstReady == nil:
			firstReady = f
		}
	}
	if firstReady == nil {
		return nil, ErrNotReady
	}
	return firstReady, n.floppy.drives.Explain(path.Name, ErrFileNotFound)
}

func (n *ndos) isOpen(file *disk.File) bool {
	for _, f := range n.files {
		if f != nil && f.Same(file) {
			return true
		}
	}
	return false
}

// subject returns the file that ERASE or RENAME concerns: the unit's open file, or
// else the one that is assigned to it.
func (n *ndos) subject(r *Request) (f *openFile, err error) {
	if n.files[r.Unit] != nil {
		f, err = n.file(r.Unit)
	} else {
		f, err = n.findAssigned(r)
	}
	if err == nil && f.Misfiled() {
		return nil, ErrNotInDirectoryRecord
	}
	return f, err
}

func (n *ndos) findAssigned(r *Request) (*openFile, error) {
	if n.assigned[r.Unit] == nil && n.meetsUnclearedEntry(r.Unit) {
		n.usedEntries++
		return nil, ErrFileNotFound
	}
	path, err := n.takeAssigned(r.Unit)
	if err != nil {
		return nil, err
	}
	if r.Op == OpErase && path.Drive == AnyDrive {
		return nil, ErrInvalidDrive
	}
	f, err := n.find(path)
	if err == ErrNotReady {
		return nil, ErrFileNotFound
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
		return n.floppy.coded(err)
	}
	r.Length = f.recordBytes()
	n.files[r.Unit] = nil
	return nil
}

func (n *ndos) rename(r *Request) error {
	if !disk.Holds(r.Name) {
		return ErrInvalidRename
	}
	f, err := n.subject(r)
	if err != nil {
		return err
	}
	if f.IsDirectory() {
		return withCause(ErrProtected, fs.ErrStructure)
	}
	return n.floppy.coded(f.Rename(r.Name))
}
