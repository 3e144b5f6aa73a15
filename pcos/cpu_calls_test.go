package pcos_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

// Each script runs on a machine whose drive 1 has the files a.txt and b.txt, and
// whose keyboard has the two lines "ab" and "hello".
func TestCallsFromMachineCode(t *testing.T) {
	const (
		openA     = "r8=1 rr10='1:a.txt' r9=7 r6=0 "
		showDrive = "rr12=buffer r6=9 sc119 ?buffer:2 "
		search    = "r6=1 rr12='*.txt' r9=5 rr10=buffer sc98 "
	)
	for _, test := range []struct{ name, script, want string }{
		{"no handler", "sc0 ?r5 sc15 ?r5 sc78 ?r5 sc200 ?r5 r8=1B sc10 ?r5 r8=1 sc9 ?r5 sc14 ?r5", strings.Repeat("FFFF ", 6) + "FFFF"},
		{"flags and registers are kept", "r4=1234 r13=5 8DF1 sc112 8C81 ?r5 ?r4 ?r13 8C08 ?r0", "0000 1234 0005 00F0"},

		{"GetByte and Eof", openA + "r7=0 sc22 sc10 ?r7 sc16 ?r9 sc10 sc10 sc16 ?r9 sc10 ?r5", "0061 0000 0001 003E"},
		{"a short ReadBytes", openA + "r7=0 sc22 r9=9 rr10=buffer sc12 ?r5 ?r7 ?buffer:3", "003E 0003 [abc]"},
		{"update", openA + "r7=2 sc22 rr10=9 sc23 sc24 ?rr10 r7=78 sc11 sc24 ?rr10 sc25 ?rr10", "00000003 0000000A 0000000A"},
		{"append", openA + "r7=3 sc22 ?rr10 rr10='de' r9=2 sc13 ?r7 sc24 ?rr10 sc10 ?r5", "00000003 0002 00000005 0036"},
		{"output keeps the contents until it writes", openA + "r7=1 sc22 sc24 ?rr10 sc19 " +
			openA + "r7=0 sc22 sc24 ?rr10 sc19 " + openA + "r7=1 sc22 sc11 sc24 ?rr10", "00000000 00000003 00000001"},
		{"a stream or a file in use", openA + "r7=0 sc22 sc22 ?r5 r8=14 sc22 ?r5 sc26 ?r5", "0037 0037 0037"},
		{"a stream that is not open", "r8=0 sc10 ?r5 sc11 ?r5 sc23 ?r5 sc19 ?r5", "004E 004E 004E 0000"},
		{"bad openings", openA + "r7=4 sc22 ?r5 r7=0 r9=3 sc22 ?r5 rr10='5:x' sc22 ?r5 r8=11 sc22 ?r5", "0036 0035 0047 FFFF"},
		{"a port without its driver", "r8=13 sc22 ?r5", "0040"},
		{"closing makes the drive current", openA + "r7=0 sc22 r7=0 sc102 sc10 " + showDrive + "r8=1 sc19 " + showDrive, "[0:][1:]"},
		{"the size of a new file", "r8=1 rr10='1:n' r9=3 r6=64 r7=1 sc22 r7=1 sc106 ?rr10", "000003D8"},
		{"DRemove and DRename", "rr6='1:a.txt' r8=7 rr10='1:b.txt' r9=7 sc27 ?r5 sc26 ?r5 sc26 ?r5 sc27 ?r5", "003A 0000 0035 0000"},
		{"DDirectory", "rr10='1:a*' r9=4 sc28", "VOLUME:  1       Free Disk Blocks = 1084\na.txt"},
		{"Search", "r7=1 " + search + "?r9 ?rr12 ?buffer:5 r7=0 " + search + "?buffer:5 " + search + "?r5", "0005 00000000 [a.txt][b.txt]0035"},
		{"Search while deleting", "r7=1 " + search + "sc26 r7=0 " + search + "?buffer:5", "[b.txt]"},
		{"Search with the drive in the pattern", "r6=FFFE r7=1 rr12='1:b*' r9=4 rr10=buffer sc98 ?buffer:5", "[b.txt]"},
		{"DisectName", "rr10='SAMPLE/v:n/p' r9=C rr12=buffer r7=9 sc96 ?r7 ?buffer:38 r9=1 rr10='+' sc96 ?r5", "0000 [SAMPLEvnp]0040"},
		{"SetVol and GetVol", "r7=1 sc102 sc97 ?r5 rr12=buffer r6=9 sc119 ?r7 ?buffer:2 r6=1 sc119 ?r5 r7=5 sc102 ?r5", "0000 0002 [1:]004C 0047"},

		{"keys", "r8=11 sc9 ?r7 sc16 ?r9 sc18 sc10 ?r7 sc10 ?r7 sc10 ?r7", "0000 0001 0061 0062 000D"},
		{"ReadLine", "r8=11 r9=9 rr10=buffer sc14 ?r6 r9=3 sc14 ?r6 ?buffer:3", "ab0002 hel0003 [hel]"},
		{"a wait for a key", "r8=11 again: sc9 8C74 E6FD ?r7 sc10 ?r7", "FF61 FF61"},
		{"a wait that counts", "r8=11 again: A940 sc9 8C74 E6FC ?r7", "FF61"},
		{"checks in passing", "r8=11 r4=4000 sc9 8C74 EE01 F484 ?r7 ?r4", "0000 0000"},

		{"filling and moving", "rr8=buffer r10=3 r7=6162 sc30 r10=1 r7=78 sc29 rr10=buffer A9B0 r7=4 sc32 ?buffer:6 r10=2 sc31 ?buffer:6", "[xxbabb][babb]"},
		{"New and Dispose", "rr8=buffer r10=100 sc120 ?r5 sc34 ?r5 1480 ?rr0 sc34 ?r5 r10=0 sc120 ?r5", "0000 0000 FFFFFFFF 0007 0007"},
		{"NewSameSegment and MaxSize", "sc99 ?r8 rr8=buffer r10=FF sc33 1480 ?rr0 sc99 ?r8", "D1CC 8200FCFA D0C8"},
		{"another segment", "rr8=buffer rr0=8C000000 1D80 r10=0 sc121 r10=2 sc33 1480 ?rr0", "8C00FFFE"},
		{"fixed addresses", "rr8=buffer rr0=86000004 1D80 r10=7FFC sc121 ?r5 sc121 ?r5 rr0=4000 1D80 r10=2 sc104 1480 ?rr0", "0000 0007 82004000"},
		{"NewLargestBlock", "rr8=buffer sc122 ?r10 1480 ?rr0", "FFFC 8B000004"},

		{"the clock", "rr8='10.20.30' r10=8 sc73 rr8='03/04/85' sc74 rr8=buffer r10=10 sc75 ?r10 ?buffer:8 sc76 ?r5 r10=10 sc76 ?buffer:A sc73 ?r5",
			"0008 [10.20.30]0065 [03/04/1985]0065"},
		{"the clock in memory", "5400 8200 0026 ?rr0 6100 8200 002E ?r0", "1E020C0F 07C4"},
		{"numbers", "r12=AB r13=5 sc91 sc92 sc94 sc90 rr12=10000 sc93 sc95", "AB00AB  171\n0001000065536"},
		{"texts", "rr12='a\rb' sc89 sc105 ?r7 rr12='abcdefghijklmnopq' sc105 ?r7", "a\nb0003 000E"},
		{"Error", "r5=235 sc88 ?r5", "Error 53 in parameter 2\n0235"},

		{"SearchDevTab", "rr10='prt:' r9=4 sc109 ?r5 rr10='cons:' r9=5 sc109 ?r5 r9=2 sc109 ?r5", "0201 0300 FFFF"},
		{"KbSetLock", "r6=2 sc114 ?r7 r6=4 sc114 ?r5 r6=1 sc114 ?r7 r6=FFFF sc114 r6=0 sc114 ?r7", "0000 004C 0002 0000"},
		{"the network", "sc118 ?r5", "008B"},
		{"SetSysSeg", "r0=9800 7D0A sc108 7D02 ?r0", "D800"},
		{"BootSystem", "rr12='a' sc89 sc107 sc89", "a"},
		{"SBASIC's limits", "540A 8200 0100 35AA 009A 35A0 0004 ?rr0 35A0 0008 ?rr0", "00038CA0 00010100"},
	} {
		t.Run(test.name, func(t *testing.T) {
			now := func() time.Time { return time.Date(1988, 3, 15, 12, 2, 30, 0, time.UTC) }
			m := newMachine(t, pcos.Config{Release: pcos.Release41, Now: now}, "ab\nhello\n")
			m.put(1, "a.txt", "abc", nil)
			m.put(1, "b.txt", "b", nil)
			m.prints(test.script, test.want)
		})
	}
}

func TestProgramsGetTheNumbersOfRelease41(t *testing.T) {
	m := newMachine(t, pcos.Config{Release: pcos.Release20}, "")
	m.prints("r7=5 sc102 ?r5 sc88", "0047 Error 73")
	m.install("fail.cmd", "r5=4C 9E08")
	m.fails("fail", pcos.ErrParameter)
	m.prints("r5=2 9E08", "") // as C programs end
}

func TestCopyProtectionLetsProgramsRun(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	guarded := fs.Attrs{"copyguard": "255"}
	m.put(1, "secret", "x", guarded)
	m.put(1, "guarded.cmd", string(assemble(t, "r8=0 rr10='secret' r9=6 r6=0 r7=0 sc22 ?r5 r7=100 sc22 ?r5").Bytes()), guarded)
	m.shows("guarded", "0050 0000")
}

// BASIC opens every random file for update, also one that it only reads.
func TestUpdateOfWhatIsWriteProtected(t *testing.T) {
	const update = "r8=1 r6=0 r9=3 rr10='1:a' r7=2 sc22 ?r5 sc10 ?r7 sc11 ?r5 sc19 "
	m := newMachine(t, pcos.Config{}, "")
	m.put(1, "a", "xy", fs.Attrs{"protected": "true"})
	m.prints(update, "0000 0078 004B")
	m.prints("rr6='1:a' r8=3 rr10='1:b' r9=3 sc27 ?r5", "0000")

	m.put(1, "a", "zy", nil)
	must(t, m.Eject(1))
	must(t, m.Mount(1, m.host, "320k.img", fs.ReadOnly()))
	m.prints(update+"rr10='1:n' r7=2 sc22 ?r5", "0000 007A 0039 0039")
	if got := m.get(1, "a") + m.get(1, "b"); got != "zyxy" {
		t.Errorf("the files hold %q", got)
	}
}

func TestRedirectionInExecHoldsUntilTheProgramEnds(t *testing.T) {
	var printed strings.Builder
	m := newMachine(t, pcos.Config{Printer: &printed}, "")
	m.install("inner.cmd", says("a"))
	m.prints(pushText("1", "inner +dprt:")+"0DE9 0 sc77 "+says("b"), "ab")
	m.run("inner")
	if printed.String() != "ab" {
		t.Errorf("the printer has %q", &printed)
	}
}

// A program that waits for what is not here is named once, and runs on.
func TestWarningsOfEndlessWaits(t *testing.T) {
	for script, want := range map[string]string{
		"E8FF":                    "only an interrupt or the clock can end",
		"r8=13 again: sc9 >again": "waits for com:, to which no input is connected",
	} {
		m := newMachine(t, pcos.Config{}, "")
		ctx, cancel := context.WithCancel(t.Context())
		m.console.OnWarning = func(warning error) {
			if !strings.Contains(warning.Error(), want) || !strings.Contains(warning.Error(), "<<10>>") {
				t.Errorf("%s gives the warning %q", script, warning)
			}
			cancel()
		}
		m.run("rs")
		m.install("wait.cmd", script)
		m.wantError(script, m.Run(ctx, "wait"), context.Canceled)
		cancel()
	}
}

func TestALongCountIsNoEndlessWait(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.console.OnWarning = func(warning error) { t.Error(warning) }
	// The registers are the same in each round, for the count is in memory.
	m.prints("rr8=buffer rr10=buffer A9B1 again: 2B80 EEFE 29A0 0DA1 00B0 EEFA "+says("done"), "done")
}

func TestPrinterAndPortStreams(t *testing.T) {
	var printed, sent strings.Builder
	m := newMachine(t, pcos.Config{Printer: &printed, SerialIn: strings.NewReader("xyz"), SerialOut: &sent}, "")
	var warnings []error
	m.console.OnWarning = func(err error) { warnings = append(warnings, err) }
	m.prints("r8=12 r7=70 sc11 ?r5 r9=1 rr10=buffer sc13 ?r5 r8=13 sc11 ?r5 sc11", "0000 FFFF FFFF")
	if printed.String() != "p" || len(warnings) != 1 || !strings.Contains(warnings[0].Error(), "RS232") {
		t.Errorf("the printer has %q, and the warnings are %v", &printed, warnings)
	}
	m.run("rs")
	m.prints("r8=13 sc22 ?r5 r7=73 sc11 sc10 ?r7 sc9 ?r7 sc24 ?rr10 r9=1 rr10=buffer sc12 ?buffer:1 sc18 sc16 ?r9 sc10 ?r5 "+
		"r9=2 r10=55 sc20 r10=0 sc21 ?r10 r9=99 sc21 ?r5 sc19 ?r5",
		"0000 0078 FF79 00000002 [y]0001 003E 0055 004C 0000")
	if sent.String() != "s" {
		t.Errorf("the port has sent %q", &sent)
	}
}

// pushText returns the script that pushes a text for call 77. Its descriptor is built
// in a numbered slot of the buffer.
func pushText(slot, text string) string {
	return fmt.Sprintf("rr8=buffer r0=%s1 8109 rr10='%s' r0=%X 2E88 338B 0001 0DE9 0300 91E8 ", slot, text, len(text))
}

func TestCallUser(t *testing.T) {
	const variable = "rr8=buffer 0D85 0009 0DE9 0200 91E8 "
	m := newMachine(t, pcos.Config{Release: pcos.Release41}, "")
	m.install("crash.cmd", "7A00")
	m.install("double.cmd", "2120 8100 2F20")
	for script, want := range map[string]string{
		pushText("1", "fl %n 0:nosuch") + "0DE9 0 sc77 ?r5":                                      "Error 53 in parameter 2\n0235",
		pushText("1", "zz") + "0DE9 0 sc77 ?r5":                                                  "Error 92\n005C",
		pushText("1", "crash") + "0DE9 0 sc77 ?r5":                                               "006C",
		pushText("1", "0:test") + "0DE9 0 sc77":                                                  "Error 7",
		pushText("1", "lt") + variable + "0DE9 1 sc77 2180 ?r0":                                  "0000",
		pushText("1", "double") + variable + "0DE9 1 sc77 2180 ?r0":                              "0012",
		pushText("1", "fl") + pushText("2", "%n") + pushText("3", "0:brief.txt") + "0DE9 2 sc77": "Sch|ne Gr}~e aus M}nchen!",
		pushText("1", "fn") + pushText("2", "x") + "0DE9 0400 91E8 0DE9 2 sc77":                  "Error 13 in parameter 2",
		variable + "0DE9 0 sc77 ?r5":                                                             "Error 13\n006C",
	} {
		m.prints(script, want)
	}
}

func TestTrace(t *testing.T) {
	var calls []string
	m := newMachine(t, pcos.Config{Trace: func(c shell.Call) { calls = append(calls, c.String()) }}, "")
	m.prints("r8=11 r4=9 sc9 F482 r8=1 rr10='nosuch' r9=6 r7=0 r6=0 sc22 sc1", "")
	want := `0009 LookByte(r8=0011) = OK, r7=0000, returning to FCDA
0016 OpenFile("nosuch", r8=0001, r7=0000, r6=0000) = file not found, returning to FCF2
0001 NoHandler() = r5=FFFF, returning to FCF4`
	if got := strings.Join(calls, "\n"); got != want {
		t.Errorf("the trace is\n%s\nwant\n%s", got, want)
	}
}
