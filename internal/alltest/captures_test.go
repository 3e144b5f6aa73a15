package alltest

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/dumptest"
)

// This file damages images, as captures of real diskettes are damaged.

var trackContainers = []*floppy.Container{floppy.IMD, floppy.DMK, floppy.HFE, floppy.HFE3, floppy.TeleDisk, floppy.JV3}

// drawSpecimen draws a number, since rapid would print a whole specimen.
func drawSpecimen(t *rapid.T, all []*specimen) *specimen {
	return all[rapid.IntRange(0, len(all)-1).Draw(t, "disk")]
}

// drawSector picks a sector, as often of the disk's structure as of anything else.
func (s *specimen) drawSector(t *rapid.T) floppy.Address {
	if rapid.Bool().Draw(t, "on the structure") {
		return rapid.SampledFrom(s.structure).Draw(t, "sector")
	}
	return rapid.SampledFrom(s.tracks.Addresses()).Draw(t, "sector")
}

// spoilTracks gives the tracks one flaw, at a sector or on its track.
func spoilTracks(t *rapid.T, tracks dumptest.Tracks, a floppy.Address, keepsIDs bool) {
	if !slices.Contains(tracks.Addresses(), a) {
		return // an earlier flaw has taken the sector
	}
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
		return image[:len(image)-rapid.IntRange(1, min(len(image), 3000)).Draw(t, "bytes")]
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
	forMadeAndReal(t, func(t *testing.T, all []*specimen) {
		checkOften(t, func(t *rapid.T) {
			s := drawSpecimen(t, withTracks(all))
			_, _ = s.lostFiles(t, spoilEnd(t, s.drawCapture(t))) // a refusal is a report too
		})
	})
}

// drawCapture returns an image of the specimen's tracks, with a few flaws.
func (s *specimen) drawCapture(t *rapid.T) []byte {
	c := trackContainers[rapid.IntRange(0, len(trackContainers)-1).Draw(t, "container")]
	keepsIDs := c != floppy.JV3
	tracks := s.tracks.Clone()
	for range rapid.IntRange(1, 3).Draw(t, "flaws") {
		spoilTracks(t, tracks, s.drawSector(t), keepsIDs)
	}
	if keepsIDs && s.hasWideTracks() && rapid.IntRange(0, 3).Draw(t, "double-stepped") == 3 {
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
	return image
}

// hasWideTracks reports whether an 80-track drive needs two steps for each track.
func (s *specimen) hasWideTracks() bool {
	const mostWideTracks = 43
	return len(s.tracks) <= mostWideTracks
}

func TestFlawedPlainImagesGiveNoWrongBytes(t *testing.T) {
	forMadeAndReal(t, func(t *testing.T, all []*specimen) {
		checkOften(t, func(t *rapid.T) {
			s := drawSpecimen(t, all)
			image := slices.Clone(s.image)
			if s.isRaw {
				const sectorSize = 256
				filler := bytes.Repeat([]byte(dumptest.Greaseweazle), sectorSize/len(dumptest.Greaseweazle))
				for _, n := range rapid.SliceOfN(rapid.IntRange(0, len(image)/sectorSize-1), 0, 20).Draw(t, "unread") {
					copy(image[n*sectorSize:], filler)
				}
			}
			_, _ = s.lostFiles(t, spoilEnd(t, image))
		})
	})
}

// forEach runs a subtest for each specimen.
func forEach(t *testing.T, all []*specimen, test func(*specimen, *testing.T)) {
	for _, s := range all {
		t.Run(s.name, func(t *testing.T) { test(s, t) })
	}
}

// wantLost fails the test if a flaw costs more than so many files.
func (s *specimen) wantLost(t *testing.T, most int, flaw string, image []byte) {
	t.Helper()
	if lost, err := s.lostFiles(t, image); err != nil || len(lost) > most {
		t.Errorf("%s: %v are lost (error: %v)", flaw, keysOf(lost), err)
	}
}

func (s *specimen) wantEndsHarmless(t *testing.T, form string, image []byte) {
	t.Helper()
	for fill, count := range map[byte]int{0x1A: 128, 0: 1000, 0xFF: 512, 0xE5: 4096} {
		s.wantLost(t, 0, fmt.Sprintf("%s padded with %02X", form, fill), slices.Concat(image, bytes.Repeat([]byte{fill}, count)))
	}
	// On a full disk or on a tape, the last bytes belong to a file.
	s.wantLost(t, 1, form+" cut short", image[:len(image)-100])
}

var echoes = map[string]func(int) dumptest.Echo{
	"nothing":          func(int) dumptest.Echo { return dumptest.Nothing },
	"the track before": func(int) dumptest.Echo { return dumptest.TrackBefore },
	"the track after":  func(int) dumptest.Echo { return dumptest.TrackAfter },
	"any of those":     func(n int) dumptest.Echo { return dumptest.Echo(n % 3) },
}

func TestHarmlessFlawsLoseNothing(t *testing.T) {
	forMadeAndReal(t, func(t *testing.T, all []*specimen) {
		turn := 0
		forEach(t, all, func(s *specimen, t *testing.T) {
			s.wantEndsHarmless(t, "as it is,", s.image)
			turn++
			for i, c := range trackContainers {
				if s.tracks != nil && (corpus.Thorough() || i == turn%len(trackContainers)) {
					s.wantCapturesHarmless(t, c)
				}
			}
		})
	})
}

// Without ID fields, only the contents show that a disk was captured on 80 tracks.
func TestDoubleSteppedPlainImages(t *testing.T) {
	forMadeAndReal(t, func(t *testing.T, all []*specimen) {
		forEach(t, withTracks(all), func(s *specimen, t *testing.T) {
			if len(s.image)%len(s.tracks) != 0 || !s.isRaw || !s.hasWideTracks() {
				t.Skip("it is no raw image of 40 equal cylinders")
			}
			cylinders := slices.Collect(slices.Chunk(s.image, len(s.image)/len(s.tracks)))
			size := len(cylinders[0])
			for name, between := range map[string]func(int) []byte{
				"zeros":            func(int) []byte { return make([]byte, size) },
				"fillers":          func(int) []byte { return bytes.Repeat([]byte(dumptest.Greaseweazle), size)[:size] },
				"the track before": func(n int) []byte { return cylinders[n] },
				"the track after":  func(n int) []byte { return cylinders[min(n+1, len(cylinders)-1)] },
				"either":           func(n int) []byte { return cylinders[min(n+n%2, len(cylinders)-1)] },
			} {
				var image []byte
				for n, cylinder := range cylinders {
					image = append(append(image, cylinder...), between(n)...)
				}
				s.wantLost(t, 0, "with "+name+" between its tracks", image)
				s.wantLost(t, 0, "converted, with "+name+" between its tracks", s.converted(t, image))
			}
		})
	})
}

// converted returns an image of the specimen's system as HFE.
func (s *specimen) converted(t *testing.T, image []byte) []byte {
	disk, err := s.format.Decode(image)
	must(t, err)
	disk, err = s.format.Convert(disk, floppy.HFE.Name())
	must(t, err)
	image, err = disk.Bytes()
	must(t, err)
	return image
}

// wantCapturesHarmless tries the flaws of one container that should lose nothing.
func (s *specimen) wantCapturesHarmless(t *testing.T, c *floppy.Container) {
	image, err := s.tracks.TryImage(c)
	if errors.Is(err, floppy.ErrCannotHold) {
		t.Log(err)
		return
	}
	must(t, err)
	s.wantEndsHarmless(t, c.String(), image)
	switch c {
	case floppy.JV3:
		return // it has no IDs of its own
	case floppy.HFE:
		s.wantLost(t, 0, "at twice the bit rate", dumptest.DoubleRate(image, 1))
	}
	s.wantLost(t, 0, "shifted in "+c.String(), s.tracks.Shifted(1).Image(t, c))
	for name, between := range echoes {
		if s.hasWideTracks() {
			s.wantLost(t, 0, fmt.Sprintf("%v with %s between its tracks", c, name), s.tracks.DoubleStepped(between).Image(t, c))
		}
	}
}

// TestEachStructureSectorLost wants all files out but those that the lost sector
// names, and at most one other, whose descriptor or pointers the sector held.
func TestEachStructureSectorLost(t *testing.T) {
	forMadeAndReal(t, func(t *testing.T, all []*specimen) {
		forEach(t, withTracks(all), func(s *specimen, t *testing.T) {
			for i, a := range s.structure {
				flawed := s.tracks.Clone()
				switch i % 3 { // the ways of losing a sector take turns
				case 0:
					flawed.Drop(a)
				case 1:
					flawed.Fill(a, dumptest.Greaseweazle)
				case 2:
					flawed.FlipBit(a, i)
				}
				lost, err := s.lostFiles(t, flawed.Image(t, floppy.TeleDisk))
				lost = unnamedIn(s.tracks.Sector(a).Data, lost)
				// The boot sector of Model III TRSDOS says how a file's length is counted.
				allDependOnIt := strings.HasPrefix(s.dos, "TRSDOS 1.") && a == floppy.Address{Number: 1}
				if err != nil || len(lost) > 1 && !allDependOnIt {
					t.Errorf("without %v, %v are lost (error: %v)", a, keysOf(lost), err)
				}
			}
		})
	})
}

// unnamedIn drops the files whose names a sector has. It ignores the first letter,
// which PCOS changes to hide a file, and the TRS-80's extension.
func unnamedIn(sector []byte, files []fs.File) []fs.File {
	return slices.DeleteFunc(files, func(f fs.File) bool {
		stem, _, _ := strings.Cut(f.Name, "/")
		name, _ := fs.NameBytes(stem)
		return bytes.Contains(sector, name[min(len(name), 1):])
	})
}

func TestFirstTrackLost(t *testing.T) {
	forMadeAndReal(t, func(t *testing.T, all []*specimen) {
		forEach(t, withTracks(all), func(s *specimen, t *testing.T) {
			// The files that lie on the track are those that its sectors cost one by one.
			lying := map[string]bool{}
			for _, sector := range s.tracks[0][0] {
				flawed := s.tracks.Clone()
				flawed.Drop(floppy.Address{Number: int(sector.Number)})
				lost, _ := s.lostFiles(t, flawed.Image(t, floppy.TeleDisk))
				for _, f := range lost {
					lying[f.Key] = true
				}
			}
			flawed := s.tracks.Clone()
			flawed[0][0] = nil
			for _, c := range []*floppy.Container{floppy.IMD, floppy.DMK, floppy.JV3} {
				s.wantLost(t, len(lying), c.String(), flawed.Image(t, c))
			}
		})
	})
}

// A drive that slips on its first steps displaces nearly the whole disk, which
// then looks like one whose tracks are numbered in another way.
func TestEarlySlipsGiveNoWrongBytes(t *testing.T) {
	forMadeAndReal(t, func(t *testing.T, all []*specimen) {
		forEach(t, withTracks(all), func(s *specimen, t *testing.T) {
			for cylinder := range 3 {
				for steps := 1; steps <= 2; steps++ {
					before, rest := s.tracks[:cylinder], s.tracks[cylinder:]
					repeated := slices.Concat(before, slices.Repeat(rest[:1], steps), rest)
					blank := slices.Concat(before, make(dumptest.Tracks, steps), rest)
					skipped := slices.Concat(before, rest[steps:])
					for _, tracks := range []dumptest.Tracks{repeated, blank, skipped} {
						_, _ = s.lostFiles(t, tracks.Image(t, floppy.TeleDisk)) // a refusal is a report too
					}
				}
			}
		})
	})
}
