package egos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/internal/syserr"
)

// ReadCommand shows the prompt and reads a command line. After an error, a
// terminal offers the last line for editing.
func (s *System) ReadCommand(ctx context.Context) (string, error) {
	if !s.replied {
		s.reply(nil)
	}
	offered := s.offered
	s.offered = ""
	s.display.settle()
	s.console.SkipLineEnd() // on the original, a bare ENTER brings no new prompt
	s.console.Keys = s.lineKeys()
	line, err := s.console.EditCommand(ctx, s.display.prompt, offered)
	if text, key, found := s.cutSpecialKey(line); found {
		s.offered = text
		line = string(rune(key))
	}
	if err == nil {
		s.display.afterInput([]byte(line))
	}
	return line, err
}

// Run executes a command line and saves what it changed. It then shows OK, or
// the code of an [Error] as the original does, and returns the error too. The line
// may have a line end.
func (s *System) Run(ctx context.Context, line string) error {
	line = hosttext.TrimLineEnd(line)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case strings.TrimSpace(line) == "":
		return nil
	case len(line) == 1 && line[0] < specialKeyCount:
		return s.SpecialKey(ctx, int(line[0]))
	case endsWithOff(line):
		return s.reply(nil)
	case !isNameCharacter(line[0]):
		return fmt.Errorf("%.20q is not run, since it does not start with a name", line)
	}
	s.skipReply = false
	err := s.drives.Command(func() error { return s.execute(ctx, line) })
	if _, hasCode := errors.AsType[Error](err); hasCode || s.skipReply {
		s.offered = line // only an OK clears the original's input buffer
	}
	return s.reply(err)
}

// Capture runs a line and returns what it showed, with LF line ends. That includes
// the closing OK or error code. The answers go to its questions, and a question too
// many ends it with shell.ErrInputEnded. The console sees nothing, and none is needed.
func (s *System) Capture(ctx context.Context, line string, answers ...string) (string, error) {
	s.display.endPicture()
	replied, offered, typed := s.replied, s.offered, s.keyboard.typed
	defer func() { s.replied, s.offered, s.keyboard.typed = replied, offered, typed }()
	s.keyboard.typed = nil
	return s.console.Capture(func() error { return s.Run(ctx, line) }, answers...)
}

// reply shows how a command has ended, and returns its error.
func (s *System) reply(err error) error {
	s.replied = true
	code, hasCode := errors.AsType[Error](err)
	switch {
	case hasCode:
		s.display.reply("\a" + code.shown())
	case err == nil && !s.skipReply:
		s.display.reply("OK")
	default:
		s.display.settle()
	}
	s.skipReply = false
	return err
}

// execute runs a line that starts with a name.
func (s *System) execute(ctx context.Context, line string) error {
	text, err := Format.Text.Encode(line)
	switch {
	case err != nil:
		return syserr.Explained(ErrBadCharacter, err)
	case strings.ContainsFunc(line, unicode.IsControl):
		return syserr.Explainedf(ErrBadCharacter, "the line holds a tab or another control character")
	case len(text) > maxCommandLength:
		return syserr.Explainedf(ErrOperand, "a command has at most %d characters", maxCommandLength)
	}
	s.storeCommandLine(text)
	command, err := s.RSU(KindCommand, string(text))
	switch {
	case err == ErrNotFound:
		return s.offerToBASIC(ctx, string(text))
	case err != nil:
		return err
	}
	s.memory.set(shared(codeBuffer), slices.Concat([]byte{commandMark}, text, []byte{empty})...)
	return s.start(ctx, command, string(text))
}

// storeCommandLine leaves the memory as the original's prompt does after a line.
func (s *System) storeCommandLine(text []byte) {
	s.memory.set(shared(inputBuffer), slices.Concat(text, []byte{eraseRest})...)
	s.memory.set(shared(cellTextStatus), 0)
	s.noteBuffer(inputBuffer, maxCommandLength, len(text), localStack-vectorSize)
	s.keyboard.noteLineEnd(KeyEnter)
}

// start runs a command. The line names that command, and stands in the code buffer.
func (s *System) start(ctx context.Context, command Object, line string) error {
	args := line[len(command.Name):]
	if name, inGo := s.rom.commands[command.At.Offset]; inGo {
		return s.runTableCommand(ctx, name, args)
	}
	const lineStart = codeBuffer + 1 // after the mark
	operands := len(line) - len(strings.TrimLeft(args, " "))
	return s.processor.runCommand(ctx, command, lineStart+uint16(operands))
}

// offerToBASIC handles a line that names no command. A BASIC that has been loaded
// has two objects for this: T translates the line into code, and B runs that code.
// T may also make a command of the line.
func (s *System) offerToBASIC(ctx context.Context, line string) error {
	translator, err := s.RSU(KindBASIC, "T")
	if err != nil {
		return s.explainMissing(line)
	}
	if translated, err := s.processor.translate(ctx, translator); !translated {
		return err
	}
	if s.memory.byte(shared(codeBuffer)) == commandMark {
		line = fs.NameString(s.memory.text(shared(codeBuffer).plus(1), maxName, isEmpty))
		command, err := s.RSU(KindCommand, line+" ") // with the blank, no empty line finds a command
		if err != nil {
			return err
		}
		return s.start(ctx, command, line)
	}
	interpreter, err := s.RSU(KindBASIC, "B")
	if err != nil {
		return err
	}
	return s.processor.runCommand(ctx, interpreter, codeBuffer)
}

// explainMissing returns the error for a command that is not in the chain.
func (s *System) explainMissing(line string) error {
	word, _, _ := strings.Cut(line, " ")
	if o, err := s.RSU(KindCommand, strings.ToUpper(word)); err == nil {
		return syserr.Explainedf(ErrNotFound, "case matters, and the command is %s", o.Name)
	}
	if c, ok := s.commands.Lookup(word); ok && c.Name == word {
		return syserr.Explainedf(ErrNotFound, "the chain cannot hold the command %s, for its name or for lack of room", word)
	}
	return ErrNotFound
}
