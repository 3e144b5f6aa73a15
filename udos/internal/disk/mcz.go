package disk

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// An MCZ image holds the sectors of a hard-sectored 8-inch disk of Zilog's RIO,
// in track order. Each sector has a slot in the image. These are the offsets in
// the usual slot of 136 bytes.
const (
	slotSector = 0 // the sector's number, with slotStart set
	slotTrack  = 1
	slotData   = 2
	slotLinks  = slotData + zdosSectorSize
	slotCheck  = slotLinks + linksSize
	slotSize   = slotCheck + 2

	slotStart = 0x80

	// bareSlotSize is that of the other form, which FluxEngine writes. It has
	// only the data and the links.
	bareSlotSize = zdosSectorSize + linksSize
)

var mczGeometry = Geometry{77, 32}

type mcz struct {
	image    []byte
	slotSize int
	checked  bool // many images store zeros in place of the checks
}

// decodeMCZ returns neither a disk nor an error for what is no MCZ image at all.
func decodeMCZ(image []byte) (*Disk, error) {
	m := &mcz{image: image, slotSize: bareSlotSize}
	numbered := hasNumberedSlots(image, 0) || hasNumberedSlots(image, directoryAddress.Track)
	if numbered {
		m.slotSize = slotSize
		m.checked = m.hasChecks()
	}
	d := &Disk{mcz: m}
	d.volumes = []*Volume{{disk: d, geometry: mczGeometry, zdos: true}}
	switch {
	case m.slot(directoryAddress) != nil && d.volumes[0].hasDirectory():
		d.guard.Protect(errZDOS)
		return d, nil
	case !numbered:
		return nil, nil
	case m.cutShort() != nil:
		return nil, m.cutShort()
	}
	return nil, errors.New("it is an MCZ image, but has no directory on track 22")
}

// hasNumberedSlots reports whether most of a track's slots begin with their address.
func hasNumberedSlots(image []byte, track byte) bool {
	m := mcz{image: image, slotSize: slotSize}
	numbered := 0
	for sector := range byte(mczGeometry.Sectors) {
		slot := m.slot(Address{track, sector})
		if slot != nil && slot[slotSector] == slotStart|sector && slot[slotTrack] == track {
			numbered++
		}
	}
	return numbered > mczGeometry.Sectors/2
}

func (m *mcz) hasChecks() bool {
	for n := range mczGeometry.total() {
		if slot := m.slot(mczGeometry.address(n)); slot != nil && binary.BigEndian.Uint16(slot[slotCheck:]) != 0 {
			return true
		}
	}
	return false
}

// cutShort returns an error if the image has lost its end.
func (m *mcz) cutShort() error {
	if size := mczGeometry.total() * m.slotSize; len(m.image) < size {
		return fmt.Errorf("%w: an MCZ image has %d bytes, and this has %d", fs.ErrCutShort, size, len(m.image))
	}
	return nil
}

// slot returns nil if the image ends before the sector. It goes by position,
// since a damaged slot may begin with any address.
func (m *mcz) slot(a Address) []byte {
	start := (int(a.Track)*mczGeometry.Sectors + int(a.Sector)) * m.slotSize
	if start+m.slotSize > len(m.image) {
		return nil
	}
	return m.image[start:][:m.slotSize]
}

// read returns a sector. With an error that matches floppy.ErrCRC it does so too.
func (m *mcz) read(a Address) (floppy.Sector, error) {
	slot := m.slot(a)
	if slot == nil {
		return floppy.Sector{}, fmt.Errorf("%w: %w", floppy.ErrNoSector, m.cutShort())
	}
	if m.slotSize == bareSlotSize {
		s := floppy.Sector{Data: slot[:zdosSectorSize], Trailer: slot[zdosSectorSize:]}
		// FluxEngine leaves zeros for a sector that it could not read. No real
		// sector has them even in its links.
		if [bareSlotSize]byte(slot) == [bareSlotSize]byte{} || floppy.IsFiller(s.Data) {
			return s, floppy.ErrUnread
		}
		return s, nil
	}
	s := floppy.Sector{Data: slot[slotData:slotLinks], Trailer: slot[slotLinks:slotCheck]}
	named := Address{slot[slotTrack], slot[slotSector] &^ slotStart}
	switch {
	case floppy.IsFiller(s.Data):
		return s, floppy.ErrUnread
	case named != a || m.checked && slotCRC(slot) != 0:
		return s, floppy.ErrCRC
	}
	return s, nil
}

// slotCRC is CRC-16 with the polynomial 8005H, not reflected, starting from 0.
// For that polynomial a byte's share follows from its parity, so it needs no table.
func slotCRC(data []byte) (crc uint16) {
	const oddParityShare = 0x8003
	for _, c := range data {
		x := crc>>8 ^ uint16(c)
		parity := uint16(bits.OnesCount16(x) & 1)
		crc = crc<<8 ^ x<<1 ^ x<<2 ^ parity*oddParityShare
	}
	return crc
}
