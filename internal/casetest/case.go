// Package casetest replays dialogues against a REPL.
//
// A case is a txtar file. Its head says what it shows, and has a line "args:"
// with the REPL's arguments. An argument that ends in "/" is a new folder. In a
// case from the corpus, an argument that names one of its images gets a copy of it.
//
//	keys          standard input; a line such as ^C is that control key
//	screen        the end of standard output
//	stderr        all of standard error
//	printer       all that the printer received
//	text PATH     a host file to make before the run
//	hex PATH      the same, in hexadecimal
//	holds PATH    a file's bytes afterwards, in hexadecimal
//	files PATH    each file on an image or in a folder afterwards: name, size,
//	              and the first 12 digits of its SHA-256
//
// Blank lines and trailing blanks are not compared, and {*} stands for any text
// within a line.
package casetest

import (
	"encoding/hex"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"
)

// A dialogue is a case: the REPL's arguments, and the sections of its file.
type dialogue struct {
	args     []string
	sections []section
}

type section struct {
	kind, path string
	body       string
}

var (
	argsLine   = regexp.MustCompile(`(?m)^args:(.*)$`)
	controlKey = regexp.MustCompile(`(?m)^\^[@-_]$`)
)

func parse(t testing.TB, file string) dialogue {
	archive, err := txtar.ParseFile(file)
	if err != nil {
		t.Fatal(err)
	}
	var d dialogue
	if m := argsLine.FindSubmatch(archive.Comment); m != nil {
		d.args = strings.Fields(string(m[1]))
	}
	for _, f := range archive.Files {
		kind, path, _ := strings.Cut(f.Name, " ")
		d.sections = append(d.sections, section{kind, path, string(f.Data)})
	}
	return d
}

func (d dialogue) section(kind string) (section, bool) {
	if i := slices.IndexFunc(d.sections, func(s section) bool { return s.kind == kind }); i >= 0 {
		return d.sections[i], true
	}
	return section{}, false
}

// keys returns the standard input, with each line such as ^C turned into that key.
func (d dialogue) keys() string {
	keys, _ := d.section("keys")
	return controlKey.ReplaceAllStringFunc(keys.body, func(key string) string { return string(rune(key[1] - '@')) })
}

// paths returns the arguments without any drive numbers.
func (d dialogue) paths() []string {
	paths := make([]string, len(d.args))
	for i, arg := range d.args {
		paths[i] = arg[strings.LastIndex(arg, "=")+1:]
	}
	return paths
}

// folders returns the folders that the arguments name, and those in which the case
// makes files.
func (d dialogue) folders() []string {
	var folders []string
	for _, p := range d.paths() {
		if strings.HasSuffix(p, "/") {
			folders = append(folders, path.Clean(p))
		}
	}
	for _, s := range d.sections {
		if dir := path.Dir(path.Clean(s.path)); (s.kind == "text" || s.kind == "hex") && dir != "." {
			folders = append(folders, dir)
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

// bytes returns the contents of a section that is text or hexadecimal.
func (s section) bytes(t testing.TB) []byte {
	if s.kind == "text" {
		return []byte(s.body)
	}
	data, err := hex.DecodeString(strings.Join(strings.Fields(s.body), ""))
	if err != nil {
		t.Fatalf("%s %s: %v", s.kind, s.path, err)
	}
	return data
}

// lines returns text as it ends up on a screen, without blank lines and trailing blanks.
func lines(text string) []string {
	shown := []string{}
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, " \t\r\n\f\v")
		line = line[strings.LastIndex(line, "\r")+1:] // what follows a CR covers the rest
		if line != "" {
			shown = append(shown, line)
		}
	}
	return shown
}

// matches reports whether a line fits an expected one, in which {*} is any text.
func matches(pattern, line string) bool {
	if !strings.Contains(pattern, "{*}") {
		return pattern == line
	}
	quoted := strings.ReplaceAll(regexp.QuoteMeta(pattern), regexp.QuoteMeta("{*}"), ".*")
	return regexp.MustCompile("^" + quoted + "$").MatchString(line)
}

// compare reports the lines that differ. Those that fit a {*} do not count.
func (s section) compare(t testing.TB, want, got []string) {
	t.Helper()
	if slices.EqualFunc(want, got, matches) {
		return
	}
	for i := range min(len(want), len(got)) {
		if matches(want[i], got[i]) {
			got[i] = want[i]
		}
	}
	t.Errorf("%s %s (-want +got):\n%s", s.kind, s.path, cmp.Diff(strings.Join(want, "\n"), strings.Join(got, "\n")))
}
