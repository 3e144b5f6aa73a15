package trs80

import (
	"strings"
	"testing"
	"unicode"
)

func screenAfter(text string) *Screen {
	s := &Screen{Memory: new([1 << 16]byte)}
	for _, c := range []byte("\x1C\x1F" + text) {
		s.Put(c)
	}
	return s
}

func TestDriver(t *testing.T) {
	for text, want := range map[string]string{
		"AB\bC\rD":                             "AC|D",
		"ABC\x18\x18x\x19y\x1Az\x1B!":          "AxCy !|    z",
		"ABC\rDEF\x1C\x19\x1E":                 "A|DEF",
		"ABC\rDEF\x1D-\x1B\x1F":                "A|",
		"A\xC3B\x00\x0E\x0F":                   "A   B|",
		"\x17AB":                               "A B|",
		strings.Repeat("x", 64) + "y":          strings.Repeat("x", 64) + "|y",
		"1\r2\r3" + strings.Repeat("\r", 14):   "2|3",
		"1\r2\r3" + strings.Repeat("\xE0", 28): "2|3",
	} {
		if rows := screenAfter(text).Picture().Frame().Text(); rows[0]+"|"+rows[1] != want {
			t.Errorf("%q shows as %q and %q, want %q", text, rows[0], rows[1], want)
		}
	}
}

func TestRunes(t *testing.T) {
	for c, want := range map[byte]rune{0x01: 'A', 0x80: ' ', 0x81: '🬀', 0x94: '🬓', 0x95: '▌', 0x96: '🬔', 0xAA: '▐', 0xAB: '🬨', 0xBE: '🬻', 0xFF: '█'} {
		if got := Rune(c); got != want {
			t.Errorf("%02X looks like %q, want %q", c, got, want)
		}
	}
	for c := range 256 {
		if unicode.IsControl(Rune(byte(c))) {
			t.Errorf("%02X is a control character", c)
		}
	}
}

func TestMatrix(t *testing.T) {
	for _, test := range []struct {
		code          byte
		address       uint16
		keys, shifted byte
	}{
		{'A', 0x3801, 0x02, 0}, {'z', 0x3808, 0x04, 0}, {'3', 0x3810, 0x08, 0}, {'#', 0x3810, 0x08, 1}, {'?', 0x3820, 0x80, 1},
		{KeyEnter, 0x3840, 0x01, 0}, {KeyBreak, 0x3840, 0x04, 0}, {' ', 0x387F, 0x80, 0}, {'A', 0x3802, 0, 0}, {'~', 0x38FF, 0, 0},
	} {
		if m := Press(test.code); m.Read(test.address) != test.keys || m.Read(0x3880) != test.shifted {
			t.Errorf("%q presses %v", test.code, m)
		}
	}
}
