package floppy

import (
	"errors"
	"sync"
)

// This file has the IBM recording format, which DMK and HFE keep.

const (
	markID   = 0xFE
	syncByte = 0xA1 // three precede each mark in double density
	idSize   = 7    // mark, cylinder, head, number, size code, CRC
	crcSize  = 2

	// maxIDGap is how many bytes after its ID a data field may begin.
	maxIDGap = 60

	// Bytes on a track in double density. Single density has half as many.
	miniTrack = 6250  // 5 1/4 inch
	maxiTrack = 10416 // 8 inch
)

// crcTables holds CRC-16/CCITT for a byte followed by 0 to 7 zeros.
var crcTables = sync.OnceValue(func() *[8][256]uint16 {
	var t [8][256]uint16
	for b := range 256 {
		crc := uint16(b) << 8
		for range 8 {
			crc = crc<<1 ^ 0x1021*(crc>>15)
		}
		t[0][b] = crc
	}
	for k := 1; k < len(t); k++ {
		for b, crc := range t[k-1] {
			t[k][b] = crc<<8 ^ t[0][crc>>8]
		}
	}
	return &t
})

// crc returns the check value of a field that starts with its mark. It is 0
// for a good field that ends with its CRC.
func crc(density Density, field []byte) uint16 {
	t := crcTables()
	sum := uint16(0xFFFF)
	if density == Double {
		sum = 0xCDB4 // after the three sync bytes
	}
	for ; len(field) >= 8; field = field[8:] {
		sum = t[7][field[0]^byte(sum>>8)] ^ t[6][field[1]^byte(sum)] ^ t[5][field[2]] ^ t[4][field[3]] ^
			t[3][field[4]] ^ t[2][field[5]] ^ t[1][field[6]] ^ t[0][field[7]]
	}
	for _, b := range field {
		sum = sum<<8 ^ t[0][byte(sum>>8)^b]
	}
	return sum
}

func withCRC(density Density, field []byte, bad bool) []byte {
	sum := crc(density, field)
	if bad {
		sum = ^sum
	}
	return append(field, byte(sum>>8), byte(sum))
}

func (s *Sector) idField() []byte {
	code, _ := sizeCode(len(s.Data))
	return withCRC(s.Density, []byte{markID, s.Cylinder, s.Head, s.Number, code}, false)
}

func (s *Sector) dataField() []byte {
	field := make([]byte, 0, 1+len(s.Data)+crcSize)
	return withCRC(s.Density, append(append(field, byte(s.Mark)), s.Data...), s.Bad)
}

func isDataMark(b byte) bool { return MarkDeleted <= Mark(b) && Mark(b) <= MarkData }

// A recording describes how one density spaces its fields.
type recording struct {
	width    int  // of a byte, in bytes of double density
	gap      byte // fills the gaps
	zeros    int  // before each field
	syncs    int
	afterID  int // the gap between ID and data
	leastGap int // between sectors
	usualGap int
}

func recordingOf(density Density) recording {
	if density == Single {
		return recording{width: 2, gap: 0xFF, zeros: 6, afterID: 11, leastGap: 4, usualGap: 27}
	}
	return recording{width: 1, gap: 0x4E, zeros: 12, syncs: 3, afterID: 22, leastGap: 8, usualGap: 54}
}

// span returns the room that the sectors need without gaps, and the room that
// one more byte of gap before each of them takes.
func span(sectors []Sector) (fields, perGapByte int) {
	for _, s := range sectors {
		r := recordingOf(s.Density)
		fields += r.width * (r.leastGap + 2*(r.zeros+r.syncs) + idSize + r.afterID + 1 + len(s.Data) + crcSize)
		perGapByte += r.width
	}
	return fields, perGapByte
}

func fitsTrack(sectors []Sector, length int) bool {
	fields, _ := span(sectors)
	return fields <= length
}

func holdsRecording(cylinder, head, cylinders int, sectors []Sector) error {
	if !fitsTrack(sectors, maxiTrack) {
		return errors.New("more than an 8-inch track does")
	}
	return holdsPosition(cylinder, head, cylinders)
}

// fitsMini reports whether every track of a disk fits a 5 1/4-inch diskette.
func (d *Disk) fitsMini() bool {
	for cylinder, head := range d.positions() {
		if !fitsTrack(d.Track(cylinder, head), miniTrack) {
			return false
		}
	}
	return true
}

// A recorder receives a track as a controller would write it.
type recorder interface {
	// fill writes a byte count times.
	fill(density Density, b byte, count int)
	// field writes a mark and what follows it, after any sync bytes.
	field(density Density, field []byte)
}

// record lays out sectors that fit in length bytes of double density, and fills
// the rest of the track with gap.
func record(out recorder, sectors []Sector, length int) {
	if len(sectors) == 0 {
		out.fill(Double, recordingOf(Double).gap, length)
		return
	}
	used, perGapByte := span(sectors)
	spare := (length - used) / (perGapByte + 2) // with a share for the end of the track
	for _, s := range sectors {
		r := recordingOf(s.Density)
		extra := min(spare, r.usualGap-r.leastGap)
		used += extra * r.width
		out.fill(s.Density, r.gap, r.leastGap+extra)
		out.fill(s.Density, 0, r.zeros)
		out.field(s.Density, s.idField())
		out.fill(s.Density, r.gap, r.afterID)
		out.fill(s.Density, 0, r.zeros)
		out.field(s.Density, s.dataField())
	}
	last := sectors[len(sectors)-1].Density
	out.fill(last, recordingOf(last).gap, (length-used)/recordingOf(last).width)
}
