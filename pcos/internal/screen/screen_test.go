package screen

import (
	"bytes"
	"image"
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

// inked returns the smallest rectangle around the white dots.
func inked(img *image.Paletted) (r image.Rectangle) {
	for i, dot := range img.Pix {
		if dot == 1 {
			r = r.Union(image.Rect(i%Width, i/Width, i%Width+1, i/Width+1))
		}
	}
	return r
}

func TestLabels(t *testing.T) {
	font, _ := fontFor(t, "ascii")
	for direction, want := range map[Direction]struct {
		dots image.Rectangle
		end  image.Point
	}{
		Rightward: {image.Rect(106, 138, 132, 152), image.Pt(132, 100)},
		Upward:    {image.Rect(83, 124, 97, 150), image.Pt(100, 132)},
		Downward:  {image.Rect(104, 161, 118, 187), image.Pt(100, 68)},
	} {
		s := Screen{Mode: Narrow}
		end := s.Draw(Label{At: image.Pt(100, 100), Scale: 2, Direction: direction}, []byte("HH"), font)
		if got := inked(s.Image(font)); got != want.dots || end != want.end {
			t.Errorf("direction %d covers %v and ends at %v, want %v", direction, got, end, want)
		}
		s.Draw(Label{At: image.Pt(100, 100), Scale: 2, Direction: direction, Dark: true}, []byte("HH"), font)
		if got := inked(s.Image(font)); !got.Empty() {
			t.Errorf("drawn over in black, it covers %v", got)
		}
	}
}

func TestText(t *testing.T) {
	font, _ := fontFor(t, "ascii")
	s := Screen{Mode: Wide}
	s.Print([]byte("H"))
	if got, want := inked(s.Image(font)), image.Rect(17, 1, 22, 8); got != want || s.CursorDot() != image.Pt(22, 0) {
		t.Errorf("a letter covers %v, want %v", got, want)
	}
	s.KeepFont(font)
	if inked(s.Image(new(Font))).Empty() {
		t.Error("old text follows a new font")
	}
	s.Print([]byte("\nab\bc\td\n" + strings.Repeat("x", 81)))
	s.Draw(Label{At: image.Pt(14, 236), Scale: 1}, []byte("H"), font)
	s.Print(bytes.Repeat([]byte("\n"), 22))
	s.CopyText(image.Rect(0, 0, 9, 2), image.Pt(0, 3))
	want := " c      d|" + strings.Repeat("x", 80) + "|x| c      d|xxxxxxxxx"
	if got := string(bytes.Join(s.Text()[:5], []byte("|"))); got != want {
		t.Errorf("the text is %q, want %q", got, want)
	}
	if s.Clear(); !inked(s.Image(font)).Empty() {
		t.Error("Clear leaves dots")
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
