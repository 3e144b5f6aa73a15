package fs_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	iofs "io/fs"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

func TestImageIsSavedOnlyWhenChanged(t *testing.T) {
	onEachHost(t, func(p place) {
		drive := p.image("a.dsk")
		before := p.read("a.dsk")
		wantFile(p, drive, "A", "first")
		must(p, errors.Join(drive.Save(), drive.Write("B", []byte("second"), nil)))
		p.want("", map[string]string{"a.dsk": before})

		must(p, drive.Save())
		p.want("", map[string]string{"a.dsk": "*"})
		wantFile(p, p.mount("a.dsk"), "B", "second")
		disk := drive.Disk()
		must(p, drive.Refresh())
		if drive.Disk() != disk {
			p.Error("the drive took its own save for someone else's change")
		}
	})
}

func TestSaveClearsAwayWhatAKilledProcessLeft(t *testing.T) {
	p := onDisk(t)
	drive := p.image("a.dsk")
	p.write(".dosfamily-tmp-x", "half")
	must(t, errors.Join(drive.Remove("A"), drive.Save()))
	p.want("", map[string]string{"a.dsk": "*"})
}

func TestImageKeepsModeAndLink(t *testing.T) {
	p := onDisk(t)
	p.image("real.dsk")
	must(t, os.Chmod(p.path("real.dsk"), 0o662))
	if err := os.Symlink("real.dsk", p.path("link.dsk")); err != nil {
		t.Skip(err)
	}
	for i, via := range []place{p, {t, afero.NewBasePathFs(p.host, p.dir), "/"}} {
		drive := via.mount("link.dsk")
		must(t, errors.Join(drive.Write("B", []byte{byte('0' + i)}, nil), drive.Save()))
		wantFile(t, p.mount("real.dsk"), "B", fmt.Sprint(i))
	}
	target, err := os.Readlink(p.path("link.dsk"))
	must(t, err)
	if info, err := os.Stat(p.path("real.dsk")); err != nil || info.Mode() != 0o662 || target != "real.dsk" {
		t.Errorf("the link leads to %s, which is %v (error: %v)", target, info, err)
	}
}

func TestWriteProtection(t *testing.T) {
	tests := map[string]func(p place) *fs.Drive{
		"mounted read-only": func(p place) *fs.Drive { return p.mount("a.dsk", fs.ReadOnly()) },
		"no write bit": func(p place) *fs.Drive {
			must(p, p.host.Chmod(p.path("a.dsk"), 0o444))
			return p.mount("a.dsk")
		},
		"flagged": func(p place) *fs.Drive {
			image := p.read("a.dsk")
			p.write("a.dsk", image[:8703]+"\x00"+image[8704:])
			return p.mount("a.dsk")
		},
		"gzipped": func(p place) *fs.Drive {
			p.write("a.dsk", gzipped([]byte(p.read("a.dsk"))))
			return p.mount("a.dsk")
		},
		"is read-only": func(p place) *fs.Drive { return place{p.T, afero.NewReadOnlyFs(p.host), p.dir}.mount("a.dsk") },
	}
	for reason, mount := range tests {
		p := inMemory(t)
		p.image("a.dsk")
		drive := mount(p)
		wantFile(t, drive, "A", "first")
		if err := drive.Remove("A"); !errors.Is(err, fs.ErrReadOnly) || !strings.Contains(err.Error(), reason) {
			t.Errorf("the error is %v, want one that says %q", err, reason)
		}
		wantError(t, drive.Replace(newDisk(t)), fs.ErrReadOnly)
	}
}

func gzipped(data []byte) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.String()
}

func TestWhatIsNoImage(t *testing.T) {
	p := onDisk(t)
	p.image("good.dsk")
	good := p.read("good.dsk")
	p.write("empty", "")
	p.write("text", "no disk at all\n")
	p.write("zeros", string(make([]byte, 89600)))
	p.write("cut", good[:len(good)/2])
	p.write("cut.gz", gzipped([]byte(good))[:100])
	p.write("bomb.gz", gzipped(make([]byte, fs.MaxImageSize+1)))
	p.write("huge", "")
	must(t, os.Truncate(p.path("huge"), 1<<32))
	for name, want := range map[string]error{
		"empty": fs.ErrNotDisk, "text": fs.ErrNotDisk, "zeros": fs.ErrNotDisk, "cut": fs.ErrCutShort,
		"cut.gz": fs.ErrCutShort, "bomb.gz": fs.ErrTooLarge, "huge": fs.ErrTooLarge, "missing": iofs.ErrNotExist,
	} {
		if _, err := fs.Open(p.host, p.path(name), format); !errors.Is(err, want) || strings.Count(err.Error(), p.path(name)) != 1 {
			t.Errorf("%s: the error is %v, want %v with the path", name, err, want)
		}
	}
	_, err := fs.Open(p.host, p.path("good.dsk"), format, format)
	wantError(t, err, fs.ErrAmbiguous)
	wantError(t, fs.Create(p.host, p.path("text"), newDisk(t)), iofs.ErrExist)
}

func TestImageChangedOnHost(t *testing.T) {
	onEachHost(t, func(p place) {
		ours := p.image("a.dsk")
		theirs := p.mount("a.dsk")
		must(p, errors.Join(theirs.Write("B", []byte("theirs"), nil), theirs.Save(), ours.Refresh()))
		wantFile(p, ours, "B", "theirs")

		// This time the change shows in neither size nor time.
		info, err := p.host.Stat(p.path("a.dsk"))
		must(p, err)
		modified := info.ModTime()
		p.write("a.dsk", strings.Replace(p.read("a.dsk"), "theirs", "THEIRS", 1))
		must(p, errors.Join(p.host.Chtimes(p.path("a.dsk"), modified, modified), ours.Refresh(), ours.Remove("A")))
		wantError(p.T, ours.Save(), fs.ErrConflict)
		wantFile(p, ours, "A", "first")
		wantFile(p, ours, "B", "THEIRS")

		must(p, p.host.Remove(p.path("a.dsk")))
		wantError(p.T, ours.Refresh(), iofs.ErrNotExist)
		must(p, ours.Refresh())
		wantFile(p, ours, "A", "first")
		wantError(p.T, ours.Remove("A"), fs.ErrReadOnly)
	})
}

func TestNoAcknowledgedWriteIsLost(t *testing.T) {
	p := onDisk(t)
	p.image("a.dsk")
	var group sync.WaitGroup
	const writers, each = 4, 8
	for w := range writers {
		drive := p.mount("a.dsk")
		group.Go(func() {
			for i := 0; i < each; {
				name := fmt.Sprintf("W%dN%d", w, i)
				err := errors.Join(drive.Refresh(), drive.Write(name, []byte(name), nil), drive.Save())
				if err == nil {
					i++
				} else if !errors.Is(err, fs.ErrConflict) {
					t.Error(err)
					return
				}
			}
		})
	}
	group.Wait()
	drive := p.mount("a.dsk")
	for i := range writers * each {
		name := fmt.Sprintf("W%dN%d", i/each, i%each)
		wantFile(t, drive, name, name)
	}
}

func TestDrivesSaveOnceForEachCommand(t *testing.T) {
	p := inMemory(t)
	p.image("a.dsk")
	drives := fs.NewDrives(format, 0, 1)
	wantError(t, drives.Mount(2, p.host, p.path("a.dsk")), fs.ErrNoDrive)
	must(t, drives.Mount(1, p.host, p.path("a.dsk")))
	wantError(t, drives.Mount(1, p.host, p.path("missing")), iofs.ErrNotExist)

	failure := errors.New("the command's own")
	err := drives.Command(func() error {
		must(t, errors.Join(drives.Drive(1).Write("A", []byte("new"), nil), drives.Commit()))
		wantFile(t, p.mount("a.dsk"), "A", "first")
		return failure
	})
	if err != failure {
		t.Errorf("the error is %v, want the command's as it is", err)
	}
	wantFile(t, p.mount("a.dsk"), "A", "new")

	must(t, errors.Join(drives.Drive(1).Write("A", []byte("last"), nil), drives.Eject(1), drives.Eject(0), drives.Close()))
	wantFile(t, p.mount("a.dsk"), "A", "last")
}
