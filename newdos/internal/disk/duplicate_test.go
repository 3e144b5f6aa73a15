package disk

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
)

func decodeAgain(t *testing.T, d *Disk) *Disk {
	image, err := d.Bytes()
	must(t, err)
	d, err = Decode(image)
	must(t, err)
	return d
}

func TestDuplicateOntoAnotherGeometry(t *testing.T) {
	source := fragmented(t, blanks[0])
	boot := append(bootCode[:], make([]byte, SectorSize-len(bootCode))...)
	for offset, value := range modelIBoot(source.geometry) {
		boot[offset] = byte(value)
	}
	must(t, source.writeBoot(boot))

	g, err := parseGeometry("dsdd40,TI=CK,TC=39")
	must(t, errors.Join(err, g.CanDuplicate(source, 35)))
	d, err := NewRaw(floppy.DMK, g)
	must(t, err)
	if d.CheckMarks() == nil {
		t.Error("a raw disk has a directory")
	}
	must(t, errors.Join(d.Duplicate(source, source.geometry.Sectors(), nil), d.Refit(source, d.geometry.TC, new(Settings))))

	d = decodeAgain(t, d)
	if problems := (volume{d}).Check().Problems; d.geometry != g || len(problems) > 0 {
		t.Errorf("the copy is %v with %v", d.geometry, problems)
	}
	if got, want := d.FreeGranules(), source.FreeGranules()+g.Granules()-source.geometry.Granules(); got != want {
		t.Errorf("%d granules are free, want %d", got, want)
	}
	if first, _ := d.media.Read(floppy.Address{}); !modelIBoot(g).areIn(first.Data) {
		t.Errorf("track 0 boots with % X", first.Data)
	}
	for text, tracks := range map[string]int{"GPL=4,TC=40": 35, "TC=34": 35, "sssd35": 10} {
		if g, _ := parseGeometry(text); g.CanDuplicate(source, tracks) == nil {
			t.Errorf("%s takes %d tracks", text, tracks)
		}
	}
}

func TestMarksAndLabel(t *testing.T) {
	d := fragmented(t, blanks[2])
	hit := d.geometry.address(d.geometry.directoryStart() + hitSector)
	for modelIII, want := range map[bool]floppy.Mark{true: floppy.MarkDeleted, false: floppy.MarkFA} {
		must(t, errors.Join(d.MarkDirectory(modelIII), d.SetLabel(Label{Name: []byte("NEW"), Auto: []byte("DIR")})))
		again := decodeAgain(t, d)
		if s, _ := again.media.Read(hit); s.Mark != want || string(again.Label().Auto) != "DIR" {
			t.Errorf("the mark is %02X and the label %q", s.Mark, again.Label())
		}
	}
}

func TestFilesKeepTheirPlaces(t *testing.T) {
	d, err := newBlank(blanks[0])
	must(t, err)
	system := NewFile(Name([]byte("SYS0    SYS")))
	system.DEC, system.System = 2, true
	for _, want := range []DEC{0x02, 0x22} {
		f, err := d.CreateInPlace(system)
		must(t, err)
		if f.DEC != want {
			t.Errorf("the file is at %02X, want %02X", f.DEC, want)
		}
	}
	if _, chosen := d.ChosenSettings(); !chosen {
		t.Error("a system disk's settings do not count")
	}
}

// The places are those that the original gives, where it finds any.
func TestSystemFilesStayNearTheDirectory(t *testing.T) {
	create := func(geometry string) (*Disk, DEC) {
		d, err := newBlank(fs.Blank{Geometry: geometry})
		must(t, err)
		f, err := d.Create(NewFile(Name([]byte("SYS1    SYS"))))
		must(t, err)
		return d, f.DEC
	}
	const larger = "ssdd40,GPL=3,DDSL=20,DDGA=4"
	for _, test := range []struct {
		geometry string
		from     Extent
		want     []Extent
	}{
		{larger, Extent{1, 3}, []Extent{{1, 3}}},
		{larger, Extent{25, 1}, []Extent{{51, 1}}},
		{larger, Extent{41, 7}, []Extent{{69, 7}}},
		{"sssd35,DDSL=3", Extent{25, 1}, nil},
		{"TC=20", Extent{41, 7}, nil},
	} {
		source, original := create("sssd35")
		must(t, source.extend(&Space{chain: []DEC{original}}, test.from))
		d, copied := create(test.geometry)
		must(t, d.ReserveLike(copied, source, original))
		if space, _ := d.Space(copied); !slices.Equal(space.Extents, test.want) {
			t.Errorf("%v on %s becomes %v, want %v", test.from, test.geometry, space.Extents, test.want)
		}
	}
}

// The answers are the original's.
func TestPDriveFindsFault(t *testing.T) {
	for text, want := range map[string]bool{
		"TC=97": true, "GPL=1": true, "DDSL=0": true, "TI=AHIJL": true, "TI=B,TD=B": true, "TI=E,TD=H": true,
		"TC=1": false, "TC=200": false, "SPT=11": false, "TSR=4": false, "GPL=0": false, "DDSL=35": false, "DDGA=7": false,
		"TI=AB": false, "TI=H": false, "TI=D": false, "TD=E": false, "TI=C,TD=B": false,
	} {
		if g, err := parseGeometry(text); err != nil || g.Accepted(false) != want {
			t.Errorf("%s is accepted: %t (%v)", text, !want, err)
		}
	}
}

func TestListingIsTheOriginals(t *testing.T) {
	d, err := Decode(corpus.Read(t, "newdos", "disks", "basic.jv1"))
	must(t, err)
	program, _ := volume{d}.Read("TOKENS/BAS")
	want, _ := volume{d}.Read("TOKENS/ASC")
	if got, err := Format.Listing(program); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the listing is %q (%v), want %q", got, err, want)
	}
	if _, err := Format.Listing(want); err != fs.ErrBinary {
		t.Errorf("text gives %v", err)
	}
}
