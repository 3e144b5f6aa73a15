package pcos

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/cmdline"
)

// prompt shows the current drive.
func (s *System) prompt() string { return fmt.Sprintf("%d> ", s.current) }

// ReadCommand shows the prompt and reads a command line.
func (s *System) ReadCommand(ctx context.Context) (string, error) {
	if s.depth == 0 && len(s.failures) > 0 {
		return "", s.takeFailures() // those of Mount, which shows nothing itself
	}
	// The keyboard always comes back at the prompt. The original could be left
	// without any input until it was reset.
	s.route().sources.add(console)
	s.endLine()
	line, err := s.readLine(ctx, s.prompt(), withHost)
	if _, ok := errors.AsType[Error](err); ok {
		s.PrintError(err)
	}
	return s.unicode(line), err
}

// Run executes a command line, and any procedure that it starts, and saves what
// each command changed. If one fails with an [Error], Run shows the message as
// the original does, and returns the first such error too. Its Code method gives
// the number that was shown.
func (s *System) Run(ctx context.Context, line string) error {
	return s.collectFailures(ctx, func() {
		codes, err := encodeTyped(s.alphabet, hosttext.TrimLineEnd(line))
		if err != nil {
			s.report(err)
			return
		}
		s.runLine(ctx, fs.NameString(codes))
		if s.depth == 1 {
			s.runProcedure(ctx)
		}
	})
}

// Capture is like Run, but returns what the command showed, with LF line ends.
// The answers go to its questions, and a question too many ends it with
// [shell.ErrInputEnded]. The console sees nothing of it, and none is needed.
func (s *System) Capture(ctx context.Context, line string, answers ...string) (string, error) {
	typeahead, midLine := s.input.typeahead, s.midLine
	defer func() { s.input.typeahead, s.midLine = typeahead, midLine }()
	s.input.typeahead = nil
	s.midLine = false
	return s.console.Capture(func() error { return s.Run(ctx, line) }, answers...)
}

// collectFailures calls work, and returns the failures that were noted meanwhile.
// When a command calls Run, the failures of the two are kept apart.
func (s *System) collectFailures(ctx context.Context, work func()) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var outer []error
	if s.depth == 0 {
		s.nesting.Typed()
	} else {
		outer = s.failures
		s.failures = nil
	}
	s.started = true
	s.depth++
	defer func() {
		// This is deferred so that the system can go on after a panic in an added command.
		s.depth--
		s.failures = outer
	}()
	work()
	return s.takeFailures()
}

// runProcedure runs the remaining lines of the procedure, if one is open.
func (s *System) runProcedure(ctx context.Context) {
	for s.route().procedure.hasLines() && !s.stopped() {
		s.endLine()
		line, err := s.readLine(ctx, s.prompt(), withoutHost)
		if err != nil {
			s.note(err)
			continue
		}
		s.runLine(ctx, line)
	}
	s.route().setProcedure(nil)
}

// runLine runs one line, and then saves the drives.
func (s *System) runLine(ctx context.Context, line string) {
	s.note(s.drives.Command(func() error {
		s.report(s.interpret(ctx, line))
		return nil
	}))
}

// interpret applies a line's redirection words and runs its command. Words that
// come before any command last until they are changed, and the others for one command.
func (s *System) interpret(ctx context.Context, text string) error {
	if length := utf8.RuneCountInString(text); length > maxCommandLength {
		return syserr.Explainedf(ErrParameter, "the command has %d characters, and the limit is %d", length, maxCommandLength)
	}
	line := cmdline.Split(text)
	if err := s.redirect(line.Lasting); err != nil {
		return err
	}
	if line.Command == "" {
		return nil
	}
	name, params := s.commands.cutName(line.Command)
	return s.runRedirected(line.Passing, func() error { return s.execute(ctx, name, params, nil) })
}

// checkCommandName returns the reason why no command line can reach an added
// command of this name, or nil.
func checkCommandName(name string) error {
	firstWord, _ := cmdline.CutAtSeparator(name)
	switch {
	case len(name) > maxCommandLength:
		return fmt.Errorf("a command line has at most %d characters", maxCommandLength)
	case strings.ContainsFunc(name, func(char rune) bool { return char >= unicode.MaxASCII || isControl(char) }):
		return errors.New("a command's name has only printable ASCII characters")
	case firstWord != name:
		return errors.New("a blank or a comma ends a command's name")
	case strings.Contains(name, ":"):
		return errors.New("the text before a colon names a volume")
	case strings.HasPrefix(name, "-"), strings.HasPrefix(name, "+"):
		return errors.New("a word that starts with + or - is a redirection")
	}
	return nil
}
