// Package image reads and writes PTDOS's image files, which hold programs, and
// its utility files, which hold numbered images.
package image

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

const headSize = 4 // a segment's count and address

var le = binary.LittleEndian

// ErrBad reports a file that ends where it must not.
var ErrBad = errors.New("the image is malformed")

// A Segment is bytes and where they load.
type Segment struct {
	Address uint16
	Data    []byte
}

// A StartForm is the way in which a file gives its starting address.
type StartForm byte

// The forms.
const (
	NoStart      StartForm = iota
	StartAtEnd             // as the file's last two bytes
	StartSegment           // as a segment of no bytes, which more may follow
)

// An Image is a program.
type Image struct {
	Segments []Segment
	Form     StartForm
	Start    uint16
	Rest     []byte // what follows a StartSegment
}

// Parse reads an image, which keeps parts of data.
func Parse(data []byte) (Image, error) {
	var m Image
	for len(data) >= headSize {
		count, address := int(le.Uint16(data)), le.Uint16(data[2:])
		if data = data[headSize:]; count == 0 {
			m.Form, m.Start, m.Rest = StartSegment, address, data
			return m, nil
		}
		if count > len(data) {
			return m, fmt.Errorf("%w: the segment for %04XH has only %d of its %d bytes", ErrBad, address, len(data), count)
		}
		m.Segments, data = append(m.Segments, Segment{address, data[:count:count]}), data[count:]
	}
	switch len(data) {
	case 0:
	case 2:
		m.Form, m.Start = StartAtEnd, le.Uint16(data)
	default:
		return m, fmt.Errorf("%w: it ends within a segment's head", ErrBad)
	}
	return m, nil
}

// Bytes is the inverse of Parse.
func (m Image) Bytes() []byte {
	var data []byte
	for _, s := range m.Segments {
		address := s.Address
		for piece := range slices.Chunk(s.Data, math.MaxUint16) { // all of memory is more than one can count
			data = append(le.AppendUint16(le.AppendUint16(data, uint16(len(piece))), address), piece...)
			address += uint16(len(piece))
		}
	}
	switch m.Form {
	case StartAtEnd:
		data = le.AppendUint16(data, m.Start)
	case StartSegment:
		data = append(le.AppendUint16(le.AppendUint16(data, 0), m.Start), m.Rest...)
	}
	return data
}

// Add appends bytes. They join the last segment if they follow on from it and
// it stays within limit.
func (m *Image) Add(address uint16, data []byte, limit int) {
	for len(data) > 0 {
		n := len(m.Segments)
		if n == 0 || len(m.Segments[n-1].Data) >= limit || int(m.Segments[n-1].Address)+len(m.Segments[n-1].Data) != int(address) {
			m.Segments = append(m.Segments, Segment{Address: address})
		}
		last := &m.Segments[len(m.Segments)-1]
		count := min(len(data), limit-len(last.Data))
		last.Data, data, address = append(last.Data, data[:count]...), data[count:], address+uint16(count)
	}
}

// Joined returns the image with neighbouring segments made one.
func (m Image) Joined() Image {
	segments := m.Segments
	m.Segments = nil
	for _, s := range segments {
		m.Add(s.Address, s.Data, math.MaxUint16)
	}
	return m
}
