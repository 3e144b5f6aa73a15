package newdos_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell"
)

// showHL, showA and showFlags show those in decimal, and then a space.
const (
	showHL    = " CDAF0F 3E20 CD3300 "
	showA     = " 6F 2600" + showHL
	showFlags = " F5 E1 7D E641" + showA // 64 for Z, and 1 for the carry
)

func TestSampleProgram(t *testing.T) {
	var calls []string
	b := newBench(t, newdos.Config{Trace: func(c shell.Call) { calls = append(calls, fmt.Sprintf("%04X %s", c.Entry, c.Name)) }}, "")
	sample, err := newdos.Sample()
	must(t, errors.Join(err, fs.Create(b.host, "sample", sample), b.Mount(0, b.host, "sample")))
	b.run("DATE 01/02/83", "hello Ada")
	b.shows("HELLO ADA\nTODAY IS 01/02/83\n")
	wantEqual(t, "the trace", strings.Join(calls[1:], ","), "4467 DISPLAY MESSAGE,4470 DATE,4467 DISPLAY MESSAGE,402D EXIT")
}

func TestEntryPoints(t *testing.T) {
	// fcb has a file's name at 7100H, and leaves room for the FCB that it becomes.
	fcb := func(name string) string { return fmt.Sprintf("%-32s", name+"\x03") }
	const open, create = "110071 210072 0604 CD2444 ", "110071 210072 0600 CD2044 "
	for _, test := range []struct{ name, code, data, keys, want string }{
		{"records", open + "010100 CD4244 212071 CD3644 CD6744", fcb("TEXT") + "....\x03", "", "4567"},
		{"positions", open + "CD4844 CD4544 CD1300 CD3A03 CD3F44 CD1300 CD3A03 210000 0E09 CD4E44 CD1300 CD3A03", fcb("TEXT"), "", "609"},
		{"position set by hand", open + "3E07 320571 CD1300 CD3300", fcb("TEXT"), "", "7"},
		{"end of file", open + "CD4844 CD1300" + showA, fcb("TEXT"), "", "28 "},
		{"closed FCB", open + "CD2844 210071 CD6744 CD3644" + showA, fcb("TEXT"), "", "TEXT:038 "},
		{"missing file", open + showA, fcb("NOPE"), "", "24 "},
		{"creating", create + showFlags, fcb("NEW"), "", "65 "},
		{"killing", open + "CD2C44 3A0071" + showA, fcb("TEXT"), "", "0 "},
		{"its own file", "3A8044" + showA, "", "", "128 "},
		{"the whole disk", "110071 CD3644" + showA + "21D072 CD752B", "\x82\x60\x00\x00\x72\x00\x00\xFF\x00\x00\xAA\x00", "", "6 NOTNAMED00/00/00"},
		{"by track", "110071 CD3644 2A0A71" + showHL, "\x84\x60\x00\x00\x72\x00\x00\xFF\x00\x00\x09\x01", "", "512 "},
		{"filespecs", "210071 110072 CD1C44 CD7344 210072 CD6744", "A.B:1,TXT", "", "A/TXT.B:1"},
		{"no filespec", "210071 110072 CD1C44" + showFlags, "?", "", "0 "},
		{"drives", "3E01 CD5E44" + showA + "3A0D43" + showA + "3E02 CD5B44" + showA + "3E02 CD5E44" + showA + "CD1644", "", "", "0 35 0 8 "},
		{"loading", "110071 CD3044" + showHL, "SECOND/CMD\x03", "", "28672 "},
		{"running another", "110071 210B71 C33344", "SECOND/CMD\x03ARGUMENT\r", "", "ARGUMENT"},
		{"a command in its place", "210071 C30544", "SECOND NEXT\r", "", "NEXT"},
		{"DOS-CALL", "210071 CD1944" + showA + "210A71 CD1944" + showFlags, "KILL NOPE\rCOPY TEXT TEXT\r", "", "24 \nSOURCE & DEST SAME FILE\n65 "},
		{"an error", "3E98 CD0944", "", "", "FILE NOT IN DIRECTORY"},
		{"the time", "210071 CD6D44 210071 CD6744", "........\r", "", "00:00:00"},
		{"a timer", "110071 CD1044 76 76 76 76 76 76 CD1344 76 76", "\x00\x00\x02\x01\x3E*\xC3\x33\x00", "", "***"},
		{"its own vector", "210071 226844 CD6744", "\x3E!\xC3\x33\x00", "", "!"},
		{"code in the DOS's area", "3EC9 32004E CD004E 3E21 CD3300", "", "", "!"},
		{"a line", readLine + " 78" + showA, "", "AB\bCDEFG\n", "ACDEF\nACDEF\n5 "},
		{"BREAK in a line", "210071 0605 CD4000" + showFlags, "", "A\x18B\x01", "B\n1 "},
		{"a number", "CDB31B D7 CD5A1E EB CD9A0A CDBD0F CDA728", "", " 123\n", "?  123\n 123"},
		{"a random number from 1 to 1", "210100 CD9A0A CDC914 CD7F0A" + showHL, "", "", "1 "},
		{"comparing", "210100 110200 DF" + showFlags + "210201 110201 DF" + showFlags, "", "", "1 64 "},
		{"a mere check for a key", "CD2B00" + showA, "", "X", "0 "},
		{"a wait for a key", "CD2B00 B7 28FA CD3300", "", "X", "X"},
		{"the key matrix", "3A1038 B7 28FA" + showA, "", "3", "8 "},
		{"the flags after a character", "3E41 B7 CD3300" + showFlags, "", "", "A64 "},
		{"the DOS's version", "3A2744" + showA + "3A2B44" + showA, "", "", "130 1 "},
		{"control blocks", "111D40 3E41 CD1B00 0E42 CD5804 111540 CD1300" + showA, "", "", "AB0 "},
		{"helpers", "010001 CD6000 CDD301 CDF801 CDC901 CDFE20 CDD105" + showFlags, "", "", "\n64 "},
		{"graphics and spaces", "210071 CD6744", "\xBF\xC2\x81x\b\x03", "", "█  \U0001FB00"},
	} {
		t.Run(test.name, func(t *testing.T) {
			b := newBench(t, newdos.Config{}, test.keys)
			b.put(0, "TEXT", "0123456789")
			b.program("SECOND", "C36744", "")
			b.program("P", test.code+" C9", test.data)
			if test.name == "loading" {
				b.program("SECOND", test.code+" C9", "") // it loads over its caller
			}
			b.run("P")
			if got := b.screen.String(); !strings.HasPrefix(got, test.want) || strings.Count(got, "*") != strings.Count(test.want, "*") {
				t.Errorf("the screen is %q, want %q", got, test.want)
			}
		})
	}
}

func TestClosingSavesWhileTheProgramRuns(t *testing.T) {
	var b *bench
	var saved []string
	b = newBench(t, newdos.Config{Trace: func(c shell.Call) {
		if c.Name == "WRITE EOF" || c.Name == "CLOSE" {
			saved = append(saved, b.saved("0.dsk", "NEW"))
		}
	}}, "")
	b.program("P", "110071 210072 0603 CD2044 212071 CD3944 CD4B44 CD5144 3E21 CD1B00 CD2844 C9", fmt.Sprintf("%-32sABC", "NEW\x03"))
	b.run("P")
	wantEqual(t, "the host's copies", strings.Join(saved, " "), "ABC ABC!")
}

func TestWaysToEnd(t *testing.T) {
	for _, test := range []struct{ code, want string }{
		{"3E1B C30944", "DISKETTE SPACE FULL"},
		{"C33040", "HAS REPORTED"},
		{"CD191A", "1A19H, which is a part of the ROM"},
		{"CD004D", "4D00H, which is a part of the DOS"},
		{"3E34 EF", "Disk BASIC starts, which is mostly in the ROM (supply"},
		{"3EE9 EF", "code E9H asks for a part of the original DOS"},
		{"3E38 EF", "SYS22/SYS is on no drive"},
		{"CD191A", "-rom FILE"},
		{"CD3502 18FB", "there is no cassette to read"},
		{"CD7F0A", "only whole numbers"},
		{"F3 76", "HALT"},
		{"C30090", "memory is empty"},
		{"CD4900", shell.ErrInputEnded.Error()},
		{"3AFF38 18FB", shell.ErrInputEnded.Error()},
		{"210071 C30544", shell.ErrRunaway.Error()},
		{"210071 CD1944", z80.ErrTooDeep.Error()},
		{"110271 C33344", "PROGRAM NOT FOUND"},
		{"F3 210040 110140 010012 75 EDB0 C7", "0000H"}, // having wiped out the DOS
	} {
		b := newBench(t, newdos.Config{}, "")
		b.program("P", test.code, "P\rNOPE\r")
		b.program("NEXT", "C36744", "")
		if err := b.try("P"); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s ends with %v, want %q", test.code, err, test.want)
		}
		b.run("NEXT STILL WORKS", "HIMEM")
		b.shows("STILL WORKS\nFFFF")
	}
}

func TestContextStopsAProgram(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.program("P", "F3 18FE", "")
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	wantError(t, b.Execute(ctx, "P/CMD"), context.DeadlineExceeded)
}

func TestResidentCode(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.program("ADD", "210071 CD6144 C9", "....ECHO    \xC3\x67\x44")
	b.program("DROP", "210071 CD6444 C9", "....ECHO    ")
	b.run("ADD", "*ECHO THIS", "DROP")
	b.shows("THIS\n")
	wantError(t, b.try("*ECHO"), newdos.ErrFileNotInDirectory)

	// This routine shows the character after the one that it is given.
	b.program("NEXT", "C9", "............\x0C\xC3\x58\x04")
	b.put(0, "TEXT", "HAL")
	b.run("NEXT", "ROUTE PR,MM=7100H", "PRINT TEXT", "ROUTE")
	b.shows("IBM", "PR TO MM=7100H")

	b.run("ROUTE DO,MM=9000H")
	if _, isFault := errors.AsType[*z80.Fault](b.try("FREE")); !isFault {
		t.Error("a route into empty memory is no fault")
	}
	b.run("HIMEM")
	b.shows("FFFF")
}

func TestPrinterPorts(t *testing.T) {
	for model, code := range map[newdos.Model]string{
		newdos.ModelI:   "3AE837 32E837 3E21 CD3B00 210071 CD6A44",
		newdos.ModelIII: "DBF8 D3F8 3E21 CD3B00 210071 CD6A44 CD1B02 CD5000 CDD901",
	} {
		b := newBench(t, newdos.Config{Model: model}, "")
		b.program("P", code+" C9", "TEXT\r")
		b.run("P")
		wantEqual(t, "the paper", b.paper.String()[:7], "0!TEXT\n")
	}
}

func TestMiniDOS(t *testing.T) {
	b := newBench(t, newdos.Config{}, "P\nAB\x06COPY A B\nP\nHIMEM\nMDRET\nC\nP\n\x06MDBORT\n\x06\nMDRET\nSYSTEM 0 AF=N\nBOOT\nP\n\x06X\n")
	b.program("P", readLine+" C9", "")
	b.converse()
	b.shows("MINI-NEWDOS/80 READY", "ILLEGAL MINI DOS", "ILLEGAL MINI DOS", "FFFF", "MDRET\nABC\nABC\n",
		"MDBORT\n\nNEWDOS/80 READY", "MINI-NEWDOS/80 READY\nMDRET\n\nNEWDOS/80 READY", "BOOT", "P\nX\nX\n")
}

func TestDebug(t *testing.T) {
	b := newBench(t, newdos.Config{}, strings.Join([]string{
		"I", "C", "RDE',67AB", "2D7100", "2;", "2-", "WHAT", "", "F7000,C9", "M7100", "4 \b1", "L0,AA", "D42D0", "X", "M42D0", "5A", "W0,AA",
		"G,7009", "X", "G", "Q", "G", "",
	}, "\n"))
	b.program("P", "210071 CD6744 CD6744 F7 C9", "MESSAGE\r")
	b.run("DEBUG")
	wantError(t, b.try("P"), nil)
	b.shows("PC  = 7000            SP  = 41DE", "HL  = 7100", "MESSAGE\n", "PC  = 7006", "DE' = 67AB",
		"  7100  4D45 5353 4147 450D 0000 0000 0000 0000 MESSAGE.........\n", "2;\n", "  7140  ", "WHAT\nERROR",
		"F7000,C9\n  6FEA  ", "  7100  4145", "NOTNAMED", "AESSAGE\n", "PC  = 7009", "PC  = 700A")
	must(t, b.Debug(t.Context()))
	b.run("DIR")
	b.shows("PC  = 402D", "ZOTNAMED")
}

func TestDebugKeepsOutOfProtectedPrograms(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.program("P", "C36744", "")
	b.run("ATTRIB P/CMD UPD=X,PROT=EXEC", "SYSTEM 0 AA=Y", "BOOT", "DEBUG", "P SECRET")
	b.shows("SECRET")
}

func TestAtATerminal(t *testing.T) {
	terminal := &fakeTerminal{lines: []string{"CLOCK", "BLINK N", "PAUSE", "", "LC N", "DRAW", "KEYS", "CLOCK N", "BREAK Y", "SCAN", "LINE"}}
	terminal.keys = []shell.Key{
		shell.KeyEscape, 'é', 'a', shell.KeyUp, shell.KeyDown, shell.KeyLeft, shell.KeyRight, shell.KeyHome, 'P' - '@', shell.KeyEnter,
		shell.KeyUp, 'X', shell.KeyLeft, 'G' - '@', 'M', '7', '0', '0', '0', shell.KeyEnter, shell.KeyDown, shell.KeyEnter, 'Q', shell.KeyEnter,
	}
	b := newBench(t, newdos.Config{Console: shell.NewTerminalConsole(terminal)}, "")
	b.program("DRAW", "CDC901 3EBF 32413C 76 C9", "")
	b.program("KEYS", "CD4900 FE0D C8"+showA+"18ED", "")
	b.program("SCAN", "3A4038 B7 28FA"+showA+"C9", "")
	b.program("LINE", readLine+" C9", "")
	b.converse()
	b.screen.WriteString(terminal.String())
	b.shows("\x1b[1;54H00:00:00", "\x1b[?12l", "\x1b[2;1H\x1b[K █", "\x1b[?25h", "65 91 10 8 9 31 ", "8 ", "PC  = 0040", "\x1b[2;9H")
	if !strings.Contains(b.paper.String(), "65 91") {
		t.Errorf("the screen was not printed: %q", b.paper)
	}
}
