package pcos_test

import (
	"context"
	"strings"
	"testing"

	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

// A typist is a terminal with keys to type. It also presses Ctrl-C whenever a
// program makes call 112, as if that came while the program ran.
type typist struct {
	shell.Terminal
	shown     strings.Builder
	keys      string
	interrupt func()
}

func (t *typist) Write(text []byte) (int, error) { return t.shown.Write(text) }
func (t *typist) Size() (columns, rows int)      { return 80, 24 }
func (t *typist) OnInterrupt(handle func())      { t.interrupt = handle }

func (t *typist) PollKey() (shell.Key, bool) {
	key, err := t.ReadKey(context.Background())
	return key, err == nil
}

func (t *typist) ReadKey(context.Context) (shell.Key, error) {
	if t.keys == "" {
		return 0, shell.ErrInputEnded
	}
	key := t.keys[0]
	t.keys = t.keys[1:]
	if key == 'C'-'@' {
		return 0, shell.ErrInterrupted
	}
	return shell.Key(key), nil
}

func TestKeysAtATerminal(t *testing.T) {
	const readLine = "r8=11 r9=9 rr10=buffer sc14 ?r6 "
	for _, test := range []struct {
		name, script, keys string
		want               string
		err                error
	}{
		{"Ctrl-C stops a loop", "sc112 E8FF", "", "", shell.ErrInterrupted},
		{"a program that waits for a key may wind up", "r8=11 sc10 ?r7", "\x03", "0003 ", shell.ErrInterrupted},
		{"but not wait again", "r8=11 loop: sc10 ?r7 >loop", "\x03a", "0003 ", shell.ErrInterrupted},
		{"one that goes on to read a line has heeded it", "r8=11 sc10 " + readLine, "\x03a\r", "a0001 ", nil},
		{"it ends a command and not the program that ran it", pushText("1", "fk r*") + "0DE9 0 sc77 r8=11 sc9 ?r7", "\x03",
			"File Kill Rev. 2.0 \nDelete  0:readme ? FF03 ", nil},
		{"Tab types blanks", readLine + "?buffer:9", "ab\t\t", "ab       0009 [ab       ]", nil},
		{"it is a key to a program that checks", "r8=11 sc9 sc112 sc9 ?r7 sc10 ?r7 sc9 ?r7", "", "FF03 FF03 0000 ", nil},
		{"it answers a second read that follows at once", "r8=11 sc9 sc112 sc10 sc10 ?r7 sc10 ?r7", "", "0003 ", shell.ErrInputEnded},
		{"three in a row stop any program", "r8=11 sc9 loop: sc112 sc10 ?r7 >loop", "", "0003 0003 ", shell.ErrInterrupted},
		{"it breaks off a line", readLine + readLine, "a\x03b\r", "a^C\nFFFF b0001 ", nil},
		{"other keys start the count again", "loop: " + readLine + ">loop", "\x03\x03\r\x03\x03\x03", "^C\nFFFF ^C\nFFFF 0000 ^C\nFFFF ^C\nFFFF ^C\n", shell.ErrInterrupted},
		{"Ctrl-D ends a program", readLine, "\x04", "", shell.ErrEndKey},
		{"a line is edited and hidden", readLine + "?buffer:2", "ax\b\x07b\r", "ax\b \b 0002 [ab]", nil},
		{"a typed key shows at once", "r8=11 sc9 ?r7 sc18 sc9 ?r7", "ab", "FF61 0000 ", nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			term := &typist{keys: test.keys}
			m := newMachine(t, pcos.Config{Console: shell.NewTerminalConsole(term), Trace: func(c shell.Call) {
				if c.Entry == 112 {
					term.interrupt()
				}
			}}, "")
			m.install("keys.cmd", test.script)
			err := m.console.Interruptible(t.Context(), func(ctx context.Context) error { return m.Run(ctx, "keys") })
			if err != test.err || term.shown.String() != test.want || term.interrupt != nil {
				t.Errorf("got %q and %v, want %q and %v", &term.shown, err, test.want, test.err)
			}
		})
	}
}

func TestPipedKeys(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "€\nab\n\x03\n\x03\n")
	warnings := 0
	m.console.OnWarning = func(error) { warnings++ }
	m.prints("r8=11 r9=9 rr10=buffer sc14 ?r6", "€\nab0002")
	if warnings != 1 {
		t.Errorf("a character that the M20 lacks gives %d warnings", warnings)
	}
	m.prints("r8=11 sc9 8C74 E6FD sc10 ?r7", "FF03")
	m.install("key.cmd", "r8=11 sc10")
	m.fails("key", shell.ErrInterrupted)
	m.fails("key", shell.ErrInputEnded)
}

func TestRedirectedKeys(t *testing.T) {
	m := newMachine(t, pcos.Config{SerialIn: strings.NewReader("x\r\ny\n")}, "k")
	m.put(0, "keys", "ab\rline\r", nil)
	m.install("read.cmd", "r8=11 r7=0 sc10 ?r7 sc10 ?r7 sc10 ?r7 r9=9 rr10=buffer sc14 sc10 ?r7")
	m.shows("read +skeys", "0061 0062 000D line006B")
	m.run("rs")
	m.shows("read +scom:", "0078 000D 0079 000D")
}

// Disks can be changed while a program waits for a line, but not by a file on a disk.
func TestHostCommandsWhileAProgramReadsALine(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "!eject 1\n!other\n")
	var commands []string
	m.console.HostCommand = func(_ context.Context, line string) error {
		commands = append(commands, line)
		return m.Eject(1)
	}
	m.prints("r8=1 rr10='1:n' r9=3 r6=0 r7=1 sc22 r8=11 r9=20 rr10=buffer sc14 ?buffer:6 r8=1 sc11 ?r5 sc19",
		"!eject 1\n!other[!other]004A")
	m.put(0, "keys", "!drives\r", nil)
	m.install("line.cmd", "r8=11 r9=20 rr10=buffer sc14 ?buffer:7")
	m.shows("0:line +s0:keys", "[!drives]")
	if len(commands) != 1 {
		t.Errorf("the host has run %q", commands)
	}
}

// This program checks for a key too seldom to count as waiting, as a loop in BASIC does.
func TestPipedCtrlCBreaksALoop(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "\x03\n")
	m.prints("r8=11 again: r4=0 F481 sc9 8C74 E6FA sc10 ?r7", "FF03")
}

// A procedure is closed at its end, and the keyboard then comes back.
func TestAProgramOutlastsItsProcedure(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "k")
	m.put(0, "keys", "a\r", nil)
	start := pushText("1", "-scons:,+s0:keys") + "0DE9 0 sc77 ?r5 r8=11 r7=0 sc10 ?r7 sc10 "
	m.prints(start+start+"sc10 ?r7", "0000 0061 0000 0061 006B")
}
