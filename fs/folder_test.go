package fs_test

import (
	"errors"
	iofs "io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/dosfamily/fs"
)

func TestFolderTouchesOnlyWhatChanged(t *testing.T) {
	onEachHost(t, func(p place) {
		p.write("keep.txt", "\uFEFFone\r\ntwo")
		p.write("EDIT.TXT", "old\n")
		p.write("GONE", "x")
		p.write("MOVED.TXT", "same\r\n")
		drive := p.mount("", fs.HostText())
		wantFile(p, drive, "KEEP/TXT", "one\rtwo\r")
		must(p, errors.Join(
			drive.Write("EDIT/TXT", []byte("new\r"), nil), drive.Write("NEW/BIN", []byte("\x00\r"), nil),
			drive.Remove("GONE"), drive.Rename("MOVED/TXT", "THERE/TXT"), drive.Save(),
		))
		must(p, p.host.RemoveAll(p.path(sidecar))) // the order may need one
		p.want("", map[string]string{"keep.txt": "\uFEFFone\r\ntwo", "EDIT.TXT": "new\n", "NEW.BIN": "\x00\r", "THERE.TXT": "same\r\n"})
	})
}

func TestSidecarOnlyWhenNeeded(t *testing.T) {
	onEachHost(t, func(p place) {
		drive := p.mount("", fs.HostText())
		must(p, errors.Join(drive.Write("A/TXT", []byte("a\r"), nil), drive.Save()))
		p.want("", map[string]string{"A.TXT": "a\n"})

		must(p, errors.Join(drive.SetAttrs("A/TXT", fs.Attrs{"lrl": "7"}), drive.Save()))
		p.want("", map[string]string{"A.TXT": "a\n", sidecar: "*"})
		if files, _ := p.mount("").List(); files[len(files)-1].Attrs["lrl"] != "7" {
			p.Errorf("the files come back as %v", files)
		}

		must(p, errors.Join(drive.SetAttrs("A/TXT", fs.Attrs{"lrl": "256"}), drive.Save()))
		p.want("", map[string]string{"A.TXT": "a\n"})
	})
}

func TestTextThatWouldNotComeBackStaysExact(t *testing.T) {
	for _, options := range [][]fs.Option{nil, {fs.HostText()}} {
		p := inMemory(t)
		drive := p.mount("", options...)
		contents := map[string]string{"A": "no end", "B": "LF\n", "C": "caf\xC3\xA9\r", "D": "CR LF\r\n"}
		for name, content := range contents {
			must(t, drive.Write(name, []byte(content), nil))
		}
		must(t, drive.Save())
		for name, content := range contents {
			wantFile(t, p.mount("", fs.HostText()), name, content)
		}
		p.write("A", "edited\n")
		wantFile(t, p.mount("", fs.HostText()), "A", "edited\r")
	}
}

func TestFolderSkips(t *testing.T) {
	p := onDisk(t)
	p.write("A.TXT", "upper\n")
	p.write("a.txt", "lower\n")
	p.write("too long a name", "")
	p.write("MENU", "tea\ncafé\n")
	p.write("HUGE", strings.Repeat("\x00", 100_000))
	p.write("DIR.SYS", "a copy")
	must(t, os.Mkdir(p.path("SUB"), 0o755))
	if err := os.Symlink("A.TXT", p.path("LINK")); err != nil || p.read("A.TXT") != "upper\n" {
		t.Skip("the host has no links, or ignores case")
	}

	var warnings []error
	drive := p.mount("", fs.HostText(), fs.WithGeometry("sssd35"), collect(&warnings))
	want := map[string]error{
		"a.txt": fs.ErrNameTaken, "too long a name": fs.ErrBadName, "HUGE": fs.ErrNoSpace,
		"DIR.SYS": fs.ErrStructure, "SUB": fs.ErrNotRegular, "LINK": fs.ErrNotRegular,
	}
	for _, skip := range drive.Skipped() {
		if name := filepath.Base(skip.Path); name != "MENU" {
			wantError(t, skip, want[name])
		}
	}
	if len(drive.Skipped()) != 7 || len(warnings) != 6 {
		t.Errorf("skipped %v, and warned of %v", drive.Skipped(), warnings)
	}
	_, err := drive.Read("MENU")
	wantError(t, err, iofs.ErrNotExist)
	if char, ok := errors.AsType[*fs.CharError](err); !ok || *char != (fs.CharError{Line: 2, Char: 'é'}) {
		t.Errorf("the error is %v, want one that names the character and its line", err)
	}

	must(t, errors.Join(drive.Write("MENU", []byte("new\r"), nil), drive.Write("SUB", nil, nil), drive.Save()))
	if p.read("MENU") != "tea\ncafé\n" || p.read("MENU~2") != "new\n" {
		t.Error("a new file did not keep clear of one that was not loaded")
	}
	again := p.mount("", fs.HostText())
	wantFile(t, again, "MENU", "new\r")
	if again.Info().Geometry != drive.Info().Geometry {
		t.Errorf("the geometry comes back as %s", again.Info().Geometry)
	}
}

func TestFolderChangedOnHost(t *testing.T) {
	onEachHost(t, func(p place) {
		p.write("A", "1")
		drive := p.mount("")
		p.write("B", "2")
		must(p, errors.Join(drive.Write("C", []byte("\x03"), nil), drive.Save(), drive.Refresh()))
		wantFile(p, drive, "B", "2")

		for name, change := range map[string]func() error{
			"A": func() error { return drive.Write("A", nil, nil) },
			"B": func() error { return drive.Remove("B") },
			"C": func() error { return drive.Rename("C", "E") },
			"D": func() error { return drive.Write("D", nil, nil) },
		} {
			must(p, change())
			p.write(name, "theirs")
			wantError(p.T, drive.Save(), fs.ErrConflict)
			wantFile(p, drive, name, "theirs")
		}

		must(p, errors.Join(p.host.Chmod(p.path("A"), 0o444), drive.Refresh(), drive.Remove("A")))
		wantError(p.T, drive.Save(), fs.ErrReadOnly)
		wantFile(p, drive, "A", "theirs")
	})
}

func TestWholeDiskCommandUsesTrash(t *testing.T) {
	onEachHost(t, func(p place) {
		var warnings []error
		p.write("SAME", "\x01")
		p.write("not loaded", "stays")
		drive := p.mount("", collect(&warnings))
		for _, round := range []string{"1", "2"} {
			p.write("A", "old "+round)
			p.write("B", "gone "+round)
			disk := newDisk(p)
			v := disk.Volumes()[0]
			must(p, errors.Join(drive.Refresh(), v.Write("A", []byte("new"), nil), v.Write("SAME", []byte("\x01"), nil)))
			must(p, errors.Join(drive.Replace(disk), drive.Save()))
		}
		p.want("", map[string]string{"A": "new", "SAME": "\x01", "not loaded": "stays", sidecar: "*", ".dosfamily-trash": "*"})
		p.want(".dosfamily-trash", map[string]string{"A": "old 1", "B": "gone 1", "A~2": "old 2", "B~2": "gone 2", sidecar: "*"})
		if trash, ok := errors.AsType[*fs.TrashWarning](errors.Join(warnings...)); !ok || len(trash.Names) != 2 {
			p.Errorf("the warnings are %v", warnings)
		}
	})
}

func TestBadSidecarIsLeftAlone(t *testing.T) {
	for content, want := range map[string]string{
		`{"version": 2, "files": 7}`:                          "version 2",
		`{"system": "newdos"}`:                                "no format version",
		`{"version": 1, "system": "newdos", "colour": "red"}`: "colour",
		`{"version": 1, "system": "newdos", "geometry": "x"}`: "no geometry",
		`{"version": 1,`:                                      "JSON",
	} {
		p := inMemory(t)
		p.write(sidecar, content)
		if _, err := fs.Mount(p.host, p.dir, format); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q in it", content, err, want)
		}
		p.want("", map[string]string{sidecar: content})
	}

	p := inMemory(t)
	p.write(sidecar, `{"version": 1, "system": "other", "geometry": "theirs"}`)
	wantError(t, p.mount("").Write("A", nil, nil), fs.ErrReadOnly)
}

func TestSidecarCannotLeaveFolder(t *testing.T) {
	p := onDisk(t)
	p.write("secret", "outside")
	must(t, os.Mkdir(p.path("in"), 0o755))
	p.write("in/"+sidecar, `{"version": 1, "system": "newdos", "files": [{"host": "../secret", "name": "A"}]}`)
	_, err := p.mount("in").Read("A")
	wantError(t, err, iofs.ErrNotExist)
}

func (p place) export(e fs.Export, v fs.Volume) (failures error) {
	must(p, e.Run(v, format, p.host, p.path("out"), func(result fs.Exported) { failures = errors.Join(failures, result.Err) }))
	return failures
}

func TestExportMountsAsEqualDrive(t *testing.T) {
	onEachHost(t, func(p place) {
		v := newDisk(p).Volumes()[0]
		for _, key := range []string{"WEGA", "wega", fs.Key("WEGA", 2), "../X", "CON", "\x1B[2J", "TEXT/TXT"} {
			must(p, v.Write(key, []byte("is "+key), fs.Attrs{"level": "5"}))
		}
		for range 2 { // the second time there is nothing to do
			must(p, p.export(fs.Export{}, v))
		}
		p.want("out", map[string]string{
			"wega": "is wega", "WEGA~2": "is WEGA", "WEGA~3": "is WEGA№2", "%2E%2E.X": "*", "%43ON": "*", "%1B[2J": "*",
			"TEXT.TXT": "*", "BOOT.SYS": "*", "DIR.SYS": "*", sidecar: "*",
		})
		want, _ := v.List()
		got, _ := p.mount("out", fs.HostText()).List()
		if diff := cmp.Diff(want, got); diff != "" {
			p.Errorf("the folder (-disk +folder):\n%s", diff)
		}

		p.write("out/wega", "edited")
		export := fs.Export{Select: func(_ fs.File, host string) bool { return host == "wega" }}
		if err := p.export(export, v); !errors.Is(err, fs.ErrDiffers) || p.read("out/wega") != "edited" {
			p.Errorf("exporting over another file gives %v", err)
		}
		export.Overwrite = true
		if err := p.export(export, v); err != nil || p.read("out/wega") != "is wega" {
			p.Errorf("overwriting gives %v", err)
		}
	})
}

func FuzzSidecar(f *testing.F) {
	f.Add(`{"version": 1, "system": "newdos", "geometry": "sssd35", "label": "L", "attrs": {"date": "01/02/83"},
		"files": [{"host": "A", "name": "B/C", "attrs": {"lrl": "9", "granules": "3"}, "exact": "00"}]}`)
	f.Fuzz(func(t *testing.T, content string) {
		p := inMemory(t)
		p.write("A", "precious\n")
		p.write(sidecar, content)
		if drive, err := fs.Mount(p.host, p.dir, format, fs.HostText()); err == nil && drive.Write("FUZZ", []byte{0}, nil) == nil {
			must(t, drive.Save())
			wantFile(t, p.mount(""), "FUZZ", "\x00")
		}
		if p.read("A") != "precious\n" {
			t.Error("a file was changed")
		}
	})
}
