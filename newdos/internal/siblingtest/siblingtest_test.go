package siblingtest_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/newdos/internal/siblingtest"
)

func TestImageHoldsTheRawSectors(t *testing.T) {
	for _, sample := range siblingtest.Samples() {
		media, err := floppy.Decode(sample.Image(floppy.JV3))
		if err != nil {
			t.Fatal(err)
		}
		var data []byte
		for cylinder := range media.Cylinders() {
			for head := range media.Heads() {
				for _, sector := range media.Track(cylinder, head) {
					data = append(data, sector.Data...)
				}
			}
		}
		if !bytes.Equal(data, sample.Raw) {
			t.Errorf("%s: the image differs from the raw sectors", sample.DOS)
		}
	}
}

// The samples would prove nothing if they shared a mistake with package disk.
func TestIndependentReaderFindsTheFiles(t *testing.T) {
	reader := corpus.Path(t, "newdos", "siblings.py")
	path := filepath.Join(t.TempDir(), "sample.jv3")
	for _, sample := range siblingtest.Samples() {
		if err := os.WriteFile(path, sample.Image(floppy.JV3), 0o644); err != nil {
			t.Fatal(err)
		}
		for name, want := range sample.Files {
			got, err := exec.Command("python3", "-B", reader, path, name).Output()
			if err != nil || !bytes.Equal(got, want) {
				t.Errorf("%s: %s has %d bytes that are not its %d (%v)", sample.DOS, name, len(got), len(want), err)
			}
		}
	}
}
