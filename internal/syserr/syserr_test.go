package syserr

import (
	"errors"
	"io"
	"testing"

	"example.com/dosfamily/shell"
)

type code int

func (c code) Error() string { return "CODE" }
func (c code) Code() int     { return int(c) }

func TestWhatIsReported(t *testing.T) {
	for _, test := range []struct {
		err      error
		text     string
		reported bool
	}{
		{Explainedf(code(7), "drive %d: %w", 1, io.EOF), "CODE: drive 1: EOF", true},
		{Caused(code(7), io.EOF), "CODE", false},
		{Join(code(7), io.EOF), "CODE\nEOF", true},
		{Join(Caused(code(7), io.EOF), nil), "CODE", false},
		{Join(nil, Caused(code(7), io.EOF)), "CODE", false},
	} {
		if test.err.Error() != test.text || shell.NeedsReport(test.err) != test.reported {
			t.Errorf("got %q, want %q with a report %v", test.err, test.text, test.reported)
		}
		if !errors.Is(test.err, code(7)) || !errors.Is(test.err, io.EOF) {
			t.Errorf("%q has lost its code or its cause", test.err)
		}
	}
}
