package disk

import (
	"bytes"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/fs/volumetest"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/newdos/internal/siblingtest"
)

// contents reads every intact file of a volume, and names the damaged ones.
func contents(t testing.TB, v fs.Volume) (intact map[string][]byte, damaged []string) {
	intact = map[string][]byte{}
	files, _ := v.List() // The directory may be damaged.
	for _, f := range files {
		data, err := v.Read(f.Key)
		switch {
		case (err != nil) != (f.Damage != nil):
			t.Errorf("%s is listed with damage %v, but reads with %v", f.Name, f.Damage, err)
		case f.Structure:
		case err != nil:
			damaged = append(damaged, f.Name)
		default:
			intact[f.Key] = data
		}
	}
	return intact, damaged
}

func wantFiles(t testing.TB, v fs.Volume, want map[string][]byte) {
	t.Helper()
	got, damaged := contents(t, v)
	for name, data := range want {
		if found, ok := got[name]; !ok || !bytes.Equal(found, data) {
			t.Errorf("%s has %d bytes that are not its %d", name, len(found), len(data))
		}
	}
	if len(got) != len(want) || len(damaged) > 0 {
		t.Errorf("%d files are intact and %q damaged, want %d intact", len(got), damaged, len(want))
	}
}

func TestSiblings(t *testing.T) {
	for _, sample := range siblingtest.Samples() {
		for name, image := range map[string][]byte{"jv3": sample.Image(floppy.JV3), "imd": sample.Image(floppy.IMD), "img": sample.Raw} {
			t.Run(sample.DOS+" "+name, func(t *testing.T) {
				d, err := Decode(image)
				must(t, err)
				v := volume{d}
				wantFiles(t, v, sample.Files)
				if info := v.Info(); info.DOS != sample.DOS || info.Label != "SAMPLE" || info.Free != sample.Free || d.Container() != name {
					t.Errorf("the %s has %+v, want %d bytes free", d.Container(), info, sample.Free)
				}
				if problems := v.Check().Problems; len(problems) > 0 {
					t.Errorf("Check finds %v", problems)
				}
				if err := v.Write("NEW", nil, nil); !errors.Is(err, fs.ErrReadOnly) || !strings.Contains(err.Error(), sample.DOS) {
					t.Errorf("writing gives %v", err)
				}

				note, _ := ParseName("NOTE/TXT")
				if f, err := d.Find(note); err != nil || !f.Modified.Equal(sample.Date) || f.Update != NoPassword || f.Access != NoPassword {
					t.Errorf("the note is %+v (%v), want the date %v", f, err, sample.Date)
				}
				deleted, err := fs.Deleted(v)
				must(t, err)
				wantFiles(t, deleted, sample.Deleted)
			})
		}
	}
}

func TestConvertedSiblingHasItsOwnMarks(t *testing.T) {
	for _, sample := range siblingtest.Samples() {
		d, err := Decode(sample.Raw)
		must(t, err)
		d, err = convert(d, "jv3")
		must(t, err)
		if image, _ := d.Bytes(); !bytes.Equal(image, sample.Image(floppy.JV3)) {
			t.Errorf("%s: the converted dump differs from the disk", sample.DOS)
		}
	}
}

func TestLDOSDates(t *testing.T) {
	for _, test := range []struct {
		month, dayYear, high, low byte
		newDates                  bool
		want                      string
	}{
		{0x49, 9<<3 | 7, 0x96, 0x42, false, "1987-09-09 00:00"},
		{0x0B, 11<<3 | 1, 23<<3 | 7, 3<<5 | 9, true, "1989-11-11 23:59"},
		{0x02, 29<<3 | 5, 0, 12, true, "2024-02-29 00:00"},
		{0x00, 0, 0x96, 0x42, true, "0001-01-01 00:00"},
	} {
		e := entry{entryMonth: test.month, entryYear: test.dayYear, entryAccess: test.high, entryAccess + 1: test.low}
		if got := ldosTime(e, test.newDates).Format("2006-01-02 15:04"); got != test.want {
			t.Errorf("% X is %s, want %s", e, got, test.want)
		}
	}
}

func TestNamesOfSystems(t *testing.T) {
	for version, want := range map[byte]string{Version2: "", 0x21: "TRSDOS 2", 0x34: "DOSPLUS 3.4", 0x51: "LDOS 5.1", 0x62: "TRSDOS 6.2"} {
		d, err := newBlank(blanks[0])
		must(t, err)
		must(t, d.editDirectory(gatSector, func(gat []byte) { gat[gatVersion] = version }))
		if got := decodeAgain(t, d).DOS(); got != want {
			t.Errorf("version %02X is %q, want %q", version, got, want)
		}
	}
}

// realImages returns the names of the images in a folder of the corpus.
func realImages(t *testing.T, folder string) (names []string) {
	listings, _ := filepath.Glob(corpus.Path(t, "newdos", folder, "*.json"))
	if len(listings) == 0 {
		t.Fatalf("the corpus has no images in %s", folder)
	}
	for _, listing := range listings {
		names = append(names, strings.TrimSuffix(filepath.Base(listing), ".json"))
	}
	return names
}

func TestRealSiblings(t *testing.T) {
	for _, name := range realImages(t, "siblings") {
		t.Run(name, func(t *testing.T) {
			d, err := Decode(corpus.Read(t, "newdos", "siblings", name))
			must(t, err)
			var files struct{ Volumes []corpus.Volume }
			var facts struct {
				Volumes []struct {
					Granules int `json:"free_granules"`
					Entries  int `json:"free_fdes"`
					Files    []struct{ Date string }
				}
			}
			recorded := corpus.Read(t, "newdos", "siblings", name+".json")
			must(t, errors.Join(json.Unmarshal(recorded, &files), json.Unmarshal(recorded, &facts)))
			corpus.Compare(t, d, files.Volumes)

			want := facts.Volumes[0]
			if d.FreeGranules() != want.Granules || d.FreeEntries() != want.Entries {
				t.Errorf("%d granules and %d entries are free, want %d and %d", d.FreeGranules(), d.FreeEntries(), want.Granules, want.Entries)
			}
			listed, err := d.Files()
			must(t, err)
			for i, f := range listed {
				date := want.Files[i].Date
				if f.Modified.IsZero() != (date == "") || !strings.HasPrefix(f.Modified.Format(time.DateTime), date) {
					t.Errorf("%v is dated %v, want %q", f.Name, f.Modified, date)
				}
			}
			harmful := slices.DeleteFunc(d.check().Problems, func(p fs.Problem) bool { return p.Harmless })
			if len(harmful) > 0 && len(files.Volumes[0].Problems) == 0 {
				t.Errorf("Check finds %v", harmful)
			}
			t.Log(d.DOS(), d.geometry, harmful)
		})
	}
}

// fuzzSibling changes the boot sector and the directory of a sample, since a
// fuzzer that had a whole image to change would rarely hit them.
func fuzzSibling(f *testing.F, sample siblingtest.Sample) {
	const fuzzedSectors = 6
	start := sample.Directory * SectorSize
	f.Add(sample.Raw[:SectorSize], sample.Raw[start:][:fuzzedSectors*SectorSize])
	f.Fuzz(func(t *testing.T, boot, directory []byte) {
		image := slices.Clone(sample.Raw)
		copy(image, boot)
		copy(image[start:], directory)
		volumetest.Exercise(t, Format, image)
		if d, err := Decode(image); err == nil {
			deleted, _ := fs.Deleted(volume{d})
			contents(t, deleted)
		}
	})
}

func FuzzTRSDOS(f *testing.F) { fuzzSibling(f, siblingtest.TRSDOS(0x13)) }
func FuzzLDOS(f *testing.F)   { fuzzSibling(f, siblingtest.LDOS(1)) }
