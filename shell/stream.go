package shell

import (
	"bufio"
	"context"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A stream reads text from a reader, and gives up waiting when a context ends.
// The read then goes on, and a later call gets its result.
type stream struct {
	source  io.Reader
	decoded io.Reader  // made by the first read
	pending chan chunk // not nil while a read is under way
	buffer  []byte
	ended   bool
	failure error // why it ended, unless at its natural end

	afterCR bool // so an LF now belongs to the same line end
	midLine bool // char has taken part of a line
	keyLine bool // and that part is a lone control key
}

type chunk struct {
	data []byte
	err  error
}

func newStream(source io.Reader) *stream { return &stream{source: source} }

func (s *stream) readChunk() chunk {
	if s.decoded == nil {
		// Looking for a byte-order mark waits for three bytes, so look only
		// if the first could begin one.
		peeker := bufio.NewReader(s.source)
		first, err := peeker.Peek(1)
		if err != nil {
			return chunk{nil, err}
		}
		if s.decoded = peeker; first[0] >= 0xEF {
			s.decoded = transform.NewReader(peeker, textunicode.BOMOverride(transform.Nop))
		}
	}
	data := make([]byte, MaxLine)
	n, err := s.decoded.Read(data)
	return chunk{data[:n], err}
}

func (s *stream) fill(ctx context.Context) error {
	if s.pending == nil {
		pending := make(chan chunk, 1)
		go func() { pending <- s.readChunk() }()
		s.pending = pending
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case c := <-s.pending:
		s.pending, s.buffer, s.ended = nil, append(s.buffer, c.data...), c.err != nil
		if c.err != io.EOF {
			s.failure = c.err
		}
		return nil
	}
}

// next returns one character, with LF for every kind of line end.
func (s *stream) next(ctx context.Context) (rune, error) {
	for {
		for !utf8.FullRune(s.buffer) && !s.ended {
			if err := s.fill(ctx); err != nil {
				return 0, err
			}
		}
		if len(s.buffer) == 0 {
			return 0, ErrInputEnded
		}
		r, size := utf8.DecodeRune(s.buffer)
		skip := s.afterCR && r == '\n' || s.keyLine && (r == '\n' || r == '\r')
		s.buffer, s.afterCR, s.keyLine = s.buffer[size:], r == '\r', false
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

// char returns CR for a line end. A line that holds nothing but one control
// character stands for that key alone.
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
		s.keyLine, s.midLine = !s.midLine && unicode.IsControl(r) && r != '\t', true
	}
	return r, err
}

func (s *stream) line(ctx context.Context) (string, error) {
	if err := ctx.Err(); err != nil {
		return "", err
	}
	var line strings.Builder
	for {
		r, err := s.next(ctx)
		switch {
		case err == ErrInputEnded && line.Len() > 0, r == '\n':
			if s.midLine = false; line.Len() > MaxLine {
				return "", ErrLineTooLong
			}
			return line.String(), nil
		case err != nil:
			return "", err
		case line.Len() <= MaxLine:
			line.WriteRune(r)
		}
	}
}
