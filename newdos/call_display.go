package newdos

import (
	"context"
	"io"
	"strings"
	"unicode"

	"example.com/dosfamily/internal/ascii"
	"example.com/dosfamily/newdos/internal/trs80"
)

// Display sends a text to the screen, or to wherever the command ROUTE has
// redirected the screen (4467H). Each rune stands for one byte of the machine,
// and "\n" for the end of a line.
func (s *System) Display(ctx context.Context, text string) error {
	s.devices.show(ctx, text)
	return s.devices.withFailure(nil)
}

// Print is like Display, but sends the text to the printer (446AH).
func (s *System) Print(ctx context.Context, text string) error {
	s.devices.write(ctx, devicePrinter, text)
	return s.devices.withFailure(nil)
}

// Output returns the writer for an added command's UTF-8 text. It shows the text
// as the built-in commands show theirs, so the command ROUTE and Capture apply to
// it. A character that the machine lacks shows as a question mark, and the error
// is then an [fs.CharError].
func (s *System) Output(ctx context.Context) io.Writer {
	return ascii.NewWriter(func(text string) error {
		return s.Display(ctx, strings.Map(displayable, text))
	})
}

// displayable replaces a character that the display would obey as a code, or cannot show.
func displayable(c rune) rune {
	switch {
	case c == '\t':
		return ' '
	case c == '\n', c >= ' ' && c < unicode.MaxASCII:
		return c
	}
	return '?'
}

// ShowError shows the message for an error code (4409H).
func (s *System) ShowError(ctx context.Context, code Error) {
	if s.devices.display.atLineStart() {
		s.devices.endLine(ctx) // an added command may have written straight to the console
	}
	s.devices.showf(ctx, "%s \n", code)
}

// printScreen sends the screen's text to the printer.
func (s *System) printScreen(ctx context.Context) {
	s.drawClock()
	highest := s.option(optionHighestChar)
	text := []rune{'\n'}
	for i, c := range s.devices.display.Text() {
		switch {
		case c < ' ':
			c += '@' // as the screen shows it
		case int(c) > highest:
			c = '.'
		}
		text = append(text, rune(c))
		if (i+1)%trs80.Columns == 0 {
			text = append(text, '\n')
		}
	}
	s.devices.write(ctx, devicePrinter, string(text))
}
