package fs

import (
	"errors"
	"io"
	iofs "io/fs"
	"os"
	"sync"
)

var (
	errIsFolder  = errors.New("it is the volume's folder")
	errNotFolder = errors.New("it is not a folder")
)

// A viewFile is an open file of the afero view. It works on its own copy of the
// contents, so the volume never holds a file that is half written.
type viewFile struct {
	view  *view
	path  string
	flag  int
	info  fileInfo
	limit int64 // no file can be larger than its volume

	mu     sync.Mutex
	data   []byte
	offset int64 // in bytes, or for the folder in entries
	dirty  bool
	closed bool
	failed error // a write was refused, so the contents are not what was meant
}

func (f *viewFile) writable() bool { return f.flag&(os.O_WRONLY|os.O_RDWR) != 0 }

// do runs one operation on the open file.
func (f *viewFile) do(op string, run func() error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return pathError(op, f.path, iofs.ErrClosed)
	}
	err := run()
	if err == io.EOF {
		return err
	}
	return pathError(op, f.path, err)
}

func (f *viewFile) Name() string { return f.path }

func (f *viewFile) Stat() (info iofs.FileInfo, err error) {
	err = f.do("stat", func() error {
		current := f.info
		current.size = int64(len(f.data))
		info = current
		return nil
	})
	return info, err
}

func (f *viewFile) Read(p []byte) (n int, err error) {
	err = f.do("read", func() error {
		n, err = f.readAt(p, f.offset)
		f.offset += int64(n)
		if n > 0 {
			return nil
		}
		return err
	})
	return n, err
}

func (f *viewFile) ReadAt(p []byte, offset int64) (n int, err error) {
	err = f.do("read", func() error { n, err = f.readAt(p, offset); return err })
	return n, err
}

func (f *viewFile) readAt(p []byte, offset int64) (int, error) {
	switch {
	case f.info.IsDir():
		return 0, errIsFolder
	case f.flag&os.O_WRONLY != 0:
		return 0, iofs.ErrPermission
	case offset < 0:
		return 0, iofs.ErrInvalid
	}
	n := copy(p, f.data[min(offset, int64(len(f.data))):])
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

func (f *viewFile) Write(p []byte) (n int, err error) {
	err = f.do("write", func() error {
		if f.flag&os.O_APPEND != 0 {
			f.offset = int64(len(f.data))
		}
		n, err = f.writeAt(p, f.offset)
		f.offset += int64(n)
		return err
	})
	return n, err
}

func (f *viewFile) WriteString(s string) (int, error) { return f.Write([]byte(s)) }

func (f *viewFile) WriteAt(p []byte, offset int64) (n int, err error) {
	err = f.do("write", func() error { n, err = f.writeAt(p, offset); return err })
	return n, err
}

func (f *viewFile) writeAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, iofs.ErrInvalid
	}
	end := min(offset, f.limit+1) + int64(len(p))
	if err := f.resize(max(end, int64(len(f.data)))); err != nil {
		return 0, err
	}
	return copy(f.data[offset:], p), nil
}

func (f *viewFile) Truncate(size int64) error {
	return f.do("truncate", func() error { return f.resize(size) })
}

func (f *viewFile) resize(size int64) error {
	switch {
	case !f.writable():
		return iofs.ErrPermission
	case size < 0:
		return iofs.ErrInvalid
	case size > f.limit:
		f.failed = ErrNoSpace
		return f.failed
	case size > int64(len(f.data)):
		f.data = append(f.data, make([]byte, size-int64(len(f.data)))...)
	}
	f.data, f.dirty = f.data[:size], true
	return nil
}

func (f *viewFile) Seek(offset int64, whence int) (int64, error) {
	err := f.do("seek", func() error {
		switch whence {
		case io.SeekStart:
		case io.SeekCurrent:
			offset += f.offset
		case io.SeekEnd:
			offset += int64(len(f.data))
		default:
			return iofs.ErrInvalid
		}
		if offset < 0 {
			return iofs.ErrInvalid
		}
		f.offset = offset
		return nil
	})
	if err != nil {
		return 0, err
	}
	return offset, nil
}

func (f *viewFile) Readdir(count int) (infos []iofs.FileInfo, err error) {
	err = f.do("readdir", func() error {
		if !f.info.IsDir() {
			return errNotFolder
		}
		f.view.mu.Lock()
		defer f.view.mu.Unlock()
		entries, err := f.view.entries()
		entries = entries[min(f.offset, int64(len(entries))):]
		if count > 0 {
			if len(entries) == 0 && err == nil {
				return io.EOF
			}
			entries = entries[:min(count, len(entries))]
		}
		for _, entry := range entries {
			infos = append(infos, entry)
		}
		f.offset += int64(len(entries))
		return err
	})
	return infos, err
}

func (f *viewFile) Readdirnames(count int) ([]string, error) {
	infos, err := f.Readdir(count)
	names := make([]string, len(infos))
	for i, info := range infos {
		names[i] = info.Name()
	}
	return names, err
}

func (f *viewFile) Sync() error { return f.do("sync", f.flush) }

func (f *viewFile) Close() error {
	return f.do("close", func() error {
		f.closed = true
		return f.flush()
	})
}

func (f *viewFile) flush() error {
	if f.failed != nil || !f.dirty {
		return f.failed
	}
	f.view.mu.Lock()
	defer f.view.mu.Unlock()
	if err := f.view.volume.Write(f.info.file().Key, f.data, nil); err != nil {
		return err
	}
	if err := f.view.save(); err != nil {
		return err
	}
	f.dirty = false
	return nil
}
