package loadfile

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/memory"
)

// twoBlocks has its start-up code in a block of its own.
func twoBlocks() *Program {
	return &Program{
		Flags: SystemMode, Entry: Place{3, 2}, StackSize: 0x800,
		Blocks: []Block{
			{Number: 3, Size: 16, Data: []byte("..\x00\x01\x80\x00\x00\x02\xE8\x02Hi\r")},
			{Number: 7, Size: 0xFFF0, Data: []byte{0, 0, 0x9E, 0x08}},
		},
		Fixups: []Fixup{{Place{3, 4}, 7, true}, {Place{3, 6}, 7, false}},
	}
}

func TestLoad(t *testing.T) {
	// A record of an unknown type is skipped, and so is what follows the end.
	file := twoBlocks().Bytes()
	file = append(slices.Insert(file, len(file)-3, 9, 0, 1, 0), "rubbish"...)
	p, err := Parse(file)
	if diff := cmp.Diff(twoBlocks(), p); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	m := memory.New()
	image, err := p.Load(m, 1)
	want := &Image{
		Flags: SystemMode, Title: "Hi", Main: z8000.At(10, 0xFDF8), Startup: z8000.At(11, 0x12), HasStartup: true,
		Blocks: []LoadedBlock{{3, z8000.At(10, 0xFDF0), 16}, {7, z8000.At(11, 0x10), 0xFFF0}},
	}
	if diff := cmp.Diff(want, image); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	if got := m.Long(z8000.At(10, 0xFDF4)); got != 0x8B000012 || m.Word(image.Startup) != 0x9E08 {
		t.Errorf("the pointer to the start-up code is %08X", got)
	}
	for err == nil {
		_, err = p.Load(m, 1)
	}
	if !errors.Is(err, memory.ErrFull) {
		t.Errorf("loading without end gives %v", err)
	}
}

func TestEntries(t *testing.T) {
	load := func(descriptor ...byte) (*Image, error) {
		p, err := Parse((&Program{Title: "T", Blocks: []Block{{Size: 10, Data: descriptor}}}).Bytes())
		if err != nil {
			return nil, err
		}
		return p.Load(memory.New(), 1)
	}
	if image, err := load(0xFF, mainOnly); err != nil || image.Main != z8000.At(10, 0xFDF8) || image.Title != "T" {
		t.Errorf("kind 0 gives %+v, %v", image, err)
	}
	if image, err := load(0, twoPointers, 1, 0, 0, 2, 3, 0, 0, 4); err != nil || image.Startup != z8000.At(1, 2) || image.Main != z8000.At(3, 4) {
		t.Errorf("kind 2 gives %+v, %v", image, err)
	}
	if _, err := load(0, 3); err == nil {
		t.Error("kind 3 loads")
	}
}

func TestBadFiles(t *testing.T) {
	changed := func(change func(*Program)) []byte {
		p := twoBlocks()
		change(p)
		return p.Bytes()
	}
	good := twoBlocks().Bytes()
	with := func(record ...byte) []byte { return slices.Insert(bytes.Clone(good), len(good)-3, record...) }
	for want, file := range map[string][]byte{
		"does not start":       []byte("\x02\x00\x01text"),
		"not defined":          changed(func(p *Program) { p.Flags = 0x80 }),
		"block 3 twice":        changed(func(p *Program) { p.Blocks[1].Number = 3 }),
		"entry names block 4":  changed(func(p *Program) { p.Entry.Block = 4 }),
		"entry lies outside":   changed(func(p *Program) { p.Entry.Offset = 15 }),
		"data lies outside":    changed(func(p *Program) { p.Blocks[1].Size = 3 }),
		"fixup lies outside":   changed(func(p *Program) { p.Fixups[1].Offset = 15 }),
		"fixup names block 8":  changed(func(p *Program) { p.Fixups[0].Target = 8 }),
		"no proper address":    with(dataRecord, 0, 1, 3),
		"fixups is incomplete": with(offsetRecord, 0, 3, 3, 3, 0),
		"has the type 2":       with(headerRecord, 0, 0),
	} {
		if _, err := Parse(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	for length := range len(good) {
		if _, err := Parse(good[:length]); err == nil {
			t.Errorf("the first %d bytes of %d pass for a program", length, len(good))
		}
	}
}

// FuzzLoad holds that a program which parses changes no memory but its own.
func FuzzLoad(f *testing.F) {
	f.Add(twoBlocks().Bytes())
	m := memory.New()
	f.Fuzz(func(t *testing.T, file []byte) {
		p, err := Parse(file)
		if err != nil {
			return
		}
		defer m.Release(1)
		image, err := p.Load(m, 1)
		if err != nil {
			m = memory.New()
			return
		}
		for _, b := range image.Blocks {
			m.Write(b.Start, make([]byte, b.Size))
		}
		for number, s := range m.Segments.Data {
			if s != nil && *s != (z8000.Segment{}) || m.Strayed() {
				t.Fatalf("loading went outside the blocks, in segment %d", number)
			}
		}
	})
}
