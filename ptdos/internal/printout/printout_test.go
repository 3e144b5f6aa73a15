package printout

import (
	"strings"
	"testing"
)

func TestFormat(t *testing.T) {
	for _, x := range []struct {
		layout       Layout
		source, want string
	}{
		{Layout{}, "a||b", "a||b"},
		{Layout{Left: 3, Right: 5, Heading: "H"}, "abcd|", "   H|  abc|  d|"},
		{Layout{Numbered: true, DoubleSpaced: true, Right: 8}, "abc|", "    1 ab||      c||    2|"},
		{Layout{Paged: true, PageLength: 5, Right: 3}, "\fa|\fb|c|d", "|a|| 1|||b|c| 2|||d|| 3|"},
	} {
		lines, err := x.layout.Format(strings.Split(x.source, "|"))
		if got := strings.Join(lines, "|"); got != x.want || err != nil {
			t.Errorf("%+v gives %q, %v; want %q", x.layout, got, err, x.want)
		}
	}
}

func TestImpossibleLayouts(t *testing.T) {
	long := []string{strings.Repeat("x", 2*maxLines)}
	for _, layout := range []Layout{
		{Right: 3, Heading: "LONG"}, {Numbered: true, Right: 6}, {Paged: true, Top: 9, Bottom: 8},
		{Right: 1}, {Paged: true, PageLength: ShortestPage, Right: 9},
	} {
		if _, err := layout.Format(long); err == nil {
			t.Errorf("%+v is accepted", layout)
		}
	}
}
