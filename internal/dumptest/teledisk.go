package dumptest

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"example.com/dosfamily/fs/floppy"
)

// TeleDiskCRC returns the check value that TeleDisk uses throughout.
func TeleDiskCRC(data []byte) (sum uint16) {
	const polynomial = 0xA097
	for _, b := range data {
		sum ^= uint16(b) << 8
		for range 8 {
			sum = sum<<1 ^ polynomial*(sum>>15)
		}
	}
	return sum
}

// TeleDiskHeader returns the start of an image of two sides, with no comment.
// The signature is "TD", or "td" if the rest of the image is packed.
func TeleDiskHeader(signature string, version byte) []byte {
	const driveType, sides = 1, 2
	header := append([]byte(signature), 0, 0, version, 0, driveType, 0, 0, sides)
	return binary.LittleEndian.AppendUint16(header, TeleDiskCRC(header))
}

// TeleDiskBody returns what follows the header of a TeleDisk image, not packed.
func (tracks Tracks) TeleDiskBody() (body []byte) {
	const singleDensity, endMark = 0x80, 0xFF
	for cylinder, sides := range tracks {
		for head, sectors := range sides {
			if len(sectors) == 0 {
				continue
			}
			header := []byte{byte(len(sectors)), byte(cylinder), byte(head)}
			if sectors[0].Density == floppy.Single {
				header[2] |= singleDensity
			}
			body = append(body, header...)
			body = append(body, byte(TeleDiskCRC(header)))
			for _, s := range sectors {
				body = appendTeleDiskSector(body, s)
			}
		}
	}
	return append(body, endMark, 0, 0, 0)
}

func appendTeleDiskSector(body []byte, s floppy.Sector) []byte {
	const badCRC, deleted = 0x02, 0x04
	var flags byte
	if s.Bad {
		flags |= badCRC
	}
	if s.Mark != floppy.MarkData {
		flags |= deleted
	}
	sizeCode := byte(bits.Len(uint(len(s.Data))) - bits.Len(128))
	body = append(body, s.Cylinder, s.Head, s.Number, sizeCode, flags, byte(TeleDiskCRC(s.Data)))
	stored := storeTeleDiskData(s.Data)
	body = binary.LittleEndian.AppendUint16(body, uint16(len(stored)))
	return append(body, stored...)
}

// storeTeleDiskData uses whichever of TeleDisk's three ways suits a sector.
func storeTeleDiskData(data []byte) []byte {
	const verbatim, repeated, runs = 0, 1, 2
	const pieceSize = 64
	repeatsTwoBytes := func(b []byte) bool { return bytes.Equal(b[2:], b[:len(b)-2]) }
	if repeatsTwoBytes(data) {
		return append(binary.LittleEndian.AppendUint16([]byte{repeated}, uint16(len(data)/2)), data[:2]...)
	}
	stored := []byte{runs}
	for piece := range slices.Chunk(data, pieceSize) {
		if repeatsTwoBytes(piece) {
			stored = append(stored, repeated, pieceSize/2, piece[0], piece[1])
		} else {
			stored = append(stored, verbatim, pieceSize)
			stored = append(stored, piece...)
		}
	}
	if len(stored) > len(data) {
		return append([]byte{verbatim}, data...)
	}
	return stored
}
