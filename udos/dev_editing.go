package udos

import (
	"context"
	"strings"

	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
)

// echo shows typed keys, as far as the console's settings ask for that.
func (c *console) echo(keys ...byte) {
	for _, key := range keys {
		switch {
		case !c.echoes(key):
		case c.echoed: // only the column is left to count, for a tab stop that may be set
			c.layOut([]byte{key})
		case !c.host.NoEcho:
			c.write([]byte{key})
		}
	}
}

func (c *console) echoes(key byte) bool {
	if key == '\r' {
		return !c.has(flagNoEchoReturn)
	}
	visible := key >= ' ' || key == '\t' || key == '\b' || key == '\n'
	return visible && c.has(flagEcho) && !c.has(flagHalfDuplex)
}

// read takes up to limit characters, and lets the user edit them. With oneLine it
// ends at a CR. Otherwise Ctrl-D ends the text, with the end mark and ErrEndOfFile.
// ESC drops the text. A read of just one character does not edit.
func (c *console) read(ctx context.Context, limit int, oneLine bool) ([]byte, error) {
	var text []byte
	single := limit == 1
	for len(text) < limit {
		key, err := c.keyboard.next(ctx, single)
		if err != nil {
			return nil, err
		}
		switch {
		case key == keyEndOfText && !oneLine:
			return append(text, disk.EndMark), ErrEndOfFile
		case key == keyEscape:
			c.setFlag(flagNoEscape, false)
			return nil, nil
		case key == '\r' || single:
			c.echo(key)
			text = append(text, key)
			if oneLine {
				return text, nil
			}
		default:
			text, err = c.edit(ctx, text, key)
			if err != nil {
				return nil, err
			}
		}
	}
	return text, nil
}

// edit applies one key to the text so far.
func (c *console) edit(ctx context.Context, text []byte, key byte) ([]byte, error) {
	switch key {
	case c.cells.get(cellCharDelete):
		return c.rubOut(text, 1), nil
	case c.cells.get(cellLineDelete):
		return c.rubOut(text, len(text)), nil
	case keyCancel:
		c.echo('\\', '\r')
		return nil, nil
	case '\n': // goes on in the next line of the screen, and counts as a blank
		c.echo('\r')
		return append(text, ' '), nil
	case keySetTab, keyLiteral:
		return c.editWithPrefix(ctx, text, key)
	}
	c.echo(key)
	return append(text, key), nil
}

// rubOut deletes up to count characters, but none of an earlier line.
func (c *console) rubOut(text []byte, count int) []byte {
	for ; count > 0 && len(text) > 0 && text[len(text)-1] != '\r'; count-- {
		c.echo('\b', ' ', '\b')
		text = text[:len(text)-1]
	}
	return text
}

// editWithPrefix handles a key that changes the meaning of the next one. Before a
// CR such a key does nothing.
func (c *console) editWithPrefix(ctx context.Context, text []byte, prefix byte) ([]byte, error) {
	if err := c.keyboard.await(ctx); err != nil {
		return nil, err
	}
	if c.keyboard.peek() == '\r' {
		return text, nil
	}
	key := c.keyboard.take()
	if prefix == keySetTab {
		c.changeTabStop(key)
		return text, nil
	}
	c.echo(prefix, key)
	return append(text, key), nil
}

// changeTabStop sets a tab stop at the cursor for T, and clears it for a blank.
func (c *console) changeTabStop(key byte) {
	column := c.status[statusColumn]
	if column >= tabColumns {
		return
	}
	switch key {
	case 'T', 't':
		c.tabs()[column] = 1
	case ' ':
		c.tabs()[column] = 0
	}
}

// readCommand reads a command line. The host reads it, since the host has the
// history and the commands that start with "!". Then CON's editing is applied to it.
func (c *console) readCommand(ctx context.Context, prompt func()) (string, error) {
	defer c.startLine()
	line, echoed, err := c.fetchCommand(ctx, func() {
		c.startLine() // a host command may have come before
		prompt()
	})
	c.keyboard.discard()
	if err != nil {
		return line, err
	}
	if err := c.keyboard.offer(line); err != nil {
		return line, nil // Run reports the character that UDOS lacks
	}
	c.keyboard.wholeLine = false
	c.echoed = echoed
	edited, err := c.read(ctx, len(c.keyboard.typed)+1, true)
	c.echoed = false
	c.keyboard.discard()
	return strings.TrimSuffix(string(edited), "\r"), err
}

// fetchCommand returns the line as it was typed, and whether the host has shown it.
func (c *console) fetchCommand(ctx context.Context, prompt func()) (line string, echoed bool, err error) {
	k := c.keyboard
	if k.wholeLine && k.hasKey() { // a program looked at this line, and did not take it
		prompt()
		return strings.TrimSuffix(string(k.typed), "\r"), false, nil
	}
	hostKeys := c.host.Keys
	defer func() { c.host.Keys = hostKeys }()
	c.host.Keys = c.lineKeys()
	read := func() (string, error) { return c.host.ReadCommand(ctx, prompt) }
	usualEcho := c.has(flagEcho) && c.has(flagAutoLF) && !c.has(flagHalfDuplex)
	if usualEcho || c.host.Terminal() != nil {
		line, err = read()
		return line, true, err
	}
	line, err = k.withoutEcho(read)
	return line, false, err
}

// lineKeys tells a terminal's line editor what CON's keys do, so that it shows the
// line that will be run. The usual keys for deleting keep the meaning that they have
// there, since most terminals send the original's LINDEL for Backspace.
func (c *console) lineKeys() shell.LineKeys {
	keys := shell.LineKeys{
		Cancel:     string(rune(keyCancel)),
		CancelEcho: `\`,
		End:        string(rune(keyEscape)),
		Quote:      string([]rune{keyLiteral, keySetTab}),
	}
	if key := c.cells.get(cellCharDelete); key != keyRubout {
		keys.Erase = string(rune(key))
	}
	if key := c.cells.get(cellLineDelete); key != keyRubout {
		keys.Cancel += string(rune(key))
	}
	return keys
}
