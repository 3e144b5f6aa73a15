package ptdos

import (
	"context"
	"unicode"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// maxLine is the length of the longest line that can be typed.
const maxLine = 80

// Keys with a meaning of their own.
const (
	keyMode   = 0x00 // MODE SELECT, or Ctrl-@
	keyEnd    = 0x03 // Ctrl-C
	keyCancel = 0x18 // Ctrl-X
	keyDelete = 0x7F
)

// lineKeys are the manual's keys for editing a line. Other control characters
// are kept, because they are how file types such as 05 are typed.
var lineKeys = shell.LineKeys{Cancel: string(rune(keyCancel)), CancelEcho: "!", KeepControls: true}

// solKeys has what the Sol's keyboard sends for the keys that are no characters.
var solKeys = map[shell.Key]byte{
	shell.KeyBackspace: keyDelete,
	shell.KeyDelete:    keyDelete,
	shell.KeyLeft:      0x81,
	shell.KeyHome:      0x8E,
	shell.KeyRight:     0x93,
	shell.KeyUp:        0x97,
	shell.KeyDown:      0x9A,
}

// solCode returns what the Sol's keyboard sends for a key, if it has that key.
func solCode(key shell.Key) (byte, bool) {
	if code, ok := solKeys[key]; ok {
		return code, true
	}
	return byte(key), 0 <= key && key <= unicode.MaxLatin1
}

// readChar waits for a character from the routine that reads, unless a program
// has put one back.
func (c *consoleDevice) readChar(ctx context.Context) (byte, error) {
	if c.globals.On(global.CharWaiting) {
		c.globals.Turn(global.CharWaiting, false)
		return c.globals[global.Char], nil
	}
	char, err := c.callReadRoutine(ctx)
	if err != nil {
		return 0, err
	}
	c.globals[global.Char] = c.shift(char)
	return c.globals[global.Char], nil
}

func (c *consoleDevice) callReadRoutine(ctx context.Context) (byte, error) {
	routine := c.globals.Get(global.ReadRoutine)
	if routine == global.Keyboard {
		return c.readKeyboard(ctx)
	}
	result, err := c.callRoutine(ctx, routine, 0)
	return result.A, err
}

// An asker is who wants to know whether a key is waiting.
type asker bool

const (
	aCommand    asker = false // it looks once, and goes on
	machineCode asker = true  // it may be waiting in a loop
)

// hasChar reports whether readChar would return at once.
func (c *consoleDevice) hasChar(ctx context.Context, who asker) (bool, error) {
	if c.globals.On(global.CharWaiting) {
		return true, nil
	}
	routine := c.globals.Get(global.TestRoutine)
	if routine == global.KeyboardTest {
		return c.testKeyboard(ctx, who)
	}
	result, err := c.callRoutine(ctx, routine, 0)
	return err == nil && !result.Flag(z80.FlagZ), err
}

// testKeyboard is the system's own routine that tests for a key. Piped input
// counts as a key only once machine code does nothing but ask for one.
func (c *consoleDevice) testKeyboard(ctx context.Context, who asker) (bool, error) {
	if c.key != nil {
		return true, nil
	}
	if key, typed := c.host.PollKey(); typed {
		if code, ok := solCode(key); ok {
			c.key = &code
		}
		return c.key != nil, nil
	}
	if who != machineCode || !c.wait.Check(c.machine.CPU) {
		return false, nil
	}
	if c.host.Terminal() != nil {
		c.screen.idle = true
		return false, nil
	}
	code, err := c.readKeyboard(ctx)
	if err != nil {
		return false, err
	}
	c.key = &code
	return true, nil
}

// takeKey returns the key that is waiting, if there is one, for machine code
// that bypasses PTDOS.
func (c *consoleDevice) takeKey(ctx context.Context) (code byte, ok bool, err error) {
	if waiting, err := c.testKeyboard(ctx, machineCode); !waiting {
		return 0, false, err
	}
	c.lastKey, err = c.readKeyboard(ctx)
	return c.lastKey, true, err
}

// readKeyboard is the system's own routine that waits for a key.
func (c *consoleDevice) readKeyboard(ctx context.Context) (byte, error) {
	c.wait.Reset()
	if key := c.key; key != nil {
		c.key = nil
		return *key, nil
	}
	c.screen.refresh()
	for {
		key, err := c.host.ReadChar(ctx)
		if code, ok := solCode(key); ok || err != nil {
			return code, err
		}
	}
}

// readAnswer waits for the single key that answers a command. It takes a key
// that was typed ahead, if there is one.
func (c *consoleDevice) readAnswer(ctx context.Context) (shell.Key, error) {
	if c.key == nil && c.hostReadsLines() {
		return c.readKey(ctx)
	}
	char, err := c.readChar(ctx)
	return shell.Key(char), err
}

// readKey waits for a key from the host's keyboard. From piped input that takes a line.
func (c *consoleDevice) readKey(ctx context.Context) (shell.Key, error) {
	c.screen.refresh()
	return c.host.ReadKey(ctx)
}

// hostReadsLines reports whether a line can be left to the host's line editor.
// It cannot if the user's own code supplies any of its characters.
func (c *consoleDevice) hostReadsLines() bool {
	return c.globals.Get(global.ReadRoutine) == global.Keyboard && !c.globals.On(global.CharWaiting)
}

// readCommand shows the prompt and reads a command line.
func (c *consoleDevice) readCommand(ctx context.Context) (line string, err error) {
	if c.hostReadsLines() {
		return c.readHostCommand(ctx, c.showPrompt)
	}
	c.showPrompt()
	err = c.host.Interruptible(ctx, func(ctx context.Context) error {
		line, err = c.readLineByCharacter(ctx)
		return err
	})
	return line, err
}

// readHostCommand reads a line with the host's editor, and lets the host carry
// out its own commands meanwhile.
func (c *consoleDevice) readHostCommand(ctx context.Context, prompt func()) (string, error) {
	c.screen.stopPainting()
	c.host.Keys = lineKeys
	line, err := c.host.ReadCommand(ctx, prompt)
	c.screen.recordTyped(line, err)
	return line, err
}

func (c *consoleDevice) showPrompt() {
	c.screen.endLine()
	if c.prompt != nil {
		c.screen.print(*c.prompt)
	} else {
		c.screen.print("*")
	}
}

// readLine reads and echoes a line, and returns it without its end.
func (c *consoleDevice) readLine(ctx context.Context) (string, error) {
	return c.readLineWith(ctx, lineKeys)
}

// readAnswerLine is readLine for a question that MODE SELECT breaks off. That key
// ends the line at once, and is its last character.
func (c *consoleDevice) readAnswerLine(ctx context.Context) (string, error) {
	keys := lineKeys
	keys.End = string(rune(keyMode))
	return c.readLineWith(ctx, keys)
}

func (c *consoleDevice) readLineWith(ctx context.Context, keys shell.LineKeys) (string, error) {
	c.wait.Reset()
	c.screen.lines = lineEnds{}
	if !c.hostReadsLines() || c.screen.isPainting() {
		return c.readLineByCharacter(ctx)
	}
	c.screen.refresh()
	c.host.Keys = keys
	line, err := c.host.ReadLine(ctx)
	c.screen.recordTyped(line, err)
	if err != nil {
		return line, err
	}
	return c.edited(line)
}

// edited applies the editing keys and the switches to a line from the host.
func (c *consoleDevice) edited(line string) (string, error) {
	if _, err := disk.Format.Text.Encode(line); err != nil {
		return "", syserr.Explained(ErrSyntax, err)
	}
	var text []byte
	for _, char := range []byte(line) {
		switch char {
		case keyCancel:
			text = nil
		case keyDelete:
			text = text[:max(len(text)-1, 0)]
		default:
			text = append(text, c.shift(char))
		}
	}
	return string(text), nil
}

// readLineByCharacter edits and echoes a line as the original's driver does.
func (c *consoleDevice) readLineByCharacter(ctx context.Context) (string, error) {
	var line []byte
	for len(line) < shell.MaxLine {
		char, err := c.readChar(ctx)
		echo := string(rune(char))
		switch {
		case err != nil:
			return string(line), err
		case char == keyEnd:
			return string(line), shell.ErrInterrupted
		case char == '\r':
			return string(line), c.say(ctx, "\n")
		case char == keyCancel:
			line = nil
			echo = "!\n"
		case char == keyDelete && len(line) > 0:
			line = line[:len(line)-1]
			echo = "\b \b"
		case char != keyDelete:
			line = append(line, char)
		}
		if err := c.say(ctx, "%s", echo); err != nil {
			return "", err
		}
	}
	return "", shell.ErrLineTooLong
}

// setAside keeps a key that was typed ahead from answering a captured command,
// and the captured command's answers from reaching a later one. It returns the
// function to call afterwards.
func (c *consoleDevice) setAside() (restore func()) {
	c.screen.stopPainting()
	key, lines := c.key, c.screen.lines
	c.key = nil
	c.screen.lines = lineEnds{}
	return func() {
		c.key = key
		c.screen.lines = lines
	}
}
