package egos

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

func TestRunAcceptsALineEnd(t *testing.T) {
	newBench(t, "").run("LADT\n", "CAT 2\r\n", "CATA\r", "\n")
}

func TestTheHookIntoBASIC(t *testing.T) {
	const copyFirst = "\x1A\xDD\x77\x00\xDD\x23" // LD A,(DE); LD (IX+0),A; INC IX
	store := func(text string) (code string) {
		for _, b := range []byte(text) {
			code += "\xDD\x36\x00" + string([]byte{b}) + "\xDD\x23" // LD (IX+0),b; INC IX
		}
		return code
	}
	for name, test := range map[string]struct {
		translator string
		withoutB   bool
		want       error
	}{
		"code":            {translator: copyFirst + noCarry + ret, want: Error('P')},
		"refusal":         {translator: loadA(0x21) + setCarry + ret, want: Error(0x21)},
		"no interpreter":  {translator: copyFirst + noCarry + ret, withoutB: true, want: ErrNotFound},
		"command":         {translator: store("\xB1KINIT 7") + noCarry + ret, want: ErrNoDrive},
		"unknown command": {translator: store("\xB1") + noCarry + ret, want: ErrNotFound},
		"to the prompt":   {translator: jumpTo(0x0BB5)},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, "")
			b.install(KindBASIC, "T", test.translator)
			if !test.withoutB {
				b.install(KindBASIC, "B", "\x1A", setCarry, ret) // LD A,(DE)
			}
			b.fails("PRINT 1", test.want)
			b.run("CAT")
		})
	}
}

func TestCaptureLeavesTheConsoleAlone(t *testing.T) {
	b, screen := terminalBench(t)
	shown, err := b.Capture(t.Context(), "DEFINE", "07")
	if !errors.Is(err, shell.ErrInputEnded) || !strings.Contains(shown, "0AFE  07\n") || b.Devices()[0].Unit != 7 {
		t.Errorf("got %q and %v", shown, err)
	}
	if shown, err := b.Capture(t.Context(), "CAX"); shown != "ERROR %C7\n" || err != ErrNotFound {
		t.Errorf("got %q and %v", shown, err)
	}
	screen.want(t, "||||")
	if _, err := b.ReadCommand(t.Context()); err != nil || screen.asked.Initial != "" {
		t.Errorf("the prompt offers %q (error: %v)", screen.asked.Initial, err)
	}
	screen.want(t, "OK|>|||")
}

func TestOutputGoesToUnit3(t *testing.T) {
	b := newBench(t, "")
	b.assign(listUnit, b.install(KindDriver, "LPT", string(printerDriver())))
	long := strings.Repeat("x", 200)
	_, err := fmt.Fprintf(b.Output(t.Context()), "%s\r\ncafé\n", long)
	if got := b.printer.String(); got != long+"\ncaf?\n" || !errors.As(err, new(*fs.CharError)) {
		t.Errorf("the printer has %q (error: %v)", got, err)
	}
	b.wantScreen("")
}

func TestSnapshotWhileAProgramRuns(t *testing.T) {
	b := newBench(t, "")
	b.poke(ram(0xD000), "\x0CTOP\xFF")
	b.install(KindCommand, "P", loadHL(0xD000), "\x01\x09\x00", callTo(0x0BC1), "\x18\xFE") // LD BC,9; JR $
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for ctx.Err() == nil && b.Snapshot().Rows[0] != "TOP" {
			runtime.Gosched()
		}
	}()
	b.wantError(b.Run(ctx, "P"), context.Canceled)
	if rows := b.Snapshot().Rows; rows[0] != "TOP" || len(rows) != 25 {
		t.Errorf("afterwards the screen is %q", rows)
	}
}

func TestSnapshotShowsTheDialogue(t *testing.T) {
	b := newBench(t, "!host\nCAX\n")
	b.console.HostCommand = func(context.Context, string) error { return nil }
	b.must(shell.Loop(t.Context(), b, b.console, nil))
	if rows := b.Snapshot().Rows[20:]; !slices.Equal(rows, []string{"", "OK", ">CAX", "ERROR %C7", ">"}) {
		t.Errorf("the screen ends with %q", rows)
	}
}

func TestUnreachableCommandsAreReported(t *testing.T) {
	for name, reachable := range map[string]bool{
		"CATX": true, "A.B": true, "9x": true, "CAT.X": false, "*X": false, "ÄRGER": false, strings.Repeat("A", 30): false,
	} {
		b, warned, ran := newBench(t, ""), false, false
		b.console.OnWarning = func(error) { warned = true }
		b.Commands().Add(shell.Command{Name: name, Run: func(context.Context, string) error {
			ran = true
			return nil
		}})
		_ = b.Run(t.Context(), name)
		if ran != reachable || warned == reachable || (b.Commands().Check() == nil) != reachable {
			t.Errorf("%s: ran %v, warned %v", name, ran, warned)
		}
	}
}

func TestZeroAndNilValues(t *testing.T) {
	s, ctx := New(Config{Console: &shell.Console{}}), t.Context()
	_, driverErr := s.AddDriver("A", nil)
	for i, err := range []error{s.NIXE(ctx, nil), s.CON(ctx, nil), s.AddResetRoutine(nil), driverErr} {
		if !errors.Is(err, ErrOperand) {
			t.Errorf("call %d gives %v", i, err)
		}
	}
	if s.Mount(1, nil, "") == nil || DriverFunc(nil).Handle(ctx, nil) == nil || s.RLL(Address{}) == nil || s.NIXE(ctx, &Request{}) == nil {
		t.Error("a call that cannot work gives no error")
	}
	if len(s.ReadMemory(Address{}, -1)) != 0 || len(s.ReadMemory(Address{}, math.MaxInt)) != memorySize {
		t.Error("ReadMemory does not keep within the memory")
	}
	s.WriteMemory(Address{}, nil)
	s.LDIR(Address{}, Address{}, math.MaxInt)
	s.LDDR(Address{}, Address{}, -1)
	s.OUT(math.MinInt, math.MaxInt, nil)
	_, tableErr := VERA(nil, nil, 0)
	if err := errors.Join(tableErr, s.CON(ctx, (*Request)(nil).LIY(OpReadStatus, nil)), s.LOUT(ctx, nil), s.CHL(ctx, Address{}),
		s.SetSpecialKey(0, nil), s.SetDevices(nil), s.Run(ctx, ""), s.Close()); err != nil {
		t.Error(err)
	}
}

func TestAcceptedBytesAreOnTheTapeAfterClose(t *testing.T) {
	b, ctx := newBench(t, ""), t.Context()
	b.must(afero.WriteFile(b.host, "/t.tape", sampleImage(t), 0o644))
	b.must(b.Mount(1, b.host, "/t.tape"))
	r := &Request{Unit: tapeUnit, Mode: OpenNew, Drive: 1, Name: "NOTE"}
	b.must(b.NIXE(ctx, r.LIY(OpOpen, nil)))
	b.must(b.NIXE(ctx, r.LIY(OpWriteBinary, []byte("hello"))))
	b.wantError(b.NIXE(ctx, r.LIY(OpWriteBinary, []byte("more"))), ErrNotReady)
	b.must(b.Close()) // without OpClose

	drive, err := fs.Open(b.host, "/t.tape", Format)
	b.must(err)
	if data, err := drive.Read("NOTE"); !bytes.HasPrefix(data, []byte("hello\xFF")) || r.Count != 0 {
		t.Errorf("the tape has %q, %v", data, err)
	}
}

func TestKeysThatEndALineAtATerminal(t *testing.T) {
	b, screen := terminalBench(t)
	pressed := 0
	b.must(b.SetSpecialKey(2, func(context.Context) error {
		pressed++
		screen.answer = "5\x1b"
		return nil
	}))
	screen.answer = "CA\x02"
	for _, offered := range []string{"", "CA"} {
		line, err := b.ReadCommand(t.Context())
		b.must(err)
		b.run(line)
		if screen.asked.Initial != offered || screen.asked.Keys.End != "\x1b\x13\x02" {
			t.Errorf("the request is %+v", screen.asked)
		}
	}
	screen.answer = "0\x02"
	b.run("DEFINE")
	if pressed != 2 || screen.asked.Initial != "0" || b.Devices()[0].Unit != 1 {
		t.Errorf("the key was pressed %d times, and the last request is %+v", pressed, screen.asked)
	}
}
