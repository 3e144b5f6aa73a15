package alltest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

// The folders in testdata/version1 stand for what users have stored, and must
// never be changed to suit the code.
func TestSidecarVersion1OpensWhole(t *testing.T) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			dir := filepath.Join("testdata", "version1", s.format.Name)
			read := func(name string) []byte {
				data, err := os.ReadFile(filepath.Join(dir, name))
				must(t, err)
				return data
			}
			type entry struct {
				Host, Name string
				Attrs      fs.Attrs
				Structure  bool
			}
			var stored struct {
				Geometry, Label string
				Attrs           fs.Attrs
				Files           []entry
			}
			must(t, json.Unmarshal(read(".dosfamily.json"), &stored))
			stored.Files = slices.DeleteFunc(stored.Files, func(e entry) bool { return e.Structure })

			drive, err := fs.Mount(afero.NewOsFs(), dir, s.format, fs.ReadOnly())
			must(t, err)
			if info := drive.Info(); info.Geometry != stored.Geometry || info.Label != stored.Label || info.Attrs.String() != stored.Attrs.String() {
				t.Errorf("the volume is %+v", info)
			}
			files, err := drive.List()
			must(t, err)
			if files = slices.DeleteFunc(files, func(f fs.File) bool { return f.Structure }); len(files) != len(stored.Files) {
				t.Fatalf("it has %v, and skips %v", files, drive.Skipped())
			}
			for _, e := range stored.Files {
				if e.Name == "" {
					e.Name, _ = s.format.Names.DiskName(e.Host)
				}
				whole := slices.ContainsFunc(files, func(f fs.File) bool {
					data, err := drive.Read(f.Key)
					return f.Name == e.Name && err == nil && cmp.Equal(data, read(e.Host)) && (e.Attrs == nil || cmp.Equal(f.Attrs, e.Attrs))
				})
				if !whole {
					t.Errorf("%+v is not among %+v", e, files)
				}
			}
		})
	}
}

func TestSidecarVersion1KeepsExactText(t *testing.T) {
	drive, err := fs.Mount(afero.NewOsFs(), "testdata/version1/newdos", systemNamed("newdos").format, fs.ReadOnly(), fs.HostText())
	must(t, err)
	for key, want := range map[string]string{"LF/TXT": "LF stays\n", fs.Key("A/DAT", 2): "twin\r"} {
		if got, err := drive.Read(key); string(got) != want {
			t.Errorf("%s has %q, %v; want %q", key, got, err, want)
		}
	}
}
