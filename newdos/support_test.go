package newdos_test

import (
	"context"
	"encoding/hex"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/newdos/internal/loadmodule"
	"example.com/dosfamily/shell"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("the error is %v, want %v", err, want)
	}
}

func wantEqual[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %#v, want %#v", what, got, want)
	}
}

// A bench is a system with a small, empty image in each of drives 0 and 1.
type bench struct {
	*newdos.System
	t             *testing.T
	host          afero.Fs
	console       *shell.Console
	screen, paper *strings.Builder
}

func newBench(t *testing.T, config newdos.Config, keys string) *bench {
	b := &bench{t: t, host: afero.NewMemMapFs(), screen: &strings.Builder{}, paper: &strings.Builder{}}
	if config.Console == nil {
		config.Console = shell.NewConsole(strings.NewReader(keys), b.screen)
	}
	if config.Printer == nil {
		config.Printer = b.paper
	}
	b.System, b.console = newdos.New(config), config.Console
	b.insert(0, "0.dsk", fs.Blank{Geometry: "sssd35", Container: "jv3"})
	b.insert(1, "1.dsk", fs.Blank{Geometry: "sssd35", Container: "jv3"})
	return b
}

func (b *bench) insert(drive int, path string, blank fs.Blank) {
	b.t.Helper()
	d, err := newdos.Format.New(blank)
	must(b.t, err)
	must(b.t, errors.Join(fs.Create(b.host, path, d), b.Mount(drive, b.host, path)))
}

func (b *bench) put(drive int, name, content string) {
	b.t.Helper()
	must(b.t, errors.Join(b.Drives().Drive(drive).Write(name, []byte(content), nil), b.Drives().Save()))
}

// saved returns a file of an image as the host has it.
func (b *bench) saved(path, name string) string {
	b.t.Helper()
	drive, err := fs.Open(b.host, path, newdos.Format)
	must(b.t, err)
	data, err := drive.Read(name)
	must(b.t, err)
	return string(data)
}

func (b *bench) try(line string) error { return b.Run(b.t.Context(), line) }

func (b *bench) run(lines ...string) {
	b.t.Helper()
	for _, line := range lines {
		if err := b.try(line); err != nil {
			b.t.Fatalf("%s: %v", line, err)
		}
	}
}

// shows checks that the screen has these texts in order, and clears it.
func (b *bench) shows(texts ...string) {
	b.t.Helper()
	rest := b.screen.String()
	for _, text := range texts {
		var found bool
		if _, rest, found = strings.Cut(rest, text); !found {
			b.t.Fatalf("%q is missing from the screen:\n%s", text, b.screen)
		}
	}
	b.screen.Reset()
}

func (b *bench) converse() {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.t.Context(), 20*time.Second)
	defer cancel()
	must(b.t, shell.Loop(ctx, b.System, b.console, func(err error) { b.screen.WriteString(err.Error() + "\n") }))
}

// Test programs start at 7000H, and have their data at 7100H.
const origin, dataArea = 0x7000, 0x7100

// module takes instructions in hexadecimal.
func module(code, data string) string {
	image, err := hex.DecodeString(strings.Join(strings.Fields(code), ""))
	if err != nil {
		panic(err)
	}
	image = append(append(image, make([]byte, dataArea-origin-len(image))...), data...)
	return string(loadmodule.Encode(origin, image, origin))
}

func (b *bench) program(name, code, data string) { b.put(0, name+"/CMD", module(code, data)) }

// A fakeTerminal has its keys typed one by one, each time the last has been taken.
type fakeTerminal struct {
	strings.Builder
	keys  []shell.Key
	lines []string
}

func (f *fakeTerminal) PollKey() (key shell.Key, ok bool) {
	if ok = len(f.keys) > 0; ok {
		key, f.keys = f.keys[0], f.keys[1:]
	}
	return key, ok
}

func (f *fakeTerminal) ReadKey(context.Context) (shell.Key, error) {
	if key, ok := f.PollKey(); ok {
		return key, nil
	}
	return 0, shell.ErrInputEnded
}

func (f *fakeTerminal) ReadLine(context.Context, shell.LineRequest) (line string, err error) {
	if len(f.lines) == 0 {
		return "", shell.ErrInputEnded
	}
	line, f.lines = f.lines[0], f.lines[1:]
	return line, nil
}

func (f *fakeTerminal) Size() (int, int)   { return 80, 24 }
func (f *fakeTerminal) OnInterrupt(func()) {}
