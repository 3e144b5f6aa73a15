package alltest

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"
)

// A role is the job of a file within a system's package. A file may use only
// what is declared in its own role or in a lower one.
type role int

const (
	roleUnknown role = iota
	roleErrors
	roleDevice
	roleCall
	roleProcessor
	roleCommand
	roleTop
)

// roleOf returns the role that a file's name gives it.
func roleOf(path string) role {
	first, _, hasSubject := strings.Cut(strings.TrimSuffix(filepath.Base(path), ".go"), "_")
	if hasSubject {
		return map[string]role{"dev": roleDevice, "call": roleCall, "cpu": roleProcessor, "cmd": roleCommand, "run": roleTop}[first]
	}
	return map[string]role{"errors": roleErrors, "system": roleTop, "run": roleTop, "sample": roleTop, "doc": roleTop}[first]
}

// A checkedPackage is a system's source, with the meaning of each name in it.
type checkedPackage struct {
	*types.Package
	positions *token.FileSet
	files     []*ast.File
	info      *types.Info
}

func checkPackage(t *testing.T, name string) checkedPackage {
	p := checkedPackage{positions: token.NewFileSet(), info: &types.Info{Uses: map[*ast.Ident]types.Object{}}}
	for _, file := range goList(t, `{{join .GoFiles " "}}`, "./"+name)[0] {
		syntax, err := parser.ParseFile(p.positions, filepath.Join(root, name, file), nil, parser.SkipObjectResolution)
		must(t, err)
		p.files = append(p.files, syntax)
	}
	packages, _ := compiledPackages(t, "./"+name)
	var err error
	p.Package, err = (&types.Config{Importer: packages}).Check(module+name, p.positions, p.files, p.info)
	must(t, err)
	return p
}

func (p checkedPackage) roleAt(position token.Pos) role {
	return roleOf(p.positions.Position(position).Filename)
}

func TestRolesPointDown(t *testing.T) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			p := checkPackage(t, s.format.Name)
			for _, file := range p.files {
				if p.roleAt(file.Pos()) == roleUnknown {
					t.Errorf("the name of %s gives it no role", p.positions.Position(file.Pos()).Filename)
				}
			}
			p.checkUses(t)
			p.checkMethodsOfSystem(t)
		})
	}
}

// checkUses reports each name that is used in a lower role than its own.
func (p checkedPackage) checkUses(t *testing.T) {
	for use, object := range p.info.Uses {
		if object.Pkg() != p.Package {
			continue
		}
		if p.roleAt(use.Pos()) < p.lowestUser(object) {
			t.Errorf("%v uses %s, which belongs to a role above it", p.positions.Position(use.Pos()), object.Name())
		}
	}
}

// lowestUser returns the lowest role that may use an object. System and Config
// are declared at the top, but the calls are methods of the one and the devices
// are built from the other.
func (p checkedPackage) lowestUser(object types.Object) role {
	declared := p.roleAt(object.Pos())
	variable, isVariable := object.(*types.Var)
	switch {
	case object == p.Scope().Lookup("System"):
		return roleCall
	case object == p.Scope().Lookup("Config"):
		return roleDevice
	case isVariable && variable.IsField() && declared == roleTop:
		return roleDevice
	}
	return declared
}

// checkMethodsOfSystem reports commands and register glue that hang on System.
func (p checkedPackage) checkMethodsOfSystem(t *testing.T) {
	for method := range p.Scope().Lookup("System").Type().(*types.Named).Methods() {
		if r := p.roleAt(method.Pos()); r == roleCommand || r == roleProcessor {
			t.Errorf("%v: %s must not be a method of System", p.positions.Position(method.Pos()), method.Name())
		}
	}
}
