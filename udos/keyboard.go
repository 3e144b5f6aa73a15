package udos

import (
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// Keys with a meaning to CON.
const (
	keyEnd     = 0x04 // Ctrl-D
	keyStop    = 0x13 // Ctrl-S
	keySetTab  = 0x14 // Ctrl-T
	keyCancel  = 0x18 // Ctrl-X
	keyEscape  = 0x1B
	keyRubout  = 0x7F
	keyLiteral = '\\'
)

// fill waits for input: a key at a terminal, and a line of a stream.
func (c *console) fill(ctx context.Context) error {
	for len(c.typed) == 0 {
		if c.host.Terminal() != nil {
			key, err := c.host.ReadKey(ctx)
			if err != nil {
				return err
			}
			c.accept(key)
			continue
		}
		line, err := c.unechoed(func() (string, error) { return c.host.ReadLine(ctx) })
		if errors.Is(err, shell.ErrEndKey) {
			line, err = string(rune(keyEnd)), nil
		}
		if err != nil {
			return err
		}
		// A stray umlaut must not end an editor, and with it the user's text.
		if c.typed, err = Format.Text.Encode(line + "\r"); err != nil {
			c.host.Printf("this line is left out (%v)\n", err)
		}
		c.whole = true
	}
	c.sys.nesting.Typed()
	return nil
}

func (c *console) unechoed(read func() (string, error)) (string, error) {
	defer func(was bool) { c.host.NoEcho = was }(c.host.NoEcho)
	c.host.NoEcho = true
	return read()
}

// accept takes a terminal's key, if the original had it.
func (c *console) accept(key shell.Key) {
	if key == shell.KeyDelete {
		key = keyRubout
	}
	if 0 < key && key <= keyRubout {
		c.typed = append(c.typed, byte(key))
	}
}

// key takes the next key. On a stream, a line of one character is a single key
// without its line end, if that is what is asked for.
func (c *console) key(ctx context.Context, single bool) (byte, error) {
	if err := c.fill(ctx); err != nil {
		return 0, err
	}
	return c.take(single), nil
}

func (c *console) take(single bool) byte {
	key := c.typed[0]
	if c.typed = c.typed[1:]; string(c.typed) == "\r" && (single && c.whole || key == keyEnd) {
		c.typed = nil
	}
	c.whole, c.shownKey = false, false
	c.keyWait.Reset()
	c.monitorWait.Reset()
	return key
}

// poll shows in the status whether a key has been typed. It waits for one if the
// program plainly does nothing else.
func (c *console) poll(ctx context.Context, wait *z80.KeyWait) (err error) {
	if key, ok := c.host.PollKey(); ok {
		c.accept(key)
	}
	if len(c.typed) == 0 && c.sys.programs > 0 && wait.Check(c.sys.cpu.CPU) {
		err = c.fill(ctx)
	}
	if len(c.typed) > 0 && c.typed[0] == keyEscape {
		c.take(true)
		c.setFlag(flagNoEscape, false)
	}
	c.shownKey, c.status[statusKey] = len(c.typed) > 0, noKey
	if c.shownKey {
		c.status[statusKey] = c.typed[0]
	}
	c.setFlag(flagKeyTyped, c.shownKey)
	return err
}

// escaped reports whether ESC has been typed since it last did.
// After Ctrl-S it waits for the next key.
func (c *console) escaped(ctx context.Context) (bool, error) {
	key, ok := c.host.PollKey()
	if ok && key == keyStop {
		var err error
		if key, err = c.host.ReadKey(ctx); err != nil || key != keyEscape {
			return false, err
		}
	}
	if ok && key != keyEscape {
		c.accept(key)
	}
	escaped := ok && key == keyEscape || !c.has(flagNoEscape)
	c.setFlag(flagNoEscape, true)
	return escaped, ctx.Err()
}

func (c *console) echo(keys ...byte) {
	for _, key := range keys {
		shown := c.has(flagEcho) && !c.has(flagHalfDuplex) && (key >= ' ' || key == '\t' || key == '\b' || key == '\n')
		if key == '\r' {
			shown = !c.has(flagNoEchoReturn)
		}
		if shown && !c.silent && !c.host.NoEcho {
			c.write([]byte{key})
		}
	}
}

// read takes up to limit characters, with CON's editing. Unless it reads a line,
// Ctrl-D ends the text with the end mark and ErrEndOfFile. ESC drops the text.
func (c *console) read(ctx context.Context, limit int, line bool) (text []byte, err error) {
	for len(text) < limit {
		key, err := c.key(ctx, limit == 1)
		switch {
		case err != nil:
			return nil, err
		case key == keyEnd && !line:
			return append(text, endMark), ErrEndOfFile
		case key == keyEscape:
			c.setFlag(flagNoEscape, false)
			return nil, nil
		case key == '\r' || limit == 1:
			c.echo(key)
			if text = append(text, key); line {
				return text, nil
			}
		default:
			if text, err = c.edit(ctx, text, key); err != nil {
				return nil, err
			}
		}
	}
	return text, nil
}

// edit applies one key to the text so far.
func (c *console) edit(ctx context.Context, text []byte, key byte) ([]byte, error) {
	rubOut := func(most int) []byte {
		for ; most > 0 && len(text) > 0 && text[len(text)-1] != '\r'; most-- {
			c.echo('\b', ' ', '\b')
			text = text[:len(text)-1]
		}
		return text
	}
	switch key {
	case c.sys.cpu.Mem[cellCharDelete]:
		return rubOut(1), nil
	case c.sys.cpu.Mem[cellLineDelete]:
		return rubOut(len(text)), nil
	case keyCancel:
		c.echo(keyLiteral, '\r')
		return nil, nil
	case '\n':
		c.echo('\r')
		return append(text, ' '), nil
	case keySetTab, keyLiteral:
		if err := c.fill(ctx); err != nil || c.typed[0] == '\r' {
			return text, err
		}
		next := c.take(false)
		if key == keySetTab {
			c.setTab(next)
			return text, nil
		}
		c.echo(key)
		key = next
	}
	c.echo(key)
	return append(text, key), nil
}

// setTab sets a tab stop at the cursor for T, and clears it for a blank.
func (c *console) setTab(key byte) {
	if column := c.status[statusColumn]; column < tabColumns && key == ' ' {
		c.tabs()[column] = 0
	} else if column < tabColumns && (key == 'T' || key == 't') {
		c.tabs()[column] = 1
	}
}

// readCommand reads a line through the host, for its history and its commands,
// and then edits it as CON would have.
func (c *console) readCommand(ctx context.Context, prompt func()) (line string, err error) {
	read := func() (string, error) { return c.host.ReadCommand(ctx, prompt) }
	hostEchoes := c.has(flagEcho) && c.has(flagAutoLF) && !c.has(flagHalfDuplex) || c.host.Terminal() != nil
	switch {
	case c.whole && len(c.typed) > 0: // a program looked at it, and did not want it
		prompt()
		line, hostEchoes = strings.TrimSuffix(string(c.typed), "\r"), false
	case hostEchoes:
		line, err = read()
	default:
		line, err = c.unechoed(read)
	}
	c.typed, c.status[statusColumn] = nil, 0
	typed, unencodable := Format.Text.Encode(line + "\r")
	if err != nil || unencodable != nil {
		return line, err
	}
	c.typed, c.whole, c.silent = typed, false, hostEchoes
	edited, err := c.read(ctx, len(typed)+1, true)
	c.typed, c.silent = nil, false
	return strings.TrimSuffix(string(edited), "\r"), err
}

// readKey reads the answer to a built-in command's question from unit 1.
func (s *System) readKey(ctx context.Context) (byte, error) {
	u := &s.units[ConsoleIn]
	if u.device == s.installed["CON"] {
		key, err := s.con.key(ctx, true)
		if s.con.host.Terminal() == nil {
			s.con.typed = nil
		}
		return key, err
	}
	data, err := u.ReadBinary(ctx, 1)
	if len(data) == 0 {
		return keyEscape, u.ioError(err)
	}
	return data[0], nil
}

// ask shows a question, and returns the key that answers it in upper case.
// Meanwhile the user may change disks with a host command.
func (s *System) ask(ctx context.Context, question string) (byte, error) {
	key, err := s.awaitDisk(ctx, question)
	if err != nil {
		return 0, err
	}
	if key != '\r' {
		s.con.echo(key)
	}
	s.say(ctx, "")
	return strings.ToUpper(string(rune(key)))[0], nil
}

// awaitDisk shows a prompt and waits for a key, after any host commands.
func (s *System) awaitDisk(ctx context.Context, prompt string) (byte, error) {
	c := s.con
	for {
		s.tell(ctx, prompt)
		if s.units[ConsoleIn].device != s.installed["CON"] || c.host.HostCommand == nil {
			return s.readKey(ctx)
		}
		if err := c.fill(ctx); err != nil {
			return 0, err
		}
		if c.typed[0] != '!' {
			return s.readKey(ctx)
		}
		line, err := c.read(ctx, shell.MaxLine, true)
		if err == nil {
			err = c.host.HostCommand(ctx, strings.TrimSuffix(string(line), "\r"))
		}
		if err != nil {
			return 0, err
		}
	}
}

// askLine shows a question, and returns the line that answers it.
func (s *System) askLine(ctx context.Context, question string) (string, error) {
	return s.readLine(ctx, func() { s.tell(ctx, question) })
}
