package udos_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos"
)

func TestCapture(t *testing.T) {
	m := newMachine(t, "from the console\n\x04\n")
	m.put("A", "a\r", nil)
	m.put("B", "b\r", nil)
	for _, test := range []struct {
		line    string
		answers []string
		want    string
		wantErr error
	}{
		{line: "PRINT A B", want: "a\nb\n"},
		{line: "NOSUCH", want: "NONEXISTENT COMMAND\n", wantErr: udos.ErrNonexistentCommand},
		{"COPY $CON 1/C;PRINT C", []string{"one", "two", "\x04"}, "one\ntwo\none\ntwo\n", nil},
		{"DELETE A B", []string{"N"}, "DELETE 1/A (Y/N/A/Q)?N\nDELETE 1/B (Y/N/A/Q)?", shell.ErrInputEnded},
		{"PAUSE", []string{"more than one key", "and a line too many"}, "", nil},
	} {
		got, err := m.Capture(t.Context(), test.line, test.answers...)
		if got != test.want || !errors.Is(err, test.wantErr) {
			t.Errorf("%s gives %q and %v, want %q and %v", test.line, got, err, test.want, test.wantErr)
		}
	}
	if m.screen.Len() > 0 {
		t.Errorf("the console has seen %q", m.screen.String())
	}
	m.expect("COPY $CON $NULL", nil, "from the console\n")
}

func TestOutput(t *testing.T) {
	m := newMachine(t, "")
	m.Commands().Add(shell.Command{Name: "SAY", Run: func(ctx context.Context, args string) error {
		_, err := fmt.Fprintf(m.Output(ctx), "%s\r\nend\n", args)
		return err
	}})
	m.expect("SAY A\tB", nil, " A      B\nend\n")
	m.expect("DEFINE CONOUT 1/LOG O;SAY FILE;DEFINE *", nil, "")
	m.saved("LOG", " FILE\rend\r")
	m.expect("ACTIVATE $LP;DEFINE 2 $LP;SAY PAPER;DEFINE *", nil, "")
	if got := m.printer.String(); got != " PAPER\r\nend\r\n\f\r" {
		t.Errorf("the printer has %q", got)
	}
	m.expect("DEFINE 2 1/LOG NO;SAY LOST;DEFINE *", udos.ErrFileNotOpen, " LOST\nend\nI/O ERROR CB ON UNIT 02\n")

	m.screen.Reset()
	_, err := io.WriteString(m.Output(t.Context()), "café\n")
	if char, ok := errors.AsType[*fs.CharError](err); !ok || char.Char != 'é' || m.screen.String() != "caf?\n" {
		t.Errorf("a character that UDOS lacks shows as %q, with the error %v", m.screen.String(), err)
	}
}

func TestUnreachableCommandsAreReported(t *testing.T) {
	for name, reachable := range map[string]bool{
		"DE": false, "rel": false, "A-B": false, "9": false, ":X": false, "1/X": false,
		"De": true, "DEBUG": true, "DEBUGGER": true, "cat": true, ":": true,
	} {
		m, ran, warnings := newMachine(t, ""), false, 0
		m.console.OnWarning = func(error) { warnings++ }
		m.Commands().Add(shell.Command{Name: name, Run: func(context.Context, string) error {
			ran = true
			return nil
		}})
		_ = m.Run(t.Context(), name) // another command may run, and fail
		reported := errors.Is(m.Commands().Check(), shell.ErrUnreachable) && warnings == 1
		if ran != reachable || reported == reachable {
			t.Errorf("%s: it ran is %v, and it was reported is %v", name, ran, reported)
		}
	}
}

// TestWhileACommandWaits uses the screen and a drive from another goroutine, as a
// program with a file pane would.
func TestWhileACommandWaits(t *testing.T) {
	keys, typist := io.Pipe()
	host, sys := afero.NewMemMapFs(), udos.New(udos.Config{Console: shell.NewConsole(keys, nil)})
	must(t, errors.Join(afero.WriteFile(host, "/OLD", nil, 0o644), sys.Mount(0, host, "/")))
	drive, done := sys.Drives().Drive(0), make(chan error)
	go func() { done <- sys.Run(t.Context(), "DELETE OLD") }()

	const question = "DELETE 0/OLD (Y/N/A/Q)?"
	for !slices.Contains(sys.Snapshot().Rows, question) {
		time.Sleep(time.Millisecond)
	}
	if screen := sys.Snapshot(); len(screen.Rows) != 24 || screen.Cursor.X != len(question) || screen.Image == nil {
		t.Errorf("the screen has %d rows, and its cursor is at %v", len(screen.Rows), screen.Cursor)
	}
	must(t, drive.Write("NEW", []byte("new\r"), nil))
	_, err := drive.List()
	must(t, err)
	_, err = io.WriteString(typist, "Y\n")
	must(t, errors.Join(err, <-done))

	listing, err := sys.Capture(t.Context(), "CAT")
	must(t, err)
	if strings.Contains(listing, "OLD") || !strings.Contains(listing, "NEW") {
		t.Errorf("afterwards CAT shows\n%s", listing)
	}
}

// A watchedPipe tells when a read begins.
type watchedPipe struct {
	*io.PipeReader
	onRead func()
}

func (p *watchedPipe) Read(data []byte) (int, error) {
	p.onRead()
	return p.PipeReader.Read(data)
}

func TestCloseEndsTheReadOfTheConsole(t *testing.T) {
	keys, typist := io.Pipe()
	watched := &watchedPipe{PipeReader: keys}
	sys := udos.New(udos.Config{Console: shell.NewConsole(watched, nil)})
	ctx, cancel := context.WithCancel(t.Context())
	watched.onRead = cancel
	if err := sys.Run(ctx, "PAUSE"); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	must(t, sys.Close())
	if _, err := io.WriteString(typist, "late\n"); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("typing after Close gives %v", err)
	}
}

func TestProgramThatWaitsForAbsentHardware(t *testing.T) {
	for want, code := range map[string]string{
		"reads port 55H":        "DB 55 3C 28 FB C9",
		"only an interrupt can": "18 FE",
	} {
		m := newMachine(t, "")
		m.program("WAIT", code, nil)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		var warnings []string
		m.console.OnWarning = func(warning error) {
			warnings = append(warnings, warning.Error())
			time.AfterFunc(100*time.Millisecond, cancel) // time for a second warning, which must not come
		}
		err := m.Run(ctx, "WAIT")
		cancel()
		if !errors.Is(err, context.Canceled) || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("%s ends with %v after the warnings %q", code, err, warnings)
		}
	}
}
