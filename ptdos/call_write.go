package ptdos

import (
	"bytes"

	"example.com/dosfamily/ptdos/internal/global"
)

// Write writes at the cursor, over what is there (WBLOP). To a disk file it
// writes all of data or none.
func (f *File) Write(data []byte) (int, error) {
	if err := f.ready(NoWrite); err != nil {
		return 0, err
	}
	if f.device != nil {
		return f.device.write(f.ctx, data)
	}
	if err := f.writeAt(data, f.cursor); err != nil {
		return 0, err
	}
	f.moveTo(f.cursor + len(data))
	return len(data), nil
}

// WriteDelimited is Write, but stops after a delimiter (DWROP).
func (f *File) WriteDelimited(data []byte, delimiter byte) (int, error) {
	data, _ = delimit(data, int(delimiter))
	return f.Write(data)
}

// WriteByte writes one byte (WB).
func (f *File) WriteByte(c byte) error {
	_, err := f.Write([]byte{c})
	return err
}

func (f *File) writeAt(data []byte, offset int) error {
	if err := f.checkChange(max(offset+len(data), f.size())); err != nil {
		return err
	}
	if err := f.file.Put(data, offset); err != nil {
		return fromDisk(err)
	}
	if f.sys.globals.On(global.ReadBack) && len(data) > 0 {
		back := make([]byte, len(data))
		if _, err := f.readAt(back, offset); err != nil || !bytes.Equal(back, data) {
			return ErrReadBackFailed
		}
	}
	return nil
}

// checkChange checks that a disk file may be written and left at a size.
func (f *File) checkChange(newSize int) error {
	grows, shrinks := newSize > f.size(), newSize < f.size()
	switch {
	case f.converted != nil, (grows || shrinks) && f.protection&NoResize != 0:
		return ErrProtected
	case (shrinks || grows && !f.firstOpener) && f.sys.openers(f.file) > 1:
		return ErrAlreadyOpen
	}
	return f.sys.checkUnlocked()
}

// EndFile makes the cursor the end of a file that is open only once (EOFOP).
func (f *File) EndFile() error {
	if err := f.ready(NoWrite); err != nil {
		return err
	}
	if f.device != nil {
		return f.device.endFile(f.ctx)
	}
	if f.sys.openers(f.file) > 1 {
		return ErrAlreadyOpen
	}
	if err := f.checkChange(f.cursor); err != nil {
		return err
	}
	return fromDisk(f.file.Truncate(f.cursor))
}

// endHere is EndFile for commands. It succeeds if there is nothing to cut off, or
// if the file is a device that has no such operation.
func (f *File) endHere() error {
	if err := f.ready(NoWrite); err != nil {
		return err
	}
	if f.device != nil {
		return optional(f.EndFile())
	}
	if f.cursor == f.size() {
		return nil
	}
	return f.EndFile()
}

// replaceRest makes data the rest of the file. If it fails, a disk file is as it was.
func (f *File) replaceRest(data []byte) error {
	if err := f.ready(NoWrite); err != nil {
		return err
	}
	if f.device == nil {
		if err := f.checkChange(f.cursor + len(data)); err != nil {
			return err
		}
	}
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.endHere()
}

// replaceAll makes data the whole file, wherever the cursor is.
func (f *File) replaceAll(data []byte) error {
	if err := optional(f.Rewind()); err != nil {
		return err
	}
	return f.replaceRest(data)
}
