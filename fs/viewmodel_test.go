//go:build unix

package fs_test

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"os"
	"slices"
	"testing"

	"github.com/spf13/afero"
	"pgregory.net/rapid"

	"example.com/dosfamily/fs"
)

var modelNames = []string{"A", "B", "C.TXT"}

// A subject is a file system under test, with the files that it has open.
type subject struct {
	afero.Fs
	handles []afero.File
}

// A viewModel does each operation on the view and on the operating system's
// files, and compares the outcomes.
type viewModel struct {
	view, model subject
	appending   []bool // for each handle
}

func outcome(value any, err error) string {
	for _, kind := range []error{iofs.ErrNotExist, iofs.ErrExist, iofs.ErrClosed, io.EOF} {
		if errors.Is(err, kind) {
			return fmt.Sprint(value, kind)
		}
	}
	return fmt.Sprint(value, err == nil)
}

func (m *viewModel) both(t *rapid.T, do func(*subject) (any, error)) {
	got, want := outcome(do(&m.view)), outcome(do(&m.model))
	if got != want {
		t.Fatalf("the view gives %q, and the operating system %q", got, want)
	}
}

// drawHandle returns the index of one of the latest handles, open or closed.
func (m *viewModel) drawHandle(t *rapid.T) int {
	if len(m.appending) == 0 {
		t.Skip("nothing has been opened")
	}
	return rapid.IntRange(max(len(m.appending)-4, 0), len(m.appending)-1).Draw(t, "handle")
}

func (m *viewModel) onHandle(t *rapid.T, do func(afero.File) (any, error)) {
	i := m.drawHandle(t)
	m.both(t, func(s *subject) (any, error) { return do(s.handles[i]) })
}

func drawName(t *rapid.T) string  { return rapid.SampledFrom(modelNames).Draw(t, "name") }
func drawOffset(t *rapid.T) int64 { return rapid.Int64Range(0, 300).Draw(t, "offset") }
func drawData(t *rapid.T) []byte  { return rapid.SliceOfN(rapid.Byte(), 1, 5).Draw(t, "data") }

func (m *viewModel) open(t *rapid.T) {
	name := drawName(t)
	flag := rapid.SampledFrom([]int{os.O_RDWR, os.O_WRONLY, os.O_RDONLY}).Draw(t, "access")
	if flag != os.O_RDONLY {
		flag |= rapid.SampledFrom([]int{0, os.O_APPEND, os.O_TRUNC}).Draw(t, "position")
	}
	flag |= rapid.SampledFrom([]int{os.O_CREATE, 0, os.O_CREATE | os.O_EXCL}).Draw(t, "creation")
	m.both(t, func(s *subject) (any, error) {
		f, err := s.OpenFile(name, flag, 0o644)
		if err == nil {
			s.handles = append(s.handles, f)
		}
		return nil, err
	})
	if len(m.view.handles) > len(m.appending) {
		m.appending = append(m.appending, flag&os.O_APPEND != 0)
	}
}

func sizeOf(info iofs.FileInfo, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	return info.Size(), nil
}

// folderOf describes the files that the model can have.
func folderOf(host afero.Fs) (any, error) {
	infos, err := afero.ReadDir(host, ".")
	var lines []string
	for _, info := range infos {
		if slices.Contains(modelNames, info.Name()) {
			content, err := afero.ReadFile(host, info.Name())
			lines = append(lines, fmt.Sprintf("%s %d %x %v", info.Name(), info.Size(), content, err))
		}
	}
	return lines, err
}

func (m *viewModel) actions() map[string]func(*rapid.T) {
	return map[string]func(*rapid.T){
		"":     func(t *rapid.T) { m.both(t, func(s *subject) (any, error) { return folderOf(s) }) },
		"open": m.open,
		"stat": func(t *rapid.T) {
			name := drawName(t)
			m.both(t, func(s *subject) (any, error) { return sizeOf(s.Stat(name)) })
		},
		"remove": func(t *rapid.T) {
			name := drawName(t)
			m.both(t, func(s *subject) (any, error) { return nil, s.Remove(name) })
		},
		"rename": func(t *rapid.T) {
			from, to := drawName(t), drawName(t)
			m.both(t, func(s *subject) (any, error) { return nil, s.Rename(from, to) })
		},
		"write": func(t *rapid.T) {
			data := drawData(t)
			m.onHandle(t, func(f afero.File) (any, error) { return f.Write(data) })
		},
		"write at": func(t *rapid.T) {
			i, data, offset := m.drawHandle(t), drawData(t), drawOffset(t)
			if m.appending[i] {
				t.Skip("package os refuses this, and the view is kinder")
			}
			m.both(t, func(s *subject) (any, error) { return s.handles[i].WriteAt(data, offset) })
		},
		"read": func(t *rapid.T) {
			m.onHandle(t, func(f afero.File) (any, error) {
				buffer := make([]byte, 4)
				n, err := f.Read(buffer)
				return buffer[:n], err
			})
		},
		"read at": func(t *rapid.T) {
			offset := drawOffset(t)
			m.onHandle(t, func(f afero.File) (any, error) {
				buffer := make([]byte, 4)
				n, err := f.ReadAt(buffer, offset)
				return buffer[:n], err
			})
		},
		"seek": func(t *rapid.T) {
			offset, whence := drawOffset(t)-3, rapid.IntRange(io.SeekStart, io.SeekEnd).Draw(t, "whence")
			m.onHandle(t, func(f afero.File) (any, error) { return f.Seek(offset, whence) })
		},
		"truncate": func(t *rapid.T) {
			size := drawOffset(t)
			m.onHandle(t, func(f afero.File) (any, error) { return nil, f.Truncate(size) })
		},
		"size":  func(t *rapid.T) { m.onHandle(t, func(f afero.File) (any, error) { return sizeOf(f.Stat()) }) },
		"sync":  func(t *rapid.T) { m.onHandle(t, func(f afero.File) (any, error) { return nil, f.Sync() }) },
		"close": func(t *rapid.T) { m.onHandle(t, func(f afero.File) (any, error) { return nil, f.Close() }) },
	}
}

func TestViewAgreesWithOsFs(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		p := inMemory(t)
		must(t, fs.Create(p.host, p.path("a.dsk"), newDisk(t)))
		m := &viewModel{
			view:  subject{Fs: fs.Afero(p.mount("a.dsk"))},
			model: subject{Fs: afero.NewBasePathFs(afero.NewOsFs(), t.TempDir())},
		}
		rt.Repeat(m.actions())
		for i := range m.appending {
			m.both(rt, func(s *subject) (any, error) { return nil, s.handles[i].Close() })
		}
		// Once all is closed, the image on the host holds the same.
		m.view.Fs = fs.Afero(p.mount("a.dsk"))
		m.both(rt, func(s *subject) (any, error) { return folderOf(s) })
	})
}
