package disk

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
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

// The .svh container: a file header, and then a record for each sector.
const (
	svhMagic       = "SVD:Solace Virtual Disk, Helios\x00"
	svhVersionAt   = 64
	svhProtectAt   = 66
	svhDensityAt   = 68
	svhSidesAt     = 70
	svhTracksAt    = 72
	svhPerTrackAt  = 74
	svhHeaderSize  = 4096
	svhVersion     = 1
	recordSize     = 324
	trackSize      = PerTrack * recordSize
	svhSize        = svhHeaderSize + Tracks*trackSize
	recordCountAt  = 1
	recordLaterAt  = 4 // the data of a sector without a header
	recordHeaderAt = 20
	recordDataAt   = 52
	headerSize     = 13
)

// The flags in a record's first byte.
const (
	hasHeader = 1 << iota
	hasData
	dataStarts
	dataEnds
	badHeader
	badData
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

// A header precedes each block. It is stored as these words and bytes, in order.
type header struct {
	self, next, previous Place
	id                   uint16
	sectors              byte
	size, reserved       uint16
}

func newHeader(self, previous Place, id uint16, size int) header {
	return header{self: self, next: lastMark, previous: previous, id: id, sectors: byte(Span(size)), size: uint16(size)}
}

func parseHeader(b []byte) header {
	return header{Place(le.Uint16(b)), Place(le.Uint16(b[2:])), Place(le.Uint16(b[4:])), le.Uint16(b[6:]), b[8], le.Uint16(b[9:]), le.Uint16(b[11:])}
}

func (h header) put(b []byte) {
	b = le.AppendUint16(le.AppendUint16(le.AppendUint16(b[:0], uint16(h.self)), uint16(h.next)), uint16(h.previous))
	le.AppendUint16(le.AppendUint16(append(le.AppendUint16(b, h.id), h.sectors), h.size), h.reserved)
}

func (h header) isLast() bool { return h.next&lastMark != 0 }
func (h header) used() int    { return int(h.next &^ lastMark) }

// conditionedHeader is what a sector has before it is formatted.
var conditionedHeader = header{0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, 0xFF, 0xFFFF, 0xFFFF}

// A medium is the surface of a diskette, in the pieces of an .svh image. A new one
// is made for each folder that is loaded or saved, so a track costs nothing until
// it is used.
type medium struct {
	head, tail []byte         // what the image has before and after its records
	tracks     [Tracks][]byte // nil for one that is as formatting left it
	borrowed   [Tracks]bool   // part of the caller's image, to be copied before any change
}

func formattedMedium() medium {
	head := make([]byte, svhHeaderSize)
	copy(head, svhMagic)
	for at, value := range map[int]uint16{svhVersionAt: svhVersion, svhDensityAt: 1, svhSidesAt: 1, svhTracksAt: Tracks, svhPerTrackAt: PerTrack} {
		le.PutUint16(head[at:], value)
	}
	return medium{head: head}
}

// unrecordedMedium has no headers and no data.
func unrecordedMedium() medium {
	m := formattedMedium()
	for track := range m.tracks {
		m.tracks[track] = make([]byte, trackSize)
	}
	return m
}

// formatRecord makes a record of zeros a free block.
func formatRecord(r []byte, number int) {
	r[0] = hasHeader | hasData | dataStarts | dataEnds
	le.PutUint16(r[recordCountAt:], SectorSize)
	newHeader(placeOf(number), noPrevious, 0, SectorSize).put(r[recordHeaderAt:])
}

func formatTrack(records []byte, track int) {
	for sector := range PerTrack {
		formatRecord(records[sector*recordSize:], track*PerTrack+sector)
	}
}

// image returns a new .svh image.
func (m *medium) image() []byte {
	image := make([]byte, svhSize, svhSize+len(m.tail))
	copy(image, m.head)
	for track, records := range m.tracks {
		if place := image[svhHeaderSize+track*trackSize:]; copy(place, records) == 0 {
			formatTrack(place, track)
		}
	}
	return append(image, m.tail...)
}

func decodeSVH(image []byte) (medium, error) {
	if len(image) < svhSize {
		return medium{}, fmt.Errorf("%w: an SVH image has %d bytes, and this has %d", fs.ErrCutShort, svhSize, len(image))
	}
	if version := le.Uint16(image[svhVersionAt:]); version != svhVersion {
		return medium{}, fmt.Errorf("it is an SVH image of version %d, and only version %d is known", version, svhVersion)
	}
	sides, tracks, perTrack := le.Uint16(image[svhSidesAt:]), le.Uint16(image[svhTracksAt:]), le.Uint16(image[svhPerTrackAt:])
	if sides != 1 || tracks != Tracks || perTrack != PerTrack {
		return medium{}, fmt.Errorf("it is an SVH image of %d sides, %d tracks and %d sectors, which is no Helios diskette", sides, tracks, perTrack)
	}
	m := medium{head: image[:svhHeaderSize], tail: image[svhSize:]}
	for track := range m.tracks {
		m.tracks[track], m.borrowed[track] = image[svhHeaderSize+track*trackSize:][:trackSize], true
	}
	return m, nil
}

func (m *medium) flaggedProtected() bool { return le.Uint16(m.head[svhProtectAt:]) != 0 }

func (m *medium) record(number int) []byte {
	track := number / PerTrack
	if m.tracks[track] == nil {
		m.tracks[track] = make([]byte, trackSize)
		formatTrack(m.tracks[track], track)
	}
	return m.tracks[track][number%PerTrack*recordSize:][:recordSize]
}

// header returns the header at p, also if the error is ErrWrongSector.
func (m *medium) header(p Place) (header, error) {
	r := m.record(p.number())
	switch h := parseHeader(r[recordHeaderAt:]); {
	case r[0]&(hasHeader|badHeader) != hasHeader || h == conditionedHeader:
		return header{}, ErrNoHeader
	case h.self != p:
		return h, ErrWrongSector
	default:
		return h, nil
	}
}

// appendData appends the block at p, which may take up to so many sectors.
func (m *medium) appendData(data []byte, p Place, sectors int) ([]byte, error) {
	want := byte(hasData | dataStarts)
	for n := p.number(); n < p.number()+sectors; n++ {
		r := m.record(n)
		piece, count := r[recordLaterAt:], int(le.Uint16(r[recordCountAt:]))
		if r[0]&hasHeader != 0 {
			piece = r[recordDataAt:][:SectorSize]
		}
		if r[0]&(hasData|dataStarts|badData) != want || count > len(piece) {
			return data, ErrBadData
		}
		if data, want = append(data, piece[:count]...), hasData; r[0]&dataEnds != 0 {
			return data, nil
		}
	}
	return data, ErrWrongSize
}

// unreadable reports a sector that a drive would fail on, whoever owns it.
func (m *medium) unreadable(number int) bool {
	flags := m.record(number)[0]
	return flags&(badHeader|badData) != 0 || flags&hasData == 0
}

// own makes a track safe to change.
func (m *medium) own(track int) {
	if m.borrowed[track] {
		m.tracks[track], m.borrowed[track] = slices.Clone(m.tracks[track]), false
	}
}

func (m *medium) writeHeader(p Place, h header) {
	m.own(p.Track())
	r := m.record(p.number())
	r[0] = r[0]&^badHeader | hasHeader
	h.put(r[recordHeaderAt:])
}

// writeBlock leaves the bytes of a record that mean nothing as they are.
func (m *medium) writeBlock(p Place, h header, data []byte) {
	m.writeHeader(p, h)
	flags, at, room := byte(hasHeader|hasData|dataStarts), recordDataAt, SectorSize
	for n := p.number(); len(data) > 0; n++ {
		r := m.record(n)
		count := copy(r[at:][:room], data)
		if data = data[count:]; len(data) == 0 {
			flags |= dataEnds
		}
		r[0] = flags
		le.PutUint16(r[recordCountAt:], uint16(count))
		flags, at, room = hasData, recordLaterAt, laterSectorSize
	}
}

// erase makes a sector a free block.
func (m *medium) erase(number int) {
	m.own(number / PerTrack)
	clear(m.record(number))
	formatRecord(m.record(number), number)
}

func (m *medium) condition() {
	for n := range Sectors {
		m.writeBlock(placeOf(n), conditionedHeader, []byte{0xFF})
	}
}

func (m *medium) isConditioned() bool {
	for n := range Sectors {
		if parseHeader(m.record(n)[recordHeaderAt:]) != conditionedHeader {
			return false
		}
	}
	return true
}

// sameSector compares what a drive would read from a sector of two diskettes.
func sameSector(a, b []byte) bool {
	if !bytes.Equal(a[:recordLaterAt], b[:recordLaterAt]) {
		return false
	}
	at, room := recordLaterAt, laterSectorSize
	if a[0]&hasHeader != 0 {
		if at, room = recordDataAt, SectorSize; parseHeader(a[recordHeaderAt:]) != parseHeader(b[recordHeaderAt:]) {
			return false
		}
	}
	count := min(int(le.Uint16(a[recordCountAt:])), room)
	return bytes.Equal(a[at:][:count], b[at:][:count])
}
