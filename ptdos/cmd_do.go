package ptdos

import (
	"errors"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/macro"
	"example.com/dosfamily/shell"
)

var doCommand = command{
	name:    "DO",
	usage:   "DO [O=FILE,][S=OPTIONS,]MACRO[,PARAMETER...]",
	summary: "Run a command file with parameters.",
	details: "%0 is the macro's name, and %1 to %Z are the parameters, which may be quoted.\n" +
		"Text in [ ] is kept if its variables are given. There %+N and %-N only ask\n" +
		"whether one is or is not. A \\ makes the next character plain, or joins lines.\n" +
		"O keeps the result in FILE and runs it only with S=X. S=-X never runs it.\n" +
		"S=A reads the macro in ALS-8 format. A macro ends with $STOP.",
	run: (*job).do,
}

// DO writes a macro's commands to a file, with the parameters filled in, and then
// runs that file. Each macro that runs within another needs a file of its own, so
// the name ends in one of 36 characters.
const (
	expansionFile    = "$DO.CMD"
	expansionEndings = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	macroStackFile   = "$DO.STK$"
)

var hiddenMacroSpec = Spec{Type: TypeCommand, BlockSize: disk.SectorSize, Protection: NoInfo}

// A macroCall is DO's arguments.
type macroCall struct {
	parameters []macro.Parameter // the first is the macro's name
	options    args.Options
	output     string
	hasOutput  bool
}

func (j *job) do() error {
	call, err := parseMacroCall(j.arguments)
	if err != nil {
		return err
	}
	commands, err := j.expand(call)
	if err != nil {
		return err
	}
	name, spec, err := j.chooseExpansionFile(call)
	if err != nil {
		return err
	}
	if err := j.replace(name, spec, commands); err != nil {
		return err
	}
	runs, given := call.options['X']
	if !given {
		runs = !call.hasOutput
	}
	if !runs {
		return nil
	}
	return j.runMacro(name)
}

func parseMacroCall(text string) (call macroCall, err error) {
	if call.parameters, err = macro.Split(text); err != nil {
		return call, syserr.Explained(ErrSyntax, err)
	}
	letters := ""
	for len(call.parameters) > 0 {
		key, value, keyed := args.CutKeyword(call.parameters[0].Text)
		if !keyed {
			break
		}
		switch key {
		case "O":
			call.output += value
			call.hasOutput = true
		case "S":
			letters += value
		default:
			return call, ErrSyntax
		}
		call.parameters = call.parameters[1:]
	}
	call.options, err = args.ParseOptions(letters, "XA")
	switch {
	case err != nil:
		return call, err
	case len(call.parameters) == 0:
		return call, ErrNameExpected
	case len(call.parameters) > macro.MaxParameters:
		return call, syserr.Explainedf(ErrSyntax, "a macro takes at most %d parameters", macro.MaxParameters-1)
	}
	return call, nil
}

// expand reads a macro, and returns its commands with the parameters filled in.
func (j *job) expand(call macroCall) ([]byte, error) {
	name := call.parameters[0].Text
	data, err := j.contents(name)
	if err != nil {
		return nil, err
	}
	text, err := decodeText(name, data, call.options['A'])
	if err != nil {
		return nil, err
	}
	commands, err := macro.Expand(text, call.parameters)
	if errors.Is(err, macro.ErrMissing) {
		return nil, syserr.Explainedf(ErrValueExpected, "%s: %w", name, err)
	}
	if err != nil {
		return nil, syserr.Explainedf(ErrSyntax, "%s: %w", name, err)
	}
	return commands, nil
}

// chooseExpansionFile returns the file of O=, or else the first of DO's own files
// that is not running.
func (j *job) chooseExpansionFile(call macroCall) (string, Spec, error) {
	if call.hasOutput {
		if j.sameFile(call.output, call.parameters[0].Text) {
			return "", Spec{}, syserr.Explainedf(ErrAlreadyOpen, "the result would replace the macro %s", call.output)
		}
		return call.output, macroSpec, nil
	}
	for _, ending := range expansionEndings {
		name := expansionFile + string(ending)
		if e, err := j.sys.find(name); err != nil || j.sys.openers(e.file) == 0 {
			return name, hiddenMacroSpec, nil
		}
	}
	return "", Spec{}, syserr.Explainedf(ErrTooManyFiles, "%w: the limit is %d within one another", shell.ErrRunaway, len(expansionEndings))
}

func (j *job) sameFile(a, b string) bool {
	first, _ := j.sys.find(a)
	second, _ := j.sys.find(b)
	return first.file != nil && first.file == second.file
}

func (j *job) runMacro(name string) error {
	if err := j.recordMacroStack(); err != nil {
		return err
	}
	f, err := j.file(name, systemBuffer)
	if err != nil {
		return err
	}
	if args.IsFileNumber(name) { // it is still open from being written
		if err := f.Rewind(); err != nil {
			return err
		}
	}
	j.keepOpen(f)
	return j.sys.startMacro(f)
}

// recordMacroStack writes the number of the input to which each running macro
// returns, as the original does. The file is never read, because $STOP must work
// even if the macro has locked the disk.
func (j *job) recordMacroStack() error {
	var stack []byte
	for _, frame := range j.sys.ci.macros {
		stack = append(stack, frame.previous)
	}
	stack = append(stack, j.sys.globals[global.Input])
	return j.replace(macroStackFile, hiddenMacroSpec, stack)
}

var stopCommand = command{
	name:    "$STOP",
	usage:   "$STOP",
	summary: "End a macro.",
	run:     (*job).stop,
}

func (j *job) stop() error {
	input, err := j.sys.commandInput(j.ctx)
	if err != nil {
		return err
	}
	previous := byte(consoleInput)
	if macros := j.sys.ci.macros; len(macros) > 0 {
		innermost := len(macros) - 1
		previous = macros[innermost].previous
		j.sys.ci.macros = macros[:innermost]
	}
	j.sys.globals[global.Input] = previous
	return input.Close()
}
