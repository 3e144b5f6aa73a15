package newdos_test

import (
	"context"
	"strings"
	"testing"

	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell"
)

// TestLeScriptTakesText types at a real word processor. It reads the keys in an
// interrupt routine, and allows interrupts only for a moment at a time.
func TestLeScriptTakesText(t *testing.T) {
	const image, text = "lescript-m3-ssdd40.jv3", "Hello, Mississippi: 1000!"
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	terminal := &typist{done: cancel}
	for _, key := range " " + text {
		terminal.keys = append(terminal.keys, shell.Key(key))
	}
	sys := newdos.New(newdos.Config{Model: newdos.ModelIII, Turbo: true, Console: shell.NewTerminalConsole(terminal)})
	must(t, sys.Mount(0, corpus.Disks(t, "newdos", image), image))
	wantError(t, sys.Run(ctx, "LESCRIPT"), context.Canceled)
	if screen := strings.Join(sys.Snapshot().Rows, "\n"); !strings.Contains(screen, text) {
		t.Errorf("the screen lacks %q:\n%s", text, screen)
	}
}

// A typist is a terminal that calls done some time after its last key.
type typist struct {
	fakeTerminal
	idlePolls int
	done      func()
}

func (f *typist) PollKey() (shell.Key, bool) {
	const enough = 40
	if len(f.keys) == 0 {
		f.idlePolls++
	}
	if f.idlePolls == enough {
		f.done()
	}
	return f.fakeTerminal.PollKey()
}
