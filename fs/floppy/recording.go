package floppy

import (
	"encoding/binary"
	"errors"
)

// This file has the IBM recording format, in which DMK and HFE keep a track:
// ID fields and data fields, with gaps between them.

// An ID field is its mark, these four bytes, and a CRC.
const (
	idCylinder = 1
	idHead     = 2
	idNumber   = 3
	idSizeCode = 4
	idSize     = 5 + crcSize
)

const (
	markID   = 0xFE
	syncByte = 0xA1 // three precede each mark in double density

	// maxIDGap is how many bytes after its ID's mark a data field may begin.
	maxIDGap = 60

	// Bytes on a track in double density. Single density has half as many.
	miniTrack = 6250  // 5 1/4 inch
	maxiTrack = 10416 // 8 inch
)

func (s *Sector) idField() []byte {
	code, _ := sizeCode(len(s.Data))
	field := []byte{markID, s.Cylinder, s.Head, s.Number, code}
	return binary.BigEndian.AppendUint16(field, crc(s.Density, field))
}

// dataField returns the mark, the data and the CRC, which is wrong on purpose
// for a bad sector.
func (s *Sector) dataField() []byte {
	field := make([]byte, 0, dataFieldSize(len(s.Data)))
	field = append(field, byte(s.Mark))
	field = append(field, s.Data...)
	sum := crc(s.Density, field)
	if s.Bad {
		sum = ^sum
	}
	return binary.BigEndian.AppendUint16(field, sum)
}

func dataFieldSize(sectorSize int) int { return 1 + sectorSize + crcSize }

// sectorOf puts a sector together from its two fields.
func sectorOf(density Density, id, data []byte) Sector {
	end := len(data) - crcSize
	return Sector{
		Cylinder: id[idCylinder], Head: id[idHead], Number: id[idNumber],
		Density: density, Mark: Mark(data[0]), Data: data[1:end:end],
	}
}

// A spacing describes what one density puts between its fields.
type spacing struct {
	width    int  // of a byte, in bytes of double density
	gap      byte // fills the gaps
	zeros    int  // before each field
	syncs    int  // after the zeros
	afterID  int  // the gap between ID and data
	leastGap int  // between sectors
	usualGap int
}

func spacingOf(density Density) spacing {
	if density == Single {
		return spacing{width: 2, gap: 0xFF, zeros: 6, afterID: 11, leastGap: 4, usualGap: 27}
	}
	return spacing{width: 1, gap: 0x4E, zeros: 12, syncs: 3, afterID: 22, leastGap: 8, usualGap: 54}
}

// span returns the least room that the sectors need, and the room that one more
// byte of gap before each of them takes.
func span(sectors []Sector) (least, perGapByte int) {
	for _, s := range sectors {
		sp := spacingOf(s.Density)
		leadIn := sp.zeros + sp.syncs
		least += sp.width * (sp.leastGap + leadIn + idSize + sp.afterID + leadIn + dataFieldSize(len(s.Data)))
		perGapByte += sp.width
	}
	return least, perGapByte
}

func fitsTrack(sectors []Sector, length int) bool {
	least, _ := span(sectors)
	return least <= length
}

// holdsRecording is the part of holds that DMK and HFE share.
func holdsRecording(cylinder, head, cylinders int, sectors []Sector) error {
	if !fitsTrack(sectors, maxiTrack) {
		return errors.New("more than an 8-inch track does")
	}
	if err := holdsUsualSizes(sectors); err != nil {
		return err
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
	// field writes any sync bytes, and then a field that starts with its mark.
	field(density Density, field []byte)
}

// record lays out sectors that fit in length bytes of double density, and fills
// the rest of the track with gap.
func record(out recorder, sectors []Sector, length int) {
	if len(sectors) == 0 {
		out.fill(Double, spacingOf(Double).gap, length)
		return
	}
	// The spare room is shared among the gaps, the one at the end included.
	const endShare = 2
	used, perGapByte := span(sectors)
	spare := (length - used) / (perGapByte + endShare)
	for _, s := range sectors {
		sp := spacingOf(s.Density)
		extra := min(spare, sp.usualGap-sp.leastGap)
		used += extra * sp.width
		out.fill(s.Density, sp.gap, sp.leastGap+extra)
		out.fill(s.Density, 0, sp.zeros)
		out.field(s.Density, s.idField())
		out.fill(s.Density, sp.gap, sp.afterID)
		out.fill(s.Density, 0, sp.zeros)
		out.field(s.Density, s.dataField())
	}
	last := sectors[len(sectors)-1].Density
	out.fill(last, spacingOf(last).gap, (length-used)/spacingOf(last).width)
}
