package hosttext

import (
	"io"
	"slices"
	"testing"
)

func TestTrimLineEnd(t *testing.T) {
	for line, want := range map[string]string{"A\n": "A", "A \r\n": "A ", "A\r": "A", "A\nB": "A\nB", "": ""} {
		if got := TrimLineEnd(line); got != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}

func TestWriterKeepsCharactersWhole(t *testing.T) {
	var shown []string
	w := NewWriter(func(text string) error {
		shown = append(shown, text)
		return nil
	})
	for _, b := range []byte("a€\r\n\rb") {
		if n, err := w.Write([]byte{b}); n != 1 || err != nil {
			t.Fatalf("Write gives %d and %v", n, err)
		}
	}
	if want := []string{"a", "€", "\n", "\n", "b"}; !slices.Equal(shown, want) {
		t.Errorf("got %q, want %q", shown, want)
	}
	if _, err := io.WriteString(NewWriter(func(string) error { return io.ErrClosedPipe }), "a"); err != io.ErrClosedPipe {
		t.Errorf("a failure gives %v", err)
	}
}

func TestCommandFilesInEveryForm(t *testing.T) {
	for file, want := range map[string]string{
		"\uFEFFA\n":               "A\n",
		"A\r\n\x1A\x1A\x1A":       "A\r\n",
		"A\r\n\x1A\r\n":           "A\r\n",
		"A\r\n\x1A\x00\x00":       "A\r\n",
		"\xFF\xFEA\x00\x1A\x00":   "A",
		"\xFF\xFEA\x00\x1A":       "A",
		"\xFE\xFF\x00A\x00\x1A":   "A",
		"A\x00B\x00\r\x00\n\x00":  "AB\r\n",
		"\x00A\x00B\x00\r\x00\n":  "AB\r\n",
		"gr\xFC\xDF \x80\r\n\x1A": "grüß €\r\n",
		"gr\xFC\xDF":              "grüß",
	} {
		if got, ok := Commands([]byte(file)); got != want || !ok {
			t.Errorf("%q gives %q and %v, want %q", file, got, ok, want)
		}
	}
}

func TestASystemsOwnCommandFileIsNoHostText(t *testing.T) {
	for _, file := range []string{"gr\xFC\xDF\r", "A\n\x80B\n", "\xC3\x01\x40", "A\x1AB\n", "ABC\x00DEF\n", "\xC1\xC2\xC3\n"} {
		if got, ok := Commands([]byte(file)); ok {
			t.Errorf("%q is taken for the text %q", file, got)
		}
	}
}
