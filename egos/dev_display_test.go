package egos

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/dosfamily/shell"
)

// terminal is a screen of five rows that obeys the sequences which the display sends.
type terminal struct {
	rows        [5][]byte
	row, column int
	keys        []shell.Key
	answer      string
	asked       shell.LineRequest
}

var token = regexp.MustCompile(`(?s)\x1b\[(\d*);?(\d*)([HJK])|\x1b\[\?25[hl]|.`)

func (t *terminal) Write(text []byte) (int, error) {
	for _, m := range token.FindAllStringSubmatch(string(text), -1) {
		row, _ := strconv.Atoi(m[1])
		column, _ := strconv.Atoi(m[2])
		switch {
		case m[3] == "H":
			t.row, t.column = max(row-1, 0), max(column-1, 0)
		case m[3] == "J":
			clear(t.rows[t.row:])
		case m[3] == "K":
			t.rows[t.row] = t.rows[t.row][:min(t.column, len(t.rows[t.row]))]
		case m[0] == "\n" && t.row == len(t.rows)-1:
			t.rows, t.column = [5][]byte(append(t.rows[1:], nil)), 0
		case m[0] == "\n":
			t.row, t.column = t.row+1, 0
		case m[0] == "\r":
			t.column = 0
		case m[0] != "\a" && len(m[0]) == 1:
			line := &t.rows[t.row]
			*line = slices.Replace(*line, t.column, min(t.column+1, len(*line)), m[0][0])
			t.column++
		}
	}
	return len(text), nil
}

func (t *terminal) ReadLine(_ context.Context, request shell.LineRequest) (string, error) {
	t.asked = request
	_, err := t.Write([]byte(t.answer + "\n"))
	return t.answer, err
}

func (t *terminal) ReadKey(context.Context) (shell.Key, error) {
	if key, ok := t.PollKey(); ok {
		return key, nil
	}
	return 0, shell.ErrInterrupted
}

func (t *terminal) PollKey() (key shell.Key, ok bool) {
	ok = len(t.keys) > 0
	if ok {
		key, t.keys = t.keys[0], t.keys[1:]
	}
	return key, ok
}

func (t *terminal) Size() (int, int)   { return 80, len(t.rows) }
func (t *terminal) OnInterrupt(func()) {}

func (t *terminal) want(test *testing.T, want string) {
	test.Helper()
	var rows []string
	for _, row := range t.rows {
		rows = append(rows, strings.TrimRight(string(row), " "))
	}
	if got := strings.Join(rows, "|"); got != want {
		test.Errorf("the screen shows %q, want %q", got, want)
	}
}

func terminalBench(t *testing.T) (*bench, *terminal) {
	screen := &terminal{}
	return &bench{System: New(Config{Console: shell.NewTerminalConsole(screen)}), t: t}, screen
}

func TestPictureAtATerminal(t *testing.T) {
	b, screen := terminalBench(t)
	b.WBN([]byte("old\r"))
	b.OUT(2, 3, []byte("middle"))
	b.OUT(0, 1, []byte("top"))
	b.OUT(24, 0, []byte("bottom"))
	b.OUT(2, 6, []byte("D\x19"))
	screen.want(t, " top||   midD||bottom")
	b.ROU()
	b.WLN([]byte("!"))
	screen.want(t, "| top||   midD!|")
	b.ROL()
	b.ROL()
	screen.want(t, "|   midD!|||")

	screen.answer = "typed"
	b.OUT(4, 0, []byte("?"))
	b.must(b.CON(t.Context(), &Request{Op: OpReadLine, Data: make([]byte, 9)}))
	screen.want(t, "|   midD!|||?typed")
	b.WBN([]byte("\rnext"))
	screen.want(t, "   midD!|||?typed|next")

	b.WBN([]byte("\x0C" + strings.Repeat("-", 75)))
	b.WLN([]byte(strings.Repeat("=", 99)))
	b.BFE(0, 0)
	b.must(b.reply(nil))
	screen.want(t, strings.Repeat("-", 73)+"|--"+strings.Repeat("=", 71)+"|OK||")
}

func TestAProgramMayRestoreTheCursorCell(t *testing.T) {
	b, screen := terminalBench(t)
	b.CLB()
	b.ROL()
	b.BFE(1, 40)
	saved := b.ReadMemory(shared(cellCursor), 2)
	b.OUT(3, 0, []byte("A"))
	b.WriteMemory(shared(cellCursor), saved)
	b.WBN([]byte("B"))
	screen.want(t, "|"+strings.Repeat(" ", 40)+"B||A|")
}

func TestAFailedLineIsOffered(t *testing.T) {
	b, screen := terminalBench(t)
	b.fails("CAX", ErrNotFound)
	for _, want := range []string{"CAX", ""} {
		if _, err := b.ReadCommand(t.Context()); err != nil || screen.asked.Initial != want {
			t.Errorf("%q is offered (%v), want %q", screen.asked.Initial, err, want)
		}
	}
}

func TestKeysAtATerminal(t *testing.T) {
	b, screen := terminalBench(t)
	screen.keys = []shell.Key{'ä', shell.KeyLeft, shell.KeyRight, shell.KeyHome, shell.KeyInsert, shell.KeyDelete, shell.KeyPageUp, 'z'}
	var codes []byte
	for range 1100 { // long enough to count as waiting, which must not block
		key, pressed, err := b.TST(t.Context())
		b.must(err)
		if pressed {
			codes = append(codes, key)
		}
	}
	if string(codes) != "\x08\x0C\x0D\x0B\x7Fz" {
		t.Errorf("the codes are % X", codes)
	}

	// A special key interrupts a program that never looks at the keyboard.
	screen.keys = []shell.Key{shell.KeyPageDown}
	b.poke(ram(0xD000), loadA(0), storeA(0xD100), ret)
	b.poke(specialKeyExit(4), jumpTo(0xD000))
	b.install(KindCommand, "P", "\x3A"+word(0xD100), noCarry, "\x20\xFA", ret)
	b.run("P")
}

func TestLongListingsPause(t *testing.T) {
	b, screen := terminalBench(t)
	b.install(KindText, "A")
	b.run("CATA") // just one page
	b.install(KindText, "B")
	b.fails("CATA", shell.ErrInterrupted)
	screen.keys = []shell.Key{'x', shell.KeyEnter}
	b.run("CATA")
}
