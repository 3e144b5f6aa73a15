package disk

import (
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/volumetest"
	"example.com/dosfamily/internal/corpus"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestVolume(t *testing.T) {
	attrs := fs.Attrs{"type": "P", "subtype": "3", "rl": "512", "properties": "WS", "entry": "4010", "segments": "4000+0100,8000+0020", "created": "880315"}
	for _, blank := range []fs.Blank{{}, {Geometry: "80x16", Container: "imd"}, {Geometry: "40x16", Container: "hfe", Label: "SMALL"}} {
		t.Run(blank.Geometry+blank.Container, func(t *testing.T) {
			if testing.Short() && blank.Container != "" {
				t.Skip("one container is enough for a short run")
			}
			volumetest.Run(t, Format, blank, attrs)
		})
	}
}

func TestRealImages(t *testing.T) { corpus.TestImages(t, Format) }

func TestRealImagesCheckAsTheReaderDoes(t *testing.T) {
	for _, name := range corpus.Images(t, "udos") {
		d, err := Decode(corpus.Read(t, "udos", "disks", name))
		must(t, err)
		for i, want := range corpus.Expected(t, "udos", name) {
			if got := d.Volumes()[i].Check().Problems; (len(got) > 0) != (len(want.Problems) > 0) {
				t.Errorf("%s: Check finds %v, and the reader %q", name, got, want.Problems)
			}
		}
	}
}

func TestReaderAgrees(t *testing.T) {
	corpus.Path(t, "udos")
	for _, g := range Format.Geometries {
		for _, container := range Format.Containers {
			d, err := Format.New(fs.Blank{Geometry: g.Name, Container: container})
			must(t, err)
			v := d.Volumes()[0]
			for _, length := range []string{"128", "256", "512", "1024", "2048", "4096"} {
				must(t, v.Write("R"+length, []byte(strings.Repeat(length+"\r", 3500)), fs.Attrs{"rl": length}))
			}
			must(t, v.Remove("R256"))
			must(t, v.Write("LAST", []byte{0, 1, 2}, nil))
			if container == "imd" || container == "dmk" { // which the reader lacks
				d, err = Format.Convert(d, rawName)
				must(t, err)
			}
			corpus.Agrees(t, "udos", d)
		}
	}
}
