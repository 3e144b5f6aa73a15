package casetest

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/shell/repl"
)

const (
	printerFile = "printer.txt"
	timeLimit   = 5 * time.Minute // catches a hang, and leaves time for the race detector
)

// Run replays the project's own cases in dir three times: on folders of a
// MemMapFs, on folders of the operating system, and with each folder turned
// into an image.
func Run(t *testing.T, program repl.Program, format *fs.Format, dir string) {
	for _, medium := range []string{"MemMapFs", "OsFs", "image"} {
		t.Run(medium, func(t *testing.T) {
			each(t, dir, func(t *testing.T, d dialogue) {
				r := replay{t: t, dialogue: d, format: format, host: afero.NewMemMapFs(), asImages: medium == "image", own: true}
				if medium == "OsFs" {
					r.host = afero.NewBasePathFs(afero.NewOsFs(), t.TempDir())
				}
				r.run(program)
			})
		})
	}
}

// RunCorpus replays one folder of a system's corpus, such as "cases". An image
// that a case names lies in the system's disks, or beside the case. A ROM comes
// from the corpus's setup.
func RunCorpus(t *testing.T, program repl.Program, format *fs.Format, folder string) {
	each(t, corpus.Path(t, format.Name, folder), func(t *testing.T, d dialogue) {
		host := afero.NewMemMapFs()
		for _, name := range d.paths() {
			for _, place := range []string{"disks", folder} {
				image, err := os.ReadFile(corpus.Path(t, format.Name, place, name))
				if err != nil {
					continue
				}
				if err := afero.WriteFile(host, name, image, 0o644); err != nil {
					t.Fatal(err)
				}
			}
		}
		r := replay{t: t, dialogue: d, format: format, host: host}
		for _, name := range d.args {
			if strings.HasSuffix(name, ".rom") {
				r.must(afero.WriteFile(host, name, corpus.ROM(t, name), 0o644))
			}
		}
		r.run(program)
	})
}

func each(t *testing.T, dir string, test func(*testing.T, dialogue)) {
	files, _ := filepath.Glob(filepath.Join(dir, "*.txtar"))
	if len(files) == 0 {
		t.Fatalf("%s has no cases", dir)
	}
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".txtar"), func(t *testing.T) {
			t.Parallel()
			test(t, parse(t, file))
		})
	}
}

// A replay is one run of a case.
type replay struct {
	t testing.TB
	dialogue
	format   *fs.Format
	host     afero.Fs
	asImages bool // each folder is turned into an image first
	own      bool // the case is the project's own, and its files sections leave out the disk's structure
}

func (r replay) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

func (r replay) mount(path string) *fs.Drive {
	var options []fs.Option
	if !slices.Contains(r.args, "-raw") {
		options = append(options, fs.HostText())
	}
	drive, err := fs.Mount(r.host, path, r.format, options...)
	r.must(err)
	return drive
}

// prepare makes the folders and files that the case starts with.
func (r replay) prepare() {
	for _, dir := range r.folders() {
		r.must(r.host.MkdirAll(dir, 0o755))
	}
	for _, s := range r.sections {
		if s.kind == "text" || s.kind == "hex" {
			r.must(afero.WriteFile(r.host, s.path, s.bytes(r.t), 0o644))
		}
	}
	if r.asImages {
		for _, dir := range r.folders() {
			disk := r.mount(dir).Disk()
			r.must(r.host.RemoveAll(dir))
			r.must(fs.Create(r.host, dir, disk))
		}
	}
}

func (r replay) run(program repl.Program) {
	r.prepare()
	args := r.args
	if _, ok := r.section("printer"); ok {
		args = append([]string{"-printer", printerFile}, args...)
	}
	ctx, cancel := context.WithTimeout(r.t.Context(), timeLimit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	host := repl.Host{Fs: r.host, Stdin: strings.NewReader(r.keys()), Stdout: &stdout, Stderr: &stderr}
	if status := program.Run(ctx, args, host); status != 0 {
		r.t.Errorf("exit status %d: %s", status, &stderr)
	}
	for _, s := range r.sections {
		r.check(s, stdout.String(), stderr.String())
	}
}

// check compares one section with the outcome.
func (r replay) check(s section, stdout, stderr string) {
	want := lines(s.body)
	switch s.kind {
	case "keys", "text", "hex":
	case "screen":
		got := lines(stdout)
		if end := got[max(len(got)-len(want), 0):]; slices.EqualFunc(want, end, matches) {
			return
		}
		start := slices.IndexFunc(got, func(line string) bool { return matches(want[0], line) })
		s.compare(r.t, want, got[max(start, 0):])
	case "stderr":
		s.compare(r.t, want, lines(stderr))
	case "printer":
		paper, err := afero.ReadFile(r.host, printerFile)
		r.must(err)
		s.compare(r.t, want, lines(string(paper)))
	case "holds":
		s.compare(r.t, []string{fmt.Sprintf("% X", s.bytes(r.t))}, []string{fmt.Sprintf("% X", r.contents(s.path))})
	case "files":
		slices.Sort(want)
		s.compare(r.t, want, r.listing(s.path))
	default:
		r.t.Fatalf("there is no section %q", s.kind)
	}
}

// contents returns a file of a folder, or of the image that stands for it.
func (r replay) contents(name string) []byte {
	host := r.host
	onImage := r.asImages && path.Dir(name) != "."
	if onImage {
		host = fs.Afero(r.mount(path.Dir(name)))
		name = path.Base(name)
	}
	data, err := afero.ReadFile(host, name)
	r.must(err)
	// A folder would hold text in the host's form, so the image's file is converted alike.
	if text, err := r.format.Text.ToHost(data); onImage && err == nil && !slices.Contains(r.args, "-raw") {
		if back, _ := r.format.Text.FromHost(text); bytes.Equal(back, data) {
			return text
		}
	}
	return data
}

// listing returns the lines of a files section for an image or a folder.
func (r replay) listing(path string) []string {
	drive := r.mount(path)
	listed, _ := drive.List() // corpus.Files logs the error
	rows := []string{}
	for i, f := range corpus.Files(r.t, drive) {
		if !r.own || !listed[i].Structure {
			rows = append(rows, fmt.Sprintf("%s %d %.12s", f.Name, f.Size, f.SHA256))
		}
	}
	slices.Sort(rows)
	return rows
}
