package egos

import "io"

// printer is the device on the parallel interface.
type printer struct {
	out     io.Writer
	afterCR bool // the last byte was CR, so an LF now belongs to the same line end
}

// put prints a byte, with one LF for CR or CR LF.
func (p *printer) put(b byte) error {
	skip := p.afterCR && b == '\n'
	p.afterCR = b == '\r'
	if skip {
		return nil
	}
	if p.afterCR {
		b = '\n'
	}
	_, err := p.out.Write([]byte{b})
	return err
}
