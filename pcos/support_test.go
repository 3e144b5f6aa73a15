package pcos_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A machine has the sample disk in drive 0 and an empty one in drive 1.
type machine struct {
	*pcos.System
	t       testing.TB
	host    afero.Fs
	console *shell.Console
	screen  *strings.Builder
}

// newMachine makes a console that has keys to type, unless the config has one.
func newMachine(t testing.TB, config pcos.Config, keys string) machine {
	m := machine{t: t, host: afero.NewMemMapFs(), screen: new(strings.Builder)}
	if config.Console == nil {
		config.Console = shell.NewConsole(strings.NewReader(keys), m.screen)
	}
	m.System, m.console = pcos.New(config), config.Console
	sample, err := pcos.Sample()
	must(t, err)
	must(t, errors.Join(fs.Create(m.host, "sample.img", sample), m.Mount(0, m.host, "sample.img")))
	m.insert(1, "320k")
	return m
}

// insert puts an empty disk in a drive.
func (m machine) insert(drive int, geometry string) {
	blank, err := pcos.Format.New(fs.Blank{Geometry: geometry})
	must(m.t, err)
	must(m.t, errors.Join(fs.Create(m.host, geometry+".img", blank), m.Mount(drive, m.host, geometry+".img")))
}

// run runs commands that must succeed, and returns what they showed.
func (m machine) run(lines ...string) string {
	m.t.Helper()
	m.screen.Reset()
	for _, line := range lines {
		if err := m.Run(m.t.Context(), line); err != nil {
			m.t.Fatalf("%s: %v\n%s", line, err, m.screen)
		}
	}
	return m.screen.String()
}

func (m machine) fails(line string, want error) {
	m.t.Helper()
	m.wantError(line, m.Run(m.t.Context(), line), want)
}

func (m machine) wantError(what string, err, want error) {
	m.t.Helper()
	if !errors.Is(err, want) {
		m.t.Errorf("%s gives %v, want %v", what, err, want)
	}
}

func (m machine) shows(line, want string) {
	m.t.Helper()
	if got := m.run(line); !strings.Contains(got, want) {
		m.t.Errorf("%s shows\n%s\nwithout %q", line, got, want)
	}
}

func (m machine) put(drive int, name, data string, attrs fs.Attrs) {
	m.t.Helper()
	must(m.t, m.Drives().Drive(drive).Write(name, []byte(data), attrs))
}

func (m machine) get(drive int, name string) string {
	m.t.Helper()
	data, err := m.Drives().Drive(drive).Read(name)
	must(m.t, err)
	return string(data)
}
