package shell

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"example.com/dosfamily/internal/hosttext"
)

// A stream reads text from a reader, and gives up waiting when a context ends.
// The read then goes on in its goroutine, and a later call gets its result.
// The zero stream has no input.
type stream struct {
	source  io.Reader
	pending chan chunk // not nil while a read is under way
	ended   bool
	failure error // why the stream ended, unless it reached its natural end

	decoder   transform.Transformer // nil until the first byte has arrived
	undecoded []byte
	text      []byte // UTF-8 that no caller has taken yet

	afterCR     bool // the last character was CR, so an LF now belongs to the same line end
	midLine     bool // char has taken part of a line
	skipLineEnd bool // a line end that comes next does not count
}

// A chunk is the result of one read.
type chunk struct {
	data []byte
	err  error
}

// fill waits for the next chunk of input.
func (s *stream) fill(ctx context.Context) error {
	if s.source == nil {
		s.ended = true
		return nil
	}
	if s.pending == nil {
		s.pending = make(chan chunk, 1)
		go readChunk(s.source, s.pending)
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case c := <-s.pending:
		s.accept(c)
		return nil
	}
}

func readChunk(source io.Reader, result chan<- chunk) {
	data := make([]byte, MaxLine)
	n, err := source.Read(data)
	result <- chunk{data[:n], err}
}

func (s *stream) accept(c chunk) {
	s.pending = nil
	s.ended = c.err != nil
	if c.err != io.EOF {
		s.failure = c.err
	}
	s.undecoded = append(s.undecoded, c.data...)
	if len(s.undecoded) > 0 {
		s.decode()
	}
}

// decode turns as much input into UTF-8 as is complete.
func (s *stream) decode() {
	const lowestMarkByte = 0xEF // with which a byte-order mark can start
	if s.decoder == nil {
		// Looking for a mark waits for three bytes, so look only if there may be one.
		s.decoder = transform.Nop
		if s.undecoded[0] >= lowestMarkByte {
			s.decoder = textunicode.BOMOverride(transform.Nop)
		}
	}
	decoded := make([]byte, utf8.UTFMax*len(s.undecoded))
	// With that much room, the only error is an incomplete character, which stays for later.
	made, used, _ := s.decoder.Transform(decoded, s.undecoded, s.ended)
	s.text = append(s.text, decoded[:made]...)
	s.undecoded = s.undecoded[used:]
}

// stopReading ends a read that nobody waits for any more, if the source allows it.
func (s *stream) stopReading() error {
	if s.pending == nil || len(s.pending) > 0 {
		return nil
	}
	timed, canTime := s.source.(interface{ SetReadDeadline(time.Time) error })
	if canTime && timed.SetReadDeadline(time.Unix(1, 0)) == nil { // any time in the past
		c := <-s.pending
		if errors.Is(c.err, os.ErrDeadlineExceeded) {
			c.err = nil
		}
		s.accept(c)
		return timed.SetReadDeadline(time.Time{})
	}
	// Closing a file without deadlines, such as standard input, would not end the read.
	_, isFile := s.source.(*os.File)
	if closer, ok := s.source.(io.Closer); ok && !isFile {
		s.accept(chunk{err: io.EOF})
		return closer.Close()
	}
	return nil
}

// next returns one character, with LF for every kind of line end.
func (s *stream) next(ctx context.Context) (rune, error) {
	for {
		for !utf8.FullRune(s.text) && !s.ended {
			if err := s.fill(ctx); err != nil {
				return 0, err
			}
		}
		if len(s.text) == 0 {
			return 0, ErrInputEnded
		}
		r, size := utf8.DecodeRune(s.text)
		s.text = s.text[size:]
		skip := s.afterCR && r == '\n' || s.skipLineEnd && (r == '\n' || r == '\r')
		s.afterCR = r == '\r'
		s.skipLineEnd = false
		switch {
		case skip:
			s.midLine = false
		case r == '\r':
			return '\n', nil
		default:
			return r, nil
		}
	}
}

// char returns one character, with CR for a line end. A line that holds nothing
// but one control character stands for that key alone.
func (s *stream) char(ctx context.Context) (rune, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	r, err := s.next(ctx)
	switch {
	case err == ErrInputEnded && s.midLine, r == '\n':
		s.midLine = false
		return '\r', nil
	case err == nil:
		s.skipLineEnd = !s.midLine && unicode.IsControl(r) && r != '\t'
		s.midLine = true
	}
	return r, err
}

// line returns the next line without its end. It passes over the whole of a line
// that is too long, so that the rest is not taken for a command. For the same reason,
// the start of a line stays in the stream if the context ends before the line does.
func (s *stream) line(ctx context.Context) (string, error) {
	if err := ctx.Err(); err != nil {
		return "", err
	}
	var line strings.Builder
	for {
		r, err := s.next(ctx)
		switch {
		case err == ErrInputEnded:
			// MS-DOS and CP/M end a file with Ctrl-Z, which is no part of its last line.
			if last := hosttext.WithoutCtrlZ(line.String()); last != "" {
				return s.endLine(last)
			}
			return "", err
		case r == '\n':
			return s.endLine(line.String())
		case err != nil:
			s.text = append([]byte(line.String()), s.text...)
			return "", err
		case line.Len() <= MaxLine:
			line.WriteRune(r)
		}
	}
}

// endLine returns a whole line, unless it is too long.
func (s *stream) endLine(line string) (string, error) {
	s.midLine = false
	if len(line) > MaxLine {
		return "", ErrLineTooLong
	}
	return line, nil
}
