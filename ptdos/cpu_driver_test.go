package ptdos

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// recordingDriver logs each entry at 5000H as eight bytes: the entry's offset in
// the table, A, B, a spare byte, DE and HL. It reads blocks of no bytes, but for
// one block of two. DTSEK also logs the word from the stack, at 5100H.
const recordingDriver = ` ORG 7000H| DW RB,RNB,RLB,WBR,WB,REW,EOF,CLO,SEK,CTL,41H| DB 0| DW INI
RB MVI C,0| CALL LOG| LXI H,2| JMP SECOND
RNB MVI C,2| JMP LOG
RLB MVI C,4| JMP LOG
WBR MVI C,6| CALL LOG| LXI H,0| JMP SECOND
WB MVI C,8| CALL LOG| JMP SECOND
REW MVI C,10| CALL LOG| LXI H,0| RET
EOF MVI C,12| JMP LOG
CLO MVI C,14| JMP LOG
SEK MVI C,16| CALL LOG| POP H| XTHL| SHLD 5100H| JMP SECOND
CTL MVI C,18| CALL LOG| MVI A,0AAH| LXI D,0DDEEH| LXI H,1122H| RET
INI LXI H,5000H| SHLD AT+1| RET
SECOND XTHL| INX H| INX H| INX H| XTHL| RET
LOG PUSH H| PUSH D| PUSH H
AT LXI H,0| MOV M,C| INX H| MOV M,A| INX H| MOV M,B| INX H| INX H| MOV M,E| INX H| MOV M,D| INX H
 POP D| MOV M,E| INX H| MOV M,D| INX H| SHLD AT+1| POP D| POP H| RET|`

func TestDriverRegisters(t *testing.T) {
	// The buffer lies so low that its address could pass for a count.
	const open = " LXI D,DEV| LXI H,20H| SYS OPEOP|"
	for _, x := range []struct {
		source, registers string
		entries           []string // each is the entry, DE and HL, and perhaps A and B
	}{
		{" LXI B,9| LXI D,6000H| SYS RBLOP", "BC=0007", []string{"0 DE=0041 HL=0020", "2 DE=0041 HL=0020"}},
		{" LXI B,1| MVI D,80H| SYS SPAOP", "BC=0001", []string{"4 DE=0041 HL=0020"}},
		{" LXI B,43H| SYS WBLOP| SYS EOFOP| SYS CLOOP", "", []string{"6 DE=0041 HL=0020", "8 DE=0002 HL=0020", "12 DE=0041 HL=0020", "14"}},
		{" MVI D,0| SYS SPAOP", "", []string{"10 DE=0041 HL=0020"}},
		{" MVI B,0| LXI H,1234H| SYS SEKOP| LHLD 5100H", "HL=1234", []string{"16 DE=0041 HL=0020 A=00"}},
		{" MVI B,85H| LXI H,7| SYS SEKOP| LHLD 5100H", "HL=0007", []string{"16 DE=0041 HL=0020 A=85"}},
		{" MVI B,20H| LXI D,3| LXI H,4| SYS CTLOP| MOV B,A| MOV C,A", "BC=AAAA DE=DDEE HL=1122", []string{"18 DE=0003 HL=0004 A=20 B=20"}},
	} {
		t.Run(x.source, func(t *testing.T) {
			b := newBench(t, "", Config{})
			b.put("D.S", strings.ReplaceAll(recordingDriver, "\n", "|"), nil)
			b.must(b.run("ASSM D.S,,D;EXTRACT D,S-L;RETYPE D,D"))
			b.assembled(open + x.source + "| RET|DEV ASCZ /D/")
			b.must(b.run("P"))
			var entries []string
			for row := range slices.Chunk(b.Memory()[0x5000:0x5040], 8) {
				if row[4]|row[6] != 0 {
					entries = append(entries, fmt.Sprintf("%d DE=%02X%02X HL=%02X%02X A=%02X B=%02X", row[0], row[5], row[4], row[7], row[6], row[1], row[2]))
				}
			}
			if registers := b.machine.Registers.String(); !slices.EqualFunc(entries, x.entries, strings.HasPrefix) || !strings.Contains(registers, x.registers) {
				t.Errorf("the entries are %q, and the program ends with %s", entries, registers)
			}
		})
	}
}

// A driver gets piped input even when a command, and no program, is reading from it.
func TestDriverThatPollsTheKeyboard(t *testing.T) {
	b := newBench(t, "k\n", Config{})
	b.put("D.S", " ORG 7000H| DW GET,0,0,0,0,0,0,0,0,0,1| DB 0| DW 0|GET IN 0FAH| RAR| JC GET| IN 0FCH| MOV M,A| LXI H,1| RET|", nil)
	b.must(b.run("ASSM D.S,,D;RETYPE D,D;COPY D,KEYS"))
	b.holds("KEYS", "k")
}
