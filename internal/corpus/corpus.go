// Package corpus gives tests the real disks, the recorded dialogues and the
// independent readers, which are not part of the project. They lie in the
// folder that DOSFAMILY_CORPUS names; without it, those tests are skipped.
package corpus

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

// Path returns a path within the corpus, or skips the test.
func Path(t testing.TB, elements ...string) string {
	t.Helper()
	root := os.Getenv("DOSFAMILY_CORPUS")
	if root == "" {
		t.Skip("DOSFAMILY_CORPUS does not name the folder with the corpus")
	}
	if !filepath.IsAbs(root) {
		t.Fatalf("DOSFAMILY_CORPUS is %q, and must be an absolute path", root)
	}
	return filepath.Join(append([]string{root}, elements...)...)
}

// Thorough reports whether to try every case where a test would otherwise take
// a sample. DOSFAMILY_THOROUGH turns that on, and -short off.
func Thorough() bool { return os.Getenv("DOSFAMILY_THOROUGH") != "" && !testing.Short() }

// Read returns a file of the corpus, or skips the test.
func Read(t testing.TB, elements ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(Path(t, elements...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Disks returns a file system in memory with copies of a system's images, each
// under its own name.
func Disks(t testing.TB, system string, names ...string) afero.Fs {
	t.Helper()
	host := afero.NewMemMapFs()
	for _, name := range names {
		if err := afero.WriteFile(host, name, Read(t, system, "disks", name), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return host
}

// Images returns the names of all images of a system.
func Images(t testing.TB, system string) []string {
	t.Helper()
	listings, _ := filepath.Glob(Path(t, system, "disks", "*.json"))
	if len(listings) == 0 {
		t.Fatalf("the corpus has no images of %s", system)
	}
	for i, listing := range listings {
		listings[i] = strings.TrimSuffix(filepath.Base(listing), ".json")
	}
	return listings
}

// A Volume is a volume as the independent reader sees it.
type Volume struct {
	Problems []string
	Files    []File
}

// A File is a file as the independent reader sees it.
type File struct {
	Name    string
	Size    int64
	SHA256  string
	Damaged bool
}

func parse(t testing.TB, listing []byte) []Volume {
	t.Helper()
	var image struct{ Volumes []Volume }
	if err := json.Unmarshal(listing, &image); err != nil {
		t.Fatal(err)
	}
	return image.Volumes
}

// Expected returns what the corpus records for an image.
func Expected(t testing.TB, system, image string) []Volume {
	t.Helper()
	return parse(t, Read(t, system, "disks", image+".json"))
}

// Agrees runs the independent reader on a disk. The test fails if the reader
// finds a problem, or other files than the disk lists.
func Agrees(t testing.TB, system string, disk fs.Disk) {
	t.Helper()
	reader, path := Path(t, system, "reader.py"), filepath.Join(t.TempDir(), "disk."+disk.Container())
	if err := fs.Create(afero.NewOsFs(), path, disk); err != nil {
		t.Fatal(err)
	}
	listing, err := exec.Command("python3", reader, path).CombinedOutput()
	if err != nil {
		t.Fatalf("the independent reader: %v\n%s", err, listing)
	}
	volumes := parse(t, listing)
	for _, v := range volumes {
		if len(v.Problems) > 0 {
			t.Errorf("the independent reader finds problems: %q", v.Problems)
		}
	}
	// Not every reader lists in directory order.
	compare(t, disk, volumes, cmpopts.SortSlices(func(a, b File) bool { return a.Name < b.Name }))
}

// Compare checks a disk's names, order, sizes, contents and damage.
func Compare(t testing.TB, disk fs.Disk, want []Volume) {
	t.Helper()
	compare(t, disk, want, cmp.Options{})
}

func compare(t testing.TB, disk fs.Disk, want []Volume, option cmp.Option) {
	t.Helper()
	volumes := disk.Volumes()
	if len(volumes) != len(want) {
		t.Fatalf("the disk has %d volumes, want %d", len(volumes), len(want))
	}
	ignoreDamaged := cmp.Transformer("", func(f File) [3]any {
		if f.Damaged {
			return [3]any{f.Name, "damaged"}
		}
		return [3]any{f.Name, f.Size, f.SHA256}
	})
	for i, v := range volumes {
		if diff := cmp.Diff(want[i].Files, Files(t, v), ignoreDamaged, cmpopts.EquateEmpty(), option); diff != "" {
			t.Errorf("volume %d (-reader +ours):\n%s", i, diff)
		}
	}
}

// Files reads every file of a volume.
func Files(t testing.TB, v fs.Volume) []File {
	t.Helper()
	listed, err := v.List()
	if err != nil {
		t.Logf("listing: %v", err)
	}
	var files []File
	for _, f := range listed {
		data, err := v.Read(f.Key)
		if (err != nil) != (f.Damage != nil) || err == nil && int64(len(data)) != f.Size {
			t.Errorf("%s is listed with %d bytes and damage %v, but reads as %d with %v", f.Name, f.Size, f.Damage, len(data), err)
		}
		sum := sha256.Sum256(data)
		files = append(files, File{f.Name, f.Size, hex.EncodeToString(sum[:]), err != nil})
	}
	return files
}

// TestImages holds a format to every image of its system: the files are as
// recorded, and reading changes no byte.
func TestImages(t *testing.T, format *fs.Format) {
	for _, name := range Images(t, format.Name) {
		t.Run(name, func(t *testing.T) {
			image := Read(t, format.Name, "disks", name)
			disk, _, err := fs.Decode(image, format)
			if err != nil {
				t.Fatal(err)
			}
			Compare(t, disk, Expected(t, format.Name, name))
			for _, v := range disk.Volumes() {
				v.Check()
			}
			if after, err := disk.Bytes(); err != nil || string(after) != string(Read(t, format.Name, "disks", name)) {
				t.Errorf("reading changed the image (error: %v)", err)
			}
		})
	}
}
