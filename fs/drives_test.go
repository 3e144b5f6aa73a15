package fs_test

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"testing"
	"testing/synctest"

	"example.com/dosfamily/fs"
)

func mountedDrives(t *testing.T) (place, *fs.Drives) {
	p := inMemory(t)
	p.image("a.dsk")
	drives := fs.NewDrives(format, 0)
	must(t, drives.Mount(0, p.host, p.path("a.dsk")))
	return p, drives
}

// elsewhere runs a function on another goroutine, and waits for it.
func elsewhere(run func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		run()
	}()
	<-done
}

func TestCommandsSaveAfterARecoveredPanic(t *testing.T) {
	p, drives := mountedDrives(t)
	elsewhere(func() {
		defer func() { _ = recover() }()
		_ = drives.Command(func() error { panic("a bug in an added command") })
	})
	must(t, drives.Command(func() error { return drives.Drive(0).Write("B", []byte("second"), nil) }))
	wantFile(t, p.mount("a.dsk"), "B", "second")
}

func TestOthersSeeACommandsChangesOnceSaved(t *testing.T) {
	_, drives := mountedDrives(t)
	drive := drives.Drive(0)
	must(t, drives.Command(func() error {
		must(t, drive.Write("A", []byte("second"), nil))
		wantFile(t, drive, "A", "second")
		elsewhere(func() { wantFile(t, drive, "A", "first") })
		must(t, drives.Save())
		elsewhere(func() { wantFile(t, drive, "A", "second") })
		return drive.Write("A", []byte("third"), nil)
	}))
	elsewhere(func() { wantFile(t, drive, "A", "third") })

	must(t, drive.Write("A", []byte("outside a command"), nil))
	elsewhere(func() { wantFile(t, drive, "A", "outside a command") })
}

func TestChangeWaitsForACommandOnlySoLong(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, drives := mountedDrives(t)
		must(t, drives.Command(func() error {
			elsewhere(func() { wantError(t, drives.Drive(0).Remove("A"), fs.ErrBusy) })
			resume := drives.Pause()
			elsewhere(func() { wantError(t, drives.Drive(0).Write("B", []byte("pane"), nil), nil) })
			resume()
			wantFile(t, drives.Drive(0), "B", "pane")
			return nil
		}))
		drives.Pause()() // outside a command, this does nothing
		wantFile(t, p.mount("a.dsk"), "A", "first")
		wantFile(t, p.mount("a.dsk"), "B", "pane")
	})
}

// This test shows its worth under the race detector.
func TestReadingBesideSystemCalls(t *testing.T) {
	_, drives := mountedDrives(t)
	done := make(chan error)
	for n := range 10 {
		go func() {
			_, err := drives.Drive(0).List()
			done <- errors.Join(err, drives.Drive(0).Refresh())
		}()
		// This is what a system call does.
		must(t, drives.Refresh())
		must(t, drives.Drive(0).Disk().Volumes()[0].Write(fmt.Sprint("F", n), nil, nil))
		must(t, errors.Join(drives.Commit(), <-done))
	}
}

func TestUnformattedDiskMountsToBeReplaced(t *testing.T) {
	p := inMemory(t)
	p.write("blank", "nothing yet")
	lenient := *format
	lenient.Unformatted = func(image []byte) fs.Disk { return fs.NewUnformatted("jv3", image) }
	drive, err := fs.Mount(p.host, p.path("blank"), &lenient)
	must(t, err)
	_, err = drive.List()
	wantError(t, err, fs.ErrUnformatted)
	wantError(t, drive.Write("A", nil, nil), fs.ErrUnformatted)
	must(t, errors.Join(drive.Replace(newDisk(t)), drive.Save()))
	_, err = p.mount("blank").Read("A")
	wantError(t, err, iofs.ErrNotExist)
}

func TestReloadWithinACommand(t *testing.T) {
	p, drives := mountedDrives(t)
	must(t, drives.Command(func() error {
		other := p.mount("a.dsk")
		must(t, errors.Join(other.Write("A", []byte("second"), nil), other.Save(), drives.Refresh()))
		wantFile(t, drives.Drive(0), "A", "first")
		must(t, errors.Join(drives.Reload(0), drives.Reload(7)))
		wantFile(t, drives.Drive(0), "A", "second")
		return drives.Drive(0).Write("B", []byte("third"), nil)
	}))
	wantFile(t, p.mount("a.dsk"), "B", "third")
}
