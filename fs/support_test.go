package fs_test

import (
	"errors"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
)

// These tests need some format, and take the simplest.
var format = newdos.Format

const sidecar = ".dosfamily.json"

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("the error is %v, want %v", err, want)
	}
}

// A place is an empty folder on some host.
type place struct {
	*testing.T
	host afero.Fs
	dir  string
}

func onDisk(t *testing.T) place { return place{t, afero.NewOsFs(), t.TempDir()} }

func inMemory(t *testing.T) place {
	p := place{t, afero.NewMemMapFs(), "/folder"}
	must(t, p.host.Mkdir(p.dir, 0o755))
	return p
}

func onEachHost(t *testing.T, test func(place)) {
	t.Run("MemMapFs", func(t *testing.T) { test(inMemory(t)) })
	t.Run("OsFs", func(t *testing.T) { test(onDisk(t)) })
}

func (p place) path(name string) string { return filepath.Join(p.dir, name) }

func (p place) write(name, content string) {
	p.Helper()
	must(p, afero.WriteFile(p.host, p.path(name), []byte(content), 0o644))
}

func (p place) read(name string) string {
	p.Helper()
	content, err := afero.ReadFile(p.host, p.path(name))
	must(p, err)
	return string(content)
}

// want checks all that is in a subfolder. A content of "*" stands for any.
func (p place) want(sub string, want map[string]string) {
	p.Helper()
	infos, err := afero.ReadDir(p.host, p.path(sub))
	must(p, err)
	got := map[string]string{}
	for _, info := range infos {
		got[info.Name()] = "*"
		if want[info.Name()] != "*" && !info.IsDir() {
			got[info.Name()] = p.read(filepath.Join(sub, info.Name()))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		p.Errorf("the folder (-want +got):\n%s", diff)
	}
}

func (p place) mount(name string, options ...fs.Option) *fs.Drive {
	p.Helper()
	drive, err := fs.Mount(p.host, p.path(name), format, options...)
	must(p, err)
	return drive
}

// image makes an image with the file A, and mounts it.
func (p place) image(name string) *fs.Drive {
	p.Helper()
	disk := newDisk(p)
	must(p, disk.Volumes()[0].Write("A", []byte("first"), nil))
	must(p, fs.Create(p.host, p.path(name), disk))
	return p.mount(name)
}

func newDisk(t testing.TB) fs.Disk {
	disk, err := format.New(fs.Blank{Geometry: "sssd35", Container: "jv3"})
	must(t, err)
	return disk
}

func wantFile(t testing.TB, v fs.Volume, key, want string) {
	t.Helper()
	if got, err := v.Read(key); err != nil || string(got) != want {
		t.Errorf("%s holds %q (error: %v), want %q", key, got, err, want)
	}
}

func collect(warnings *[]error) fs.Option {
	return fs.OnWarning(func(err error) { *warnings = append(*warnings, err) })
}
