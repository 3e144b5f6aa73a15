package repl

import (
	"context"
	"io"
	"strings"
	"testing"

	"example.com/dosfamily/shell"
)

func typedAt(keys string) (*shell.Console, *strings.Builder) {
	var screen strings.Builder
	complete := func(line string) (int, []string) { return 0, withPrefix([]string{"COPY", "COPYSD", "DIR"}, line) }
	return shell.NewTerminalConsole(newTerminal(strings.NewReader(keys), &screen, complete)), &screen
}

func TestLineEditing(t *testing.T) {
	c, screen := typedAt("d\t 1\r" + "half\x03" + "c\t\tX\x7F\r" + "\x1B[A\x1B[A\r" + "\x04" + "5\r")
	for _, want := range []struct {
		line string
		err  error
	}{{"DIR 1", nil}, {"half", shell.ErrInterrupted}, {"COPY", nil}, {"DIR 1", nil}, {"", shell.ErrEndKey}} {
		if line, err := c.ReadCommand(t.Context(), func() { c.Print("%") }); line != want.line || err != want.err {
			t.Errorf("got %q and %v, want %q and %v", line, err, want.line, want.err)
		}
	}
	if line, err := c.EditLine(t.Context(), "0"); line != "05" || err != nil {
		t.Errorf("an offered answer becomes %q (error: %v)", line, err)
	}
	if _, err := c.ReadLine(t.Context()); err != shell.ErrInputEnded || !strings.Contains(screen.String(), "COPY  COPYSD\r\n") {
		t.Errorf("the end of input gives %v; the screen is %q", err, screen)
	}
}

func TestKeys(t *testing.T) {
	c, _ := typedAt("é\x7F\n\x1B[A\x1BOH\x1B[99~\x1B[3~\x1B")
	for _, want := range []shell.Key{'é', shell.KeyBackspace, shell.KeyEnter, shell.KeyUp, shell.KeyHome, shell.KeyDelete, shell.KeyEscape} {
		if key, err := c.ReadKey(t.Context()); key != want || err != nil {
			t.Errorf("got %d and %v, want %d", key, err, want)
		}
	}
}

func TestCtrlCStopsCommand(t *testing.T) {
	keyboard, typing := io.Pipe()
	defer typing.Close()
	c := shell.NewTerminalConsole(newTerminal(keyboard, io.Discard, nil))
	err := c.Interruptible(t.Context(), func(ctx context.Context) error {
		_, _ = typing.Write([]byte("typed ahead\x03"))
		<-ctx.Done()
		return ctx.Err()
	})
	if _, left := c.PollKey(); err != shell.ErrInterrupted || left {
		t.Errorf("got %v; keys left: %v", err, left)
	}
}

func TestEditingKeys(t *testing.T) {
	own := shell.LineKeys{Erase: "#", Cancel: "@", CancelEcho: "!", End: "\x00\x1B", Quote: `\`, Hide: "\x07", KeepControls: true}
	for _, test := range []struct {
		keys               shell.LineKeys
		typed, line, shown string
	}{
		{typed: "KILL KEEP\x18\r", line: ""},
		{typed: "a\x1Bb\x00\x07\r", line: "ab", shown: "%ab\r\n"},
		{typed: "a\x1B\x1B[Db\x1B[\r", line: "b[a"},
		{typed: "\x1BOUT\x1BOP\x1BO\r", line: "OUTO"},
		{typed: "a\x16\x01\r", line: "a\x01", shown: "%a^A\r\n"},
		{typed: "bc\x01a\x05d\x02\x02\x04\x06e\r", line: "abde"},
		{typed: "one two  three\x17\x1B[1;5D\x0B2\x1B[H\x1B[1;3C\x15\r", line: "2"},
		{typed: "draft\x10\x0E\x0C\r", line: "draft", shown: "\x1B[J%draft"},
		{typed: strings.Repeat("x", 77) + "日本\x7F\x7F\r", line: strings.Repeat("x", 77), shown: "日\r\n本\x1B[2D  \x1B[2D\x1B[1A\x1B[78C"},
		{own, "KILL KEEP@DIR\r", "DIR", "%KILL KEEP!\r\n\rDIR\r\n"},
		{own, "ab#\\#\x01\x04\r", "a\\#\x01\x04", "^A^D"},
		{own, "ab\x00", "ab\x00", "%ab\r\n"},
		{own, "!ab\x1BCAT\r", "!ab\x1B", "%!ab\r\n"},
		{own, "a/\x07secret\x07:\r", "a/secret:", "%a/:\r\n"},
	} {
		c, screen := typedAt(test.typed)
		c.Terminal().(*terminal).history = history{"old"}
		c.Keys = test.keys
		c.HostCommand = func(context.Context, string) error { return shell.ErrQuit }
		line, err := c.ReadCommand(t.Context(), func() { c.Print("%") })
		if line != test.line || err != nil || !strings.Contains(screen.String(), test.shown) {
			t.Errorf("%q gives %q and %v, and shows %q; want %q and %q", test.typed, line, err, screen, test.line, test.shown)
		}
	}
}

func TestEscapeLeavesTheNextKey(t *testing.T) {
	c, _ := typedAt("\x1Bab")
	first, _ := c.ReadKey(t.Context())
	second, found := c.PollKey()
	if first != shell.KeyEscape || second != 'a' || !found {
		t.Errorf("got %q and %q", first, second)
	}
}
