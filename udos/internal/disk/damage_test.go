package disk

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/fs/volumetest"
)

var text = []byte(strings.Repeat("Sixteen letters\r", 60))

// smallDisk has the files A and B, with four records each.
func smallDisk(t testing.TB, container string) *Disk {
	d, err := New(container, Geometry{40, 16}, "SMALL", nil)
	must(t, errors.Join(err, d.Volumes()[0].Write("A", text, nil), d.Volumes()[0].Write("B", text, nil)))
	return d
}

func imageOf(t testing.TB, d *Disk) []byte {
	image, err := d.Bytes()
	must(t, err)
	return image
}

func TestHostileNDOS(t *testing.T) {
	d := smallDisk(t, rawName)
	a, _ := d.volumes[0].Find("A")
	b, _ := d.volumes[0].Find("B")
	at := func(a Address, offset int) int { return (int(a.Track)*16+int(a.Sector))*SectorSize + offset }
	stored := func(a Address) string { return string([]byte{a.Sector, a.Track}) }
	for name, test := range map[string]struct {
		offset int
		value  string
		kind   fs.ProblemKind
		hurtsB bool
	}{
		"looping pointers":  {at(b.pointers[0], pointerForward), stored(b.pointers[0]), fs.BrokenChain, true},
		"past the end":      {at(b.pointers[0], 4), "\x00\x63", fs.OutOfRange, true},
		"too many pointers": {at(b.pointers[0], pointerLastEntry), "\xFF\xFF", fs.BrokenChain, true},
		"too few pointers":  {at(b.pointers[0], pointerLastEntry), "\x02", fs.BrokenChain, true},
		"no pointers":       {at(b.entry.at, descriptorPointers), "\xFF\xFF", fs.BrokenChain, true},
		"huge":              {at(b.entry.at, descriptorAttributes+int(Records)), "\xFF\xFF\x00\x10", fs.BrokenChain, true},
		"record length":     {at(b.entry.at, descriptorAttributes+int(RecordLength)), "\x00\x00", fs.BrokenChain, true},
		"last record":       {at(b.entry.at, descriptorLast), "\x00\x00", fs.BrokenChain, true},
		"one descriptor":    {at(a.home, len(signature)+6), stored(a.entry.at), fs.BrokenChain, true},
		"shared record":     {at(b.pointers[0], 4), stored(a.records[0]), fs.CrossLinked, false},
		"marked free":       {at(mapAddress, mapBits+4*22), "\x00", fs.MarkedFree, false},
		"malformed entry":   {at(directoryAddress.plus(10), 0), "\x7F", fs.BadDirectory, false},
		"wrong count":       {at(mapAddress, mapFree), "\x00", fs.WrongSize, false},
		"misfiled":          {at(b.entry.at, descriptorDirectory), "\x00", fs.WrongHash, false},
		"half secret":       {at(b.entry.at, descriptorAttributes+AtProperties), "\x10", fs.WrongHash, false},
	} {
		image := imageOf(t, d)
		copy(image[test.offset:], test.value)
		volumetest.Exercise(t, Format, image)
		damaged, err := Decode(image)
		must(t, err)
		v := damaged.Volumes()[0]
		report := v.Check()
		if !slices.ContainsFunc(report.Problems, func(p fs.Problem) bool { return p.Kind == test.kind }) || (v.Info().ReadOnly == nil) != (report.Unsafe() == nil) {
			t.Errorf("%s: Check finds %v, and the protection is %v", name, report.Problems, v.Info().ReadOnly)
		}
		got, errA := v.Read("A")
		if _, errB := v.Read("B"); !bytes.Equal(got, text) || errA != nil || errors.Is(errB, fs.ErrDamaged) != test.hurtsB {
			t.Errorf("%s: A gives %v, and B %v", name, errA, errB)
		}
	}
}

// zdosSectors lays out a ZDOS volume whose file A has four records of 256 bytes
// on track 10. Each sector is followed by its links.
func zdosSectors(g Geometry) map[Address][]byte {
	sectors := map[Address][]byte{}
	put := func(at, back, forward Address, data []byte) {
		sectors[at] = make([]byte, zdosSectorSize+linksSize)
		copy(sectors[at][:zdosSectorSize], data)
		back.put(sectors[at], zdosSectorSize+linkBack)
		forward.put(sectors[at], zdosSectorSize+linkForward)
	}
	home := directoryAddress.plus(5)
	file := func(at Address, a Attributes, data []byte, records ...Address) {
		descriptor, chain := make([]byte, descriptorAttributes), slices.Concat([]Address{at}, records, []Address{None})
		home.put(descriptor, descriptorDirectory)
		records[0].put(descriptor, descriptorFirst)
		records[len(records)-1].put(descriptor, descriptorLast)
		a.Set(Records, len(records))
		put(at, home, records[0], append(descriptor, a[:]...))
		per := a.Get(RecordLength) / zdosSectorSize
		for n := range len(records) * per {
			put(records[n/per].plus(n%per), chain[n/per], chain[n/per+2], data[min(n*zdosSectorSize, len(data)):])
		}
	}
	a := DefaultAttributes()
	a.Set(ByteCount, len(text)%SectorSize)
	file(Address{10, 0}, a, text, Address{10, 2}, Address{10, 4}, Address{10, 6}, Address{10, 8})
	a[AtType], a[AtProperties] = Directory, Secret
	a.SetRecordLength(zdosSectorSize)
	file(directoryAddress, a, []byte(signature+"\x01A\x00\x0A\xFF"), home)

	m := allocationMap{}
	m.take(mapAddress, 3)
	for at := range sectors {
		m.take(at, 1)
	}
	putWord(m.block[:], mapFree, g.total()-len(sectors)-3)
	putWord(m.block[:], mapUsed, zdosTotal-word(m.block[:], mapFree))
	for n := range 3 {
		put(mapAddress.plus(n), None, None, m.block[n*zdosSectorSize:])
	}
	return sectors
}

func mczImage() (image []byte) {
	sectors := zdosSectors(mczGeometry)
	for n := range mczGeometry.total() {
		at, slot := mczGeometry.address(n), make([]byte, slotCheck)
		slot[slotSector], slot[slotTrack] = at.Sector|slotStart, at.Track
		copy(slot[slotData:], sectors[at])
		image = binary.BigEndian.AppendUint16(append(image, slot...), slotCRC(slot))
	}
	return image
}

func TestSlotCRC(t *testing.T) {
	if got := slotCRC([]byte("123456789")); got != 0xFEE8 { // the check value of CRC-16/UMTS
		t.Errorf("the check is %04X", got)
	}
}

func TestZDOSSalvage(t *testing.T) {
	image := mczImage()
	image[(10*32+4)*slotSize+slotLinks+linkForward] = 30 // the second record is bad, and leads astray
	d, err := Decode(image)
	must(t, err)
	got, err := d.Volumes()[0].Read("A")
	damage, _ := errors.AsType[*fs.DamageError](err)
	want := slices.Concat(text[:256], make([]byte, 128), text[384:])
	if !bytes.Equal(got, want) || damage == nil || !slices.Equal(damage.Missing, []fs.Range{{Start: 256, End: 384}}) {
		t.Errorf("the error is %v, and the contents %q", err, got)
	}
	if d.Container() != "mcz" || !bytes.Equal(imageOf(t, d), image) || len(d.Volumes()[0].Check().Problems) == 0 {
		t.Error("the image is not given back as it was, or checks as sound")
	}
}

func TestZDOSOnTwoSides(t *testing.T) {
	g := Geometry{24, 26}
	media, sectors := floppy.HFE.New(), zdosSectors(g)
	for n := range 2 * g.Tracks {
		var track []floppy.Sector
		for number := range byte(g.Sectors) {
			content := append(sectors[Address{byte(n / 2), number}], make([]byte, zdosSectorSize+linksSize)...)
			track = append(track, floppy.Sector{
				Cylinder: byte(n / 2), Head: byte(n % 2), Number: number + 1, Density: floppy.Double, Mark: floppy.MarkData,
				Data: content[:zdosSectorSize], Trailer: content[zdosSectorSize:][:linksSize],
			})
		}
		must(t, media.FormatTrack(n/2, n%2, track))
	}
	d, err := detect(media)
	must(t, err)
	v := d.Volumes()[1]
	if got, err := v.Read("A"); !bytes.Equal(got, text) || err != nil || v.Info().Location != "side 1" || len(v.Check().Problems) > 0 || d.Volume(2) != nil {
		t.Errorf("%+v has %d bytes in A (%v), and %v", v.Info(), len(got), err, v.Check().Problems)
	}
	if _, err := Format.Convert(d, "imd"); !errors.Is(err, floppy.ErrCannotHold) || !errors.Is(v.Remove("A"), fs.ErrReadOnly) {
		t.Errorf("converting gives %v, and removing %v", err, v.Remove("A"))
	}
	stripped, err := media.Convert(floppy.IMD)
	must(t, err)
	image, err := stripped.Bytes()
	must(t, err)
	if _, err := Decode(image); err == nil || !strings.Contains(err.Error(), "lost the links") {
		t.Errorf("without its links, the disk gives %v", err)
	}
}

func TestRefusals(t *testing.T) {
	raw, big := imageOf(t, smallDisk(t, rawName)), func() []byte {
		d, err := New(rawName, Geometry{80, 32}, "", nil)
		must(t, err)
		return imageOf(t, d)
	}()
	boot := slices.Concat(make([]byte, bootSignature), []byte(p8000Signature), make([]byte, 9000))
	for i, image := range [][]byte{raw[:len(raw)-1], big[:len(big)/2], boot, mczImage()[:5000]} {
		d, err := Decode(image)
		if err == nil {
			err = d.guard.ReadOnly()
		}
		if !errors.Is(err, fs.ErrCutShort) {
			t.Errorf("image %d gives %v", i, err)
		}
	}
	for want, image := range map[string][]byte{"raw sectors": make([]byte, len(raw)), "is an MCZ image, but": slices.Concat(mczImage()[:5000], make([]byte, 400000))} {
		if _, err := Decode(image); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q in it", err, want)
		}
	}
	for _, blank := range []fs.Blank{{Geometry: "81x1"}, {Container: "jv1"}, {Label: strings.Repeat("L", 25)}, {Attrs: fs.Attrs{"setfd": "1111"}}} {
		if _, err := Format.New(blank); err == nil {
			t.Errorf("%+v is accepted", blank)
		}
	}
}

func TestAttributesRestoreAFile(t *testing.T) {
	for _, test := range []struct {
		size, records int
		attrs         fs.Attrs
	}{
		{256, 2, fs.Attrs{"type": "A", "rl": "256", "created": "V 2.2/87", "modified": "880315"}},
		{256, 1, fs.Attrs{"type": "A", "rl": "256", "bytecount": "256"}},
		{256, 3, fs.Attrs{"type": "B", "rl": "128", "bytecount": "0", "tail": "256:0102", "user": "00ff", "entry": "0001"}},
		{100, 1, fs.Attrs{"type": "A", "rl": "256", "tail": "100:0d"}},
		{512, 1, fs.Attrs{"type": "P", "rl": "512", "bytecount": "0", "entry": "4000", "low": "4000", "high": "41FF", "stack": "0080", "segments": "4000+0123"}},
	} {
		d := smallDisk(t, rawName)
		v := d.Volumes()[0]
		must(t, v.Write("C", text[:test.size], test.attrs))
		files, err := v.List()
		f, _ := d.volumes[0].Find("C")
		if got := files[3]; err != nil || !maps.Equal(got.Attrs, test.attrs) || got.Size != int64(test.size) || f.Len() != test.records {
			t.Errorf("%v comes back as %+v in %d records (%v)", test.attrs, got, f.Len(), err)
		}
	}
}

func TestWholeDiskCopiesKeepLoadersAndSettings(t *testing.T) {
	source := smallDisk(t, rawName).volumes[0]
	d, err := newBlank(fs.Blank{Geometry: "40x16", Attrs: fs.Attrs{"setfd": "5240"}})
	must(t, err)
	if got := d.Volumes()[0].Info().Attrs["setfd"]; got != "5240" || d.volumes[0].CopySystem(source) != ErrNoSystem {
		t.Errorf("a data disk has the settings %q, or passes for a system disk", got)
	}
	must(t, source.WriteSector(bootAddress, append(make([]byte, bootSignature), p8000Signature...)))
	must(t, errors.Join(d.volumes[0].CopySystem(source), d.volumes[0].SetDriveTypes(0x2345)))
	twin, err := d.volumes[0].Duplicate("imd")
	must(t, err)
	back, err := convert(twin, rawName)
	must(t, err)
	if v := back.Volumes()[0]; !bytes.Equal(imageOf(t, back), imageOf(t, d)) || v.Info().Attrs["setfd"] != "5432" || len(v.Check().Problems) > 0 {
		t.Errorf("the copy differs, or has %+v and %v", v.Info(), v.Check().Problems)
	}
}

func TestScratchFileAndRefresh(t *testing.T) {
	d := smallDisk(t, rawName)
	v := d.volumes[0]
	f, err := v.Create("", DefaultAttributes())
	must(t, errors.Join(err, f.Insert(0, text[:512]), d.Volumes()[0].Remove("A"), f.Refresh(), f.Rename("C")))
	again, err := v.Find("C")
	must(t, err)
	if !again.Same(f) || again.Index(f.Address(1)) != 1 || f.Address(2) != None || again.Fault() != nil || v.DirectoryFault() != nil {
		t.Errorf("the file comes back as %+v", again)
	}
	must(t, d.Volumes()[0].Remove("C"))
	if f.Refresh() == nil {
		t.Error("a file that is gone can be refreshed")
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(imageOf(f, smallDisk(f, "imd")))
	f.Fuzz(func(t *testing.T, image []byte) { volumetest.Exercise(t, Format, image) })
}

// FuzzStructures changes bytes on the tracks that matter: each three bytes of the
// input are a place and a value.
func FuzzStructures(f *testing.F) {
	ndos, zdos := imageOf(f, smallDisk(f, rawName)), mczImage()
	for at := slotCheck; at < len(zdos); at += slotSize {
		clear(zdos[at:][:2])
	}
	f.Add([]byte{0x80, 0x03, 0xFF})
	f.Fuzz(func(t *testing.T, edits []byte) {
		ndos, zdos := slices.Clone(ndos), slices.Clone(zdos)
		for ; len(edits) >= 3; edits = edits[3:] {
			place := word(edits, 0)
			ndos[22*16*SectorSize+place%(32*SectorSize)] = edits[2]
			zdos[[]int{10, 22}[place>>15]*32*slotSize+place%(10*slotSize)] = edits[2]
		}
		volumetest.Exercise(t, Format, ndos)
		volumetest.Exercise(t, Format, zdos)
		volumetest.Exercise(t, Format, withBareSlots(zdos))
	})
}
