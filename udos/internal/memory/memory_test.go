package memory

import "testing"

func TestFind(t *testing.T) {
	var m Map
	m.Take(Span{0x4100, 0x4100})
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
	m.Take(Sized(0x8045, 1))
	m.Lend(Span{0x8000, 0x81FF}, &loan)
	claimed := m.AllTaken(Span{0x8000, 0x81FF})
	m.Return(&loan)
	if !claimed || !m.AllTaken(Span{0x8000, 0x807F}) || !m.AllFree(Span{0x8080, 0x1FFFF}) || m.AllFree(Span{0, 0x8000}) {
		t.Errorf("claimed: %v; afterwards the blocks are %v", claimed, m[0x8000/BlockSize:][:4])
	}
}
