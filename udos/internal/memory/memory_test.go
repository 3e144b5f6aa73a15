package memory

import "testing"

func TestFind(t *testing.T) {
	var m Map
	m.Set(Span{0x4100, 0x4100}, true)
	for _, test := range []struct {
		bounds Span
		size   int
		want   Span
		ok     bool
	}{
		{Span{0x4010, 0x4FFF}, 0x100, Span{0x4000, 0x40FF}, true},
		{Span{0x4000, 0x4FFF}, 0x101, Span{0x4180, 0x42FF}, true},
		{Span{0x4080, 0x4200}, 0x200, Span{0x4180, 0x427F}, false},
		{Span{0x4100, 0x417F}, 1, Span{0x4100, 0x40FF}, false},
	} {
		if got, ok := m.Find(test.bounds, test.size); got != test.want || ok != test.ok {
			t.Errorf("%X bytes in %X: %X, %v; want %X, %v", test.size, test.bounds, got, ok, test.want, test.ok)
		}
	}
}

func TestReturnKeepsWhatWasInUseBefore(t *testing.T) {
	var m, loan Map
	m.Set(Sized(0x8045, 1), true)
	m.Claim(Span{0x8000, 0x81FF}, &loan)
	claimed := m.All(Span{0x8000, 0x81FF}, true)
	if m.Return(&loan); !claimed || !m.All(Span{0x8000, 0x807F}, true) || !m.All(Span{0x8080, 0x1FFFF}, false) || m.All(Span{0, 0x8000}, false) {
		t.Errorf("claimed: %v; afterwards the blocks are %v", claimed, m[0x8000/BlockSize:][:4])
	}
}
