package fs_test

import (
	"errors"
	iofs "io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/dosfamily/fs"
)

func TestImportUndoesExport(t *testing.T) {
	p := inMemory(t)
	v := newDisk(t).Volumes()[0]
	for _, key := range []string{"A", fs.Key("A", 2), "odd name"} {
		must(t, v.Write(key, []byte("no end: "+key[:1]), fs.Attrs{"lrl": "3"}))
	}
	must(t, errors.Join(p.export(fs.Export{}, v), fs.Create(p.host, p.path("new.dsk"), newDisk(t))))
	paths := []string{p.path("out/A"), p.path("out/A~2"), p.path("out/odd name"), p.path("out/DIR.SYS")}
	passed, err := fs.Import{Text: true}.Run(p.mount("new.dsk"), p.host, paths...)
	must(t, err)
	want, _ := v.List()
	got, _ := p.mount("new.dsk").List()
	if diff := cmp.Diff(want, got); diff != "" || len(passed) != 1 {
		t.Errorf("passed over %v; the files (-want +got):\n%s", passed, diff)
	}
}

func TestImportIsAllOrNothing(t *testing.T) {
	p := inMemory(t)
	drive := p.image("a.dsk")
	before := p.read("a.dsk")
	for name, content := range map[string]string{"good": "a\r\nb", "a": "second", "dir.sys": "", "1": "", "old": "caf\xE9\n", "big": strings.Repeat("\x00", 90000)} {
		p.write(name, content)
	}
	for name, want := range map[string]error{
		"a": iofs.ErrExist, "dir.sys": fs.ErrStructure, "1": fs.ErrBadName, "big": fs.ErrNoSpace, "good": fs.ErrNameTaken, "none": iofs.ErrNotExist,
	} {
		_, err := fs.Import{}.Run(drive, p.host, p.path("good"), p.path(name))
		wantError(t, err, want)
	}
	if _, err := (fs.Import{Text: true}).Run(drive, p.host, p.path("old")); err == nil || !strings.Contains(err.Error(), "line 1 is neither") {
		t.Errorf("text in a legacy code page gives %v", err)
	}
	if must(t, drive.Save()); p.read("a.dsk") != before {
		t.Error("a failed import left something")
	}

	_, err := fs.Import{Name: "a", Text: true, Replace: true}.Run(drive, p.host, p.path("good"))
	must(t, err)
	wantFile(t, p.mount("a.dsk"), "A", "a\rb\r")
}

func TestHostText(t *testing.T) {
	for data, want := range map[string]string{
		"a\rb\r": "a\nb\n", "a\r\xFF\xFF\xFF": "a\n", "a\rb\x1A": "a\nb",
		"\xFF\x01\x70\x0A\x00\xB2\"\xBF\x01\"\x00\x00\x00": `10 PRINT"\xBF\x01"` + "\n",
		"\x00\x00": "binary", "a\rb\x00\x00": "binary", "a\x1A": "binary",
	} {
		got, err := format.HostText([]byte(data), nil)
		if errors.Is(err, fs.ErrBinary) {
			got = []byte("binary")
		}
		if string(got) != want {
			t.Errorf("%q gives %q (error: %v), want %q", data, got, err, want)
		}
	}
}
