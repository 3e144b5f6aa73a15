package ptdos

import (
	"context"
	"io"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/shell"
)

func TestCloseKeepsWhatWriteAccepted(t *testing.T) {
	b := newBench(t, "", Config{})
	// This driver passes each block on to file #3.
	b.put("D.S", " COPY NPTDEFS| ORG 7000H| DW 0,0,0,0,PUT,0,0,0,0,0,100| DB 0| DW 0|"+
		"PUT MOV B,D| MOV C,E| XCHG| MVI A,3| CALL SYS| DB WBLOP| JMP 0| POP H| INX H| INX H| INX H| PCHL|", nil)
	b.must(b.run("ASSM D.S,,DEV;RETYPE DEV,D;CREATE A/1"))
	file, device := b.opened("A/1"), b.opened("DEV")
	b.must(errorOf(io.WriteString(file, "direct,")), errorOf(io.WriteString(device, "buffered")), b.Close())
	if got, err := afero.ReadFile(b.host, "/b/A"); string(got) != "direct,buffered" {
		t.Errorf("the host has %q (error: %v)", got, err)
	}
}

func TestZeroValues(t *testing.T) {
	b := newBench(t, "", Config{})
	b.fails(b.AddDriver("NIL", nil), ErrDriver)
	for _, f := range []*File{nil, {}} {
		b.fails(f.Close(), ErrFileNotOpen)
		b.fails(f.WriteByte(f.Number()), ErrFileNotOpen)
		b.fails(errorOf(f.Read(nil)), ErrFileNotOpen)
	}
	if b.Global(-1) != nil || b.Global(64) != nil {
		t.Error("an offset outside the global area has bytes")
	}
}

func TestPanicDropsTheRestOfTheLine(t *testing.T) {
	b := newBench(t, "", Config{})
	b.Commands().Add(shell.Command{Name: "BOOM", Run: func(context.Context, string) error { panic("boom") }})
	b.put("JOB", "BOOM|$PR IN THE MACRO|", nil)
	func() {
		defer func() { _ = recover() }()
		_ = b.run("DO JOB;$PR ON THE LINE")
	}()
	b.must(b.run("OPEN?;$PR NEXT"))
	b.shows("NEXT\n")
}
