package floppy_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/dumptest"
)

var rich = []*floppy.Container{floppy.JV3, floppy.DMK, floppy.IMD, floppy.HFE}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func decode(t testing.TB, image []byte) *floppy.Disk {
	t.Helper()
	d, err := floppy.Decode(image)
	must(t, err)
	return d
}

func imageOf(t testing.TB, d *floppy.Disk) []byte {
	t.Helper()
	image, err := d.Bytes()
	must(t, err)
	return image
}

func isContainerError(err error) bool { return errors.As(err, new(*floppy.ContainerError)) }

// wantTracks decodes an image, which must have each of the sectors once.
func wantTracks(t *testing.T, want dumptest.Tracks, image []byte) *floppy.Disk {
	t.Helper()
	d := decode(t, image)
	for cylinder, sides := range want {
		for head, sectors := range sides {
			if got := len(d.Track(cylinder, head)); got != len(sectors) {
				t.Fatalf("%v: track %d, side %d has %d sectors, want %d", d, cylinder, head, got, len(sectors))
			}
			for _, s := range sectors {
				a := floppy.Address{Cylinder: cylinder, Head: head, Number: int(s.Number), Density: s.Density}
				if got, err := d.Read(a); !bytes.Equal(got.Data, s.Data) || got.Mark != s.Mark || (err != nil) != s.Bad {
					t.Fatalf("%v: %v is wrong (error: %v)", d, a, err)
				}
			}
		}
	}
	return d
}

// track returns a track of sectors that count from 0, with noise in them.
func track(cylinder, head, count, size int, density floppy.Density) (sectors []floppy.Sector) {
	random := rand.NewChaCha8([32]byte{byte(cylinder), byte(head)})
	for _, number := range floppy.Interleave(0, count, 2) {
		data := make([]byte, size)
		if number != 4 { // which IMD stores as one byte
			_, _ = random.Read(data)
		}
		sectors = append(sectors, floppy.Sector{
			Cylinder: byte(cylinder), Head: byte(head), Number: number, Density: density, Mark: floppy.MarkData, Data: data,
		})
	}
	return sectors
}

// mixed has both densities, three sector sizes, a deleted mark and a CRC error.
func mixed(t testing.TB, c *floppy.Container) (*floppy.Disk, []byte) {
	d := c.New()
	odd := track(1, 0, 18, 256, floppy.Double)
	odd[0].Mark, odd[1].Bad = floppy.MarkDeleted, true
	must(t, errors.Join(
		d.FormatTrack(0, 0, track(0, 0, 10, 256, floppy.Single)), d.FormatTrack(0, 1, track(0, 1, 16, 128, floppy.Single)),
		d.FormatTrack(1, 0, odd), d.FormatTrack(1, 1, track(1, 1, 5, 1024, floppy.Double)),
	))
	image, err := d.Bytes()
	must(t, err)
	return d, image
}

func wantSame(t *testing.T, want *floppy.Disk, image []byte) *floppy.Disk {
	t.Helper()
	got, err := floppy.Decode(image)
	must(t, err)
	if got.Container() != want.Container() {
		t.Fatalf("%v is taken for %v", want.Container(), got.Container())
	}
	for i := range 2 * want.Cylinders() {
		ignore := []cmp.Option{cmpopts.IgnoreUnexported(floppy.Sector{}), cmpopts.IgnoreFields(floppy.Sector{}, "Trailer"), cmp.Comparer(bytes.Equal)}
		if diff := cmp.Diff(want.Track(i/2, i%2), got.Track(i/2, i%2), ignore...); diff != "" {
			t.Fatalf("%v, track %d, side %d (-want +got):\n%.900s", want.Container(), i/2, i%2, diff)
		}
	}
	return got
}

func TestWriteChangesOneSector(t *testing.T) {
	for _, c := range rich {
		made, image := mixed(t, c)
		for _, a := range []floppy.Address{{Number: 3}, {Cylinder: 1, Number: 9}, {Cylinder: 1, Number: 4}} {
			d := wantSame(t, made, image)
			must(t, d.Write(a, bytes.Repeat([]byte("\xA1\xFE"), 128), floppy.MarkDeleted))
			after, err := d.Bytes()
			must(t, err)
			wantSame(t, d, after)

			start, end := 0, 0
			for image[start] == after[start] {
				start++
			}
			for image[len(image)-1-end] == after[len(after)-1-end] {
				end++
			}
			// JV3's flags lie apart, and HFE's cells alternate with the other side's.
			if span := len(after) - end - start; c != floppy.JV3 && span > 2400 || c == floppy.IMD && span > 257 {
				t.Errorf("%v: writing %v changed a span of %d bytes", c, a, span)
			}
		}
	}
}

func TestErrorsOfSectors(t *testing.T) {
	d, _ := mixed(t, floppy.DMK)
	if s, err := d.Read(floppy.Address{Cylinder: 1, Number: 9}); !errors.Is(err, floppy.ErrCRC) || len(s.Data) != 256 {
		t.Errorf("a bad sector gives %d bytes and %v", len(s.Data), err)
	}
	for _, a := range []floppy.Address{{Cylinder: 2}, {Cylinder: -1}, {Number: 10}, {Density: floppy.Double}} {
		if _, err := d.Read(a); !errors.Is(err, floppy.ErrNoSector) || !errors.Is(d.Write(a, nil, floppy.MarkData), floppy.ErrNoSector) {
			t.Errorf("%v gives %v", a, err)
		}
	}
	if d.Write(floppy.Address{}, make([]byte, 128), floppy.MarkData) == nil || d.Write(floppy.Address{}, make([]byte, 256), 0) == nil {
		t.Error("a wrong size or mark was written")
	}
}

func TestFormatOnExistingImage(t *testing.T) {
	for _, c := range rich {
		for _, next := range [][]floppy.Sector{track(1, 1, 9, 512, floppy.Double), track(5, 0, 26, 256, floppy.Double)} {
			made, image := mixed(t, c)
			d := wantSame(t, made, image)
			must(t, errors.Join(
				d.Write(floppy.Address{}, make([]byte, 256), floppy.MarkData), d.FormatTrack(int(next[0].Cylinder), int(next[0].Head), next),
			))
			after, err := d.Bytes()
			must(t, err)
			wantSame(t, d, after)
		}
	}
}

func TestConvertNamesTheLoss(t *testing.T) {
	d, _ := mixed(t, floppy.DMK)
	for _, c := range rich {
		_, err := d.Convert(c)
		must(t, err)
	}
	must(t, d.Write(floppy.Address{}, make([]byte, 256), floppy.MarkFA))
	for c, want := range map[*floppy.Container]string{floppy.IMD: "address mark FA", floppy.JV1: "side"} {
		if _, err := d.Convert(c); !errors.Is(err, floppy.ErrCannotHold) || !strings.Contains(err.Error(), want) {
			t.Errorf("converting to %v gives %v, want %q in it", c, err, want)
		}
	}
}

func TestRawKeepsPadding(t *testing.T) {
	layout := floppy.Layout{
		Cylinders: 2, Heads: 2, Track: floppy.TrackLayout{Sectors: 5, Size: 256, Density: floppy.Double},
		First: floppy.TrackLayout{Sectors: 5, Size: 128, Padding: 64, Density: floppy.Single},
	}
	image := bytes.Repeat([]byte{7}, layout.Size())
	d, err := floppy.Raw(layout).Decode(image)
	must(t, err)
	sectors := track(1, 1, 5, 256, floppy.Double)
	must(t, errors.Join(d.Write(floppy.Address{Number: 1}, make([]byte, 128), floppy.MarkData), d.FormatTrack(1, 1, sectors)))
	want := slices.Clone(image)
	clear(want[192:320])
	for _, s := range sectors {
		copy(want[5*192+(10+int(s.Number))*256:], s.Data)
	}
	if got, err := d.Bytes(); !bytes.Equal(got, want) {
		t.Errorf("the image is wrong (error: %v)", err)
	}
	if err := d.FormatTrack(0, 0, sectors); !errors.Is(err, floppy.ErrCannotHold) {
		t.Errorf("a track of another layout gives %v", err)
	}
}

func TestCutShort(t *testing.T) {
	for _, c := range rich {
		whole, image := mixed(t, c)
		if _, err := floppy.Decode(image[:40]); c != floppy.DMK && !errors.Is(err, fs.ErrCutShort) {
			t.Errorf("the start of %v gives %v", c, err)
		}
		for _, size := range []int{len(image) * 2 / 3, len(image) - 2500} {
			d, err := floppy.Decode(image[:size])
			must(t, err)
			if !errors.Is(d.Protection(), fs.ErrCutShort) || !errors.Is(d.Refuse(errors.New("no")), fs.ErrCutShort) {
				t.Errorf("%v cut to %d bytes is protected by %v", c, size, d.Protection())
			}
			want, _ := whole.Read(floppy.Address{Number: 3})
			if got, err := d.Read(floppy.Address{Number: 3}); !bytes.Equal(got.Data, want.Data) {
				t.Errorf("%v cut to %d bytes loses its first track: %v", c, size, err)
			}
			if _, err := d.Read(floppy.Address{Cylinder: 1, Head: 1, Number: 2}); !errors.Is(err, fs.ErrCutShort) && c != floppy.HFE {
				t.Errorf("the last sector of %v cut to %d bytes gives %v", c, size, err)
			}
		}
	}
}

func TestRealHFEEqualsItsRawCopy(t *testing.T) {
	d, err := floppy.Decode(corpus.Read(t, "udos", "disks", "udos1715_640k_p8000_wega.hfe"))
	must(t, err)
	raw := floppy.Raw(floppy.Layout{Cylinders: 80, Heads: 2, Track: floppy.TrackLayout{Sectors: 16, Lowest: 1, Size: 256, Density: floppy.Double}})
	converted, err := d.Convert(raw)
	must(t, err)
	if got, _ := converted.Bytes(); !bytes.Equal(got, corpus.Read(t, "udos", "disks", "udos1715_640k_p8000_wega.img")) {
		t.Error("the sectors differ")
	}
}

func FuzzDecode(f *testing.F) {
	for _, c := range append(rich, floppy.JV1) {
		d := c.New()
		must(f, d.FormatTrack(0, 0, track(0, 0, 10, 256, floppy.Single)))
		image, err := d.Bytes()
		must(f, err)
		f.Add(image)
	}
	_, both := mixed(f, floppy.HFE)
	f.Add(both)
	f.Add(imageOf(f, floppy.DMK.New()))
	f.Add([]byte("IMD \x1A\x05\x00\xC0\x02\xFF\x01\x02\x00\x00\x00\x00\x03\x00\x00\x20\x01abc\x00"))
	f.Fuzz(exercise)
}

// exercise uses whatever decodes in every way. Anything may be refused, but
// nothing may panic, and reading must change nothing.
func exercise(t *testing.T, image []byte) {
	d, err := floppy.Decode(image)
	if err != nil {
		return
	}
	for cylinder := range d.Cylinders() {
		for head := range d.Heads() {
			for _, s := range d.Track(cylinder, head) {
				_, _ = d.Read(floppy.Address{Cylinder: cylinder, Head: head, Number: int(s.Number)})
			}
		}
	}
	d.Blank()
	if layout, ok := d.Layout(); ok && layout.Size() < 1<<20 {
		_, _ = d.Convert(floppy.Raw(layout))
	}
	_, _ = d.Convert(floppy.IMD)
	if after, err := d.Bytes(); err != nil || !bytes.Equal(after, image) {
		t.Fatalf("reading changed %v (error: %v)", d, err)
	}
	if d.WriteProtected() {
		return
	}
	for _, s := range d.Track(0, 0) {
		a := floppy.Address{Number: int(s.Number)}
		if s, _ := d.Read(a); s.Data != nil {
			must(t, d.Write(a, make([]byte, len(s.Data)), floppy.MarkData))
		}
	}
	imageOf(t, d)
	if d.FormatTrack(1, 0, track(1, 0, 10, 256, floppy.Single)) == nil {
		_, _ = d.Bytes()
	}
}
