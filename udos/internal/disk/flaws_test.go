package disk

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/dumptest"
)

func decoded(t *testing.T, image []byte) *Disk {
	t.Helper()
	d, err := Decode(image)
	must(t, err)
	return d
}

// intactFiles returns the files that can be read, without the directory.
func intactFiles(t *testing.T, d *Disk) []corpus.File {
	files := slices.DeleteFunc(corpus.Files(t, d.Volumes()[0]), func(f corpus.File) bool { return f.Damaged || f.Name == DirectoryName })
	slices.SortFunc(files, func(a, b corpus.File) int { return bytes.Compare([]byte(a.Name), []byte(b.Name)) })
	return files
}

// withBareSlots returns an MCZ image in the form that has 132 bytes for a sector.
func withBareSlots(image []byte) (bare []byte) {
	for slot := range slices.Chunk(image, slotSize) {
		bare = append(bare, slot[slotData:slotCheck]...)
	}
	return bare
}

func TestFormsOfMCZImages(t *testing.T) {
	for form, image := range map[string][]byte{"usual": mczImage(), "bare": withBareSlots(mczImage())} {
		for end, image := range map[string][]byte{
			"whole": image, "short": image[:len(image)-5000], "padded": slices.Concat(image, bytes.Repeat([]byte{0x1A}, 300)),
		} {
			d := decoded(t, image)
			if got, err := d.Volumes()[0].Read("A"); !bytes.Equal(got, text) || err != nil || d.Container() != "mcz" {
				t.Errorf("%s, %s: the file gives %v", form, end, err)
			}
		}
	}
	// This is the second half of a record, whose links no chain depends on.
	bare := withBareSlots(mczImage())
	clear(bare[(10*32+5)*bareSlotSize:][:bareSlotSize])
	if _, err := decoded(t, bare).Volumes()[0].Read("A"); !errors.Is(err, floppy.ErrUnread) {
		t.Errorf("a sector of zeros gives %v", err)
	}
	filled := mczImage()
	copy(filled[(10*32+5)*slotSize+slotData:][:zdosSectorSize], bytes.Repeat([]byte(dumptest.Greaseweazle), zdosSectorSize))
	for _, image := range [][]byte{filled, withBareSlots(filled)} {
		if _, err := decoded(t, image).Volumes()[0].Read("A"); !errors.Is(err, floppy.ErrUnread) {
			t.Errorf("a filler in an image of %d bytes gives %v", len(image), err)
		}
	}
}

func TestRealRIODisksWithBareSlots(t *testing.T) {
	for _, name := range corpus.Images(t, "udos") {
		image := corpus.Read(t, "udos", "disks", name)
		if d := decoded(t, image); d.mcz != nil {
			// Without the checks, a bad sector can pass, so more files may seem intact.
			got := intactFiles(t, decoded(t, withBareSlots(image)))
			for _, f := range intactFiles(t, d) {
				if !slices.Contains(got, f) {
					t.Errorf("%s: %s is lost", name, f.Name)
				}
			}
		}
	}
}

func TestZDOSStructureSectorsLost(t *testing.T) {
	for _, a := range []Address{directoryAddress, mapAddress, mapAddress.plus(1), mapAddress.plus(2)} {
		image := mczImage()
		clear(image[(int(a.Track)*32+int(a.Sector))*slotSize:][:slotSize])
		for _, image := range [][]byte{image, withBareSlots(image)} {
			if got, err := decoded(t, image).Volumes()[0].Read("A"); !bytes.Equal(got, text) || err != nil {
				t.Errorf("without %v, the file gives %v", a, err)
			}
		}
	}
}

func TestGrownDirectoryIsSalvaged(t *testing.T) {
	whole, err := New("imd", Geometry{40, 16}, "MANY", nil)
	must(t, err)
	for i := range 120 {
		must(t, whole.Volumes()[0].Write(fmt.Sprint("A.FILE.WITH.A.LONG.NAME.", i), []byte{byte(i)}, nil))
	}
	v := whole.volumes[0]
	directory := v.directory().file
	want := intactFiles(t, whole)
	tracks := dumptest.TracksOf(t, imageOf(t, whole))
	for _, lost := range [][]Address{{directoryAddress}, directory.pointers, {directoryAddress, directory.pointers[0], mapAddress}} {
		flawed := tracks.Clone()
		for _, a := range lost {
			flawed.Drop(v.physical(a))
		}
		d := decoded(t, flawed.Image(t, floppy.IMD))
		if got := intactFiles(t, d); !slices.Equal(got, want) || d.guard.ReadOnly() == nil {
			t.Errorf("without %v, %d files come out, or the disk is writable", lost, len(got))
		}
	}

	// The later records lie on other tracks, and so do their files.
	tracks[directoryAddress.Track][0] = nil
	if got := intactFiles(t, decoded(t, tracks.Image(t, floppy.IMD))); len(got) == 0 {
		t.Error("without track 22, no file comes out")
	}
}

func TestEntriesOfABadRecordAreDoubted(t *testing.T) {
	whole := smallDisk(t, "imd")
	v := whole.volumes[0]
	tracks := dumptest.TracksOf(t, imageOf(t, whole))
	tracks.FlipBit(v.physical(v.directory().file.records[0]), 8*(len(signature)+1)+1) // A becomes C
	if _, err := decoded(t, tracks.Image(t, floppy.IMD)).Volumes()[0].Read("C"); !errors.Is(err, fs.ErrDamaged) {
		t.Errorf("a file that never existed gives %v", err)
	}
}

func TestPaddedAndShortRawImages(t *testing.T) {
	whole := smallDisk(t, rawName)
	image := imageOf(t, whole)
	padding := bytes.Repeat([]byte{0x1A}, 5000)
	padded, short := decoded(t, slices.Concat(image, padding)), decoded(t, image[:len(image)-5000])
	for _, d := range []*Disk{padded, short} {
		if !slices.Equal(intactFiles(t, d), intactFiles(t, whole)) || d.volumes[0].geometry != whole.volumes[0].geometry {
			t.Errorf("the disk is %v, and its files differ", d.volumes[0].geometry)
		}
	}
	if err := padded.Volumes()[0].Remove("A"); err != nil || !bytes.HasSuffix(imageOf(t, padded), padding) {
		t.Errorf("writing gives %v, or loses the padding", err)
	}
}

func TestUnformattedImages(t *testing.T) {
	protected := dumptest.Tracks{}.Image(t, floppy.DMK)
	protected[0] = 0xFF
	for want, image := range map[string][]byte{
		"hfe 80x32 false": dumptest.Tracks{}.Image(t, floppy.HFE),
		"dmk 80x32 true":  protected,
		"img 80x32 false": bytes.Repeat([]byte{unwritten}, 655360),
		"img 40x16 false": make([]byte, 163840),
	} {
		blank := Format.Unformatted(image)
		v, err := StandIn(blank)
		must(t, err)
		if got := fmt.Sprint(blank.Container(), " ", v.Geometry(), v.ReadOnly() != nil); got != want {
			t.Errorf("an unformatted image is %q, want %q", got, want)
		}
	}
	if _, err := StandIn(smallDisk(t, rawName)); err == nil {
		t.Error("a disk with files has a stand-in")
	}
}

// FuzzMCZ changes bytes on the tracks of the directory and of a file, in both forms
// of image. Each three bytes of the input are a place and a value. It only reads,
// which makes it much faster than FuzzStructures.
func FuzzMCZ(f *testing.F) {
	forms := map[bool][]byte{false: mczImage(), true: withBareSlots(mczImage())}
	f.Add(true, uint16(0), []byte{0x0C, 0x80, 0xFF})
	f.Add(false, uint16(100), []byte{0x00, 0x01, 0x00})
	f.Fuzz(func(t *testing.T, bare bool, cut uint16, edits []byte) {
		image := slices.Clone(forms[bare])
		trackSize := len(image) / mczGeometry.Tracks
		for ; len(edits) >= 3; edits = edits[3:] {
			place := word(edits, 0)
			track := []int{10, int(directoryAddress.Track)}[place>>15]
			image[track*trackSize+place%trackSize] = edits[2]
		}
		d, err := Decode(image[:len(image)-int(cut)*4])
		if err == nil {
			corpus.Files(t, d.Volumes()[0]) // which fails if listing and reading disagree
		}
	})
}
