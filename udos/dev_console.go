package udos

import (
	"bytes"
	"context"
	"math"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
)

// Offsets in CON's status block, which READ STATUS and WRITE STATUS transfer.
const (
	statusFlags  = 0
	statusKey    = 2 // a key that has been typed and not yet read, or noKey
	statusColumn = 3 // of the cursor
	statusTabs   = 5 // a byte for each column, which is not 0 at a tab stop

	tabColumns = 134
	noKey      = 0xFF
)

// A consoleFlag is a bit of the status block's first byte.
type consoleFlag byte

const (
	flagAutoLF       consoleFlag = 1 << 1 // line feeds follow each CR
	flagEcho         consoleFlag = 1 << 2 // typed characters are shown
	flagKeyTyped     consoleFlag = 1 << 3 // statusKey holds a key
	flagNoEchoReturn consoleFlag = 1 << 4 // a typed CR is not shown
	flagNoEscape     consoleFlag = 1 << 5 // cleared when ESC is typed
	flagInternal     consoleFlag = 1 << 6 // always set in the original, which has a use of its own for it
	flagHalfDuplex   consoleFlag = 1 << 7 // the terminal shows what is typed by itself
)

const (
	defaultTabSize = 8

	// OPEN describes the console as a text file, in a short attribute block.
	consoleRecordLength  = 0x80
	consoleAttributeSize = 20
)

// console is the driver CON. This file has its requests and its output.
// dev_keyboard.go fetches the keys, and dev_editing.go makes lines of them.
type console struct {
	host     *shell.Console
	cells    *cells
	clock    *clock
	keyboard *keyboard

	status      [statusTabs + tabColumns]byte
	initialized [disk.DateSize]byte // the date of its last INITIALIZE
	echoed      bool                // the host has shown the line that is being edited
}

func (c *console) reset() {
	clear(c.initialized[:])
	c.status[statusFlags] = byte(flagAutoLF | flagEcho | flagNoEscape | flagInternal)
	c.setTabSize(defaultTabSize)
}

// setAside gives the console a fresh line and no typed keys, until restore is called.
func (c *console) setAside() (restore func()) {
	keys, column := *c.keyboard, c.status[statusColumn]
	c.keyboard.discard()
	c.startLine()
	return func() {
		*c.keyboard = keys
		c.status[statusColumn] = column
	}
}

// startLine notes that the host has moved the cursor to the start of a line.
func (c *console) startLine() { c.status[statusColumn] = 0 }

func (c *console) tabs() []byte { return c.status[statusTabs:] }

func (c *console) setTabSize(size int) {
	clear(c.tabs())
	for column := size; column < tabColumns; column += size {
		c.tabs()[column] = 1
	}
	c.tabs()[tabColumns-1] = 1
}

func (c *console) has(flag consoleFlag) bool { return c.status[statusFlags]&byte(flag) != 0 }

func (c *console) setFlag(flag consoleFlag, on bool) {
	c.status[statusFlags] = withBit(c.status[statusFlags], byte(flag), on)
}

func (c *console) Handle(ctx context.Context, r *Request) (err error) {
	switch r.Op {
	case OpAssign, OpClose, OpRewind, OpDeactivate:
	case OpInitialize:
		copy(c.initialized[:], c.clock.date())
	case OpOpen:
		c.describe(r)
	case OpReadBinary, OpReadLine:
		r.Data, err = c.read(ctx, r.Length, r.Op == OpReadLine)
	case OpWriteBinary, OpWriteLine:
		text := r.text()
		c.write(text)
		r.Length = len(text)
		err = c.host.Err()
	case OpReadStatus:
		err = c.poll(ctx, &c.keyboard.statusWait)
		r.Data = slices.Clone(c.status[:min(r.Length, len(c.status))])
	case OpWriteStatus:
		c.writeStatus(r)
	default:
		err = ErrInvalidRequest
	}
	return err
}

// describe answers OPEN with the console's attributes.
func (c *console) describe(r *Request) {
	block := disk.Attributes{disk.AtType: disk.ASCII}
	block.SetRecordLength(consoleRecordLength)
	copy(block.Date(disk.AtCreated), c.initialized[:])
	r.Length = copy(r.Data, block[:consoleAttributeSize])
}

// writeStatus stores the status. A program that has seen a key there takes that
// key by clearing flagKeyTyped.
func (c *console) writeStatus(r *Request) {
	r.Length = copy(c.status[:], r.Data)
	if c.keyboard.announced && !c.has(flagKeyTyped) {
		c.keyboard.takeSingle()
	}
}

// poll brings the status up to date with what has been typed.
func (c *console) poll(ctx context.Context, wait *keyWait) error {
	k := c.keyboard
	err := k.poll(ctx, wait)
	if k.hasKey() && k.peek() == keyEscape {
		k.takeSingle()
		c.setFlag(flagNoEscape, false)
	}
	k.announced = k.hasKey()
	c.setFlag(flagKeyTyped, k.hasKey())
	c.status[statusKey] = noKey
	if k.hasKey() {
		c.status[statusKey] = k.peek()
	}
	return err
}

// escaped reports whether ESC has been typed since the last call.
func (c *console) escaped(ctx context.Context) (bool, error) {
	typedNow, err := c.keyboard.pollEscape(ctx)
	if err != nil {
		return false, err
	}
	typedEarlier := !c.has(flagNoEscape)
	c.setFlag(flagNoEscape, true)
	return typedNow || typedEarlier, ctx.Err()
}

// servePlain is PCON, the monitor's driver for the console. It has no status, and
// it does not edit its input.
func (c *console) servePlain(ctx context.Context, r *Request) error {
	switch r.Op {
	case OpWriteBinary, OpWriteLine:
		return c.Handle(ctx, r)
	case OpReadBinary, OpReadLine:
		return c.readPlain(ctx, r)
	}
	return nil
}

func (c *console) readPlain(ctx context.Context, r *Request) error {
	for len(r.Data) < r.Length {
		key, err := c.keyboard.next(ctx, r.Length == 1)
		if err != nil {
			return err
		}
		c.echo(key)
		r.Data = append(r.Data, key)
		if key == '\r' && r.Op == OpReadLine {
			break
		}
	}
	return nil
}

// write shows text.
func (c *console) write(text []byte) { c.writeRaw(c.layOut(text)...) }

// layOut expands the tabs and line ends of a text, and keeps count of the column.
func (c *console) layOut(text []byte) (out []byte) {
	column := int(c.status[statusColumn])
	for _, char := range text {
		switch {
		case char == '\r':
			out = append(out, c.lineEnd()...)
			column = 0
		case char == '\t':
			stop := c.nextTabStop(column)
			out = append(out, bytes.Repeat([]byte{' '}, stop-column)...)
			column = stop
		case char == '\b':
			out = append(out, char)
			column = max(column-1, 0)
		case char == '\f': // a listing's new page means nothing on a screen
		case char < ' ':
			out = append(out, char)
		default:
			out = append(out, char)
			column++
		}
	}
	c.status[statusColumn] = byte(min(column, math.MaxUint8))
	return out
}

// lineEnd returns what a CR becomes. The NULs gave a printing terminal time to
// move its carriage back.
func (c *console) lineEnd() []byte {
	end := []byte{'\r'}
	if c.has(flagAutoLF) {
		end = append(end, bytes.Repeat([]byte{'\n'}, int(c.cells.get(cellLineFeeds)))...)
	}
	return append(end, make([]byte, c.cells.get(cellNulls))...)
}

func (c *console) nextTabStop(column int) int {
	stop := column + 1
	for stop < tabColumns && c.tabs()[stop] == 0 {
		stop++
	}
	return stop
}

// writeRaw sends characters to the terminal as they are, as the monitor does.
func (c *console) writeRaw(chars ...byte) {
	c.keyboard.statusWait.Reset()
	c.host.Print(fs.NameString(chars))
}
