package pcos

import (
	"bytes"
	"context"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/keyboard"
	"example.com/dosfamily/pcos/internal/national"
	"example.com/dosfamily/shell"
)

// keyInput is the M20's keyboard, fed from the console. What the user types goes
// through the key tables that CKEY and PKEY change, and then waits in a buffer.
type keyInput struct {
	console  *shell.Console
	alphabet *national.Alphabet
	keys     *keyboard.Keyboard

	beforeWait func() // brings the screen up to date

	typeahead  []byte // typed, and not yet read
	terminator int    // the key that ended the last line: 0 for ENTER, 1 for S1, 2 for S2
}

// hostAccess says whether a line that starts with ! is a host command, such as !mount.
type hostAccess bool

const (
	withHost    hostAccess = true
	withoutHost hostAccess = false
)

// A keyRequest says what to do about a host command while waiting for keys.
type keyRequest struct {
	host   hostAccess
	prompt string // to show again after a host command
}

// canEditLines reports whether a terminal's line editor may read the next line.
// The editor knows nothing of changed keys, or of keys that were typed ahead.
func (k *keyInput) canEditLines() bool {
	return k.console.Terminal() != nil && !k.keys.Changed() && len(k.typeahead) == 0
}

// consoleLine reads a line of Unicode text straight from the console.
func (k *keyInput) consoleLine(ctx context.Context, request keyRequest) (string, error) {
	k.beforeWait()
	if request.host == withoutHost {
		return k.console.ReadLine(ctx)
	}
	promptIsShown := true
	return k.console.ReadCommand(ctx, func() {
		if !promptIsShown {
			k.console.Print(request.prompt)
		}
		promptIsShown = false
	})
}

// nextCode waits for the next code of a line. Piped input is typed a whole line
// at a time. Every key that ends a line gives CR.
func (k *keyInput) nextCode(ctx context.Context, request keyRequest) (byte, error) {
	fill := k.typeStreamLine
	if k.console.Terminal() != nil {
		fill = k.typeKey
	}
	for len(k.typeahead) == 0 {
		if err := fill(ctx, request); err != nil {
			return 0, err
		}
	}
	return k.take()
}

// nextAnswer waits for the answer to a single-key question. In piped input, one
// whole line is one answer.
func (k *keyInput) nextAnswer(ctx context.Context) (byte, error) {
	for len(k.typeahead) == 0 {
		if err := k.typeKey(ctx, keyRequest{}); err != nil {
			return 0, err
		}
	}
	return k.take()
}

// take removes the first code from the buffer, which must not be empty.
func (k *keyInput) take() (byte, error) {
	code := k.typeahead[0]
	k.typeahead = k.typeahead[1:]
	switch {
	case code == '\r':
		// A key's text may end its line with CR LF.
		k.typeahead = bytes.TrimPrefix(k.typeahead, []byte("\n"))
		k.terminator = 0
	case keyboard.EndsLine(code):
		k.terminator = int(code - keyboard.Enter)
		return '\r', nil
	case code == keyboard.Break:
		k.typeahead = nil
		return 0, shell.ErrInterrupted
	}
	return code, nil
}

// peek returns the next code if a key has been typed, and leaves it to be read.
func (k *keyInput) peek() (code byte, typed bool) {
	if key, ok := k.console.PollKey(); ok {
		if code, ok := k.alphabet.Code(rune(key)); ok {
			k.press(code, false)
		}
	}
	if len(k.typeahead) == 0 {
		return 0, false
	}
	if keyboard.EndsLine(k.typeahead[0]) {
		return '\r', true
	}
	return k.typeahead[0], true
}

// press types the key that is marked with a code, with or without the COMMAND key.
func (k *keyInput) press(code byte, withCommand bool) {
	k.typeahead = append(k.typeahead, k.keys.Press(code, withCommand)...)
}

// typeStreamLine types one line of piped input, and then ENTER. Escape before a
// character stands for the COMMAND key.
func (k *keyInput) typeStreamLine(ctx context.Context, request keyRequest) error {
	text, err := k.unechoedLine(ctx, request)
	if err != nil {
		return err
	}
	codes, err := encodeTyped(k.alphabet, text)
	if err != nil {
		k.echo(text)
		return err
	}
	for i := 0; i < len(codes); i++ {
		withCommand := codes[i] == byte(shell.KeyEscape) && i+1 < len(codes)
		if withCommand {
			i++
		}
		k.press(codes[i], withCommand)
	}
	k.typeahead = append(k.typeahead, '\r')
	return nil
}

// unechoedLine reads a line of piped input without the console's own echo. The
// system echoes the keys instead, since they may stand for other text, and since
// the screen may be switched off. Host commands are still echoed.
func (k *keyInput) unechoedLine(ctx context.Context, request keyRequest) (string, error) {
	noEcho := k.console.NoEcho
	hostCommand := k.console.HostCommand
	defer func() {
		k.console.NoEcho = noEcho
		k.console.HostCommand = hostCommand
	}()

	k.console.NoEcho = true
	if hostCommand != nil && !noEcho {
		k.console.HostCommand = func(ctx context.Context, line string) error {
			k.console.Print(fs.Printable(line) + "\n")
			return hostCommand(ctx, line)
		}
	}
	return k.consoleLine(ctx, request)
}

func (k *keyInput) echo(line string) {
	if !k.console.NoEcho {
		k.console.Print(fs.Printable(line) + "\n")
	}
}

// typeKey types one key of the console. At a terminal, Escape before a key stands
// for the COMMAND key.
func (k *keyInput) typeKey(ctx context.Context, request keyRequest) error {
	k.beforeWait()
	key, err := k.console.ReadKey(ctx)
	withCommand := key == shell.KeyEscape && k.console.Terminal() != nil && k.keys.Changed()
	if withCommand {
		key, err = k.console.ReadKey(ctx)
	}
	if err != nil {
		return err
	}
	code, hasCode := k.alphabet.Code(rune(key))
	switch {
	case key == '!' && request.host == withHost && k.console.HostCommand != nil:
		return k.runHostCommand(ctx, request.prompt)
	case key == shell.KeyEnter:
		// ENTER goes round the key table, so that a line can be ended whatever CKEY did.
		k.typeahead = append(k.typeahead, '\r')
	case hasCode:
		k.press(code, withCommand)
	default:
		// A key that the M20 lacks still answers "press any key".
		k.typeahead = append(k.typeahead, 0)
	}
	return nil
}

// runHostCommand reads and runs the rest of a host command whose ! has been typed.
func (k *keyInput) runHostCommand(ctx context.Context, prompt string) error {
	k.console.Print("!")
	line, err := k.console.ReadLine(ctx)
	if err != nil {
		return err
	}
	err = k.console.HostCommand(ctx, "!"+line)
	k.console.Print(prompt)
	return err
}
