package alltest

import (
	"bytes"
	"encoding/json"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/dumptest"
)

func decodeDump(t *testing.T, name string) (fs.Disk, *fs.Format, error) {
	var formats []*fs.Format
	for _, s := range systems {
		formats = append(formats, s.format)
	}
	return fs.Decode(corpus.Read(t, "dumps", name), formats...)
}

// TestCorpusDumps opens the corpus's flawed images, without naming their systems.
func TestCorpusDumps(t *testing.T) {
	listings, err := filepath.Glob(corpus.Path(t, "dumps", "*.json"))
	if len(listings) == 0 {
		t.Fatalf("the corpus has no dumps (error: %v)", err)
	}
	for _, listing := range listings {
		name := strings.TrimSuffix(filepath.Base(listing), ".json")
		t.Run(name, func(t *testing.T) {
			var want struct{ Volumes []corpus.Volume }
			must(t, json.Unmarshal(corpus.Read(t, "dumps", name+".json"), &want))
			disk, _, err := decodeDump(t, name)
			must(t, err)
			corpus.Compare(t, disk, want.Volumes)
			if strings.Contains(name, "missing") && disk.Guard().ReadOnly() == nil {
				t.Error("it is writable")
			}
		})
	}
	for _, name := range []string{"pcos-doublestep.hfe.gz", "pcos-500k.hfe.gz"} {
		disk, format, err := decodeDump(t, name)
		must(t, err)
		if problems := disk.Volumes()[0].Check().Problems; format.Name != "pcos" || len(problems) > 0 {
			t.Errorf("%s is a disk of %s, with %v", name, format.Name, problems)
		}
	}
	_, _, err = decodeDump(t, "extended.dsk")
	if known, ok := errors.AsType[*floppy.ContainerError](err); !ok || known.Container != "extended DSK" {
		t.Errorf("extended.dsk gives %v", err)
	}
}

// formatCommands has each system's command that formats drive 1 without a question.
var formatCommands = map[string]string{"newdos": "FORMAT 1,NEW,,,NDMW,Y", "pcos": "vf %n 1:", "udos": "FORMAT D=1 ID=NEW Q=N"}

func TestFormattingKeepsHFESettings(t *testing.T) {
	const interfaceAt, singleStepAt = 16, 21
	for name, command := range formatCommands {
		s := systemNamed(name)
		host := afero.NewMemMapFs()
		s.populate(t, host, true)
		disk, err := s.format.New(fs.Blank{Geometry: s.format.Geometries[0].Name, Container: "hfe"})
		must(t, errors.Join(err, disk.Volumes()[0].Write("OLD", nil, nil)))
		image, err := disk.Bytes()
		image[interfaceAt], image[singleStepAt] = 2, 0
		must(t, errors.Join(err, afero.WriteFile(host, "d1", image, 0o644)))

		must(t, s.start(t, host, "d0", "d1").prepare(t, command)())
		after, err := afero.ReadFile(host, "d1")
		must(t, err)
		formatted, err := s.format.Decode(after)
		must(t, err)
		if _, err := formatted.Volumes()[0].Read("OLD"); err == nil || after[interfaceAt] != 2 || after[singleStepAt] != 0 {
			t.Errorf("%s: the old file gives %v, and the header is % X", name, err, after[:26])
		}
	}
}

func TestUnformattedImagesCanBeFormatted(t *testing.T) {
	rawSizes := map[string]int{"newdos": 89600, "pcos": 286720, "udos": 655360}
	for name, command := range formatCommands {
		for container, image := range map[string][]byte{
			"dmk": []byte("\x00\x28\x00\x19\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"),
			"imd": []byte("IMD 1.18\r\n\x1A"),
			"hfe": dumptest.Tracks{}.Image(t, floppy.HFE),
			"raw": bytes.Repeat([]byte{0xE5}, rawSizes[name]),
		} {
			t.Run(name+" "+container, func(t *testing.T) {
				s := systemNamed(name)
				host := afero.NewMemMapFs()
				s.populate(t, host, true)
				must(t, afero.WriteFile(host, "d1", image, 0o644))
				must(t, s.start(t, host, "d0", "d1").prepare(t, command)())

				after, err := afero.ReadFile(host, "d1")
				must(t, err)
				disk, err := s.format.Decode(after)
				must(t, err)
				must(t, disk.Volumes()[0].Write("NEW", []byte("text"), nil))
				if container == "raw" && len(after) != len(image) || container != "raw" && disk.Container() != container {
					t.Errorf("it has become %s, of %d bytes", disk.Container(), len(after))
				}
			})
		}
	}
}
