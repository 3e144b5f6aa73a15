package memory

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"

	"example.com/dosfamily/internal/z8000"
)

func TestRoomForBasic(t *testing.T) {
	m := New()
	const original = 0xD1CC
	if got := m.LargestIn(SystemSegment); got != original {
		t.Errorf("the system's segment has room for %X bytes, and the original's for %X", got, original)
	}
	for at, size := range map[z8000.Address]int{z8000.At(6, 4): 0x7FFC, z8000.At(2, 0x200): 0x1480} {
		if m.AllocateAt(at, size+1, 1) == nil || m.AllocateAt(at+1, 2, 1) == nil {
			t.Errorf("a block at %v that is too large, or odd, is given", at)
		}
		if m.AllocateAt(at, size, 1) != nil || m.AllocateAt(at, size, 2) == nil {
			t.Errorf("the block at %v is not given exactly once", at)
		}
	}
	if _, err := m.AllocateParameter(256, 1); err != nil || m.LargestIn(SystemSegment) != original {
		t.Errorf("a parameter takes BASIC's room, or gives %v", err)
	}
	m.SetByte(z8000.At(BasicSegment, 9), 1)
	m.SetByte(z8000.At(6, 9), 2)
	if m.Byte(z8000.At(SystemSegment, 9)) != 1 || m.Segments.Code[BasicSegment][9] != 2 {
		t.Error("segment 1 does not have its data in segment 2 and its code in 6")
	}
}

func TestAccess(t *testing.T) {
	m := New()
	end := z8000.At(10, 0xFFFD)
	m.SetPointer(end, z8000.At(2, 0x4142))
	if got := m.Read(end, 4); !bytes.Equal(got, []byte{0x82, 0, 'A', 'B'}) || m.Pointer(end) != z8000.At(2, 0x4142) {
		t.Errorf("a pointer that wraps round is % X", got)
	}
	if got := m.ZeroEnded(end.Add(2), 9); string(got) != "AB" || m.Strayed() {
		t.Errorf("the text is %q", got)
	}
	m.SetWord(z8000.At(ROMSegment, 2), 1)
	if m.Word(z8000.At(ROMSegment, 2)) != 0 || m.Holds(z8000.At(ROMSegment, 2)) {
		t.Error("an absent segment holds something")
	}
	if at, found := m.TakeStray(); !found || at != z8000.At(ROMSegment, 2) || m.Strayed() {
		t.Errorf("the stray access is %v, %v", at, found)
	}
}

// Each block is filled with a byte of its own, and must keep it.
func TestBlocksNeverOverlap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := New()
		whole := m.Largest()
		contents := map[z8000.Address][]byte{}
		var starts []z8000.Address
		for i, size := range rapid.SliceOfN(rapid.IntRange(-9000, 30000), 0, 60).Draw(t, "sizes") {
			if size < 0 && len(starts) > 0 {
				start := starts[-size%len(starts)]
				if _, taken := contents[start]; (m.Free(start) == nil) != taken {
					t.Fatalf("freeing %v, which is taken: %v", start, taken)
				}
				delete(contents, start)
				continue
			}
			fits := size > 0 && size <= m.Largest()
			start, err := m.Allocate(size, 1)
			if (err == nil) != fits {
				t.Fatalf("%d bytes give %v", size, err)
			}
			if fits {
				contents[start] = bytes.Repeat([]byte{byte(i)}, size)
				m.Write(start, contents[start])
				starts = append(starts, start)
			}
		}
		for start, want := range contents {
			if start%2 != 0 || !m.InUse(start) || !bytes.Equal(m.Read(start, len(want)), want) {
				t.Fatalf("the block at %v is spoilt", start)
			}
		}
		m.Release(1)
		if _, err := m.AllocateIn(firstHeapSegment+1, whole, 2); err != nil {
			t.Fatalf("after the release: %v", err)
		}
	})
}
