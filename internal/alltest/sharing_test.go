package alltest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// browse does what a file pane does.
func browse(drives *fs.Drives) error {
	for _, drive := range drives.All() {
		for _, volume := range drive.Volumes() {
			_, listErr := afero.ReadDir(fs.Afero(volume), "/")
			_, readErr := volume.Read("A")
			if err := errors.Join(listErr, readErr, volume.Info().ReadOnly, volume.Check().Unsafe()); err != nil {
				return err
			}
		}
	}
	return nil
}

// This test shows its worth under the race detector.
func TestDrivesBesideRunningCommands(t *testing.T) {
	const rounds = 4
	for _, s := range systems {
		for medium, images := range map[string]bool{"image": true, "folder": false} {
			t.Run(s.format.Name+" "+medium, func(t *testing.T) {
				host := afero.NewMemMapFs()
				s.populate(t, host, images)
				m := s.start(t, host, "d0")
				drive := m.Drives().Drive(m.Drives().Numbers()[0])
				check := func(err error) {
					if err != nil {
						t.Error(err)
					}
				}
				var others sync.WaitGroup
				for n := range rounds {
					others.Go(func() { check(browse(m.Drives())) })
					others.Go(func() { check(afero.WriteFile(fs.Afero(drive), fmt.Sprint("P", n), []byte("pane"), 0o644)) })
					others.Go(func() { check(m.Drives().Save()) })
					check(m.Run(t.Context(), fmt.Sprintf(s.copy, fmt.Sprint("C", n))))
				}
				others.Wait()
				saved, err := fs.Mount(host, "d0", s.format)
				must(t, err)
				for n := range rounds {
					_, copyErr := saved.Read(fmt.Sprint("C", n))
					_, paneErr := saved.Read(fmt.Sprint("P", n))
					check(errors.Join(copyErr, paneErr))
				}
			})
		}
	}
}

// A slowTypist tells when a key is wanted, and types nothing until told to.
type slowTypist struct{ wanted, typeNow chan struct{} }

func (k slowTypist) Read(p []byte) (int, error) {
	k.wanted <- struct{}{}
	<-k.typeNow
	return copy(p, "Y\n"), nil
}

func TestDrivesWhileACommandWaitsForAKey(t *testing.T) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			host := afero.NewMemMapFs()
			s.populate(t, host, true)
			typist := slowTypist{make(chan struct{}, 2), make(chan struct{}, 2)}
			console := shell.NewConsole(typist, io.Discard)
			sys := s.new(console)
			number := sys.Drives().Numbers()[0]
			must(t, sys.Mount(number, host, "d0"))
			sys.Commands().Add(shell.Command{Name: "ASK", Run: func(ctx context.Context, _ string) error {
				if _, err := console.ReadKey(ctx); err != nil {
					return err
				}
				return sys.Drives().Drive(number).Write("AFTER", []byte("x"), nil)
			}})
			done := make(chan error)
			go func() { done <- sys.Run(t.Context(), "ASK") }()

			<-typist.wanted
			must(t, browse(sys.Drives()))
			must(t, sys.Drives().Drive(number).Write("PANE", []byte("x"), nil))
			must(t, sys.Drives().Mount(number, host, "d1"))
			typist.typeNow <- struct{}{}
			must(t, <-done)

			for path, name := range map[string]string{"d0": "PANE", "d1": "AFTER"} {
				saved, err := fs.Mount(host, path, s.format)
				must(t, err)
				_, err = saved.Read(name)
				must(t, err)
			}
		})
	}
}

func TestAnotherSystemsDiskIsRefused(t *testing.T) {
	for i, s := range systems {
		foreign, err := systems[(i+1)%len(systems)].format.New(fs.Blank{})
		must(t, err)
		own, err := s.format.New(fs.Blank{})
		must(t, err)
		drives := s.new(nil).Drives()
		number := drives.Numbers()[0]
		must(t, drives.Insert(number, "own", own))
		if drives.Insert(number, "foreign", foreign) == nil || drives.Drive(number).Replace(foreign) == nil {
			t.Errorf("%s takes another system's disk", s.format.Name)
		}
		if drives.Drive(number).Disk() != own {
			t.Errorf("%s has lost its own disk", s.format.Name)
		}
	}
}

// A server such as net/http recovers from a panic, and goes on using the system.
func TestCommandsSaveAfterARecoveredPanic(t *testing.T) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			host := afero.NewMemMapFs()
			s.populate(t, host, true)
			m := s.start(t, host, "d0")
			m.Commands().Add(shell.Command{Name: "BUG", Run: func(context.Context, string) error { panic("a bug") }})
			// More panics than any system lets commands nest, so that a count that leaks shows.
			for range 100 {
				recovered := make(chan any)
				go func() {
					defer func() { recovered <- recover() }()
					_ = m.Run(t.Context(), "BUG")
				}()
				if failure := <-recovered; failure != "a bug" {
					t.Fatalf("the command ends with %v", failure)
				}
			}
			must(t, m.Run(t.Context(), fmt.Sprintf(s.copy, "C")))
			saved, err := fs.Mount(host, "d0", s.format)
			must(t, err)
			_, err = saved.Read("C")
			must(t, err)
		})
	}
}
