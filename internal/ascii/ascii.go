// Package ascii takes a Go program's text to a machine that has only ASCII.
package ascii

import (
	"io"
	"strings"
	"unicode"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/hosttext"
)

// NewWriter returns a writer of UTF-8 that hands its text to show. A character outside ASCII
// reaches show as a question mark, and Write then returns an [fs.CharError] for the first.
func NewWriter(show func(text string) error) io.Writer {
	return hosttext.NewWriter(func(text string) error {
		var lacking error
		plain := strings.Map(func(char rune) rune {
			if char <= unicode.MaxASCII {
				return char
			}
			if lacking == nil {
				lacking = &fs.CharError{Char: char}
			}
			return '?'
		}, text)
		if err := show(plain); err != nil {
			return err
		}
		return lacking
	})
}
