package ptdos

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/shell"
)

// program makes the program P from lines divided by |. It starts at 100H.
func (b *bench) program(source string) {
	b.Helper()
	b.put("P.S", " COPY NPTDEFS|SOUT EQU 0C019H|AOUT EQU 0C01CH|SINP EQU 0C01FH|AINP EQU 0C022H| ORG 100H| XEQ $|"+source+"|", nil)
	b.must(b.run("ASSM P.S,,P"))
}

func TestSOLOSConsole(t *testing.T) {
	const showText = " LXI D,TEXT|NEXT LDAX D| ORA A| RZ| MOV B,A| CALL SOUT| INX D| JMP NEXT|"
	for name, x := range map[string]struct{ source, keys, screen, printer string }{
		"lines":             {showText + "TEXT DB 11,'A',13,10,'B'+80H,10,13,0", "", "A\nB\n", ""},
		"cursor on a pipe":  {showText + "TEXT DB 'A',27,2,9,27,1,9,'B',0", "", "A\nB", ""},
		"found through HL":  {" MOV A,M| ORA A| RNZ| MVI L,19H| MOV A,M| CPI 3AH| RNZ| MVI B,'H'| PCHL", "", "H", ""},
		"waits for keys":    {"KEY CALL SINP| JZ KEY| CPI 13| JZ 0C004H| MOV B,A| CALL SOUT| JMP KEY", "hi\n", "hi", ""},
		"only checks a key": {" XRA A| CALL AINP| RNZ| MVI B,'-'| JMP SOUT", "hi\n", "-", ""},
		"keyboard's ports":  {"KEY IN 0FAH| ANI 1| JNZ KEY| IN 0FCH| IN 0FCH| JMP CONOUT", "k\n", "k", ""},
		"printer":           {" MVI B,'1'| MVI A,1| CALL AOUT| MVI A,2| STA 0C807H| INR B| CALL SOUT|BUSY IN 0F8H| RAL| JNC BUSY| MVI A,'3'| OUT 0F9H| RET", "", "", "123"},
		"user's routines":   {" LXI H,GET| SHLD 0C800H| LXI H,PUT| SHLD 0C802H| MVI A,3| CALL AINP| MOV B,A| MVI A,3| JMP AOUT|GET MVI A,'U'| RET|PUT MOV A,B| INR A| JMP CONOUT", "", "V", ""},
		"asks for a place":  {" MVI B,'A'| CALL SOUT| MVI B,27| CALL SOUT| MVI B,4| CALL SOUT| DCX B| LDAX B| JMP CONOUT", "", "AA", ""},
		"inner routines":    {" MVI B,'A'| CALL 0C054H| CALL 0C0D5H|KEY CALL 0C02EH| JZ KEY| MOV B,A| CALL 0C054H| CALL 0C04AH| JMP 0C1C9H", "k\n", "A\nk", "k"},
		"hides the cursor":  {" MVI B,'A'| CALL SOUT| CALL 0C136H| MOV A,M| ADD C| MOV B,A| JMP SOUT", "", "A!", ""},
		"is in ROM":         {" LXI H,0C400H| MVI M,'W'| MOV A,M| ADI '0'| JMP CONOUT", "", "0", ""},
		"loaded is in RAM":  {" LXI H,0C400H| MVI M,'W'| MOV A,M| JMP CONOUT| ORG 0C400H| DB 0", "", "W", ""},
		"own code for it":   {" JMP SOUT| ORG SOUT| MVI A,'O'| JMP CONOUT", "", "O", ""},
	} {
		t.Run(name, func(t *testing.T) {
			var printer strings.Builder
			b := newBench(t, x.keys, Config{Printer: &printer})
			b.program(x.source)
			b.must(b.run("P"))
			b.shows(x.screen)
			if printer.String() != x.printer {
				t.Errorf("the printer gets %q", &printer)
			}
		})
	}
}

// BASICs for SOLOS find the end of memory by filling it, and so wipe out PTDOS.
func TestAProgramThatTakesAllMemory(t *testing.T) {
	b := newBench(t, "", Config{})
	var warnings []error
	b.console.host.OnWarning = func(err error) { warnings = append(warnings, err) }
	b.program(" LXI SP,200H| LXI H,1FFH|FILL INX H| MVI A,36H| MOV M,A| CMP M| JZ FILL| SHLD 80H| JMP 0C004H")
	b.must(b.run("P; $PR BACK"), b.run("COPY README,AGAIN"))
	b.shows("BACK\n")
	if end := b.machine.Word(0x80); end != 0xC000 || len(warnings) != 1 {
		t.Errorf("memory ends at %04X, and the warnings are %v", end, warnings)
	}
}

func TestFaults(t *testing.T) {
	for source, address := range map[string]uint32{" CALL 0C013H": 0xC013, " CALL 0C100H": 0xC100, " NOP| EI| HLT| RET": 0x102} {
		b := newBench(t, "", Config{})
		b.program(source)
		if fault, ok := errors.AsType[*shell.Fault](b.run("P")); !ok || uint32(fault.Address) != address {
			t.Errorf("%s gives %v", source, fault)
		}
	}
	b := newBench(t, "", Config{})
	b.program("KEY IN 0FAH| RAR| JC KEY")
	b.fails(b.run("P"), shell.ErrInputEnded)
}

func TestWarningsOfWaits(t *testing.T) {
	for source, want := range map[string]string{
		"WAIT IN 0| ANI 40H| JNZ WAIT":     "port 00H",
		"WAIT IN 0F8H| ANI 40H| JZ WAIT":   "port F8H",
		"WAIT IN 0FAH| ANI 40H| JZ WAIT":   "port FAH",
		"WAIT MVI A,1| CALL AINP| JZ WAIT": "the serial port",
		" EI| JMP $":                       "interrupt",
	} {
		b := newBench(t, "X\n", Config{})
		b.program(source)
		ctx, cancel := context.WithCancel(t.Context())
		var warnings []string
		b.console.host.OnWarning = func(err error) {
			warnings = append(warnings, err.Error())
			cancel()
		}
		b.fails(b.System.Run(ctx, "P"), context.Canceled)
		if len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("%s gives the warnings %q", source, warnings)
		}
	}
}

func TestSnapshot(t *testing.T) {
	b := newBench(t, "$PR ONE\n", Config{})
	line, err := b.ReadCommand(t.Context())
	b.must(err, b.run(line))
	b.program(" LXI H,'P'*256+'O'| SHLD 0CC00H+640| JMP $")
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for b.Snapshot().Rows[10] != "OP" && ctx.Err() == nil {
		}
		cancel()
	}()
	b.fails(b.System.Run(ctx, "P"), context.Canceled)
	snapshot := b.Snapshot()
	if len(snapshot.Rows) != 16 || !slices.Equal(snapshot.Rows[:3], []string{"*$PR ONE", "ONE", ""}) || snapshot.Cursor.Y != 2 {
		t.Errorf("the screen is %q, with the cursor at %v", snapshot.Rows, snapshot.Cursor)
	}
}

// A fakeTerminal records what it is sent, and has some keys typed ahead.
type fakeTerminal struct {
	shell.Terminal
	sent strings.Builder
	keys string
}

func (f *fakeTerminal) Write(text []byte) (int, error) { return f.sent.Write(text) }
func (f *fakeTerminal) Size() (columns, rows int)      { return 80, 24 }
func (f *fakeTerminal) PollKey() (shell.Key, bool)     { return 0, false }

func (f *fakeTerminal) ReadKey(context.Context) (shell.Key, error) {
	if f.keys == "" {
		return 0, shell.ErrInputEnded
	}
	key := shell.Key(f.keys[0])
	f.keys = f.keys[1:]
	return key, nil
}

func TestPaintingAtATerminal(t *testing.T) {
	const readByte = "| XRA A| CALL RB| HLT| HLT| HLT"
	const readLine = readByte + readByte + "| JMP SRESET" // the first byte is the command line's end
	for source, want := range map[string]string{
		" MVI B,'L'| JMP SOUT":                         "",
		" MVI A,'M'| STA 0CC42H| RET":                  "  M",
		" MVI B,13H| CALL SOUT| MVI B,'C'| JMP SOUT":   " C",
		" RET| ORG 0CC80H| ASC /LOADED/":               "LOADED",
		" MVI A,'>'| STA 0CC40H" + readLine:            "typed",
		" MVI A,'T'| CALL CONOUT| OUT 0FEH| JMP CONIN": "T",
	} {
		b := newBench(t, "", Config{})
		b.program(source)
		terminal := &fakeTerminal{keys: "typed\r"}
		sys := New(Config{Console: shell.NewTerminalConsole(terminal)})
		b.must(sys.Mount(0, b.host, "/a.svh"), sys.Run(t.Context(), "P"))
		_, painted, _ := strings.Cut(terminal.sent.String(), "\x1B[")
		if (painted == "") != (want == "") || !strings.Contains(painted, want) || sys.console.screen.isPainting() {
			t.Errorf("%s sends %q", source, &terminal.sent)
		}
	}
}
