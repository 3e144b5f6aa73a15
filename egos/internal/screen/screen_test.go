package screen

import (
	"image"
	"slices"
	"strings"
	"testing"
)

func TestTextWrapsRollsAndIsErased(t *testing.T) {
	var s Screen
	s.SetHeight(3)
	s.Put([]byte("gone"), false)
	s.MoveTo(image.Pt(70, 99))
	s.Put([]byte("wrapped"), true)
	s.Put([]byte(strings.Repeat("-", 99)), false)
	s.MoveTo(image.Pt(6, 2))
	s.EraseRest()
	want := []string{"", strings.Repeat(" ", 70) + "wra", "pped--", ""}
	if got := s.Frame().Text()[:4]; !slices.Equal(got, want) || !s.IsBlank(0) || s.IsBlank(1) {
		t.Errorf("the screen is %q", got)
	}
	s.RollDown()
	if got := s.Frame().Text(); got[2] != want[1] || got[3] != "" || s.Roll != 0 {
		t.Errorf("rolled down, the screen is %q", got)
	}
	s.Clear()
	if !s.IsBlank(2) || s.Cursor != (image.Point{}) || s.Height() != 3 {
		t.Errorf("cleared, the screen is %q", s.Frame().Text())
	}
}

func TestPixelsAndPlacesAgree(t *testing.T) {
	var s Screen
	for range 30 {
		s.RollUp()
		for _, place := range []image.Point{{0, 0}, {36, 12}, {37, 12}, {72, 24}} {
			s.MoveTo(place)
			if got := s.PlaceOf(s.Pixels()); got != place {
				t.Fatalf("with a roll of %d, %v comes back as %v", s.Roll, place, got)
			}
		}
	}
}

func TestFontHasTheROMsLayout(t *testing.T) {
	font := Font()
	address := func(char int) int { return int(font[2*(char-' ')]) | int(font[2*(char-' ')+1])<<8 }
	if address(' ') != 0x0D66 || address(0x80) != 0x0FFF || FontAddress+len(font) != 0x0FFF {
		t.Errorf("the shapes lie from %04X to %04X", address(' '), address(0x80))
	}
	if got := font[address('T')-FontAddress : address('U')-FontAddress]; string(got) != "\x00\x80\x80\xFE\x80\x80\x00" {
		t.Errorf("T is % X", got)
	}
}
