package tape

import (
	"bufio"
	"fmt"
	"io"
)

// A Player reads the files of a tape one after another. It sees what is recorded
// on the tape meanwhile.
type Player struct {
	source  *source
	ahead   *bufio.Reader
	literal string // the rest of a mark that is part of the file's data
	begun   bool   // the current file has been read from
	limit   int64  // the most bytes that are skipped in looking for a file's end
}

// NewPlayer returns a player that reads from in. It gives up on skipping a file
// that is longer than limit bytes.
func NewPlayer(in io.Reader, limit int64) *Player {
	s := newSource(in)
	return &Player{source: s, ahead: bufio.NewReader(s), limit: limit}
}

// Read reads from the current file, and returns io.EOF at its end.
func (p *Player) Read(data []byte) (n int, err error) {
	p.begun = true
	for n < len(data) {
		if n > 0 && p.ahead.Buffered() == 0 {
			break // the source may have to wait for more
		}
		c, err := p.readByte()
		if err != nil {
			return n, err
		}
		data[n] = c
		n++
	}
	return n, nil
}

func (p *Player) readByte() (byte, error) {
	for p.literal == "" {
		code, isMark, err := p.peekMark()
		switch {
		case err != nil:
			return 0, err
		case !isMark:
			return p.ahead.ReadByte()
		case code == codeNextFile:
			return 0, io.EOF
		case code == codeLiteral:
			p.literal = mark
		case code != codeEmptyFile:
			return 0, fmt.Errorf("%w, with the code %d", ErrNewer, code)
		}
		p.dropMark()
	}
	c := p.literal[0]
	p.literal = p.literal[1:]
	return c, nil
}

// peekMark reports whether a mark comes next, and its code. At the end of the
// tape the error is io.EOF.
func (p *Player) peekMark() (code byte, isMark bool, err error) {
	first, err := p.ahead.Peek(1)
	if err != nil || first[0] != mark[0] {
		return 0, false, err
	}
	whole, err := p.ahead.Peek(len(mark) + 1)
	if err == io.EOF {
		return 0, false, nil
	}
	if err != nil {
		return 0, false, err
	}
	return whole[len(mark)], string(whole[:len(mark)]) == mark, nil
}

func (p *Player) dropMark() {
	_, _ = p.ahead.Discard(len(mark) + 1) // peekMark has seen these bytes
}

// NextFile goes to the start of the first file that has not been read from.
// After the last file it rewinds, as the recorder's user would.
func (p *Player) NextFile() error {
	if p.begun {
		if err := p.SkipFile(); err != nil {
			return err
		}
	}
	err := p.enterFile()
	if err == io.EOF && p.Rewind() == nil {
		err = p.enterFile()
	}
	if err == io.EOF {
		return ErrBlank
	}
	return err
}

// SkipFile passes the rest of the current file. The next Read gives the file
// after it, or io.EOF.
func (p *Player) SkipFile() error {
	_, err := io.CopyN(io.Discard, p, p.limit+1)
	if err == nil {
		return ErrEndless
	}
	if err != io.EOF {
		return err
	}
	p.begun = false
	if err := p.enterFile(); err != io.EOF {
		return err
	}
	return nil
}

// enterFile passes the mark with which a file starts, if that comes next.
func (p *Player) enterFile() error {
	code, isMark, err := p.peekMark()
	if isMark && code == codeNextFile {
		p.dropMark()
	}
	return err
}

// Rewind goes back to the first file.
func (p *Player) Rewind() error {
	if p.source.seeker == nil {
		return ErrNoRewind
	}
	p.source.position = 0
	p.ahead.Reset(p.source)
	p.literal = ""
	p.begun = false
	return nil
}

// A source is a reader with a position of its own, so that a Recorder can write
// to the same open file in between.
type source struct {
	in       io.Reader
	seeker   io.Seeker // nil if in cannot seek
	position int64
}

func newSource(in io.Reader) *source {
	if seeker, ok := in.(io.Seeker); ok {
		if position, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			return &source{in, seeker, position}
		}
	}
	return &source{in: in}
}

func (s *source) Read(data []byte) (int, error) {
	if s.seeker != nil {
		if _, err := s.seeker.Seek(s.position, io.SeekStart); err != nil {
			return 0, err
		}
	}
	n, err := s.in.Read(data)
	s.position += int64(n)
	return n, err
}
