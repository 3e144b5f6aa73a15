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
