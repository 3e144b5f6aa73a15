package alltest

import (
	"bytes"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	iofs "io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
)

const (
	module  = "example.com/dosfamily/"
	root    = "../.."
	apiFile = "testdata/api.txt"
)

func isSystem(name string) bool {
	return slices.ContainsFunc(systems, func(s system) bool { return s.format.Name == name })
}

// goList returns the fields of each line that go list prints.
func goList(t *testing.T, format string, args ...string) (lines [][]string) {
	list := exec.Command("go", append([]string{"list", "-f", format}, args...)...)
	list.Dir, list.Stderr = root, os.Stderr
	output, err := list.Output()
	must(t, err)
	for line := range bytes.Lines(output) {
		lines = append(lines, strings.Fields(string(line)))
	}
	return lines
}

// layer returns how high a package stands. It may import only lower ones, and
// those of its own system.
func layer(path string) int {
	top, _, _ := strings.Cut(path, "/")
	switch {
	case top == "examples" || path == "internal/casetest":
		return 9
	case path == "shell/repl":
		return 8
	case isSystem(top):
		return 7
	case path == "internal/monitor":
		return 5
	case path == "internal/hosttext":
		return 0
	case path == "fs":
		return 1
	case top == "fs" || path == "internal/adapt" || path == "internal/video":
		return 2
	case path == "shell":
		return 3
	}
	return 4 // what systems share on top of the console, such as the processors
}

func TestImportsPointDown(t *testing.T) {
	outside := map[string][]string{
		"github.com/spf13/afero": {""}, "golang.org/x/text/": {""},
		"golang.org/x/term":         {"shell/repl", "examples/"},
		"golang.org/x/sys/":         {"fs", "shell/repl"},
		"github.com/google/go-cmp/": {"internal/casetest", "internal/corpus"},
		"golang.org/x/tools/txtar":  {"internal/casetest"},
	}
	for _, line := range goList(t, `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		from := strings.TrimPrefix(line[0], module)
		system, _, _ := strings.Cut(from, "/")
		for _, imported := range line[1:] {
			first, _, _ := strings.Cut(imported, "/")
			allowed := !strings.Contains(first, ".")
			if to, own := strings.CutPrefix(imported, module); own {
				allowed = layer(to) < layer(from) || isSystem(system) && strings.HasPrefix(to, system+"/")
				allowed = allowed && !(system == "examples" && strings.HasPrefix(to, "internal/"))
			}
			for prefix, users := range outside {
				allowed = allowed || strings.HasPrefix(imported, prefix) &&
					slices.ContainsFunc(users, func(user string) bool { return strings.HasPrefix(from, user) })
			}
			if !allowed {
				t.Errorf("%s must not import %s", from, imported)
			}
		}
	}
}

// A name such as con.go fits neither a module zip nor a checkout on Windows.
func TestFileNamesArePortable(t *testing.T) {
	must(t, iofs.WalkDir(os.DirFS(root), ".", func(path string, _ iofs.DirEntry, err error) error {
		// A clone may also hold its user's disks and files.
		ours := strings.HasSuffix(path, ".go") || strings.HasPrefix(path, "docs/") || strings.Contains(path, "/testdata/")
		for name := range strings.SplitSeq(path, "/") {
			if name = strings.TrimPrefix(name, "."); ours && (fs.Naming{}).HostName(name) != name {
				t.Errorf("%s is no name for every host", path)
			}
		}
		return err
	}))
}

// TestAPI fails if a line of the recorded API is gone, which would break users,
// or if one is not yet recorded. DOSFAMILY_UPDATE=1 adds lines, and never removes any.
func TestAPI(t *testing.T) {
	text, err := os.ReadFile(apiFile)
	must(t, err)
	recorded, present := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' }), exportedAPI(t)
	for _, line := range recorded {
		if _, found := slices.BinarySearch(present, line); !found {
			t.Errorf("removed or changed: %s", line)
		}
	}
	added := slices.DeleteFunc(slices.Clone(present), func(line string) bool { return slices.Contains(recorded, line) })
	switch {
	case len(added) == 0:
	case os.Getenv("DOSFAMILY_UPDATE") == "":
		t.Errorf("not recorded; DOSFAMILY_UPDATE=1 does that:\n%s", strings.Join(added, "\n"))
	default:
		all := slices.Sorted(slices.Values(append(recorded, added...)))
		must(t, os.WriteFile(apiFile, []byte(strings.Join(all, "\n")+"\n"), 0o644))
	}
}

// compiledPackages returns an importer of the packages that some patterns name
// and of all that those need, and the import paths of the named ones.
func compiledPackages(t *testing.T, patterns ...string) (packages types.Importer, paths []string) {
	exports := map[string]string{}
	for _, line := range goList(t, "{{.ImportPath}} {{.DepOnly}} {{.Export}}", append([]string{"-export", "-deps"}, patterns...)...) {
		exports[line[0]] = strings.Join(line[2:], " ")
		if line[1] == "false" {
			paths = append(paths, line[0])
		}
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }
	return importer.ForCompiler(token.NewFileSet(), "gc", open), paths
}

func exportedAPI(t *testing.T) (lines []string) {
	patterns := []string{"./fs/...", "./shell/..."}
	for _, s := range systems {
		patterns = append(patterns, "./"+s.format.Name)
	}
	packages, paths := compiledPackages(t, patterns...)
	for _, path := range paths {
		p, err := packages.Import(path)
		must(t, err)
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				for _, line := range describe(object) {
					lines = append(lines, strings.TrimPrefix(path, module)+": "+line)
				}
			}
		}
	}
	slices.Sort(lines)
	return lines
}

// describe has a line for each thing that a user can rely on. An interface is
// one line, since a further method would break those who implement it.
func describe(object types.Object) (lines []string) {
	text := func(t types.Type) string { return types.TypeString(withoutNames(t), (*types.Package).Name) }
	name := object.Name()
	switch o := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", name, text(o.Type()), o.Val().ExactString())}
	case *types.Var:
		return []string{fmt.Sprintf("var %s %s", name, text(o.Type()))}
	case *types.Func:
		return []string{"func " + name + strings.TrimPrefix(text(o.Type()), "func")}
	}

	var methods []string
	for method := range types.NewMethodSet(object.Type()).Methods() {
		methods = append(methods, method.Obj().Name()+strings.TrimPrefix(text(method.Type()), "func"))
	}
	switch underlying := object.Type().Underlying().(type) {
	case *types.Interface:
		return []string{fmt.Sprintf("type %s interface { %s }", name, strings.Join(methods, "; "))}
	case *types.Struct:
		lines = append(lines, "type "+name+" struct")
		for field := range underlying.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", name, field.Name(), text(field.Type())))
			}
		}
	default:
		lines = append(lines, fmt.Sprintf("type %s %s", name, text(underlying)))
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		receiver, signature := "*"+name, method.Obj().Name()+strings.TrimPrefix(text(method.Type()), "func")
		if slices.Contains(methods, signature) {
			receiver = name
		}
		if method.Obj().Exported() {
			lines = append(lines, fmt.Sprintf("method (%s) %s", receiver, signature))
		}
	}
	return lines
}

// withoutNames drops the names of a function's parameters, on which nobody relies.
func withoutNames(t types.Type) types.Type {
	signature, ok := t.(*types.Signature)
	if !ok || signature.TypeParams() != nil {
		return t
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var unnamed []*types.Var
		for v := range tuple.Variables() {
			unnamed = append(unnamed, types.NewParam(token.NoPos, nil, "", withoutNames(v.Type())))
		}
		return types.NewTuple(unnamed...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(signature.Params()), strip(signature.Results()), signature.Variadic())
}
