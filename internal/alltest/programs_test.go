package alltest

import (
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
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

// TestREADMEPicture makes the README's picture again, by the command that stands beside it.
func TestREADMEPicture(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(root, "README.md"))
	must(t, err)
	command := regexp.MustCompile(`go run \./(\S+) -c '(.*)' -screenshot (\S+)`).FindStringSubmatch(string(page))
	if command == nil {
		t.Fatal("the README has no command that makes a picture")
	}
	program, line, name := command[1], command[2], command[3]
	made := filepath.Join(t.TempDir(), name)
	must(t, exec.Command(build(t, program), "-c", line, "-screenshot", made).Run())
	if !reflect.DeepEqual(readPicture(t, made), readPicture(t, filepath.Join(root, "docs", name))) {
		t.Errorf("docs/%s is not what the README's command makes", name)
	}
}

func readPicture(t *testing.T, path string) image.Image {
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	picture, err := png.Decode(file)
	must(t, err)
	return picture
}
