package egos

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

var bank2, bank4 = Segment(2).At, Segment(4).At

func TestChainEntries(t *testing.T) {
	b := newBench(t, "")
	b.run("INIT 02")
	b.install(KindBinary, "FILL", string(make([]byte, 0x7AF0)))
	b.install(KindText, "NOTE", "text")
	b.poke(ram(0xD000), "NOTE,NONE\xFF")

	b.enter(0x0BC7, regs{A: 7, DE: 0xD000}, regs{2, 0x4000, 0xD004, 0x4007, false})
	b.wantMemory(shared(cellSEGD), "\x02")
	b.enter(0x0BCA, regs{A: 7, HL: 0x4000}, regs{2, 0x4000, 0, 0x4003, false})
	b.enter(0x0BBB, regs{HL: 0x4000}, regs{HL: 0x4000})
	b.wantMemory(bank2(0x4000), "\x00\x09\x00\xFF\xFF")
	b.enter(0x0BC4, regs{BC: 0x100}, regs{2, 0x100, 0, 0x4000, false})
	b.wantMemory(bank2(0x4103), "\x00\xF6\x7E")

	b.enter(0x0BC7, regs{A: 7, DE: 0xD005}, regs{0xC7, 0, 0xD005, 0xC000, true})
	b.enter(0x0BC4, regs{BC: 0x9000}, regs{0xC7, 0x9000, 0, 0xC000, true})
	b.enter(0x0BBB, regs{HL: 0xC000}, regs{0xFD, 0, 0, 0xC000, true})
}

func TestNumberEntries(t *testing.T) {
	b := newBench(t, "")
	b.poke(ram(0xD000), "12AF,0000 65535a")
	b.enter(0x0BD0, regs{A: 0x84, BC: 7, DE: 0xD000}, regs{4, 7, 0xD004, 0x12AF, false})
	b.enter(0x0BD0, regs{A: 0x04, DE: 0xD000}, regs{2, 0, 0xD002, 12, true})
	b.enter(0x0BD0, regs{A: 0x05, DE: 0xD00A}, regs{5, 0, 0xD00F, 65535, false})
	b.enter(0x0BD0, regs{A: 0x82, DE: 0xD00F}, regs{0, 0, 0xD00F, 0, true})
	b.enter(0x0BD0, regs{A: 0x84, DE: 0xD005}, regs{4, 0, 0xD009, 0, false})
	if !b.cpu.Flag(z80.FlagZ) {
		t.Error("a zero does not set Z")
	}
	b.enter(0x0BEB, regs{A: 0x0C, HL: 0xD000}, regs{A: 0x0C, HL: 0xD002})
	b.wantMemory(ram(0xD000), "0CAF")
}

func TestTextEntries(t *testing.T) {
	b := newBench(t, "")
	b.poke(ram(0xD000), "ONE\rTWO\xFF")
	b.enter(0x0BC1, regs{BC: 99, DE: 5, HL: 0xD000}, regs{BC: 8, DE: 5, HL: 0xD008})
	b.enter(0x0BD3, regs{BC: 99, HL: 0xD000}, regs{BC: 4, HL: 0xD004})
	b.enter(0x0BBE, regs{BC: 2, DE: 0x0304, HL: 0xD000}, regs{BC: 2, DE: 0x0304, HL: 0xD002})
	b.wantScreen("ONE\nTWOONE\n    ON")
	kept := regs{1, 2, 0x0228, 4, true}
	for _, entry := range []uint16{0x0BD9, 0x0BDC, 0x0BDF, 0x0BD6, 0x0BF7} {
		b.enter(entry, kept, kept)
		if entry == 0x0BD6 {
			b.wantMemory(shared(cellCursor), "\x18\xE5") // 280 across and 228 up
		}
	}
	b.enter(0x0BF4, regs{HL: 0xD000}, regs{HL: 0xD000})
	b.enter(0x0BE5, regs{A: 0xC9}, regs{A: 0xC9})
	b.wantScreen("\n\nONE\nTWO\nERROR %C9\n")
}

func TestSegmentLoadsAndStores(t *testing.T) {
	b := newBench(t, "")
	b.poke(shared(cellSEGD), "\x02\x04")
	b.poke(Segment(8).At(0x5000), "abcd")
	b.poke(bank2(0x5000), "efgh")
	b.poke(bank4(0x5000), "ijkl")
	b.cpu.IX, b.cpu.IY = 0x5002, 0x5003
	in := regs{8, 0, 0x5001, 0x5000, true}
	for i := range uint16(12) {
		b.enter(0x203D+3*i, in, regs{'a' + byte(i), 0, 0x5001, 0x5000, true})
	}
	for i, entry := range []uint16{0x2061, 0x2064, 0x206A, 0x206D} {
		in.A = '1' + byte(i)
		b.enter(entry, in, in)
	}
	b.wantMemory(bank2(0x5000), "1f2h")
	b.wantMemory(bank4(0x5000), "3j4l")

	b.enter(0x2037, regs{9, 4, 0x6000, 0x5000, false}, regs{9, 0, 0x6004, 0x5004, false})
	b.enter(0x203A, regs{9, 2, 0x6005, 0x5003, false}, regs{9, 0, 0x6003, 0x5001, false})
	b.wantMemory(bank4(0x6000), "1f2h2h\xFF")
	b.wantMemory(ram(0x6000), "\xFF")
	b.LDIR(bank4(0x6001), bank4(0x6000), 3)
	b.wantMemory(bank4(0x6000), "11112h")
}

func TestSegmentCallsAndJumps(t *testing.T) {
	const readBank, loadFromHL, incHL = "\xDB\x85", "\x7E", "\x23"
	fetch := loadFromHL + incHL + incHL
	for name, test := range map[string]struct {
		code string
		want Error
	}{
		"CHL":  {loadA(2) + callTo(0x200D), 2},
		"CHD":  {callTo(0x2010), 2},
		"back": {callTo(0x2010) + readBank, 1},
		"JHL":  {loadA(4) + jumpTo(0x2004), 4},
		"JHD":  {jumpTo(0x2007), 2},
		"SYS":  {callTo(0x201C) + incHL + incHL + loadFromHL, 0x37},
		"S1C":  {"\x0E\x02" + callTo(0x201F) + readBank, 2},
		"S1A":  {loadA(3) + callTo(0x2022) + fetch, 0xDB},
		"S2C":  {"\x0E\x02" + callTo(0x2025) + readBank, 4},
		"S2A":  {loadA(2) + callTo(0x2028) + readBank + "\x47" + readBank + "\x80", 5}, // LD B,A; ADD A,B
		"JPD":  {"\xE5" + jumpTo(0x200A), 2},                                           // PUSH HL
		"CAD":  {"\xE5" + callTo(0x2013) + "\x47" + readBank + "\x80", 3},              // PUSH HL; LD B,A; ADD A,B
		"S3C":  {loadA(8) + storeA(cellSEG3) + "\x0E\x02" + callTo(0x202B) + readBank, 8},
		"S3A":  {loadA(8) + storeA(cellSEG3) + loadA(2) + callTo(0x202E) + readBank, 8},
		"S4C":  {loadA(16) + storeA(cellSEG4) + "\x0E\x02" + callTo(0x2031) + readBank, 16},
		"S4A":  {loadA(16) + storeA(cellSEG4) + loadA(2) + callTo(0x2034) + readBank, 16},
		"S0C":  {loadA(32) + "\x0E\x02" + callTo(0x2073) + readBank, 32},
		"port": {jumpTo(0xD000), 0xDB},
		"none": {jumpTo(0xD010), 0xFF},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, "")
			b.poke(bank2(0x5000), readBank, setCarry, ret)
			b.poke(bank4(0x5000), readBank, setCarry, ret)
			b.poke(ram(0xD000), loadA(2), outToBank, loadFromHL, setCarry, ret)
			b.poke(ram(0xD010), loadA(0), outToBank, loadFromHL, setCarry, ret)
			b.install(KindCommand, "P", loadHL(0x0402), "\x22"+word(cellSEGD), loadHL(0x5000), test.code, setCarry, ret)
			b.fails("P", test.want)
			b.run("CAT")
		})
	}
}

func TestCommandInAnotherSegment(t *testing.T) {
	b := newBench(t, "")
	b.run("INIT 02")
	b.install(KindBinary, "FILL", string(make([]byte, 0x7AF0)))
	b.install(KindCommand, "SAY", "\xEB", callTo(0x0BF4), "\x3A"+word(cellSEGC), setCarry, ret) // EX DE,HL
	b.screen.Reset()
	b.fails("SAY  two words ", Error(2))
	b.wantScreen("two words \nERROR %02\n")
}

func TestProgramsRunTheROMsCommands(t *testing.T) {
	b := newBench(t, "")
	b.poke(ram(0xD000), "NEW,01,4000,4100\xFF")
	saved := false
	b.Commands().Add(shell.Command{Name: "LOOK", Run: func(context.Context, string) error {
		_, err := b.host.Stat("/NEW")
		saved = err == nil
		return nil
	}})
	look, err := b.RSU(KindCommand, "LOOK")
	b.must(err)
	b.install(KindCommand, "P", "\x11"+word(0xD000), callTo(0x146D), callTo(look.Body.Offset), jumpTo(0x146D))
	b.fails("P", ErrFileExists)
	if !saved {
		t.Error("the file did not reach the host while the program ran")
	}
	b.install(KindCommand, "Q", callTo(0x0B10), setCarry, ret)
	b.run("Q")
	b.fails("Q", ErrNotFound)
}

func TestProgramsThatGoAstray(t *testing.T) {
	for code, want := range map[string]string{
		callTo(0x0100):              "stopped at 0100H, which is a part of the ROM that is not provided; it came from 4005H",
		"\xF3\x76":                  "HALT with interrupts off",
		"\x76":                      shell.ErrInputEnded.Error(),
		jumpTo(0x9000):              "empty memory reads as this RST); it came from 9000H",
		"\xCF":                      "no jump at FEEBH",
		strings.Repeat("\x00", 1e4): "stopped",
		loadA(3) + outToBank:        "several segments at once (03H)",
		loadA(31) + callTo(0x2022):  "room for 30",
		callTo(0x0BCD) + "\x18\xFB": shell.ErrInputEnded.Error(),
	} {
		b := newBench(t, "")
		b.install(KindCommand, "P", code)
		if err := b.Run(t.Context(), "P"); err == nil || !strings.Contains(err.Error(), want) ||
			want != shell.ErrInputEnded.Error() && !errors.As(err, new(*shell.Fault)) {
			t.Errorf("% .8X gives %v, want %q", code, err, want)
		}
		b.run("CATA")
	}
}

func TestContextStopsAProgram(t *testing.T) {
	b := newBench(t, "")
	b.install(KindCommand, "P", "\x18\xFE")
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	b.wantError(b.Run(ctx, "P"), context.DeadlineExceeded)
	b.wantError(b.Run(ctx, "CAT"), context.DeadlineExceeded)
	b.wantScreen("")
}

func TestRestartsAndTheROM(t *testing.T) {
	b := newBench(t, "")
	b.poke(shared(0xFEEE), loadA(0x10), ret)
	b.install(KindCommand, "P", storeA(chainStart), "\xD7", setCarry, ret)
	b.install(KindCommand, "Q", loadA(0x42), callTo(0x0BE5), setCarry, jumpTo(0x0BB5))
	b.fails("P", Error(0x10))
	b.run("Q", "DEACT")
	b.wantScreen("ERROR %10\n\nERROR %42\nOK\n") // the OK is that of DEACT
	b.wantMemory(shared(chainStart), "\x02")
}

func TestResetRoutines(t *testing.T) {
	b := newBench(t, "")
	b.must(b.AddResetRoutine(func(ctx context.Context) error { return b.LOUT(ctx, []byte("FROM GO\r")) }))
	b.poke(ram(0xD000), "FROM RAM\r\xFF")
	b.install(KindReset, "", loadHL(0xD000), jumpTo(0x0BF4))
	b.install(KindCommand, "P", "\xC7")
	const greeting = "             mc 80.30. microcomputer\n                             Version 3.0/1,2\nFROM GO\n"
	b.must(b.Boot(t.Context()))
	b.wantScreen(greeting + "FROM RAM\nOK\n")
	b.run("P")
	b.wantScreen(greeting + "FROM RAM\nOK\n")

	b.install(KindReset, "", "\xC7")
	b.wantError(b.Boot(t.Context()), errResetLoop)
	b.screen.Reset()
	b.run("INIT")
	b.wantScreen(greeting + "OK\n")
}

func TestKeys(t *testing.T) {
	b := newBench(t, "a\x01\x1b\nrest\n")
	b.install(KindCommand, "CHECK", callTo(0x0BCD), ret)
	b.install(KindCommand, "WAIT", callTo(0x0BCD), "\x28\xFB", ret)
	b.poke(ram(0xD000), loadA('!'), storeA(0xD100), ret)
	b.poke(specialKeyExit(1), jumpTo(0xD000))
	b.run("CHECK")
	b.fails("WAIT", Error('a'))
	b.fails("WAIT", Error(KeyOff))
	b.wantMemory(ram(0xD100), "!")
	b.fails("WAIT", Error(KeyEnter))
	if line, err := b.ReadCommand(t.Context()); line != "rest" {
		t.Errorf("the next command is %q, %v", line, err)
	}
}

func TestSpecialKeysInGo(t *testing.T) {
	b, pressed := newBench(t, ""), 0
	b.must(b.SetSpecialKey(7, func(context.Context) error { pressed++; return nil }))
	b.must(errors.Join(b.SpecialKey(t.Context(), 7), b.SpecialKey(t.Context(), 6)))
	b.run("\x07", "INIT", "\x07")
	if pressed != 2 {
		t.Errorf("the routine ran %d times", pressed)
	}
	b.wantError(b.SpecialKey(t.Context(), 8), ErrOperand)
	b.wantError(b.SetSpecialKey(-1, nil), ErrOperand)
}

func TestTrace(t *testing.T) {
	var calls []string
	s := New(Config{Trace: func(c shell.Call) { calls = append(calls, c.String()) }})
	s.WriteMemory(ram(0x5000), joined(loadA(0x12), loadHL(0xD000), callTo(0x0BEB), callTo(0x0BCD), callTo(0x0BF1), ret))
	s.WriteMemory(shared(localStack), make([]byte, vectorSize))
	if err := s.CHL(t.Context(), ram(0x5000)); err != nil {
		t.Fatal(err)
	}
	want := "0BEB HBS(AF=1200 BC=0000 DE=0000 HL=D000) = AF=1200 BC=0000 DE=0000 HL=D002, returning to 5008\n" +
		"0BF1 NIXE(IY=F5F1) = 00 00 00 00 00 00 00 00 00 00 C7 00 00, returning to 500E"
	if got := strings.Join(calls, "\n"); got != want {
		t.Errorf("the trace is\n%s", got)
	}
}
