package ptdos

import (
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// A bench is a system with the sample disk in unit 0, and a folder in unit 1.
type bench struct {
	*testing.T
	*System
	host   afero.Fs
	screen strings.Builder
}

func newBench(t *testing.T, keys string, config Config) *bench {
	b := &bench{T: t, host: afero.NewMemMapFs()}
	config.Console = shell.NewConsole(strings.NewReader(keys), &b.screen)
	b.System = New(config)
	sample, err := Sample()
	b.must(err)
	b.must(b.host.Mkdir("/b", 0o755), fs.Create(b.host, "/a.svh", sample), b.Mount(0, b.host, "/a.svh"), b.Mount(1, b.host, "/b"))
	return b
}

func (b *bench) must(errs ...error) {
	b.Helper()
	if err := errors.Join(errs...); err != nil {
		b.Fatalf("%v\n%s", err, &b.screen)
	}
}

func (b *bench) run(line string) error { return b.System.Run(b.Context(), line) }

// put writes a file on unit 0, with CR for each |.
func (b *bench) put(name, text string, attrs fs.Attrs) {
	b.Helper()
	b.must(b.drives.Drive(0).Write(name, []byte(strings.ReplaceAll(text, "|", "\r")), attrs))
}

func (b *bench) opened(name string) *File {
	b.Helper()
	f, err := b.Open(b.Context(), name, StaticBuffer)
	b.must(err)
	return f
}

func (b *bench) holds(name, want string) {
	b.Helper()
	if got, err := b.drives.Drive(0).Read(name); err != nil || string(got) != want {
		b.Errorf("%s holds %.80q (error: %v), want %.80q", name, got, err, want)
	}
}

// shows checks the screen since the last check.
func (b *bench) shows(want string) {
	b.Helper()
	if got := b.screen.String(); got != want {
		b.Errorf("the screen shows %q, want %q", got, want)
	}
	b.screen.Reset()
}

func (b *bench) fails(err, want error) {
	b.Helper()
	if !errors.Is(err, want) {
		b.Errorf("the error is %v, want %v", err, want)
	}
}

func errorOf[T any](_ T, err error) error { return err }
