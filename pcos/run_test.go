package pcos_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

func TestCaptureLeavesTheConsoleAlone(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "n\n")
	shown, err := m.Capture(t.Context(), "fk *.txt\r\n", "y")
	m.wantError("a question too many", err, shell.ErrInputEnded)
	if !strings.Contains(shown, "letter.txt ? y\nDelete  0:brief.txt ? ") || m.screen.Len() > 0 {
		t.Errorf("Capture returns %q, and the console has %q", shown, m.screen)
	}
	m.shows("fk *.txt", "brief.txt ? n")
}

func TestOutputIsRedirected(t *testing.T) {
	var paper strings.Builder
	m := newMachine(t, pcos.Config{Printer: &paper}, "")
	m.Commands().Add(shell.Command{Name: "GREET", Run: func(ctx context.Context, _ string) error {
		_, err := fmt.Fprint(m.Output(ctx), "Grüße\r\n")
		return err
	}})
	m.run("sl 1")
	if shown := m.run("gr +d1:log +prt -dcons:"); shown != "" || paper.String() != "Grüße\n" || m.get(1, "log") != "Gr}~e\r\n" {
		t.Errorf("the screen has %q, the printer %q, and the file %q", shown, &paper, m.get(1, "log"))
	}

	m.run("sl 4")
	shown, err := m.Capture(t.Context(), "gr")
	if _, lacking := errors.AsType[*fs.CharError](err); !lacking || shown != "Gr??e\n" {
		t.Errorf("in ASCII it shows %q, with the error %v", shown, err)
	}
}

func TestUnreachableNames(t *testing.T) {
	for name, reachable := range map[string]bool{
		"X": true, "VQ": true, "MY-TOOL": true, "2ND": true, "C++": true, "R&D": true,
		"A B": false, "A,B": false, "+V": false, "-V": false, "0:X": false, "ÜBER": false,
		strings.Repeat("X", 257): false,
	} {
		sys := pcos.New(pcos.Config{})
		ran := false
		sys.Commands().Add(shell.Command{Name: name, Run: func(context.Context, string) error {
			ran = true
			return nil
		}})
		_ = sys.Run(t.Context(), name) // only whether it ran matters
		if err := sys.Commands().Check(); ran != reachable || errors.Is(err, shell.ErrUnreachable) == reachable {
			t.Errorf("%q: ran is %v, and Check gives %v", name, ran, err)
		}
	}
}

func TestTheSystemGoesOnAfterAPanic(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.Commands().Add(shell.Command{Name: "CRASH", Run: func(ctx context.Context, _ string) error {
		_ = m.Run(ctx, "fl missing")
		panic("in an added command")
	}})
	func() {
		defer func() { _ = recover() }()
		_ = m.Run(t.Context(), "crash -dcons:")
	}()
	m.shows("+sbackup.pro", "letter.txt      brief.txt")
}

func TestCloseSavesAnOpenFile(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	f, err := m.OpenFile("1:open", pcos.OpenOutput, 0)
	must(t, err)
	_, err = io.WriteString(f, "hello")
	must(t, errors.Join(err, m.Run(t.Context(), "+d1:log"), m.Run(t.Context(), "ep 7"), m.Close()))

	must(t, m.Mount(1, m.host, "320k.img"))
	if m.get(1, "open") != "hello" || !strings.Contains(m.get(1, "log"), "out of memory") {
		t.Errorf("the files hold %q and %q", m.get(1, "open"), m.get(1, "log"))
	}
}

// A fileKeeper is a keyboard whose user writes a file before answering.
type fileKeeper struct{ drive func() *fs.Drive }

func (k fileKeeper) Read(keys []byte) (int, error) {
	// The console reads on a goroutine of its own, as a file pane would work.
	if err := k.drive().Write("meanwhile", []byte("x"), nil); err != nil {
		return 0, err
	}
	if _, err := k.drive().List(); err != nil {
		return 0, err
	}
	return copy(keys, "y\n"), nil
}

func TestDrivesCanBeUsedWhileACommandWaits(t *testing.T) {
	var m machine
	keyboard := fileKeeper{func() *fs.Drive { return m.Drives().Drive(0) }}
	m = newMachine(t, pcos.Config{Console: shell.NewConsole(keyboard, nil)}, "")
	m.run("fk l*")
	if names, err := m.Search(0, "*e*"); strings.Contains(fmt.Sprint(names), "letter") || m.get(0, "meanwhile") != "x" {
		t.Errorf("the disk has %v, %v", names, err)
	}
}

func TestZeroStreamsAreClosed(t *testing.T) {
	var f pcos.File
	var d pcos.Device
	_, readErr := f.ReadByte()
	_, getErr := d.GetByte(t.Context())
	d.Reset()
	for _, err := range []error{readErr, getErr, f.WriteByte(0), d.WriteByte(0), f.Close(), d.Close()} {
		if !errors.Is(err, pcos.ErrFileNotOpen) {
			t.Errorf("got %v, want %v", err, pcos.ErrFileNotOpen)
		}
	}
	if f.Name() != "" || !f.EOF() || d.Ready() {
		t.Error("a zero stream has a name or contents, or is ready")
	}
}
