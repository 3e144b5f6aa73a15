package udos

import (
	"bytes"
	"context"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
)

// CON's status, which READ STATUS and WRITE STATUS transfer.
const (
	statusFlags  = 0
	statusKey    = 2 // a key that has been typed and not yet read
	statusColumn = 3
	statusTabs   = 5

	tabColumns = 134
	noKey      = 0xFF
)

// The bits of its flags.
const (
	flagAutoLF       = 1 << 1
	flagEcho         = 1 << 2
	flagKeyTyped     = 1 << 3
	flagNoEchoReturn = 1 << 4
	flagNoEscape     = 1 << 5
	flagInternal     = 1 << 6
	flagHalfDuplex   = 1 << 7
)

const (
	defaultTabSize   = 8
	conRecordLength  = 0x80
	conAttributeSize = 20
)

// console is the driver CON. This file has its requests and its output, and
// keyboard.go its input.
type console struct {
	sys    *System
	host   *shell.Console
	status [statusTabs + tabColumns]byte
	date   [disk.DateSize]byte // of its last INITIALIZE

	typed    []byte // not yet read
	whole    bool   // typed is a line of a stream, of which nothing has been read
	shownKey bool   // the status has shown the first of them
	silent   bool   // a line is being edited that has had its echo

	// Programs check the status in passing while they write, so output shows that
	// they are at work. Those that ask the monitor blink a cursor while they wait.
	monitorWait, keyWait z80.KeyWait
}

func (c *console) reset() {
	clear(c.date[:])
	c.status[statusFlags] = flagAutoLF | flagEcho | flagNoEscape | flagInternal
	c.setTabSize(defaultTabSize)
}

func (c *console) tabs() []byte { return c.status[statusTabs:] }

func (c *console) setTabSize(size int) {
	clear(c.tabs())
	for column := size; column < tabColumns; column += size {
		c.tabs()[column] = 1
	}
	c.tabs()[tabColumns-1] = 1
}

func (c *console) has(flag byte) bool { return c.status[statusFlags]&flag != 0 }

func (c *console) setFlag(flag byte, on bool) {
	if c.status[statusFlags] &^= flag; on {
		c.status[statusFlags] |= flag
	}
}

func (c *console) Handle(ctx context.Context, r *Request) (err error) {
	switch r.Op {
	case OpInitialize:
		copy(c.date[:], c.sys.date())
	case OpAssign, OpClose, OpRewind, OpDeactivate:
	case OpOpen:
		block := disk.Attributes{disk.AtType: disk.ASCII}
		block.SetRecordLength(conRecordLength)
		copy(block.Date(disk.AtCreated), c.date[:])
		r.Length = copy(r.Data, block[:conAttributeSize])
	case OpReadBinary, OpReadLine:
		r.Data, err = c.read(ctx, r.Length, r.Op == OpReadLine)
	case OpWriteBinary, OpWriteLine:
		text := r.text()
		c.write(text)
		r.Length, err = len(text), c.host.Err()
	case OpReadStatus:
		err = c.poll(ctx, &c.keyWait)
		r.Data = slices.Clone(c.status[:min(r.Length, len(c.status))])
	case OpWriteStatus:
		if r.Length = copy(c.status[:], r.Data); c.shownKey && !c.has(flagKeyTyped) {
			c.take(true)
		}
	default:
		return ErrInvalidRequest
	}
	return err
}

// text returns what a device for text is to write: up to the end mark, or for a
// line up to and with its CR.
func (r *Request) text() []byte {
	text, _, _ := bytes.Cut(r.Data, []byte{endMark})
	if end := bytes.IndexByte(text, '\r'); end >= 0 && r.Op == OpWriteLine {
		return text[:end+1]
	}
	return text
}

// servePlain is PCON, the monitor's driver: it has no status, and does not edit.
func (c *console) servePlain(ctx context.Context, r *Request) error {
	switch r.Op {
	case OpWriteBinary, OpWriteLine:
		return c.Handle(ctx, r)
	case OpReadBinary, OpReadLine:
		for len(r.Data) < r.Length && (r.Op == OpReadBinary || !bytes.HasSuffix(r.Data, []byte{'\r'})) {
			key, err := c.key(ctx, r.Length == 1)
			if err != nil {
				return err
			}
			c.echo(key)
			r.Data = append(r.Data, key)
		}
	}
	return nil
}

func (c *console) write(text []byte) {
	c.keyWait.Reset()
	var out []byte
	column := int(c.status[statusColumn])
	for _, char := range text {
		switch {
		case char == '\r':
			out, column = append(out, '\r'), 0
			if c.has(flagAutoLF) {
				out = append(out, bytes.Repeat([]byte{'\n'}, int(c.sys.cpu.Mem[cellLineFeeds]))...)
			}
			out = append(out, make([]byte, c.sys.cpu.Mem[cellNulls])...)
		case char == '\t':
			for out, column = append(out, ' '), column+1; column < tabColumns && c.tabs()[column] == 0; column++ {
				out = append(out, ' ')
			}
		case char == '\b':
			out, column = append(out, char), max(column-1, 0)
		case char == '\f': // a listing's new page means nothing on a screen
		case char < ' ':
			out = append(out, char)
		default:
			out, column = append(out, char), column+1
		}
	}
	c.status[statusColumn] = byte(min(column, 0xFF))
	c.host.Print(fs.NameString(out))
}

// writeRaw sends a character past CON, as the monitor does.
func (c *console) writeRaw(char byte) {
	c.keyWait.Reset()
	c.host.Print(fs.NameString([]byte{char}))
}
