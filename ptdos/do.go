package ptdos

import (
	"bytes"
	"cmp"
	"context"
	"errors"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/macro"
	"example.com/dosfamily/shell"
)

const (
	macroOutput  = "$DO.CMD"
	macroEndings = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	macroStack   = "$DO.STK$"
)

var macroSpec = Spec{Type: TypeCommand, BlockSize: disk.SectorSize}

// A macroFrame is a running macro, and the input to which $STOP returns.
type macroFrame struct {
	file     *fcb
	previous byte
}

// countStart stops command files that start each other, or themselves, without end.
func (s *System) countStart(f *File) error {
	if err := s.ci.starts.Enter(f.name); err != nil {
		return err
	}
	s.ci.starts.Leave() // how deep they nest is limited by the files that can be open
	return nil
}

// readFrom makes a file the CI's input. If it is not in the system's own form,
// the CI and the programs that it starts read a converted copy.
func (s *System) readFrom(f *File) error {
	if err := cmp.Or(s.countStart(f), f.ready(NoRead)); err != nil {
		return err
	}
	if start := f.cursor; f.device == nil && f.text == nil {
		data, err := f.readRest()
		if f.cursor = start; err != nil {
			return err
		}
		text, err := plainText(f.name, data, false)
		if err != nil {
			return err
		}
		if !bytes.Equal(text, data) {
			f.text = make([]byte, start, start+len(text)+1)
			_, _ = f.file.ReadAt(f.text, 0) // it only matters if the file rewinds itself
			f.text = append(f.text, text...)
		}
	}
	s.globals[global.Input], f.nextCommand = f.number, 0
	return nil
}

// startMacro closes the file if it fails.
func (s *System) startMacro(f *File) error {
	frame := macroFrame{f.fcb, s.globals[global.Input]}
	if err := s.readFrom(f); err != nil {
		return cmp.Or(err, f.release())
	}
	s.ci.macros = append(s.ci.macros, frame)
	return nil
}

// endMacros closes the macros that will not come to their $STOP.
func (s *System) endMacros(ctx context.Context) {
	for _, frame := range s.ci.macros {
		if !frame.file.closed {
			_ = (&File{frame.file, s, ctx}).release() // it was only read
		}
	}
	s.ci.macros = nil
}

func (j *job) setin() error {
	return j.redirect(global.Input, func(arg string) (*File, error) {
		f, err := j.file(arg, inSystem)
		if err != nil {
			return nil, err
		}
		return f, j.readFrom(f)
	})
}

func (j *job) setout() error {
	return j.redirect(global.Output, func(arg string) (*File, error) {
		f, err := j.output(arg, dataSpec, inSystem)
		if err == nil {
			err = f.ready(NoWrite)
		}
		if err == nil {
			j.globals[global.Output] = f.number
		}
		return f, err
	})
}

// redirect has another file take a role, and closes the one that had it.
func (j *job) redirect(role global.Field, take func(arg string) (*File, error)) error {
	a, err := j.parse(1, "*")
	if err != nil {
		return err
	}
	old, _ := j.File(j.ctx, j.globals[role]) // it may have been closed
	f, err := take(a.at(0))
	if err != nil {
		return err
	}
	if j.keep(f); old == nil || old.fcb == f.fcb || a.has("*") {
		return nil
	}
	return old.Close()
}

func (j *job) do() error {
	parameters, err := macro.Split(j.text)
	if err != nil {
		return syserr.Explained(ErrSyntax, err)
	}
	keyed := map[string]string{}
	for ; len(parameters) > 0; parameters = parameters[1:] {
		key, value, ok := cutKeyword(parameters[0].Text)
		if !ok {
			break
		} else if key != "O" && key != "S" {
			return ErrSyntax
		}
		keyed[key] += value
	}
	o, err := parseOptions(keyed["S"], "XA")
	switch {
	case err != nil:
		return err
	case len(parameters) == 0:
		return ErrNameExpected
	case len(parameters) > macro.MaxParameters:
		return syserr.Explainedf(ErrSyntax, "a macro takes at most %d parameters", macro.MaxParameters-1)
	}
	commands, err := j.expand(parameters, o['A'])
	if err != nil {
		return err
	}
	name, named := keyed["O"]
	spec := macroSpec
	if !named {
		if name, err = j.freeMacroOutput(); err != nil {
			return err
		}
		spec.Protection = NoInfo
	} else if j.sameFile(name, parameters[0].Text) {
		return syserr.Explainedf(ErrAlreadyOpen, "the result would replace the macro %s", name)
	}
	if err := j.replace(name, spec, commands); err != nil || o.off('X') || named && !o['X'] {
		return err
	}
	return j.runMacro(name)
}

func (j *job) sameFile(a, b string) bool {
	first, _ := j.find(a)
	second, _ := j.find(b)
	return first.file != nil && first.file == second.file
}

func (j *job) expand(parameters []macro.Parameter, isALS8 bool) ([]byte, error) {
	name := parameters[0].Text
	data, err := j.contents(name)
	if err != nil {
		return nil, err
	}
	text, err := plainText(name, data, isALS8)
	if err != nil {
		return nil, err
	}
	switch text, err = macro.Expand(text, parameters); {
	case errors.Is(err, macro.ErrMissing):
		return nil, syserr.Explainedf(ErrValueExpected, "%s: %w", name, err)
	case err != nil:
		return nil, syserr.Explainedf(ErrSyntax, "%s: %w", name, err)
	}
	return text, nil
}

// freeMacroOutput returns the first of the default output files that is not running.
func (j *job) freeMacroOutput() (string, error) {
	for _, ending := range macroEndings {
		name := macroOutput + string(ending)
		if e, err := j.find(name); err != nil || j.openers(e.file) == 0 {
			return name, nil
		}
	}
	return "", syserr.Explainedf(ErrTooManyFiles, "%w: the limit is %d within one another", shell.ErrRunaway, len(macroEndings))
}

func (j *job) runMacro(name string) error {
	// The stack file has the input to which each running macro returns. It is a
	// record only: $STOP must work even if the macro has locked the disk.
	var stack []byte
	for _, frame := range j.ci.macros {
		stack = append(stack, frame.previous)
	}
	stackSpec := Spec{TypeCommand, disk.SectorSize, NoInfo}
	if err := j.replace(macroStack, stackSpec, append(stack, j.globals[global.Input])); err != nil {
		return err
	}
	f, err := j.file(name, inSystem)
	if err == nil && isNumber(name) {
		err = f.Rewind()
	}
	if err != nil {
		return err
	}
	j.keep(f)
	return j.startMacro(f)
}

func (j *job) stop() error {
	in, err := j.input(j.ctx)
	if err != nil {
		return err
	}
	j.globals[global.Input] = consoleInput
	if n := len(j.ci.macros); n > 0 {
		j.globals[global.Input], j.ci.macros = j.ci.macros[n-1].previous, j.ci.macros[:n-1]
	}
	return in.Close()
}

func (j *job) printText() error {
	text := j.text
	if text != "" {
		text = text[1:] // the blank that ends the command's name
	}
	j.printf("%s\n", text)
	return nil
}

func (j *job) echo(on bool) error {
	j.globals.Turn(global.Echo, on)
	return nil
}

func (j *job) wait() error {
	for {
		key, err := j.waitForKey()
		switch {
		case err != nil:
			return err
		case key == keyMode:
			j.Reset()
			return j.CloseAll(j.ctx, allUnits)
		case key == shell.KeyEnter || j.console.Terminal() == nil:
			j.ci.starts.Typed()
			return nil
		}
	}
}

// waitForKey takes a key that was typed ahead, or else the answer to a question.
func (j *job) waitForKey() (shell.Key, error) {
	if j.globals.On(global.CharWaiting) || j.program.key != nil || j.globals.Get(global.ReadRoutine) != global.Keyboard {
		c, err := j.ConsoleIn(j.ctx)
		return shell.Key(c), err
	}
	return j.console.ReadKey(j.ctx)
}

func (j *job) escape() error {
	if waiting, err := j.ConsoleTest(j.ctx); !waiting {
		return err
	}
	c, err := j.ConsoleIn(j.ctx)
	if err == nil && c == keyMode {
		j.globals[global.Input] = consoleInput
		j.endMacros(j.ctx)
	}
	return err
}
