package fs

import (
	"bytes"
	"errors"
	iofs "io/fs"
	"os"
	"slices"
)

// An openFile is a file of the afero view that has at least one handle. It holds
// its own copy of the contents, so the volume never has a file half written.
type openFile struct {
	entry   File
	data    []byte
	limit   int64 // no file can be larger than its volume
	handles int

	// The file as the volume held it when it was opened or last stored. If the
	// volume holds anything else by the next store, there is a conflict.
	onVolume bool
	stored   []byte

	dirty   bool  // data is still to be stored
	removed bool  // the file has no name any more, so data goes nowhere
	failed  error // why data must never be stored
}

// open connects a new handle to its file, which it makes if the flags say so.
func (h *handle) open() error {
	v := h.view
	info, err := v.find(h.path)
	switch {
	case h.flag&os.O_CREATE != 0 && errors.Is(err, iofs.ErrNotExist):
		return h.create()
	case err != nil:
		return err
	case h.exclusive():
		return iofs.ErrExist
	case info.IsDir() && h.writable():
		return errIsFolder
	case info.IsDir():
		h.info = info
		return nil
	}
	if h.writable() {
		if err := v.checkWritable(info.file(), true); err != nil {
			return err
		}
	}
	truncate := h.writable() && h.flag&os.O_TRUNC != 0
	file, err := v.share(info.file(), truncate)
	if err != nil {
		return err
	}
	if truncate {
		file.data = nil
		file.dirty = true
	}
	h.attach(file, info)
	return nil
}

// share returns the openFile for a file that exists. A damaged file can be
// opened only to replace its contents.
func (v *view) share(entry File, toReplace bool) (*openFile, error) {
	file := v.open[entry.Key]
	if file != nil && file.dirty {
		return file, nil
	}
	data, err := v.volume.Read(entry.Key)
	if err != nil && !(toReplace && errors.Is(err, ErrDamaged)) {
		return nil, err
	}
	if file != nil && bytes.Equal(file.stored, data) {
		return file, nil
	}
	// If someone else has changed the file, its older handles keep the old contents.
	return &openFile{entry: entry, data: slices.Clone(data), limit: v.volume.Info().Size, onVolume: true, stored: data}, nil
}

func (h *handle) create() error {
	v := h.view
	if err := v.checkWritable(File{}, false); err != nil {
		return err
	}
	name, err := v.newName(h.path)
	if err != nil {
		return err
	}
	volume := v.volume.Info()
	file := &openFile{entry: File{Name: name, Key: name}, limit: volume.Size, dirty: true}
	// An exclusive file must shut out other programs too, so it is stored at
	// once. That is impossible on a tape, where a file can be written only once.
	if h.exclusive() && !volume.AppendOnly {
		if err := v.flush(file); err != nil {
			return err
		}
	}
	h.created = true
	h.attach(file, fileInfo{name: volume.Names.HostName(name), mode: writableMode, sys: file.entry})
	return nil
}

func (h *handle) attach(file *openFile, info fileInfo) {
	h.file = file
	h.info = info
	file.handles++
	h.view.open[file.entry.Key] = file
}

// forget takes an openFile out of the view, which then shows the volume's file again.
func (v *view) forget(file *openFile) {
	if v.open[file.entry.Key] == file {
		delete(v.open, file.entry.Key)
	}
}

// abandon gives up on a file's new contents. Closing its handles reports the reason.
func (v *view) abandon(file *openFile, reason error) error {
	file.failed = reason
	v.forget(file)
	return reason
}

// flush stores a file and saves the drive.
func (v *view) flush(file *openFile) error {
	if file.failed != nil || !file.dirty || file.removed {
		return file.failed
	}
	if err := v.drive.Refresh(); err != nil {
		return err
	}
	if err := v.store(file); err != nil {
		return err
	}
	err := v.drive.Save()
	if _, refused := errors.AsType[*refusal](err); refused {
		return v.abandon(file, err)
	}
	file.dirty = err != nil // so that the next Sync or Close tries again
	return err
}

// store writes a file to the volume, unless someone else has changed it there.
func (v *view) store(file *openFile) error {
	if !file.dirty {
		return nil
	}
	if err := v.checkUnchanged(file); err != nil {
		return err
	}
	if file.onVolume && file.entry.Damage == nil && bytes.Equal(file.data, file.stored) {
		return nil
	}
	if err := v.volume.Write(file.entry.Key, file.data, nil); err != nil {
		return err
	}
	stored, err := v.volume.Read(file.entry.Key) // the volume may have padded it
	file.onVolume = true
	file.stored = stored
	return err
}

func (v *view) checkUnchanged(file *openFile) error {
	current, err := v.volume.Read(file.entry.Key)
	onVolume := !errors.Is(err, iofs.ErrNotExist)
	if err != nil && onVolume && !errors.Is(err, ErrDamaged) {
		return err
	}
	if onVolume != file.onVolume || !bytes.Equal(current, file.stored) {
		return v.abandon(file, ErrConflict)
	}
	return nil
}
