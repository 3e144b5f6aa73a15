package repl

import (
	"flag"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/newdos"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

// serial is a system whose screen is its console's.
type serial struct {
	System
	console *shell.Console
}

func (s serial) Snapshot() shell.Snapshot { return s.console.Snapshot() }

func programOf(wrap func(System, *shell.Console) System) Program {
	return Program{Name: "dos", Setup: func(*flag.FlagSet) func(Env) (System, error) {
		return func(env Env) (System, error) {
			return wrap(newdos.New(newdos.Config{Console: env.Console}), env.Console), nil
		}
	}}
}

func TestScreenshots(t *testing.T) {
	withScreen := programOf(func(s System, c *shell.Console) System { return serial{s, c} })
	withoutScreen := programOf(func(s System, _ *shell.Console) System { return struct{ System }{s} })
	host := testHost(t)
	for _, test := range []struct {
		program Program
		args    []string
		status  int
		stderr  string
	}{
		{withScreen, []string{"-c", "!screenshot 'a b.png'", "-c", "KILL X", "-screenshot", "end.png"}, 1, ""},
		{withScreen, []string{"-c", "!screenshot junk"}, 1, "never replaces"},
		{withScreen, []string{"-screenshot", "junk"}, 1, "never replaces"},
		{withScreen, []string{"-screenshot", "nowhere/end.png"}, 1, "its folder does not exist"},
		{withScreen, []string{"-c", "!screenshot"}, 1, "usage"},
		{withoutScreen, []string{"-screenshot", "none.png"}, 1, "no screen"},
	} {
		var stderr strings.Builder
		status := test.program.Run(t.Context(), test.args, Host{Fs: host, Stderr: &stderr})
		if status != test.status || !strings.Contains(stderr.String(), test.stderr) {
			t.Errorf("%q gives status %d and %q", test.args, status, &stderr)
		}
	}
	for _, name := range []string{"a b.png", "end.png"} {
		data, _ := afero.ReadFile(host, name)
		if _, err := png.Decode(strings.NewReader(string(data))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	if data, _ := afero.ReadFile(host, "junk"); string(data) != "no disk" {
		t.Error("a file was overwritten")
	}
}

func TestZeroAndNilValues(t *testing.T) {
	noMaker := Program{Setup: func(*flag.FlagSet) func(Env) (System, error) { return nil }}
	noSystem := programOf(func(System, *shell.Console) System { return nil })
	for i, p := range []Program{{}, noMaker, noSystem} {
		if status := p.Run(t.Context(), nil, Host{}); status != exitFailure {
			t.Errorf("program %d gives status %d", i, status)
		}
	}
	if status := program.Run(t.Context(), []string{"-c", "DIR"}, Host{}); status != exitOK {
		t.Errorf("the zero Host gives status %d", status)
	}
	if rest, err := ParseArgs(nil, []string{"a"}); len(rest) != 1 || err != nil {
		t.Errorf("a nil set gives %q and %v", rest, err)
	}
}

func TestWarningsGoToStandardError(t *testing.T) {
	var stderr strings.Builder
	programOf(func(s System, c *shell.Console) System {
		c.Warn(shell.ErrUnreachable)
		return s
	}).Run(t.Context(), nil, Host{Stderr: &stderr})
	if stderr.String() != "dos: can never be run\n" {
		t.Errorf("got %q", &stderr)
	}
}

func TestAHiddenPasswordIsInNoSnapshot(t *testing.T) {
	c, _ := typedAt("fl a/\x07secret\x07,b/\x07more\r")
	sys := pcos.New(pcos.Config{Console: c})
	line, err := sys.ReadCommand(t.Context())
	if line != "fl a/secret,b/more" || err != nil {
		t.Errorf("got %q and %v", line, err)
	}
	for _, screen := range []shell.Snapshot{c.Snapshot(), sys.Snapshot()} {
		if !slices.Contains(screen.Rows, "0> fl a/,b/") {
			t.Errorf("the screen is %q", screen.Rows)
		}
	}
}
