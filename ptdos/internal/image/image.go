// Package image reads and writes PTDOS's programs, which it calls image files, and
// its utility files, which hold several programs by number.
//
// An image file is a series of segments. Each is a count, a load address and so
// many bytes. The address at which the program starts may follow.
package image

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	wordSize = 2
	headSize = 2 * wordSize // a segment's count and address
)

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
		count := int(le.Uint16(data))
		address := le.Uint16(data[wordSize:])
		data = data[headSize:]
		if count == 0 {
			return Image{Segments: m.Segments, Form: StartSegment, Start: address, Rest: data}, nil
		}
		if count > len(data) {
			return m, fmt.Errorf("%w: the segment for %04XH has only %d of its %d bytes", ErrBad, address, len(data), count)
		}
		m.Segments = append(m.Segments, Segment{address, data[:count:count]})
		data = data[count:]
	}
	switch len(data) {
	case 0:
	case wordSize:
		m.Form = StartAtEnd
		m.Start = le.Uint16(data)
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
		for piece := range slices.Chunk(s.Data, math.MaxUint16) { // a count cannot express all 64 KB
			data = append(appendHead(data, len(piece), address), piece...)
			address += uint16(len(piece))
		}
	}
	switch m.Form {
	case StartAtEnd:
		data = le.AppendUint16(data, m.Start)
	case StartSegment:
		data = append(appendHead(data, 0, m.Start), m.Rest...)
	}
	return data
}

func appendHead(data []byte, count int, address uint16) []byte {
	data = le.AppendUint16(data, uint16(count))
	return le.AppendUint16(data, address)
}

// Add appends bytes. They join the last segment if they follow on from it and
// it stays within limit.
func (m *Image) Add(address uint16, data []byte, limit int) {
	for len(data) > 0 {
		if !m.canExtend(address, limit) {
			m.Segments = append(m.Segments, Segment{Address: address})
		}
		last := &m.Segments[len(m.Segments)-1]
		count := min(len(data), limit-len(last.Data))
		last.Data = append(last.Data, data[:count]...)
		data = data[count:]
		address += uint16(count)
	}
}

// canExtend reports whether the last segment ends at an address, and is shorter than limit.
func (m *Image) canExtend(address uint16, limit int) bool {
	if len(m.Segments) == 0 {
		return false
	}
	last := m.Segments[len(m.Segments)-1]
	return len(last.Data) < limit && int(last.Address)+len(last.Data) == int(address)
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
