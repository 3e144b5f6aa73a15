package egos

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// A bench is a system with an empty folder as its tape.
type bench struct {
	*System
	t               *testing.T
	host            afero.Fs
	screen, printer strings.Builder
}

func newBench(t *testing.T, keys string) *bench {
	b := &bench{t: t, host: afero.NewMemMapFs()}
	b.System = New(Config{Console: shell.NewConsole(strings.NewReader(keys), &b.screen), Printer: &b.printer})
	b.must(b.Mount(1, b.host, "/"))
	return b
}

func (b *bench) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b *bench) run(lines ...string) {
	b.t.Helper()
	for _, line := range lines {
		if err := b.Run(b.t.Context(), line); err != nil {
			b.t.Fatalf("%s: %v", line, err)
		}
	}
}

func (b *bench) fails(line string, want error) {
	b.t.Helper()
	b.wantError(b.Run(b.t.Context(), line), want)
}

func (b *bench) wantError(err, want error) {
	b.t.Helper()
	if !errors.Is(err, want) {
		b.t.Errorf("the error is %v, want %v", err, want)
	}
}

// wantScreen compares what has been shown since the last time.
func (b *bench) wantScreen(want string) {
	b.t.Helper()
	if got := b.screen.String(); got != want {
		b.t.Errorf("the screen shows %q, want %q", got, want)
	}
	b.screen.Reset()
}

func (b *bench) wantMemory(at Address, want string) {
	b.t.Helper()
	if got := b.ReadMemory(at, len(want)); string(got) != want {
		b.t.Errorf("%v holds % X, want % X", at, got, want)
	}
}

func (b *bench) poke(at Address, data ...string) { b.WriteMemory(at, joined(data...)) }

// install puts an object in the first free space.
func (b *bench) install(kind Kind, name string, contents ...string) Object {
	b.t.Helper()
	whole := object(kind, name, joined(contents...))
	free, err := b.RSF(uint16(len(whole) - headerSize))
	b.must(err)
	b.WriteMemory(free.At, whole)
	return b.memory.object(free.At)
}

func (b *bench) record(name string, data []byte, load string) {
	b.t.Helper()
	b.must(b.Drives().Drive(1).Write(name, data, fs.Attrs{"load": load}))
}

// regs are the registers in which the calls take and return their values.
type regs struct {
	A          byte
	BC, DE, HL uint16
	carry      bool
}

func (r regs) String() string {
	return fmt.Sprintf("A=%02X BC=%04X DE=%04X HL=%04X carry=%v", r.A, r.BC, r.DE, r.HL, r.carry)
}

// enter calls an entry point as a program does, and checks what it returns.
func (b *bench) enter(entry uint16, in, want regs) {
	b.t.Helper()
	cpu := b.cpu
	cpu.A = in.A
	cpu.SetBC(in.BC)
	cpu.SetDE(in.DE)
	cpu.SetHL(in.HL)
	cpu.SetFlag(z80.FlagC, in.carry)
	stack := cpu.SP
	b.must(cpu.Call(b.t.Context(), entry))
	if got := (regs{cpu.A, cpu.BC(), cpu.DE(), cpu.HL(), cpu.Flag(z80.FlagC)}); got != want || cpu.SP != stack {
		b.t.Errorf("%04X returns %v with SP=%04X, want %v with %04X", entry, got, cpu.SP, want, stack)
	}
}

// Instructions for the tests' programs.
const (
	ret       = "\xC9"
	setCarry  = "\x37"
	noCarry   = "\xB7"
	outToBank = "\xD3\x85"
)

func word(value uint16) string   { return string(littleEndian(value)) }
func callTo(at uint16) string    { return "\xCD" + word(at) }
func jumpTo(at uint16) string    { return "\xC3" + word(at) }
func loadHL(value uint16) string { return "\x21" + word(value) }
func loadA(value byte) string    { return "\x3E" + string([]byte{value}) }
func storeA(at uint16) string    { return "\x32" + word(at) }
