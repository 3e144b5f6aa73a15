package alltest

import (
	"context"
	"flag"
	"fmt"
	"image"
	"io"
	"os"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/charset"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/shell/repl"
	"example.com/dosfamily/udos"
)

// functions are the exported functions, which reflection cannot list.
var functions = []any{
	egos.HBS, egos.New, egos.Sample, egos.VERA, egos.ZLE,
	newdos.CheckROM, newdos.DefaultExtension, newdos.ExtractFilespec, newdos.New, newdos.Sample,
	pcos.New, pcos.Sample, ptdos.New, ptdos.Sample, udos.New, udos.Sample,
	charset.Named, charset.Names,
	floppy.Decode, floppy.Interleave, floppy.IsFiller, floppy.Named, floppy.Names, floppy.Raw, floppy.Unformatted,
	fs.Afero, fs.Create, fs.CreateFile, fs.Decode, fs.Deleted, fs.HostText, fs.Key, fs.Mount, fs.NameBytes, fs.NameString,
	fs.NewCensus, fs.NewDrives, fs.NewUnformatted, fs.OnWarning, fs.Open, fs.ParseAttr[int], fs.Printable, fs.ReadOnly,
	fs.SetKeys, fs.SplitKey, fs.Unpack, fs.WithCharset, fs.WithGeometry,
	shell.CommandText, shell.Loop, shell.NeedsReport, shell.NewConsole, shell.NewScript, shell.NewTerminalConsole,
	repl.ParseArgs,
}

// zeroTypes have methods that must work, or fail with an error, on a zero value.
// A System is not among them, since only New can make one.
var zeroTypes = []any{
	egos.Address{}, egos.DriverFunc(nil), egos.Error(0), egos.Object{}, egos.Request{}, egos.Segment(0),
	newdos.Error(0), newdos.FCB{},
	pcos.Device{}, pcos.Error(0), pcos.File{}, pcos.Release(0),
	ptdos.BaseDriver{}, ptdos.Error(0), ptdos.File{}, ptdos.Protection(0), ptdos.Type(0),
	udos.Attributes{}, udos.DriverFunc(nil), udos.Error(0), udos.Op(0), udos.Properties(0), udos.Type(0), udos.Unit{},
	fs.AttrParser{}, fs.Attrs(nil), fs.Census{}, fs.CharError{}, fs.DamageError{}, fs.Drive{}, (*fs.Drives)(nil), fs.Export{},
	fs.Format{}, (*fs.Guard)(nil), fs.Import{}, fs.Naming{}, fs.Problem{}, fs.Report{}, fs.SkipError{}, fs.Text{},
	fs.TrashWarning{}, fs.UnrecognizedError{},
	floppy.Address{}, floppy.Container{}, floppy.ContainerError{}, floppy.Density(0), floppy.Disk{}, floppy.Layout{},
	shell.Call{}, (*shell.Console)(nil), shell.Fault{}, shell.Nesting{}, shell.Script{}, shell.Table{}, repl.Program{},
}

// unswept changes the whole process, or fails the test that calls it.
var unswept = []string{"repl.Tune", "repl.Program.Main", "volumetest.Exercise", "volumetest.Run"}

// namedType returns the type of a value, or the type that it points to.
func namedType(value any) reflect.Type {
	if t := reflect.TypeOf(value); t.Kind() != reflect.Pointer {
		return t
	}
	return reflect.TypeOf(value).Elem()
}

// functionName returns a name such as fs.Open.
func functionName(function any) string {
	path := runtime.FuncForPC(reflect.ValueOf(function).Pointer()).Name()
	name, _, _ := strings.Cut(path[strings.LastIndex(path, "/")+1:], "[")
	return name
}

func TestTheSweepLeavesNothingOut(t *testing.T) {
	known := append(slices.Clone(unswept), "fs.ParseAttr") // an instance of a generic function has another name
	for _, function := range functions {
		known = append(known, functionName(function))
	}
	for _, value := range zeroTypes {
		known = append(known, namedType(value).String())
	}
	api, err := os.ReadFile(apiFile)
	must(t, err)
	for _, match := range regexp.MustCompile(`(\w+): (?:func |method \(\*?)(\w+)`).FindAllStringSubmatch(string(api), -1) {
		if name := match[1] + "." + match[2]; !slices.Contains(known, name) && match[2] != "System" {
			t.Errorf("%s must be added to functions or zeroTypes", name)
			known = append(known, name)
		}
	}
}

func TestFunctionsTakeZeroArguments(t *testing.T) {
	for _, function := range functions {
		sweep(t, functionName(function), reflect.ValueOf(function))
	}
}

func TestMethodsTakeZeroReceivers(t *testing.T) {
	for _, value := range zeroTypes {
		sweepMethods(t, "zero", func() any { return reflect.New(namedType(value)).Interface() })
	}
	sweepMethods(t, "nil", func() any { return (*fs.Drive)(nil) }) // as Drives.Drive gives for an empty drive
}

func TestMethodsTakeZeroArguments(t *testing.T) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			sweepMethods(t, "empty", func() any { return s.new(nil) })
			sweepMethods(t, "mounted", func() any { return newRig(t, s, nil).embedded })
			r := newRig(t, s, nil)
			sweepMethods(t, "mounted", func() any { return r.Drives().Drive(r.Drives().Numbers()[0]) })
			sweepMethods(t, "mounted", func() any { return r.Drives() })
			sweepMethods(t, "own", func() any { return s.format })
			sweepMethods(t, "own", func() any { return r.Commands() })
			sweepMethods(t, "own", func() any { return r.console })
			if r.create != nil {
				sweepMethods(t, "open", func() any { return r.create(t, newRig(t, s, nil)) })
			}
		})
	}
	sweepMethods(t, "known", func() any { return floppy.DMK })
	sweepMethods(t, "new", func() any { return floppy.DMK.New() })
	sweepMethods(t, "view", func() any { return fs.Afero(plausibleDisk(t).Volumes()[0]) })
	sweepMethods(t, "nil view", func() any { return fs.Afero(nil) })
}

// sweepMethods sweeps each method of a receiver, which it makes anew for each.
func sweepMethods(t *testing.T, state string, receiver func() any) {
	t.Helper()
	example := receiver()
	for method := range reflect.TypeOf(example).Methods() {
		name := fmt.Sprintf("%v.%s", namedType(example), method.Name)
		if !slices.Contains(unswept, name) {
			sweep(t, state+" "+name, reflect.ValueOf(receiver()).Method(method.Index))
		}
	}
}

// sweep calls a function with each list of bad arguments, up to the first panic.
func sweep(t *testing.T, name string, function reflect.Value) {
	t.Helper()
	for _, arguments := range badArguments(t, slices.Collect(function.Type().Ins())) {
		if cause := panicOf(func() { callAndUse(t, function, arguments) }); cause != nil {
			t.Errorf("%s(%s) panics: %v", name, describeArguments(arguments), cause)
			return
		}
	}
}

// badArguments returns a list in which all arguments are zero. One check would hide
// the next, so each further list has one bad argument among plausible ones.
func badArguments(t *testing.T, parameters []reflect.Type) [][]reflect.Value {
	var zeros []reflect.Value
	for _, parameter := range parameters {
		zeros = append(zeros, reflect.Zero(parameter))
	}
	lists := [][]reflect.Value{zeros}
	for spoiled := range parameters {
		for _, bad := range badValues(parameters[spoiled]) {
			var list []reflect.Value
			for _, parameter := range parameters {
				list = append(list, plausible(t, parameter))
			}
			list[spoiled] = bad
			lists = append(lists, list)
		}
	}
	return lists
}

// callAndUse calls a function, and tries any stream that it returns. It supplies the
// context, which by Go's rules is never nil.
func callAndUse(t *testing.T, function reflect.Value, arguments []reflect.Value) {
	const timeLimit = 100 * time.Millisecond // some calls run machine code without end
	ctx, cancel := context.WithTimeout(t.Context(), timeLimit)
	defer cancel()
	arguments = slices.Clone(arguments)
	for i, argument := range arguments {
		if argument.Type() == reflect.TypeFor[context.Context]() {
			arguments[i] = reflect.ValueOf(ctx)
		}
	}
	call := function.Call
	if function.Type().IsVariadic() {
		call = function.CallSlice
	}
	for _, result := range call(arguments) {
		if result.IsZero() {
			continue
		}
		if reader, ok := result.Interface().(io.Reader); ok {
			_, _ = reader.Read(nil) // any error will do
		}
		if writer, ok := result.Interface().(io.Writer); ok {
			_, _ = writer.Write(nil) // any error will do
		}
	}
}

func describeArguments(arguments []reflect.Value) string {
	var texts []string
	for _, argument := range arguments {
		if argument.IsZero() {
			texts = append(texts, "zero "+argument.Type().String())
		} else {
			texts = append(texts, fmt.Sprintf("%.30s", fmt.Sprint(argument)))
		}
	}
	return strings.Join(texts, ", ")
}

// badValues returns a type's zero value, and what is close to it.
func badValues(t reflect.Type) []reflect.Value {
	values := []reflect.Value{reflect.Zero(t)}
	switch {
	case t.Kind() == reflect.Pointer:
		values = append(values, reflect.New(t.Elem()))
	case t.Kind() == reflect.Slice:
		values = append(values, reflect.MakeSlice(t, 1, 1))
	case t == reflect.TypeFor[fs.Volume]():
		values = append(values, reflect.ValueOf((*fs.Drive)(nil)))
	case values[0].CanInt():
		values = append(values, reflect.ValueOf(-1).Convert(t))
	}
	return values
}

func plausibleDisk(t *testing.T) fs.Disk {
	disk, err := ptdos.Format.New(fs.Blank{})
	must(t, err)
	must(t, disk.Volumes()[0].Write("A", []byte("text"), nil))
	return disk
}

// plausibleValues make an argument of a type that gets past a function's first checks.
var plausibleValues = map[reflect.Type]func(t *testing.T) any{
	reflect.TypeFor[[]byte]():         func(*testing.T) any { return []byte("text") },
	reflect.TypeFor[[]string]():       func(*testing.T) any { return []string{"A"} },
	reflect.TypeFor[image.Image]():    func(*testing.T) any { return image.NewGray(image.Rect(0, 0, 2, 2)) },
	reflect.TypeFor[*flag.FlagSet]():  func(*testing.T) any { return flag.NewFlagSet("", flag.ContinueOnError) },
	reflect.TypeFor[*shell.Console](): func(*testing.T) any { return shell.NewConsole(nil, nil) },
	reflect.TypeFor[shell.System]():   func(*testing.T) any { return ptdos.New(ptdos.Config{}) },
	reflect.TypeFor[*fs.Format]():     func(*testing.T) any { return ptdos.Format },
	reflect.TypeFor[[]*fs.Format]():   func(*testing.T) any { return []*fs.Format{ptdos.Format} },
	reflect.TypeFor[fs.Disk]():        func(t *testing.T) any { return plausibleDisk(t) },
	reflect.TypeFor[fs.Volume]():      func(t *testing.T) any { return plausibleDisk(t).Volumes()[0] },
	reflect.TypeFor[*fs.AttrParser](): func(*testing.T) any { return fs.Attrs{"A": "1"}.Parser() },
	reflect.TypeFor[*fs.Drive](): func(t *testing.T) any {
		drive, err := fs.Mount(afero.NewMemMapFs(), "/", ptdos.Format)
		must(t, err)
		return drive
	},
	reflect.TypeFor[afero.Fs](): func(t *testing.T) any {
		host := afero.NewMemMapFs()
		must(t, afero.WriteFile(host, "A/B", []byte("text\n"), 0o644))
		return host
	},
}

func plausible(t *testing.T, parameter reflect.Type) reflect.Value {
	if makeValue, ok := plausibleValues[parameter]; ok {
		return reflect.ValueOf(makeValue(t))
	}
	zero := reflect.Zero(parameter)
	switch {
	case parameter.Kind() == reflect.String:
		return reflect.ValueOf("A").Convert(parameter)
	case parameter.Kind() == reflect.Pointer:
		return reflect.New(parameter.Elem())
	case zero.CanInt() || zero.CanUint():
		return reflect.ValueOf(1).Convert(parameter)
	}
	return zero
}
