package newdos

import (
	"context"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/dosfamily/shell"
)

// This file has the questions that the DOS itself puts to the user.

// readCommandLine prompts for a line. Host commands, such as !mount, work meanwhile.
func (s *System) readCommandLine(ctx context.Context, prompt string) (string, error) {
	showPrompt := func() {
		if !s.promptShown {
			s.devices.show(ctx, prompt)
		}
		s.promptShown = false
		s.devices.display.resumeLines()
		s.overlayClock()
	}
	if key, err := s.devices.routedKey(ctx); err != nil || key != 0 {
		showPrompt()
		s.devices.keyboard.queue = []byte{key}
		line, _, lineErr := s.editLine(ctx, maxCommandLength)
		return string(line), errors.Join(err, lineErr)
	}

	// What is typed must not show while ROUTE has turned the screen off.
	noEcho := s.console.NoEcho
	defer func() { s.console.NoEcho = noEcho }()
	s.console.NoEcho = noEcho || !s.devices.isConnected(deviceDisplay)

	keys := s.console.Keys
	defer func() { s.console.Keys = keys }()
	s.console.Keys.End = lineEndingKeys

	line, err := s.console.ReadCommand(ctx, showPrompt)
	if err != nil {
		return line, err
	}
	s.nesting.Typed()
	if s.devices.display.atTerminal() {
		line = afterEndingKey(line)
	}
	s.devices.echo(ctx, line+"\n")
	return line, nil
}

// lineEndingKeys act at once at a terminal's prompt: BREAK, and the three chords.
const lineEndingKeys = string(rune(shell.KeyEscape)) + string(keyMiniDOS) + string(keyDebug) + string(keyPrintScreen)

// afterEndingKey returns what is left of a line that one of those keys may have
// ended. BREAK discards it, and a chord takes its place.
func afterEndingKey(line string) string {
	last, _ := utf8.DecodeLastRuneInString(line)
	switch {
	case shell.Key(last) == shell.KeyEscape:
		return ""
	case isChord(shell.Key(last)):
		return string(last)
	}
	return line
}

// awaitEnter shows a message and waits, so that disks can be changed. It never
// takes its ENTER from a chain file.
func (s *System) awaitEnter(ctx context.Context, message string) error {
	display := s.devices.display
	s.devices.show(ctx, message)
	display.resumeLines()
	if display.atTerminal() {
		s.console.Print(" ")
		display.record("\n")
	} else {
		s.devices.show(ctx, "\n")
	}
	err := s.console.AwaitDisk(ctx)
	s.nesting.Typed()
	return err
}

// ask shows a question, and waits until one of some letters is typed.
func (s *System) ask(ctx context.Context, question, answers string) (byte, error) {
	s.devices.show(ctx, question)
	s.devices.flush()
	for {
		key, err := s.console.ReadKey(ctx)
		if err != nil {
			return 0, err
		}
		s.nesting.Typed()
		if answer := unicode.ToUpper(rune(key)); strings.ContainsRune(answers, answer) {
			s.devices.showf(ctx, "%c\n", answer)
			return byte(answer), nil
		}
	}
}
