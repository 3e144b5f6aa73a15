package asm

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// assemble takes lines divided by |. The file SELF is the source itself.
func assemble(source string) (*Program, error) {
	files := map[string]string{"SELF": source, "DEFS": "0010 TEN EQU 10|0020  END|0030  DB 1"}
	return Assemble([]byte(strings.ReplaceAll(source, "|", "\r")), Options{Copy: func(name string) ([]byte, error) {
		if text, ok := files[name]; ok {
			return []byte(strings.ReplaceAll(text, "|", "\r")), nil
		}
		return nil, iofs.ErrNotExist
	}})
}

func mustAssemble(t *testing.T, source string) *Program {
	t.Helper()
	p, err := assemble(source)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func codeOf(p *Program) (code []byte) {
	for _, s := range p.Object.Segments {
		code = append(code, s.Data...)
	}
	return code
}

// everyInstruction returns all of them in Intel's mnemonics, and in Zilog's.
func everyInstruction() (intel, zilog []string) {
	add := func(i, z string, args ...any) {
		fill := func(form string, side int) string {
			for n, arg := range args {
				form = strings.ReplaceAll(form, fmt.Sprint("%", n), arg.([2]string)[side])
			}
			return " " + form
		}
		intel, zilog = append(intel, fill(i, 0)), append(zilog, fill(z, 1))
	}
	pairs := func(list string) (all [][2]string) {
		for item := range strings.SplitSeq(list, "|") {
			i, z, differ := strings.Cut(item, "=")
			if !differ {
				z = i
			}
			all = append(all, [2]string{i, z})
		}
		return all
	}
	registers := pairs("B|C|D|E|H|L|M=(HL)|A")
	for _, r := range registers {
		for _, other := range registers {
			if r[0] != "M" || other[0] != "M" {
				add("MOV %0,%1", "LD %0,%1", r, other)
			}
		}
		for _, o := range pairs("ADD=ADD A,|ADC=ADC A,|SUB|SBB=SBC A,|ANA=AND|XRA=XOR|ORA=OR|CMP=CP|INR=INC|DCR=DEC") {
			add("%0 %1", "%0 %1", o, r)
		}
		add("MVI %0,12H", "LD %0,12H", r)
	}
	for _, o := range pairs("ADI=ADD A,|ACI=ADC A,|SUI=SUB|SBI=SBC A,|ANI=AND|XRI=XOR|ORI=OR|CPI=CP") {
		add("%0 0A5H", "%0 0A5H", o)
	}
	for n, c := range pairs("NZ|Z|NC|C|PO|PE|P|M") {
		add("R%0", "RET %0", c)
		add("J%0 789AH", "JP %0,789AH", c)
		add("C%0 789AH", "CALL %0,789AH", c)
		add(fmt.Sprint("RST ", n), fmt.Sprint("RST ", 8*n))
	}
	for _, p := range pairs("B=BC|D=DE|H=HL|SP") {
		add("LXI %0,3456H", "LD %0,3456H", p)
		for _, o := range pairs("INX=INC|DCX=DEC|DAD=ADD HL,") {
			add("%0 %1", "%0 %1", o, p)
		}
	}
	for _, p := range pairs("B=BC|D=DE|H=HL|PSW=AF") {
		add("PUSH %0", "PUSH %0", p)
		add("POP %0", "POP %0", p)
	}
	for _, o := range pairs("NOP|HLT=HALT|RET|DI|EI|DAA|RLC=RLCA|RRC=RRCA|RAL=RLA|RAR=RRA|CMA=CPL|STC=SCF|CMC=CCF|" +
		"XTHL=EX (SP),HL|XCHG=EX DE,HL|PCHL=JP (HL)|SPHL=LD SP,HL|JMP 9=JP 9|CALL 9|IN 9=IN A,(9)|OUT 9=OUT (9),A|" +
		"STAX B=LD (BC),A|STAX D=LD (DE),A|LDAX B=LD A,(BC)|LDAX D=LD A,(DE)|" +
		"STA 9=LD (9),A|LDA 9=LD A,(9)|SHLD 9=LD (9),HL|LHLD 9=LD HL,(9)") {
		add("%0", "%0", o)
	}
	return intel, zilog
}

func TestEveryOpcode(t *testing.T) {
	intel, zilog := everyInstruction()
	p, opcodes := mustAssemble(t, strings.Join(intel, "|")), map[byte]bool{}
	for _, st := range p.statements {
		opcodes[st.code[0]] = true
	}
	if len(intel) != 244 || len(opcodes) != 244 || p.Errors > 0 || len(p.Object.Segments[0].Data) != maxSegment {
		t.Errorf("%d instructions give %d opcodes, with these errors:\n%s", len(intel), len(opcodes), p.ErrorListing(0))
	}
	t.Run("pasmo", func(t *testing.T) {
		if _, err := exec.LookPath("pasmo"); err != nil {
			t.Skip("the independent assembler pasmo is not installed")
		}
		source, object := filepath.Join(t.TempDir(), "all.asm"), filepath.Join(t.TempDir(), "all.bin")
		err := errors.Join(os.WriteFile(source, []byte(strings.Join(zilog, "\n")+"\n"), 0o644), exec.Command("pasmo", source, object).Run())
		want, readErr := os.ReadFile(object)
		if diff := cmp.Diff(want, codeOf(p)); err != nil || readErr != nil || diff != "" {
			t.Errorf("errors %v and %v, difference %s", err, readErr, diff)
		}
	})
}

var examples = []struct{ source, code, faults string }{
	{" DB 10,10H,17Q,17o,101B,10D,-1,'A'+1,'A,''B',' '", "0A100F0F050AFF42412C274220", ""},
	{" DW 2+3*4,7/2-1,2*-1,'AB'| DDB 1234H", "14000200FEFF42411234", ""},
	{" ORG 100H|GO: JMP $+3 why|* note| DS 2|X DW X,go ;note", "C3030105010001", ""},
	{" mvi a, 1| ret and no more|Up DB Up,UP|UP DB 0", "3E01C9030500", ""},
	{` ASC "A B" note| ASCF 1| ASCZ /C/| ASCF 0| ASC #D`, "412042C30044", ""},
	{" DB P,T|P EQU Q+1|Q EQU LAST|T EQU P|LAST DB 9| END| DB 1", "030309", ""},
	{" IF 0| IF 1| WHAT| ENDF| DB 1| ENDF| IF 1| DB 2| ENDF", "02", ""},
	{"0010  COPY DEFS|0020 SP EQU 6|0030  DB TEN", "0A", ""},
	{" MOV A| DB| COPY| ASC", "7800", "AAAA"},
	{"X NOP|X NOP|H NOP|9X NOP| EQU 1", "00000000", "DDLM"},
	{" FLY| MOV M,M| INX C| STAX H| INR 8", "00000076030204", "ORRRR"},
	{" DB 1+| DB (1)| ENDF| IF 1", "0100", "SSSS"},
	{" JMP NONE| DS LATER|LATER EQU 1|X EQU X", "C30000", "UUU"},
	{" DB 256| DW 65536| DB 1/0| RST 8| DB 12B", "00FFFF01C700", "VVVVV"},
}

func TestLanguage(t *testing.T) {
	for _, x := range examples {
		p, faults := mustAssemble(t, x.source), ""
		for _, st := range p.statements {
			if st.fault != 0 {
				faults += string(st.fault)
			}
		}
		if code := fmt.Sprintf("%X", codeOf(p)); code != x.code || faults != x.faults || p.Errors != len(faults) {
			t.Errorf("%q gives %s and faults %q, want %s and %q", x.source, code, faults, x.code, x.faults)
		}
	}
}

func TestCopyFails(t *testing.T) {
	for source, want := range map[string]string{
		" COPY SELF": "nested more than 8", " COPY NONE": "does not exist", strings.Repeat("|", 100000): "99999 lines",
		" COPY SELF " + strings.Repeat("X", 1<<20): "4 MiB",
	} {
		if _, err := assemble(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gives %v", source, err)
		}
	}
	if name, ok := Copied("0010  copy DEFS/1 why"); !ok || name != "DEFS/1" {
		t.Errorf("Copied gives %q", name)
	}
}

func TestOutput(t *testing.T) {
	p := mustAssemble(t, " TITL 'DEMO'|GO MVI A,N why| PAGE| ASC /HELLO/| NLST| JMP NONE|N EQU 7| LST| XEQ GO")
	heading := func(title string, page int) string { return fmt.Sprintf("%-56s PAGE %d||", title, page) }
	for _, x := range []struct {
		got  []byte
		want string
	}{
		{p.Listing(Layout{80, true}), heading("DEMO", 1) + "                   0001          TITL  'DEMO'|" +
			"0000 3E 07         0002 GO       MVI   A,N           why|\f" + heading("DEMO", 2) +
			"                   0003          PAGE|0002 48 45 4C 4C   0004          ASC   /HELLO/|0006 4F|" +
			"0007 C3 00 00    U 0006          JMP   NONE|                   0008          LST|" +
			"0000               0009          XEQ   GO|\f"},
		{p.ErrorListing(0), "0007 C3 00 00    U 0006  JMP NONE|"},
		{p.ErrorListing(132), "0007 C3 00 00    U 0006              JMP     NONE|"},
		{p.SymbolTable(Layout{}), "GO        0000    N         0007|"},
		{p.CrossReference(Layout{}, false), "GO        0000/0002 0009|N         0007/0007 0002|NONE      FFFF/???? 0006|"},
		{mustAssemble(t, " INR B| INR B").CrossReference(Layout{Width: 25}, true), "B         0000/0000 0001|                    0002|"},
		{mustAssemble(t, "0100  NOP").Source(), "0100  NOP|"},
	} {
		if got := string(bytes.ReplaceAll(x.got, []byte("\r"), []byte("|"))); got != x.want {
			t.Errorf("got\n%q\nwant\n%q", got, x.want)
		}
	}
}

func FuzzAssemble(f *testing.F) {
	for _, x := range examples {
		f.Add(x.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		p, err := assemble(source)
		if err != nil {
			return
		}
		p.Listing(Layout{72, true})
		p.CrossReference(Layout{}, true)
		for i, st := range p.statements[:max(len(p.statements)-1, 0)] {
			if next := p.statements[i+1]; !st.is("DS") && !next.is("ORG") && next.address != st.address+uint16(len(st.code)) {
				t.Errorf("the passes disagree on the length of %q", st.text)
			}
		}
	})
}

func TestHighAndLowByte(t *testing.T) {
	p := mustAssemble(t, "PLACE EQU 12FFH| MVI A,<PLACE| DB <PLACE+1,>PLACE+2,<LATER,'<'| DW <0CC00H|LATER EQU 5600H")
	if got := fmt.Sprintf("% X", codeOf(p)); got != "3E 12 13 01 56 3C CC 00" || p.Errors != 0 {
		t.Errorf("the code is %s, with %d errors", got, p.Errors)
	}
	if p := mustAssemble(t, " MVI A,<"); p.Errors != 1 {
		t.Error("a lone < is accepted")
	}
}
