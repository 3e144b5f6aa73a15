package udos_test

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	iofs "io/fs"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos"
)

// Where the tests' programs have their code and data.
const (
	origin = 0x8000
	data   = 0x9000
)

// program puts code, in hexadecimal, on drive 1 as a procedure at origin.
func (m *machine) program(name, code string, more fs.Attrs) {
	m.t.Helper()
	bytes, err := hex.DecodeString(strings.ReplaceAll(code, " ", ""))
	must(m.t, err)
	m.put(name, string(bytes), fs.Attrs{
		"type": "P", "entry": "8000", "low": "8000", "high": "80FF", "stack": "0080", "segments": fmt.Sprintf("8000+%X", len(bytes)),
	})
	must(m.t, m.Drives().Drive(1).SetAttrs(name, more))
}

func (m *machine) poke(address int, text string) { copy(m.Memory()[address:], text) }

func (m *machine) peek(address, count int) string { return string(m.Memory()[address:][:count]) }

func word(n int) string { return string([]byte{byte(n), byte(n >> 8)}) }

// vector lays out a request at data. Its own data are at data+100H, and its
// supplemental vector is at data+80H.
func (m *machine) vector(unit int, op udos.Op, length int, content, supplement string) {
	m.poke(data, string([]byte{byte(unit), byte(op)})+word(data+0x100)+word(length)+"\x00\x00\x00\x00\x00"+word(data+0x80))
	m.poke(data+0x100, content)
	m.poke(data+0x80, supplement)
}

// registers are those that the routines take and give.
type registers struct {
	A          byte
	BC, DE, HL int
	Zero       bool
}

// call calls a routine with IY at data.
func (m *machine) call(address int, in registers) registers {
	m.t.Helper()
	const results = data + 0x70
	m.poke(origin, "\xFD\x21"+word(data)+"\x3E"+string([]byte{in.A})+"\x01"+word(in.BC)+"\x11"+word(in.DE)+"\x21"+word(in.HL)+"\xCD"+word(address)+
		"\x22"+word(results)+"\xED\x53"+word(results+2)+"\xED\x43"+word(results+4)+"\xF5\xE1\x22"+word(results+6)+"\xC9")
	must(m.t, m.Run(m.t.Context(), "X 8000"))
	r := m.Memory()[results:]
	at := func(i int) int { return int(r[i]) | int(r[i+1])<<8 }
	return registers{r[7], at(4), at(2), at(0), r[6]&0x40 != 0}
}

// request makes a request through SYSTEM, and checks its code and length.
func (m *machine) request(want string, unit int, op udos.Op, length int, content, supplement string) {
	m.t.Helper()
	m.vector(unit, op, length, content, supplement)
	m.call(0x1003, registers{})
	if v := m.Memory()[data:]; fmt.Sprintf("%02X %02X%02X", v[10], v[5], v[4]) != want {
		m.t.Errorf("%v leaves the vector % X, want the code and length %s", op, v[:13], want)
	}
}

func TestRequestsOfAProgram(t *testing.T) {
	m := newMachine(t, "y\nline\n")
	m.request("80 0000", 8, udos.OpAssign, 0, " $NDOS:1/F;", "\x00")
	if got := m.peek(data+0x81, 3); got != "1\x01F" {
		t.Errorf("ASSIGN formats the name as %q", got)
	}
	m.request("80 0005", 8, udos.OpOpen, 5, "\x10\x00\x00\x80\x00", "\x0A*\xFF")
	m.request("80 0080", 8, udos.OpWriteBinary, 1, "the whole record", "")
	address := m.peek(data+0x80, 3)
	m.request("80 0080", 8, udos.OpReadDirect, 1, "................", address)
	m.request("80 0000", 8, udos.OpRename, 0, "", "\x01G")
	m.request("80 000C", 8, udos.OpClose, 12, "\x10\x00\x00\x80\x00\x00\x00\x00\x00\x00\x10\x00", "")
	m.saved("G", "the whole record")

	m.request("80 0000", 8, udos.OpOpen, 0, "", "\x00*\x01G")
	if drive := m.peek(data+0x81, 1); drive != "1" {
		t.Errorf("OPEN answers with the drive %q", drive)
	}
	m.request("80 0000", 8, udos.OpInitialize, 0, "", "\r")
	m.request("CB 0000", 8, udos.OpReadBinary, 1, "", "")
	m.request("41 0000", 8, udos.OpAssign, 0, "", "\x02..$NONE\r")
	m.request("80 0000", 20, udos.OpAssign, 0, "", "\x81*\x01G")
	m.request("80 0000", 20, udos.OpOpen, 0, "", "\x00*\xFF")
	m.request("42 0000", 21, udos.OpRewind, 0, "", "")
	m.request("80 0001", 1, udos.OpReadLine, 1, "", "")
	m.request("80 0005", 1, udos.OpReadLine, 80, "", "")
	m.request("80 0014", 1, udos.OpOpen, 80, "", "\x00*\x00")
	m.request("80 0004", 1, udos.OpReadStatus, 4, "", "")
	m.request("80 0001", 1, udos.OpWriteStatus, 1, "\x62", "")
	m.request("47 0000", 0, 0, 0, "ECHO A;NOSUCH;ECHO B\r", "")
	m.Memory()[0x100E] |= 4
	m.request("47 0000", 0, 0, 0, "NOSUCH;ECHO C\r", "")
	if got, want := m.screen.String(), "yline\n A\nNONEXISTENT COMMAND\n C\n"; got != want {
		t.Errorf("the screen shows %q, want %q", got, want)
	}
	want := shell.Call{Name: "ASSIGN", Entry: 0x1003, Caller: 0x8012, Args: `unit 8 $NDOS, length 0000, "1/F"`, Result: "80 OPERATION COMPLETE, length 0000"}
	if m.calls[0] != want {
		t.Errorf("the first call is traced as %+v", m.calls[0])
	}
}

func TestVectorsReturnAddresses(t *testing.T) {
	for want, op := range map[byte]udos.Op{1: udos.OpAssign | 1, 2: udos.OpRewind} {
		m := newMachine(t, "")
		m.vector(8, op, 0, "\x3E\x01\xC9\x3E\x02\xC9", "\x801\x00") // two routines that load A
		m.poke(data+6, word(data+0x100)+word(data+0x103))
		if got := m.call(0x1003, registers{}).A; got != want {
			t.Errorf("%v goes on at routine %d, want %d", op, got, want)
		}
	}
}

func TestRoutines(t *testing.T) {
	const text = data + 0x100
	for _, test := range []struct {
		address       int
		text          string
		in, want      registers
		after, screen string
	}{
		{address: 0x1006},
		{address: 0x1009, in: registers{0, 0x81, 0xAFFF, 0xA010, false}, want: registers{0x80, 0x100, 0xA0FF, 0xA000, true}},
		{address: 0x1F6F, in: registers{0, 0xFFFF, 0xFFFF, 0, false}, want: registers{0x4A, 0xBB00, 0xFAFF, 0x4000, false}},
		{address: 0x1009, in: registers{A: 1, BC: 1, HL: 0xA000}, want: registers{A: 0x43, BC: 1, HL: 0xA000}},
		{address: 0x1F2E, in: registers{BC: 1, HL: 0xFB00}, want: registers{0x80, 1, 0, 0xFB00, true}},
		{address: 0x1933, in: registers{A: '('}, want: registers{A: '(', Zero: true}},
		{address: 0x1937, in: registers{A: '('}, want: registers{A: '('}},
		{address: 0x199C, text: " 1/AB,", in: registers{DE: text + 6, HL: text}, want: registers{2, 0, 0x1223, text + 5, true}, after: " 1/AB,1\x02AB"},
		{address: 0x199C, text: "$NONE ", in: registers{HL: text}, want: registers{A: 0x41, HL: text + 5}},
		{address: 0x1AAC, text: "A9", in: registers{A: 2, HL: text}, want: registers{A: 2, HL: text, Zero: true}},
		{address: 0x1AAC, text: "9A", in: registers{A: 2, HL: text}, want: registers{A: 0x46, HL: text}},
		{address: 0x1B04, text: "ABCDBC", in: registers{2, 4, text + 4, text, false}, want: registers{2, 4, text + 4, text + 3, true}},
		{address: 0x1BFD, in: registers{DE: 0x12AB, HL: text}, want: registers{DE: 0x12AB, HL: text + 3}, after: "12AB"},
		{address: 0x1C07, in: registers{A: 0xC7, HL: text}, want: registers{A: 0xC7, HL: text + 1}, after: "C7"},
		{address: 0x1C21, text: "A, ;", in: registers{HL: text}, want: registers{A: ';', HL: text + 3, Zero: true}},
		{address: 0x1C29, text: "HI", in: registers{BC: 2, HL: text}, want: registers{0x80, 2, 0, text, true}, screen: "HI\n"},
		{address: 0x1717, text: "HI", in: registers{A: 0x0E, BC: 2, HL: text}, want: registers{0x80, 2, 0, text, true}, screen: "HI"},
		{address: 0x1D75, text: " 2+3*4 ", in: registers{HL: text}, want: registers{A: ' ', BC: 0x14, HL: text + 6}},
		{address: 0x1E53, in: registers{DE: 7, HL: 6}, want: registers{DE: 7, HL: 42}},
		{address: 0x1E6E, in: registers{DE: 7, HL: 43}, want: registers{DE: 7, HL: 6}},
		{address: 0x0BE2, in: registers{A: 3}, want: registers{A: 3, Zero: true}},
		{address: 0x0BE5, want: registers{Zero: true}},
		{address: 0x0BEB, in: registers{A: 'x'}, want: registers{A: 'x'}, screen: "x"},
		{address: 0x0BF1, text: "\x03HI\r", in: registers{HL: text}, want: registers{HL: text}, screen: "HI\n"},
		{address: 0x0BF4, want: registers{A: '\r', HL: 0x13E5, Zero: true}},
		{address: 0x15A5, screen: "I/O ERROR 00 ON UNIT 08\n"},
	} {
		m := newMachine(t, "")
		m.vector(8, 0, 0, test.text, "")
		got := m.call(test.address, test.in)
		if after := m.peek(text, len(test.after)); got != test.want || after != test.after || m.screen.String() != test.screen {
			t.Errorf("%04X gives %+v and %q, and shows %q; want %+v, %q and %q", test.address, got, after, m.screen.String(), test.want, test.after, test.screen)
		}
	}
}

func TestHowProgramsEnd(t *testing.T) {
	m := newMachine(t, "k\n")
	m.program("CODE", "3E C7 32 B40F C3 0010", nil) // sets ERCODE, and goes to the re-entry point
	m.expect("CODE;ECHO NEXT", udos.ErrFileNotFound, "ERROR C7\n NEXT\n")
	m.vector(8, udos.OpRewind, 0, "", "")
	m.program("IO", "FD21 0090 CD 0310 3E 4C 32 B40F C9", fs.Attrs{"stack": "0"})
	m.expect("IO", udos.ErrFileNotOpen, "I/O ERROR CB ON UNIT 08\n")
	m.program("KEY", "CD E80B 28 FB D3 26 D3 2A DB 27 C3 EB0B", nil) // waits for a key, and sends it to both ports
	m.expect("KEY", nil, "k␌")
	m.expect("KEY", shell.ErrInputEnded, "")
	if m.printer.String() != "k" {
		t.Errorf("the printer has %q", m.printer.String())
	}

	m.program("ASK", "D321 D321 DB20 FED0 C0 DB21 C3 EB0B", nil) // shows the controller's answer: 60H for no writable disk
	m.expect("ASK", nil, "`")

	for name, code := range map[string]string{"JUMP": "CD 0315", "HALT": "F3 76", "EMPTY": "C3 00C0"} {
		m.program(name, code, nil)
		if _, ok := errors.AsType[*shell.Fault](m.Run(t.Context(), name+";ECHO NEVER")); !ok {
			t.Errorf("%s does not end in a fault", name)
		}
	}
	m.vector(0, 0, 0, "F SELF\r", "")
	m.program("SELF", "FD21 0090 C3 0310", nil)
	m.expect("SELF", z80.ErrTooDeep, "")
}

func TestStoppedProgramLeavesNothingBehind(t *testing.T) {
	m := newMachine(t, "")
	m.vector(4, udos.OpOpen, 0, "", "\x021\x01F")
	m.program("LOOP", "FD21 0090 CD 0310 AF 210040 11FFFF 010030 CD 0910 18 FE", nil) // opens a file, claims memory, loops
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := m.Run(ctx, "LOOP"); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatal(err)
	}
	m.expect("CAT F", nil, " FILENAME         DRIVE\n F                  1    \n")
}

func TestDriverInMachineCode(t *testing.T) {
	m := newMachine(t, "")
	// It sends each byte that is written to the printer's port, and completes every request.
	m.program("PORT", "FD36 0A80 FD7E01 FE0E C0 FD6E02 FD6603 FD5E04 FD5605 7E D32A 23 1B 7A B3 20F7 C9", fs.Attrs{"subtype": "1"})
	m.program("MUTE", "C9", fs.Attrs{"subtype": "1", "entry": "0"})
	text := strings.Repeat("0123456789", 500)
	m.put("TEXT", text, nil)
	m.expect("ACTIVATE $MUTE", udos.ErrIllegalFileType, "DEVICE FILE HAS NO STARTING ADDRESS\n")
	m.expect("ACTIVATE $PORT;COPY TEXT $PORT;DEFINE 9 $PORT;PORT,", udos.ErrMemoryProtect, "MEMORY PROTECT VIOLATION\n")
	_, err := m.Unit(9).WriteBinary(t.Context(), []byte(text))
	must(t, errors.Join(err, m.Unit(9).Rename(t.Context(), "A")))
	m.vector(9, udos.OpWriteBinary, 3, "END", "")
	m.poke(0xA000, "\xFD\x21"+word(data)+"\xC3\x03\x10")
	m.expect("X A000;DEACTIVATE $PORT;PORT,;REL;ACTIVATE $SINK 1D4F;COPY $SINK $SINK;I $SINK A", nil, "")
	if got := m.printer.String(); got != text+text+"END" {
		t.Errorf("the driver got %d bytes that end in %q", len(got), got[max(len(got)-10, 0):])
	}
}

func TestMonitor(t *testing.T) {
	m := newMachine(t, "B 8002\nQ\nR A 58\nG\nQ\nQ\nO\n")
	m.program("SHOW", "3E 41 C3 EB0B", nil)
	m.program("STOP", "FF", nil)
	must(t, m.Run(t.Context(), "SHOW,;D;X *;ECHO NEXT;STOP;V;D;ECHO NEVER"))
	for _, want := range []string{"BREAK AT 8002\n", ">G\nX", ">Q\n NEXT\nBREAK AT 8001\n"} {
		if !strings.Contains(m.screen.String(), want) || strings.Contains(m.screen.String(), "NEVER") {
			t.Errorf("the screen lacks %q, or goes on after the restart:\n%s", want, m.screen.String())
		}
	}
	m.expect("ECHO BRIEF AGAIN", nil, " BRIEF AGAIN\n")
}

func FuzzProgram(f *testing.F) {
	f.Add([]byte("\x80\x00\x00\x00\x01\x00\x00\x00\x00\x80\x00\x00"+strings.Repeat("\x00", 16)+"\x00\x80\x20\x00"),
		[]byte("\xFD\x21\x07\x80\xC3\x03\x10\x08\x04\x00\x00\x00\x00\x00\x00\x00\x00\x00\x14\x80\x02*\x01F"))
	f.Fuzz(func(t *testing.T, block, code []byte) {
		m := newMachine(t, "a\nline\n")
		m.put("P", string(code[:min(len(code), 1024)]), fs.Attrs{"type": "P"})
		_ = m.open(8, "P", udos.OpenInput).Do(t.Context(), &udos.Request{Op: udos.OpClose, Data: block}) // any attributes will do
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		_ = m.Run(ctx, "P A;EXTRACT P;DUMP P;COPY P 1/Q RL=80;ACTIVATE $P") // so will any error
		must(t, m.Close())
	})
}

// TestProgramSeesWhatTheHostHasChanged writes into a folder while a program waits
// for a key, as a user does who has an editor open beside BASIC. Another drive's image
// is removed, which must not end the program.
func TestProgramSeesWhatTheHostHasChanged(t *testing.T) {
	m := newMachine(t, "k\n")
	must(t, errors.Join(afero.WriteFile(m.host, "/work/TEXT", []byte("old"), 0o644), m.Mount(2, m.host, "/work")))
	var warnings []error
	m.console.OnWarning = func(warning error) { warnings = append(warnings, warning) }
	m.console.OnWait(func() func() {
		must(t, m.host.Remove("1"))
		must(t, afero.WriteFile(m.host, "/work/TEXT", []byte("newer"), 0o644))
		return func() {}
	})
	m.vector(8, udos.OpOpen, 0, "", "\x042\x04TEXT")
	m.program("EDIT", "CD E80B 28 FB FD21 0090 CD 0310"+ // waits for a key, and opens the file
		"FD36 010A FD36 0401 CD 0310"+ // reads a record
		"3E 4E 32 0091 FD36 0112 CD 0310"+ // writes it back with an N at its start
		"FD36 0106 FD36 0500 C3 0310", nil) // closes it
	must(t, m.Drives().Save())
	m.expect("EDIT", nil, "")
	if got, err := afero.ReadFile(m.host, "/work/TEXT"); string(got) != "Newer" {
		t.Errorf("the folder has %q (%v)", got, err)
	}
	if len(warnings) != 1 || !errors.Is(warnings[0], iofs.ErrNotExist) {
		t.Errorf("the warnings are %v", warnings)
	}
}

func TestWritingOnAClosedUnit(t *testing.T) {
	m := newMachine(t, "")
	m.request("CB 0000", 4, udos.OpWriteBinary, 1, "", "")
	m.request("80 0000", 5, udos.OpOpen, 0, "", "\x021\x01F")
	m.request("C3 0001", 4, udos.OpWriteBinary, 1, "", "") // as the original answers
	if _, err := m.Unit(4).WriteBinary(t.Context(), []byte("x")); !errors.Is(err, udos.ErrFileNotOpen) {
		t.Errorf("a Go caller gets %v", err)
	}
	m.request("C7 0000", 4, udos.OpOpen, 0, "", "\x001\x01G")
	m.request("CB 0000", 4, udos.OpWriteBinary, 1, "", "")
}

func TestErrorsThatOnlyAProgramGets(t *testing.T) {
	const secretText = "\x20\x00\x00\x00\x01\x00\x01\x10"
	m := newMachine(t, "")
	m.request("CE 0000", 4, udos.OpErase, 0, "", "")
	m.request("D4 0008", 5, udos.OpOpen, len(secretText), secretText, "\x021\x00") // a scratch file
	m.request("C7 0000", 4, udos.OpErase, 0, "", "")
	m.request("CE 0000", 4, udos.OpErase, 0, "", "")
}
