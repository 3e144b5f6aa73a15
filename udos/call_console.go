package udos

import (
	"context"
	"fmt"
	"io"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/ascii"
	"example.com/dosfamily/shell"
)

// The interpreter and the commands talk to the user through units 1 and 2, so that
// DEFINE can redirect them.

// maxCommandLength is the size of the original's buffer for a command.
const maxCommandLength = 205

// Output returns the writer to which an added command should send its UTF-8 text. The
// text goes to unit 2 as that of ECHO and PRINT does, so DEFINE CONOUT and
// [System.Capture] apply to it. A character outside ASCII is written as "?", and makes
// Write return an [*fs.CharError].
func (s *System) Output(ctx context.Context) io.Writer {
	return ascii.NewWriter(func(text string) error {
		if err := s.show(ctx, text); err != nil {
			return s.units[ConsoleOut].ioError(err)
		}
		return nil
	})
}

// show sends text to unit 2. If the unit's device refuses it, the console shows it
// instead, so that no message is lost.
func (s *System) show(ctx context.Context, text string) error {
	err := s.units[ConsoleOut].print(ctx, text)
	if hasCode(err) {
		s.console.host.Print(text)
	}
	return err
}

// tell is show for a caller that goes on whatever happens. A fatal error is kept in
// outputErr, and ends the command.
func (s *System) tell(ctx context.Context, text string) {
	err := s.show(ctx, text)
	if isFatal(err) && s.outputErr == nil {
		s.outputErr = err
	}
}

// say shows a line on unit 2.
func (s *System) say(ctx context.Context, format string, args ...any) {
	s.tell(ctx, fmt.Sprintf(format, args...)+"\n")
}

// showError shows an error as the interpreter does when a command has ended.
func (s *System) showError(ctx context.Context, err error) {
	if text := pendingMessage(err); text != "" {
		s.say(ctx, "%s", text)
	}
}

// readLine shows a prompt and reads a line from unit 1. If that unit's device has no
// more lines, the unit is linked to the console again, and the line is empty.
func (s *System) readLine(ctx context.Context, prompt string) (string, error) {
	showPrompt := func() { s.tell(ctx, prompt) }
	in := &s.units[ConsoleIn]
	if in.device == s.devices.con || in.device == s.devices.pcon {
		return s.console.readCommand(ctx, showPrompt)
	}
	showPrompt()
	line, err := in.ReadLine(ctx, maxCommandLength+1)
	if err != nil || len(line) == 0 {
		s.console.host.EndLine()
		return "", worse(onlyFatal(err), in.relink(ctx, s.devices.con))
	}
	return strings.TrimSuffix(fs.NameString(line), "\r"), nil
}

// readKey shows a prompt and reads one key from unit 1, without echo. A device that
// has no more input counts as ESC.
func (s *System) readKey(ctx context.Context, prompt string) (byte, error) {
	s.tell(ctx, prompt)
	in := &s.units[ConsoleIn]
	if in.device == s.devices.con {
		return s.readConsoleKey(ctx, prompt)
	}
	data, err := in.ReadBinary(ctx, 1)
	if len(data) == 0 {
		return keyEscape, in.ioError(err)
	}
	return data[0], nil
}

// readConsoleKey waits for a key. Meanwhile the user may change disks with host
// commands, which start with "!". The prompt is shown again after each.
func (s *System) readConsoleKey(ctx context.Context, prompt string) (byte, error) {
	host, keys := s.console.host, s.console.keyboard
	for {
		if err := keys.await(ctx); err != nil {
			return 0, err
		}
		if keys.peek() != '!' || host.HostCommand == nil {
			break
		}
		line, err := s.console.read(ctx, shell.MaxLine, true)
		if err != nil {
			return 0, err
		}
		if err := host.HostCommand(ctx, strings.TrimSuffix(string(line), "\r")); err != nil {
			return 0, err
		}
		s.tell(ctx, prompt)
	}
	key := keys.takeSingle()
	if host.Terminal() == nil { // a stream's whole line is the answer
		keys.discard()
	}
	return key, nil
}
