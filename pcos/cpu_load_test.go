package pcos_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/pcos/internal/loadfile"
	"example.com/dosfamily/shell"
)

const (
	// counter prints how often it has run since it was loaded.
	counter = "rr8=buffer 2980 2180 ?r0"

	// echoText prints its first parameter, which must be a text.
	echoText = "8D78 202F A179 3027 0001 302F 0002 A12A A17B r8=11 sc13"
)

func says(text string) string { return "rr12='" + text + "' sc89" }

func TestFindingPrograms(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.install("tool.sav", says("the sav"))
	m.install("Tool.cmd", says("the cmd"))
	m.install("vquick.cmd", says("the disk"))
	m.put(1, "other.cmd", string(assemble(t, says("drive 1")).Bytes()), fs.Attrs{"password": "pw"})

	m.shows("to", "the cmd")
	m.shows("vq", "Volume Quick list")
	m.shows("0:vq", "the disk")
	m.shows("1:vq", "Volume Quick list")
	m.fails("0:other/pw", pcos.ErrCommandNotFound)
	m.fails("other", pcos.ErrPassword)
	m.fails("other", pcos.ErrCommandNotFound)
	m.run("vq 0:")
	m.shows("OTHER/pw", "drive 1")
	if m.GetVol() != 1 {
		t.Error("the program's drive has not become the current one")
	}
	m.shows("tool.sav", "the sav")
	m.shows("to", "the sav") // which is now resident
	m.shows("1:to", "the sav")

	m.install("plain", says("any name"))
	m.shows("plain", "any name")
	m.fails("plai", pcos.ErrCommandNotFound)
	m.fails("letter.txt", pcos.ErrLoadFile)
}

func TestParameters(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.install("count.cmd", "?r0 8D04 E602 8C28 A12C ?r2")
	m.install("text.cmd", echoText)
	m.install("number.cmd", "2120 ?r0")
	m.shows("count", "0000")
	m.shows("count ,2 +dprt:", "0002 0000")
	m.shows("count 1,'2' x", "0003 0002")
	m.shows("count '1'", "0001 0003")
	m.shows("text %Nx,1", "%Nx")
	m.shows("text 'a, b'", "a, b")
	m.shows("number &1F", "001F")
	m.fails("count"+strings.Repeat(" 1", 19), pcos.ErrTooManyParameters)
	m.fails("count 'open", pcos.ErrParameter)
}

func TestResidentPrograms(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.install("once.cmd", counter)
	m.install("stay.sav", counter)
	if got := m.run("once", "once", "stay", "0:stay"); got != "0001 0001 0001 0002 " {
		t.Errorf("the counters are %q", got)
	}
	m.shows("pl once", " Disk file name = once.cmd\n")
	must(t, m.Remove("once.cmd"))
	m.run("pl on", "once")
	m.shows("once", "0002")
	m.shows("dc %m", "   stay.sav\n   once.cmd\n")
	m.shows("pu once", "PUnloading once.cmd")
	m.fails("once", pcos.ErrCommandNotFound)
	must(t, m.Boot(t.Context()))
	m.shows("stay", "0001")
}

func TestProgramFlags(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	for name, flags := range map[string]loadfile.Flags{
		"never.cmd": loadfile.NeverLoaded, "only.cmd": loadfile.OnlyLoaded | loadfile.NotUnloading,
	} {
		p := assemble(t, says("normal mode"))
		p.Flags = flags
		m.put(0, name, string(p.Bytes()), nil)
	}
	m.shows("never", "normal mode")
	m.fails("pl never", pcos.ErrLoadFile)
	m.fails("only", pcos.ErrLoadFile)
	m.shows("pl only", "Segmented / Normal")
	m.shows("only", "normal mode")
	m.fails("pu only", pcos.ErrParameter)
}

func TestMemoryIsFreedAfterAProgram(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	const takeAll = "r4=FFFF rr8=buffer r10=C000 more: A940 sc%s 8D54 E6FC ?r4"
	for _, call := range []string{"120", "120", "123"} {
		m.prints(strings.Replace(takeAll, "%s", call, 1), "0007")
	}
	m.prints(strings.Replace(takeAll, "%s", "120", 1), "0000")
	big := assemble(t, "")
	big.Blocks[0].Size = 0x8000
	m.put(0, "big.cmd", string(big.Bytes()), nil)
	m.fails("big", pcos.ErrOutOfMemory)
}

func TestStartupCodeAndOwnHandlers(t *testing.T) {
	// The start-up code makes call 90 print a star before it does its usual work.
	var c loadfile.Code
	c.Words(0x8000, 0x000A) // the pointer to the start-up code
	c.Words(0x97E0, 0x9E08) // the main code
	c.Words(0x540A, 0x8200, 0x0100, 0x35AA, 0x0012, 0x35A0, 90*4)
	c.Point(2, "former")
	c.Words(0x1D20)
	c.Point(0, "handler")
	c.Words(0x37A0, 90*4, 0x9E08)
	c.Label("handler")
	c.Words(0x2108, 17, 0xCF00|'*', 0x7F0B)
	c.Point(2, "former")
	c.Words(0x1422, 0x1E28)
	c.Label("former")
	c.Words(0, 0)
	p := c.Program()
	p.Blocks[0].Data[1] = 1
	p.Fixups = []loadfile.Fixup{{Place: loadfile.Place{Offset: 2}, Segment: true}, {Place: loadfile.Place{Offset: 4}}}

	m := newMachine(t, pcos.Config{}, "")
	m.put(0, "hook.sav", string(p.Bytes()), nil)
	script := says("a") + " sc90 " + says("b")
	m.run("hook", "hook")
	m.prints(script, "a*\nb")
	m.run("pu hook")
	m.prints(script, "a\nb")
}

func TestAProgramChangesSettings(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	const setFiles = "540A 8200 0100 35AA 009A 33A0 0004"
	m.prints("r0=7 "+setFiles, "")
	m.prints("r0=63 "+setFiles, "")
	m.shows("sb", "Files = 7 ")
}

func TestBasicAndStartupFiles(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	boots := func(want string) {
		t.Helper()
		m.screen.Reset()
		if err := m.Boot(t.Context()); err != nil || m.screen.String() != want {
			t.Errorf("Boot shows %q and gives %v, want %q", m.screen, err, want)
		}
	}
	m.install("banner.cmd", says("not BASIC"))
	m.fails("ba", pcos.ErrCommandNotFound)
	m.fails("pl ba", pcos.ErrCommandNotFound)
	m.fails("is", pcos.ErrCommandNotFound)
	m.install("basic.cmd", echoText)
	m.install("isam.sav", says("ISAM"))
	m.put(1, "init.bas", "10 END", nil)
	m.shows("ba x.bas", "x.bas")
	m.shows("is", "ISAM")
	m.shows("init", "1:init.bas")
	m.fails("pl init", pcos.ErrLoadFile)
	m.shows("pl ba", "basic.cmd")
	boots("1:init.bas")
	m.install("INIT.SAV", counter)
	boots("0001 ")
	m.shows("init", "0002")
	m.install("INIT.CMD", says("first"))
	boots("first")
}

func TestFaults(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	for script, want := range map[string]string{
		"5F00 8400 0062":                "stopped at <<4>>0062H, which is a part of the ROM",
		"540A 8200 0100 35AA 006A 1FA0": "stopped at <<0>>6A00H, which is a part of the kernel",
		"6100 8500 1234":                "uses <<5>>1234H, which is in a segment that has no memory",
		"rr12=00001000 sc89":            "uses <<0>>1000H, which is a part of the kernel",
		"540A 8200 0100 37A0 00A6":      "put itself in the table",
		"3A04 0045":                     "port 45H",
		"r0=9800 7D0A 3A04 0045":        "only system mode",
		"5E08 8C00 0000":                "where memory is empty",
		"7A00":                          "HALT",
		"8E04":                          "coprocessor",
		"7800":                          "no instruction",
		"sc101":                         "call 101",
		"sc117":                         "needs the ROM",
	} {
		m.install("vlist.cmd", script)
		err := m.Run(t.Context(), "0:vl")
		fault, ok := errors.AsType[*shell.Fault](err)
		if !ok || !fault.Segmented || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "0:vlist.cmd: ") {
			t.Errorf("%s gives %v, want a fault with %q", script, err, want)
		}
	}
}

// A program's file is on the host as soon as it is closed, and one left open is
// closed however the program ends.
func TestAProgramsFilesAreSaved(t *testing.T) {
	var m machine
	var afterClose []byte
	m = newMachine(t, pcos.Config{Trace: func(c shell.Call) {
		if c.Name == "Close" {
			afterClose, _ = afero.ReadFile(m.host, "folder/one")
			must(t, afero.WriteFile(m.host, "folder/late", []byte("z"), 0o644))
		}
	}}, "")
	must(t, errors.Join(m.host.Mkdir("folder", 0o755), m.Mount(1, m.host, "folder")))
	var warnings []error
	m.console.OnWarning = func(err error) { warnings = append(warnings, err) }
	m.install("files.cmd", "r8=1 r6=0 r9=5 rr10='1:one' r7=1 sc22 r7=78 sc11 sc19 "+
		"r9=6 rr10='1:late' r7=3 sc22 r7=79 sc11 7A00")
	if err := m.Run(t.Context(), "files"); err == nil || !strings.Contains(err.Error(), "HALT") {
		t.Errorf("the program ends with %v", err)
	}
	late, _ := afero.ReadFile(m.host, "folder/late")
	if string(afterClose) != "x" || string(late) != "zy" {
		t.Errorf("the files hold %q and %q", afterClose, late)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0].Error(), "closed 1:late") {
		t.Errorf("the warnings are %v", warnings)
	}
	must(t, m.Remove("1:late"))
}

func TestAProgramThatAFolderCouldNotLoad(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	must(t, errors.Join(m.host.MkdirAll("folder/game.bas", 0o755), m.Mount(1, m.host, "folder")))
	err := m.Run(t.Context(), "game")
	if !errors.Is(err, pcos.ErrCommandNotFound) || !strings.Contains(err.Error(), "game.bas") {
		t.Errorf("the error is %v", err)
	}
}

func TestCaptureOfAProgram(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.install("ask.cmd", "r8=11 r9=9 rr10=buffer sc14 sc90 ?buffer:3 sc10 ?r7")
	got, err := m.Capture(t.Context(), "ask", "Ada", "y")
	if err != nil || !strings.HasPrefix(got, "Ada\n[Ada]0079") || m.screen.Len() != 0 {
		t.Errorf("Capture gives %q and %v, and the console has %q", got, err, m.screen)
	}
}

func TestTheContextStopsAProgram(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	for _, script := range []string{"E8FF", "loop: sc112 >loop"} {
		m.install("loop.cmd", script)
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		m.wantError(script, m.Run(ctx, "loop"), context.DeadlineExceeded)
		cancel()
	}
}

// FuzzProgram holds that no machine code makes the host panic, or spoils a disk.
func FuzzProgram(f *testing.F) {
	for _, script := range []string{
		"r8=1 rr10='1:n' r9=3 r6=0 r7=2 sc22 rr10=FFFF sc23 r9=FFFF rr10=buffer sc13 sc12 sc19",
		"rr8=buffer r10=10 sc120 sc34 sc122 r6=FFFE rr12='1:*' r7=1 sc98 0DE9 0300 91E8 0DE9 0 sc77",
		"r8=2 r9=20 r10=0 r12=0 sc47 A1B8 sc48 sc53 sc64 sc71 sc72 rr10=buffer sc66 sc67 sc116 sc51",
	} {
		f.Add(assemble(f, script).Bytes())
	}
	f.Add(loadfile.Hello().Bytes())
	f.Fuzz(func(t *testing.T, file []byte) {
		m := newMachine(t, pcos.Config{}, "a\nb\n")
		m.put(0, "fuzz.cmd", string(file[:min(len(file), 1<<16)]), nil)
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		_ = m.Run(ctx, "fuzz 1,text") // Any error will do.
		for number, drive := range m.Drives().All() {
			if report := drive.Check(); report.Unsafe() != nil {
				t.Errorf("drive %d: %v", number, report)
			}
		}
	})
}
