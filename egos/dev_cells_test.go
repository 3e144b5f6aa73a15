package egos

import (
	"context"
	"image"
	"strings"
	"testing"

	"example.com/dosfamily/shell"
)

func TestCellsAfterInit(t *testing.T) {
	fresh, initialized := newBench(t, ""), newBench(t, "")
	initialized.run("INIT")
	for _, b := range []*bench{fresh, initialized} {
		for at, want := range map[uint16]string{
			0xF5F1: "\x06\x6F\x08\xF1\xF5\x00\x00\x80\xF8\x01\x01\x00\x00\x00\x00",
			0xF900: "\x30\xFA",
			0xFB40: "\xA4\x0C\x00\x0A\xD7\xFF\xC1\xC0\xFF\xFF\x00\xC0\x00\xF6",
			0xFB58: "\x00\x08",
			0xFB60: "\x87\x00\x00\x00\x18\x20\x40\x60\x80\xA0\xC0\xE0\x00",
			0xFB7D: "\xFF\x90\x90",
			0xFBF6: "\x00\xF0",
			0xFBFB: "\x01\x01\x01\x01\x01",
			0xFEE8: "\xED\x45",
			0xFEFD: "\x18\xFE",
			0xFFB0: "\x69\x1B\xAE\x1B",
			0xFFEA: "\x24\x1F",
			0xFFEE: "\x6F\x04",
			0xFFFC: "\x4B\x04",
			0x0CA4: "\x66\x0D\x6D\x0D",
		} {
			b.wantMemory(shared(at), want)
		}
	}
}

func TestCellsFollowInputAndOutput(t *testing.T) {
	b := newBench(t, "CAT 9\nabc\n")
	line, err := b.ReadCommand(t.Context())
	b.must(err)
	b.run(line)
	b.wantMemory(shared(inputBuffer), "CAT 9\x19")
	b.wantMemory(shared(codeBuffer), "\xB1CAT 9\xFF")
	b.wantMemory(shared(cellBufferStart), "\x80\xFB\xD1\xFB\x85\xFB\x85\xFB")
	b.wantMemory(shared(cellLastKey), "\x11")
	b.wantMemory(shared(cellTextStatus), "\x01")
	b.wantMemory(shared(consoleStatus), "\x84")

	b.CLB()
	b.OUT(2, 10, []byte("?"))
	b.wantMemory(shared(cellColumn), "\x0B\x02")
	b.request(1, OpReadLine, 0xD000, 16, 3, completed)
	b.wantMemory(shared(cellInputVector), "\xF1\xF5\x00\xD0\x10\xD0\x03\xD0\x03\xD0")
	b.wantMemory(shared(cellFieldStart), "\x4D\xE4\x62\xE4\x62\xE4") // columns 11 and 14 of row 2

	b.screen.Reset()
	b.poke(shared(cellTabStops), "\x0E")
	b.WBN([]byte("\ta\tb"))
	b.wantScreen("    a" + strings.Repeat(" ", 13) + "b")
}

func TestAProgramWatchesTheKeyboardsCell(t *testing.T) {
	const loadLastKey, untilNotZero = "\x3A\x62\xFB", "\xB7\x28\xFA"
	code := loadA(0) + storeA(cellLastKey) + loadLastKey + untilNotZero
	b := newBench(t, "A\nnext\n")
	b.install(KindCommand, "GLANCE", loadLastKey, noCarry, ret)
	b.install(KindCommand, "KEY", code, setCarry, ret)
	b.run("GLANCE")
	b.fails("KEY", Error('A'))
	b.wantMemory(shared(cellRawKey), "A")
	if line, err := b.ReadCommand(t.Context()); line != "next" {
		t.Errorf("the next command is %q, %v", line, err)
	}

	b, screen := terminalBench(t)
	screen.keys = []shell.Key{'x', 'y'}
	b.install(KindCommand, "KEY", code, callTo(0x0BE2), ret) // TST gets the same key
	b.fails("KEY", Error('x'))
}

func TestFurtherEntriesOfTheKernel(t *testing.T) {
	b := newBench(t, "")
	b.CLB()
	const row1 = 0xEE00
	b.enter(0x0BB8, regs{A: 'X', DE: row1 + 14}, regs{A: 'X', DE: row1 + 21})
	b.enter(0x0BB8, regs{A: 1, DE: row1}, regs{A: 1, DE: row1, carry: true})
	b.WBN([]byte("home"))
	if s := b.Snapshot(); s.Rows[0] != "home" || s.Rows[1] != "  X" || s.Cursor != image.Pt(4, 0) {
		t.Errorf("the screen is %q", s.Rows)
	}

	b.cpu.IY = 0
	b.poke(shared(localStack), "junk")
	b.must(b.cpu.Call(t.Context(), 0x0BFA))
	b.wantMemory(shared(b.cpu.IY), "\x06\x6F\x08")
}

func TestWaitingForAbsentHardwareWarnsOnce(t *testing.T) {
	for want, code := range map[string]string{
		"reads port D2H":     "\xDB\xD2\x18\xFC",
		"through port C1H":   "\xD3\xC1\x18\xFC",
		"waits for a key":    "\xF3\x3A\x62\xFB\x18\xFB", // DI; LD A,(FB62H); JR
		"of mode 2":          "\x18\xFE",
		"vector is at FFD8H": loadHL(0x5000) + "\x22\xD8\xFF" + "\x76\x18\xFD", // LD (FFD8H),HL; HALT; JR
	} {
		b := newBench(t, "ab")
		ctx, cancel := context.WithCancel(t.Context())
		var warnings []string
		b.console.OnWarning = func(err error) {
			warnings = append(warnings, err.Error())
			cancel()
		}
		b.install(KindCommand, "P", code)
		b.wantError(b.Run(ctx, "P"), context.Canceled)
		if len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("the warnings are %q, want %q", warnings, want)
		}
	}
}
