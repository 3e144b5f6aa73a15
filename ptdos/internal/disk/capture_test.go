package disk

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/ptdos/internal/global"
)

// crowded returns a disk whose files fill several sectors of the directory, and
// whose last file reaches past the directory's track. It also returns their contents.
func crowded(t *testing.T) (*Disk, map[string][]byte) {
	d := New(global.Default())
	files := map[string][]byte{"BIG": pattern(130_000)}
	for i := range 30 {
		name := fmt.Sprint("F", i)
		files[name] = append(pattern(40*i), name...)
		must(t, volume{d}.Write(name, files[name], fs.Attrs{"blocksize": "240", "random": fmt.Sprint(i%10 == 0)}))
	}
	must(t, volume{d}.Write("BIG", files["BIG"], nil))
	return d, files
}

// lostFiles opens an image, and returns the files that give an error. The others must be exact.
func lostFiles(t *testing.T, image []byte, files map[string][]byte) (lost []string) {
	t.Helper()
	d, err := Decode(image)
	must(t, err)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		data, err := volume{d}.Read(name)
		switch {
		case errors.Is(err, fs.ErrDamaged):
			lost = append(lost, name)
		case err != nil || !bytes.Equal(data, files[name]):
			t.Errorf("%s reads as %d other bytes, with the error %v", name, len(data), err)
		}
	}
	return lost
}

// flaws are the ways in which a capture loses a sector.
var flaws = map[string]func(d *Disk, sector int){
	"a bad CRC":   func(d *Disk, n int) { d.record(n)[recordFlagsAt] |= badData },
	"missing":     func(d *Disk, n int) { clear(d.record(n)) },
	"not decoded": func(d *Disk, n int) { d.writeBlock(placeOf(n), conditionedHeader, []byte{0xFF}) },
	"misplaced":   func(d *Disk, n int) { copy(d.record(n), d.record(Sectors-1)) },
}

func TestEachStructureSectorLost(t *testing.T) {
	sound, files := crowded(t)
	image := sound.image()
	namedIn := map[Place][]string{} // each sector of the structure, and the files that depend on it
	for _, f := range sound.Files() {
		if f.IsStructure() {
			for _, p := range f.blocks {
				namedIn[p] = nil
			}
			continue
		}
		entryPlace := directoryPlace(f.sector)
		namedIn[entryPlace] = append(namedIn[entryPlace], f.name)
		if f.Index() != 0 {
			namedIn[f.Index()] = nil
		}
	}
	for place, want := range namedIn {
		slices.Sort(want)
		for flaw, spoil := range flaws {
			d, err := Decode(slices.Clone(image))
			must(t, err)
			spoil(d, place.number())
			if lost := lostFiles(t, d.image(), files); !slices.Equal(lost, want) {
				t.Errorf("with %v %s, %v are lost, want %v", place, flaw, lost, want)
			}
			if len(reread(t, d).census(true).Problems) == 0 {
				t.Errorf("with %v %s, Check finds nothing", place, flaw)
			}
		}
	}
}

func TestShortImages(t *testing.T) {
	sound, files := crowded(t)
	image := sound.image()
	big := sound.Find("BIG")
	lastSector := big.blocks[len(big.blocks)-1].number() + big.span() - 1
	needed := svhHeaderSize + (lastSector+1)*recordSize
	for size, want := range map[int][]string{svhSize - 1: nil, svhSize - 17: nil, needed: nil, needed - 1: {"BIG"}, needed - 9000: {"BIG"}} {
		if lost := lostFiles(t, image[:size], files); !slices.Equal(lost, want) {
			t.Errorf("of %d bytes, %v are lost, want %v", size, lost, want)
		}
		d, err := Decode(image[:size])
		must(t, err)
		if kept, _ := d.Bytes(); !bytes.Equal(kept, image[:size]) || !errors.Is(volume{d}.Remove("F1"), fs.ErrReadOnly) {
			t.Errorf("an image of %d bytes can change", size)
		}
		if damage := d.Find("BIG").Damage(); errors.Is(damage, fs.ErrCutShort) != (want != nil) {
			t.Errorf("of %d bytes, the damage is %v", size, damage)
		}
	}
	for _, size := range []int{len(svhMagic), svhHeaderSize - 1, svhHeaderSize + directoryTrack*trackSize} {
		if _, err := Decode(image[:size]); !errors.Is(err, fs.ErrCutShort) {
			t.Errorf("%d bytes give %v", size, err)
		}
	}
}

func TestShortListings(t *testing.T) {
	sound, files := crowded(t)
	listing := byteListing(sound)
	lastItem := bytes.LastIndex(listing, []byte("HEADER"))
	for size, want := range map[int][]string{
		len(listing) - 1: nil, len(listing) - 2: {"BIG"}, len(listing) - 100: {"BIG"}, lastItem + 2: {"BIG"}, lastItem + 9: {"BIG"},
	} {
		if lost := lostFiles(t, listing[:size], files); !slices.Equal(lost, want) {
			t.Errorf("ending in %q, %v are lost, want %v", listing[size-9:size], lost, want)
		}
	}
}

func TestPaddingIsKept(t *testing.T) {
	sound, files := crowded(t)
	padding := bytes.Repeat([]byte{0x1A}, 1000)
	d, err := Decode(append(sound.image(), padding...))
	must(t, err)
	files["NEW"] = pattern(10)
	must(t, volume{d}.Write("NEW", files["NEW"], nil))
	image, _ := d.Bytes()
	if lost := lostFiles(t, image, files); lost != nil || !bytes.Equal(image[svhSize:], padding) {
		t.Errorf("%v are lost, and the image has %d bytes", lost, len(image))
	}
}

func TestUnformattedImagesCanBeFormatted(t *testing.T) {
	unrecorded := unrecordedMedium()
	for name, image := range map[string][]byte{
		"conditioned": Conditioned().image(), "unrecorded": unrecorded.image(), "only a header": unrecorded.head,
	} {
		blank, err := Decode(image)
		must(t, err)
		if err := (volume{blank}).Write("A", nil, nil); !errors.Is(err, fs.ErrUnformatted) || blank.guard.ReadOnly() != nil {
			t.Errorf("%s: Write gives %v", name, err)
		}
		if _, err := (volume{blank}).List(); errors.Is(err, fs.ErrUnformatted) == (name == "conditioned") {
			t.Errorf("%s: List gives %v", name, err)
		}
		formatted, err := New(global.Default()).CopyOnto(blank)
		must(t, err, volume{formatted}.Write("A", nil, nil))
	}

	// A capture that failed in each sector is no blank disk.
	for n := range Sectors {
		unrecorded.record(n)[recordFlagsAt] = hasHeader | badHeader
	}
	if _, err := Decode(unrecorded.image()); err == nil {
		t.Error("an unreadable disk passes for an unformatted one")
	}
}
