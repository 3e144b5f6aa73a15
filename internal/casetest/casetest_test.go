package casetest

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/shell/repl"
)

const sampleCase = "testdata/sections.txtar"

var program = repl.Program{
	Name: "egos", Sample: egos.Sample,
	Setup: func(*flag.FlagSet) func(repl.Env) (repl.System, error) {
		return func(env repl.Env) (repl.System, error) {
			return egos.New(egos.Config{Console: env.Console, Printer: env.Printer}), nil
		}
	},
}

// A recorder is a test that keeps its failures to itself.
type recorder struct {
	testing.TB
	failures strings.Builder
}

func (r *recorder) Errorf(format string, args ...any) { fmt.Fprintf(&r.failures, format, args...) }
func (r *recorder) Fatal(args ...any)                 { r.Fatalf("%s", fmt.Sprint(args...)) }

func (r *recorder) Fatalf(format string, args ...any) {
	r.Errorf(format, args...)
	runtime.Goexit()
}

// failuresOf runs a test, and returns what it has reported.
func failuresOf(t *testing.T, test func(testing.TB)) string {
	r := &recorder{TB: t}
	done := make(chan struct{})
	go func() {
		defer close(done)
		test(r)
	}()
	<-done
	return r.failures.String()
}

func writeFile(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestARightCasePasses(t *testing.T) { Run(t, program, egos.Format, filepath.Dir(sampleCase)) }

func TestEachWrongExpectationFails(t *testing.T) {
	for _, test := range []struct{ right, wrong, failure string }{
		{">cat", ">CAT", "screen"},
		{"CON{*}0AFE", "CON{*}0AFF", "screen"},
		{"case matters", "size matters", "stderr"},
		{"\n!\n", "\n?\n", "printer"},
		{"68 69 0A", "68 69", "holds note.txt"},
		{"68 69 0A", "hi", "invalid byte"},
		{"holds note.txt", "holds none.txt", "does not exist"},
		{"P 256", "P 255", "files tape/"},
		{"-- stderr --", "-- stdout --", "no section"},
		{"1=tape/", "2=tape/", "exit status 1"},
	} {
		text := strings.Replace(readPage(t, sampleCase), test.right, test.wrong, 1)
		file := writeFile(t, filepath.Join(t.TempDir(), "wrong.txtar"), text)
		failures := failuresOf(t, func(t testing.TB) {
			replay{t: t, dialogue: parse(t, file), format: egos.Format, host: afero.NewMemMapFs(), own: true}.run(program)
		})
		if !strings.Contains(failures, test.failure) {
			t.Errorf("with %q the failures are %q, want %q", test.wrong, failures, test.failure)
		}
	}
}

func TestACorpusCaseGetsItsImage(t *testing.T) {
	sample, err := egos.Sample()
	if err != nil {
		t.Fatal(err)
	}
	image, err := sample.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	root := t.TempDir()
	writeFile(t, filepath.Join(root, "egos/disks/sample.tape"), string(image))
	writeFile(t, filepath.Join(root, "egos/cases/read.txtar"), "args: sample.tape\n-- keys --\nREAD LPT.V\n-- screen --\nOK\n>\n")
	t.Setenv("DOSFAMILY_CORPUS", root)
	RunCorpus(t, program, egos.Format, "cases")
}

func TestAStaleCommandTableFailsUntilItIsRewritten(t *testing.T) {
	page := writeFile(t, filepath.Join(t.TempDir(), "page.md"), "<!-- commands -->\n<!-- /commands -->\nkept\n")
	for _, step := range []struct {
		update string
		fails  bool
	}{{"", true}, {"1", false}, {"", false}} {
		t.Setenv("DOSFAMILY_UPDATE", step.update)
		if failures := failuresOf(t, func(t testing.TB) { Commands(t, program, page) }); (failures != "") != step.fails {
			t.Errorf("with DOSFAMILY_UPDATE=%s the failures are %q", step.update, failures)
		}
	}
	if text := readPage(t, page); !strings.Contains(text, "| `CATA` |") || !strings.HasSuffix(text, "kept\n") {
		t.Errorf("the page is now\n%s", text)
	}
}

func TestATourMustMatchTheScreen(t *testing.T) {
	for text, fails := range map[string]bool{
		"```screen\n>DEACT\nOK\n```\n":        false,
		"```screen\n>DEACT\nERROR %C7\n```\n": true,
		"no screen at all\n":                  true,
	} {
		page := writeFile(t, filepath.Join(t.TempDir(), "page.md"), text)
		if failures := failuresOf(t, func(t testing.TB) { Tour(t, program, page, "DEACT") }); (failures != "") != fails {
			t.Errorf("%q gives the failures %q", text, failures)
		}
	}
}
