package alltest

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/dumptest"
)

// A specimen is an image before a test gives it flaws, and the files on it.
type specimen struct {
	name   string
	format *fs.Format
	image  []byte
	isRaw  bool // the image is nothing but a series of sectors

	dos    string // the system that made it, if that is not its format's own
	listed []fs.File
	intact map[string][]byte // the contents of the files without damage, by key

	// tracks is set if the disk can be captured in the containers of package floppy.
	tracks    dumptest.Tracks
	structure []floppy.Address // the sectors that are neither blank nor a file's data
}

func (s *specimen) String() string { return s.name }

// newSpecimen reads the files of an image.
func newSpecimen(t testing.TB, name string, format *fs.Format, image []byte) *specimen {
	disk, _, err := fs.Decode(image, format)
	must(t, err)
	s := &specimen{name: name, format: format, image: image, intact: map[string][]byte{}}
	s.isRaw = disk.Container() == "img" || disk.Container() == floppy.JV1.Name()
	volume := disk.Volumes()[0]
	s.dos = volume.Info().DOS
	s.listed, _ = volume.List() // a real disk may have flaws of its own
	for _, f := range s.listed {
		if f.Damage == nil {
			s.intact[f.Key], err = volume.Read(f.Key)
			must(t, err)
		}
	}
	if tracks, ok := tracksOf(t, format, disk, image); ok {
		s.tracks = tracks
		s.structure = s.findStructure()
	}
	return s
}

// tracksOf returns a diskette's tracks, unless only its own container can hold them.
func tracksOf(t testing.TB, format *fs.Format, disk fs.Disk, image []byte) (dumptest.Tracks, bool) {
	if media, err := floppy.Decode(image); err == nil && format.Name == "newdos" && media.Container() != floppy.JV1 {
		return dumptest.TracksOf(t, image), true
	}
	if !slices.Contains(format.Containers, floppy.HFE.Name()) {
		return nil, false
	}
	converted, err := format.Convert(disk, floppy.HFE.Name())
	if errors.Is(err, floppy.ErrCannotHold) {
		return nil, false
	}
	must(t, err)
	image, err = converted.Bytes()
	must(t, err)
	return dumptest.TracksOf(t, image), true
}

func (s *specimen) findStructure() (structure []floppy.Address) {
	const sectorSize = 256
	isData := map[string]bool{}
	for _, f := range s.listed {
		for piece := range slices.Chunk(s.intact[f.Key], sectorSize) {
			isData[string(piece)] = isData[string(piece)] || !f.Structure
		}
	}
	for _, a := range s.tracks.Addresses() {
		data := s.tracks.Sector(a).Data
		if !isData[string(data)] && bytes.Count(data, data[:1]) < len(data) {
			structure = append(structure, a)
		}
	}
	return structure
}

// madeSpecimen fills much of a new disk with files, in which no two sectors are alike.
func madeSpecimen(t testing.TB, system, geometry, container string) *specimen {
	format := systemNamed(system).format
	disk, err := format.New(fs.Blank{Geometry: geometry, Container: container})
	must(t, err)
	const count = 24
	volume := disk.Volumes()[0]
	size := min(int(volume.Info().Free)/(2*count), 6000)
	for i := range count {
		var data []byte
		for len(data) < size/2+i*size/count {
			data = fmt.Appendf(data, "line of %d, byte %d\r", i, len(data))
		}
		must(t, volume.Write(fmt.Sprintf("FILE%02d", i), data, nil))
	}
	image, err := disk.Bytes()
	must(t, err)
	return newSpecimen(t, fmt.Sprintf("%s %s %s", system, geometry, disk.Container()), format, image)
}

// A shelf makes its specimens once, for all tests.
type shelf struct {
	sync.Mutex
	specimens []*specimen
}

func (s *shelf) get(fill func() []*specimen) []*specimen {
	s.Lock()
	defer s.Unlock()
	if s.specimens == nil {
		s.specimens = fill()
	}
	return s.specimens
}

var madeShelf, realShelf shelf

// madeSpecimens returns disks of all five systems, made by the library.
func madeSpecimens(t testing.TB) []*specimen {
	return madeShelf.get(func() []*specimen {
		return []*specimen{
			madeSpecimen(t, "newdos", "sssd35", "jv1"), madeSpecimen(t, "newdos", "dsdd40", "imd"),
			madeSpecimen(t, "pcos", "160k35", "img"), madeSpecimen(t, "pcos", "320k", "img"),
			madeSpecimen(t, "udos", "40x16", "img"), madeSpecimen(t, "udos", "40x32", "img"),
			madeSpecimen(t, "ptdos", "", ""), madeSpecimen(t, "egos", "", ""),
		}
	})
}

// realSpecimens returns the disks of the corpus, or a sample of them.
func realSpecimens(t testing.TB) []*specimen {
	root := corpus.Path(t)
	return realShelf.get(func() (all []*specimen) {
		for _, folder := range []string{"newdos/disks", "newdos/siblings", "pcos/disks", "udos/disks"} {
			listings, err := filepath.Glob(filepath.Join(root, folder, "*.json"))
			must(t, err)
			system, _, _ := strings.Cut(folder, "/")
			for i, listing := range listings {
				const sampleEvery = 6
				if corpus.Thorough() || i%sampleEvery == 1 {
					name := strings.TrimSuffix(filepath.Base(listing), ".json")
					all = append(all, newSpecimen(t, system+" "+name, systemNamed(system).format, corpus.Read(t, folder, name)))
				}
			}
		}
		return all
	})
}

// forMadeAndReal runs a test on the library's disks, and on those of the corpus.
func forMadeAndReal(t *testing.T, test func(*testing.T, []*specimen)) {
	t.Parallel()
	t.Run("made", func(t *testing.T) { test(t, madeSpecimens(t)) })
	t.Run("real", func(t *testing.T) { test(t, realSpecimens(t)) })
}

func withTracks(all []*specimen) []*specimen {
	return slices.DeleteFunc(slices.Clone(all), func(s *specimen) bool { return s.tracks == nil })
}

// A failer is a test, or one run of a property.
type failer interface{ Fatalf(string, ...any) }

// lostFiles opens a flawed image of the specimen, and returns the files that do
// not come out intact. It fails the test if any of that goes unreported, and
// returns an error if the image does not open.
func (s *specimen) lostFiles(t failer, image []byte) (lost []fs.File, err error) {
	disk, _, err := fs.Decode(image, s.format)
	if err != nil {
		return nil, err
	}
	volume := disk.Volumes()[0]
	if _, err := volume.Read("ANY"); errors.Is(err, fs.ErrUnformatted) {
		return nil, err // nothing at all is left of the disk
	}
	listed, listErr := volume.List()
	// A file may be listed under another name. PCOS keeps the first letter of a
	// hidden name in the descriptor, and an EGOS file can outlive its entry.
	mayBeIncomplete := listErr != nil
	for _, f := range listed {
		_, known := fileWithKey(s.listed, f.Key)
		if !known && f.Damage == nil && !s.hasContentsOf(volume, f.Key) {
			t.Fatalf("%v: %q was never on the disk, and is listed as intact", s, f.Name)
		}
		mayBeIncomplete = mayBeIncomplete || !known
	}
	for _, f := range s.listed {
		if f.Structure || f.Damage != nil {
			continue
		}
		got, err := volume.Read(f.Key)
		now, isListed := fileWithKey(listed, f.Key)
		switch {
		case err == nil && bytes.Equal(got, s.intact[f.Key]):
			continue
		case err == nil:
			t.Fatalf("%v: %s has wrong bytes, and no error", s, f.Key)
		case !isListed && !mayBeIncomplete:
			t.Fatalf("%v: %s is missing from a listing that has no error", s, f.Key)
		case isListed && (now.Damage == nil || !errors.Is(err, fs.ErrDamaged) || errors.Is(err, iofs.ErrNotExist)):
			t.Fatalf("%v: %s gives %v, and is listed with %v", s, f.Key, err, now.Damage)
		}
		lost = append(lost, f)
	}
	if len(lost) > 0 && len(volume.Check().Problems) == 0 {
		t.Fatalf("%v: %v are lost, and Check finds nothing", s, keysOf(lost))
	}
	return lost, nil
}

// hasContentsOf reports whether a file of another volume equals one of the specimen's.
func (s *specimen) hasContentsOf(volume fs.Volume, key string) bool {
	got, err := volume.Read(key)
	for _, want := range s.intact {
		if err == nil && bytes.Equal(got, want) {
			return true
		}
	}
	return false
}

func fileWithKey(files []fs.File, key string) (fs.File, bool) {
	for _, f := range files {
		if f.Key == key {
			return f, true
		}
	}
	return fs.File{}, false
}

func keysOf(files []fs.File) (keys []string) {
	for _, f := range files {
		keys = append(keys, f.Key)
	}
	return keys
}
