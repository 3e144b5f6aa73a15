package egos

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/spf13/afero"
	"pgregory.net/rapid"

	"example.com/dosfamily/fs"
)

var ram = firstSegment.At

func TestInitLaysOutTheMemory(t *testing.T) {
	b := newBench(t, "")
	b.wantMemory(ram(0x4000), "\x00\xF5\x7A\xFF")
	b.wantMemory(ram(0xBAF8), "\x04\x01\x05\xFF")
	b.wantMemory(ram(0xBFFC), "\xFE\x00\xC0\x01\xFF")
	b.wantMemory(ram(0xFC00), "\x81\x01\xFE\x0A\x82\x01\xFE\x0A\x83\x01\xFE\x0A\x84\x01\x00\x10\x00")

	b.poke(Segment(4).At(0x5000), "KEPT")
	b.run("INIT 3")
	b.wantMemory(ram(0xBFFC), "\xFE\x00\x40\x02")
	b.wantMemory(Segment(2).At(0x4000), "\x00\xF9\x7F\xFF")
	b.wantMemory(Segment(2).At(0xBFFC), "\xFE\x00\xC0\x01")
	b.wantMemory(Segment(4).At(0x5000), "KEPT")
	b.run("INIT FF")
	b.wantMemory(Segment(0x80).At(0xBFFC), "\xFE\x00\xC0\x01")
	b.wantMemory(Segment(4).At(0x5000), "\xFF")
}

func TestSearch(t *testing.T) {
	b := newBench(t, "")
	long, short, twin := b.install(KindText, "NOTES", "1"), b.install(KindText, "NOTE", "22"), b.install(KindText, "NOTE", "333")
	for name, want := range map[string]Object{"": long, "NOTE": short, "NOTE,X": short, "NOTES": long} {
		if got, err := b.RSU(KindText, name); got != want || err != nil {
			t.Errorf("%q finds %+v, %v", name, got, err)
		}
	}
	if got, _ := b.RSA(short.Next, KindText, "NOTE"); got != twin || got.Size() != 3 {
		t.Errorf("RSA finds %+v", got)
	}
	for kind, name := range map[Kind]string{KindText: "NOT", KindBinary: "NOTE", KindEnd: ""} {
		if got, err := b.RSU(kind, name); got.At != ram(0xC000) || !errors.Is(err, iofs.ErrNotExist) {
			t.Errorf("%q finds %+v, %v", name, got, err)
		}
	}
}

func TestFreeSpaceIsJoinedAndCut(t *testing.T) {
	b := newBench(t, "")
	first, second := b.install(KindBinary, "A", "12345678"), b.install(KindBinary, "B", "12345678")
	guard := b.install(KindBinary, "C")
	b.must(errors.Join(b.RLL(first.At), b.RLL(second.At)))
	b.wantMemory(first.At, "\x00\x0A\x00"+strings.Repeat("\xFF", 10)+"\x00\x0A\x00")

	// The two have 23 bytes. What is left over must hold a header.
	for _, test := range []struct {
		length uint16
		want   Address
	}{{23, first.At}, {22, guard.Next}, {20, first.At}} {
		if got, err := b.RSF(test.length); got.At != test.want || got.Size() != int(test.length) || err != nil {
			t.Errorf("RSF(%d) gives %+v, %v", test.length, got, err)
		}
	}
	b.wantMemory(first.At.plus(23), "\x00\x00\x00\x06")

	_, err := b.RSF(0x7FF9)
	b.wantError(err, ErrNotFound)
	b.run("INIT 02")
	if got, _ := b.RSF(0x7FF9); got.At != Segment(2).At(0x4000) {
		t.Errorf("a whole segment is found at %v", got.At)
	}
	for _, at := range []uint16{0xBFFC, 0xC000, 0x0B08} {
		b.wantError(b.RLL(ram(at)), ErrFreeSpace)
	}
}

func TestBrokenChainsGiveErrors(t *testing.T) {
	for name, header := range map[string]string{
		"spare kind":   "\x1D\x00\x00",
		"illegal kind": "\x41\x00\x00",
		"to itself":    "\x06\xFD\xFF",
		"to the ROM":   "\x06\xFB\xCA",
		"link in loop": "\xFE\x00\x40\x01",
		"two segments": "\xFE\x00\x40\x06",
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, "")
			b.poke(ram(0x4000), header)
			for _, line := range []string{"CATA", "CAT", "NOSUCH", "DIR", "READ A", "WRITE A", "RELAD A", "ACT A"} {
				b.fails(line, ErrBrokenChain)
			}
			_, err := b.RSF(1)
			b.wantError(err, ErrBrokenChain)
			b.wantError(b.Boot(t.Context()), ErrBrokenChain)
			b.wantError(b.Chain().Write("A", nil, nil), ErrBrokenChain)
			if problems := b.Chain().Check().Problems; len(problems) != 1 {
				t.Errorf("the problems are %v", problems)
			}
			b.fails("RKET 01,5000,BAF8", ErrOperand)
			b.run("INIT", "CATA")
		})
	}
}

func TestFreeSpaceThatLeadsBackIsLeftAlone(t *testing.T) {
	b := newBench(t, "")
	b.poke(ram(0x5000), "DATA")
	b.run("RKET 01,4000,4000")
	_, err := b.RSF(1)
	b.wantError(err, ErrFreeSpace)
	b.must(b.RLL(ram(0x4000)))
	b.wantMemory(ram(0x5000), "DATA")
	b.run("RKET 01,4000,BAF8", "DIR")
}

// A chainModel knows what each named object in RAM should hold.
type chainModel struct {
	*bench
	contents map[Address]string
}

func (m *chainModel) pick(t *rapid.T) Object {
	if len(m.contents) == 0 {
		t.Skip("there are no objects")
	}
	byAddress := func(a, b Address) int { return strings.Compare(a.String(), b.String()) }
	return m.memory.object(rapid.SampledFrom(slices.SortedFunc(maps.Keys(m.contents), byAddress)).Draw(t, "object"))
}

func (m *chainModel) rket(t *rapid.T, from, to Address) {
	if err := m.Run(t.Context(), fmt.Sprintf("RKET %02X,%04X,%04X", byte(from.Segment), from.Offset, to.Offset)); err != nil {
		t.Fatal(err)
	}
}

func (m *chainModel) allocate(t *rapid.T) {
	contents := strings.Repeat(string(rune(rapid.IntRange(0, 0x7F).Draw(t, "byte"))), rapid.IntRange(0, 20000).Draw(t, "size"))
	if free, err := m.RSF(uint16(len(contents) + 2)); err == nil {
		m.WriteMemory(free.At, object(KindBinary, "X", []byte(contents)))
		m.contents[free.At] = contents
	} else if err != ErrNotFound {
		t.Fatal(err)
	}
}

// read loads a file of one object, and leads from that to the rest of the chain.
func (m *chainModel) read(t *rapid.T) {
	blocks := rapid.SampledFrom([]int{1, 9}).Draw(t, "blocks")
	free, room := m.RSF(uint16(blocks * 256))
	if err := m.Run(t.Context(), fmt.Sprint("READ F", blocks)); (err == nil) != (room == nil) {
		t.Fatalf("RSF gives %v, and READ %v", room, err)
	}
	if room == nil {
		m.rket(t, free.At, free.Next)
		m.contents[free.At] = strings.Repeat("R", blocks*256-5)
	}
}

func (m *chainModel) check(t *rapid.T) {
	objects, err := m.Objects()
	if last := objects[len(objects)-1]; err != nil || last.At != ram(0xC000) {
		t.Fatalf("the chain ends at %v: %v", last.At, err)
	}
	found := 0
	for _, o := range objects {
		if want, ok := m.contents[o.At]; ok && bytes.Equal(m.ReadMemory(o.Body, len(want)), []byte(want)) {
			found++
		}
	}
	if _, err := m.RSU(KindDirectory, ""); err != nil || found != len(m.contents) {
		t.Fatalf("%d of %d objects are whole, and the directory gives %v", found, len(m.contents), err)
	}
}

func TestChainStaysWhole(t *testing.T) {
	b := newBench(t, "")
	for _, blocks := range []int{1, 9} {
		b.record(fmt.Sprint("F", blocks), object(KindText, "R", bytes.Repeat([]byte("R"), blocks*256-5)), "0000")
	}
	rapid.Check(t, func(t *rapid.T) {
		m := &chainModel{b, map[Address]string{}}
		m.run("INIT " + rapid.SampledFrom([]string{"01", "04"}).Draw(t, "segments"))
		t.Repeat(map[string]func(*rapid.T){
			"": m.check, "RSF": m.allocate, "READ": m.read,
			"RLL": func(t *rapid.T) {
				o := m.pick(t)
				m.must(m.RLL(o.At))
				delete(m.contents, o.At)
			},
			"RKET": func(t *rapid.T) { // over the next object
				o := m.pick(t)
				if next := m.memory.object(o.Next); next.Kind != KindDirectory && next.Kind != kindLink {
					m.rket(t, o.At, next.Next)
					delete(m.contents, next.At)
				}
			},
		})
	})
}

func TestChainAsAfero(t *testing.T) {
	b := newBench(t, "")
	view := fs.Afero(b.Chain())
	b.install(KindRelocation, "HELLO", "\xFF\xFF")
	b.must(b.Chain().Write(fs.Key("HELLO", 2), []byte(noCarry+ret), fs.Attrs{"kind": "01"}))
	b.must(afero.WriteFile(view, "note.txt", []byte("short"), 0))
	b.must(fstest.TestFS(afero.NewIOFS(view), "HELLO", "HELLO~2", "note.txt"))
	b.run("HELLO")

	// A longer program moves past its table, and keeps its name and kind.
	b.must(afero.WriteFile(view, "HELLO", joined(loadA(0x77), setCarry, ret, "more"), 0))
	b.fails("HELLO", Error(0x77))
	b.must(view.Rename("note.txt", "LONGER.NAME"))
	b.must(b.Chain().SetAttrs("LONGER.NAME", fs.Attrs{"kind": "7"}))
	note, err := b.RSU(KindText, "LONGER.NAME")
	b.must(err)
	b.wantMemory(note.Body, "short")

	free := b.Chain().Info().Free
	b.must(view.Remove("HELLO"))
	b.fails("HELLO", ErrNotFound)
	if got := b.Chain().Info().Free; got != free+14 {
		t.Errorf("%d bytes are free, and %d were", got, free)
	}
}

func TestChainVolumeRefusesAndChangesNothing(t *testing.T) {
	b := newBench(t, "")
	v := b.Chain()
	b.must(errors.Join(v.Write("A", []byte("first"), nil), v.Write("B", nil, nil)))
	before := b.ReadMemory(ram(0x4000), 0x8000)
	_, err := v.Read("C")
	for _, err := range []error{err, v.Remove("C"), v.Rename("C", "D"), v.SetAttrs("CAT", nil)} {
		b.wantError(err, iofs.ErrNotExist)
	}
	b.wantError(v.Write("A", make([]byte, 0x7B00), nil), fs.ErrNoSpace)
	b.wantError(v.Write("A", make([]byte, 0x10001), nil), fs.ErrNoSpace)
	b.wantError(v.Write("A B", nil, nil), fs.ErrBadName)
	b.wantError(v.Rename("A", "Ä"), fs.ErrBadName)
	b.wantError(v.Rename("A", "B"), iofs.ErrExist)
	b.wantError(v.Write("A", nil, fs.Attrs{"kind": "FE"}), fs.ErrBadAttr)
	b.wantError(v.SetAttrs("A", fs.Attrs{"kind": "00"}), fs.ErrBadAttr)
	if !bytes.Equal(b.ReadMemory(ram(0x4000), 0x8000), before) {
		t.Error("the memory has changed")
	}
}
