package newdos_test

import (
	"bytes"
	"context"
	"strings"
	"testing"

	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell"
)

// These tests are of programs that put their own code in the DOS's way, or use its insides.

func TestCellsAndInnerRoutines(t *testing.T) {
	const waitForTicks = " 76 76 76 "
	for _, test := range []struct {
		name             string
		model            newdos.Model
		code, data, want string
	}{
		{"the model's bytes", 1, "3A0A00" + showA + "3A5400" + showA + "3A4147" + showA, "", "64 1 70 "},
		{"the Model III's bytes", 3, "3A2501" + showA + "3A4147" + showA, "", "73 229 "},
		{"a separator", 1, "210071 CDD54C 7E CD3300 CDD54C" + showFlags, "  X", "X1 "},
		{"the end of a line", 3, "210071 CD7A4C" + showFlags, "\r", "64 "},
		{"a word", 1, "210071 010571 CDC54C 7E CDB545 CD3300", "TOy\r\rTO\x00", "Y"},
		{"another word", 1, "210071 010571 CDC54C" + showFlags, "TAy\r\rTO\x00", "0 "},
		{"the disk's name", 1, "3E01 CDEC47 AF CD0A49 2ED0 CD752B", "", "NOTNAMED"},
		{"an entry", 3, "AF CD9147 AF CDD448 2E05 7E CD3300", "", "B"},
		{"a sector", 1, "AF CD7647 11AA00 210072 CD3046" + showA, "", "6 "},
		{"a changed directory", 1, "AF CD7647 AF CD0A49 2ED0 365A CD1F49 210071 CD1944", "FREE\r", " \nDRIVE   0  ZOTNAMED"},
		{"code of its own there", 1, "3EC9 32D54C 3E21 CDD54C CD3300", "", "!"},
		{"a product", 1, "110600 210700 CDF20B" + showHL, "", "42 "},
		{"an overlay's code for a call", 1, "210071 3EC3 EF", "HIMEM\r", "FFFF"},
		{"the BREAK key's jump", 1, "CD0071" + showA, "\x3E\x01\xEF", "0 "},
		{"the printer's line", 1, "3E05 322940 3E0D CD3B00 3A2940" + showA, "", "6 "},
		{"wide text", 1, "CDF604 3A3D40" + showA, "", "8 "},
		{"a block of its own", 1, "110071 3E41 CD1B00", "\x02\x03\x71\x0C\xC3\x58\x04", "B"},
		{
			"a routine in front of the interrupt", 1,
			"2A1340 220771 210071 221340" + waitForTicks + "F3 3A1071" + showA + "3A4040" + showA,
			"\xE5\x21\x10\x71\x34\xE1\xC3\x00\x00", "3 4 ",
		},
		{
			"a routine in place of the interrupt", 1,
			"210071 221340 76 F3 3A1071" + showA + "3AE037" + showA,
			"\xF5\x3A\xE0\x37\x32\x10\x71\xF1\xFB\xC9", "128 0 ",
		},
		{
			"the Model III's clock", 3,
			"2A4740 220571 210071 224740" + waitForTicks + "F3 3A1071" + showA,
			"\x21\x10\x71\x34\xC3\x00\x00", "3 ",
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			b := newBench(t, newdos.Config{Model: test.model}, "")
			b.program("P", test.code+" C9", test.data)
			b.run("P")
			if got := b.screen.String(); !strings.HasPrefix(got, test.want) {
				t.Errorf("the screen is %q, want %q", got, test.want)
			}
		})
	}
}

func TestDefaultDriveCell(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.program("P", "3AA043"+showA+"C9", "")
	b.run("SYSTEM 0 AN=1", "BOOT", "P")
	b.shows("MODEL I", "\n1 ")
}

func TestProgramsDrivers(t *testing.T) {
	// These two put the next character in the place of each.
	const nextOut, nextIn = "\x79\xFE\x41\x38\x01\x0C", "\xCD\xE3\x03\xFE\x41\xD8\x3C\xC9"

	b := newBench(t, newdos.Config{}, "HAL\n")
	b.put(0, "TEXT", "HAL")
	b.program("PRINTER", "210071 222640 C9", nextOut+"\xC3\x8D\x05")
	b.run("PRINTER", "PRINT TEXT", "BOOT", "PRINT TEXT")
	wantEqual(t, "the paper", b.paper.String(), "IBM\nHAL\n")

	b.program("KEYS", "210071 221640 210072 0605 CD4000 C9", nextIn)
	b.run("KEYS", "BOOT")
	b.shows("IBM\n")

	b.program("DISPLAY", "210071 221E40 C9", nextOut+"\xC3\x58\x04")
	b.run("DISPLAY", "LIST TEXT", "BOOT")
	b.shows("IBM")

	// This one writes to the screen itself: LD HL,(4020H); LD (HL),C; INC HL; LD (4020H),HL; RET.
	b.program("DIRECT", "210071 221E40 C9", "\x2A\x20\x40\x71\x23\x22\x20\x40\xC9")
	b.run("DIRECT", "LIST TEXT")
	b.shows("HAL\n")

	// A driver that has been wiped out gives way to the built-in one.
	b.run("CLEAR")
	if err := b.try("HIMEM"); err == nil || !strings.Contains(err.Error(), "7100H") {
		t.Errorf("a driver in empty memory gives %v", err)
	}
	b.shows("FFF")
}

func TestCassette(t *testing.T) {
	const save, load = "CD1202 CD8702 3E41 CD6402 CDF801 C9", "CD1202 CD9602 CD3502" + showA + "CD3502" + showA + "CDF801 C9"
	var tape bytes.Buffer
	b := newBench(t, newdos.Config{CassetteIn: &tape, CassetteOut: &tape}, "")
	var warnings []string
	warn := func(err error) { warnings = append(warnings, err.Error()) }
	b.console.OnWarning = warn
	b.program("SAVE", save, "")
	b.program("FETCH", load, "")
	b.run("SAVE")
	wantEqual(t, "the tape", tape.String(), strings.Repeat("\x00", 255)+"\xA5A")
	b.run("FETCH")
	b.shows("65 0 ")

	b = newBench(t, newdos.Config{}, "")
	b.console.OnWarning = warn
	b.program("SAVE", save, "")
	b.run("SAVE")
	if len(warnings) != 2 || !strings.Contains(warnings[0], "has ended") || !strings.Contains(warnings[1], "nothing is saved") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestWaitingOnAbsentHardwareIsNamed(t *testing.T) {
	for code, want := range map[string]string{
		"DBEA 17 38FB":   "port EAH",
		"3AEC37 17 38FA": "37ECH",
		"F3 18FE":        "interrupts off",
	} {
		b := newBench(t, newdos.Config{Console: shell.NewConsole(nil, nil)}, "")
		ctx, stop := context.WithCancelCause(t.Context())
		b.console.OnWarning = stop
		b.program("P", code, "")
		wantError(t, b.Run(ctx, "P"), context.Canceled)
		if warning := context.Cause(ctx); !strings.Contains(warning.Error(), want) {
			t.Errorf("%s brings the warning %q, want %q", code, warning, want)
		}
	}
}
