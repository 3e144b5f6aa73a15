package udos

import (
	"bytes"
	"context"
	"io"

	"example.com/dosfamily/internal/syserr"
)

// A page is the layout of the printer's paper, as SETLP sets it.
type page struct{ lines, columns, indent int }

var defaultPage = page{lines: 66, columns: 128}

// printer is the driver LP.
type printer struct {
	out io.Writer
	page
	line, column int
	pending      bytes.Buffer // what the present request has printed so far
}

func (p *printer) Handle(_ context.Context, r *Request) error {
	switch r.Op {
	case OpAssign, OpOpen, OpDeactivate:
	case OpInitialize:
		*p = printer{out: p.out, page: defaultPage}
	case OpClose:
		if p.line > 0 || p.column > 0 {
			p.newPage()
		}
	case OpWriteBinary, OpWriteLine:
		text := r.text()
		for _, char := range text {
			p.put(char)
		}
		r.Length = len(text)
	default:
		return ErrInvalidRequest
	}
	defer p.pending.Reset()
	if _, err := p.pending.WriteTo(p.out); err != nil {
		return syserr.Explainedf(ErrNotReady, "the printer: %w", err)
	}
	return nil
}

func (p *printer) put(char byte) {
	switch {
	case char == '\f':
		p.newPage()
	case char == '\r':
		p.newLine()
	case char == '\t':
		for range defaultTabSize - p.column%defaultTabSize {
			p.putVisible(' ')
		}
	case char < ' ':
		p.pending.WriteByte(char)
	default:
		p.putVisible(char)
	}
}

// putVisible indents a new line, and drops what goes past its end.
func (p *printer) putVisible(char byte) {
	if p.column == 0 {
		p.pending.Write(bytes.Repeat([]byte{' '}, p.indent))
	}
	p.column++
	if p.column <= p.columns+p.indent {
		p.pending.WriteByte(char)
	}
}

func (p *printer) newLine() {
	p.pending.WriteByte('\r')
	p.line++
	p.column = 0
	if p.line >= p.lines {
		p.newPage()
	} else {
		p.pending.WriteByte('\n')
	}
}

func (p *printer) newPage() {
	p.line, p.column = 0, 0
	p.pending.WriteString("\f\r")
}
