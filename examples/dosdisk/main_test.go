package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
)

// dosdisk runs a command that must end with a given status, and returns its output.
func dosdisk(t *testing.T, host afero.Fs, status int, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if got := (&tool{host: host, stdout: &stdout, stderr: &stderr}).main(args); got != status {
		t.Fatalf("%q: exit status %d, want %d\n%s", args, got, status, &stderr)
	}
	return stdout.String() + stderr.String()
}

func TestEveryCommandHasHelp(t *testing.T) {
	for _, c := range commands {
		if help := dosdisk(t, nil, exitOK, "help", c.name); !strings.Contains(help, "Example:\n  dosdisk "+c.name) {
			t.Errorf("the help is %s", help)
		}
	}
}

func TestPutTextInEveryForm(t *testing.T) {
	for _, f := range formats {
		host, image := afero.NewMemMapFs(), "disk."+f.Containers[0]
		dosdisk(t, host, exitOK, "new", "-system", f.Name, image)
		var first string
		for i, text := range []string{"a\nb\n", "a\r\nb\r\n", "\uFEFFa\nb", "\xFF\xFEa\x00\n\x00b\x00", "a\r\nb\r\n\x1A"} {
			name := fmt.Sprint("T", i)
			must(t, afero.WriteFile(host, name, []byte(text), 0o644))
			dosdisk(t, host, exitOK, "put", image, name, "-text")
			if i == 0 {
				first = dosdisk(t, host, exitOK, "cat", image, name)
			}
			got := dosdisk(t, host, exitOK, "cat", image, name)
			back := dosdisk(t, host, exitOK, "cat", "-text", image, name)
			if got != first || back != "a\nb\n" {
				t.Errorf("%s: %q is %q on the disk, and comes back as %q", f.Name, text, got, back)
			}
		}
	}
}

// readerContainers are those that a system's independent reader takes.
var readerContainers = map[string][]string{"newdos": {"dmk", "jv3", "jv1"}, "udos": {"img", "hfe"}, "pcos": {"img", "imd"}, "ptdos": {"svh"}}

func TestEveryGeometryAndContainer(t *testing.T) {
	for _, f := range formats {
		for _, g := range f.Geometries {
			t.Run(f.Name+" "+g.Name, func(t *testing.T) {
				t.Parallel()
				made := 0
				for _, container := range f.Containers {
					if made > 0 && !corpus.Thorough() {
						break
					}
					if _, err := f.New(fs.Blank{Geometry: g.Name, Container: container}); err == nil {
						made++
						fillAndCheck(t, f, g.Name, "disk."+container)
					}
				}
				if made == 0 {
					t.Error("no container holds it")
				}
			})
		}
	}
}

func fillAndCheck(t *testing.T, f *fs.Format, geometry, image string) {
	host := afero.NewMemMapFs()
	contents := map[string]string{}
	for i, name := range []string{"A", "B", "C"} {
		contents[name] = strings.Repeat(fmt.Sprintf("%c\x00\xFF%d", 'A'+i, i), 1024*(i+1))
		must(t, afero.WriteFile(host, name, []byte(contents[name]), 0o644))
	}
	dosdisk(t, host, exitOK, "new", "-system", f.Name, "-geometry", geometry, image)
	dosdisk(t, host, exitOK, "put", image, "A", "B")
	drive, err := fs.Open(host, image, formats...)
	must(t, err)
	if drive.Info().AppendOnly {
		dosdisk(t, host, exitFailure, "rm", image, "A")
	} else {
		dosdisk(t, host, exitOK, "rm", image, "A")
		dosdisk(t, host, exitFailure, "cat", image, "A")
	}
	dosdisk(t, host, exitOK, "put", image, "C")
	dosdisk(t, host, exitOK, "check", image)
	if dosdisk(t, host, exitOK, "cat", image, "[BC]") != contents["B"]+contents["C"] && dosdisk(t, host, exitOK, "cat", image, "[BC]") != contents["C"]+contents["B"] {
		t.Errorf("%s: the files have changed", image)
	}

	readable := readerContainers[f.Name]
	if os.Getenv("DOSFAMILY_CORPUS") == "" || readable == nil || !corpus.Thorough() {
		return
	}
	if !strings.Contains(strings.Join(readable, " "), filepath.Ext(image)[1:]) {
		dosdisk(t, host, exitOK, "convert", image, "other."+readable[0])
		image = "other." + readable[0]
	}
	drive, err = fs.Open(host, image, formats...)
	must(t, err)
	corpus.Agrees(t, f.Name, drive.Disk())
}

func TestExtractRecoversCorpus(t *testing.T) {
	systems := []string{"newdos", "udos", "pcos"}
	out := t.TempDir()
	args := []string{"extract", "-o", out}
	for _, system := range systems {
		args = append(args, corpus.Path(t, system, "disks"))
	}
	dosdisk(t, afero.NewOsFs(), exitFailure, args...)
	manifest, err := os.ReadFile(filepath.Join(out, manifestName))
	must(t, err)
	got := map[string][]string{}
	for line := range bytes.Lines(manifest) {
		var row manifestRow
		must(t, json.Unmarshal(line, &row))
		state := "damaged"
		if row.Damage == nil {
			content, err := os.ReadFile(filepath.Join(out, row.Path))
			must(t, err)
			state = fmt.Sprintf("%x", sha256.Sum256(content))
			if state != *row.SHA256 {
				t.Errorf("%s is not as the manifest says", row.Path)
			}
		}
		got[row.Image] = append(got[row.Image], row.File+" "+state)
	}

	want := map[string][]string{}
	for _, system := range systems {
		for _, image := range corpus.Images(t, system) {
			path := corpus.Path(t, system, "disks", image)
			for _, volume := range corpus.Expected(t, system, image) {
				for _, f := range volume.Files {
					if f.Damaged {
						f.SHA256 = "damaged"
					}
					want[path] = append(want[path], f.Name+" "+f.SHA256)
				}
			}
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestZipBombs(t *testing.T) {
	for want, header := range map[string]zip.FileHeader{
		"zip bomb":              {UncompressedSize64: fs.MaxImageSize, CompressedSize64: 1},
		"larger than the limit": {UncompressedSize64: 1 << 40, CompressedSize64: 1},
		"checksum":              {UncompressedSize64: 1, CompressedSize64: 1, CRC32: 7},
	} {
		var packed bytes.Buffer
		archive := zip.NewWriter(&packed)
		for i := range 20 {
			header.Name = fmt.Sprint(i)
			w, err := archive.CreateRaw(new(header))
			must(t, err)
			_, err = w.Write([]byte{0})
			must(t, err)
		}
		must(t, archive.Close())
		var output strings.Builder
		host := afero.NewMemMapFs()
		must(t, afero.WriteFile(host, "bomb.zip", packed.Bytes(), 0o644))
		(&tool{host: host, stdout: &output, stderr: &output}).main([]string{"extract", "-o", "out", "bomb.zip"})
		if !strings.Contains(output.String(), want) {
			t.Errorf("the output is %s, want %q in it", &output, want)
		}
	}
}

// Each inner zip file is harmless, and all of them together are not.
func TestNestedZipBomb(t *testing.T) {
	var inner bytes.Buffer
	archive := zip.NewWriter(&inner)
	for i := range 100 {
		_, err := archive.CreateRaw(&zip.FileHeader{Name: fmt.Sprint(i), Method: zip.Deflate, UncompressedSize64: 1 << 20})
		must(t, err)
	}
	must(t, archive.Close())
	members := map[string]string{}
	for i := range 1000 {
		members[fmt.Sprint(i, ".zip")] = inner.String()
	}
	host := afero.NewMemMapFs()
	must(t, afero.WriteFile(host, "bomb.zip", []byte(zipped(t, members)), 0o644))
	output := dosdisk(t, host, exitFailure, "extract", "-o", "out", "bomb.zip")
	if lines := strings.Count(output, "\n"); !strings.Contains(output, "zip bomb") || lines > 1000 {
		t.Errorf("the bomb was not refused early: there are %d lines", lines)
	}
}

func TestDiskWithoutAnyReadableEntryIsInTheManifest(t *testing.T) {
	format := &fs.Format{Name: "test", Decode: func(image []byte) (fs.Disk, error) { return fs.NewUnformatted("raw", image), nil }}
	host := afero.NewMemMapFs()
	must(t, afero.WriteFile(host, "disks/lost", []byte("sectors"), 0o644))
	var output strings.Builder
	x := extraction{tool: &tool{host: host, stdout: &output, stderr: &output, formats: []*fs.Format{format}}, dir: "out"}
	must(t, x.run([]string{"disks"}))
	manifest, err := afero.ReadFile(host, filepath.Join("out", manifestName))
	must(t, err)
	wantOutput(t, output.String(), "unreadable: 1")
	wantOutput(t, string(manifest), `"unreadable":true`, fs.ErrUnformatted.Error())
}
