package disk

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/fs/volumetest"
	"example.com/dosfamily/internal/corpus"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func imageOf(t testing.TB, d *Disk) []byte {
	t.Helper()
	image, err := d.Bytes()
	must(t, err)
	return image
}

func TestVolume(t *testing.T) {
	blanks := []fs.Blank{{Geometry: "320k"}, {Geometry: "160k35", Container: "imd"}}
	if !testing.Short() {
		blanks = append(blanks, fs.Blank{Geometry: "160k", Container: "hfe"}, fs.Blank{Geometry: "640k", Container: "dmk"}, fs.Blank{Geometry: "hd"})
	}
	for _, blank := range blanks {
		t.Run(blank.Geometry, func(t *testing.T) {
			t.Parallel()
			volumetest.Run(t, Format, blank, fs.Attrs{"password": "Sesame", "hidden": "true", "protected": "true", "copyguard": "255"})
		})
	}
}

func TestRealDisks(t *testing.T) {
	corpus.TestImages(t, Format)
	for _, name := range corpus.Images(t, "pcos") {
		d, err := Decode(corpus.Read(t, "pcos", "disks", name))
		must(t, err)
		if reason := d.guard.ReadOnly(); reason != nil {
			t.Errorf("%s: %v", name, reason)
		}
	}
}

func TestOtherSystemsAreDeclined(t *testing.T) {
	for _, system := range []string{"udos", "newdos"} {
		for _, name := range corpus.Images(t, system) {
			if _, err := Decode(corpus.Read(t, system, "disks", name)); err == nil {
				t.Errorf("%s is accepted", name)
			}
		}
	}
}

// fragmented returns a disk on which BIG has two continuation blocks, and whose
// directory has grown.
func fragmented(t testing.TB, blank fs.Blank) *Disk {
	d, err := newBlank(blank)
	must(t, err)
	big, err := d.Create("BIG", Attributes{}, 1)
	must(t, err)
	for i := range 200 {
		must(t, volume{d}.Write(fmt.Sprint("F", i), []byte{byte(i)}, nil))
		if i < 90 {
			must(t, big.WriteAt(bytes.Repeat([]byte{byte(i)}, BlockSize), big.Size, 1))
		}
	}
	if len(big.continuations) != 2 || len(d.directory.blocks) == d.medium.control-d.medium.firstDirectory {
		t.Fatalf("BIG has %d extents, and the directory %d blocks", len(big.Extents), len(d.directory.blocks))
	}
	return d
}

func TestIndependentReaderAgrees(t *testing.T) {
	for _, g := range Format.Geometries {
		d := fragmented(t, fs.Blank{Geometry: g.Name})
		corpus.Agrees(t, "pcos", d)
		if d.medium != Hard {
			d, err := d.convert("imd")
			must(t, err)
			must(t, volume{d}.Write("BIG", []byte("short"), fs.Attrs{"hidden": "true"}))
			corpus.Agrees(t, "pcos", d)
		}
	}
}

func TestEmptyVolumeIsTheOriginals(t *testing.T) {
	want := slices.Clone(corpus.Read(t, "pcos", "disks", "blank.img"))
	d, err := newBlank(fs.Blank{Geometry: "320k"})
	must(t, err)
	got, code := imageOf(t, d), d.base*BlockSize+volumeCode
	copy(want[code:code+2], got[code:])
	copy(want, corpus.Read(t, "pcos", "disks", "pcos4.img")[:headerSize])
	if !bytes.Equal(got, want) {
		t.Error("a new disk differs from one that PCOS formatted")
	}
	for name, m := range map[string]*Medium{"g160.img": Single, "g640.img": Quad, "ghd.img": Hard} {
		if want := corpus.Read(t, "pcos", "disks", name)[:headerSize]; !bytes.Equal(m.newHeader(), want) {
			t.Errorf("the header of %s is\n% X, want\n% X", m.Name, m.newHeader(), want)
		}
	}
}

func TestListingsAreTheOriginals(t *testing.T) {
	d, err := Decode(corpus.Read(t, "pcos", "disks", "g320-basic-extents.img"))
	must(t, err)
	want, err := volume{d}.Read("prog.asc")
	must(t, err)
	for _, name := range []string{"prog", "prog.prot"} {
		program, err := volume{d}.Read(name)
		must(t, err)
		if got, err := Format.Listing(program); !bytes.Equal(got, want) {
			t.Errorf("%s is listed as\n%s(%v), want\n%s", name, got, err, want)
		}
	}
}

func TestListingOfText(t *testing.T) {
	for text, want := range map[string]string{"a\x1Eb\x1E": "a\r\nb\r\n", "a\r\n": "", "\x1E\x00": "", "\xFF\x01\x01\x00\x0A\x81\x00\x00\x00": "10 END\r\n"} {
		if got, err := Format.Listing([]byte(text)); string(got) != want || errors.Is(err, fs.ErrBinary) != (want == "") {
			t.Errorf("%q is listed as %q, %v", text, got, err)
		}
	}
}

func TestRawLayouts(t *testing.T) {
	const track = 16 * BlockSize
	unpad := func(image []byte) []byte { return slices.Concat(image[:track/2], image[track:]) }
	wipe := func(image []byte) []byte { return slices.Concat(make([]byte, track), image[track:]) }
	spare := func(image []byte) (out []byte) {
		for t := range slices.Chunk(image, 2*track) {
			out = append(append(out, t...), bytes.Repeat([]byte{0xE5}, BlockSize)...)
		}
		return out
	}
	resize := func(size int) func([]byte) []byte {
		return func(image []byte) []byte { return append(image, make([]byte, size)...)[:size] }
	}
	for _, test := range []struct {
		geometry string
		reshape  func([]byte) []byte
		free     int // when empty
	}{
		{"320k", unpad, 1088}, {"320k", wipe, 1088}, {"320k", resize(327680), 1088},
		{"160k", wipe, 592}, {"160k", resize(143360), 528},
		{"640k", wipe, 2496}, {"640k", resize(573440), 2208}, {"hd", spare, 34304},
	} {
		d, err := newBlank(fs.Blank{Geometry: test.geometry})
		must(t, err)
		image := test.reshape(imageOf(t, d))
		d, err = Decode(image)
		must(t, err)
		if d.Free() != test.free || d.medium.Name != test.geometry {
			t.Errorf("%s in %d bytes is %s with %d free, want %d", test.geometry, len(image), d.medium.Name, d.Free(), test.free)
		}
		data := bytes.Repeat([]byte("0123456789ABCDEF"), (d.Free()-1)*BlockSize/16)
		must(t, volume{d}.Write("all", data, nil))
		after := imageOf(t, d)
		d, err = Decode(after)
		must(t, err)
		if got, err := (volume{d}).Read("all"); !bytes.Equal(got, data) || len(after) != len(image) || len(volume{d}.Check().Problems) > 0 {
			t.Errorf("%s in %d bytes does not keep a file that fills it: %v", test.geometry, len(image), err)
		}
	}
}

func TestFilePastAShortImage(t *testing.T) {
	d, err := newBlank(fs.Blank{Geometry: "640k"})
	must(t, err)
	must(t, errors.Join(volume{d}.Write("near", []byte("x"), nil), volume{d}.Write("far", make([]byte, 2400*BlockSize), nil)))
	d, err = Decode(imageOf(t, d)[:573440])
	must(t, err)
	if _, err := (volume{d}).Read("far"); !errors.Is(err, fs.ErrDamaged) || !errors.Is(err, ErrOutside) {
		t.Errorf("reading past the end gives %v", err)
	}
	must(t, volume{d}.Write("far", []byte("now near"), nil))
}

func TestRefusals(t *testing.T) {
	d := fragmented(t, fs.Blank{Geometry: "320k"})
	image := imageOf(t, d)
	cpm := slices.Concat(image[:headerSize], bytes.Repeat([]byte{0xE5}, len(image)-headerSize))
	for want, image := range map[string][]byte{
		"CP/M": cpm, "size of a raw M20 image": make([]byte, len(image)), "neither": []byte("hello"),
	} {
		if _, err := Decode(image); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
	for _, blank := range []fs.Blank{
		{Geometry: "1m"}, {Container: "jv1"}, {Geometry: "hd", Container: "imd"}, {Label: "fifteenletters1"}, {Attrs: fs.Attrs{"x": ""}},
	} {
		if _, err := Format.New(blank); err == nil {
			t.Errorf("New accepts %+v", blank)
		}
	}
}

func TestCutShort(t *testing.T) {
	for _, container := range Format.Containers {
		image := imageOf(t, fragmented(t, fs.Blank{Geometry: "320k", Container: container}))
		for _, size := range []int{3000, len(image) / 2, len(image) / 4096 * 4096 * 6 / 7, len(image) - 300} {
			cut, err := Decode(image[:size])
			if err == nil {
				err = cut.guard.ReadOnly()
			}
			if !errors.Is(err, fs.ErrCutShort) {
				t.Errorf("%s cut to %d of %d bytes gives %v", container, size, len(image), err)
			}
		}
		if container == "img" {
			clear(image[:4096])
			if d, err := Decode(image[:len(image)/2]); err != nil || !errors.Is(d.guard.ReadOnly(), fs.ErrCutShort) {
				t.Errorf("half an image without its first track gives %v", err)
			}
		}
	}
}

func TestTextWithTheSignatureIsNoCutImage(t *testing.T) {
	text := bytes.Repeat([]byte(signature), 1000)
	if _, err := Decode(text); err == nil || errors.Is(err, fs.ErrCutShort) {
		t.Errorf("Decode gives %v", err)
	}
}

func TestDamage(t *testing.T) {
	poke := func(block func(*File) int, offset int, value func(*File) int) func(*File) error {
		return func(f *File) error {
			return f.disk.patch(block(f), func(b []byte) { putPointer(b[offset:], value(f)) })
		}
	}
	descriptor := func(f *File) int { return f.descriptor }
	continuation := func(f *File) int { return f.continuations[0] }
	is := func(n int) func(*File) int { return func(*File) int { return n } }
	for _, test := range []struct {
		name              string
		spoil             func(*File) error
		want              fs.ProblemKind
		unreadable, risky bool
	}{
		{"looping extents", poke(continuation, linkOffset, continuation), fs.BrokenChain, true, true},
		{"looping directory", poke(is(5), linkOffset, is(2)), fs.BadDirectory, false, true},
		{"descriptor past the end", poke(is(2), NameLength, is(-5)), fs.OutOfRange, true, true},
		{"extent past the end", poke(descriptor, fileExtents, is(5000)), fs.OutOfRange, true, true},
		{"extent in another file", poke(descriptor, fileExtents, is(18)), fs.CrossLinked, false, true},
		{"extent in free space", poke(descriptor, fileExtents, is(1100)), fs.MarkedFree, false, true},
		{"end past the space", poke(descriptor, fileSize, is(-1)), fs.WrongSize, true, false},
	} {
		t.Run(test.name, func(t *testing.T) {
			d := fragmented(t, fs.Blank{Geometry: "320k"})
			f, err := d.Find("BIG")
			must(t, errors.Join(err, test.spoil(f)))
			d, err = Decode(imageOf(t, d))
			must(t, err)

			v := volume{d}
			if problems := v.Check().Problems; !slices.ContainsFunc(problems, func(p fs.Problem) bool { return p.Kind == test.want }) {
				t.Errorf("Check finds %v, want %s", problems, test.want)
			}
			if _, err := v.Read("BIG"); errors.Is(err, fs.ErrDamaged) != test.unreadable {
				t.Errorf("reading the file gives %v", err)
			}
			if err := v.Write("NEW", nil, nil); errors.Is(err, fs.ErrReadOnly) != test.risky {
				t.Errorf("writing another gives %v", err)
			}
			_, err = v.Read("F1")
			must(t, err)
		})
	}
}

// spoilSector gives a logical block a CRC error, and decodes the result.
func spoilSector(t *testing.T, d *Disk, n int) *Disk {
	a := d.address(d.physical(n))
	track := slices.Clone(d.media.Track(a.Cylinder, a.Head))
	track[slices.IndexFunc(track, func(s floppy.Sector) bool { return int(s.Number) == a.Number })].Bad = true
	must(t, d.media.FormatTrack(a.Cylinder, a.Head, track))
	d, err := Decode(imageOf(t, d))
	must(t, err)
	return d
}

func TestBadSector(t *testing.T) {
	d, err := newBlank(fs.Blank{Geometry: "160k", Container: "imd"})
	must(t, err)
	data := bytes.Repeat([]byte{7}, 700)
	must(t, volume{d}.Write("A", data, nil))
	d = spoilSector(t, d, 18)

	got, err := volume{d}.Read("A")
	damage, _ := errors.AsType[*fs.DamageError](err)
	if damage == nil || !slices.Equal(damage.Missing, []fs.Range{{Start: 256, End: 512}}) || got[255] != 7 || got[256] != 0 || got[699] != 7 {
		t.Fatalf("Read gives %v", err)
	}
	if failures := d.Verify(1, 0); len(failures) != 1 {
		t.Errorf("Verify finds %v", failures)
	}
	other, err := newBlank(fs.Blank{Geometry: "160k"})
	must(t, err)
	if err := other.CopyFrom(d); !errors.Is(err, fs.ErrDamaged) || len(other.Files()) > 0 {
		t.Errorf("copying the disk gives %v", err)
	}
	must(t, volume{d}.Write("A", data, nil))
	if got, err := (volume{d}).Read("A"); !bytes.Equal(got, data) {
		t.Errorf("written again, the file gives %v", err)
	}

	// Files behind a bad directory block stay within reach.
	d = spoilSector(t, fragmented(t, fs.Blank{Geometry: "160k", Container: "imd"}), 2)
	if files, err := (volume{d}).List(); len(files) != 201-entriesPerBlock || err == nil || d.guard.ReadOnly() == nil {
		t.Errorf("%d files are listed, with %v", len(files), err)
	}
}

func TestRestoreAndSort(t *testing.T) {
	d, err := newBlank(fs.Blank{Geometry: "160k"})
	must(t, err)
	v := volume{d}
	for _, name := range []string{"z", "fourteenletter", "ghost", "a"} {
		must(t, v.Write(name, []byte(name), fs.Attrs{"hidden": fmt.Sprint(name == "ghost")}))
	}
	byName := func(a, b *File) int { return strings.Compare(a.Name, b.Name) }
	must(t, errors.Join(v.Remove("fourteenletter"), v.Remove("ghost"), d.Sort(byName, true), d.Restore("ghost"), d.Restore("fourteenletteR")))
	var names []string
	for _, f := range d.Files() {
		names = append(names, fmt.Sprint(f.Name, f.Hidden))
	}
	if got := strings.Join(names, " "); got != "afalse zfalse fourteenletteRfalse ghosttrue" || len(v.Check().Problems) > 0 {
		t.Errorf("the files are %s, with %v", got, v.Check().Problems)
	}
	must(t, errors.Join(v.Remove("ghost"), v.SetAttrs("fourteenletteR", fs.Attrs{"blocks": "3"})))
	if err := d.Restore("ghost"); err != ErrOverwritten {
		t.Errorf("restoring an overwritten file gives %v", err)
	}
	if err := errors.Join(v.Remove("a"), d.Sort(byName, false), d.Restore("a")); !errors.Is(err, iofs.ErrNotExist) {
		t.Errorf("restoring after a sort gives %v", err)
	}
}

func TestGrowth(t *testing.T) {
	d, err := newBlank(fs.Blank{Geometry: "160k"})
	must(t, err)
	f, err := d.Create("A", Attributes{}, 7)
	must(t, err)
	for _, step := range []struct{ end, allocated int }{{7*BlockSize - 1, 8}, {7 * BlockSize, 16}, {40 * BlockSize, 49}, {591 * BlockSize, 592}} {
		must(t, f.WriteAt([]byte{1}, int64(step.end-1), 8))
		if f.Allocated() != step.allocated || len(f.Extents) != 1 {
			t.Errorf("%d bytes take %v, want %d blocks", step.end, f.Extents, step.allocated)
		}
	}
	got := make([]byte, 3)
	if n, err := f.ReadAt(got, 7*BlockSize-2); n != 3 || err != nil || !bytes.Equal(got, []byte{1, 1, 0}) {
		t.Errorf("ReadAt gives % X, %v", got, err)
	}
	if err := f.WriteAt([]byte{1}, f.Size, 8); !errors.Is(err, fs.ErrNoSpace) {
		t.Errorf("writing to a full disk gives %v", err)
	}
}

func TestCopyAndFormat(t *testing.T) {
	source := fragmented(t, fs.Blank{Geometry: "320k", Container: "imd", Label: "FROM"})
	d, err := newBlank(fs.Blank{Geometry: "320k"})
	must(t, err)
	must(t, errors.Join(d.CopyFrom(source), d.SetLabel(Label{d.Label().Name, "pw"})))
	if !slices.Equal(corpus.Files(t, volume{d}), corpus.Files(t, volume{source})) || d.Label() != (Label{"FROM", "pw"}) {
		t.Errorf("the copy %v has other files", d.Label())
	}
	f := d.Files()[0]
	again, err := d.Formatted(Double, Label{})
	must(t, err)
	if block, _ := d.read(20); again != d || !f.Gone() || d.Free() != 1088 || !bytes.Equal(block, make([]byte, BlockSize)) {
		t.Errorf("after formatting, %d blocks are free", d.Free())
	}
	single, err := source.Formatted(Single, Label{})
	must(t, err)
	if err := single.CopyFrom(source); err != ErrUnlike || single.Container() != "imd" {
		t.Errorf("copying to one side gives %v", err)
	}
}

// TestFloptool has MAME's floptool turn our IMD into a raw image.
func TestFloptool(t *testing.T) {
	if _, err := exec.LookPath("floptool"); err != nil || testing.Short() {
		t.Skip("it needs floptool, and time")
	}
	t.Parallel()
	d := fragmented(t, fs.Blank{Geometry: "320k", Container: "imd"})
	ours, theirs := filepath.Join(t.TempDir(), "ours.imd"), filepath.Join(t.TempDir(), "theirs.img")
	must(t, os.WriteFile(ours, imageOf(t, d), 0o644))
	if out, err := exec.Command("floptool", "flopconvert", "imd", "m20", ours, theirs).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	image, err := os.ReadFile(theirs)
	must(t, err)
	back, err := Decode(image)
	must(t, err)
	if !slices.Equal(corpus.Files(t, volume{back}), corpus.Files(t, volume{d})) || back.header() == nil {
		t.Error("the disk comes back changed")
	}
}

// FuzzDecode changes the control area and the first files of a disk, since a
// whole image is too large a seed.
func FuzzDecode(f *testing.F) {
	d, err := newBlank(fs.Blank{Geometry: "160k35"})
	must(f, err)
	must(f, errors.Join(volume{d}.Write("a", []byte("text"), nil), volume{d}.Write("b", make([]byte, 300), fs.Attrs{"hidden": "true"})))
	image, control, data := imageOf(f, d), d.base*BlockSize, d.medium.control*BlockSize
	f.Add(image[:headerSize], image[control:control+3*BlockSize], image[data:data+3*BlockSize])
	f.Fuzz(func(t *testing.T, header, controlArea, files []byte) {
		changed := slices.Clone(image)
		copy(changed, header)
		copy(changed[data:], files)
		copy(changed[control:], controlArea)
		volumetest.Exercise(t, Format, changed)
		volumetest.Exercise(t, Format, header)
	})
}
