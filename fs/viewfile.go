package fs

import (
	"io"
	iofs "io/fs"
	"os"
)

// A handle is the afero.File of the view: a position in an open file, or in the
// list of the folder's entries.
type handle struct {
	view *view
	path string
	flag int
	info fileInfo

	file    *openFile  // nil for the folder
	offset  int64      // in the file
	unread  []fileInfo // the folder's entries that Readdir has not yet returned
	listed  bool       // unread has been filled
	created bool       // opening the handle made the file
	closed  bool
}

func (h *handle) writable() bool { return h.flag&(os.O_WRONLY|os.O_RDWR) != 0 }

func (h *handle) exclusive() bool { return h.flag&os.O_CREATE != 0 && h.flag&os.O_EXCL != 0 }

// do runs an operation that does not reach the volume.
func (h *handle) do(op string, run func() error) error {
	return h.doUnder(h.view.reading, op, run)
}

// doUnder runs an operation under one of the view's locks, if the handle is open.
func (h *handle) doUnder(lock func(func() error) error, op string, run func() error) error {
	err := lock(func() error {
		if h.closed {
			return iofs.ErrClosed
		}
		return run()
	})
	if err == io.EOF {
		return err
	}
	return pathError(op, h.path, err)
}

func (h *handle) size() int64 {
	if h.file == nil {
		return 0
	}
	return int64(len(h.file.data))
}

func (h *handle) Name() string { return h.path }

func (h *handle) Stat() (info iofs.FileInfo, err error) {
	err = h.do("stat", func() error {
		current := h.info
		current.size = h.size()
		info = current
		return nil
	})
	return info, err
}

func (h *handle) Read(p []byte) (n int, err error) {
	err = h.do("read", func() error {
		n, err = h.readAt(p, h.offset)
		h.offset += int64(n)
		if n > 0 {
			return nil
		}
		return err
	})
	return n, err
}

func (h *handle) ReadAt(p []byte, offset int64) (n int, err error) {
	err = h.do("read", func() error {
		n, err = h.readAt(p, offset)
		return err
	})
	return n, err
}

func (h *handle) readAt(p []byte, offset int64) (int, error) {
	switch {
	case h.file == nil:
		return 0, errIsFolder
	case h.flag&os.O_WRONLY != 0:
		return 0, iofs.ErrPermission
	case offset < 0:
		return 0, iofs.ErrInvalid
	}
	n := copy(p, h.file.data[min(offset, h.size()):])
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

func (h *handle) Write(p []byte) (n int, err error) {
	err = h.do("write", func() error {
		offset := h.offset
		if h.flag&os.O_APPEND != 0 {
			offset = h.size()
		}
		n, err = h.writeAt(p, offset)
		if n > 0 {
			h.offset = offset + int64(n)
		}
		return err
	})
	return n, err
}

func (h *handle) WriteString(s string) (int, error) { return h.Write([]byte(s)) }

func (h *handle) WriteAt(p []byte, offset int64) (n int, err error) {
	err = h.do("write", func() error {
		n, err = h.writeAt(p, offset)
		return err
	})
	return n, err
}

func (h *handle) writeAt(p []byte, offset int64) (int, error) {
	switch {
	case !h.writable():
		return 0, iofs.ErrPermission
	case offset < 0:
		return 0, iofs.ErrInvalid
	case len(p) == 0:
		return 0, nil
	}
	end := min(offset, h.file.limit+1) + int64(len(p)) // min keeps the sum from overflowing
	if err := h.resize(max(end, h.size())); err != nil {
		return 0, err
	}
	return copy(h.file.data[offset:], p), nil
}

func (h *handle) Truncate(size int64) error {
	return h.do("truncate", func() error { return h.resize(size) })
}

func (h *handle) resize(size int64) error {
	file := h.file
	switch {
	case !h.writable():
		return iofs.ErrPermission
	case size < 0:
		return iofs.ErrInvalid
	case size > file.limit:
		// The contents are no longer what the writer meant, so the old file stays.
		return h.view.abandon(file, ErrNoSpace)
	case size > h.size():
		file.data = append(file.data, make([]byte, size-h.size())...)
	}
	file.data = file.data[:size]
	file.dirty = true
	return nil
}

func (h *handle) Seek(offset int64, whence int) (int64, error) {
	err := h.do("seek", func() error {
		switch whence {
		case io.SeekStart:
		case io.SeekCurrent:
			offset += h.offset
		case io.SeekEnd:
			offset += h.size()
		default:
			return iofs.ErrInvalid
		}
		if offset < 0 {
			return iofs.ErrInvalid
		}
		h.offset = offset
		h.listed = false // a seek in the folder starts its list again
		return nil
	})
	if err != nil {
		return 0, err
	}
	return offset, nil
}

func (h *handle) Readdir(count int) (infos []iofs.FileInfo, err error) {
	err = h.do("readdir", func() error {
		if h.file != nil {
			return errNotFolder
		}
		var listErr error
		if !h.listed {
			h.unread, listErr = h.view.entries()
			h.listed = true
		}
		if count > 0 && len(h.unread) == 0 && listErr == nil {
			return io.EOF
		}
		if count <= 0 || count > len(h.unread) {
			count = len(h.unread)
		}
		for _, entry := range h.unread[:count] {
			infos = append(infos, entry)
		}
		h.unread = h.unread[count:]
		return listErr
	})
	return infos, err
}

func (h *handle) Readdirnames(count int) ([]string, error) {
	infos, err := h.Readdir(count)
	names := make([]string, len(infos))
	for i, info := range infos {
		names[i] = info.Name()
	}
	return names, err
}

// stores reports whether Sync and Close have to store the file.
func (h *handle) stores() bool { return h.writable() || h.created }

func (h *handle) Sync() error {
	if !h.stores() {
		return h.do("sync", func() error { return nil })
	}
	return h.doUnder(h.view.changing, "sync", func() error { return h.view.flush(h.file) })
}

// Close closes the handle even if storing the file fails.
func (h *handle) Close() error {
	var storeErr error
	if h.stores() {
		storeErr = h.doUnder(h.view.changing, "close", func() error { return h.view.flush(h.file) })
	}
	closeErr := h.do("close", func() error {
		h.closed = true
		if h.file == nil {
			return nil
		}
		h.file.handles--
		if storeErr != nil {
			_ = h.view.abandon(h.file, storeErr)
		}
		if h.file.handles == 0 {
			h.view.forget(h.file)
		}
		return nil
	})
	if closeErr != nil {
		return closeErr
	}
	return storeErr
}
