package disk

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// The diskette's geometry.
const (
	Tracks     = 77
	PerTrack   = 16
	Sectors    = Tracks * PerTrack
	SectorSize = 256
	MaxBlock   = 4095

	// A block's later sectors also use the gap where their header would be.
	laterSectorSize = 320
)

// What can be wrong with a block.
var (
	ErrNoHeader    = errors.New("its header is missing or unreadable")
	ErrBadData     = errors.New("its data is missing or has a CRC error")
	ErrWrongSector = errors.New("its header is that of another sector")
	ErrWrongFile   = errors.New("it belongs to another file")
	ErrWrongSize   = errors.New("it does not have the file's block size")
	ErrOffDisk     = errors.New("it lies outside the disk")
	ErrLoop        = errors.New("the chain comes to it a second time")
	ErrBackLink    = errors.New("it does not point back to the block before it")
)

var le = binary.LittleEndian

// A Place is a sector as the disk points to it: the track in the high byte.
type Place uint16

func placeOf(number int) Place { return Place(number/PerTrack<<8 | number%PerTrack) }

// Track returns the track, counted from 0.
func (p Place) Track() int { return int(p >> 8) }

// Sector returns the sector within the track, counted from 0.
func (p Place) Sector() int { return int(p & 0xFF) }

func (p Place) number() int { return p.Track()*PerTrack + p.Sector() }

// holds reports whether a block of so many sectors can start here.
func (p Place) holds(sectors int) bool { return p.Track() < Tracks && p.Sector()+sectors <= PerTrack }

func (p Place) String() string { return fmt.Sprintf("track %d, sector %d", p.Track(), p.Sector()) }

// Span returns how many sectors a block of so many bytes takes.
func Span(size int) int { return 1 + (max(size-SectorSize, 0)+laterSectorSize-1)/laterSectorSize }

// What a header has in place of a neighbour.
const (
	noPrevious Place = 0xFFFF
	lastMark   Place = 0x8000 // plus the bytes in use
)

// A header precedes each block.
type header struct {
	self, next, previous Place
	id                   uint16
	sectors              byte
	size, reserved       uint16
}

func newHeader(self, previous Place, id uint16, size int) header {
	return header{self: self, next: lastMark, previous: previous, id: id, sectors: byte(Span(size)), size: uint16(size)}
}

// The offsets of a header's fields.
const (
	headerSelfAt     = 0
	headerNextAt     = 2
	headerPreviousAt = 4
	headerIDAt       = 6
	headerSectorsAt  = 8
	headerSizeAt     = 9
	headerReservedAt = 11
)

func parseHeader(b []byte) header {
	return header{
		self:     Place(le.Uint16(b[headerSelfAt:])),
		next:     Place(le.Uint16(b[headerNextAt:])),
		previous: Place(le.Uint16(b[headerPreviousAt:])),
		id:       le.Uint16(b[headerIDAt:]),
		sectors:  b[headerSectorsAt],
		size:     le.Uint16(b[headerSizeAt:]),
		reserved: le.Uint16(b[headerReservedAt:]),
	}
}

func (h header) put(b []byte) {
	le.PutUint16(b[headerSelfAt:], uint16(h.self))
	le.PutUint16(b[headerNextAt:], uint16(h.next))
	le.PutUint16(b[headerPreviousAt:], uint16(h.previous))
	le.PutUint16(b[headerIDAt:], h.id)
	b[headerSectorsAt] = h.sectors
	le.PutUint16(b[headerSizeAt:], h.size)
	le.PutUint16(b[headerReservedAt:], h.reserved)
}

func (h header) isLast() bool { return h.next&lastMark != 0 }
func (h header) used() int    { return int(h.next &^ lastMark) }

// conditionedHeader is what a sector has before it is formatted.
var conditionedHeader = header{0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, 0xFF, 0xFFFF, 0xFFFF}
