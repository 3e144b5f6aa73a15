package disk

import (
	"encoding/binary"

	"example.com/dosfamily/fs/floppy"
)

// An MCZ image holds every slot of a hard-sectored 8-inch disk, in track order.
const (
	slotSector = 0 // the sector's number, with slotStart set
	slotTrack  = 1
	slotData   = 2
	slotLinks  = slotData + zdosSectorSize
	slotCheck  = slotLinks + linksSize
	slotSize   = slotCheck + 2

	slotStart = 0x80
)

var mczGeometry = Geometry{77, 32}

type mcz struct {
	image   []byte
	checked bool // many images store zeros in place of the checks
}

// startsLikeMCZ reports whether most of the first track's slots are numbered.
func startsLikeMCZ(image []byte) bool {
	numbered := 0
	for n := range min(len(image)/slotSize, mczGeometry.Sectors) {
		if slot := image[n*slotSize:]; slot[slotSector] == slotStart|byte(n) && slot[slotTrack] == 0 {
			numbered++
		}
	}
	return numbered > mczGeometry.Sectors/2
}

func newMCZ(image []byte) *mcz {
	m := &mcz{image: image}
	for at := slotCheck; at < len(image) && !m.checked; at += slotSize {
		m.checked = binary.BigEndian.Uint16(image[at:]) != 0
	}
	return m
}

// sector goes by position, since a damaged slot's header may say anything.
func (m *mcz) sector(a Address) floppy.Sector {
	slot := m.image[(int(a.Track)*mczGeometry.Sectors+int(a.Sector))*slotSize:][:slotSize]
	return floppy.Sector{
		Data: slot[slotData:slotLinks], Trailer: slot[slotLinks:slotCheck],
		Bad: Address{slot[slotTrack], slot[slotSector] &^ slotStart} != a || m.checked && slotCRC(slot) != 0,
	}
}

// slotCRC is CRC-16 with the polynomial 8005H, not reflected, from 0. For that
// polynomial a byte's share follows from its parity, so it needs no table.
func slotCRC(data []byte) (crc uint16) {
	for _, c := range data {
		x := crc>>8 ^ uint16(c)
		parity := x ^ x>>4
		parity ^= parity >> 2
		parity = (parity ^ parity>>1) & 1
		crc = crc<<8 ^ x<<1 ^ x<<2 ^ parity*0x8003
	}
	return crc
}
