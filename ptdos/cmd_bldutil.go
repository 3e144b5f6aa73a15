package ptdos

import (
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/image"
)

var bldutilCommand = command{
	name:    "BLDUTIL",
	usage:   "BLDUTIL FILE[,I[N]=IMAGE][,D=N[,N...]][,S=L]",
	summary: "Build or change a utility file of overlays.",
	details: "I inserts a module, as number N or the first that is free. D deletes modules,\n" +
		"and S=L lists them. Arguments act in order, and may be repeated.",
	run: (*job).bldutil,
}

var moduleNumber = args.Hexadecimal(0, image.MaxModules-1)

// bldutil writes the file once, and only if all its arguments were good.
func (j *job) bldutil() error {
	list := args.Split(j.arguments)
	f, err := j.outputFile(list[0], dataSpec, ownBuffer)
	if err != nil {
		return err
	}
	if err := f.Rewind(); err != nil {
		return err
	}
	modules, err := f.readUtility()
	if err != nil {
		return err
	}
	before := *modules
	if err := j.editModules(modules, list[1:]); err != nil {
		return err
	}
	wasEmpty := f.cursor == 0
	if *modules == before && !wasEmpty {
		return nil
	}
	data, err := modules.Bytes()
	if err != nil {
		return syserr.Explained(ErrOutOfRange, err)
	}
	if err := f.replaceAll(data); err != nil {
		return err
	}
	return f.Randomize()
}

// editModules carries out the arguments in order.
func (j *job) editModules(modules *image.Utility, list []string) error {
	previousKey := ""
	for _, arg := range list {
		key, value, keyed := args.CutKeyword(arg)
		if !keyed && previousKey == "D" { // D=1,2 deletes both
			key, value, keyed = "D", arg, true
		}
		previousKey = key
		var err error
		switch {
		case !keyed:
			err = ErrSyntax
		case key == "D":
			err = deleteModule(modules, value)
		case key[0] == 'I':
			err = j.insertModule(modules, key[1:], value)
		case key == "S":
			err = j.listModules(modules, value)
		default:
			err = ErrSyntax
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func deleteModule(modules *image.Utility, numberText string) error {
	number, err := moduleNumber.Parse(strings.TrimPrefix(numberText, "#"))
	if err != nil {
		return err
	}
	modules[number] = nil
	return nil
}

// insertModule makes a program a module. Without a number it takes the first that is free.
func (j *job) insertModule(modules *image.Utility, numberText, name string) error {
	number, err := moduleNumber.ParseOr(numberText, slices.Index(modules[:], nil))
	if err != nil {
		return err
	}
	if number < 0 {
		return ErrDirectoryFull
	}
	f, err := j.file(name, ownBuffer)
	if err != nil {
		return err
	}
	program, err := f.readImage()
	if err != nil {
		return err
	}
	if err := j.doneWith(f); err != nil {
		return err
	}
	if program.Form == image.NoStart {
		return syserr.Explainedf(ErrBadImage, "%s has no starting address", name)
	}
	if modules[number] != nil {
		if replace, err := j.confirm("MODULE %X EXISTS. REPLACE IT? ", number); !replace {
			return err
		}
	}
	modules[number] = &image.Module{Name: f.name, Image: program}
	return nil
}

func (j *job) listModules(modules *image.Utility, letters string) error {
	options, err := args.ParseOptions(letters, "L")
	if err != nil || !options['L'] {
		return err
	}
	for number, module := range modules {
		if module != nil {
			j.printf("%s\n", strings.TrimRight(fmt.Sprintf("%02X %s", number, printable(module.Name)), " "))
		}
	}
	return nil
}
