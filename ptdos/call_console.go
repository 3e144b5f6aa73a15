package ptdos

import "context"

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
// none, until a program does nothing but ask.
func (s *System) ConsoleTest(ctx context.Context) (bool, error) {
	s.start()
	return s.console.hasChar(ctx)
}
