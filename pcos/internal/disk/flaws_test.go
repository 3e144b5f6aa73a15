package disk

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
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

func wantSameFiles(t *testing.T, name string, got, want *Disk) {
	t.Helper()
	if got.medium != want.medium || !slices.Equal(corpus.Files(t, volume{got}), corpus.Files(t, volume{want})) {
		t.Errorf("%s: the disk is of %s, and its files differ", name, got.medium.Name)
	}
}

// The descriptor has room for 38 extents, and each continuation block for 42.
func TestContinuationBlocksAtTheirLimits(t *testing.T) {
	for extents, continuations := range map[int]int{38: 0, 39: 1, 80: 1, 81: 2, 122: 2, 123: 3} {
		d, err := newBlank(fs.Blank{Geometry: "160k"})
		must(t, err)
		f, err := d.Create("BIG", Attributes{}, 1)
		must(t, err)
		var want []byte
		for i := range extents {
			block := bytes.Repeat([]byte{byte(i)}, BlockSize)
			want = append(want, block...)
			// The other file keeps the last extent from growing.
			must(t, errors.Join(f.WriteAt(block, f.Size, 0), volume{d}.Write(fmt.Sprint(i), nil, nil)))
		}
		d = decoded(t, imageOf(t, d))
		f, err = d.Find("BIG")
		must(t, err)
		got, err := f.ReadAll()
		if !bytes.Equal(got, want) || len(f.Extents) != extents || f.Allocated() != 1+continuations+extents {
			t.Errorf("%d blocks lie in %d extents and take %d blocks (error: %v)", extents, len(f.Extents), f.Allocated(), err)
		}
		if problems := (volume{d}).Check().Problems; len(problems) > 0 || MostContinuations(extents) != continuations {
			t.Errorf("%d extents are said to need %d continuation blocks, and leave %v", extents, MostContinuations(extents), problems)
		}
	}
}

func TestDoubleSteppedDisk(t *testing.T) {
	want := fragmented(t, fs.Blank{Geometry: "320k", Container: "imd"})
	tracks := dumptest.TracksOf(t, imageOf(t, want))
	d := decoded(t, tracks.DoubleStepped(func(n int) dumptest.Echo { return dumptest.Echo(n % 3) }).Image(t, floppy.IMD))
	must(t, errors.Join(volume{d}.Write("NEW", []byte("text"), nil), volume{want}.Write("NEW", []byte("text"), nil)))
	wantSameFiles(t, "written", decoded(t, imageOf(t, d)), want)
	raw, err := d.convert(rawName)
	must(t, err)
	wantSameFiles(t, "converted", decoded(t, imageOf(t, raw)), want)
	if size := len(imageOf(t, raw)); size != 286720 {
		t.Errorf("the raw image has %d bytes", size)
	}
}

func TestDoubleSteppedRawImage(t *testing.T) {
	for _, geometry := range []string{"160k", "320k"} {
		want := fragmented(t, fs.Blank{Geometry: geometry})
		var image []byte
		for cylinder := range slices.Chunk(imageOf(t, want), want.medium.layout(1).Size()) {
			image = slices.Concat(image, cylinder, cylinder)
		}
		must(t, volume{want}.Write("NEW", []byte("text"), nil))
		for _, image := range [][]byte{image, slices.Concat(make([]byte, BlockSize), image[BlockSize:])} {
			d := decoded(t, image)
			must(t, volume{d}.Write("NEW", []byte("text"), nil))
			wantSameFiles(t, geometry, decoded(t, imageOf(t, d)), want)
		}
	}
}

func TestMediumOfADiskWithoutItsFirstTrack(t *testing.T) {
	for _, geometry := range []string{"160k", "320k", "640k"} {
		for _, statesSize := range []bool{true, false} {
			want := fragmented(t, fs.Blank{Geometry: geometry, Container: "imd"})
			if !statesSize {
				must(t, want.patch(volumeDescriptor, func(block []byte) { putPointer(block[volumeBlocks:], 0) }))
			}
			tracks := dumptest.TracksOf(t, imageOf(t, want))
			tracks[0][0] = nil
			wantSameFiles(t, geometry, decoded(t, tracks.Image(t, floppy.IMD)), want)
		}
	}
}

func TestPaddedAndShortRawImages(t *testing.T) {
	const firstTrack = 16 * BlockSize
	want := fragmented(t, fs.Blank{Geometry: "320k"})
	usual := imageOf(t, want)
	for form, image := range map[string][]byte{
		"usual":     usual,
		"unpadded":  slices.Concat(usual[:firstTrack/2], usual[firstTrack:]),
		"no header": slices.Concat(make([]byte, firstTrack), usual[firstTrack:]),
	} {
		padding := bytes.Repeat([]byte{0x1A}, 300)
		padded := decoded(t, slices.Concat(image, padding))
		wantSameFiles(t, form+", padded", padded, want)
		if err := (volume{padded}).Write("NEW", nil, nil); err != nil || !bytes.HasSuffix(imageOf(t, padded), padding) {
			t.Errorf("%s: writing gives %v, or loses the padding", form, err)
		}
		short := decoded(t, image[:len(image)-1000])
		wantSameFiles(t, form+", short", short, want)
		if reason := short.guard.ReadOnly(); !errors.Is(reason, fs.ErrCutShort) {
			t.Errorf("%s: the short image is protected by %v", form, reason)
		}
	}
}

func TestFreeBlocksWithFillersAreWritten(t *testing.T) {
	d, err := newBlank(fs.Blank{Geometry: "160k"})
	must(t, err)
	image := imageOf(t, d)
	copy(image[d.medium.control*BlockSize:], bytes.Repeat([]byte(dumptest.Greaseweazle), 8*BlockSize/len(dumptest.Greaseweazle)))
	d = decoded(t, image)
	want := bytes.Repeat([]byte("x"), BlockSize+10)
	must(t, volume{d}.Write("A", want, nil))
	if got, err := (volume{decoded(t, imageOf(t, d))}).Read("A"); !bytes.Equal(got, want) {
		t.Errorf("the file gives %v", err)
	}
}

func TestEachControlAndDirectoryBlockLost(t *testing.T) {
	whole := fragmented(t, fs.Blank{Geometry: "320k", Container: "imd", Label: "NAME"})
	for i := range 30 { // so that several blocks of the grown directory are in use
		must(t, volume{whole}.Write(fmt.Sprint("G", i), []byte{byte(i)}, nil))
	}
	all := corpus.Files(t, volume{whole})
	tracks := dumptest.TracksOf(t, imageOf(t, whole))
	for _, n := range append([]int{volumeDescriptor}, whole.directory.blocks...) {
		want := slices.Clone(all)
		if i := slices.Index(whole.directory.blocks, n); i >= 0 {
			want = slices.Delete(want, min(i*entriesPerBlock, len(all)), min((i+1)*entriesPerBlock, len(all)))
		}
		flawed := tracks.Clone()
		flawed.Drop(whole.address(whole.physical(n)))
		d := decoded(t, flawed.Image(t, floppy.IMD))
		if got := corpus.Files(t, volume{d}); !slices.Equal(got, want) || (volume{d}).Info().ReadOnly == nil {
			t.Errorf("without block %d, %d files of %d come out, or the disk is writable", n, len(got), len(want))
		}
	}
}

func TestBlankDescriptorIsDamage(t *testing.T) {
	d, err := newBlank(fs.Blank{Geometry: "160k"})
	must(t, errors.Join(err, volume{d}.Write("A", []byte("text"), nil)))
	must(t, d.write(d.Files()[0].descriptor, make([]byte, BlockSize)))
	if _, err := (volume{decoded(t, imageOf(t, d))}).Read("A"); !errors.Is(err, fs.ErrDamaged) {
		t.Errorf("the file gives %v", err)
	}
}

func TestDeletedFiles(t *testing.T) {
	d, err := newBlank(fs.Blank{Geometry: "160k"})
	must(t, err)
	v := volume{d}
	for _, name := range []string{"grows", "taken", "plain", "ghost", "fourteenletter", "fourteenlette", "kept"} {
		must(t, v.Write(name, []byte("in "+name), fs.Attrs{"hidden": fmt.Sprint(name == "ghost")}))
	}
	for _, name := range []string{"taken", "plain", "ghost", "fourteenletter", "fourteenlette"} {
		must(t, v.Remove(name))
	}
	must(t, v.SetAttrs("grows", fs.Attrs{"blocks": "2"}))

	deleted, err := fs.Deleted(decoded(t, imageOf(t, d)).Volumes()[0])
	must(t, err)
	files, err := deleted.List()
	must(t, err)
	var got []string
	for _, f := range files {
		data, err := deleted.Read(f.Key)
		must(t, err)
		got = append(got, fmt.Sprintf("%s: %s", f.Name, data))
	}
	want := []string{"plain: in plain", "ghost: in ghost", "fourteenlette: in fourteenletter", "fourteenlette: in fourteenlette"}
	if !slices.Equal(got, want) {
		t.Errorf("the deleted files are %q", got)
	}
	for _, name := range []string{"taken", "kept"} {
		if _, err := deleted.Read(name); !errors.Is(err, iofs.ErrNotExist) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestUnformattedImages(t *testing.T) {
	protected := dumptest.Tracks{}.Image(t, floppy.DMK)
	protected[0] = 0xFF
	for want, image := range map[string][]byte{
		"dmk 320k true":    protected,
		"hfe 320k false":   dumptest.Tracks{}.Image(t, floppy.HFE),
		"imd 640k false":   []byte("IMD \x1A\x05\x4F\x00\x00\x01"), // one track without sectors, on cylinder 79
		"img 320k false":   make([]byte, 286720),
		"img 160k35 false": make([]byte, 143360),
	} {
		d, err := StandIn(Format.Unformatted(image))
		must(t, err)
		if got := fmt.Sprintf("%s %s %v", d.Container(), d.geometry(), d.guard.ReadOnly() != nil); got != want {
			t.Errorf("an unformatted image is %q, want %q", got, want)
		}
		if _, err := StandIn(d); err == nil {
			t.Error("a formatted disk has a stand-in")
		}
	}
}
