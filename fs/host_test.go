package fs_test

import (
	"errors"
	"io"
	iofs "io/fs"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

// A shortHost ends each file one byte early, without an error.
type shortHost struct{ afero.Fs }

func (h shortHost) Open(name string) (afero.File, error) {
	f, err := h.Fs.Open(name)
	if err == nil {
		_, err = f.Seek(1, io.SeekStart)
	}
	return f, err
}

func TestShortReadIsAnError(t *testing.T) {
	p := inMemory(t)
	p.image("a.dsk")
	p.write("A", "whole")
	if _, err := fs.Mount(shortHost{p.host}, p.path("a.dsk"), format); err == nil || !strings.Contains(err.Error(), "only part") {
		t.Errorf("the image gives %v", err)
	}
	if data, err := (place{t, shortHost{p.host}, p.dir}).mount("").Read("A"); err == nil || !strings.Contains(err.Error(), "4 of its 5") {
		t.Errorf("the folder gives %q and %v", data, err)
	}
}

// A fullHost has no room for new files while full is set.
type fullHost struct {
	afero.Fs
	full bool
}

func (h *fullHost) OpenFile(name string, flag int, perm iofs.FileMode) (afero.File, error) {
	if h.full && flag&os.O_CREATE != 0 {
		return nil, syscall.ENOSPC
	}
	return h.Fs.OpenFile(name, flag, perm)
}

func TestFullHostIsTriedAgain(t *testing.T) {
	p := inMemory(t)
	p.image("a.dsk")
	host := &fullHost{p.host, true}
	drive := place{t, host, p.dir}.mount("a.dsk")
	must(t, drive.Write("B", []byte("second"), nil))
	wantError(t, drive.Save(), syscall.ENOSPC)
	host.full = false
	must(t, drive.Save())
	wantFile(t, p.mount("a.dsk"), "B", "second")
}

func TestLinksOnBasePathFs(t *testing.T) {
	p, elsewhere := onDisk(t), onDisk(t)
	based := place{t, afero.NewBasePathFs(p.host, p.dir), "/"}
	for link, target := range map[string]place{"inside": p, "outside": elsewhere} {
		target.image("real.dsk")
		if err := os.Symlink(target.path("real.dsk"), p.path(link)); err != nil {
			t.Skip(err)
		}
		drive := based.mount(link)
		must(t, errors.Join(drive.Write("B", []byte(link), nil), drive.Save()))
		wantFile(t, target.mount("real.dsk"), "B", link)
		_, err := os.Readlink(p.path(link))
		must(t, err)
	}
	p.want("", map[string]string{"real.dsk": "*", "inside": "*", "outside": "*"})
}

func TestCacheHidesNeitherModeNorChange(t *testing.T) {
	p := inMemory(t)
	p.image("a.dsk")
	must(t, p.host.Chmod(p.path("a.dsk"), 0o600))
	ours := place{t, afero.NewCacheOnReadFs(p.host, afero.NewMemMapFs(), 0), p.dir}.mount("a.dsk")
	must(t, errors.Join(ours.Write("B", nil, nil), ours.Save()))
	if info, err := p.host.Stat(p.path("a.dsk")); err != nil || info.Mode() != 0o600 {
		t.Errorf("the image is %v (error: %v)", info, err)
	}
	theirs := p.mount("a.dsk")
	must(t, errors.Join(theirs.Write("A", []byte("theirs"), nil), theirs.Save(), ours.Remove("A")))
	wantError(t, ours.Save(), fs.ErrConflict)
	wantFile(t, p.mount("a.dsk"), "A", "theirs")
}

func TestFilteredNameIsRefused(t *testing.T) {
	p := inMemory(t)
	drive := place{t, afero.NewRegexpFs(p.host, regexp.MustCompile(`\.BIN$`)), p.dir}.mount("")
	must(t, drive.Write("A/DAT", nil, nil))
	if err := drive.Save(); err == nil || !strings.Contains(err.Error(), "does not allow a file of this name") {
		t.Errorf("saving gives %v", err)
	}
	must(t, errors.Join(drive.Write("A/BIN", nil, nil), drive.Save()))
	p.want("", map[string]string{"A.BIN": ""})
}

func TestOverlayRefusesAWholeDiskCommandAsAWhole(t *testing.T) {
	base := inMemory(t)
	base.write("B", "base")
	p := place{t, afero.NewCopyOnWriteFs(base.host, afero.NewMemMapFs()), base.dir}
	p.write("A", "layer")
	drive := p.mount("")
	must(t, drive.Replace(newDisk(t)))
	wantError(t, drive.Save(), iofs.ErrPermission)
	p.want("", map[string]string{"A": "layer", "B": "base"})
}

// A remoteHost acts as afero's SFTP back end does. It has no umask, and gives a
// file the mode with which it is opened, even if the file exists.
type remoteHost struct{ afero.Fs }

func (h remoteHost) OpenFile(name string, flag int, perm iofs.FileMode) (afero.File, error) {
	f, err := h.Fs.OpenFile(name, flag, perm)
	if err != nil {
		return nil, err
	}
	return f, h.Fs.Chmod(name, perm)
}

func (p place) wantMode(name string, want iofs.FileMode) {
	p.Helper()
	info, err := p.host.Stat(p.path(name))
	must(p, err)
	if got := info.Mode().Perm(); got != want {
		p.Errorf("%s has the mode %v, want %v", name, got, want)
	}
}

func TestModesOnARemoteHost(t *testing.T) {
	p := inMemory(t)
	remote := place{t, remoteHost{p.host}, p.dir}
	drive := remote.image("a.dsk")
	p.wantMode("a.dsk", 0o644)
	must(t, fs.Export{}.Run(drive, format, remote.host, p.path("out"), nil))
	p.wantMode("out", 0o755)
	p.wantMode("out/A", 0o644)

	must(t, p.host.Chmod(p.path("a.dsk"), 0o640))
	for i, host := range []afero.Fs{remote.host, afero.NewCacheOnReadFs(remote.host, afero.NewMemMapFs(), 0)} {
		drive := place{t, host, p.dir}.mount("a.dsk")
		must(t, errors.Join(drive.Write("B", []byte{byte(i)}, nil), drive.Save()))
		p.wantMode("a.dsk", 0o640)
	}
}

// A filesOnlyHost cannot open a folder.
type filesOnlyHost struct{ afero.Fs }

func (h filesOnlyHost) Open(name string) (afero.File, error) {
	if isDir, _ := afero.IsDir(h.Fs, name); isDir {
		return nil, errors.New("invalid argument")
	}
	return h.Fs.Open(name)
}

func TestImageOnAHostThatOpensNoFolder(t *testing.T) {
	p := inMemory(t)
	drive := place{t, filesOnlyHost{p.host}, p.dir}.image("a.dsk")
	must(t, errors.Join(drive.Write("B", []byte("second"), nil), drive.Save()))
	wantFile(t, p.mount("a.dsk"), "B", "second")
	p.want("", map[string]string{"a.dsk": "*"})
}

// A linkedHost shows each file as a link that leads out of its reach, so that a
// file can only be rewritten in place.
type linkedHost struct{ afero.Fs }

type linkInfo struct{ iofs.FileInfo }

func (linkInfo) Mode() iofs.FileMode { return iofs.ModeSymlink }

func (h linkedHost) LstatIfPossible(name string) (iofs.FileInfo, bool, error) {
	info, err := h.Stat(name)
	return linkInfo{info}, true, err
}

func TestBackupBesideAnImageIsPointedOutAndKept(t *testing.T) {
	const backup = ".dosfamily-old-a.dsk"
	p := inMemory(t)
	p.image("a.dsk")
	p.write(backup, "precious")
	var warnings []error
	drive := place{t, linkedHost{p.host}, p.dir}.mount("a.dsk", collect(&warnings))
	if len(warnings) != 1 || !strings.Contains(warnings[0].Error(), backup) {
		t.Errorf("the warnings are %v", warnings)
	}
	must(t, errors.Join(drive.Remove("A"), drive.Save()))
	p.want("", map[string]string{"a.dsk": "*", backup: "precious"})

	p.write("a.dsk", "half written")
	if _, err := fs.Open(p.host, p.path("a.dsk"), format); err == nil || !strings.Contains(err.Error(), backup) {
		t.Errorf("opening the image gives %v", err)
	}
}

func TestHiddenOverlayNeverBringsBackAFile(t *testing.T) {
	for _, age := range []time.Duration{-time.Hour, time.Hour} {
		base := inMemory(t)
		base.write("A", "base")
		must(t, base.host.Chtimes(base.path("A"), time.Now(), time.Now().Add(age)))
		overlay := afero.NewCopyOnWriteFs(base.host, afero.NewMemMapFs())
		p := place{t, afero.NewBasePathFs(overlay, base.dir), "/"}
		drive := p.mount("")
		must(t, errors.Join(drive.Write("A", []byte("layer"), nil), drive.Save(), drive.Remove("A")))
		wantError(t, drive.Save(), iofs.ErrPermission)
		wantFile(t, drive, "A", "layer")
		p.want("", map[string]string{"A": "layer", sidecar: "*"})
	}
}
