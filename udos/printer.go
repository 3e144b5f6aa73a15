package udos

import (
	"context"
	"fmt"
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/syntax"
)

// LP's page. A setting below the least gives the default.
const (
	defaultLines   = 66
	defaultColumns = 128
	leastSetting   = 10
)

// printer is the driver LP.
type printer struct {
	out                    io.Writer
	lines, columns, indent int
	line, column           int
}

func (p *printer) Handle(_ context.Context, r *Request) error {
	var out []byte
	switch r.Op {
	case OpInitialize:
		*p = printer{out: p.out, lines: defaultLines, columns: defaultColumns}
	case OpAssign, OpOpen, OpDeactivate:
	case OpClose:
		if p.line > 0 || p.column > 0 {
			out = p.newPage(out)
		}
	case OpWriteBinary, OpWriteLine:
		text := r.text()
		for _, char := range text {
			out = p.put(out, char)
		}
		r.Length = len(text)
	default:
		return ErrInvalidRequest
	}
	if len(out) > 0 {
		if _, err := p.out.Write(out); err != nil {
			return syserr.Explainedf(ErrNotReady, "the printer: %w", err)
		}
	}
	return nil
}

func (p *printer) newPage(out []byte) []byte {
	p.line, p.column = 0, 0
	return append(out, '\f', '\r')
}

func (p *printer) put(out []byte, char byte) []byte {
	switch {
	case char == '\f':
		return p.newPage(out)
	case char == '\r':
		if p.line, p.column = p.line+1, 0; p.line >= p.lines {
			return p.newPage(append(out, '\r'))
		}
		return append(out, '\r', '\n')
	case char == '\t':
		for out = p.put(out, ' '); p.column%defaultTabSize != 0; {
			out = p.put(out, ' ')
		}
		return out
	case char < ' ':
		return append(out, char)
	case p.column == 0:
		out = fmt.Appendf(out, "%*s", p.indent, "")
	}
	if p.column++; p.column <= p.columns+p.indent {
		out = append(out, char)
	}
	return out
}

func (s *System) setPrinter(ctx context.Context, args string) error {
	p, words := s.lp, syntax.Words(args)
	if s.activeDevice("LP") != s.installed["LP"] {
		return ErrInactiveDevice
	}
	if len(words) > 0 {
		var values [3]int
		for i, word := range append(words, "", "")[:len(values)] {
			n, ok := syntax.Decimal(word, 0xFFFF)
			if !ok {
				return ErrOperand
			}
			values[i] = int(byte(n))
		}
		p.lines, p.columns, p.indent = values[0], values[1], values[2]
		if p.lines < leastSetting {
			p.lines = defaultLines
		}
		if p.columns < leastSetting {
			p.columns = defaultColumns
		}
		if p.indent >= p.columns {
			p.indent = 0
		}
	}
	s.say(ctx, "Device LP: lines = %-3d, cols = %-3d, indent = %-3d", p.lines, p.columns, p.indent)
	return nil
}
