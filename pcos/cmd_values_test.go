package pcos_test

import (
	"context"
	"strings"
	"testing"

	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

func (m machine) call(name string, params ...any) error {
	return m.Call(m.t.Context(), name, params...)
}

func TestBvolumeGivesValues(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	const unset = "?2345678901234"
	name := unset
	var found []string
	for first := 1; m.call("bv", "search", -1, first, 5, &name, "*.txt and more") == nil; first = 0 {
		found = append(found, name)
	}
	if strings.Join(found, "|") != "letter.txt    |brief.txt     " || m.screen.Len() > 0 {
		t.Errorf("the search finds %q, and shows %q", found, m.screen)
	}
	name = unset
	m.wantError("a search in vain", m.call("bv", "search", 1, 1, 0, &name, ""), pcos.ErrFileNotFound)
	if name != "?Err5678901234" {
		t.Errorf("it leaves %q", name)
	}
	blocks := 0
	must(t, m.call("bv", "DISKFREE", 1, &blocks))
	must(t, m.call("bv", "diskfree", "SAMPLE:", new(int)))
	must(t, m.call("bv", "getvolname", &name))
	if blocks != 1088 || name != "SAMPLE        " {
		t.Errorf("the results are %d and %q", blocks, name)
	}
	m.wantError("a short text", m.call("bv", "getvolname", new("short")), pcos.ErrParameter)
	m.wantError("a number for a text", m.call("bv", "getvolname", new(int)), pcos.ErrDataType)
	m.wantError("no such drive", m.call("bv", "diskfree", 5, &blocks), pcos.ErrVolumeNumber)
	m.wantError("no such request", m.call("bv", "what"), pcos.ErrParameter)
	m.run("bv diskfree,0,0")
	m.fails("bv getvolname,fourteen.chars", pcos.ErrParameter)
}

func TestKeysGiveValues(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "x\x11\n")
	former, key := -1, -1
	must(t, m.call("ck", "%f", 2))
	must(t, m.call("ck", "%f", 0, &former))
	m.run("ck &72,&A9") // Ctrl-Q becomes S2.
	m.prints("r8=11 r9=9 rr10=buffer sc14 6008 8200 00EB 8C08 ?r0", "x0002")
	must(t, m.call("lt", &key))
	if former != 2 || key != 2 {
		t.Errorf("the former locks are %d, and the key is %d", former, key)
	}
	m.fails("lt", pcos.ErrParameter)
}

func TestCiUsesAPort(t *testing.T) {
	var sent strings.Builder
	m := newMachine(t, pcos.Config{SerialIn: strings.NewReader("Aline\rrest"), SerialOut: &sent}, "")
	ci := func(want int, request string, data ...any) {
		t.Helper()
		status := -1
		if err := m.call("ci", append([]any{0, request, &status}, data...)...); err != nil || status != want {
			t.Errorf("%s gives the status %d and %v, want %d", request, status, err, want)
		}
	}
	ci(2, "o")
	m.fails("ci 0,o,0", pcos.ErrDevice)
	m.run("rs", "ci 0,o,0")
	var code, waiting, ready int
	line, part := "......", "..."
	ci(0, "w", "it's", 13)
	ci(0, "r", &code)
	ci(0, "r", &line)
	ci(0, "sr", &waiting)
	ci(0, "sw", &ready)
	ci(0, "r", &part, 2)
	if sent.String() != "it's\r" || code != 'A' || line != "line  " || part != "re " || waiting != 1 || ready != 1 {
		t.Errorf("got %q, %d, %q, %q, %d and %d", &sent, code, line, part, waiting, ready)
	}
	ci(1, "r", &part, 4)
	ci(1, "w", 256)
	ci(1, "x")
	ci(3, "r", &part, 3)
	ci(0, "c")
}

func TestCallPassesValues(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	var got string
	m.Commands().Add(shell.Command{Name: "ADDED", Run: func(_ context.Context, args string) error {
		got = args
		return nil
	}})
	must(t, m.call("added", "%n", `a "b"`, nil, -1, "%x"))
	if want := ` %n 'a "b"',,65535,"%x"`; got != want {
		t.Errorf("the added command gets %q, want %q", got, want)
	}

	m.install("negate.cmd", "0D22")
	m.install("mark.cmd", "3027 0001 302F 0002 A173 0C25 2A2A")
	number, text := 5, "abc"
	must(t, m.call("negate", &number))
	must(t, m.call("mark", &text))
	if number != -5 || text != "*bc" {
		t.Errorf("the programs leave %d and %q", number, text)
	}
	for _, bad := range []any{1.5, 1 << 16, (*int)(nil), (*string)(nil), "€"} {
		m.wantError("a bad parameter", m.call("negate", bad), pcos.ErrDataType)
	}
	m.wantError("a long text", m.call("mark", strings.Repeat("x", 256)), pcos.ErrParameter)
	m.wantError("both quotes", m.call("added", `'"`), pcos.ErrParameter)
	m.wantError("a whole line", m.call("fl nosuch"), pcos.ErrFileNotFound)
}
