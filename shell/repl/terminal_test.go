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
