package ascii

import (
	"errors"
	"io"
	"testing"

	"example.com/dosfamily/fs"
)

func TestLackingCharactersAreShownAndReported(t *testing.T) {
	var shown string
	_, err := io.WriteString(NewWriter(func(text string) error {
		shown += text
		return nil
	}), "café €5\r\n")
	lacking, reported := errors.AsType[*fs.CharError](err)
	if shown != "caf? ?5\n" || !reported || lacking.Char != 'é' {
		t.Errorf("it shows %q, with the error %v", shown, err)
	}
}

func TestFailureToShowComesFirst(t *testing.T) {
	_, err := io.WriteString(NewWriter(func(string) error { return io.ErrClosedPipe }), "é")
	if err != io.ErrClosedPipe {
		t.Errorf("the error is %v", err)
	}
}
