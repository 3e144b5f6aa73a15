package disk

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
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

var blanks = []fs.Blank{
	{Geometry: "sssd35", Container: "jv1"},
	{Geometry: "ssdd40", Container: "jv3"},
	{Geometry: "dssd40", Container: "dmk"},
	{Geometry: "TI=CK,TD=G,TC=39,SPT=36,GPL=4,DDGA=3", Container: "dmk"},
	{Geometry: "ssdd40,TI=CIL,TC=35", Container: "imd"},
	{Geometry: "sssd35,TI=AJ,TC=30,DDSL=9", Container: "hfe"},
}

func TestVolume(t *testing.T) {
	for _, blank := range blanks {
		t.Run(blank.Container, func(t *testing.T) {
			t.Parallel()
			volumetest.Run(t, Format, blank, fs.Attrs{"lrl": "10", "level": "5", "access": "45B8", "invisible": "true"})
		})
	}
}

func TestRealDisks(t *testing.T) { corpus.TestImages(t, Format) }

func TestRealDisksAreWritable(t *testing.T) {
	for _, name := range corpus.Images(t, "newdos") {
		d, err := Decode(corpus.Read(t, "newdos", "disks", name))
		must(t, err)
		if reason := d.guard.ReadOnly(); reason != nil {
			t.Logf("%s: %v", name, reason)
			if !d.media.WriteProtected() {
				t.Fail()
			}
		}
	}
}

// fragmented returns a disk on which BIG has enough extents for three entries.
func fragmented(t testing.TB, blank fs.Blank) *Disk {
	d, err := newBlank(blank)
	must(t, err)
	v := volume{d}
	for i := range 20 {
		must(t, v.Write(fmt.Sprint("F", i), bytes.Repeat([]byte{byte(i)}, GranuleSize-i), nil))
	}
	for i := 0; i < 20; i += 2 {
		must(t, v.Remove(fmt.Sprint("F", i)))
	}
	must(t, v.Write("BIG", bytes.Repeat([]byte("0123456789"), 1500), nil))
	return d
}

func TestIndependentReaderAgrees(t *testing.T) {
	for _, g := range Format.Geometries {
		for _, container := range []string{"jv3", "dmk"} {
			corpus.Agrees(t, "newdos", fragmented(t, fs.Blank{Geometry: g.Name, Container: container}))
		}
	}
	for _, blank := range blanks[:4] {
		corpus.Agrees(t, "newdos", fragmented(t, blank))
	}
}

func TestEmptyDirectoryIsTheOriginals(t *testing.T) {
	for _, name := range []string{"empty.jv1", "empty-dssd40.dmk", "empty-ssdd35-gpl4-i.dmk", "empty-m3.jv3"} {
		original, err := Decode(corpus.Read(t, "newdos", "disks", name))
		must(t, err)
		g := original.geometry
		ours, err := New(floppy.DMK, g, original.Label(), DefaultSettings(g))
		must(t, err)
		for n := range g.DDGA * SectorsPerGranule {
			want, _ := original.directorySector(n)
			if got, _ := ours.directorySector(n); !bytes.Equal(got, want) {
				t.Errorf("%s: directory sector %d is\n% X, want\n% X", name, n, got, want)
			}
		}
		want, _ := original.Settings()
		if got, _ := ours.Settings(); !bytes.Equal(got[:driveEntrySize], want[:driveEntrySize]) {
			t.Errorf("%s: the drive entry is % X, want % X", name, got[:driveEntrySize], want[:driveEntrySize])
		}
	}
}

func TestHashes(t *testing.T) {
	for text, want := range map[string]byte{"BOOT/SYS": 0xA2, "DIR/SYS": 0xC4, "BASIC/CMD": 0xF0, "NEW": 0x36} {
		if name, _ := ParseName(text); name.hash() != want {
			t.Errorf("%s hashes to %02X, want %02X", text, name.hash(), want)
		}
	}
	for text, want := range map[string]Password{"": NoPassword, "PASSWORD": 0x42E0, "SECRET": 0x45B8, "ZZZZZZZZ": 0x3FBD} {
		if got := HashPassword(text); got != want {
			t.Errorf("password %q hashes to %v, want %v", text, got, want)
		}
	}
}

func TestDamage(t *testing.T) {
	big, _ := ParseName("BIG")
	tests := []struct {
		name              string
		spoil             func(e entry, dec DEC)
		want              fs.ProblemKind
		unreadable, risky bool
	}{
		{"looping chain", func(e entry, dec DEC) { e[entryLink] = byte(dec) }, fs.BrokenChain, true, true},
		{"link to another file", func(e entry, _ DEC) { e[entryLink] = byte(directoryDEC) }, fs.BrokenChain, true, true},
		{"extent past the end", func(e entry, _ DEC) { e[entryExtents] = 0xF0 }, fs.OutOfRange, true, true},
		{"extent in the directory", func(e entry, _ DEC) { e[entryExtents] = 17 }, fs.CrossLinked, false, true},
		{"extent in free space", func(e entry, _ DEC) { e[entryExtents] = 30 }, fs.MarkedFree, false, true},
		{"end past the space", func(e entry, _ DEC) { e[entrySectors+1] = 0xFF }, fs.WrongSize, true, false},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			d := fragmented(t, blanks[2])
			f, err := d.Find(big)
			must(t, err)
			must(t, d.editEntry(f.DEC, func(e entry) { test.spoil(e, f.DEC) }))
			image, err := d.Bytes()
			must(t, err)
			d, err = Decode(image)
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

func TestStructureThatNoEntryOwns(t *testing.T) {
	longerDirectory := func(d *Disk) error {
		d.geometry.DDGA++
		return errors.Join(d.setHash(hitExtraSectors, SectorsPerGranule), d.MarkDirectory(false))
	}
	for _, test := range []struct {
		name     string
		fileSize int
		spoil    func(*Disk) error
		want     fs.ProblemKind
	}{
		{"directory in a file", 2 * GranuleSize, longerDirectory, fs.CrossLinked},
		{"directory in free space", 0, longerDirectory, fs.MarkedFree},
		{"boot sector in free space", 0, func(d *Disk) error { return d.Kill(bootDEC) }, fs.MarkedFree},
	} {
		d, err := newBlank(fs.Blank{Geometry: "TC=4,DDSL=1", Container: "jv3"})
		must(t, err)
		must(t, errors.Join(volume{d}.Write("A", make([]byte, test.fileSize), nil), test.spoil(d)))
		image, err := d.Bytes()
		must(t, err)
		d, err = Decode(image)
		must(t, err)
		if problems := (volume{d}).Check().Problems; len(problems) != 1 || problems[0].Kind != test.want {
			t.Errorf("%s: Check finds %v, want %s", test.name, problems, test.want)
		}
		if err := (volume{d}).Write("NEW", nil, nil); !errors.Is(err, fs.ErrReadOnly) {
			t.Errorf("%s: writing gives %v", test.name, err)
		}
	}
}

func TestNamesWithSlashes(t *testing.T) {
	d, err := newBlank(blanks[0])
	must(t, err)
	for size, name := range []string{"A       B  ", "A/B        ", "A       /B ", "A/      B  "} {
		f, err := d.Create(NewFile(Name([]byte(name))))
		must(t, err)
		f.Size = size
		must(t, volume{d}.store(f, nil, false))
	}
	files, err := volume{d}.List()
	must(t, err)
	for _, f := range files {
		if data, err := (volume{d}).Read(f.Key); err != nil || int64(len(data)) != f.Size {
			t.Errorf("%s has %d bytes, but reads as %d with %v", f.Key, f.Size, len(data), err)
		}
	}
}

func TestCutShort(t *testing.T) {
	for _, blank := range blanks {
		d := fragmented(t, blank)
		must(t, volume{d}.Write("REST", bytes.Repeat([]byte("0123456789"), d.FreeGranules()*GranuleSize/10), nil))
		image, err := d.Bytes()
		must(t, err)
		for _, size := range []int{3000, 5 * 2560, len(image) / 2, len(image) / 2560 * 2560 * 6 / 7, len(image) - 200} {
			cut, err := Decode(image[:size])
			if err == nil {
				err = cut.guard.ReadOnly()
			}
			if !errors.Is(err, fs.ErrCutShort) {
				t.Errorf("%s cut to %d of %d bytes gives %v", blank.Container, size, len(image), err)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, container := range []string{"jv1", "jv3", "imd"} {
		d, err := newBlank(fs.Blank{Geometry: "TC=4,DDSL=1", Container: container})
		must(f, err)
		must(f, volume{d}.Write("A/TXT", make([]byte, 2000), nil))
		image, err := d.Bytes()
		must(f, err)
		f.Add(image)
	}
	f.Fuzz(func(t *testing.T, image []byte) { volumetest.Exercise(t, Format, image) })
}
