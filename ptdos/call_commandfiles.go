package ptdos

import (
	"bytes"
	"context"
	"io"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/macro"
	"example.com/dosfamily/shell"
)

// An interpreter is the state of the command interpreter, which the manual calls
// the CI. It reads commands from one open file and prints to another. Their
// numbers are in the global area, and at first both are the console.
type interpreter struct {
	depth      int    // how many calls of Run are within one another
	command    string // the name of the built-in command that is running
	terminator byte   // the semicolon or CR that ended its arguments
	setback    error  // the first failure that did not stop a command
	macros     []macroFrame
	starts     shell.Nesting
}

// A macroFrame is a command file that DO or a boot has started.
type macroFrame struct {
	file     *openFile
	previous byte // the input file to which its $STOP returns
}

// commandInput returns the file that commands are read from.
func (s *System) commandInput(ctx context.Context) (*File, error) {
	return s.File(ctx, s.globals[global.Input])
}

// print writes to the file that commands print to. The text's lines end in LF.
func (s *System) print(ctx context.Context, text string) error {
	return s.writeTo(ctx, global.Output, strings.ReplaceAll(text, "\n", "\r"))
}

// writeTo writes to the file whose number is in a field of the global area.
func (s *System) writeTo(ctx context.Context, role global.Field, text string) error {
	f, err := s.File(ctx, s.globals[role])
	if err != nil {
		return err
	}
	_, err = f.Write([]byte(text))
	return err
}

// readCommand reads up to a semicolon or a line's end, and says which it was.
func (f *File) readCommand() (text string, terminator byte, err error) {
	var command []byte
	for len(command) <= macro.MaxLine {
		c, err := f.ReadByte()
		switch {
		case err == io.EOF && len(command) > 0:
			return string(command), '\r', nil
		case err != nil:
			return "", 0, err
		case c == ';' || c == '\r':
			return string(command), c, nil
		case c == '\n':
			return string(command), '\r', nil
		}
		command = append(command, c)
	}
	return "", 0, syserr.Explainedf(ErrSyntax, "a command is longer than %d characters", macro.MaxLine)
}

// giveBack returns a command's arguments and their terminator to the input, where
// a program expects to read them.
func (s *System) giveBack(ctx context.Context, arguments string) (*File, error) {
	input, err := s.commandInput(ctx)
	if err != nil {
		return nil, err
	}
	input.unread(arguments + string(rune(s.ci.terminator)))
	return input, nil
}

// countStart stops command files that start each other, or themselves, without end.
func (s *System) countStart(f *File) error {
	if err := s.ci.starts.Enter(f.name); err != nil {
		return err
	}
	s.ci.starts.Leave() // how deep they nest is limited by the files that can be open
	return nil
}

// takeCommandsFrom makes a file the command interpreter's input.
func (s *System) takeCommandsFrom(f *File) error {
	if err := s.countStart(f); err != nil {
		return err
	}
	if err := f.ready(NoRead); err != nil {
		return err
	}
	if f.device == nil && f.converted == nil {
		if err := f.convertRest(); err != nil {
			return err
		}
	}
	s.globals[global.Input] = f.number
	f.nextCommand = 0
	return nil
}

// convertRest lets a file that was saved on the host be read as if it had the
// system's own line ends. The file itself does not change.
func (f *File) convertRest() error {
	start := f.cursor
	data, err := f.readRest()
	f.cursor = start
	if err != nil {
		return err
	}
	text, err := plainText(f.name, data)
	if err != nil {
		return err
	}
	if !bytes.Equal(text, data) {
		before := make([]byte, start)
		_, _ = f.file.ReadAt(before, 0) // this part matters only if the file rewinds itself
		f.converted = append(before, text...)
	}
	return nil
}

// plainText returns a text file with CR after each line, however it was saved.
func plainText(name string, data []byte) ([]byte, error) {
	text, err := shell.CommandText(data, disk.Format.Text)
	if err != nil {
		return nil, syserr.Explainedf(ErrIllegalValue, "%s: %w", name, err)
	}
	return text, nil
}

// startMacro takes commands from a file until its $STOP. If it fails, it closes the file.
func (s *System) startMacro(f *File) error {
	frame := macroFrame{f.openFile, s.globals[global.Input]}
	if err := s.takeCommandsFrom(f); err != nil {
		return syserr.Join(err, f.release())
	}
	s.ci.macros = append(s.ci.macros, frame)
	return nil
}

// leaveCommandFiles goes back to reading commands from the console.
func (s *System) leaveCommandFiles(ctx context.Context) {
	s.globals[global.Input] = consoleInput
	s.closeMacros(ctx)
}

// closeMacros closes the macros that will not come to their $STOP.
func (s *System) closeMacros(ctx context.Context) {
	for _, frame := range s.ci.macros {
		if !frame.file.closed {
			_ = (&File{frame.file, s, ctx}).release() // it was only read
		}
	}
	s.ci.macros = nil
}
