package udos_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A machine is a system with a small blank disk in drive 1, which is the image "1".
type machine struct {
	*udos.System
	t               *testing.T
	console         *shell.Console
	host            afero.Fs
	screen, printer strings.Builder
	calls           []shell.Call
}

func newMachine(t *testing.T, keys string) *machine {
	m := &machine{t: t, host: afero.NewMemMapFs()}
	m.console = shell.NewConsole(strings.NewReader(keys), &m.screen)
	m.System = udos.New(udos.Config{
		Console: m.console, Printer: &m.printer,
		Trace: func(call shell.Call) { m.calls = append(m.calls, call) },
	})
	blank, err := udos.Format.New(fs.Blank{Geometry: "40x16"})
	must(t, errors.Join(err, fs.Create(m.host, "1", blank), m.Mount(1, m.host, "1")))
	return m
}

// put writes a file to drive 1.
func (m *machine) put(name, data string, attrs fs.Attrs) {
	m.t.Helper()
	drive := m.Drives().Drive(1)
	must(m.t, errors.Join(drive.Disk().Volumes()[0].Write(name, []byte(data), attrs), drive.Save()))
}

// patch changes the image in drive 1, and mounts it again.
func (m *machine) patch(change func(image []byte)) {
	m.t.Helper()
	must(m.t, m.Eject(1))
	image, err := afero.ReadFile(m.host, "1")
	must(m.t, err)
	change(image)
	must(m.t, errors.Join(afero.WriteFile(m.host, "1", image, 0o644), m.Mount(1, m.host, "1")))
}

// expect runs a line, and checks its error and all that it shows.
func (m *machine) expect(line string, wantErr error, want string) {
	m.t.Helper()
	m.screen.Reset()
	if err := m.Run(m.t.Context(), line); !errors.Is(err, wantErr) || m.screen.String() != want {
		m.t.Errorf("%s\nshows %q with the error %v,\nwant  %q with %v", line, m.screen.String(), err, want, wantErr)
	}
}

// saved checks a file in the host's copy of drive 1, and that the disk is sound.
func (m *machine) saved(name, want string) {
	m.t.Helper()
	drive, err := fs.Open(m.host, "1", udos.Format)
	must(m.t, err)
	if got, err := drive.Read(name); err != nil || string(got) != want {
		m.t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
	}
	if problems := drive.Check().Problems; len(problems) > 0 {
		m.t.Errorf("the disk has problems: %v", problems)
	}
}
