package pcos_test

import (
	"errors"
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/dosfamily/pcos"
)

// blankScreen returns a system that shows no cursor, so that every dot is a drawn one.
func blankScreen(t *testing.T) machine {
	m := machine{System: pcos.New(pcos.Config{}), t: t}
	must(t, m.SelectCursor(pcos.NoCursor))
	return m
}

// sketch returns a corner of the screen, with # for white and a row on each line.
func (m machine) sketch(width, height int) string {
	screen := m.Screen()
	var rows strings.Builder
	for y := range height {
		for x := range width {
			if screen.At(x, y) == color.White {
				rows.WriteByte('#')
			} else {
				rows.WriteByte('.')
			}
		}
		rows.WriteByte('\n')
	}
	return rows.String()
}

var topLeft = image.Pt(0, 255)

func TestWindowsSplitAndClose(t *testing.T) {
	m := blankScreen(t)
	left, err := m.DefineWindow(pcos.LeftSide, 16, pcos.Spacing{CharWidth: 6, LineHeight: 10})
	must(t, err)
	lower, err := m.DefineWindow(pcos.BottomSide, 64, pcos.Spacing{})
	must(t, err)
	wantWindow := func(want pcos.Window) {
		t.Helper()
		must(t, m.SelectWindow(want.Number))
		want.Foreground = pcos.White
		if diff := cmp.Diff(want, m.ReadWindow()); diff != "" {
			t.Error(diff)
		}
	}
	wantWindow(pcos.Window{Number: 1, Width: 384, Height: 64, Columns: 48, Rows: 4})
	wantWindow(pcos.Window{Number: left, Width: 128, Height: 256, Columns: 21, Rows: 25})
	wantWindow(pcos.Window{Number: lower, Width: 384, Height: 192, Columns: 48, Rows: 12})

	// Both windows on the right grow into the area of the left one.
	must(t, m.CloseWindow(left))
	wantWindow(pcos.Window{Number: 1, Width: 512, Height: 64, Columns: 64, Rows: 4})
	wantWindow(pcos.Window{Number: lower, Width: 512, Height: 192, Columns: 64, Rows: 12})
	m.wantError("a closed window", m.SelectWindow(left), pcos.ErrNoWindow)
	m.wantError("closing it again", m.CloseWindow(left), pcos.ErrNoWindow)

	m.CloseAllWindows()
	must(t, m.SetSpacing(pcos.Spacing{CharWidth: 6, LineHeight: 10}))
	wantWindow(pcos.Window{Number: 1, Width: 480, Height: 256, Columns: 80, Rows: 25})
	m.GrfInit()
	wantWindow(pcos.Window{Number: 1, Width: 512, Height: 256, Columns: 64, Rows: 16})
}

func TestThereAreSixteenWindows(t *testing.T) {
	m := blankScreen(t)
	for want := 2; want <= 16; want++ {
		if number, err := m.DefineWindow(pcos.TopSide, 10, pcos.Spacing{}); number != want {
			t.Fatalf("got window %d and %v, want window %d", number, err, want)
		}
	}
	_, err := m.DefineWindow(pcos.TopSide, 10, pcos.Spacing{})
	m.wantError("one more", err, pcos.ErrCreateWindow)
}

func TestTextWrapsAndScrollsWithinItsWindow(t *testing.T) {
	m := blankScreen(t)
	m.DString("outside")
	top, err := m.DefineWindow(pcos.TopSide, 32, pcos.Spacing{})
	must(t, errors.Join(err, m.SelectWindow(top)))
	m.DString("kept")
	right, err := m.DefineWindow(pcos.RightSide, 60, pcos.Spacing{})
	must(t, errors.Join(err, m.SelectWindow(right)))
	m.DString("abcdefghij")
	want := []string{"kept" + strings.Repeat(" ", 56) + "efgh", strings.Repeat(" ", 60) + "ij", ""}
	if diff := cmp.Diff(want, m.Snapshot().Rows[:3]); diff != "" {
		t.Error(diff)
	}
}

// The screen starts as "##..", and the picture is "#.#.".
func TestActions(t *testing.T) {
	picture := image.NewGray(image.Rect(10, 10, 14, 11))
	picture.Pix = []byte{0xFF, 0, 0xC0, 0x20}
	for _, test := range []struct {
		action        pcos.Action
		stroke, write string
	}{
		{pcos.ActionSet, "####", "#.#."},
		{pcos.ActionXor, "..##", ".##."},
		{pcos.ActionAnd, "##..", "#..."},
		{pcos.ActionInvert, "..##", "..##"},
		{pcos.ActionOr, "####", "###."},
		{pcos.ActionErase, "....", ".#.#"},
	} {
		after := func(draw func(machine) error) string {
			m := blankScreen(t)
			m.MapXYC(topLeft)
			start := m.FetchC()
			must(t, m.NSetCX(2, pcos.ActionSet))
			m.StoreC(start)
			must(t, draw(m))
			return strings.TrimSpace(m.sketch(4, 1))
		}
		stroke := after(func(m machine) error { return m.NSetCX(4, test.action) })
		write := after(func(m machine) error { return m.NWrite(picture, test.action) })
		if stroke != test.stroke || write != test.write {
			t.Errorf("action %d gives %s and %s, want %s and %s", test.action, stroke, write, test.stroke, test.write)
		}
	}
}

// The calls fill one row at a time, as BASIC's PAINT uses them.
func TestFillingABox(t *testing.T) {
	m := blankScreen(t)
	for _, corner := range []image.Point{topLeft, topLeft.Add(image.Pt(5, 0))} {
		m.MapXYC(corner)
		must(t, m.NSetCY(3, pcos.ActionSet))
	}
	must(t, m.PntInit(pcos.White, pcos.White))
	m.MapXYC(topLeft.Add(image.Pt(3, -1)))
	middle := m.FetchC()
	if got, want := m.ScanR(1), (pcos.Scan{Filled: 2, Changed: true, First: middle, SkipLeft: 1}); got != want {
		t.Errorf("ScanR gives %+v, want %+v", got, want)
	}
	m.StoreC(middle)
	if got, want := m.ScanL(), (pcos.Scan{Filled: 2, Changed: true}); got != want {
		t.Errorf("ScanL gives %+v, want %+v", got, want)
	}
	if diff := cmp.Diff("#....#.\n######.\n#....#.\n.......\n", m.sketch(7, 4)); diff != "" {
		t.Error(diff)
	}
}

func TestScreenCallsRefuseBadValues(t *testing.T) {
	m := blankScreen(t)
	_, tooWide := m.NRead(513, 1)
	for _, err := range []error{
		tooWide, m.NWrite(nil, pcos.ActionSet), m.SetC(6), m.NSetCX(-1, pcos.ActionSet), m.SetAtr(8),
		m.PntInit(8, 0), m.PntInit(0, -1), m.ChgWindow(0, 8), m.ChangeCursor(pcos.TextCursor, pcos.Cursor{X: 1, Y: 1, BlinkRate: 21}),
	} {
		m.wantError("a value out of range", err, pcos.ErrParameter)
	}
	m.wantError("an odd spacing", m.SetSpacing(pcos.Spacing{CharWidth: 7}), pcos.ErrCreateWindow)

	// A pen that is off the screen draws nothing.
	m.MapXYC(image.Pt(0, -300))
	must(t, m.NSetCX(600, pcos.ActionSet))
	if drawn := dots(m.Screen(), color.White); !drawn.Empty() {
		t.Errorf("there are dots in %v", drawn)
	}
}
