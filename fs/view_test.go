package fs_test

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"os"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

func TestViewSavesOnCloseAndSync(t *testing.T) {
	p := inMemory(t)
	view := fs.Afero(p.image("a.dsk"))
	f, err := view.OpenFile("/a", os.O_RDWR|os.O_APPEND, 0)
	must(t, err)
	_, err = f.WriteString(" more")
	wantFile(t, p.mount("a.dsk"), "A", "first")
	must(t, errors.Join(err, f.Sync()))
	wantFile(t, p.mount("a.dsk"), "A", "first more")

	_, err = f.WriteAt([]byte("!"), 11)
	must(t, errors.Join(err, f.Truncate(13), f.Close()))
	wantFile(t, p.mount("a.dsk"), "A", "first more\x00!\x00")
	wantError(t, f.Close(), iofs.ErrClosed)

	must(t, errors.Join(afero.WriteFile(view, "b.txt", nil, 0o644), view.Rename("A", "B.TXT")))
	wantFile(t, p.mount("a.dsk"), "B/TXT", "first more\x00!\x00")
	must(t, fstest.TestFS(afero.NewIOFS(view), "B.TXT", "DIR.SYS"))
	must(t, errors.Join(view.Remove("B.TXT"), view.RemoveAll("B.TXT"), view.MkdirAll("/", 0)))
	_, err = p.mount("a.dsk").Read("B/TXT")
	wantError(t, err, iofs.ErrNotExist)
}

func TestViewRefuses(t *testing.T) {
	drive := inMemory(t).image("a.dsk")
	view := fs.Afero(drive)
	open := func(name string, flag int) error {
		_, err := view.OpenFile(name, flag, 0)
		return err
	}
	wantError(t, open("../A", os.O_RDONLY), iofs.ErrNotExist)
	wantError(t, open("A", os.O_CREATE|os.O_EXCL), iofs.ErrExist)
	wantError(t, open("no such name", os.O_CREATE), fs.ErrBadName)
	wantError(t, open("DIR.SYS", os.O_WRONLY), fs.ErrStructure)
	wantError(t, view.Rename("DIR.SYS", "A"), fs.ErrStructure)
	wantError(t, afero.WriteFile(view, "A", make([]byte, 1<<20), 0), fs.ErrNoSpace)
	wantError(t, afero.WriteFile(view, "A", make([]byte, 89000), 0), fs.ErrNoSpace)
	for _, err := range []error{view.Mkdir("D", 0), view.Chmod("A", 0), view.Chown("A", 0, 0), view.Chtimes("A", time.Time{}, time.Time{})} {
		wantError(t, err, errors.ErrUnsupported)
	}
	f, err := view.Open("A")
	must(t, err)
	_, err = f.Write([]byte("x"))
	wantError(t, err, iofs.ErrPermission)
	_, err = f.Seek(-1, io.SeekStart)
	wantError(t, err, iofs.ErrInvalid)
	if view.RemoveAll("/") == nil {
		t.Error("the root was removed")
	}
	wantFile(t, drive, "A", "first")
}

func TestViewIsSafeForConcurrentUse(t *testing.T) {
	drive := inMemory(t).image("a.dsk")
	views := []afero.Fs{fs.Afero(drive), fs.Afero(drive)}
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			view, name := views[i%2], fmt.Sprint("F", i)
			_, listErr := afero.ReadDir(view, ".")
			if err := errors.Join(listErr, afero.WriteFile(view, name, []byte(name), 0)); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	for i := range 8 {
		wantFile(t, drive, fmt.Sprint("F", i), fmt.Sprint("F", i))
	}
}

func TestViewDetectsAnotherWriter(t *testing.T) {
	p := inMemory(t)
	view := fs.Afero(p.image("a.dsk"))
	var handles []afero.File
	for _, name := range []string{"A", "NEW", "OURS"} {
		f, err := view.Create(name)
		must(t, err)
		_, err = f.WriteString("ours")
		must(t, err)
		handles = append(handles, f)
	}
	theirs := p.mount("a.dsk")
	must(t, errors.Join(theirs.Write("A", []byte("theirs"), nil), theirs.Write("NEW", []byte("theirs"), nil), theirs.Save()))
	_, err := view.Stat("DIR.SYS") // this reloads the drive
	must(t, err)
	wantError(t, handles[0].Close(), fs.ErrConflict)
	wantError(t, handles[1].Close(), fs.ErrConflict)
	must(t, handles[2].Close())
	for name, want := range map[string]string{"A": "theirs", "NEW": "theirs", "OURS": "ours"} {
		wantFile(t, p.mount("a.dsk"), name, want)
	}
}

func TestViewCreatesExclusivelyAmongPrograms(t *testing.T) {
	p := inMemory(t)
	first, second := fs.Afero(p.image("a.dsk")), fs.Afero(p.mount("a.dsk"))
	const exclusive = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	_, err := first.OpenFile("LOCK", exclusive, 0)
	must(t, err)
	_, err = second.OpenFile("LOCK", exclusive, 0)
	wantError(t, err, iofs.ErrExist)
}

func TestViewOfASkippedName(t *testing.T) {
	p := inMemory(t)
	must(t, p.host.Mkdir(p.path("SUB"), 0o755))
	view := fs.Afero(p.mount(""))
	if found, err := afero.Exists(view, "SUB"); found || err != nil {
		t.Errorf("Exists gives %t and %v", found, err)
	}
	_, err := view.Open("SUB")
	wantError(t, err, fs.ErrNotRegular)
}
