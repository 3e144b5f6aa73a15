package video

import (
	"image"
	"slices"
	"strings"
	"testing"
)

type terminal struct {
	strings.Builder
	columns, rows int
}

func (t *terminal) Size() (int, int) { return t.columns, t.rows }

// expect checks what was sent since the last call, with ^ for each ESC.
func (t *terminal) expect(test *testing.T, want string) {
	test.Helper()
	if got := strings.ReplaceAll(t.String(), "\x1b", "^"); got != want {
		test.Errorf("the terminal got %q, want %q", got, want)
	}
	t.Reset()
}

func TestPainterSendsOnlyChanges(t *testing.T) {
	term := &terminal{columns: 80, rows: 24}
	p, f := NewPainter(term), NewFrame(4, 3)
	f.Print(0, 1, "a\x1bcdef")
	p.Paint(f)
	term.expect(t, "^[2;1H^[Ka␛cd^[1;1H^[?25l")
	p.Paint(f)
	term.expect(t, "")

	f.Rows[0][1].Inverse = true
	f.Cursor, f.ShowCursor = image.Pt(3, 2), true
	p.Paint(f)
	term.expect(t, "^[1;1H^[K ^[7m ^[m^[3;4H^[?25h")
	p.Finish()
	term.expect(t, "^[2;1H\n^[?25h")

	p.Paint(NewFrame(1, 1))
	term.expect(t, "^[1;1H^[K^[2;1H^[K^[1;1H^[?25l")
	p.Finish()
	term.expect(t, "^[1;1H^[?25h")
}

func TestSmallTerminalFollowsCursor(t *testing.T) {
	term := &terminal{columns: 2, rows: 1}
	p, f := NewTemporaryPainter(term), NewFrame(4, 2)
	f.Print(0, 0, "abcd")
	f.Print(0, 1, "efgh")
	f.Cursor = image.Pt(2, 1)
	p.Paint(f)
	term.expect(t, "^[?1049h^[H^[J^[1;1H^[Kfg^[1;2H^[?25l")

	term.columns, term.rows = 9, 9
	for range 2 {
		p.Paint(f)
		term.expect(t, "^[H^[J^[1;1H^[Kabcd^[2;1H^[Kefgh^[2;3H^[?25l")
		p.Forget()
	}
	p.Finish()
	term.expect(t, "^[?1049l^[?25h")
}

func TestSingleSequences(t *testing.T) {
	term := &terminal{columns: 9, rows: 3}
	Clear(term)
	Overlay(term, 4, "12\a")
	Blink(term, true)
	Blink(term, false)
	term.expect(t, "\n\n^[H^[J^7^[1;5H12␇^8^[?12h^[?12l")
}

func TestSextants(t *testing.T) {
	// Unicode's names give the blocks: SEXTANT-1, -23, -1235, -146, -23456.
	for pattern, want := range map[byte]rune{1: '🬀', 6: '🬅', 21: '▌', 23: '🬕', 41: '🬧', 42: '▐', 62: '🬻', 0xFF: '█'} {
		if got := Sextant(pattern); got != want {
			t.Errorf("%06b is %q, want %q", pattern, got, want)
		}
	}
}

func TestBraille(t *testing.T) {
	diagonal := func(x, y int) bool { return x == y }
	for _, size := range []int{4, 64} {
		if got := Braille(image.Pt(size, size), diagonal, 2, 1).Text(); got[0] != "⠑⢄" {
			t.Errorf("a diagonal of %d dots is %q", size, got)
		}
	}
}

// dotsAt returns the dots of a cell of a picture as rows of # and dots.
func dotsAt(picture *image.Paletted, column, dotHeight int) string {
	var text strings.Builder
	for y := range cellHeight {
		for x := range cellWidth {
			text.WriteByte(".#"[picture.ColorIndexAt((column*cellWidth+x)*dotWidth, y*dotHeight)])
		}
		text.WriteByte(' ')
	}
	return text.String()
}

func TestImage(t *testing.T) {
	f := NewFrame(64, 16)
	f.Print(0, 0, "T"+string(Sextant(0b100001))+"  ▒Äç")
	f.Rows[0][2].Inverse = true
	f.Cursor, f.ShowCursor = image.Pt(3, 0), true
	picture := f.Image()
	if size := picture.Bounds().Size(); size != image.Pt(768, 576) {
		t.Fatalf("the size is %v", size)
	}
	rows := func(dots string, count int) string { return strings.Repeat(dots+" ", count) }
	for column, want := range []string{
		rows("......", 2) + ".##### " + rows("...#..", 6) + rows("......", 3),
		rows("###...", 4) + rows("......", 4) + rows("...###", 4),
		rows("######", 12),
		rows("......", 11) + "###### ",
		"...... " + rows("..#.#. .#.#.#", 5) + "...... ",
	} {
		if got := dotsAt(picture, column, 3); got != want {
			t.Errorf("cell %d is %s, want %s", column, got, want)
		}
	}
	if !(Frame{}).Image().Bounds().Empty() {
		t.Error("an empty frame has a picture")
	}
}

func TestEachGlyphIsDistinct(t *testing.T) {
	seen := map[Glyph]rune{}
	chars := []rune("äöüÄÖÜßéèàçñ£§Ω")
	for char := ' '; char <= '~'; char++ {
		chars = append(chars, char)
	}
	for _, char := range chars {
		glyph, found := GlyphFor(char)
		if twin, taken := seen[glyph]; !found || taken {
			t.Errorf("%q is missing, or looks like %q", char, twin)
		}
		seen[glyph] = char
	}
}

func TestTeletype(t *testing.T) {
	var mirror Mirror[Teletype]
	mirror.Store(Teletype{})
	mirror.Update(func(screen *Teletype) {
		screen.Print("gone\nfirst" + strings.Repeat("\n", 20))
		screen.Print(strings.Repeat("x", 80) + "\n" + strings.Repeat("y", 81) + "\nold\rn\a\tab\bc")
	})
	screen := mirror.Load()
	f := screen.Frame()
	want := []string{strings.Repeat("x", 80), strings.Repeat("y", 80), "y", "nld     ac"}
	if text := f.Text(); text[0] != "first" || !slices.Equal(text[20:], want) || f.Cursor != image.Pt(10, 23) {
		t.Errorf("the screen is %q, with the cursor at %v", text, f.Cursor)
	}
}
