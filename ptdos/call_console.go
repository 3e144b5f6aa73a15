package ptdos

import (
	"context"
	"io"

	"example.com/dosfamily/internal/ascii"
	"example.com/dosfamily/shell"
)

// ConsoleOut writes a character to the console (CONOUT).
func (s *System) ConsoleOut(ctx context.Context, c byte) error {
	s.start()
	return s.console.display(ctx, []byte{c})
}

// ConsoleIn waits for a character from the console, and does not echo it (CONIN).
func (s *System) ConsoleIn(ctx context.Context) (byte, error) {
	s.start()
	return s.console.readChar(ctx)
}

// ConsoleTest reports whether a character is waiting (CONTST). Piped input has
// none, except for machine code that does nothing but ask.
func (s *System) ConsoleTest(ctx context.Context) (bool, error) {
	s.start()
	return s.console.hasChar(ctx, aCommand)
}

// Output returns where an added command should write. That is the console, or the
// file or device that SETOUT has chosen. It takes UTF-8 with any line ends. A
// character outside ASCII becomes a question mark, and the error is an [fs.CharError].
func (s *System) Output(ctx context.Context) io.Writer {
	return ascii.NewWriter(func(text string) error {
		s.start()
		return s.print(ctx, text)
	})
}

// Snapshot returns the Sol's screen of 64 by 16 characters as it is now. It may be
// called from any goroutine, also while a program runs.
func (s *System) Snapshot() shell.Snapshot {
	picture := s.console.screen.mirror.Load()
	frame := picture.Frame()
	return shell.Snapshot{Rows: frame.Text(), Cursor: frame.Cursor, Image: frame.Image()}
}
