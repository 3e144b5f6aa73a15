package sol

import (
	"image"
	"strings"
	"testing"

	"example.com/dosfamily/internal/video"
)

func frameOf(s *Screen) video.Frame {
	var p Picture
	s.CopyTo(&p)
	return p.Frame()
}

func textOf(s *Screen) string { return strings.TrimRight(strings.Join(frameOf(s).Text(), "|"), "|") }

func TestPut(t *testing.T) {
	for _, x := range []struct {
		codes, want string
		cursor      image.Point
		last        Effect
	}{
		{"AB\r\nC", "AB|C", image.Pt(1, 1), Text},
		{"AB\nC", "AB|  C", image.Pt(3, 1), Text},
		{"ABC\x01\x01\r", "A", image.Pt(0, 0), Text},
		{"\xC1B_", "A", image.Pt(1, 0), Erased},
		{"A\x00\x7F", "A", image.Pt(1, 0), Nothing},
		{"A\x8BB\x0B", "", image.Pt(0, 0), Cleared},
		{"AB\x0EC\x1A\x13D\x17", "CB|  D", image.Pt(3, 0), Drawn},
		{"\x01\x17", "", image.Pt(63, 15), Drawn},
		{"\x1B\x01\x03\x1B\x02\x01X", "|   X", image.Pt(4, 1), Text},
		{"\x1B\x05_\x07", "_␇", image.Pt(2, 0), Drawn},
		{"\x1B\x08\xFF", "", image.Pt(0, 0), Nothing},
		{strings.Repeat("x", 65), strings.Repeat("x", 64) + "|x", image.Pt(1, 1), Text},
		{"1\r\n2" + strings.Repeat("\r\n", 15) + "3", "2" + strings.Repeat("|", 15) + "3", image.Pt(1, 15), Text},
	} {
		s := NewScreen(new([1 << 16]byte))
		var last Effect
		for _, char := range []byte(x.codes) {
			last, _ = s.Put(char)
		}
		if frame := frameOf(s); textOf(s) != x.want || frame.Cursor != x.cursor || !frame.ShowCursor || last != x.last {
			t.Errorf("%q gives %q, with the cursor at %v and the effect %d", x.codes, textOf(s), frame.Cursor, last)
		}
	}
}

func TestQuestions(t *testing.T) {
	s := NewScreen(new([1 << 16]byte))
	s.Print(strings.Repeat("\n", Rows+1) + "abc") // which scrolls twice
	for question, want := range map[byte]uint16{escapeAskPosition: 0x030F, escapeAskAddress: ScreenStart + Columns + 3} {
		s.Put(codeEscape)
		if effect, answer := s.Put(question); effect != Answered || answer != want {
			t.Errorf("question %d gives %04X", question, answer)
		}
	}
}

func TestMemoryAndDisplayPort(t *testing.T) {
	memory := new([1 << 16]byte)
	s := NewScreen(memory)
	s.Print("a\tb\bcé\a\n")
	copy(memory[ScreenStart+Columns:], "\xD8\x7F")
	memory[cursorRowAt] = 5
	if got := textOf(s); got != "a       c?|X␡" || !frameOf(s).Rows[1][0].Inverse || frameOf(s).ShowCursor {
		t.Errorf("the screen shows %q", got)
	}
	if !s.SetDisplayPort(1) || !strings.HasPrefix(textOf(s), "X␡||") || !strings.HasSuffix(textOf(s), "|a       c?") {
		t.Errorf("with the second row on top it shows %q", textOf(s))
	}
}

func TestJumpTable(t *testing.T) {
	memory := new([1 << 16]byte)
	MarkJumpTable(memory)
	if got := string(memory[Start:TapeFirst]) + string(memory[Write:Read]); got != "\x00\xC3\x01\xC0\xC3\x04\xC0\x3A\x07\xC8\xC3\x1C\xC0" {
		t.Errorf("the table has % X", got)
	}
	if OverlapsScreen(0, ScreenStart-1) || !OverlapsScreen(ScreenEnd, 0xFFFF) {
		t.Error("the screen is in the wrong place")
	}
}
