package ptdos

import (
	"context"
	"errors"
	"io"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

func TestCloseKeepsWhatWriteAccepted(t *testing.T) {
	b := newBench(t, "", Config{})
	// This driver passes each block on to file #3.
	b.put("D.S", " COPY NPTDEFS| ORG 7000H| DW 0,0,0,0,PUT,0,0,0,0,0,100| DB 0| DW 0|"+
		"PUT MOV B,D| MOV C,E| XCHG| MVI A,3| CALL SYS| DB WBLOP| JMP 0| POP H| INX H| INX H| INX H| PCHL|", nil)
	b.must(b.run("ASSM D.S,,DEV;RETYPE DEV,D;CREATE A/1"))
	file, device := b.opened("A/1"), b.opened("DEV")
	b.must(errorOf(io.WriteString(file, "direct,")), errorOf(io.WriteString(device, "buffered")), b.Close())
	if got, err := afero.ReadFile(b.host, "/b/A"); string(got) != "direct,buffered" {
		t.Errorf("the host has %q (error: %v)", got, err)
	}
}

func TestZeroValues(t *testing.T) {
	b := newBench(t, "", Config{})
	b.fails(b.AddDriver("NIL", nil), ErrDriver)
	for _, f := range []*File{nil, {}} {
		b.fails(f.Close(), ErrFileNotOpen)
		b.fails(f.WriteByte(f.Number()), ErrFileNotOpen)
		b.fails(errorOf(f.Read(nil)), ErrFileNotOpen)
	}
	if b.Global(-1) != nil || b.Global(64) != nil {
		t.Error("an offset outside the global area has bytes")
	}
}

func TestPanicDropsTheRestOfTheLine(t *testing.T) {
	b := newBench(t, "", Config{})
	b.Commands().Add(shell.Command{Name: "BOOM", Run: func(context.Context, string) error { panic("boom") }})
	b.put("JOB", "BOOM|$PR IN THE MACRO|", nil)
	func() {
		defer func() { _ = recover() }()
		_ = b.run("DO JOB;$PR ON THE LINE")
	}()
	b.must(b.run("OPEN?;$PR NEXT"))
	b.shows("NEXT\n")
}

func TestCapture(t *testing.T) {
	b := newBench(t, "FROM THE CONSOLE\n", Config{})
	b.program(" CALL CONTST| JZ $-3| RET") // it leaves its key unread
	shown, err := b.Capture(t.Context(), "$WAIT;$PR ON;P\r\n", "", "K")
	if shown != "ON\n" || err != nil {
		t.Errorf("Capture gives %q, %v", shown, err)
	}
	b.fails(errorOf(b.Capture(t.Context(), "$WAIT")), shell.ErrInputEnded)
	if shown, err = b.Capture(t.Context(), "PRINT NONE"); shown != "PRINT ERROR: FILE DOES NOT EXIST\n" || err != ErrFileNotFound {
		t.Errorf("Capture gives %q, %v", shown, err)
	}
	b.shows("")
	if c, err := b.ConsoleIn(t.Context()); c != 'F' || err != nil {
		t.Errorf("afterwards the console gives %q, %v", c, err)
	}
}

func TestOutput(t *testing.T) {
	b := newBench(t, "", Config{})
	var lastErr error
	b.Commands().Add(shell.Command{Name: "GREET", Run: func(ctx context.Context, _ string) error {
		_, lastErr = io.WriteString(b.Output(ctx), "one\r\nGrüße\n")
		return nil
	}})
	b.must(b.run("GREET;SETOUT A;GREET;SETOUT #1"))
	b.shows("one\nGr??e\n")
	b.holds("A", "one\rGr??e\r")
	if _, ok := errors.AsType[*fs.CharError](lastErr); !ok {
		t.Errorf("the missing characters give %v", lastErr)
	}
}

func TestUnreachableCommands(t *testing.T) {
	for name, reachable := range map[string]bool{"LONGERTHANAFILE": true, "A=B": true, "A,B": false, "A;B": false, "A/1": false, "É": false} {
		b := newBench(t, "", Config{})
		ran := false
		b.Commands().Add(shell.Command{Name: name, Run: func(context.Context, string) error {
			ran = true
			return nil
		}})
		_ = b.run(name)
		if err := b.Commands().Check(); ran != reachable || (err == nil) != reachable {
			t.Errorf("%s ran: %v, and Check gives %v", name, ran, err)
		}
	}
}

func TestALS8FileInAFolder(t *testing.T) {
	// The lengths of these lines look like LF and CR.
	for _, file := range []string{"\n0001 *AB\r\r0002  RET  \r", "\n0001 *A\f\r", "\nNO DIGIT\r\x02\r\x01"} {
		b := newBench(t, "", Config{})
		b.must(afero.WriteFile(b.host, "/b/OLD", []byte(file), 0o644), b.Mount(1, b.host, "/b", fs.HostText()))
		b.must(b.run("COPY OLD/1,A;COPY A,NEW/1"))
		b.holds("A", file)
		if copied, err := afero.ReadFile(b.host, "/b/NEW"); string(copied) != file {
			t.Errorf("its copy in the folder is %q (error: %v)", copied, err)
		}
	}
}

// An editingTypist writes a file into unit 1's folder before it types a key.
type editingTypist struct{ *bench }

func (e editingTypist) Read(keys []byte) (int, error) {
	return copy(keys, "K\n"), afero.WriteFile(e.host, "/b/LATE", []byte("L"), 0o644)
}

func TestProgramSeesAFileThatTheHostGainsMeanwhile(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("P.S", " COPY NPTDEFS| ORG 100H| XEQ $| CALL CONIN| LXI D,NAME| LXI H,0| CALL SYS| DB OPEOP| JMP 0|"+
		" CALL RB| JMP 0| MOV B,A| MVI A,3| CALL WB| JMP 0| RET|NAME ASCZ .LATE/1.|", nil)
	b.must(b.run("ASSM P.S,,P"))
	sys := New(Config{Console: shell.NewConsole(editingTypist{b}, nil)})
	b.must(sys.Mount(0, b.host, "/a.svh"), sys.Mount(1, b.host, "/b"))
	// The copy goes to a file that is open on the same unit all the while.
	b.must(sys.Run(t.Context(), "CREATE OUT/1;OPEN OUT/1;P"), sys.Close())
	if got, err := afero.ReadFile(b.host, "/b/OUT"); string(got) != "L" {
		t.Errorf("the program has copied %q (error: %v)", got, err)
	}
}

func TestAFolderCanBeConditioned(t *testing.T) {
	b := newBench(t, "", Config{})
	b.must(b.run("CREATE OLD/1"), b.run("DISKCOPY /1,S=C-W"))
	if exists, err := afero.Exists(b.host, "/b/OLD"); exists || err != nil {
		t.Errorf("the old file is still in the folder (error: %v)", err)
	}
}
