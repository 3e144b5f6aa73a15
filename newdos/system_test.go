package newdos_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell"
)

func TestWrittenBytesSurviveWithoutClosingTheFile(t *testing.T) {
	for name, leave := range map[string]func(b *bench) error{
		"Close": func(b *bench) error { return b.Close() },
		"Eject": func(b *bench) error { return b.Eject(0) },
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, newdos.Config{}, "")
			f, _, err := b.OpenOrCreate("NOTE:0", 1)
			must(t, err)
			_, err = io.WriteString(f, "FIVE!")
			must(t, err)
			b.run("FREE")
			must(t, leave(b))
			wantEqual(t, "the file", b.saved("0.dsk", "NOTE"), "FIVE!")
		})
	}
}

func TestCloseNamesAFileThatItCannotFinish(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	f, _, err := b.OpenOrCreate("NOTE:0", 1)
	must(t, errors.Join(err, f.WriteByte('X')))
	b.run("KILL NOTE")
	if err := b.Close(); !errors.Is(err, newdos.ErrBadFCB) || !strings.Contains(err.Error(), "NOTE") {
		t.Errorf("Close gives %v", err)
	}
}

func TestCloseLeavesAProgramsFileAlone(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.put(0, "OLD", "0123456789")
	b.program("P", "110071 210072 0601 CD2444 3E21 CD1B00 C9", fmt.Sprintf("%-32s", "OLD\x03"))
	b.run("P")
	must(t, b.Close())
	wantEqual(t, "the file", b.saved("0.dsk", "OLD"), "0123456789")
}

func TestRunTakesALineEnd(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.run("HIMEM 8000H\r\n")
	must(t, b.DOSCall(t.Context(), "HIMEM\n"))
	b.shows("8000")
}

func TestNilFunctionsAreRefused(t *testing.T) {
	s := newdos.New(newdos.Config{})
	_, err := s.AddTimer(1, nil)
	wantError(t, err, newdos.ErrBadParameter)
	wantError(t, s.AddRoutine("X", nil), newdos.ErrBadParameter)
	wantError(t, new(newdos.FCB).WriteEOF(), newdos.ErrFileNotOpen)
}

func TestCapture(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.put(0, "A", "")
	b.put(0, "B", "")
	text, err := b.Capture(t.Context(), "PURGE 0", "Y")
	wantError(t, err, shell.ErrInputEnded)
	wantEqual(t, "the questions", strings.Count(text, "KILL IT?"), 2)
	wantEqual(t, "the console's text", b.screen.String(), "")
}

func TestOutputKeepsCodesFromTheDisplay(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	_, err := io.WriteString(b.Output(t.Context()), "café\t\x1c€\r\n")
	if lacking, ok := errors.AsType[*fs.CharError](err); !ok || lacking.Char != 'é' {
		t.Errorf("the error is %v, want one that names the character", err)
	}
	wantEqual(t, "the screen", b.screen.String(), "caf? ??\n")
}

func TestSnapshotWhileAProgramRuns(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.program("P", "CDC901 3EBF 32413C 18FE", "")
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- b.Run(ctx, "P") }()
	snapshot := b.Snapshot()
	for snapshot.Rows[1] != " █" {
		snapshot = b.Snapshot()
	}
	stop()
	wantError(t, <-ended, context.Canceled)
	wantEqual(t, "the cursor", snapshot.Cursor, image.Point{})
	size := snapshot.Image.Bounds().Size()
	red, _, _, _ := snapshot.Image.At(size.X*3/128, size.Y*3/32).RGBA()
	wantEqual(t, "the block's brightness", red, 0xFFFF)
}

func TestUnreachableCommandIsReported(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.Commands().Add(shell.Command{Name: "MY-TOOL", Run: func(context.Context, string) error { return nil }})
	if err := b.Commands().Check(); err == nil || !strings.Contains(err.Error(), "MY-TOOL") {
		t.Errorf("Check gives %v", err)
	}
}

func TestBreakDiscardsTheLineAtATerminal(t *testing.T) {
	terminal := &fakeTerminal{lines: []string{"KILL KEEP\x1b", "KILL KEEP\x10"}}
	b := newBench(t, newdos.Config{Console: shell.NewTerminalConsole(terminal)}, "")
	b.put(0, "KEEP", "X")
	b.converse()
	wantEqual(t, "the file", b.saved("0.dsk", "KEEP"), "X")
	wantEqual(t, "whether the screen was printed", strings.Contains(b.paper.String(), "READY"), true)
}
