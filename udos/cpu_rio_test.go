package udos_test

import (
	"strings"
	"testing"

	"example.com/dosfamily/udos"
)

func TestCellsAtRIOsAddresses(t *testing.T) {
	m := newMachine(t, "")
	m.program("FAIL", "3E C7 32 BD13 C3 0014", nil) // sets ERCODE, and goes to the re-entry point
	m.expect("FAIL", udos.ErrFileNotFound, "ERROR C7\n")

	m.program("DAY", "21 AB13 01 0600 C3 2920", nil) // shows DATE with the routine MESSAGE
	m.expect("DATE 800215;DAY", nil, "Freitag, Februar 15, 1980\n800215\n")

	m.program("SAY", "2A C413 01 0400 C3 2920", nil) // shows what INPTR points at
	m.expect("SAY RIO", nil, " RIO\n")

	// SYSFLG lies where UDOS would have the 48th character of the line.
	long := strings.Repeat("x", 60)
	m.program("LOUD", "21 0E14 CB CE C9", nil)
	m.expect("LOUD;ECHO "+long+";B", nil, "ECHO "+long+"\n "+long+"\nB\n")
}

func TestRecordLengthFollowsTheEntry(t *testing.T) {
	const asksForNone = "\x10\x00\x00\x00\x00"
	for entry, want := range map[int]int{0x1003: 256, 0x1403: 128} {
		for _, block := range []string{"", asksForNone} {
			m := newMachine(t, "")
			m.vector(8, udos.OpOpen, len(block), block, "\x021\x01F")
			m.call(entry, registers{})
			if attrs, err := m.Unit(8).QueryAttributes(t.Context()); attrs.RecordLength != want {
				t.Errorf("through %04X a new file gets records of %d (%v), want %d", entry, attrs.RecordLength, err, want)
			}
		}
	}
}

func TestProgramCutsOffTheRestOfItsLine(t *testing.T) {
	for _, code := range []string{"2A 0C10 36 0D C9", "2A 0C14 36 0D C9"} { // as both systems' own PAUSE does
		m := newMachine(t, "")
		m.program("CUT", code, nil)
		m.expect("ECHO FIRST;CUT A B;ECHO NEVER", nil, " FIRST\n")
	}
}
