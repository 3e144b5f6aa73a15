package newdos_test

import (
	"strings"
	"testing"

	"example.com/dosfamily/newdos"
	"example.com/dosfamily/newdos/internal/loadmodule"
	"example.com/dosfamily/shell"
)

// toyROM returns a ROM that passes CheckROM. It has the few pieces of code that
// the tests need, at the addresses at which the real one has such code.
func toyROM(model newdos.Model) []byte {
	rom := make([]byte, 12<<10)
	if model == newdos.ModelIII {
		rom = make([]byte, 14<<10)
		rom[0x125] = 'I'
	}
	for address, code := range map[int]string{
		0x0028: "\xC3\x0C\x40",                         // JP 400CH
		0x0075: "\x3E!\xCD\x3B\x00\xC7",                // print an exclamation mark; RST 0
		0x01A5: "\xCD\x5B\x03\xC9",                     // INKEY$
		0x035B: "\xD5\xCD\x2B\x00\xD1\xC9",             // check for a key
		0x06E7: "\x01\xE3\x03\x00\x00\x00\x00\x00\x07", // the control blocks' first contents
		0x06F0: "\x58\x04\x00\x3C\x00\x00\x00\x06\x8D\x05",
		0x1000: "\xCD\x35\x02",                 // read the cassette
		0x1650: "\xC5ND",                       // the first keyword
		0x19A2: "\x7B\xCD\x33\x00\xC3\x2D\x40", // show the error code in E; JP 402DH
		0x1D1E: "\xCD\x5B\x03\xC9",             // the check before each statement
	} {
		copy(rom[address:], code)
	}
	return rom
}

func TestBadROMsAreRefused(t *testing.T) {
	for _, test := range []struct {
		model newdos.Model
		rom   []byte
		want  string
	}{
		{newdos.ModelI, toyROM(newdos.ModelIII), "it is a Model III's"},
		{newdos.ModelIII, toyROM(newdos.ModelI), "it is a Model I's"},
		{newdos.ModelI, make([]byte, 4096), "it has 4096 bytes, and that of a Model I has 12288"},
		{newdos.ModelI, []byte{}, "it has 0 bytes"},
		{newdos.ModelIII, make([]byte, 14<<10), "does not hold the BASIC"},
	} {
		err := newdos.New(newdos.Config{Model: test.model, ROM: test.rom}).Run(t.Context(), "HIMEM")
		wantError(t, err, newdos.ErrBadROM)
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("the error is %v, want %q", err, test.want)
		}
	}
}

func TestOverlays(t *testing.T) {
	// The overlay shows its code, and then a digit that it counts up in its own memory.
	const overlay = "\xCD\x33\x00\x21\x0B\x4D\x34\x7E\xC3\x33\x000"
	for _, test := range []struct {
		config newdos.Config
		file   string
		want   string
	}{
		{newdos.Config{}, "SYS22/SYS", "818281"},
		{newdos.Config{ROM: toyROM(newdos.ModelI)}, "SYS18/SYS", "414241"},
		{newdos.Config{ROM: toyROM(newdos.ModelIII), Model: newdos.ModelIII}, "SYS10/SYS", "L1L2L1"},
	} {
		b := newBench(t, test.config, "")
		b.put(1, test.file, string(loadmodule.Encode(0x4D00, []byte(overlay), 0x4D00)))
		// It is called twice, and once more after a command has taken its place.
		b.program("P", "CD0071 CD0071 210471 CD1944 CD0071 C9", "\x3E"+test.want[:1]+"\xEF\x00VERIFY\r")
		b.run("ATTRIB "+test.file+" ACC=A,UPD=B,PROT=LOCK", "SYSTEM 0 AA=Y", "BOOT")
		b.screen.Reset()
		b.run("P")
		wantEqual(t, "the screen", b.screen.String(), test.want)
	}
}

func TestCommandThatMustSpareItsCaller(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.program("P", "3E80 326A43 210071 CD1944"+showA+"210271 CD1944 AF 326A43 C9", "P\rHIMEM\r")
	b.run("P")
	b.shows("56 FFFF")
}

func TestProgramsSeeChaining(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.program("P", "3A6943"+showA+"C9", "")
	b.put(0, "GO/JCL", "P\rP\r")
	b.run("DO GO")
	b.shows("32 ", "P\n0 ")
}

func TestBASICsChecksForKeys(t *testing.T) {
	const (
		statements = "01D007 C5 CD1E1D C1 0B 78 B1 20F6 " // 2000 of them
		inkeyLoop  = "CDA501 B7 28FA CD3300 "
	)
	b := newBench(t, newdos.Config{ROM: toyROM(newdos.ModelI)}, "XY")
	b.program("P", statements+inkeyLoop+"C9", "")
	b.run("P")
	wantEqual(t, "what INKEY$ got from a stream", b.screen.String(), "X")

	terminal := &fakeTerminal{keys: []shell.Key{'A', 'B'}}
	b = newBench(t, newdos.Config{ROM: toyROM(newdos.ModelI), Console: shell.NewTerminalConsole(terminal)}, "")
	b.program("P", statements+inkeyLoop+inkeyLoop+"C9", "")
	b.program("STOP", "3EC9 321243 CD1E1D B7 28FA C630 C33300", "")
	b.run("P")
	terminal.keys = []shell.Key{'C', shell.KeyEscape}
	b.run("STOP")
	wantEqual(t, "what BASIC got at a terminal", terminal.String(), "AB1")
}

func TestBASICGetsAnErrorForTheCassette(t *testing.T) {
	b := newBench(t, newdos.Config{ROM: toyROM(newdos.ModelI)}, "")
	b.program("P", "C30010", "")
	b.run("P")
	wantEqual(t, "the error's code as a character", b.screen.String(), "*")
}

func TestBASIC2EndsWithAReset(t *testing.T) {
	b := newBench(t, newdos.Config{ROM: toyROM(newdos.ModelI)}, "")
	b.run("BASIC2", "HIMEM")
	wantEqual(t, "the paper", b.paper.String(), "!")
	b.shows("VERSION 2.0", "FFFF")
}

func TestMissingBASICSaysWhatToSupply(t *testing.T) {
	err := newBench(t, newdos.Config{}, "").try("basic")
	wantError(t, err, newdos.ErrProgramNotFound)
	if !strings.Contains(err.Error(), "system disk") || !strings.Contains(err.Error(), "-rom FILE") {
		t.Errorf("the message is %q", err)
	}
}
