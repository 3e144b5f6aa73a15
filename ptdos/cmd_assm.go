package ptdos

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/als8"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/asm"
)

var assmCommand = command{
	name:    "ASSM",
	usage:   "ASSM SOURCE[,LIST[,OBJECT[,ERRORS[,SYMBOLS]]]][,S=OPTIONS]",
	summary: "Assemble 8080 source into an image file.",
	details: "Errors go to the console unless a file is given. SYMBOLS may be = for the list.\n" +
		"Options: A or -A, the source is in ALS-8 format or not; L or -L, it has line\n" +
		"numbers or not; # renumbers; P makes pages; X makes SYMBOLS a cross-reference;\n" +
		"0 keeps the source's spacing, and 1, 2, 3 list in 72, 80, 132 columns.\n" +
		"Errors: A argument, D duplicate label, L label, M missing label, O operation,\n" +
		"R register, S syntax, U undefined symbol, V value.\n" +
		"Example: ASSM HELLO.S,#1,HELLO",
	run: (*job).assm,
}

// The widths of listings.
const (
	sourceSpacing = 0 // the lines are not lined up, nor cut
	screenWidth   = 64
	narrowWidth   = 72
	normalWidth   = 80
	printerWidth  = 132
)

// consoleFile is the argument that stands for the screen.
const consoleFile = "#1"

func (j *job) assm() error {
	files, options, err := j.parseAssm()
	if err != nil {
		return err
	}
	source, list, object, faults, symbols := files.At(0), files.At(1), files.At(2), files.At(3), files.At(4)
	program, err := j.assemble(source, options)
	if err != nil {
		return err
	}
	layout := asm.Layout{Width: listingWidth(options, normalWidth), Paged: options['P']}
	listing := program.Listing(layout)
	table := program.SymbolTable(layout)
	if options['X'] {
		table = program.CrossReference(layout, false)
	}
	if symbols == "=" {
		listing = slices.Concat(listing, []byte("\r"), table)
		symbols = ""
	}
	if faults == "" && !isConsole(list) { // a listing on the screen shows them already
		faults = consoleFile
	}
	for _, out := range []struct {
		name string
		spec Spec
		data []byte
	}{
		{list, dataSpec, listing},
		{object, imageSpec, program.Object.Bytes()},
		{faults, dataSpec, program.ErrorListing(layout.Width)},
		{symbols, dataSpec, table},
	} {
		if out.name == "" {
			continue
		}
		if err := j.replace(out.name, out.spec, out.data); err != nil {
			return err
		}
	}
	if program.Errors > 0 {
		j.setback(fmt.Errorf("%s: lines with errors: %d (!help ASSM explains their letters)", source, program.Errors))
	}
	return nil
}

func (j *job) parseAssm() (args.List, args.Options, error) {
	a, err := j.parse(5, args.OptionsKey)
	if err != nil {
		return a, nil, err
	}
	letters := a.Value(args.OptionsKey)
	// One example in the manual gives signed options last, without S=.
	if last := len(a.Positional) - 1; last > 0 && strings.IndexAny(a.At(last), "+-") == 0 {
		letters += a.At(last)
		a.Positional = a.Positional[:last]
	}
	options, err := args.ParseOptions(letters, "AL#PX0123")
	if err != nil {
		return a, nil, err
	}
	return a, options, j.checkDistinct(a.Positional...)
}

func isConsole(arg string) bool {
	number, err := args.ParseFileNumber(arg)
	return args.IsFileNumber(arg) && err == nil && number == consoleOutput
}

// listingWidth returns the columns that an option from 0 to 3 asks for.
func listingWidth(options args.Options, fallback int) int {
	for i, width := range []int{sourceSpacing, narrowWidth, normalWidth, printerWidth} {
		if options['0'+rune(i)] {
			return width
		}
	}
	return fallback
}

// checkDistinct refuses to write over a source, or two things into one disk file.
func (j *job) checkDistinct(names ...string) error {
	seen := map[path]bool{}
	for _, name := range names {
		p, err := j.sys.resolve(name)
		if err != nil {
			continue // it is left out, or a number, or will be refused on opening
		}
		if e, _ := j.sys.find(name); e.driver != nil {
			continue
		}
		p.name = strings.ToUpper(p.name)
		if seen[p] {
			return syserr.Explainedf(ErrAlreadyOpen, "%s is named twice", name)
		}
		seen[p] = true
	}
	return nil
}

func (j *job) assemble(name string, options args.Options) (*asm.Program, error) {
	text, err := j.readSource(name, options)
	if err != nil {
		return nil, err
	}
	settings := asm.Options{Renumber: options['#'], Copy: j.readCopiedSource}
	if numbered, given := options['L']; given {
		settings.Numbered = &numbered
	}
	program, err := asm.Assemble(text, settings)
	if errors.Is(err, asm.ErrLimit) {
		err = syserr.Explained(ErrTooManyFiles, err)
	}
	return program, err
}

func (j *job) readCopiedSource(name string) ([]byte, error) {
	if err := j.ctx.Err(); err != nil {
		return nil, err
	}
	return j.readSource(name, nil)
}

// readSource reads assembly language. Unless the option A or -A says whether the
// file is in ALS-8 format, its look decides. A disk need not have the definitions.
func (j *job) readSource(name string, options args.Options) ([]byte, error) {
	data, err := j.contents(name)
	if errors.Is(err, ErrFileNotFound) {
		if text, ok := definitions(name); ok {
			return text, nil
		}
	}
	if err == ErrFileNotFound {
		return nil, syserr.Explainedf(ErrFileNotFound, "%s", name)
	}
	if err != nil {
		return nil, err
	}
	if isALS8, given := options['A']; given {
		return decodeText(name, data, isALS8)
	}
	if als8.Is(data) {
		return decodeText(name, data, true)
	}
	text, err := plainText(name, data)
	if err == nil && startsWithControlCodes(text) {
		return nil, syserr.Explainedf(ErrIllegalType, "%s is neither text nor in ALS-8 format", name)
	}
	return text, err
}

func startsWithControlCodes(text []byte) bool {
	const sample = 256
	return bytes.ContainsFunc(text[:min(len(text), sample)], func(c rune) bool { return c < '\t' })
}

var xrefCommand = command{
	name:    "XREF",
	usage:   "XREF SOURCE,OUTPUT[,S=OPTIONS][,TOP]",
	summary: "List where each symbol of a source is defined and used.",
	details: "D shows the source, # renumbers it, R adds the registers, and P makes pages.\n" +
		"V, 1, 2 and 3 give 64, 72, 80 and 132 columns. The symbols must fit below TOP.",
	run: (*job).xref,
}

func (j *job) xref() error {
	a, options, err := j.parseWithOptions(3, "DV#RP123")
	if err != nil {
		return err
	}
	source, output := a.At(0), a.At(1)
	room, err := j.roomForTool(a.At(2))
	if err != nil {
		return err
	}
	if output == "" {
		return ErrNameExpected
	}
	if err := j.checkDistinct(source, output); err != nil {
		return err
	}
	program, err := j.assemble(source, options)
	if err != nil {
		return err
	}
	if program.TableSize() > room {
		return complaint{ErrMemoryProtect, "SYMBOL TABLE OVERFLOW"}
	}
	if options['D'] {
		if err := j.replace(consoleFile, dataSpec, program.Source()); err != nil {
			return err
		}
	}
	layout := asm.Layout{Width: listingWidth(options, narrowWidth), Paged: options['P']}
	if options['V'] {
		layout.Width = screenWidth
	}
	return j.replace(output, dataSpec, program.CrossReference(layout, options['R']))
}
