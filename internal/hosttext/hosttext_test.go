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

func TestTidy(t *testing.T) {
	for _, test := range []struct {
		data, want string
		isText     bool
	}{
		{"A\r\n\x1A\x1A\x1A", "A\r\n", true},
		{"\xFF\xFEA\x00\x1A\x00", "\xFF\xFEA\x00", true},
		{"\xFF\xFEA\x00\x1A", "\xFF\xFEA\x00", true},
		{"\xFE\xFF\x00A\x00\x1A", "\xFE\xFF\x00A", true},
		{"gr\xFC\xDF \x80\r\n\x1A", "grüß €\r\n", true},
		{"gr\xFC\xDF", "grüß", true},
		{"gr\xFC\xDF\r", "gr\xFC\xDF\r", false},
		{"A\n\x80B\n", "A\n\x80B\n", false},
		{"\xC3\x01\x40", "\xC3\x01\x40", false},
	} {
		if got := string(Tidy([]byte(test.data))); got != test.want || IsText([]byte(test.data)) != test.isText {
			t.Errorf("%q gives %q, want %q; or is wrongly taken for text or not", test.data, got, test.want)
		}
	}
}
