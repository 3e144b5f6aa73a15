package alltest

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/dumptest"
)

// This file damages the images that the library makes, as captures of real
// diskettes are damaged.

// A specimen is an intact image, and the files on it.
type specimen struct {
	format *fs.Format
	blank  fs.Blank
	image  []byte
	files  map[string][]byte

	// tracks is set if the image is IMD, from which the other containers are made.
	tracks dumptest.Tracks
}

func (s *specimen) String() string {
	return fmt.Sprintf("%s/%s/%s", s.format.Name, s.blank.Geometry, s.blank.Container)
}

// fileMark begins each line of each file, and so tells their sectors from those
// of the disk's own structure.
const fileMark = "line of "

// newSpecimen fills most of a disk with files, in which no two sectors are alike.
func newSpecimen(t testing.TB, system, geometry, container string) *specimen {
	s := &specimen{format: systemNamed(system).format, blank: fs.Blank{Geometry: geometry, Container: container}}
	disk, err := s.format.New(s.blank)
	must(t, err)
	const count = 24
	volume := disk.Volumes()[0]
	size := min(int(volume.Info().Free)/(2*count), 6000)
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprintf("FILE%02d", i)
		var data []byte
		for len(data) < size/2+i*size/count {
			data = fmt.Appendf(data, "%s%d, byte %d\r", fileMark, i, len(data))
		}
		must(t, volume.Write(names[i], data, nil))
	}
	// A system may round a file's size up, so the files are read back.
	s.files = map[string][]byte{}
	for _, name := range names {
		s.files[name], err = volume.Read(name)
		must(t, err)
	}
	s.image, err = disk.Bytes()
	must(t, err)
	if container == floppy.IMD.Name() {
		s.tracks = dumptest.TracksOf(t, s.image)
	}
	return s
}

var specimenCache struct {
	sync.Mutex
	withTracks, plain []*specimen
}

// specimens returns the disks that can be captured in any container, and those
// whose containers are no more than a series of sectors or blocks.
func specimens(t testing.TB) (withTracks, plain []*specimen) {
	cache := &specimenCache
	cache.Lock()
	defer cache.Unlock()
	if cache.plain == nil {
		cache.withTracks = []*specimen{
			newSpecimen(t, "newdos", "sssd35", "imd"), newSpecimen(t, "newdos", "dsdd40", "imd"),
			newSpecimen(t, "pcos", "160k", "imd"), newSpecimen(t, "pcos", "320k", "imd"),
			newSpecimen(t, "udos", "40x16", "imd"), newSpecimen(t, "udos", "40x32", "imd"),
		}
		cache.plain = []*specimen{
			newSpecimen(t, "newdos", "sssd35", "jv1"), newSpecimen(t, "pcos", "160k35", "img"), newSpecimen(t, "pcos", "320k", "img"),
			newSpecimen(t, "udos", "40x16", "img"), newSpecimen(t, "udos", "80x32", "img"),
			newSpecimen(t, "ptdos", "", ""), newSpecimen(t, "egos", "", ""),
		}
	}
	return cache.withTracks, cache.plain
}

var trackContainers = []*floppy.Container{floppy.IMD, floppy.DMK, floppy.HFE, floppy.HFE3, floppy.TeleDisk, floppy.JV3}

// lostFiles opens a flawed image of the specimen, and returns the files that do
// not come out intact. It fails the test if any of that goes unreported, and
// returns an error if the image does not open.
func (s *specimen) lostFiles(t interface{ Fatalf(string, ...any) }, image []byte) (lost []string, err error) {
	disk, _, err := fs.Decode(image, s.format)
	if err != nil {
		return nil, err
	}
	volume := disk.Volumes()[0]
	listed, listErr := volume.List()
	for _, f := range listed {
		_, known := s.files[f.Name]
		if !known && !f.Structure && f.Damage == nil {
			t.Fatalf("%v: %q was never on the disk, and is listed as intact", s, f.Name)
		}
	}
	for name, want := range s.files {
		got, err := volume.Read(name)
		i := slices.IndexFunc(listed, func(f fs.File) bool { return f.Name == name })
		switch {
		case err == nil && bytes.Equal(got, want):
			continue
		case err == nil:
			t.Fatalf("%v: %s has wrong bytes, and no error", s, name)
		case i < 0 && listErr == nil:
			t.Fatalf("%v: %s is missing from a listing that has no error", s, name)
		case i >= 0 && (listed[i].Damage == nil || !errors.Is(err, fs.ErrDamaged) || errors.Is(err, iofs.ErrNotExist)):
			t.Fatalf("%v: %s gives %v, and is listed with %v", s, name, err, listed[i].Damage)
		}
		lost = append(lost, name)
	}
	if len(lost) > 0 && len(volume.Check().Problems) == 0 {
		t.Fatalf("%v: %v are lost, and Check finds nothing", s, lost)
	}
	return lost, nil
}

// structureSectors lists the sectors that are neither blank nor a file's data.
func structureSectors(tracks dumptest.Tracks) (all []floppy.Address) {
	for _, a := range allSectors(tracks) {
		data := tracks.Sector(a).Data
		if !bytes.Contains(data, []byte(fileMark)) && bytes.Count(data, data[:1]) < len(data) {
			all = append(all, a)
		}
	}
	return all
}

func allSectors(tracks dumptest.Tracks) (all []floppy.Address) {
	for cylinder, sides := range tracks {
		for head, sectors := range sides {
			for _, s := range sectors {
				all = append(all, floppy.Address{Cylinder: cylinder, Head: head, Number: int(s.Number)})
			}
		}
	}
	return all
}

// spoilTracks gives the tracks one flaw, as often on the disk's structure as
// anywhere else.
func spoilTracks(t *rapid.T, tracks dumptest.Tracks, keepsIDs bool) {
	places := allSectors(tracks)
	if structure := structureSectors(tracks); len(structure) > 0 && rapid.Bool().Draw(t, "on the structure") {
		places = structure
	}
	a := rapid.SampledFrom(places).Draw(t, "sector")
	here := &tracks[a.Cylinder][a.Head]
	neighbour := (a.Cylinder + rapid.SampledFrom([]int{1, len(tracks) - 1}).Draw(t, "neighbour")) % len(tracks)
	there := &tracks[neighbour][a.Head]

	flaws := []string{"drop sector", "drop track", "repeat sector", "swap sectors", "flip bit", "filler"}
	if keepsIDs {
		flaws = append(flaws, "repeat track", "swap tracks", "swap sides", "neighbour's sector", "miss a step")
	}
	switch rapid.SampledFrom(flaws).Draw(t, "flaw") {
	case "drop sector":
		tracks.Drop(a)
	case "drop track":
		*here = nil
	case "repeat sector":
		(*here)[rapid.IntRange(0, len(*here)-1).Draw(t, "in place of")] = *tracks.Sector(a)
	case "swap sectors":
		first, other := &(*here)[0], tracks.Sector(a)
		*first, *other = *other, *first
	case "flip bit":
		tracks.FlipBit(a, rapid.IntRange(0, 8*256-1).Draw(t, "bit"))
	case "filler":
		tracks.Fill(a, dumptest.Greaseweazle)
	case "repeat track":
		*here = slices.Clone(*there)
	case "swap tracks":
		*here, *there = *there, *here
	case "swap sides":
		sides := &tracks[a.Cylinder]
		sides[0], sides[1] = sides[1], sides[0]
	case "neighbour's sector":
		if i := slices.IndexFunc(*there, func(s floppy.Sector) bool { return int(s.Number) == a.Number }); i >= 0 {
			*tracks.Sector(a) = (*there)[i]
		}
	case "miss a step":
		copy(tracks[a.Cylinder+1:], tracks.Clone()[a.Cylinder:])
	}
}

// spoilEnd cuts or pads an image, or leaves it. It never does both, since no
// container can tell padding that stands in place of data.
func spoilEnd(t *rapid.T, image []byte) []byte {
	switch rapid.SampledFrom([]string{"whole", "cut a little", "cut", "padded"}).Draw(t, "end") {
	case "cut a little":
		return image[:len(image)-rapid.IntRange(1, 3000).Draw(t, "bytes")]
	case "cut":
		return image[:len(image)-rapid.IntRange(1, 99).Draw(t, "percent")*len(image)/100]
	case "padded":
		fill := rapid.SampledFrom([]byte{0, 0x1A, 0xE5, 0xFF}).Draw(t, "padding")
		return slices.Concat(image, bytes.Repeat([]byte{fill}, rapid.IntRange(1, 9000).Draw(t, "bytes")))
	}
	return image
}

// checkOften runs a property on a sample, or on many if the tests are thorough.
func checkOften(t *testing.T, property func(*rapid.T)) {
	rounds := 1
	if corpus.Thorough() {
		rounds = 10
	}
	for range rounds {
		rapid.Check(t, property)
	}
}

func TestFlawedCapturesGiveNoWrongBytes(t *testing.T) {
	t.Parallel()
	withTracks, _ := specimens(t)
	checkOften(t, func(t *rapid.T) {
		s := rapid.SampledFrom(withTracks).Draw(t, "disk")
		c := rapid.SampledFrom(trackContainers).Draw(t, "container")
		keepsIDs := c != floppy.JV3
		tracks := s.tracks.Clone()
		for range rapid.IntRange(1, 3).Draw(t, "flaws") {
			spoilTracks(t, tracks, keepsIDs)
		}
		if keepsIDs && rapid.IntRange(0, 3).Draw(t, "double-stepped") == 3 {
			tracks = tracks.DoubleStepped(func(int) dumptest.Echo { return dumptest.Echo(rapid.IntRange(0, 2).Draw(t, "echo")) })
		}
		image, err := tracks.TryImage(c)
		if err != nil {
			t.Skip("the container cannot show this flaw")
		}
		// DMK and HFE have the CRCs themselves, so any bit of a track may flip.
		const headers = 1024
		if c == floppy.DMK || c == floppy.HFE {
			for _, bit := range rapid.SliceOfN(rapid.IntRange(8*headers, 8*len(image)-1), 0, 20).Draw(t, "bits") {
				image[bit/8] ^= 1 << (bit % 8)
			}
		}
		_, _ = s.lostFiles(t, spoilEnd(t, image)) // a refusal is a report too
	})
}

func TestFlawedPlainImagesGiveNoWrongBytes(t *testing.T) {
	t.Parallel()
	_, plain := specimens(t)
	checkOften(t, func(t *rapid.T) {
		s := rapid.SampledFrom(plain).Draw(t, "disk")
		image := slices.Clone(s.image)
		if isRaw := s.blank.Container != ""; isRaw {
			const sectorSize = 256
			filler := bytes.Repeat([]byte(dumptest.Greaseweazle), sectorSize/len(dumptest.Greaseweazle))
			for _, n := range rapid.SliceOfN(rapid.IntRange(0, len(image)/sectorSize-1), 0, 20).Draw(t, "unread") {
				copy(image[n*sectorSize:], filler)
			}
		}
		_, _ = s.lostFiles(t, spoilEnd(t, image))
	})
}

func (s *specimen) wantIntact(t *testing.T, flaw string, image []byte) {
	t.Helper()
	if lost, err := s.lostFiles(t, image); err != nil || len(lost) > 0 {
		t.Errorf("%v, %s: %v are lost (error: %v)", s, flaw, lost, err)
	}
}

func TestHarmlessFlawsLoseNothing(t *testing.T) {
	t.Parallel()
	withTracks, plain := specimens(t)
	wantEndsHarmless := func(s *specimen, image []byte) {
		s.wantIntact(t, "padded", slices.Concat(image, bytes.Repeat([]byte{0x1A}, 128)))
		s.wantIntact(t, "padded with zeros", slices.Concat(image, make([]byte, 1000)))
		s.wantIntact(t, "short", image[:len(image)-100])
	}
	for _, s := range plain {
		if isRaw := s.blank.Container != ""; isRaw {
			wantEndsHarmless(s, s.image)
		}
	}
	for i, s := range withTracks {
		s.wantIntact(t, "at twice the bit rate", dumptest.DoubleRate(s.tracks.Image(t, floppy.HFE), 1))
		for j, c := range trackContainers {
			if !corpus.Thorough() && (i+j)%3 != 0 {
				continue
			}
			wantEndsHarmless(s, s.tracks.Image(t, c))
			if c == floppy.JV3 {
				continue // it has no IDs of its own
			}
			s.wantIntact(t, "shifted in "+c.String(), s.tracks.Shifted(1).Image(t, c))
			for name, between := range map[string]func(int) dumptest.Echo{
				"nothing":          func(int) dumptest.Echo { return dumptest.Nothing },
				"the track before": func(int) dumptest.Echo { return dumptest.TrackBefore },
				"the track after":  func(int) dumptest.Echo { return dumptest.TrackAfter },
				"any of those":     func(n int) dumptest.Echo { return dumptest.Echo(n % 3) },
			} {
				s.wantIntact(t, fmt.Sprintf("in %v with %s between its tracks", c, name), s.tracks.DoubleStepped(between).Image(t, c))
			}
		}
	}
}

// TestEachStructureSectorLost wants all files out but those that the lost sector
// names, and at most one other, whose descriptor or pointers the sector held.
func TestEachStructureSectorLost(t *testing.T) {
	t.Parallel()
	withTracks, _ := specimens(t)
	for _, s := range withTracks {
		for _, a := range structureSectors(s.tracks) {
			for flaw, spoil := range map[string]func(dumptest.Tracks){
				"missing": func(tracks dumptest.Tracks) { tracks.Drop(a) },
				"filled":  func(tracks dumptest.Tracks) { tracks.Fill(a, dumptest.Greaseweazle) },
			} {
				tracks := s.tracks.Clone()
				spoil(tracks)
				lost, err := s.lostFiles(t, tracks.Image(t, floppy.IMD))
				lost = slices.DeleteFunc(lost, func(name string) bool { return bytes.Contains(s.tracks.Sector(a).Data, []byte(name)) })
				if err != nil || len(lost) > 1 {
					t.Errorf("%v with %v %s: %v are lost (error: %v)", s, a, flaw, lost, err)
				}
			}
		}
	}
}
