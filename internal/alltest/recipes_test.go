package alltest

import (
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/udos"
)

// recipeMain runs the recipe that its argument names. The map's entries stand for %s.
const recipeMain = `package main

import (
	"context"
	"log"
	"os"
)

func main() {
	recipes := map[string]func(context.Context) error{%s}
	if err := recipes[os.Args[1]](context.Background()); err != nil {
		log.Fatal(err)
	}
}
`

// A recipe is a function on the page, and the output that the page gives after it.
type recipe struct{ function, output string }

// readRecipes returns all the Go code of a page, and its recipes.
func readRecipes(t *testing.T, page string) (code string, recipes []recipe) {
	text, err := os.ReadFile(filepath.Join(root, page))
	must(t, err)
	code = "package main\n"
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		kind, body := block[1], block[2]
		if kind == "output" {
			recipes[len(recipes)-1].output = body
			continue
		}
		code += "\n" + body
		if function := regexp.MustCompile(`(?m)^func (\w+)`).FindStringSubmatch(body); function != nil {
			recipes = append(recipes, recipe{function: function[1]})
		}
	}
	return code, recipes
}

func TestRecipes(t *testing.T) {
	code, recipes := readRecipes(t, "docs/library.md")
	if formatted, err := format.Source([]byte(code)); string(formatted) != code || len(recipes) == 0 {
		t.Errorf("the page has %d recipes, and gofmt would change them (error: %v)", len(recipes), err)
	}
	dir := t.TempDir()
	for name, sample := range map[string]func() (fs.Disk, error){"games.dsk": newdos.Sample, "mystery.img": udos.Sample} {
		disk, err := sample()
		must(t, err)
		must(t, fs.Create(afero.NewOsFs(), filepath.Join(dir, name), disk))
	}
	program := buildRecipes(t, dir, code, recipes)

	for _, r := range recipes {
		run := exec.Command(program, r.function)
		run.Dir = dir
		output, err := run.CombinedOutput()
		if trimmed := regexp.MustCompile(" +\n").ReplaceAllString(string(output), "\n"); err != nil || trimmed != r.output {
			t.Errorf("%s prints this (error: %v):\n%s", r.function, err, output)
		}
	}
}

func buildRecipes(t *testing.T, dir, code string, recipes []recipe) (program string) {
	var entries strings.Builder
	for _, r := range recipes {
		fmt.Fprintf(&entries, "%q: %[1]s, ", r.function)
	}
	program = filepath.Join(dir, "recipes.exe")
	mainFile, pageFile := filepath.Join(dir, "main.go"), filepath.Join(dir, "page.go")
	must(t, os.WriteFile(mainFile, fmt.Appendf(nil, recipeMain, &entries), 0o644))
	must(t, os.WriteFile(pageFile, []byte(code), 0o644))
	compile := exec.Command("go", "build", "-o", program, mainFile, pageFile)
	compile.Dir, compile.Stderr = root, os.Stderr
	must(t, compile.Run())
	return program
}
