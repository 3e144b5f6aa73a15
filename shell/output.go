package shell

import (
	"fmt"
	"unicode"
	"unicode/utf8"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/video"
)

// Write shows UTF-8 text. LF or CR LF ends a line, a lone CR returns to its
// start, and tab and backspace work. NUL is dropped, and so is BEL on a stream.
// Any other control character becomes a visible sign.
//
// The text goes straight to the console, past any redirection that the system has
// in force. An added command should write to the system's Output instead.
func (c *Console) Write(text []byte) (int, error) {
	shown := make([]byte, 0, len(text)+1)
	for _, r := range string(text) {
		if r != 0 && (r != '\a' || c.terminal != nil) {
			shown = c.appendShown(shown, r)
		}
	}
	if len(shown) == 0 {
		return len(text), c.err
	}
	c.record(string(shown))
	if c.err == nil && c.out != nil {
		_, c.err = c.out.Write(shown)
	}
	return len(text), c.err
}

// appendShown appends what is to be sent for a character, and keeps track of the
// text to the left of the cursor.
func (c *Console) appendShown(shown []byte, r rune) []byte {
	if c.heldCR && r != '\n' && r != '\r' {
		shown = append(shown, '\r')
		c.line = c.line[:0]
	}
	c.heldCR = r == '\r' && len(c.line) > 0
	start := len(shown)
	switch {
	case r == '\r':
		return shown
	case r == '\a':
		return append(shown, '\a')
	case r == '\n':
		c.line = c.line[:0]
		return append(shown, '\n')
	case r == '\b':
		_, size := utf8.DecodeLastRune(c.line)
		c.line = c.line[:len(c.line)-size]
		return append(shown, '\b')
	case r == '\t' || ' ' <= r && r < unicode.MaxASCII:
		shown = append(shown, byte(r))
	default:
		shown = append(shown, fs.Printable(string(r))...)
	}
	if len(c.line) < MaxLine {
		c.line = append(c.line, shown[start:]...)
	}
	return shown
}

// record puts text on the screen that Snapshot returns.
func (c *Console) record(text string) {
	c.screen.Update(func(screen *video.Teletype) { screen.Print(text) })
}

// Print is Write for a string. A failure shows in Err.
func (c *Console) Print(text string) { _, _ = c.Write([]byte(text)) }

// Printf formats and prints.
func (c *Console) Printf(format string, args ...any) { c.Print(fmt.Sprintf(format, args...)) }

// EndLine ends the line, unless the cursor is at the start of an empty one.
func (c *Console) EndLine() {
	if len(c.line) > 0 {
		c.Print("\n")
	}
}

// Clear clears a terminal's screen. On a stream it only ends the line.
func (c *Console) Clear() {
	c.EndLine()
	c.screen.Store(video.Teletype{})
	if c.terminal != nil {
		video.Clear(c.terminal)
	}
}
