package ptdos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/macro"
	"example.com/dosfamily/shell"
)

const (
	maxLine = 80 // at the console
	blanks  = " \t"
)

// interpreter is the state of the command interpreter, the CI.
type interpreter struct {
	depth      int    // of calls to Run
	command    string // the built-in that is running
	terminator byte   // what ended its arguments
	setback    error  // the first failure that did not stop a command
	macros     []macroFrame
	starts     shell.Nesting
}

// ReadCommand shows the prompt and reads a command line. Ctrl-C on an empty line
// closes all files.
func (s *System) ReadCommand(ctx context.Context) (line string, err error) {
	s.start()
	prompt := func() {
		s.console.EndLine()
		s.terminal.lineEnd = 0
		s.console.Print(*cmp.Or(s.terminal.prompt, new("*")))
	}
	if s.globals.Get(global.ReadRoutine) == global.Keyboard && !s.globals.On(global.CharWaiting) {
		line, err = s.console.ReadCommand(ctx, prompt)
	} else {
		prompt()
		err = s.console.Interruptible(ctx, func(ctx context.Context) (err error) {
			line, err = s.readLineByCharacter(ctx)
			return err
		})
	}
	if err == shell.ErrInterrupted && line == "" {
		s.Reset()
		err = cmp.Or(s.CloseAll(ctx, allUnits), err)
	}
	return line, err
}

// Run executes a command line, and any command files that it starts. It saves
// what each command changed. If one fails, Run drops the rest, shows the message
// of an [Error] as the original does, and returns the error too.
func (s *System) Run(ctx context.Context, line string) error {
	return s.interpret(ctx, func() error {
		line, err := s.typed(line)
		if err == nil && len(line) > maxLine {
			err = syserr.Explainedf(ErrSyntax, "a line can have %d characters, and this has %d", maxLine, len(line))
		}
		if err == nil {
			s.files[consoleInput].unread(line + "\r")
		}
		return err
	})
}

// interpret runs commands until the CI would have to wait for the keyboard.
func (s *System) interpret(ctx context.Context, begin func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.drives.Command(func() error {
		s.start()
		defer s.setInputAside()()
		finished := false
		defer func() {
			if !finished { // an added command has panicked
				s.Reset()
				s.endMacros(ctx)
			}
		}()
		err := begin()
		for err == nil && s.hasInput() {
			if err = s.nextCommand(ctx); err == nil && s.hasInput() {
				err = cmp.Or(ctx.Err(), s.drives.Save())
			}
		}
		if err != nil {
			err = s.report(ctx, err)
			s.Reset()
		}
		s.endMacros(ctx)
		finished = true
		return cmp.Or(err, s.ci.setback)
	})
}

// setInputAside lets a command that a Go program added call Run in its turn.
func (s *System) setInputAside() (restore func()) {
	outer, keyboard := s.ci, s.files[consoleInput]
	s.ci = interpreter{depth: outer.depth + 1}
	if outer.depth == 0 {
		return func() { s.ci = interpreter{} }
	}
	input, waiting := s.globals[global.Input], keyboard.device.unreadInput()
	s.globals[global.Input] = consoleInput
	keyboard.device.discard()
	return func() {
		s.ci, s.globals[global.Input] = outer, input
		keyboard.unread(waiting)
	}
}

func (s *System) hasInput() bool {
	return s.globals[global.Input] != consoleInput || s.files[consoleInput].device.unreadInput() != ""
}

// report shows the system's message for an error, and returns what Run should.
func (s *System) report(ctx context.Context, err error) error {
	if already, ok := errors.AsType[shown](err); ok {
		return already.err
	}
	code, _, ok := codeOf(err)
	if !ok {
		return err
	}
	if err == io.EOF {
		err = code
	}
	message := code.Error()
	if own, ok := errors.AsType[complaint](err); ok {
		message = own.text
	}
	s.console.EndLine()
	s.showDiskFault(ctx, err)
	return cmp.Or(s.say(ctx, "%s\n", strings.TrimSpace(s.ci.command+" ERROR: "+message)), err)
}

// showDiskFault prints the disk driver's account of a damaged block.
func (s *System) showDiskFault(ctx context.Context, err error) {
	if b, ok := errors.AsType[*disk.BlockError](err); ok {
		// The error itself follows, whether or not this can be written.
		_ = s.print(ctx, fmt.Sprintf("DSK: %04X %02X,%02X %04X %04X\n", b.FileID, b.Place.Sector(), b.Place.Track(), b.HeaderID, b.HeaderSize))
	}
}

// print writes to the CI's output file. A line ends in LF.
func (s *System) print(ctx context.Context, text string) error {
	return s.writeTo(ctx, global.Output, strings.ReplaceAll(text, "\n", "\r"))
}

func (s *System) writeTo(ctx context.Context, role global.Field, text string) error {
	f, err := s.File(ctx, s.globals[role])
	if err == nil {
		_, err = f.Write([]byte(text))
	}
	return err
}

func (s *System) input(ctx context.Context) (*File, error) {
	return s.File(ctx, s.globals[global.Input])
}

// readCommand reads up to a semicolon or a line's end, and returns that too.
func readCommand(in *File) (text string, terminator byte, err error) {
	var command []byte
	for len(command) <= macro.MaxLine {
		switch c, err := in.ReadByte(); {
		case err == io.EOF && len(command) > 0:
			return string(command), '\r', nil
		case err != nil:
			return "", 0, err
		case c == ';' || c == '\r':
			return string(command), c, nil
		case c == '\n':
			return string(command), '\r', nil
		default:
			command = append(command, c)
		}
	}
	return "", 0, syserr.Explainedf(ErrSyntax, "a command is longer than %d characters", macro.MaxLine)
}

func (s *System) nextCommand(ctx context.Context) error {
	s.ci.command = ""
	in, err := s.input(ctx)
	if err != nil {
		return err
	}
	if in.file != nil {
		// A file that rewinds itself is as endless as one that calls itself.
		if in.cursor < in.nextCommand {
			if err := s.countStart(in); err != nil {
				return err
			}
		}
		in.nextCommand = in.cursor + 1
	}
	text, terminator, err := readCommand(in)
	if err == io.EOF {
		s.globals[global.Input] = consoleInput
		s.endMacros(ctx)
		return nil
	}
	if text = strings.TrimLeft(text, blanks); err != nil || text == "" {
		return err
	}
	if s.globals.On(global.Echo) {
		if err := s.writeTo(ctx, global.EchoFile, text+"\r"); err != nil {
			s.globals.Turn(global.Echo, false) // or no command could put it right
			return err
		}
	}
	s.ci.terminator = terminator
	return s.execute(ctx, text)
}

// execute loads each name that a comma follows, and runs the one that none does.
func (s *System) execute(ctx context.Context, text string) error {
	for text != "" {
		end := strings.IndexAny(text+" ", blanks+",")
		name, args := text[:end], text[end:]
		rest, loadOnly := strings.CutPrefix(args, ",")
		command, builtin := s.builtin(name)
		startable := false
		if !builtin {
			var err error
			if startable, err = s.load(ctx, name); err != nil {
				return err
			}
		}
		switch {
		case loadOnly:
			text = strings.TrimLeft(rest, blanks)
			continue
		case builtin:
			s.ci.command = command.Name
			return s.finish(ctx, command.Run(ctx, args))
		}
		// A program reads its own arguments, and the CI takes what is left for commands.
		if _, err := s.giveBack(ctx, strings.TrimLeft(args, blanks)); err != nil || !startable {
			return err
		}
		return s.finish(ctx, s.enter(ctx, s.program.start))
	}
	return nil
}

// giveBack returns a command's arguments to the CI's input, with their terminator.
func (s *System) giveBack(ctx context.Context, args string) (*File, error) {
	in, err := s.input(ctx)
	if err == nil {
		in.unread(args + string(rune(s.ci.terminator)))
	}
	return in, err
}

// builtin finds a command, unless it is given with a unit that has such a file.
func (s *System) builtin(text string) (shell.Command, bool) {
	name, _, hasUnit := strings.Cut(text, "/")
	command, ok := s.commands.Lookup(name)
	if ok && hasUnit {
		_, err := s.find(text)
		ok = errors.Is(err, ErrFileNotFound) || err == ErrNotReady
	}
	return command, ok
}

// finish is the return to the CI with which each command and program ends.
func (s *System) finish(ctx context.Context, err error) error {
	if err != nil {
		return err
	}
	s.ci.command = ""
	return s.ReturnAndSetTrap(ctx, s.program.takeTrap())
}
