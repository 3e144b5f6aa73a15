package newdos

import "io"

const (
	unlimitedWidth = 255
	linesPerPage   = 66
	formFeed       = 0x0C
)

// A printer does what the ROM's printer driver did.
type printer struct {
	paper        io.Writer // nil to discard
	width, lines int       // of a page, as FORMS sets them
	column, line int       // where the next character goes
	reportedLine byte      // what was last put in cellPrinterLine
	pending      []byte
}

func newPrinter(paper io.Writer) printer {
	return printer{paper: paper, width: unlimitedWidth, lines: linesPerPage}
}

func (p *printer) put(c byte) {
	const overrun = 2 // the ROM breaks a line this much later than FORMS says
	switch c {
	case 0:
	case formFeed:
		p.endLine()
		for p.line != 0 {
			p.endLine()
		}
	case endOfLine, '\n':
		p.endLine()
	default:
		if p.width != unlimitedWidth && p.column >= p.width+overrun {
			p.endLine()
		}
		p.pending = append(p.pending, c)
		p.column++
	}
}

func (p *printer) endLine() {
	p.pending = append(p.pending, '\n')
	p.column = 0
	p.line = (p.line + 1) % p.lines
}

// flush writes what has been printed to the paper.
func (p *printer) flush() (err error) {
	if len(p.pending) > 0 && p.paper != nil {
		_, err = p.paper.Write(p.pending)
	}
	p.pending = p.pending[:0]
	return err
}
