package shell_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/charmap"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

func console(input string) (*shell.Console, *strings.Builder) {
	var out strings.Builder
	return shell.NewConsole(iotest.OneByteReader(strings.NewReader(input)), &out), &out
}

func TestOutputStaysText(t *testing.T) {
	c, out := console("")
	for _, text := range []string{"a\r", "\nb\x1B[2J\x00\a\u009B\xFF\n", "\rold\rnew\tx\b"} {
		c.Print(text)
	}
	c.Clear()
	c.EndLine()
	if want := "a\nb␛[2J\uFFFD\uFFFD\nold\rnew\tx\b\n"; out.String() != want {
		t.Errorf("got %q, want %q", out, want)
	}
}

func TestInputInEveryForm(t *testing.T) {
	for _, input := range []string{
		"a\n\nb\n", "a\r\n\r\nb\r\n", "a\r\rb", "\uFEFFa\n\nb", "\xFF\xFEa\x00\n\x00\n\x00b\x00",
		"a\r\n\r\nb\r\n\x1A", "a\r\n\r\nb\x1A\x1A",
	} {
		c, out := console(input)
		var lines []string
		line, err := c.ReadLine(t.Context())
		for ; err == nil; line, err = c.ReadLine(t.Context()) {
			lines = append(lines, line)
		}
		if !slices.Equal(lines, []string{"a", "", "b"}) || err != shell.ErrInputEnded || out.String() != "a\n\nb\n" {
			t.Errorf("%q gives %q and %v, and echoes %q", input, lines, err, out)
		}
	}
}

func TestKeysAndCharacters(t *testing.T) {
	c, _ := console("yes\n\n\x03\nab\r\n\x1B\n\n\x04\n" + strings.Repeat("x", shell.MaxLine+1) + "\nz")
	editLine := func(ctx context.Context) (shell.Key, error) {
		line, err := c.EditLine(ctx, "7")
		return shell.Key((line + "\x00")[0]), err
	}
	for i, step := range []struct {
		read func(context.Context) (shell.Key, error)
		key  shell.Key
		err  error
	}{
		{c.ReadKey, 'y', nil}, {c.ReadKey, shell.KeyEnter, nil}, {c.ReadKey, 0, shell.ErrInterrupted},
		{c.ReadChar, 'a', nil}, {c.ReadChar, 'b', nil}, {c.ReadChar, shell.KeyEnter, nil}, {c.ReadChar, shell.KeyEscape, nil},
		{editLine, '7', nil}, {editLine, 0, shell.ErrEndKey}, {editLine, 0, shell.ErrLineTooLong},
		{c.ReadChar, 'z', nil}, {c.ReadChar, shell.KeyEnter, nil}, {c.ReadChar, 0, shell.ErrInputEnded},
	} {
		if _, typed := c.PollKey(); typed {
			t.Fatal("a check for a key took one")
		}
		if key, err := step.read(t.Context()); err != step.err || err == nil && key != step.key {
			t.Fatalf("step %d gives %q and %v, want %q and %v", i, key, err, step.key, step.err)
		}
	}
}

func TestReadStopsWithContext(t *testing.T) {
	in, typing := io.Pipe()
	c := shell.NewConsole(in, nil)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = typing.Write([]byte("\n"))
		cancel()
	}()
	var err error
	for err == nil {
		_, err = c.ReadLine(ctx)
	}
	if err != context.Canceled {
		t.Errorf("got %v", err)
	}
	typing.CloseWithError(io.ErrNoProgress)
	for err = nil; err == nil; {
		_, err = c.ReadLine(t.Context())
	}
	if err != shell.ErrInputEnded || c.Err() != io.ErrNoProgress {
		t.Errorf("broken input gives %v, with the cause %v", err, c.Err())
	}
}

type code int

func (c code) Error() string { return "code" }
func (c code) Code() int     { return int(c) }

type toy struct{ console *shell.Console }

func (s toy) ReadCommand(ctx context.Context) (string, error) {
	return s.console.ReadCommand(ctx, func() { s.console.Print(">") })
}

func (s toy) Run(ctx context.Context, line string) error {
	switch line {
	case "shown":
		return code(1)
	case "wrapped":
		return fmt.Errorf("%w, because", code(1))
	case "swap":
		return s.console.AwaitDisk(ctx)
	}
	_, err := s.console.ReadLine(ctx)
	return err
}

func TestLoop(t *testing.T) {
	c, out := console("shown\nwrapped\n!one\nswap\n!two\n\nask\n!data\nask\n")
	var events []string
	c.HostCommand = func(_ context.Context, line string) error { events = append(events, line); return nil }
	err := shell.Loop(t.Context(), toy{c}, c, func(err error) { events = append(events, err.Error()) })
	if want := []string{"code, because", "!one", "!two", shell.ErrInputEnded.Error()}; err != nil || !slices.Equal(events, want) {
		t.Errorf("got %q and %v, want %q", events, err, want)
	}
	if want := ">shown\n>wrapped\n>!one\n>swap\n!two\n\n>ask\n!data\n>ask\n>\n"; out.String() != want {
		t.Errorf("the screen is %q, want %q", out, want)
	}
}

func TestTable(t *testing.T) {
	var table shell.Table
	table.Add(shell.Command{Name: "B"}, shell.Command{Name: "A"}, shell.Command{Name: "b", Summary: "new"})
	_, found := table.Lookup("C")
	if b, _ := table.Lookup("B"); b.Summary != "new" || found || len(table.All()) != 2 || table.All()[1].Name != "A" {
		t.Errorf("the table is %v", table.All())
	}
}

func TestScript(t *testing.T) {
	ascii, latin := fs.Text{Newline: "\r"}, fs.Text{Newline: "\r\n", Charset: charmap.ISO8859_1}
	for _, test := range []struct {
		text       fs.Text
		data, want string
	}{
		{ascii, "A\rB\r", "A|B|"}, {ascii, "\uFEFFA\r\n\r\nB\x1A", "A||B|"}, {ascii, "\xFF\xFEA\x00\n\x00", "A|"},
		{ascii, "\x80A\nB", "\x80A|B|"}, {ascii, "", ""}, {latin, "ä\nB", "\xE4|B|"}, {latin, "[\nB", "[|B|"},
		{ascii, "A\r\n\x1A\x1A", "A|"}, {ascii, "A\r\n\x1A\r\n", "A|"},
		{fs.Text{Newline: "\r", Charset: charmap.CodePage437}, "A\xE4\r\n", "A\x84|"},
	} {
		script, err := shell.NewScript("JOB", []byte(test.data), test.text)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for line, ok := script.Next(); ok; line, ok = script.Next() {
			got += line + "|"
		}
		if got != test.want {
			t.Errorf("%q gives %q, want %q", test.data, got, test.want)
		}
	}
	if _, err := shell.NewScript("JOB", []byte("A\n“"), ascii); err == nil || !strings.Contains(err.Error(), "JOB: line 2") {
		t.Errorf("a missing character gives %v", err)
	}
}

func TestNesting(t *testing.T) {
	var n shell.Nesting
	count := func(leave bool) (entered int) {
		for ; !errors.Is(n.Enter("JOB"), shell.ErrRunaway); entered++ {
			if leave {
				n.Leave()
			}
		}
		n.Typed()
		return entered
	}
	if after, within := count(true), count(false); after != shell.MaxStarts || within != shell.MaxNesting {
		t.Errorf("%d files ran after one another, and %d within one another", after, within)
	}
}

// screen is a Terminal that offers each line as it was offered, and on which
// Ctrl-C is pressed as soon as it means anything.
type screen struct{ strings.Builder }

func (s *screen) ReadLine(_ context.Context, request shell.LineRequest) (string, error) {
	return request.Prompt + request.Initial, nil
}
func (s *screen) ReadKey(context.Context) (shell.Key, error) { return shell.KeyUp, nil }
func (s *screen) PollKey() (shell.Key, bool)                 { return 'x', true }
func (s *screen) Size() (int, int)                           { return 80, 3 }
func (s *screen) OnInterrupt(stop func()) {
	if stop != nil {
		stop()
	}
}

func TestOnATerminal(t *testing.T) {
	var terminal screen
	c := shell.NewTerminalConsole(&terminal)
	line, _ := c.EditCommand(t.Context(), func() { c.Print("old\n\a%") }, "CAT")
	key, _ := c.ReadKey(t.Context())
	char, _ := c.ReadChar(t.Context())
	if _, typed := c.PollKey(); line != "%CAT" || key != shell.KeyUp || char != shell.KeyUp || !typed || !c.Paging || c.Terminal() == nil {
		t.Errorf("got %q, %v, %v and %v", line, key, char, typed)
	}
	c.Clear()
	if terminal.String() != "old\n\a%\n\n\x1b[H\x1b[J" {
		t.Errorf("the screen got %q", terminal.String())
	}
	if err := c.Interruptible(t.Context(), context.Context.Err); err != shell.ErrInterrupted {
		t.Errorf("Ctrl-C gives %v", err)
	}
}
