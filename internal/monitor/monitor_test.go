package monitor

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/dosfamily/internal/z80"
)

func TestDisassemble(t *testing.T) {
	for model, cases := range map[z80.Model]map[string]string{
		z80.Z80: {
			"\x01\x34\xC2": "LD BC,0C234H", "\x10\xFE": "DJNZ 1000H", "\x38\x02": "JR C,1004H", "\x9E": "SBC A,(HL)", "\xD6\x05": "SUB 05H",
			"\xF5": "PUSH AF", "\xEF": "RST 28H", "\xEA\x00\x20": "JP PE,2000H", "\xCB\x7A": "BIT 7,D", "\xED\x7B\x00\x40": "LD SP,(4000H)",
			"\xED\xB0": "LDIR", "\xED\x00": "NOP", "\xED\x5E": "IM 2", "\xDD\x66\xFE": "LD H,(IX-02H)", "\xFD\x65": "LD IYH,IYL",
			"\xDD\x36\x01\x02": "LD (IX+01H),02H", "\xDD\x29": "ADD IX,IX", "\xFD\xE9": "JP (IY)", "\xDD\xEB": "EX DE,HL",
			"\xDD\xCB\x03\xC6": "SET 0,(IX+03H)", "\xFD\xCB\x03\x04": "RLC (IY+03H),H",
		},
		z80.I8080: {
			"\x31\x00\x01": "LXI SP,0100H", "\x77": "MOV M,A", "\xF1": "POP PSW", "\xFE\x0D": "CPI 0DH", "\xD8": "RC", "\xCF": "RST 1",
			"\x1A": "LDAX D", "\xDD\x00\x01": "CALL 0100H", "\xC2\x00\x01": "JNZ 0100H", "\x08": "NOP",
		},
	} {
		c := z80.NewCPU(model)
		for code, want := range cases {
			c.SetBytes(0x1000, []byte(code))
			if got, length := Disassemble(c, 0x1000); got != want || length != len(code) {
				t.Errorf("% X is %s with %d bytes, want %s", code, got, length, want)
			}
		}
	}
}

// The processor is the witness for the length of all that does not jump.
func TestLengthsAgreeWithProcessor(t *testing.T) {
	for _, model := range []z80.Model{z80.Z80, z80.I8080} {
		c := z80.NewCPU(model)
		for _, prefix := range []string{"", "\xCB", "\xED", "\xDD", "\xFD\xCB\x00"} {
			for op := range 256 {
				c.Registers, c.Halted = z80.Registers{PC: 0x1000, SP: 0x8000, C: 1}, false
				c.SetBytes(c.PC, append([]byte(prefix), byte(op), 0, 0, 0))
				text, length := Disassemble(c, c.PC)
				c.Step()
				if c.PC > 0x1000 && c.PC < 0x1008 && int(c.PC-0x1000) != length && !strings.HasPrefix(text, "J") && !strings.HasPrefix(text, "CALL") {
					t.Errorf("% X %02X (%s) has %d bytes, but PC went to %04X", prefix, op, text, length, c.PC)
				}
			}
		}
	}
}

func TestCommands(t *testing.T) {
	const dialogue = `>S 1000 CD 07 10 3C C3 00 01 06 41 C9
>l 1000,1003
1000  CD 07 10     CALL 1007H
1003  3C           INR A
>D 1007 1009
1007  06 41 C9                                         .A.
>F 0 06 41
1007
>F 2000 06
not found
>R PC=1000
>R SP 8000
>O
AF=0002 BC=4100 DE=0000 HL=0000 SP=8000 PC=1003 --------
1003  3C           INR A
>B 1009 1004
>K 1004
>B
1009
>G 1000
AF=0002 BC=4100 DE=0000 HL=0000 SP=7FFE PC=1009 --------
1009  C9           RET
>N 2
AF=0102 BC=4100 DE=0000 HL=0000 SP=8000 PC=1004 --------
1004  C3 00 01     JMP 0100H
>G
the program has ended
>G 3000
the program stopped at 3000H, where memory is empty; it came from 1004H, with 0000H on top of the stack
>R IX 1
R takes a register's name and a value that fits it
>S 1000 100
give an address and then bytes
>D 2 1
the end lies before the start
>D X
X is not a hexadecimal number up to FFFF
>Z
? lists the commands
>Q
`
	var screen strings.Builder
	lines := strings.Split(dialogue, "\n")
	m := Monitor{
		Machine: z80.NewMachine(z80.I8080, 0x100),
		Print:   func(text string) { screen.WriteString(text) },
		ReadLine: func(context.Context) (string, error) {
			for len(lines) > 0 {
				line := lines[0]
				lines = lines[1:]
				if strings.HasPrefix(line, ">") {
					screen.WriteString(line + "\n")
					return line[1:], nil
				}
			}
			return "", io.EOF
		},
	}
	if err := m.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	if left := m.Breakpoints(); len(left) != 1 || left[0] != 0x1009 {
		t.Errorf("the breakpoints are %04X", left)
	}
	if diff := cmp.Diff(dialogue, screen.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestZ80Registers(t *testing.T) {
	c := z80.NewCPU(z80.Z80)
	if !SetRegister(c, "de'", 0x67AB) || !SetRegister(c, "F", 0xC1) || SetRegister(c, "A", 0x100) {
		t.Error("a register was refused, or a value too large taken")
	}
	if got := Registers(c); !strings.Contains(got, "SZ-----C\n") || !strings.Contains(got, "DE'=67AB") {
		t.Errorf("got %s", got)
	}
}
