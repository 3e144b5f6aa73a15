package egos

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// assign puts a driver before all others.
func (b *bench) assign(unit int, driver Object) {
	b.must(b.SetDevices(slices.Insert(b.Devices(), 0, Device{Unit: unit, Driver: driver.At})))
}

// request makes a request through NIXE as a program does, and checks the answer.
func (b *bench) request(unit byte, op Op, data, length, wantLength uint16, want Error) {
	b.t.Helper()
	b.memory.set(b.processor.field(vectorUnit), unit)
	in := regs{A: byte(op), BC: length, HL: data}
	b.enter(0x0BE8, in, in)
	b.must(b.cpu.Call(b.t.Context(), entryNIXE))
	b.wantMemory(b.processor.field(vectorLength), word(wantLength))
	b.wantMemory(b.processor.field(vectorCode), string([]byte{byte(want)}))
}

func TestConsoleRequests(t *testing.T) {
	b := newBench(t, "typed\nfar too long\n\nchanged\x1b\nÄ\n")
	b.request(1, OpReadLine, 0xD000, 10, 5, completed)
	b.wantMemory(ram(0xD000), "typed\x00\xFF")
	b.request(1, OpReadBinary, 0xD000, 3, 3, completed)
	b.wantMemory(ram(0xD000), "fared\x00")
	b.request(1, OpEditLine, 0xD000, 10, 5, completed)
	b.wantMemory(b.processor.field(vectorCursor), "\x05\x11")
	b.request(1, OpEditLine, 0xD000, 10, 7, completed)
	b.wantMemory(b.processor.field(vectorCursor), "\x07\x13")
	b.wantScreen("typed\nfar too long\nfared\nchanged\n")
	b.request(1, OpReadLine, 0xD100, 10, 0, ErrBadCharacter)
	b.screen.Reset()

	b.poke(ram(0xD000), "A\rB\tC\x07\x01\x19\xC4\xFF")
	b.request(2, OpWriteLine, 0xD000, 20, 2, completed)
	b.request(2, OpWriteBinary, 0xD000, 20, 10, completed)
	b.wantScreen("AA\nB        CD")

	b.request(3, OpReadStatus, 0xD000, 6, 6, completed)
	b.wantMemory(ram(0xD000), "\x84\x00\x11\x0B\x18\x20") // ENTER was the last key, and the cursor is after the D
	b.poke(ram(0xD003), "\x02\x05")
	b.request(3, OpWriteStatus, 0xD000, 5, 5, completed)
	b.WBN([]byte("X"))
	b.wantScreen("\n  X")

	b.request(3, OpOpen, 0, 0, 0, completed)
	b.request(3, 0x08, 0, 0, 0, ErrInvalidRequest)
	b.request(9, OpWriteBinary, 0, 0, 0, ErrNotFound)
	b.poke(shared(deviceTable), "\x01")
	b.request(1, OpWriteBinary, 0, 0, 0, ErrNotReady)
}

func TestTapeRequestsOfAProgram(t *testing.T) {
	b := newBench(t, "")
	header := tape.NewHeader(0x7000, 0)
	b.WriteMemory(ram(0xD000), header[:])
	b.poke(ram(0xD100), "\x02\x01\x03OWN")
	b.poke(b.processor.field(vectorReturn), word(0), word(0), "\x00", word(0xD100))
	b.poke(b.processor.field(vectorSegment), "\x02")
	b.poke(bank2(0x5000), strings.Repeat("A", 256), strings.Repeat("B", 256))
	b.request(4, OpWriteBinary, 0x5000, 300, 0, ErrNotReady)
	b.request(4, OpOpen, 0xD000, 128, 128, completed)
	b.request(4, OpWriteBinary, 0x5000, 300, 512, completed)
	b.request(4, OpClose, 0, 0, 0, completed)

	b.poke(ram(0xD100), "\x00")
	b.request(4, OpOpen, 0xD200, 128, 128, completed)
	b.wantMemory(ram(0xD209), "\x02\x00\x00\xB0\x02\x00\x00\x01\x00\x01\x00\x00\x70")
	b.request(4, OpReadBinary, 0x6000, 1, 256, completed)
	b.request(4, OpReadBinary, 0x6100, 512, 256, ErrEndOfFile)
	b.wantMemory(bank2(0x60FF), "AB")
	b.request(4, OpReadLine, 0, 0, 0, ErrInvalidRequest)

	// The vector can name where to go on, after an error or without waiting.
	b.poke(ram(0xD100), "\x01")
	b.poke(ram(0xD300), loadA('E'), storeA(0xD400), jumpTo(commandReturn))
	b.poke(ram(0xD310), loadA('D'), storeA(0xD401), ret)
	b.poke(b.processor.field(vectorReturn), word(0xD310), word(0xD300))
	b.request(4, OpOpen, 0xD200, 128, 0, ErrInvalidOpen)
	b.request(4, OpClose|opNoWait, 0, 0, 0, completed)
	b.wantMemory(ram(0xD400), "ED")
}

func TestTapeRequestsFromGo(t *testing.T) {
	b, ctx := newBench(t, ""), t.Context()
	r := &Request{Unit: 4, Mode: OpenNew, Drive: 1, Name: "NOTE"}
	b.must(b.NIXE(ctx, r.LIY(OpOpen, nil)))
	b.must(b.NIXE(ctx, r.LIY(OpWriteBinary, []byte("text"))))
	if data, err := afero.ReadFile(b.host, "/NOTE"); len(data) != 256 || !bytes.HasPrefix(data, []byte("text\xFF")) {
		t.Errorf("the host has %q, %v", data, err)
	}
	b.wantError(b.NIXE(ctx, r.LIY(OpReadBinary, nil)), ErrNotReady)
	r.Name = "OTHER"
	b.wantError(b.NIXE(ctx, r.LIY(OpOpen, make([]byte, 128))), ErrOperand)
	r.Mode, r.Name = OpenInput, "NOTE"
	b.must(b.NIXE(ctx, r.LIY(OpOpen, nil)))
	b.wantError(b.NIXE(ctx, r.LIY(OpReadBinary, make([]byte, 257))), io.EOF)
}

func TestAGoDriverInPlaceOfTheTape(t *testing.T) {
	b := newBench(t, "")
	var seen []string
	driver, err := b.AddDriver("SPY", DriverFunc(func(ctx context.Context, r *Request) error {
		seen = append(seen, fmt.Sprintf("%02X %s %d", r.Op, r.Name, len(r.Data)))
		return b.klog.Handle(ctx, r)
	}))
	b.must(err)
	b.run("INIT", "ACT SPY")
	b.assign(tapeUnit, driver)
	b.run("WRITE A,01,4000,4101")
	if want := []string{"04 A 128", "0E  512", "06  0"}; !slices.Equal(seen, want) {
		t.Errorf("the requests were %q", seen)
	}
}

func TestDriversInMachineCode(t *testing.T) {
	b := newBench(t, "asked\n")
	b.record("A", object(KindText, "LOADED", make([]byte, 246)), "0000")
	b.assign(tapeUnit, b.install(KindDriver, "TOKLOG", jumpTo(0x1008)))
	b.assign(9, b.install(KindDriver, "TOCON", jumpTo(entryCON)))
	lpt := b.install(KindDriver, "LPT", string(printerDriver()))
	b.assign(listUnit, lpt)

	r := &Request{Unit: 9, Op: OpEditLine, Data: make([]byte, 9)}
	b.must(b.NIXE(t.Context(), r))
	if string(r.Data[:r.Count]) != "asked" || r.EndKey != KeyEnter {
		t.Errorf("the answer is %+v", r)
	}
	b.wantError(b.NIXE(t.Context(), r.LIY(OpWriteBinary, make([]byte, maxCopied+1))), ErrOperand)
	b.fails("READ B", ErrFileNotFound)
	b.run("READ A", "CAT 7")
	b.poke(ram(0xD000), "RAW\r\n")
	b.request(listUnit, OpWriteBinary, 0xD000, 5, 5, completed)
	b.request(listUnit, OpReadBinary, 0xD000, 5, 5, ErrInvalidRequest)
	if got, want := b.printer.String(), "\nLOADED.......................%07 %01.4047\n\nRAW\n"; got != want {
		t.Errorf("the printer has %q", got)
	}
	b.must(b.RLL(lpt.At))
	b.wantError(b.LZOU(t.Context()), ErrNotReady)
}

func TestLOUTSparesAProgramThatHasMovedIY(t *testing.T) {
	b := newBench(t, "")
	b.assign(listUnit, b.install(KindDriver, "LPT", string(printerDriver())))
	b.poke(ram(0x5000), "TEXT\xFF")
	b.cpu.IY = 0x5005
	b.enter(0x0BF4, regs{HL: 0x5000}, regs{HL: 0x5000})
	b.wantMemory(ram(0x5000), "TEXT\xFF")
	if b.printer.String() != "TEXT" {
		t.Errorf("the printer has %q", b.printer.String())
	}
}

func TestLOUTSendsAtMostALine(t *testing.T) {
	b := newBench(t, "")
	b.must(b.LOUT(t.Context(), bytes.Repeat([]byte("x"), 100)))
	b.wantScreen(strings.Repeat("x", 71))
}

func TestDeviceTableLimits(t *testing.T) {
	b := newBench(t, "")
	b.run("ACT " + strings.Repeat("CON,", 14) + "CON")
	b.fails("ACT KLOG", ErrTableFull)
	b.wantError(b.SetDevices([]Device{{Unit: 32}}), ErrOperand)
	b.run("DEACT")
	if len(b.Devices()) != 4 {
		t.Errorf("the table is %v", b.Devices())
	}
	b.poke(shared(deviceTable), strings.Repeat("\x81", 0x400)) // a table without an end
	b.run("LADT", "INIT")
}

func TestTheExtensionROMFills(t *testing.T) {
	b, count := newBench(t, ""), 0
	_, err := b.AddDriver("NO NAME", nil)
	b.wantError(err, fs.ErrBadName)
	for err = nil; err == nil; count++ {
		_, err = b.AddDriver("DRIVER1", &b.klog)
	}
	b.Commands().Add(shell.Command{Name: "LATE"})
	b.wantError(err, ErrNoRoom)
	b.wantError(b.AddResetRoutine(b.greet), ErrNoRoom)
	if err := b.Run(t.Context(), "LATE"); count-1 != 512 || !strings.Contains(err.Error(), "cannot hold") {
		t.Errorf("%d drivers fit, and a further command gives %v", count-1, err)
	}
	b.run("DIR")
}
