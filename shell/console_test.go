package shell_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

func TestLongestLine(t *testing.T) {
	longest := strings.Repeat("x", shell.MaxLine)
	c := shell.NewConsole(strings.NewReader(longest+"\n"+longest+"y\n"+longest), nil)
	for i, want := range []struct {
		line string
		err  error
	}{{longest, nil}, {"", shell.ErrLineTooLong}, {longest, nil}} {
		if line, err := c.ReadLine(t.Context()); line != want.line || err != want.err {
			t.Errorf("line %d has %d bytes (error: %v), want %d (%v)", i, len(line), err, len(want.line), want.err)
		}
	}
}

func TestZeroAndNilValues(t *testing.T) {
	ctx := t.Context()
	for _, c := range []*shell.Console{{}, shell.NewConsole(nil, nil), shell.NewTerminalConsole(nil)} {
		c.Printf("a%d", 1)
		c.Warn(io.EOF)
		c.OnWait(nil)
		c.OnWait(func() func() { return nil })
		c.DivertInterrupt(nil)()
		c.Clear()
		_, commandErr := c.ReadCommand(ctx, nil)
		_, keyErr := c.ReadKey(ctx)
		_, charErr := c.ReadChar(ctx)
		for _, err := range []error{commandErr, keyErr, charErr, c.AwaitDisk(ctx)} {
			if err != shell.ErrInputEnded {
				t.Errorf("a read gives %v", err)
			}
		}
		_, captureErr := c.Capture(nil)
		if err := errors.Join(captureErr, c.Interruptible(ctx, nil), c.Close(), c.Err(), shell.Loop(ctx, toy{c}, nil, nil)); err != nil {
			t.Error(err)
		}
	}
	if err := shell.Loop(ctx, nil, nil, nil); err == nil {
		t.Error("a loop without a system gives no error")
	}
	script, _ := shell.NewScript("", []byte("A\r\nB"), fs.Text{})
	if line, _ := script.Next(); line != "A" {
		t.Errorf("with the zero Text, the first line is %q", line)
	}
	var table shell.Table
	table.Add(shell.Command{})
	if err := table.All()[0].Run(ctx, ""); err == nil || !errors.Is(table.Check(), shell.ErrUnreachable) {
		t.Errorf("the zero Command gives %v, and Check %v", err, table.Check())
	}
}

func TestCapture(t *testing.T) {
	c, out := console("kept\n")
	c.Paging = true
	c.HostCommand = func(context.Context, string) error { return shell.ErrQuit }
	c.Print("before ")
	shown, err := c.Capture(func() error {
		for !c.Paging {
			if _, err := c.ReadCommand(t.Context(), func() { c.Print("? ") }); err != nil {
				return err
			}
		}
		return nil
	}, "yes\r\n", "", "!quit")
	if shown != "? yes\n? \n? !quit\n? " || err != shell.ErrInputEnded {
		t.Errorf("got %q and %v", shown, err)
	}
	if line, _ := c.ReadLine(t.Context()); line != "kept" || out.String() != "before kept\n" || !c.Paging || c.HostCommand == nil {
		t.Errorf("afterwards the console reads %q, and has shown %q", line, out)
	}
}

func TestSnapshotBesideOutput(t *testing.T) {
	var c shell.Console
	done := make(chan bool)
	go func() {
		defer close(done)
		for i := range 30 {
			c.Printf("line %d\r\n", i)
		}
		c.Print("%")
	}()
	c.Snapshot()
	<-done
	s := c.Snapshot()
	if len(s.Rows) != 24 || s.Rows[0] != "line 7" || s.Rows[23] != "%" || s.Cursor != image.Pt(1, 23) || s.Image.Bounds().Dx() != 960 {
		t.Errorf("the screen is %q, with the cursor at %v", s.Rows, s.Cursor)
	}
}

// abandonRead leaves a console's goroutine waiting for input.
func abandonRead(t *testing.T, c *shell.Console) {
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		synctest.Wait()
		cancel()
	}()
	if _, err := c.ReadLine(ctx); err != context.Canceled {
		t.Fatalf("the read gives %v", err)
	}
}

func TestAnAbandonedReadKeepsTheStartOfItsLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		in, typing := io.Pipe()
		c := shell.NewConsole(in, nil)
		go fmt.Fprint(typing, "ECHO ")
		abandonRead(t, c)
		go fmt.Fprintln(typing, "KILL ALL")
		if line, err := c.ReadLine(t.Context()); line != "ECHO KILL ALL" {
			t.Errorf("the next read gives %q and %v", line, err)
		}
	})
}

// synctest.Test fails if a goroutine is left behind.
func TestCloseEndsTheReadingGoroutine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		closable, _ := io.Pipe()
		timed, typing := net.Pipe()
		for _, in := range []io.Reader{closable, timed} {
			c := shell.NewConsole(in, nil)
			abandonRead(t, c)
			if err := c.Close(); err != nil {
				t.Error(err)
			}
			if in != timed {
				continue
			}
			go fmt.Fprintln(typing, "later")
			if line, err := c.ReadLine(t.Context()); line != "later" {
				t.Errorf("a reader with deadlines then gives %q and %v", line, err)
			}
		}
	})
}

func TestUnreachableCommands(t *testing.T) {
	var warnings []error
	c := shell.Console{OnWarning: func(err error) { warnings = append(warnings, err) }}
	var table shell.Table
	table.Add(shell.Command{Name: "DEBUG"})
	table.SetNameRule(func(name string) error {
		if strings.HasPrefix("DEBUG", name) {
			return errors.New("it is short for DEBUG")
		}
		return nil
	}, c.Warn)
	table.Add(shell.Command{Name: "DEBUG"}, shell.Command{Name: "DE"}, shell.Command{Name: "A B"}, shell.Command{Name: "DO"})
	const want = `the added command "DE" can never be run: it is short for DEBUG`
	if len(warnings) != 2 || warnings[0].Error() != want || table.Check().Error() != errors.Join(warnings...).Error() {
		t.Errorf("the warnings are %q, and Check gives %v", warnings, table.Check())
	}
}

func TestFaultMessage(t *testing.T) {
	for want, fault := range map[string]*shell.Fault{
		"the program stopped at 0100H, here; it came from 5200H":            {Address: 0x100, From: 0x5200, Cause: "here"},
		"the program stopped at <<10>>0100H, here; it came from <<6>>0002H": {Address: 0xA0100, From: 0x60002, Segmented: true, Cause: "here"},
	} {
		if fault.Error() != want {
			t.Errorf("got %q, want %q", fault, want)
		}
	}
}
