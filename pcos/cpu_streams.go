package pcos

import (
	"context"
	"errors"
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
)

// A program reads and writes through numbered streams. A few numbers are devices,
// and the others can be opened on files. In all these calls r8 is the number.

var streamCalls = []systemCall{
	{lookByteCall, "LookByte", "r8", "r7", (*processor).lookByte},
	{getByteCall, "GetByte", "r8", "rl7", (*processor).getByte},
	{11, "PutByte", "r8 rl7", "", (*processor).putByte},
	{12, "ReadBytes", "r8 r9 rr10", "r7", (*processor).readBytes},
	{13, "WriteBytes", "r8 r9 rr10", "r7", (*processor).writeBytes},
	{14, "ReadLine", "r8 r9 rr10", "r6", (*processor).readLine},
	{eofCall, "Eof", "r8", "r9", (*processor).eof},
	{18, "ResetByte", "r8", "", (*processor).resetByte},
	{19, "Close", "r8", "", (*processor).closeStream},
	{20, "SetControlByte", "r8 r9 r10", "", (*processor).setControlByte},
	{21, "GetStatusByte", "r8 r9", "r10", (*processor).getStatusByte},
	{22, "OpenFile", "r8 r7 r6", "", (*processor).openStream},
	{23, "DSeek", "r8 rr10", "", (*processor).seek},
	{24, "DGetLen", "r8", "rr10", (*processor).getLength},
	{25, "DGetPosition", "r8", "rr10", (*processor).getPosition},
}

// The calls for single keys. Only GetByte waits.
const (
	lookByteCall = 9
	getByteCall  = 10
	eofCall      = 16
)

// The streams that are devices.
const (
	consoleStream = 17
	printerStream = 18
	serialStream  = 19
	serial1Stream = 25
	serial2Stream = 26
	streamCount   = 27
)

// A stream is the state of one of the numbers.
type stream struct {
	file *File // nil unless it is open

	// replacing says that the file is open for output, and still has its old
	// contents. The original drops those only when the first byte is written.
	replacing bool

	// refusal, if not nil, is the answer to any write. A file or disk that is write
	// protected can be opened for update, so that BASIC can read its random files.
	refusal error

	controlWords [16]uint16 // of a serial port
}

// streamDevice returns the device that r8 stands for, if it is not a file's number.
func (p *processor) streamDevice() (id deviceID, isDevice bool) {
	switch p.R[8] {
	case consoleStream:
		return console, true
	case printerStream:
		return printer, true
	case serialStream:
		return serial, true
	case serial1Stream:
		return serial1, true
	case serial2Stream:
		return serial2, true
	}
	return 0, false
}

// fileStream returns the stream that r8 stands for, if it is one for files.
func (p *processor) fileStream() (*stream, error) {
	if _, isDevice := p.streamDevice(); isDevice || p.R[8] >= streamCount {
		return nil, noHandler
	}
	return &p.programs.streams[p.R[8]], nil
}

// openedStream is fileStream for a call that needs the file to be open.
func (p *processor) openedStream() (*stream, error) {
	st, err := p.fileStream()
	if err == nil && st.file == nil {
		return nil, ErrFileNotOpen
	}
	return st, err
}

// usedStream is openedStream for a call at which the original turns to the disk.
func (p *processor) usedStream() (*stream, error) {
	st, err := p.openedStream()
	if err == nil {
		st.useDrive()
	}
	return st, err
}

// useDrive makes the file's drive the current one, which is always the one last used.
func (st *stream) useDrive() {
	if st.file.check(true) == nil {
		st.file.sys.current = st.file.entry.volume.number
	}
}

// transferred is called after bytes were read or written. Single bytes pass through a
// buffer in the original, so they use the drive only at the start of a further block.
func (st *stream) transferred(count int) {
	position := st.file.Position()
	if count > 1 || position > 1 && position%disk.BlockSize == 1 {
		st.useDrive()
	}
}

func (st *stream) size() int64 {
	if st.replacing {
		return 0
	}
	return st.file.Size()
}

func (st *stream) Write(data []byte) (int, error) {
	if st.refusal != nil {
		return 0, st.refusal
	}
	if st.replacing && len(data) > 0 {
		if err := st.file.check(true); err != nil {
			return 0, err
		}
		if err := st.file.entry.Truncate(0); err != nil {
			return 0, translate(err)
		}
		st.replacing = false
	}
	n, err := st.file.Write(data)
	st.transferred(n)
	return n, err
}

func (st *stream) close() error {
	f := st.file
	if f == nil {
		return nil
	}
	st.useDrive()
	*st = stream{}
	return f.Close()
}

// hasOpen reports whether any stream is open on a file.
func (ps *programs) hasOpen(e entry) bool {
	for _, st := range ps.streams {
		if st.file != nil && st.file.entry.File == e.File {
			return true
		}
	}
	return false
}

// closeStreams closes what the programs have left open.
func (ps *programs) closeStreams() (err error) {
	for i := range ps.streams {
		err = syserr.Join(err, ps.streams[i].close())
	}
	return err
}

// peek returns the next byte from the console or a port, if it has arrived.
func (p *processor) peek() (b byte, arrived bool, err error) {
	if p.R[8] == consoleStream {
		return p.checkForKey()
	}
	port, err := p.serialPort()
	if err != nil {
		return 0, false, err
	}
	b, arrived = port.LookByte()
	if !arrived {
		p.idleAt(port.port())
	}
	return b, arrived, nil
}

func (p *processor) lookByte() error {
	b, arrived, err := p.peek()
	if err != nil {
		return err
	}
	p.R[7] = 0
	if arrived {
		p.R[7] = 0xFF00 | uint16(b)
	}
	return nil
}

func (p *processor) eof() error {
	if _, isDevice := p.streamDevice(); isDevice {
		_, arrived, err := p.peek()
		if err == nil {
			p.R[9] = wordFor(!arrived)
		}
		return err
	}
	st, err := p.openedStream()
	if err == nil {
		p.R[9] = wordFor(st.file.Position() >= st.size())
	}
	return err
}

// read fills data from a file or a port. If there is less, the error is io.EOF.
func (p *processor) read(data []byte) (int, error) {
	if _, isDevice := p.streamDevice(); isDevice {
		port, err := p.serialPort()
		if err != nil {
			return 0, err
		}
		var n int
		err = p.interruptibly(func(ctx context.Context) (err error) {
			n, err = port.ReadBytes(ctx, data)
			return err
		})
		return n, err
	}
	st, err := p.openedStream()
	if err != nil {
		return 0, err
	}
	n, err := io.ReadFull(st.file, data)
	st.transferred(n)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = io.EOF
	}
	return n, err
}

func (p *processor) getByte() (err error) {
	var b [1]byte
	if p.R[8] == consoleStream {
		b[0], err = p.awaitKey()
	} else {
		_, err = p.read(b[:])
	}
	if err == nil {
		p.R.SetByte(rl7, b[0])
	}
	return err
}

func (p *processor) readBytes() error {
	data := make([]byte, p.R[9])
	n, err := p.read(data)
	if err != noHandler {
		p.memory.Write(p.R.Address(10), data[:n])
		p.R[7] = uint16(n)
	}
	return err
}

func (p *processor) write(data []byte) (int, error) {
	id, isDevice := p.streamDevice()
	switch {
	case !isDevice:
		st, err := p.openedStream()
		if err != nil {
			return 0, err
		}
		return st.Write(data)
	case id == console:
		p.sys.writeConsole(data)
		return len(data), nil
	case id == printer:
		return (&Device{sys: p.sys, id: printer}).Write(data)
	}
	port, err := p.serialPort()
	if err != nil {
		return 0, err
	}
	return port.Write(data)
}

func (p *processor) putByte() error {
	_, err := p.write([]byte{p.R.Byte(rl7)})
	return err
}

func (p *processor) writeBytes() error {
	data := p.memory.Read(p.R.Address(10), int(p.R[9]))
	if p.R[8] == printerStream || p.memory.Strayed() {
		return noHandler
	}
	n, err := p.write(data)
	if err != noHandler {
		p.R[7] = uint16(n)
	}
	return err
}

func (p *processor) readLine() error {
	const broken = 0xFFFF
	if p.R[8] != consoleStream {
		return noHandler
	}
	line, complete, err := p.awaitLine(int(p.R[9]))
	if err != nil {
		return err
	}
	p.memory.Write(p.R.Address(10), line)
	p.R[6] = uint16(len(line))
	if !complete {
		p.R[6] = broken
	}
	return nil
}

func (p *processor) resetByte() error {
	if p.R[8] == consoleStream {
		p.dropKeys()
		return nil
	}
	port, err := p.serialPort()
	if err == nil {
		port.Reset()
	}
	return err
}
