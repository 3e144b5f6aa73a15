package fs_test

import (
	"errors"
	iofs "io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/charset"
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
	if _, err := (fs.Import{Text: true}).Run(drive, p.host, p.path("old")); err == nil || !strings.Contains(err.Error(), "no character 'é'") {
		t.Errorf("a letter of Windows-1252 that the system lacks gives %v", err)
	}
	must(t, drive.Save())
	if p.read("a.dsk") != before {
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
		"bell\a\rT_\bwo\r": "bell\a\nT_\bwo\n", "\x01\x02\x03a\r": "binary", "graphics \xBF\r": "binary",
		"10 PRINT:\nEND\r20 END\r": `10 PRINT:\x0AEND` + "\n20 END\n", "1 cup\r\n2 eggs\r\n": "1 cup\n2 eggs\n",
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

// putText imports one file as text, and returns what is then on the disk.
func putText(t *testing.T, job fs.Import, host string) (stored string, unconverted error) {
	p := inMemory(t)
	drive := p.image("a.dsk")
	p.write("T", host)
	job.Text = true
	outcomes, err := job.RunWithAttrs(drive, nil, p.host, p.path("T"))
	must(t, err)
	data, err := drive.Read("T")
	must(t, err)
	return string(data), outcomes[0].Unconverted
}

func TestImportConvertsWhatIsPlainlyText(t *testing.T) {
	german, err := charset.Named("german")
	must(t, err)
	for host, want := range map[string]string{
		"a\r\nb\r\n\x1A\x1A\x1A":      "a\rb\r",
		"a\r\n\x1A\r\n":               "a\r",
		"\xFF\xFEa\x00\n\x00\x1A\x00": "a\r",
		"\xFF\xFEa\x00\n\x00\x1A":     "a\r",
		"\x1BEbold\x1BF text\n":       "\x1BEbold\x1BF text\r",
		"Gr\xFC\xDFe\r\n":             "Gr}~e\r",
		"Gr\xFC\xDFe":                 "Gr}~e\r",
		"10 PRINT:\nEND\r20 END\r":    "10 PRINT:\nEND\r20 END\r",
	} {
		if got, why := putText(t, fs.Import{Charset: german}, host); got != want || why != nil {
			t.Errorf("%q is stored as %q (unconverted: %v), want %q", host, got, why, want)
		}
	}
}

func TestImportSaysWhyItDidNotConvert(t *testing.T) {
	for host, want := range map[string]string{
		"a\nb\x00\n": "line 2 has a zero byte", "a\n\x1Ab\n": "line 2 has a Ctrl-Z", "\x01\x02\n": "control characters",
		"own \xBF text\r": "not in UTF-8",
	} {
		if got, why := putText(t, fs.Import{}, host); got != host || why == nil || !strings.Contains(why.Error(), want) {
			t.Errorf("%q is stored as %q (unconverted: %v)", host, got, why)
		}
	}
}

func TestListingSurvivesTheHost(t *testing.T) {
	pieces := []string{"\n", "\xBF", "\x01", "\t", `\`, "x0A", "x41", "x5C", "A"}
	rapid.Check(t, func(rt *rapid.T) {
		inner := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 5).Draw(rt, "string"), "")
		host, err := format.HostText([]byte("\xFF\x01\x70\x0A\x00\xB2\""+inner+"\"\x00\x00\x00"), nil)
		must(t, err)
		if got, _ := putText(t, fs.Import{}, string(host)); got != "10 PRINT\""+inner+"\"\r" {
			rt.Fatalf("the listing %q comes back as %q", host, got)
		}
	})
}

func TestImportSetsAttributes(t *testing.T) {
	p := inMemory(t)
	drive := p.image("a.dsk")
	p.write("B", "x")
	_, err := fs.Import{}.RunWithAttrs(drive, fs.Attrs{"colour": "red"}, p.host, p.path("B"))
	wantError(t, err, fs.ErrBadAttr)
	_, err = fs.Import{}.RunWithAttrs(drive, fs.Attrs{"lrl": "7"}, p.host, p.path("B"))
	must(t, err)
	info, err := fs.Afero(p.mount("a.dsk")).Stat("B")
	must(t, err)
	if attrs := info.Sys().(fs.File).Attrs; attrs["lrl"] != "7" {
		t.Errorf("the attributes are %v", attrs)
	}
}
