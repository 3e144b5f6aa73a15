package udos_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos"
)

// A terminal has its keys and its lines typed ahead.
type terminal struct {
	strings.Builder
	keys     []shell.Key
	line     string
	lineKeys shell.LineKeys // of the last request for a line
}

func (term *terminal) typeKeys(text string) {
	for _, char := range text {
		term.keys = append(term.keys, shell.Key(char))
	}
}

func (term *terminal) ReadLine(_ context.Context, request shell.LineRequest) (string, error) {
	term.lineKeys = request.Keys
	return term.line, nil
}

func (term *terminal) ReadKey(context.Context) (shell.Key, error) {
	if key, typed := term.PollKey(); typed {
		return key, nil
	}
	return 0, shell.ErrInputEnded
}

func (term *terminal) PollKey() (shell.Key, bool) {
	if len(term.keys) == 0 {
		return 0, false
	}
	key := term.keys[0]
	term.keys = term.keys[1:]
	return key, true
}

func (term *terminal) Size() (columns, rows int) { return 80, 24 }
func (term *terminal) OnInterrupt(func())        {}

func atTerminal(t *testing.T) (*udos.System, *terminal) {
	term := &terminal{}
	sys := udos.New(udos.Config{Console: shell.NewTerminalConsole(term)})
	must(t, sys.Mount(0, afero.NewMemMapFs(), "/"))
	return sys, term
}

func TestEditingKeysAtATerminal(t *testing.T) {
	sys, term := atTerminal(t)
	term.typeKeys("gone\rtoo\x18abX\bc\rwrong")
	term.keys = append(term.keys, shell.KeyUp, shell.KeyDelete)
	term.typeKeys("one\ntwo\\\\\r\x04")
	must(t, sys.Run(t.Context(), "COPY $CON TEXT"))
	if got, err := sys.Drives().Drive(0).Read("TEXT"); string(got) != "abc\rone two\\\r" {
		t.Errorf("the file holds %q (%v)", got, err)
	}
}

func TestEditingKeysAtThePrompt(t *testing.T) {
	sys, term := atTerminal(t)
	must(t, sys.Run(t.Context(), "SET CHRDEL=^ LINDEL=@"))
	for typed, want := range map[string]string{"DELETE\x1B": "", `ECHO \@\\`: `ECHO @\`, "ECHO\x14T": "ECHO"} {
		term.line = typed
		if got, err := sys.ReadCommand(t.Context()); got != want || err != nil {
			t.Errorf("%q is read as %q (%v), want %q", typed, got, err, want)
		}
	}
	if keys := term.lineKeys; keys.Erase != "^" || keys.Cancel != "\x18@" || keys.End != "\x1B" {
		t.Errorf("the terminal is told of the keys %+v", keys)
	}
	// Ctrl-T has set a tab stop after the prompt and ECHO.
	if got, err := sys.Capture(t.Context(), "ECHO\tA"); got != "     A\n" {
		t.Errorf("a tab shows as %q (%v)", got, err)
	}
}

func TestEscapeStopsAListing(t *testing.T) {
	for keys, want := range map[string]error{"\x1B": udos.ErrProgramAbort, "\x13\x1B": udos.ErrProgramAbort, "\x13\x11": nil, "x": nil} {
		sys, term := atTerminal(t)
		must(t, sys.Run(t.Context(), "IMAGE P 8000 81FF"))
		term.typeKeys(keys)
		err := sys.Run(t.Context(), "DUMP P")
		if reachedEnd := strings.Contains(term.String(), "2.Record"); !errors.Is(err, want) || reachedEnd != (want == nil) {
			t.Errorf("with the keys %q DUMP gives %v, and shows\n%s", keys, err, term.String())
		}
	}
}

func TestPlainConsoleDoesNotEdit(t *testing.T) {
	m := newMachine(t, "a\\b\n")
	m.expect("DEFINE 9 $PCON", nil, "")
	if got, err := m.Unit(9).ReadLine(t.Context(), 80); string(got) != "a\\b\r" {
		t.Errorf("PCON reads %q (%v)", got, err)
	}
}
