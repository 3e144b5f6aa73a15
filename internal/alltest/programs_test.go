package alltest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// build compiles a main package, given by its path from the module's root.
func build(t testing.TB, path string) string {
	program := filepath.Join(t.TempDir(), filepath.Base(path)+".exe")
	compile := exec.Command("go", "build", "-o", program, "./"+path)
	compile.Dir, compile.Stderr = root, os.Stderr
	must(t, compile.Run())
	return program
}

func TestREADMEProgram(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(root, "README.md"))
	must(t, err)
	blocks := regexp.MustCompile("(?s)```go\n(.*?// prints (.*?\n).*?)```").FindSubmatch(page)
	if blocks == nil {
		t.Fatal("the README has no program with its output")
	}
	source := filepath.Join(t.TempDir(), "main.go")
	must(t, os.WriteFile(source, blocks[1], 0o644))
	run := exec.Command("go", "run", source)
	run.Dir = root
	if output, err := run.CombinedOutput(); err != nil || string(output) != string(blocks[2]) {
		t.Errorf("it prints\n%s%v", output, err)
	}
}
