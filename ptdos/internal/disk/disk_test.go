package disk

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/volumetest"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/ptdos/internal/global"
)

func TestVolume(t *testing.T) {
	volumetest.Run(t, Format, fs.Blank{Label: "WORK"}, fs.Attrs{"type": "IS", "blocksize": "240", "protect": "KN", "random": "true"})
}

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func pattern(size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(i%251 + 1)
	}
	return data
}

// filled returns a disk with A, of three blocks of two sectors, and B.
func filled(t testing.TB) *Disk {
	d := New(global.Default())
	v := volume{d}
	must(t, v.Write("A", pattern(1500), fs.Attrs{"blocksize": "240"}), v.Write("B", pattern(300), fs.Attrs{"random": "true"}))
	return d
}

func reread(t testing.TB, d *Disk) *Disk {
	t.Helper()
	again, err := Decode(d.image())
	must(t, err)
	return again
}

func TestReaderAgrees(t *testing.T) {
	d := filled(t)
	for i, size := range []int{1, 0xFF, 0x100, 0x101, 0x241, 0x9C0, 0xFFF} {
		must(t, volume{d}.Write(fmt.Sprint("f", i), pattern(3*size+i), fs.Attrs{"blocksize": fmt.Sprintf("%X", size), "random": "true"}))
	}
	must(t, d.Find("A").Truncate(576), d.Find("F5").Kill(), d.Find("B").Put(pattern(5000), 100))
	corpus.Agrees(t, "ptdos", d)
}

func TestSpan(t *testing.T) {
	for i, size := range []int{0x100, 0x240, 0x380, 0x4C0, 0x600, 0x740, 0x880, 0x9C0, 0xB00, 0xC40, 0xD80, 0xEC0} {
		if Span(size) != i+1 || Span(size+1) != i+2 {
			t.Errorf("%X bytes take %d sectors, and one more %d", size, Span(size), Span(size+1))
		}
	}
}

func TestTypesRoundTrip(t *testing.T) {
	for code := range 256 {
		if got, ok := ParseType(Type(code).String()); !ok || got != Type(code) {
			t.Errorf("%02X is shown as %v, which parses as %02X", code, Type(code), byte(got))
		}
	}
	for _, text := range []string{"", "AB", "IAB", "#80", "é"} {
		if _, ok := ParseType(text); ok {
			t.Errorf("%q is taken for a type", text)
		}
	}
}

func TestBitOrders(t *testing.T) {
	firstSectorBits := [len(bitOrders)]int{0, 7, 8, 15}
	for i, order := range bitOrders {
		d := filled(t)
		d.bitOrder = order
		d.writeFreeMap()
		stored, _ := d.Find(freeMapName).Contents()
		if word, bit := le.Uint16(stored), firstSectorBits[i]; word>>(15-bit)&1 != 1 || word>>bit&1 != 0 {
			t.Errorf("order %v: track 0 is stored as % X", order, stored[:2])
		}
		again := reread(t, d)
		must(t, volume{again}.Write("C", pattern(9000), nil))
		again = reread(t, again)
		if again.bitOrder != order || len(again.census(true).Problems) > 0 {
			t.Errorf("order %v is read as %v, with %v", order, again.bitOrder, again.census(true).Problems)
		}
	}
}

func TestDamage(t *testing.T) {
	flag := func(block, sector int, flags byte) func(*Disk, *File) {
		return func(d *Disk, a *File) { d.record(a.blocks[block].number() + sector)[0] |= flags }
	}
	edit := func(change func(*header)) func(*Disk, *File) {
		return func(d *Disk, a *File) {
			h, _ := d.header(a.blocks[1])
			change(&h)
			d.writeHeader(a.blocks[1], h)
		}
	}
	entry := func(at, value int) func(*Disk, *File) {
		return func(d *Disk, a *File) { a.setWord(at, value); d.writeDirectory(0) }
	}
	for name, test := range map[string]struct {
		harm     func(*Disk, *File)
		kind     fs.ProblemKind
		missing  []fs.Range
		writable bool
	}{
		"data CRC":       {flag(1, 1, badData), fs.BadSector, []fs.Range{{Start: 576, End: 1152}}, true},
		"header CRC":     {flag(1, 0, badHeader), fs.BadSector, []fs.Range{{Start: 576, End: 1152}}, true},
		"last header":    {flag(2, 0, badHeader), fs.BadSector, []fs.Range{{Start: 1152, End: 1728}}, true},
		"not decoded":    {edit(func(h *header) { *h = conditionedHeader }), fs.BadSector, []fs.Range{{Start: 576, End: 1152}}, true},
		"loop":           {edit(func(h *header) { h.next = h.previous }), fs.BrokenChain, []fs.Range{{Start: 1152, End: 1728}}, false},
		"off the disk":   {edit(func(h *header) { h.next = 0x5000 }), fs.OutOfRange, []fs.Range{{Start: 1152, End: 1728}}, false},
		"another file":   {edit(func(h *header) { h.id++ }), fs.BrokenChain, []fs.Range{{Start: 576, End: 1152}}, false},
		"another sector": {edit(func(h *header) { h.self++ }), fs.BrokenChain, []fs.Range{{Start: 576, End: 1152}}, false},
		"count too big":  {edit(func(h *header) { h.next = lastMark | 0x300 }), fs.BrokenChain, []fs.Range{{Start: 576, End: 1152}}, false},
		"back link":      {edit(func(h *header) { h.previous++ }), wrongLink, nil, true},
		"header's size":  {edit(func(h *header) { h.size++ }), fs.WrongSize, nil, true},
		"no block size":  {entry(blockSizeAt, 0), fs.BrokenChain, []fs.Range{{Start: 0, End: 1}}, false},
		"index off disk": {entry(indexAt, 0x7000), fs.OutOfRange, nil, false},
		"shared index":   {entry(indexAt, 1), fs.CrossLinked, nil, false},
		"no order fits":  {func(d *Disk, _ *File) { d.free[0] = 0xFFFF; d.writeFreeMap() }, fs.MarkedFree, nil, false},
		"directory":      {func(d *Disk, _ *File) { d.record(directoryPlace(3).number())[0] |= badData }, fs.BadDirectory, nil, false},
		"NEXTID":         {func(d *Disk, _ *File) { d.record(1)[0] |= badData }, fs.BadDirectory, nil, false},
	} {
		t.Run(name, func(t *testing.T) {
			d := filled(t)
			test.harm(d, d.Find("A"))
			v := volume{reread(t, d)}
			if problems := v.Check().Problems; !slices.ContainsFunc(problems, func(p fs.Problem) bool { return p.Kind == test.kind }) {
				t.Errorf("Check finds %v", problems)
			}
			got, err := v.Read("A")
			want := append(pattern(1500), make([]byte, 500)...)[:len(got)]
			var missing []fs.Range
			if damage, ok := errors.AsType[*fs.DamageError](err); ok {
				missing = damage.Missing
			}
			for _, gap := range missing {
				clear(want[gap.Start:gap.End])
			}
			if !slices.Equal(missing, test.missing) || !bytes.Equal(got, want) {
				t.Errorf("A reads as %d bytes with %v", len(got), err)
			}
			if data, err := v.Read("B"); err != nil || !bytes.Equal(data, pattern(300)) {
				t.Errorf("B suffers too: %v", err)
			}
			if err := v.Write("A", pattern(700), nil); (err == nil) != test.writable {
				t.Errorf("replacing A gives %v", err)
			} else if problems := reread(t, v.Disk).census(true).Problems; err == nil && len(problems) > 0 {
				t.Errorf("afterwards Check finds %v", problems)
			}
			volumetest.Exercise(t, Format, d.image())
		})
	}
}

func TestRecover(t *testing.T) {
	d := filled(t)
	free := d.free.count()
	a := d.Find("A")
	a.setNext(a.blocks[0], lastMark)
	d = reread(t, d)
	if n, err := d.Recover(); n != 0 || err != nil {
		t.Errorf("while A exists, Recover frees %d sectors (error: %v)", n, err)
	}
	must(t, d.Find("A").Kill())
	if n, err := d.Recover(); n != 4 || err != nil || reread(t, d).free.count() != free+6 {
		t.Errorf("Recover frees %d sectors (error: %v)", n, err)
	}
}

func TestWriteChangesLittle(t *testing.T) {
	d := reread(t, filled(t))
	before := reread(t, d)
	must(t, d.Find("A").Put([]byte("x"), 600))
	changed := 0
	for n := range Sectors {
		if !bytes.Equal(d.record(n), before.record(n)) {
			changed++
		}
	}
	if p, differ := d.Difference(before); changed != 1 || !differ || p != d.Find("A").blocks[1] {
		t.Errorf("%d sectors changed, the first at %v", changed, p)
	}
}

func TestLimits(t *testing.T) {
	d, spec := New(global.Default()), Spec{TypeData, 1, 0}
	for i := range 192 - len(structureNames) {
		_, err := d.Create(fmt.Sprint("F", i), spec)
		must(t, err)
	}
	if _, err := d.Create("MORE", spec); err != fs.ErrDirectoryFull {
		t.Errorf("the 193rd entry: %v", err)
	}
	must(t, d.Find("F0").Kill())
	if err := (volume{d}).Write("f1", nil, nil); !errors.Is(err, fs.ErrNameTaken) {
		t.Errorf("a name in another case: %v", err)
	}
	d.Find(nextIDName).overwrite([]byte{0xFF, 0xFF}, 0)
	if _, err := d.Create("MORE", spec); err != ErrNoIDs {
		t.Errorf("with the IDs used up: %v", err)
	}
	d.Find(nextIDName).overwrite([]byte{6, 0}, 0)
	if f, err := d.Create("MORE", spec); err != nil || f.ID() != 193 {
		t.Errorf("with NEXTID behind: %v, %v", f, err)
	}
}

func TestDeclined(t *testing.T) {
	image := filled(t).image()
	with := func(at int, value byte) []byte { changed := slices.Clone(image); changed[at] = value; return changed }
	noDirectory := Conditioned()
	noDirectory.erase(0)
	for want, image := range map[string][]byte{
		"no Helios header": make([]byte, 89600), "cut short": image[:svhSize/4], "version 2": with(svhVersionAt, 2),
		"40 tracks": with(svhTracksAt, 40), "no PTDOS directory": noDirectory.image(),
		"out of place": []byte(bytMagic + "\nDATA 77 0 1 0 FF"), "ends within": []byte(bytMagic + "\nDATA 1 0 2 0 FF"),
	} {
		if _, err := Format.Decode(image); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if d, _ := Decode(with(svhProtectAt, 1)); d.guard.ReadOnly() == nil {
		t.Error("the write-protect flag is ignored")
	}
	for _, blank := range []fs.Blank{{Geometry: "sssd"}, {Container: "dmk"}, {Label: "NINELONG9"}, {Attrs: fs.Attrs{"settings": "07"}}} {
		if _, err := Format.New(blank); err == nil {
			t.Errorf("%+v is accepted", blank)
		}
	}
}

func TestConditioned(t *testing.T) {
	v := volume{reread(t, Conditioned())}
	if files, err := v.List(); len(files) > 0 || err != nil || v.Info().ReadOnly != nil || len(v.Check().Problems) != 1 {
		t.Errorf("it lists %v, %v, and Check finds %v", files, err, v.Check().Problems)
	}
	if err := v.Write("A", nil, nil); err != ErrUnformatted {
		t.Errorf("Write gives %v", err)
	}
}

func byteListing(d *Disk) []byte {
	text := []byte(bytMagic + "\n# a remark\nLABEL a label\n")
	for n := range Sectors {
		p := placeOf(n)
		if h, err := d.header(p); err == nil && (h.id != 0 || n == 100) {
			data, _ := d.appendData(nil, p, int(h.sectors))
			text = fmt.Appendf(text, "HEADER %d %d 13 0\n% X\nDATA %[1]d %[2]d %[4]d 0\n% X\n",
				p.Track(), p.Sector(), d.record(n)[recordHeaderAt:][:headerSize], len(data), data)
		}
	}
	return text
}

func TestByteListing(t *testing.T) {
	d, err := Decode(byteListing(filled(t)))
	must(t, err)
	converted, err := Format.Convert(d, "svh")
	must(t, err)
	data, err := converted.Volumes()[0].Read("A")
	if err != nil || !bytes.Equal(data, pattern(1500)) || d.Container() != "byt" || d.guard.ReadOnly() == nil || converted.Guard().ReadOnly() != nil {
		t.Errorf("A has %d bytes (error: %v)", len(data), err)
	}
}

func TestSettingsAsSegment(t *testing.T) {
	d, area := New(global.Default()), global.Default()
	area.SetText(global.Name, "SYSTEM")
	f := d.Find(settingsName)
	f.cut(0)
	f.extend(append([]byte{byte(global.OriginalSize), 0, 0, 0x90}, area[:global.OriginalSize]...))
	area.Turn(global.Lock, true)
	must(t, d.SetSettings(area))
	if got, err := reread(t, d).Settings(); err != nil || got != area || (volume{d}).Info().Label != "SYSTEM" {
		t.Errorf("the settings are % X (error: %v)", got, err)
	}
	area[global.MaxFiles]++
	if d.SetSettings(area) != ErrNoFileLimit {
		t.Error("the limit of files is dropped in silence")
	}
	f.cut(9)
	if d.SetSettings(area) != ErrNoSettings {
		t.Error("an unknown SYSGLOBL is written over")
	}
}

func TestListing(t *testing.T) {
	if text, err := Format.HostText([]byte("\x0B0010  NOP\r\x02\r\x01"), nil); err != nil || string(text) != "0010  NOP\n\n" {
		t.Errorf("got %q, %v", text, err)
	}
	if _, err := Format.Listing([]byte("plain\r")); err != fs.ErrBinary {
		t.Errorf("plain text gives %v", err)
	}
}

// FuzzDisk patches an image, since a whole one is too large to mutate well. Each
// five bytes are a sector, an offset within its record, and a value.
func FuzzDisk(f *testing.F) {
	base := filled(f).image()
	f.Add([]byte{3, 0, recordHeaderAt + 2, 0, 3})
	f.Add([]byte{0x90, 1, recordDataAt + 2 + 4*21 + blockSizeAt, 0, 1, 5, 0, 0, 0, 0x1F})
	f.Fuzz(func(t *testing.T, patches []byte) {
		image := slices.Clone(base)
		for ; len(patches) >= 5; patches = patches[5:] {
			image[svhHeaderSize+int(le.Uint16(patches))%Sectors*recordSize+int(le.Uint16(patches[2:]))%recordSize] = patches[4]
		}
		volumetest.Exercise(t, Format, image)
	})
}

func FuzzByteListing(f *testing.F) {
	f.Add([]byte(bytMagic + "\nHEADER 25 0 13 0 00 19 00 81 FF FF 01 00 01 00 01 00 00\nDATA 25 0 256 0 01" + strings.Repeat(" 19", 255)))
	f.Fuzz(func(t *testing.T, listing []byte) { volumetest.Exercise(t, Format, listing) })
}
