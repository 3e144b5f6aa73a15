package floppy_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/dumptest"
)

// wantRewritable writes each sector of an image's first track, and reads it back.
func wantRewritable(t *testing.T, tracks dumptest.Tracks, image []byte) []byte {
	t.Helper()
	d := wantTracks(t, tracks, image)
	tracks = tracks.Clone()
	for i := range tracks[0][0] {
		s := &tracks[0][0][i]
		s.Data = bytes.Repeat([]byte{byte(i), 0xA1}, len(s.Data)/2)
		must(t, d.Write(floppy.Address{Number: int(s.Number)}, s.Data, s.Mark))
	}
	after := imageOf(t, d)
	wantTracks(t, tracks, after)
	return after
}

// The offset of the first track's bytes in a DMK image, after its 64 pointers.
const dmkTrackStart = 16 + 128

// rotateDMK moves the index of an image with one track, whose revolution has so
// many bytes, and keeps the pointers in order.
func rotateDMK(image []byte, revolution, by int) []byte {
	image = slices.Clone(image)
	track := image[dmkTrackStart:][:revolution]
	copy(track, slices.Concat(track[by:], track[:by]))
	var pointers []uint16
	for table := image[16:dmkTrackStart]; table[0]|table[1] != 0; table = table[2:] {
		pointer := binary.LittleEndian.Uint16(table)
		offset := (int(pointer&0x3FFF) - 128 - by + revolution) % revolution
		pointers = append(pointers, pointer&0x8000|uint16(128+offset))
	}
	slices.Sort(pointers)
	for i, pointer := range pointers {
		binary.LittleEndian.PutUint16(image[16+2*i:], pointer)
	}
	return image
}

func TestSectorAcrossTheIndex(t *testing.T) {
	for density, count := range map[floppy.Density]int{floppy.Single: 10, floppy.Double: 16} {
		tracks := dumptest.Tracks{{track(0, 0, count, 256, density)}}
		dmk, hfe := tracks.Image(t, floppy.DMK), tracks.Image(t, floppy.HFE)
		// The index moves through the first sector's ID, gap, data and CRC.
		for by := 2; by < 700; by += 6 {
			wantRewritable(t, tracks, rotateDMK(dmk, len(dmk)-dmkTrackStart, by))
			wantRewritable(t, tracks, rotateDMK(dmk, 6250, by))
			wantRewritable(t, tracks, dumptest.EditHFE(hfe, func(_, _ int, cells []byte) []byte {
				return slices.Concat(cells[2*by+1:], cells[:2*by+1])
			}))
		}
	}
}

func TestStraySyncs(t *testing.T) {
	tracks := dumptest.Tracks{{track(0, 0, 18, 256, floppy.Double)}}
	dmk, hfe := tracks.Image(t, floppy.DMK), tracks.Image(t, floppy.HFE)
	id := bytes.Index(dmk[dmkTrackStart:], []byte("\xA1\xFE\x00\x00\x00")) + 1
	// These are the cells of a sync byte, and of what may follow it by chance.
	const sync, gap, dataMark, idMark = 0x4489, 0x9254, 0x5545, 0x5554
	for noise, cells := range map[byte]uint16{0x4E: gap, 0xFB: dataMark, 0xFE: idMark} {
		for at := id + 8; at < id+38; at += 3 {
			spliced := slices.Clone(dmk)
			copy(spliced[dmkTrackStart+at:], []byte{0xA1, noise})
			wantRewritable(t, tracks, spliced)

			wantRewritable(t, tracks, dumptest.EditHFE(hfe, func(_, _ int, track []byte) []byte {
				binary.LittleEndian.PutUint16(track[2*at:], bits.Reverse16(sync))
				binary.LittleEndian.PutUint16(track[2*at+2:], bits.Reverse16(cells))
				return track
			}))
		}
	}
}

func TestHFEAtTwiceTheBitRate(t *testing.T) {
	for _, density := range []floppy.Density{floppy.Single, floppy.Double} {
		tracks := dumptest.Tracks{{track(0, 0, 10, 256, density), track(0, 1, 16, 256, floppy.Double)}}
		for phase := range 2 {
			after := wantRewritable(t, tracks, dumptest.DoubleRate(tracks.Image(t, floppy.HFE), phase))
			offBeat := byte(0xAA) >> phase
			if slices.ContainsFunc(after[1024:], func(cells byte) bool { return cells&offBeat != 0 }) {
				t.Errorf("%v, phase %d: the new pulses are out of step with the old", density, phase)
			}
		}
	}
}

func TestHFE3(t *testing.T) {
	_, image := mixed(t, floppy.HFE)
	tracks := dumptest.TracksOf(t, image)
	d := wantTracks(t, tracks, dumptest.HFE3(image))
	if d.Container() != floppy.HFE3 || !d.WriteProtected() || !bytes.Equal(imageOf(t, d), dumptest.HFE3(image)) {
		t.Errorf("%v is writable, or has changed", d)
	}
	plain, err := d.Convert(floppy.HFE)
	must(t, errors.Join(err, plain.Protection()))

	// The revolution is now three cells short of whole bytes, and its index lies
	// in a sector. Weak cells spoil another.
	odd := dumptest.EditHFE(image, func(_, _ int, track []byte) []byte {
		skipThree := []byte{bits.Reverse8(0xF3), bits.Reverse8(3)}
		track[1100] = bits.Reverse8(0xF4)
		return slices.Concat(track[400:len(track)-2], skipThree, track[len(track)-2:], track[:400])
	})
	copy(odd, "HXCHFEV3")
	d = decode(t, odd)
	_, across := d.Read(floppy.Address{Cylinder: 1, Head: 1})
	_, first := d.Read(floppy.Address{Cylinder: 1})
	if !errors.Is(across, floppy.ErrCRC) || first != nil {
		t.Errorf("the sector with weak cells gives %v, and the one across the index %v", across, first)
	}
}

func TestHFEHeader(t *testing.T) {
	const encodingAt, interfaceAt, singleStepAt, track0At = 11, 16, 21, 22
	tracks := smallDisk()
	tracks[0][0] = track(0, 0, 16, 128, floppy.Single)
	old := tracks.Image(t, floppy.HFE)
	if got := old[track0At:][:4]; old[encodingAt] != 0 || string(got) != "\x00\x02\xFF\xFF" {
		t.Errorf("the encoding is %d, and that of track 0 % X", old[encodingAt], got)
	}

	old[interfaceAt], old[singleStepAt] = 2, 0
	replacement := floppy.HFE.New()
	replacement.KeepSettings(old)
	for _, d := range []*floppy.Disk{decode(t, old), replacement} {
		must(t, d.FormatTrack(0, 0, track(0, 0, 4, 256, floppy.Double)))
		if image := imageOf(t, d); image[interfaceAt] != 2 || image[singleStepAt] != 0 || image[track0At] != 0xFF {
			t.Errorf("after formatting, the header is % X", image[:26])
		}
	}
}

func TestIMDWithOddTracks(t *testing.T) {
	tracks := smallDisk()[:2]
	image := tracks.Image(t, floppy.IMD)
	for name, test := range map[string]struct {
		track  string
		sizes  []int
		broken bool
	}{
		"long sectors":    {"\x05\x02\x00\x02\x04" + "\x01\x02" + "\x02A\x02B", []int{2048, 2048}, false},
		"a size table":    {"\x05\x02\x00\x02\xFF" + "\x01\x02" + "\x03\x00\x00\x20" + "\x01abc\x00", []int{3, 8192}, false},
		"no sectors":      {"\x05\x02\x00\x00\x09", nil, false},
		"a second take":   {"\x05\x02\x00\x01\x00\x01\x00" + "\x05\x02\x00\x01\x00\x01\x02A", []int{128, 128}, false},
		"a wrong kind":    {"\x05\x02\x00\x02\x01" + "\x01\x02" + "\x02A\x77B", nil, true},
		"rubbish for one": {"no track", nil, true},
	} {
		d := wantTracks(t, tracks, slices.Concat(image, []byte(test.track)))
		if d.WriteProtected() != test.broken {
			t.Errorf("%s: the protection is %v", name, d.Protection())
		}
		// The odd track outlives the formatting of another.
		must(t, d.FormatTrack(0, 0, tracks[0][0]))
		var sizes []int
		for _, s := range decode(t, imageOf(t, d)).Track(2, 0) {
			sizes = append(sizes, len(s.Data))
		}
		if !slices.Equal(sizes, test.sizes) {
			t.Errorf("%s: the sectors have %v bytes", name, sizes)
		}
	}
	long := decode(t, slices.Concat(image, []byte("\x05\x02\x00\x01\x04\x01\x02A")))
	for _, c := range []*floppy.Container{floppy.DMK, floppy.JV3, floppy.HFE} {
		if _, err := long.Convert(c); !errors.Is(err, floppy.ErrCannotHold) {
			t.Errorf("a sector of 2048 bytes in %v gives %v", c, err)
		}
	}
}

func TestIMDBomb(t *testing.T) {
	// Each of these sectors takes three bytes in the image, and has 8192.
	huge := make(dumptest.Tracks, 3)
	for cylinder := range huge {
		huge[cylinder][0] = slices.Repeat([]floppy.Sector{{Density: floppy.Double, Mark: floppy.MarkData, Data: make([]byte, 8192)}}, 200)
	}
	if _, err := floppy.Decode(huge.Image(t, floppy.IMD)); !errors.Is(err, fs.ErrTooLarge) || !isContainerError(err) {
		t.Errorf("it gives %v", err)
	}
}

func TestHFETrackOfNothingButMarks(t *testing.T) {
	tracks := dumptest.Tracks{{track(0, 0, 1, 1024, floppy.Double)}}
	id := bytes.Index(tracks.Image(t, floppy.DMK)[dmkTrackStart:], []byte("\xA1\xA1\xA1\xFE"))
	const toTheDataMark = 48 // bytes from the ID's first sync, of two bytes of cells each
	image := dumptest.EditHFE(tracks.Image(t, floppy.HFE), func(_, _ int, cells []byte) []byte {
		return bytes.Repeat(cells[2*id:][:2*toTheDataMark], 300)
	})
	if got := len(decode(t, image).Track(0, 0)); got != 128 {
		t.Errorf("%d sectors are decoded", got)
	}
}

func TestJV3Headers(t *testing.T) {
	tracks := smallDisk()
	zeroed := tracks.Image(t, floppy.JV3)
	clear(zeroed[3*len(tracks)*2*4 : 3*2901])
	wantRewritable(t, tracks, zeroed)

	tracks[0] = [2][]floppy.Sector{}
	wantTracks(t, tracks, tracks.Image(t, floppy.JV3))

	// More than 2901 sectors need a second block.
	large := make(dumptest.Tracks, 77)
	for cylinder := range large {
		large[cylinder] = [2][]floppy.Sector{track(cylinder, 0, 26, 128, floppy.Single), track(cylinder, 1, 26, 128, floppy.Single)}
	}
	wantTracks(t, large, large.Image(t, floppy.JV3))
}

// FuzzHFE3 gives a header to a track, since a whole image is too large a seed.
func FuzzHFE3(f *testing.F) {
	image := dumptest.Tracks{{track(0, 0, 2, 128, floppy.Double)}}.Image(f, floppy.HFE3)
	dumptest.EditHFE(image, func(_, _ int, track []byte) []byte {
		f.Add(track[:1200])
		return track
	})
	f.Fuzz(func(t *testing.T, track []byte) {
		const longest = 1<<15 - 1
		exercise(t, dumptest.EditHFE(image, func(int, int, []byte) []byte { return track[:min(len(track), longest)] }))
	})
}
