package alltest

import (
	"os"
	"os/exec"
	"path/filepath"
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
