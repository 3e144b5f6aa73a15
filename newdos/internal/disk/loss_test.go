package disk

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/newdos/internal/siblingtest"
)

// A loss is what a capture makes of a sector that it cannot read. It reports
// whether the image has the sector at all.
type loss func(s *floppy.Sector) (kept bool)

var losses = map[string]loss{
	"missing": func(*floppy.Sector) bool { return false },
	"garbled": func(s *floppy.Sector) bool {
		s.Data = slices.Clone(s.Data)
		for i := entryExtents + 1; i < SectorSize; i += entrySize {
			s.Data[i] ^= 1 << extentFirstShift
		}
		s.Bad = true
		return true
	},
}

func zeroed(s *floppy.Sector) bool {
	s.Data = make([]byte, SectorSize)
	return true
}

// capture returns an IMD image of a disk, in which some relative sectors are lost.
func capture(t testing.TB, d *Disk, lose loss, lost ...int) []byte {
	isLost := map[floppy.Address]bool{}
	for _, n := range lost {
		isLost[d.geometry.address(n)] = true
	}
	media := floppy.IMD.New()
	for cylinder := range d.media.Cylinders() {
		for head := range d.media.Heads() {
			var kept []floppy.Sector
			for _, s := range d.media.Track(cylinder, head) {
				if !isLost[floppy.Address{Cylinder: cylinder, Head: head, Number: int(s.Number), Density: s.Density}] || lose(&s) {
					kept = append(kept, s)
				}
			}
			must(t, media.FormatTrack(cylinder, head, kept))
		}
	}
	image, err := media.Bytes()
	must(t, err)
	return image
}

// survivors returns the files that need none of some relative sectors.
func survivors(d *Disk, lost []int) (names []string) {
	files, _ := d.Files()
	for _, f := range files {
		space, _ := d.Space(f.DEC)
		var needed []int
		for _, dec := range space.chain {
			needed = append(needed, d.geometry.directoryStart()+firstEntrySector+d.sectorOf(dec))
		}
		for n := range SectorsFor(f.Size) {
			sector, _ := space.Locate(n)
			needed = append(needed, sector)
		}
		if !f.IsStructure() && !slices.ContainsFunc(needed, func(n int) bool { return slices.Contains(lost, n) }) {
			names = append(names, f.Name.String())
		}
	}
	return names
}

// loseEachInTurn loses track 0, and each sector of a disk's structure. The files
// that do not depend on what is lost must come out, and no file may be wrong.
func loseEachInTurn(t *testing.T, d *Disk) {
	want, _ := contents(t, volume{d})
	try := func(how string, lose loss, lost ...int) {
		damaged, err := Decode(capture(t, d, lose, lost...))
		if err != nil {
			t.Errorf("sectors %v %s: %v", lost, how, err)
			return
		}
		got, _ := contents(t, volume{damaged})
		for _, name := range survivors(d, lost) {
			// Without its version, the length of a TRSDOS file may be in doubt.
			if _, ok := got[name]; !ok && damaged.sizeRule != countsUnknown {
				t.Errorf("sectors %v %s: %s is withheld", lost, how, name)
			}
		}
		for name, data := range got {
			if !bytes.Equal(data, want[name]) {
				t.Errorf("sectors %v %s: %s is wrong, with %v", lost, how, name, damaged.geometry)
			}
		}
		_, err = damaged.Files()
		if (err != nil || how == "missing" && lost[0] == bootSector) && damaged.guard.ReadOnly() == nil {
			t.Errorf("sectors %v %s: the disk is writable", lost, how)
		}
	}

	g := d.geometry
	structure := []int{bootSector, bootCopySector, settingsSector}
	for i := range g.directorySectors() {
		if i < 6 || corpus.Thorough() {
			structure = append(structure, g.directoryStart()+i)
		}
	}
	for how, lose := range losses {
		for _, n := range structure {
			try(how, lose, n)
		}
	}
	for _, n := range []int{bootSector, g.directoryStart() + gatSector, g.directoryStart() + hitSector} {
		if n != g.directoryStart()+hitSector || d.Family() != ModelIIITRSDOS {
			try("zeroed", zeroed, n)
		}
	}
	var track []int
	for n := range g.SPT {
		track = append(track, n)
	}
	try("missing", losses["missing"], track[:g.sectorsPerSide()]...)
	try("missing", losses["missing"], track...)
}

func TestLostStructure(t *testing.T) {
	for _, geometry := range []string{"sssd35", "dssd40,GPL=4,DDSL=9,DDGA=3", "TI=CK,TD=E,TC=24,SPT=18,GPL=3,DDSL=20", "ssdd40,TI=CI,TC=20,DDSL=5"} {
		t.Run(geometry, func(t *testing.T) {
			t.Parallel()
			d := fragmented(t, fs.Blank{Geometry: geometry, Container: "jv3"})
			loseEachInTurn(t, d)

			// Disks of TRSDOS 2 have no PDRIVE entry to go by.
			must(t, d.WriteSector(settingsSector, make([]byte, SectorSize), false))
			loseEachInTurn(t, d)
		})
	}
	for _, sample := range siblingtest.Samples() {
		t.Run(sample.DOS, func(t *testing.T) {
			t.Parallel()
			d, err := Decode(sample.Image(floppy.JV3))
			must(t, err)
			loseEachInTurn(t, d)
		})
	}
}

func TestLostStructureOfRealDisks(t *testing.T) {
	if !corpus.Thorough() {
		t.Skip("this sweep is for DOSFAMILY_THOROUGH")
	}
	for _, folder := range []string{"disks", "siblings"} {
		for _, name := range realImages(t, folder) {
			t.Run(name, func(t *testing.T) {
				d, err := Decode(corpus.Read(t, "newdos", folder, name))
				must(t, err)
				if _, damaged := contents(t, volume{d}); len(damaged) == 0 && d.geometry.Sectors() <= 2880 {
					loseEachInTurn(t, d)
				}
			})
		}
	}
}

func TestTRSDOSWithoutItsVersion(t *testing.T) {
	for _, test := range []struct {
		version byte
		telling []int // the entries that give the version away
		other   string
	}{
		{0x12, []int{1, 79}, "NOTE/TXT"},
		{0x13, []int{0, 2}, "HIDDEN/TXT"},
	} {
		sample := siblingtest.TRSDOS(test.version)
		d, err := Decode(sample.Image(floppy.JV3))
		must(t, err)
		lost, err := Decode(capture(t, d, losses["missing"], bootSector))
		must(t, err)
		wantFiles(t, volume{lost}, sample.Files)

		for _, dec := range test.telling {
			sample.Raw[(sample.Directory+firstEntrySector+dec/trsdosSectorEntries)*SectorSize+dec%trsdosSectorEntries*trsdosEntrySize] = 0
		}
		clear(sample.Raw[:SectorSize])
		lost, err = Decode(sample.Raw)
		must(t, err)
		if _, err := (volume{lost}).Read(test.other); !errors.Is(err, errUnknownVersion) || lost.DOS() != "TRSDOS 1.2 or 1.3" {
			t.Errorf("%s, taken for %s: reading gives %v", sample.DOS, lost.DOS(), err)
		}
	}
}

func TestLostMarks(t *testing.T) {
	d := fragmented(t, blanks[1])
	for i := range d.geometry.directorySectors() {
		data, _ := d.directorySector(i)
		must(t, d.WriteSector(d.geometry.directoryStart()+i, data, false))
	}
	d = decodeAgain(t, d)
	if problems := d.check().Problems; len(problems) != 1 || problems[0].Harmless || !strings.Contains(problems[0].String(), "WRDIRP") {
		t.Errorf("Check finds %v", problems)
	}
	must(t, d.MarkDirectory(false))
	if problems := d.check().Problems; len(problems) > 0 {
		t.Errorf("after marking, Check finds %v", problems)
	}
}

// dump returns the data of all sectors of a disk, as a raw image has them.
func dump(d *Disk) (image []byte) {
	if d.geometry.TI&FlagK != 0 {
		image = make([]byte, otherDensitySectors*SectorSize)
	}
	for n := range d.geometry.Sectors() {
		data, _ := d.ReadSector(n)
		image = append(image, data...)
	}
	return image
}

func TestRawDumps(t *testing.T) {
	for geometry, container := range map[string]string{
		"ssdd40": "img", "dsdd80": "img", "dssd40": "img", "ssdd40,TI=CK,TC=39": "img", "ssdd40,TI=CI": "img",
		"TC=72": "jv1", "sssd35,DDSL=9": "jv1",
	} {
		t.Run(geometry, func(t *testing.T) {
			original := fragmented(t, fs.Blank{Geometry: geometry, Container: "jv3"})
			want, _ := contents(t, volume{original})
			d, err := Decode(dump(original))
			must(t, err)
			if d.Container() != container {
				t.Errorf("the dump is taken for %s", d.Container())
			}
			want["NEW"] = []byte("new")
			must(t, volume{d}.Write("NEW", want["NEW"], nil))
			converted, err := convert(decodeAgain(t, d), "jv3")
			must(t, err)
			for _, d := range []*Disk{d, converted} {
				wantFiles(t, volume{d}, want)
				if problems := d.check().Problems; d.geometry != original.geometry || len(problems) > 0 {
					t.Errorf("the %s is %v with %v", d.Container(), d.geometry, problems)
				}
			}
		})
	}
}

func TestDeletedFiles(t *testing.T) {
	d := fragmented(t, blanks[0])
	v := volume{d}
	before, _ := contents(t, v)
	deleted, err := fs.Deleted(v)
	must(t, err)
	wantFiles(t, deleted, nil) // BIG has taken the space of the files that were killed.

	must(t, errors.Join(v.Remove("BIG"), v.Remove("F19")))
	got, _ := contents(t, deleted)
	for _, name := range []string{"BIG", "F19"} {
		if !bytes.Equal(got[name], before[name]) {
			t.Errorf("%s comes back with %d other bytes", name, len(got[name]))
		}
	}

	must(t, v.Write("NEW", []byte("takes the first granule of BIG"), nil))
	if _, err := deleted.Read("BIG"); err == nil {
		t.Error("BIG is offered, though its space is taken")
	}
	if _, err := deleted.Read("F19"); err != nil {
		t.Errorf("F19 gives %v", err)
	}
}
