package egos

import (
	"bytes"
	"context"
	"errors"
	iofs "io/fs"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

func block(name string) []byte { return object(KindBinary, name, make([]byte, 252-len(name))) }

func TestOperandsOfTheTapeCommands(t *testing.T) {
	b := newBench(t, "")
	for want, lines := range map[Error][]string{
		ErrBrokenChain:  {"READ", "READ a", "READ 1,", "WRITE A,01,4000,41", "WRITE A,01,4000,41000"},
		ErrBadCharacter: {"READ 1A", "READ A/B", "WRITE A,R", "WRITE A,01,4000", "WRITE " + strings.Repeat("A", 32) + ",01,4000,4100", "READ Ä", "READ\tA"},
		ErrOperand:      {"READ A,", "READ A,X", "READ A,1", "READ A,00", "READ A,01X", "WRITE A,4000,4100", "KINIT NOW", "CAT " + strings.Repeat("0", 78)},
		ErrNoDrive:      {"READ 0,A", "WRITE 3,A,01,4000,4100", "KINIT 9"},
		ErrNotFound:     {"WRITE A", "WRITE A,01", "WRITE A,02,B"},
		ErrFileNotFound: {"READ A,02,R and a remark", "READ Ab.c"},
		ErrFileExists:   {"WRITE DIRECTORY,01,4000,4100"},
		ErrPosition:     {"READ DIRECTORY"},
	} {
		for _, line := range lines {
			if err := b.Run(t.Context(), line); !errors.Is(err, want) {
				t.Errorf("%s gives %v, want %v", line, err, want)
			}
		}
	}
	if entries, _ := afero.ReadDir(b.host, "/"); len(entries) > 0 {
		t.Errorf("the folder has %s", entries[0].Name())
	}
}

func TestReadAtAFixedAddress(t *testing.T) {
	b := newBench(t, "")
	for _, load := range []string{"1000", "4000", "4002", "5000", "BFFE", "C000", "C001", "D000", "FF80"} {
		b.record("AT"+load, block("X"), load)
	}
	for _, operands := range []string{"AT1000,R", "AT4002,R", "AT5000", "ATBFFE,R", "ATC001", "ATFF80,R", "AT5000,02"} {
		b.run("INIT 02")
		b.fails("READ "+operands, ErrNoRoom)
	}
	for operands, want := range map[string]Address{
		"AT4000": ram(0x4000), "AT5000,R": ram(0x5000), "AT4000,02": bank2(0x4000), "AT5000,02,R": bank2(0x5000),
		"ATC000": ram(0xC000), "ATD000": ram(0xD000),
	} {
		b.run("INIT 02", "READ "+operands)
		if o, err := b.RSU(KindBinary, "X"); o.At != want || err != nil {
			t.Errorf("%s is loaded at %v: %v", operands, o.At, err)
		}
	}
}

func TestReadNeedsRoom(t *testing.T) {
	b := newBench(t, "")
	b.record("LARGE", append(block("X"), make([]byte, 0x7B00)...), "0000")
	b.record("ALL", make([]byte, 0x10000), "0000")
	b.record("EMPTY", nil, "0000")
	b.fails("READ LARGE", ErrNoRoom)
	b.fails("READ ALL", fs.ErrNoSpace)
	b.fails("READ EMPTY", ErrEndOfFile)
	b.run("INIT 02", "READ LARGE")
	b.wantMemory(bank2(0x4000), "\x06\xFD\x00X")

	b.run("INIT", "RKET 01,BAF8,BB00")
	b.fails("READ ALL", ErrNoRoom)
	b.wantMemory(ram(0xBAFC), "\xFF")
}

func TestWriteAWorkAreaInAnotherSegment(t *testing.T) {
	b := newBench(t, "")
	b.run("INIT 02")
	b.install(KindBinary, "FILL", string(make([]byte, 0x7AF0)))
	b.install(KindBASIC, "E")
	b.install(KindText, "T", strings.Repeat("t", 242))
	b.install(KindBASIC, "F") // its last byte is the first of a new block
	b.fails("WRITE A,B", ErrNotFound)
	b.run("WRITE A,02,B", "WRITE B,02", "WRITE DIR,BAF8,BBF8")
	for _, name := range []string{"/A", "/B"} {
		if data, err := afero.ReadFile(b.host, name); !bytes.Equal(data, b.ReadMemory(bank2(0x4000), 512)) {
			t.Errorf("%s has %d bytes: %v", name, len(data), err)
		}
	}
	if data, _ := afero.ReadFile(b.host, "/DIR"); !bytes.Contains(data, []byte("\x01B\x00\x03\x03DIR\x00\x04\xFF")) {
		t.Errorf("the copy of the directory was % X", data)
	}
}

func sampleImage(t testing.TB) []byte {
	sample, err := Sample()
	if err != nil {
		t.Fatal(err)
	}
	image, _ := sample.Bytes()
	return image
}

func TestFaultsOfTheTape(t *testing.T) {
	b := newBench(t, "")
	mount := func(image []byte, options ...fs.Option) {
		b.must(afero.WriteFile(b.host, "/t.tape", image, 0o644))
		b.must(b.Mount(1, b.host, "/t.tape", options...))
	}
	spoiled := func(text string) []byte { return bytes.Replace(sampleImage(t), []byte(text), []byte("XXXX"), 1) }

	mount(sampleImage(t), fs.ReadOnly())
	b.fails("KINIT", fs.ErrReadOnly)
	b.fails("WRITE A,01,4000,4100", ErrNotReady)

	mount(spoiled("\x3E\x84\xCD\xD0"))
	b.fails("READ DUMP.V", ErrReadWrite)
	b.wantMemory(ram(0x4000), "\x00\xF5\x7A\xFF")
	b.run("READ LPT.V", "INIT")

	mount(spoiled("DUMP"))
	b.fails("READ LPT.V", fs.ErrDamaged)
	b.fails("WRITE A,01,4000,4100", fs.ErrDamaged)
	b.run("READ UNNAMED.03", "ACT LPT", "INIT")

	whole := sampleImage(t)
	mount(whole[:len(whole)-100])
	b.fails("READ LPT.V", ErrReadWrite)
	b.fails("WRITE A,01,4000,4100", fs.ErrReadOnly)
	b.run("READ DUMP.V", "INIT")

	mount([]byte("EGOSTAPE\x01\x00\x00\x00"))
	b.fails("READ A", ErrNoDirectory)
	b.run("KINIT")
	for _, c := range "ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_" {
		b.run("WRITE " + strings.Repeat("A", 30) + string(c) + ",01,4000,4001")
	}
	b.fails("WRITE "+strings.Repeat("B", 31)+",01,4000,4001", fs.ErrDirectoryFull)

	b.must(b.Eject(1))
	b.fails("READ A", ErrNotReady)
	b.wantError(b.Mount(0, b.host, "/"), fs.ErrNoDrive)
}

func TestAFileThatTheFolderCannotLoadIsExplained(t *testing.T) {
	b := newBench(t, "")
	b.must(afero.WriteFile(b.host, "/HUGE", make([]byte, 0x10001), 0o644))
	err := b.Run(t.Context(), "READ HUGE")
	b.wantError(err, iofs.ErrNotExist)
	b.wantError(err, fs.ErrNoSpace)
}

func TestErrors(t *testing.T) {
	named := 0
	for code := range 256 {
		if e := Error(code); e.Code() != code || !strings.HasPrefix(e.Error(), "ERROR %"+HBS(byte(code))) {
			t.Errorf("%02X is %q", code, e)
		} else if strings.Contains(e.Error(), "(") {
			named++
		}
	}
	if named != 17 {
		t.Errorf("%d codes have a meaning", named)
	}
}

// fuzzed runs commands on the sample tape and one more file. They may fail, but
// INIT must always bring the system back.
func fuzzed(t *testing.T, file []byte, lines ...string) {
	b := newBench(t, "1\n\n2\n")
	b.must(afero.WriteFile(b.host, "/t.tape", sampleImage(t), 0o644))
	b.must(b.Mount(1, b.host, "/t.tape"))
	b.record("FILE", file[:min(len(file), 0x10000)], "0000")
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	for _, line := range lines {
		_ = b.Run(ctx, line)
	}
	_, _ = b.Chain().List()
	b.run("INIT", "CATA", "DIR")
	if problems := b.Drives().Drive(1).Check().Problems; len(problems) > 0 || strings.Contains(b.screen.String(), "\x1b") {
		t.Errorf("the tape has the problems %v, and the screen shows %q", problems, b.screen.String())
	}
}

func FuzzCommands(f *testing.F) {
	f.Add("READ DUMP.V\nRELAD DUMP\nDUMP 4000\nRKET 01,4100,BAF8\nWRITE 1,COPY,01,A")
	f.Add("INIT 04\nREAD LPT.V,02,R\nACT LPT,CON\nDEFINE\nDEACT CON\nCAT 2\nKINIT 1\nWRITE A,01,4000,4100\nDIR")
	f.Fuzz(func(t *testing.T, script string) { fuzzed(t, nil, strings.Split(script, "\n")...) })
}

func FuzzLoadedFile(f *testing.F) {
	f.Add(workArea(object(KindCommand, "P", dumpProgram(0)), object(KindRelocation, "P", []byte("\x0F\x00\x1B\x00\x38\x00\xFF\xFF"))))
	f.Add(slices.Concat(object(KindDriver, "P", printerDriver()), object(KindReset, "", joined(callTo(entryNIXE), ret))))
	f.Fuzz(func(t *testing.T, file []byte) {
		fuzzed(t, file, "READ FILE", "CATA", "RELAD P", "P 4000", "ACT P", "DEFINE", "DIR", "WRITE A", "READ LPT.V")
	})
}
