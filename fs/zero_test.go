package fs_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/charset"
	"example.com/dosfamily/fs/floppy"
)

// exportedFunctions has every function of the packages that takes an argument.
var exportedFunctions = []any{
	fs.Afero, fs.Create, fs.CreateFile, fs.Decode, fs.Deleted, fs.Key, fs.Mount, fs.NameBytes, fs.NameString, fs.NewCensus,
	fs.NewDrives, fs.NewUnformatted, fs.OnWarning, fs.Open, fs.ParseAttr[int], fs.Printable, fs.SetKeys, fs.SplitKey,
	fs.Unpack, fs.WithCharset, fs.WithGeometry,
	charset.Named,
	floppy.Decode, floppy.Interleave, floppy.Named, floppy.Names, floppy.Raw,
}

// receivers returns the zero value of each type that has methods, and a working
// value of those whose zero value would stop every call at once.
func receivers(t *testing.T) []any {
	p := inMemory(t)
	drive := p.image("a.dsk")
	drives := fs.NewDrives(format, 0)
	must(t, drives.Mount(0, p.host, p.path("a.dsk")))
	return []any{
		new(fs.AttrParser), fs.Attrs(nil), new(fs.Census), new(fs.CharError), new(fs.DamageError), new(fs.Drive),
		(*fs.Drive)(nil), new(fs.Drives), fs.Export{}, new(fs.Format), new(fs.Guard), fs.Import{}, fs.Naming{},
		fs.Problem{}, fs.Report{}, new(fs.SkipError), fs.Text{}, new(fs.TrashWarning), new(fs.UnrecognizedError),
		drive, drives, format, fs.NewDrives(nil, 0), fs.NewCensus(4), fs.Attrs{"": ""}.Parser(),
		fs.Afero(nil), fs.Afero(drive), fs.NewUnformatted("", nil).Volumes()[0],
		floppy.Address{}, new(floppy.Container), new(floppy.ContainerError), floppy.Density(0), new(floppy.Disk),
		floppy.Layout{}, floppy.DMK, floppy.DMK.New(), floppy.TeleDisk.New(), floppy.Raw(floppy.Layout{}).New(),
	}
}

// candidates returns the values to try for an argument: the zero value, and one
// that lets a call get as far as its other arguments.
func candidates(t *testing.T, argument reflect.Type) []reflect.Value {
	values := []reflect.Value{reflect.Zero(argument)}
	p := inMemory(t)
	for _, good := range []any{-1, "A", "/", p.host, format, new(fs.Format), newDisk(t), p.image("a.dsk"), fs.Attrs{"A": ""}.Parser()} {
		if reflect.TypeOf(good).AssignableTo(argument) && argument.Kind() != reflect.Interface ||
			argument.Kind() == reflect.Interface && argument.NumMethod() > 0 && reflect.TypeOf(good).Implements(argument) {
			values = append(values, reflect.ValueOf(good))
		}
	}
	return values
}

// tryAll calls a function with every combination of candidates.
func tryAll(t *testing.T, name string, function reflect.Value, arguments ...reflect.Value) {
	kind := function.Type()
	if next := len(arguments); next < kind.NumIn() {
		argument := kind.In(next)
		if kind.IsVariadic() && next == kind.NumIn()-1 {
			tryOnce(t, name, function, arguments)
			argument = argument.Elem()
		}
		for _, value := range candidates(t, argument) {
			tryAll(t, name, function, append(arguments[:next:next], value)...)
		}
		return
	}
	tryOnce(t, name, function, arguments)
}

func tryOnce(t *testing.T, name string, function reflect.Value, arguments []reflect.Value) {
	defer func() {
		if failure := recover(); failure != nil {
			t.Errorf("%s panics with %.80s: %v", name, fmt.Sprint(arguments), failure)
		}
	}()
	function.Call(arguments)
}

func TestZeroAndNilValuesNeverPanic(t *testing.T) {
	for _, function := range exportedFunctions {
		tryAll(t, fmt.Sprintf("%T", function), reflect.ValueOf(function))
	}
	for _, receiver := range receivers(t) {
		value := reflect.ValueOf(receiver)
		for i := range value.NumMethod() {
			tryAll(t, fmt.Sprintf("%T.%s", receiver, value.Type().Method(i).Name), value.Method(i))
		}
	}
}

func TestEmptyDriveSaysSo(t *testing.T) {
	empty := fs.NewDrives(format, 0).Drive(0)
	_, err := empty.List()
	wantError(t, err, fs.ErrNoDrive)
	wantError(t, empty.Write("A", nil, nil), fs.ErrNoDrive)
	_, err = afero.ReadFile(fs.Afero(empty), "A")
	wantError(t, err, fs.ErrNoDrive)
}
