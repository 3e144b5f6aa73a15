package ptdos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// assembled makes the program P from lines divided by |. Its data is at 5000H.
// SYS x stands for the call, with an error return that logs the code at 5100H.
func (b *bench) assembled(source string) {
	b.Helper()
	lines := []string{" COPY NPTDEFS| ORG 4000H| XEQ $| LHLD SYSGLO| LXI D,GLERM| DAD D| DCR M| INX H| DCR M"}
	for line := range strings.SplitSeq(source, "|") {
		if op, ok := strings.CutPrefix(line, " SYS "); ok {
			line = " CALL SYS| DB " + op + "| STA 5100H"
		}
		lines = append(lines, line)
	}
	b.put("P.S", strings.Join(lines, "|")+"| RET|NAME ASCZ /DATA/|OTHER ASCZ /NEW/|", nil)
	b.must(b.run("ASSM P.S,,P"))
}

func TestMachineCalls(t *testing.T) {
	const open = " LXI D,NAME| LXI H,0| SYS OPEOP|"
	for _, x := range []struct {
		source    string
		registers string // some of them afterwards
		memory    string // at 5000H
		code      Error
	}{
		{open + " MOV C,A", "BC=AE03", "", 0},
		{open + " LXI B,9| LXI D,5000H| MVI L,','| SYS DRDOP", "BC=0006 DE=5003", "ab,\x00", 0},
		{open + " LXI B,9| LXI D,8FFEH| SYS RBLOP", "BC=0007 DE=9000", "", ErrMemoryProtect},
		{open + " LXI B,9| LXI D,8FFBH| SYS RBLOP", "BC=0004 DE=9000", "", ErrEndOfFile},
		{open + " LXI B,9| LXI D,OTHER| MVI L,'E'| SYS DWROP| MVI D,0| SYS SPAOP| LXI D,5000H| SYS RBLOP", "BC=0002", "NE,cd", ErrEndOfFile},
		{open + " MVI D,-1| SYS SPAOP| LXI B,9| MVI D,128| MVI L,','| SYS DSPOP", "BC=0007", "", 0},
		{open + " LXI B,9| MVI D,1| SYS SPAOP", "BC=0004", "", ErrEndOfFile},
		{open + " SYS RNDOP| MVI B,0| LXI H,2| SYS SEKOP| SYS EOFOP| MVI D,0| SYS SPAOP| LXI B,9| LXI D,5000H| SYS RBLOP", "BC=0007", "ab\x00", ErrEndOfFile},
		{open + " MVI B,7| SYS CTLOP", "DE=04C0", "", 0},
		{open + " MVI B,'X'| CALL WB| HLT| HLT| HLT| MVI A,3| CALL RB| HLT| HLT| HLT| STA 5000H", "", "b", 0},
		{open + " XRA A| SYS CAOP| MVI A,3| CALL RB| STA 5100H", "", "", ErrFileNotOpen},
		{open + " LXI D,NAME| MVI H,'Q'| SYS CHTOP| MVI H,PKIL| SYS CHAOP| LXI H,OTHER| SYS CHNOP| XCHG| LXI H,4FF8H| SYS INFOP",
			"", "\x00\x01\x00Q\xC0\x04\x01NEW\x00", 0},
		{" LXI D,NAME| LXI H,9000H| SYS INFOP", "", "", ErrMemoryProtect},
		{" LXI D,OTHER| SYS INFOP", "", "", ErrFileNotFound},
		{" LXI D,NAME| SYS KILOP| SYS KILOP", "", "", ErrFileNotFound},
		{" LXI D,$+6| JMP $+12| DB 0,1,0,0,'N'+80H,'/1XY'| SYS CREOP| SYS CREOP", "", "", ErrFileExists},
		{" MVI A,1| SYS SUNOP| LXI D,NAME| SYS KILOP", "", "", ErrFileNotFound},
		{" SYS 25", "", "", ErrIllegalOperation},
		{" MVI A,'$'+80H| LXI H,4FFFH| CALL UTIL| DB UCAT| HLT| HLT| HLT| MOV C,A| MVI B,0", "BC=0001", "BUILD\x00\x00\x00001\x00\x00", 0},
		{" LXI H,NAME| CALL UTIL| DB UCAT| STA 5100H", "", "", ErrIllegalUnit},
		{" CALL UTIL| DB 1| STA 5100H", "", "", ErrIllegalUtility},
		{" MVI A,PSV| LXI D,5000H| CALL PSCAN| MOV B,A", "BC=2C04 DE=000C", "12\x00D\x00", 0},
		{" MVI A,PSN+40H| LXI D,5000H| LXI H,OTHER| CALL PSCAN| MOV B,A", "BC=0003 DE=5000", "NEW\x00", 0},
		{" MVI A,PSOP+40H| LXI D,5000H| LXI H,OTHER| CALL PSCAN| SBB A| MOV D,A", "DE=FF01", "NEW", 0},
		{" MVI A,PSCN| MVI B,2| LXI D,5000H| LXI H,OTHER| CALL PSCAN| SBB A| MOV D,A", "DE=FF00", "NEW", 0},
		{" STC| CALL INTDK| SBB A| MOV B,A| MOV C,A| CALL INTDN", "BC=0000", "", 0},
		{" LHLD SYSGLO| LXI D,GLERM| DAD D| LXI D,TRAP| MOV M,E| INX H| MOV M,D| LXI D,OTHER| CALL SYS| DB KILOP| HLT|TRAP STA 5100H", "", "", ErrFileNotFound},
	} {
		t.Run(x.source, func(t *testing.T) {
			b := newBench(t, "", Config{})
			b.put("DATA", "ab,cd", nil)
			b.assembled(x.source)
			line := "P"
			if strings.Contains(x.source, "PSV") {
				line = "P 12:D,"
			}
			b.must(b.run(line))
			memory, registers := b.Memory(), b.machine.Registers.String()
			if got := string(memory[0x5000:][:len(x.memory)]); got != x.memory || Error(memory[0x5100]) != x.code || !strings.Contains(registers, x.registers) {
				t.Errorf("memory has %q, the code is %02X, and the registers are %s", got, memory[0x5100], registers)
			}
		})
	}
}

func TestEndings(t *testing.T) {
	const abortAgain = " LHLD SYSGLO| LXI D,GLERM| DAD D| INR M| INX H| INR M|"
	for _, x := range []struct {
		source, keys, screen string
		err                  error
	}{
		{" SYS RETOP", "", "NEXT\n", nil},
		{" SYS RESOP", "", "", nil},
		{" SYS SREOP", "", "", nil},
		{" CALL SRESET", "", "", nil},
		{" XRA A| MOV B,A| LXI H,1| SYS ABTOP", "X\n", "ERR: 00 00 0001\n", nil},
		{" MVI A,7FH| MOV B,A| LXI H,1| SYS ABTOP", "X\n", "ERR: 7F 7F 0001\nERROR: ILLEGAL\n", Error(0x7F)},
		{abortAgain + " LXI D,OTHER| SYS KILOP", "", "ERR: 01 02 4017\nKILL ERROR: FILE DOES NOT EXIST\n", ErrFileNotFound},
		{" CALL ERRL0| DB ERXXX", "\n", "ERR: 29 FF 400A\n", ErrCatastrophic},
		{" CALL ERRL2| DB ERNCT", "", "ERROR: NON-RESPONDING DRIVER\n", ErrNonRespondingDriver},
		{" MVI A,87H| LXI H,1234H| CALL UTIL| DB UXOP| JMP 0| DB RBLOP,-1", "", "READ ERROR:\nCALLED FROM 1234NEXT\n", nil},
		{" CALL CONTST| RZ| HLT", "Q\n", "NEXT\n", nil},
		{" CALL CONTST| JZ $-3| CALL CONIN| CALL CONOUT", "Q\n", "QNEXT\n", nil},
		{" CALL CONIN| LHLD SYSGLO| LXI D,GLFLG| DAD D| INR M| CALL CONIN| CALL CONOUT", "AB", "ANEXT\n", nil},
		{" CALL CONTST| JZ $-3", "", "", shell.ErrInputEnded},
		{" CALL CONIN", "\x03\n", "", shell.ErrInterrupted},
	} {
		t.Run(x.source, func(t *testing.T) {
			b := newBench(t, x.keys, Config{})
			b.assembled(x.source)
			b.fails(b.run("P;$PR NEXT"), x.err)
			b.shows(x.screen)
		})
	}
}

func TestRunaways(t *testing.T) {
	b := newBench(t, "", Config{})
	b.assembled(" CALL 0A000H")
	if fault, ok := errors.AsType[*z80.Fault](b.run("P")); !ok || fault.Address != 0xA000 {
		t.Errorf("a call into the resident gives %v", fault)
	}
	b.assembled(" JMP $")
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	b.fails(b.System.Run(ctx, "P"), context.DeadlineExceeded)
}

func TestNotReadyTrap(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("DATA", "", nil)
	b.assembled(" LXI D,NAME| LXI H,0| SYS OPEOP| MVI B,8| LXI H,TRAP| SYS CTLOP| LXI D,FAR| SYS KILOP| RET|" +
		"TRAP LXI H,5000H| INR M| MOV A,M| CPI 3| RET|FAR ASCZ 'A/1'")
	b.must(b.Eject(1), b.run("P"))
	if memory := b.Memory(); memory[0x5000] != 3 || Error(memory[0x5100]) != ErrNotReady {
		t.Errorf("the trap ran %d times, and the code is %02X", memory[0x5000], memory[0x5100])
	}
}

func TestOwnKeyboardRoutine(t *testing.T) {
	b := newBench(t, "", Config{})
	// It types a line with a mistake in it, and then Ctrl-C.
	b.put("K.S", " ORG 6000H| PUSH H|AT LXI H,KEYS| MOV A,M| INX H| SHLD AT+1| POP H| ORA A| RET|KEYS DB 'no',24,'$PR ab',127,'c',13,3,0|", nil)
	b.must(b.run("ASSM K.S,,K;K,;SET RC=6000,SC=6000"))
	line, err := b.ReadCommand(t.Context())
	b.must(err, b.run(line))
	b.shows("*no!\n$PR ab\b \bc\nac\n")
	b.fails(errorOf(b.ReadCommand(t.Context())), shell.ErrInterrupted)
	if waiting, err := b.ConsoleTest(t.Context()); waiting || err != nil {
		t.Errorf("the test routine gives %v, %v", waiting, err)
	}
}

func TestOwnScreenRoutine(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("S.S", " ORG 6000H|AT LXI H,5000H| MOV M,B| INX H| SHLD AT+1| RET|", nil)
	b.must(b.run("ASSM S.S,,S;S,;SET WC=6000,NU=1;$PR A"))
	screen, err := b.File(t.Context(), 1)
	b.must(err, screen.WriteByte('\r'), screen.WriteByte('\n'), screen.WriteByte('B'))
	if got := string(b.Memory()[0x5000:0x5008]); got != "A\r\n\x00\r\n\x00B" {
		t.Errorf("the routine gets %q", got)
	}
}

func TestSampleCopier(t *testing.T) {
	var calls []string
	saved := false
	var b *bench
	b = newBench(t, "", Config{Trace: func(c shell.Call) {
		calls = append(calls, c.Name)
		if c.Name == "CLOOP" {
			info, err := b.host.Stat("/b/DEFS")
			saved = err == nil && info.Size() > 0
		}
	}})
	b.must(b.run("ASSM FCOPY.S,,FCOPY;FCOPY NPTDEFS,DEFS/1;COPY DEFS/1,BACK"))
	want, _ := definitions("NPTDEFS")
	b.holds("BACK", string(want))
	if got := fmt.Sprint(slices.Compact(calls)[:4]); got != "[PSCAN RBLOP WBLOP RBLOP]" || !saved {
		t.Errorf("the calls begin %s, and closing saved the file: %v", got, saved)
	}
	b.fails(b.run("FCOPY NONE,X"), ErrFileNotFound)
	b.must(b.run("DO BUILD,HELLO"))
	b.shows("ERROR: FILE DOES NOT EXIST\nHELLO FROM THE 8080\n")
}

func TestBuiltinOnDisk(t *testing.T) {
	b := newBench(t, "", Config{})
	hello, err := b.drives.Drive(0).Read("HELLO")
	b.must(err, b.drives.Drive(1).Write("$PR", hello, fs.Attrs{"type": "I$"}), b.run("$PR/0 BUILT IN;$PR/1"))
	b.shows("BUILT IN\nHELLO FROM THE 8080\n")
}
