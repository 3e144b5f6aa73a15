package als8

import (
	"bytes"
	"errors"
	"strings"
	"testing"
)

func TestConvert(t *testing.T) {
	const text, coded = "0010  NOP\r\r", "\x0B0010  NOP\r\x02\r"
	if got, err := Encode([]byte(text)); err != nil || string(got) != coded {
		t.Errorf("Encode gives %q, %v", got, err)
	}
	if got, err := Decode([]byte(coded + "\x01")); err != nil || string(got) != text {
		t.Errorf("Decode gives %q, %v", got, err)
	}
	if _, err := Decode([]byte(coded[:5])); !errors.Is(err, ErrFormat) {
		t.Errorf("a short line gives %v", err)
	}
	if _, err := Encode(make([]byte, MaxLine+1)); err == nil {
		t.Error("a long line is accepted")
	}
}

func TestIs(t *testing.T) {
	for data, want := range map[string]bool{
		"": false, "\x03A\r": true, "\x03\x00\r": false, "TEXT\r": false,
		" " + strings.Repeat("X", 30) + "\r":     false,
		" 0010" + strings.Repeat("X", 26) + "\r": true,
	} {
		if Is([]byte(data)) != want {
			t.Errorf("Is(%q) is not %v", data, want)
		}
	}
}

func TestFits(t *testing.T) {
	for data, want := range map[string]bool{"": false, "\x03\x00\r": true, "\nHOSTTEXT\r\n": false} {
		if Fits([]byte(data)) != want {
			t.Errorf("Fits(%q) is not %v", data, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	seed, _ := Encode([]byte("0010 GO NOP\r\r"))
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode(data); err == nil {
			if back, err := Encode(text); err != nil || !bytes.HasPrefix(data, back) || len(data) > len(back)+1 {
				t.Errorf("%q comes back as %q (error: %v)", data, back, err)
			}
		}
	})
}
