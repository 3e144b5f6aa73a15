package screen

import (
	"bytes"
	"image"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func newScreen(spacing Spacing) *Screen {
	var ascii [256]rune
	for code := range ascii {
		ascii[code] = rune(code)
	}
	s := New(spacing)
	s.Face = &Typeface{Font: NewFont(&ascii), Chars: &ascii}
	return s
}

func pictureOf(s *Screen) *Picture {
	p := new(Picture)
	s.CopyTo(p)
	return p
}

func textOf(w *Window) string {
	return strings.TrimRight(string(bytes.Join(w.Text(), []byte("|"))), "|")
}

// whiteArea returns the smallest rectangle around the white dots of a picture.
func whiteArea(img *image.Paletted) (area image.Rectangle) {
	for i, index := range img.Pix {
		dot := image.Pt(i%img.Stride, i/img.Stride)
		if Color(index) == White {
			area = area.Union(image.Rectangle{dot, dot.Add(image.Pt(1, 1))})
		}
	}
	return area
}

var rightward, downward = image.Pt(1, 0), image.Pt(0, 1)

func TestPrint(t *testing.T) {
	for text, want := range map[string]string{
		"ab\ncd\re":      "ab|e cd",
		"ab\x1Ec":        "ab|c",
		"\bab\bc\a\x01":  "ac",
		"a\x80b":         "ab",
		"a\tb":           "a       b",
		"gone\fab":       "ab",
		"0123456789":     "0123456789",
		"0123456789a":    "0123456789|a",
		"0123456789\bx":  "012345678x",
		"1\x1E2\x1E3\n4": "3| 4",
	} {
		// The window has ten columns and two rows, and does not start at a whole word.
		s := newScreen(Columns64)
		s.Current().Split(Left, 3, Columns64)
		w := s.Current().Split(Left, 10, Columns64).Split(Top, 32, Columns64)
		w.Print([]byte(text))
		if got := textOf(w); got != want {
			t.Errorf("%q shows as %q, want %q", text, got, want)
		}
		if drawn := whiteArea(s.Image(Bounds)); !drawn.In(w.Bounds()) {
			t.Errorf("%q draws in %v, outside its window", text, drawn)
		}
	}
}

func TestCellsAreCopiedAndCleared(t *testing.T) {
	for _, spacing := range []Spacing{Columns64, Columns80} {
		s := newScreen(spacing)
		s.ShowsControls = true
		w := s.Current()
		w.Print([]byte("ab\x03"))
		w.CopyCells(image.Rect(0, 0, 3, 1), image.Pt(1, 1), Set)
		w.ClearCells(image.Rect(1, 0, 2, 1))
		if got := textOf(w); got != "a C| abC" {
			t.Errorf("%v: the text is %q", spacing, got)
		}
	}
}

// However windows are split and closed, each dot belongs to exactly one of them.
func TestWindowsTileTheScreen(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := newScreen(Columns64)
	for range 2000 {
		w := s.Window(random.IntN(8))
		switch {
		case w == nil:
			continue
		case random.IntN(3) == 0:
			w.Close()
		default:
			s.Select(w)
			w.Split(Side(random.IntN(4)), random.IntN(40)+Half, Columns80)
		}
		dots := 0
		all := s.Window(1).region
		for all.parent != nil {
			all = all.parent
		}
		for _, w := range all.windows() {
			dots += w.Bounds().Dx() * w.Bounds().Dy()
			for _, other := range all.windows() {
				if other != w && other.Bounds().Overlaps(w.Bounds()) {
					t.Fatalf("windows %d and %d overlap", w.Number(), other.Number())
				}
			}
		}
		if dots != Width*Height || s.Window(s.Current().Number()) != s.Current() {
			t.Fatalf("the windows have %d dots, and window %d is current", dots, s.Current().Number())
		}
	}
	s.Merge()
	s.Current().SetSpacing(Columns80)
	if cells := s.Current().Cells(); s.IsDivided() || cells.Size() != image.Pt(80, 25) || Columns80.ScreenSize() != cells.Size() {
		t.Errorf("the one window has the cells %v", cells)
	}
}

func TestPen(t *testing.T) {
	s := newScreen(Columns64)
	w := s.Current().Split(Right, 2, Columns64)
	w.MovePen(image.Pt(1, 0))
	offset, mask := w.Pen.Address()
	if offset != 255*64+2 || mask != 0x4000 || PenAt(offset, mask) != w.Pen {
		t.Errorf("the pen is at %04X, %04X", offset, mask)
	}
	if w.Step(1) || !w.Step(-1) || w.PenPoint() != image.Pt(1, 1) {
		t.Errorf("a step down and one up end at %v", w.PenPoint())
	}

	// Two dots are drawn, picked up, and put down further right.
	start := w.Pen
	w.Stroke(2, downward, Set)
	w.Pen = start
	post := w.ReadArea(image.Pt(1, 2))
	w.Pen = start.Moved(5, 0)
	w.WriteArea(post, Or)
	if got, want := whiteArea(s.Image(Bounds)), image.Rect(17, 254, 23, 256); got != want {
		t.Errorf("the dots cover %v, want %v", got, want)
	}

	s.Fill, s.Border = White, White
	w.Pen = start
	scan, first, skipLeft := w.ScanRight(3)
	if scan != (Scan{Filled: 4, Changed: true}) || first != start.Moved(1, 0) || skipLeft != 2 {
		t.Errorf("between the dots, ScanRight gives %+v, %v and %v", scan, first, skipLeft)
	}
	w.Pen = start
	if scan := w.ScanLeft(); scan != (Scan{Filled: 1, AtEdge: true, Changed: true}) {
		t.Errorf("at the window's edge, ScanLeft gives %+v", scan)
	}
}

func TestLabels(t *testing.T) {
	for direction, want := range map[Direction]image.Rectangle{
		Rightward: image.Rect(106, 138, 116, 152),
		Upward:    image.Rect(83, 140, 97, 150),
		Downward:  image.Rect(104, 161, 118, 171),
	} {
		s := newScreen(Columns64)
		s.Current().DrawLabel(Label{At: image.Pt(100, 100), Scale: 2, Direction: direction, Ink: White}, []byte("H"))
		if got := whiteArea(s.Image(Bounds)); got != want {
			t.Errorf("direction %d covers %v, want %v", direction, got, want)
		}
	}
}

func TestFrameKeepsTextLegible(t *testing.T) {
	s := newScreen(Columns64)
	w := s.Current()
	w.Print([]byte("struck out\x1Efilled in"))
	if pictureOf(s).HasGraphics() {
		t.Error("text counts as graphics")
	}
	w.MovePen(image.Pt(0, Height-5))
	w.Stroke(Width, rightward, Set)
	s.dots().fill(w.dotsOf(image.Rect(0, 1, 6, 2)), White)

	p := pictureOf(s)
	if diff := cmp.Diff([]string{"struck out", "       in"}, p.Text().Text()[:2]); diff != "" || !p.HasGraphics() {
		t.Error(diff)
	}
	for _, terminal := range []struct{ size, want image.Point }{
		{image.Pt(80, 24), image.Pt(76, 24)},
		{image.Pt(200, 50), image.Pt(160, 50)},
		{image.Pt(20, 5), image.Pt(64, 16)}, // too small even for the text
	} {
		frame := p.Frame(terminal.size.X, terminal.size.Y)
		rows := strings.Join(frame.Text(), "\n")
		if image.Pt(frame.Size()) != terminal.want || !strings.Contains(rows, "struck") || !strings.Contains(rows, "⣿") {
			t.Errorf("a terminal of %v shows\n%s", terminal.size, rows)
		}
	}
}

func TestFrameKeepsSentencesTogetherAndCaptionsInPlace(t *testing.T) {
	s := newScreen(Columns64)
	w := s.Current()
	w.Print([]byte("two words" + strings.Repeat(" ", 23) + "middle"))
	w.MovePen(image.Pt(3*WideChar, Height-1))
	w.Plot(Set) // in the blank between the two words

	row := []rune(pictureOf(s).Frame(128, 40).Text()[1])
	if string(row[4:9]) != "words" || string(row[64:]) != "middle" {
		t.Errorf("the row is %q", string(row))
	}
}

func TestAPictureHasTheCursorAndStaysAsItWas(t *testing.T) {
	s := newScreen(Columns64)
	w := s.Current()
	w.MoveCursor(image.Pt(1, 1))
	withText := pictureOf(s)
	w.Shown = GraphicCursor
	w.Centre()
	withGraphic := pictureOf(s)
	w.Plot(Invert)

	if got, want := whiteArea(withText.Image()), image.Rect(9, 16, 16, 27); got != want {
		t.Errorf("the text cursor covers %v, want %v", got, want)
	}
	if got, want := whiteArea(withGraphic.Image()), image.Rect(256, 127, 258, 129); got != want {
		t.Errorf("the graphic cursor covers %v, want %v", got, want)
	}
	if withText.HasDotsOf(s) {
		t.Error("the picture has changed with the screen")
	}
}
