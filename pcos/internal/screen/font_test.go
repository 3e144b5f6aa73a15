package screen

import (
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/fs/charset"
)

func fontFor(t testing.TB, name string) (*Font, *[256]rune) {
	set, err := charset.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	var chars [256]rune
	for code := range chars {
		char, _ := set.NewDecoder().String(string([]byte{byte(code)}))
		chars[code] = []rune(char)[0]
	}
	return NewFont(&chars), &chars
}

func TestEveryCharacterHasItsOwnGlyph(t *testing.T) {
	for _, name := range charset.Names() {
		font, chars := fontFor(t, name)
		seen := map[Glyph]rune{{}: ' '}
		for code := '!'; code <= '~'; code++ {
			if other, taken := seen[font[code]]; taken {
				t.Errorf("%s: %q looks like %q", name, chars[code], other)
			}
			seen[font[code]] = chars[code]
		}
		for code := 128; code < 256; code++ {
			if (chars[code] == '\uFFFD') != (font[code] == Glyph{}) {
				t.Errorf("%s: %q has the glyph %v", name, chars[code], font[code])
			}
		}
	}
}

func TestFontFile(t *testing.T) {
	font, _ := fontFor(t, "greek")
	lines := font.Lines("GREECE", 12)
	if again, err := ParseFont(lines); err != nil || *again != *font || lines[3] != "187 characters" {
		t.Errorf("the font comes back changed: %v; %q", err, lines[:4])
	}
	for want, spoilt := range map[string][]string{
		"line 4": lines[:3], "there are 99": lines[:99], "line 6": slices.Concat(lines[:5], []string{"--o-----"}, lines[6:]),
	} {
		if _, err := ParseFont(spoilt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func FuzzParseFont(f *testing.F) {
	f.Add("95 characters", "--XX--XX")
	f.Fuzz(func(t *testing.T, count, row string) {
		font, err := ParseFont(append([]string{"", "", "", count}, slices.Repeat([]string{row}, 1500)...))
		if err != nil {
			return
		}
		if again, err := ParseFont(font.Lines("", 0)); err != nil || *again != *font {
			t.Errorf("the font comes back changed: %v", err)
		}
	})
}
