package udos_test

import (
	"context"
	"errors"
	"flag"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/shell/repl"
	"example.com/dosfamily/udos"
)

var program = repl.Program{
	Name: "udos", Sample: udos.Sample,
	Setup: func(*flag.FlagSet) func(repl.Env) (repl.System, error) {
		return func(env repl.Env) (repl.System, error) {
			return udos.New(udos.Config{Console: env.Console, Printer: env.Printer, Now: env.Now}), nil
		}
	},
}

func TestCases(t *testing.T) { casetest.Run(t, program, udos.Format, "testdata") }

func TestCommandFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "ECHO #1\nECHO B\n"
	wide := ""
	for _, unit := range utf16.Encode([]rune("\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"))) {
		wide += word(int(unit))
	}
	for _, text := range []string{
		clean, "ECHO #1\rECHO B\r", "ECHO #1\r\nECHO B\r\n", "\uFEFF" + clean, wide, "\nECHO #1\n \n\nECHO B", "ECHO #1\nECHO café\n",
		"ECHO #1\r\nECHO B\r\n\x1A", "ECHO #1\r\nECHO B\x1A\x1A\x1A",
	} {
		for _, options := range [][]fs.Option{nil, {fs.HostText()}} {
			m := newMachine(t, "")
			must(t, errors.Join(afero.WriteFile(m.host, "/my földer/job", []byte(text), 0o644), m.Mount(2, m.host, "/my földer", options...)))
			if !strings.Contains(text, "é") {
				m.expect("DO job A", nil, " A\n B\n")
			} else if char, ok := errors.AsType[*fs.CharError](m.Run(t.Context(), "DO job A")); !ok || *char != (fs.CharError{Line: 2, Char: 'é'}) {
				t.Errorf("a character that UDOS lacks is reported as %v", char)
			}
		}
	}
}

func TestCommandFileInAnotherCodePage(t *testing.T) {
	m := newMachine(t, "")
	must(t, errors.Join(afero.WriteFile(m.host, "/jobs/job", []byte("ECHO caf\xE9\n"), 0o644), m.Mount(2, m.host, "/jobs")))
	err := m.Run(t.Context(), "DO job")
	if char, ok := errors.AsType[*fs.CharError](err); !ok || char.Char != 'é' || !errors.Is(err, udos.ErrIllegalFileType) {
		t.Errorf("DO gives %v", err)
	}
	m.put("CODE", "\x00\x01\x02\xC9", nil)
	if err := m.Run(t.Context(), "DO CODE"); !errors.Is(err, udos.ErrIllegalFileType) || !errors.Is(err, fs.ErrBinary) {
		t.Errorf("DO of a binary file gives %v", err)
	}
}

func TestHostileCommands(t *testing.T) {
	m := newMachine(t, "")
	m.put("SELF", "DO SELF\r", nil)
	m.put("TWICE", "[DO TWICE;DO TWICE]\rDO TWICE A\r", nil)
	m.put("WIDE", strings.Repeat("#1", 5000)+"\r", nil)
	m.put("\x1B[2J", "\x1B[2J", fs.Attrs{"type": "A"})
	m.expect("DO SELF", shell.ErrRunaway, "")
	m.expect("DO TWICE", shell.ErrRunaway, "")
	m.expect("DO WIDE X", udos.ErrOperand, "PARAMETER EXPANSION ERROR\n")
	m.expect("ECHO "+strings.Repeat("X", 201), udos.ErrOperand, "MISSING OR INVALID OPERAND(S)\n")
	m.expect("ECHO é", udos.ErrOperand, "MISSING OR INVALID OPERAND(S)\n")
	m.expect("MOVE S=1 D=$CON *J", nil, " FILENAME         DRIVE\n ␛[2J               1    \n␛[2J")
}

func TestBootRunsOnlyTheSystemsCommands(t *testing.T) {
	m := newMachine(t, "")
	m.put("OS.INIT", "ECHO UP\r!mount 2 /\rSETFD\r", nil)
	must(t, errors.Join(m.Run(t.Context(), "SETFD 5240 S1;V"), m.Mount(0, m.host, "1"), m.Eject(1)))
	m.screen.Reset()
	err := m.Boot(t.Context())
	if screen := m.screen.String(); !errors.Is(err, udos.ErrIllegalFileName) || m.Drives().Drive(2) != nil ||
		!strings.HasPrefix(screen, " UP\nILLEGAL FILE NAME\n") || !strings.Contains(screen, "(4)\nDrive 3: no drive") {
		t.Errorf("the error is %v, and the screen\n%s", err, screen)
	}
}

func TestDateFollowsTheClockUntilItIsSet(t *testing.T) {
	var screen strings.Builder
	now := time.Date(2001, 2, 4, 0, 0, 0, 0, time.UTC)
	host, sys := afero.NewMemMapFs(), udos.New(udos.Config{Console: shell.NewConsole(nil, &screen), Now: func() time.Time { return now }})
	must(t, errors.Join(sys.Mount(0, host, "/"), sys.Run(t.Context(), "DATE")))
	now = now.AddDate(0, 0, 1)
	must(t, errors.Join(sys.Run(t.Context(), "DATE"), sys.Run(t.Context(), "DATE 870101")))
	must(t, errors.Join(sys.Boot(t.Context()), sys.Run(t.Context(), "DATE"))) // which reads it from the file
	if want := "Sonntag, Februar  4, 2001\nMontag, Februar  5, 2001\n" + strings.Repeat("Donnerstag, Januar  1, 1987\n", 2); screen.String() != want {
		t.Errorf("the screen shows\n%s", screen.String())
	}

	m := newMachine(t, "")
	m.expect("DATE;DATE 881301", udos.ErrOperand, "")
	m.put("DAY", "my diary\r", nil)
	must(t, errors.Join(m.Eject(1), m.Mount(0, m.host, "1"), m.Run(t.Context(), "DATE 870101")))
	m.saved("DAY", "my diary\r")
}

func TestFormatSystemDisk(t *testing.T) {
	m := newMachine(t, "1\n")
	blank, err := udos.Format.New(fs.Blank{Container: "imd"})
	must(t, errors.Join(err, fs.Create(m.host, "0", blank), m.Mount(0, m.host, "0")))
	m.expect("FORMAT S D=1 ID=A Q=N", udos.ErrNotReady, "INSERT SYSTEMDISK\n")
	m.patch(func(image []byte) { copy(image[0x7E:], "\x55\x55P8000SYS") })
	m.expect("FORMAT S D=0 ID=BOOT Q=N;STATUS 0", nil, "SYSTEMDISK IN DRIVE:1\n\nDRIVE 0   BOOT\n  47 SECTORS USED\n2513 SECTORS AVAILABLE\n")
	drive, err := fs.Open(m.host, "0", udos.Format)
	must(t, err)
	if drive.Disk().Container() != "imd" || len(drive.Check().Problems) > 0 {
		t.Errorf("the disk is now %s, with %v", drive.Disk().Container(), drive.Check().Problems)
	}
}

func TestCopyWithOneDrive(t *testing.T) {
	m := newMachine(t, "x\n!change\nx\n")
	must(t, errors.Join(afero.WriteFile(m.host, "/source/NOTE", []byte("note\r"), 0o644), m.Mount(1, m.host, "/source")))
	m.console.HostCommand = func(context.Context, string) error { return m.Mount(1, m.host, "1") }
	must(t, m.Run(t.Context(), "COPYSD NOTE"))
	m.saved("NOTE", "note\r")
}

func TestCompareIgnoresWhatFollowsBothEnds(t *testing.T) {
	m := newMachine(t, "")
	m.put("A", "same\r", nil)
	m.put("B", "same\r", fs.Attrs{"tail": "5:ff0102"})
	m.expect("COMPARE A B", nil, "")
}

func TestCopyGoesByTheByteCountAndPrintByTheEndMark(t *testing.T) {
	m := newMachine(t, "")
	m.put("A", "whole text\r", nil)
	m.expect("SET BYTE_COUNT OF A TO 5;PRINT A;COPY A $CON", nil, "whole text\nwhole")
}

func TestDamagedFile(t *testing.T) {
	m := newMachine(t, "")
	m.put("BAD", "lost\r", nil)
	m.put("GOOD", "sound\r", nil)
	m.patch(func(image []byte) { image[descriptor(image, "BAD")+0x81] = 99 })
	m.expect("PRINT BAD;PRINT GOOD", fs.ErrDamaged, "ERROR C5\nsound\n")
	m.expect("MOVE S=1 D=$NULL", udos.ErrSeek, " FILENAME         DRIVE\n BAD                1    \n"+
		"      *****   SOURCE FILE READ ERROR C5   *****\n GOOD               1    \n   1 TOTAL ERRORS DURING FILE COPIES\n\n")
	m.expect("COPY GOOD 1/NEW", fs.ErrReadOnly, "I/O ERROR C3 ON UNIT 07\nPROGRAM ABORT\n")
}

func FuzzCommandLine(f *testing.F) {
	for _, line := range []string{
		"CAT F=L P=&W T=A1 DATE>=88* L=1/L", "COPY A 1/B (RL=80 T=P A);COMPARE A B", "MOVE S=1 D=$CON Q=Y;DELETE", "DO A X Y",
		"SET PROPERTIES OF (A) TO WE CHRDEL=^ TABSIZE=3", "CAT,;X * A;REL", "IMAGE 1/P 8000 80FF E=8000;P;DUMP P 1 2", ": 1+2/0",
		"DEFINE 2 1/OUT A;LADT;C *;I $CON", "FORMAT D=1 ID='A B' Q=N;SETFD 5240 S1", "RENAME A B;RENAME $FLOPPY:1 ID='X'",
		"ACTIVATE $LP;SETLP 10 20 3;MASTER $LP;A 0 FFFF 80;DEA 4000 1",
	} {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		m := newMachine(t, "Y\nN\ntext\n\x04\n")
		m.put("A", "ECHO #1[ #2]\r", nil)
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		_ = m.Run(ctx, line) // any error will do
		must(t, m.Close())
		drive, err := fs.Open(m.host, "1", udos.Format)
		must(t, err)
		if len(drive.Check().Problems) > 0 {
			t.Errorf("the disk now has %v", drive.Check().Problems)
		}
	})
}

func TestCopyWithARecordLengthThatNDOSLacks(t *testing.T) {
	const refusal = "I/O ERROR D2 ON UNIT 07\nPROGRAM ABORT\n"
	m := newMachine(t, "")
	m.put("USUAL", "usual\r", nil)
	m.put("SHORT", "short\r", fs.Attrs{"rl": "128"})
	m.put("KEPT", "kept\r", nil)
	m.expect("COPY USUAL 1/NEW RL=300", udos.ErrInvalidAttributes, refusal)
	m.expect("COPY USUAL KEPT RL=300 O", udos.ErrInvalidAttributes, refusal)
	m.expect("CAT NEW", udos.ErrFileNotFound, "FILE NOT FOUND\n")
	m.saved("KEPT", "kept\r")

	m.expect("COPY USUAL KEPT RL=300 A", nil, "")
	m.saved("KEPT", "kept\rusual\r")
	m.expect("COPY SHORT 1/NEW RL=300", nil, "   *****   WARNING: RECORD LENGTH CHANGE   *****\n")
	m.saved("NEW", "short\r")
}

func TestCopyOntoAFullDiskKeepsWhatFitted(t *testing.T) {
	m, text := newMachine(t, ""), strings.Repeat("0123456789ABCDEF", 6400)
	m.put("BIG", text, fs.Attrs{"type": "B"})
	m.expect("COPY BIG 1/PART RL=80", udos.ErrDiskFull, "I/O ERROR D3 ON UNIT 07\nPROGRAM ABORT\n")
	if part, err := m.Drives().Drive(1).Read("PART"); len(part) == 0 || !strings.HasPrefix(text, string(part)) {
		t.Errorf("the copy has %d bytes (%v) that are not the start of the file", len(part), err)
	}
	if shown, _ := m.Capture(t.Context(), "EXTRACT PART"); !strings.Contains(shown, "LAST RECORD = 0080") {
		t.Errorf("EXTRACT shows %s", shown)
	}
}

func TestDrivesThatMoveChooses(t *testing.T) {
	m := newMachine(t, "")
	m.put("A", "a\r", nil)
	must(t, m.Mount(2, afero.NewMemMapFs(), "/"))
	m.expect("MOVE S=1", udos.ErrNotReady, "DESTINATION DEVICE NOT READY\nNO FILES MOVED\nPROGRAM ABORT\n")
	m.expect("MOVE S=* D=2", nil, " FILENAME         DRIVE\n A                  1    \n")
}

func TestDefineGoesByTheStartOfItsOption(t *testing.T) {
	m := newMachine(t, "")
	m.put("LOG", "old\r", nil)
	m.expect("DEFINE 2 LOG OUTPUT;ECHO A;DEFINE 2 LOG APPEND;ECHO B;DEFINE *", nil, "")
	m.expect("DEFINE 2 LOG X", udos.ErrOperand, "MISSING OR INVALID OPERAND(S)\n")
	m.saved("LOG", " A\r B\r")
}

func TestDefineWithoutANameClosesTheUnit(t *testing.T) {
	m := newMachine(t, "")
	m.put("A", "a\r", nil)
	m.expect("DEFINE 9 A;DEFINE 9;PRINT A", nil, "a\n")
}

func TestSetGoesUpToAnInvalidName(t *testing.T) {
	m := newMachine(t, "")
	m.put("A", "a\r", nil)
	m.put("B", "b\r", nil)
	m.expect("SET PROPERTIES OF (A 9 B) TO W", udos.ErrOperand, "MISSING OR INVALID OPERAND(S)\n")
	m.expect("CAT P=W", nil, " FILENAME         DRIVE\n A                  1    \n")
}
