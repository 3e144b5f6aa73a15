package main

import (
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

	"example.com/dosfamily/internal/corpus"
)

// scratchOver returns a host on which the corpus can be read, and whose writes
// stay in memory.
func scratchOver(t *testing.T, elements ...string) afero.Fs {
	return afero.NewCopyOnWriteFs(afero.NewBasePathFs(afero.NewOsFs(), corpus.Path(t, elements...)), afero.NewMemMapFs())
}

// extracted returns the digest of each file that extract writes for a source, or "damaged".
func extracted(t *testing.T, host afero.Fs, source string) (files map[string]string, status int) {
	out := "out-" + source
	var output strings.Builder
	status = (&tool{host: host, stdout: &output, stderr: &output}).main([]string{"extract", "-o", out, source})
	manifest, err := afero.ReadFile(host, filepath.Join(out, manifestName))
	must(t, err)
	files = map[string]string{}
	for line := range bytes.Lines(manifest) {
		var row manifestRow
		must(t, json.Unmarshal(line, &row))
		if row.Unreadable {
			t.Fatalf("%s is unreadable: %s", source, *row.Damage)
		}
		files[row.File] = "damaged"
		if row.Damage == nil {
			content, err := afero.ReadFile(host, filepath.Join(out, row.Path))
			must(t, err)
			files[row.File] = fmt.Sprintf("%x", sha256.Sum256(content))
		}
	}
	return files, status
}

// wantListing compares an image's files with the independent reader's listing.
func wantListing(t *testing.T, host afero.Fs, image, listing string) {
	content, err := afero.ReadFile(host, listing)
	must(t, err)
	var expected struct{ Volumes []corpus.Volume }
	must(t, json.Unmarshal(content, &expected))
	want, wantStatus := map[string]string{}, exitOK
	for _, f := range expected.Volumes[0].Files {
		want[f.Name] = f.SHA256
		if f.Damaged {
			want[f.Name] = "damaged"
			wantStatus = exitFailure
		}
	}
	got, status := extracted(t, host, image)
	if diff := cmp.Diff(want, got); diff != "" || status != wantStatus {
		t.Errorf("%s: exit status %d, want %d (-want +got):\n%s", image, status, wantStatus, diff)
	}
	if wantStatus == exitFailure {
		dosdisk(t, host, exitFailure, "check", image)
	}
}

func wantOutput(t *testing.T, output string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(output, part) {
			t.Errorf("%q is missing from:\n%s", part, output)
		}
	}
}

func wantBlankPCOS(t *testing.T, host afero.Fs, image string) {
	wantOutput(t, dosdisk(t, host, exitOK, "ls", image), ": pcos, hfe", " 0 files")
	dosdisk(t, host, exitOK, "check", image)
}

func wantProtected(t *testing.T, host afero.Fs, image string) {
	wantOutput(t, dosdisk(t, host, exitFailure, "put", image, "README.md"), "write-protected")
}

// dumpChecks has what is to hold for a dump besides its listing, if it has one.
var dumpChecks = map[string]func(t *testing.T, host afero.Fs, image string){
	"hit-missing.imd":        wantProtected,
	"track0-missing.imd":     wantProtected,
	"pcos-500k.hfe.gz":       wantBlankPCOS,
	"pcos-doublestep.hfe.gz": wantBlankPCOS,
	"extended.dsk": func(t *testing.T, host afero.Fs, image string) {
		wantOutput(t, dosdisk(t, host, exitFailure, "ls", image), "extended DSK")
	},
	"nested.zip": func(t *testing.T, host afero.Fs, image string) {
		if files, status := extracted(t, host, image); status != exitOK || files["DIR/SYS"] == "" {
			t.Errorf("exit status %d, and the files %v", status, files)
		}
	},
	"raw-ssdd40.img": func(t *testing.T, host afero.Fs, image string) {
		dosdisk(t, host, exitOK, "convert", image, "raw.dmk")
		wantOutput(t, dosdisk(t, host, exitOK, "ls", "-l", "raw.dmk"), "TC=40,SPT=18")
		wantListing(t, host, "raw.dmk", image+".json")
	},
	"teledisk.td0": func(t *testing.T, host afero.Fs, image string) {
		dosdisk(t, host, exitOK, "convert", image, "teledisk.imd")
		wantListing(t, host, "teledisk.imd", image+".json")
	},
	"v3.hfe": func(t *testing.T, host afero.Fs, image string) {
		dosdisk(t, host, exitOK, "convert", image, "v1.hfe")
		wantListing(t, host, "v1.hfe", image+".json")
		dosdisk(t, host, exitOK, "put", "-as", "README", "v1.hfe", "README.md")
	},
}

func TestEveryDumpGivesItsRightResult(t *testing.T) {
	for _, folder := range []string{"dumps", "newdos/siblings"} {
		entries, err := os.ReadDir(corpus.Path(t, folder))
		must(t, err)
		for _, entry := range entries {
			image := entry.Name()
			if entry.IsDir() || strings.Contains(" json md tsv txtar ", " "+extension(image)+" ") {
				continue
			}
			t.Run(image, func(t *testing.T) {
				host := scratchOver(t, folder)
				listed, err := afero.Exists(host, image+".json")
				must(t, err)
				if listed {
					wantListing(t, host, image, image+".json")
				}
				if check := dumpChecks[image]; check != nil {
					check(t, host, image)
				} else if !listed {
					t.Error("the test does not know the right result")
				}
			})
		}
	}
}

func TestSiblingsAreNamed(t *testing.T) {
	host := scratchOver(t, "newdos", "siblings")
	wantOutput(t, dosdisk(t, host, exitOK, "ls", "trsdos13-data.jv3"), "newdos (TRSDOS 1.3)")
	wantOutput(t, dosdisk(t, host, exitOK, "ls", "-json", "ldos53-dsdd40.jv3"), `"dos":"LDOS 5.3"`)
}

func TestDumpsOfText(t *testing.T) {
	host := scratchOver(t, "dumps", "text")
	dosdisk(t, host, exitOK, "new", "-system", "newdos", "t.dmk")
	dosdisk(t, host, exitOK, "put", "t.dmk", "BELL.TXT", "GAT.BIN", "HIGH.BAS", "LF.BAS")
	dosdisk(t, host, exitOK, "get", "-text", "-o", "out", "t.dmk")
	for name, expected := range map[string]string{"BELL.TXT": "BELL.TXT.expected", "HIGH.BAS": "HIGH.BAS.expected", "GAT.BIN": "GAT.BIN"} {
		got, err := afero.ReadFile(host, filepath.Join("out", name))
		if err != nil || !bytes.Equal(got, corpus.Read(t, "dumps", "text", expected)) {
			t.Errorf("%s comes out as %q (error: %v)", name, got, err)
		}
	}
	dosdisk(t, host, exitOK, "put", "-text", "-f", "t.dmk", "out/LF.BAS")
	if got := dosdisk(t, host, exitOK, "cat", "t.dmk", "LF/BAS"); got != "10 PRINT\"MENU\n1 - ONE\":\nPRINT\"TWO\"\r20 END\r" {
		t.Errorf("LF/BAS goes back as %q", got)
	}
}
