package floppy

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
)

const imdNewComment = "IMD 1.18: 01/01/1980 00:00:00\r\ndosfamily\r\n\x1A"

func appendIMDRecord(image []byte, s *Sector) []byte {
	if s.Bad && s.unread && !IsFiller(s.Data) {
		return append(image, imdUnread)
	}
	kind := byte(imdRead)
	if isUniform(s.Data) {
		kind += imdFilled
	}
	if s.Mark != MarkData {
		kind += imdDeleted
	}
	if s.Bad {
		kind += imdBad
	}
	image = append(image, kind)
	return append(image, s.Data[:imdDataSize(kind, len(s.Data))]...)
}

// patchIMD builds the image anew from pieces of the old one, since a record's
// length depends on its contents.
func patchIMD(d *Disk) []byte {
	changes := d.changes()
	slices.SortFunc(changes, func(a, b change) int { return a.at - b.at })
	image := make([]byte, 0, len(d.image))
	done := 0
	for _, c := range changes {
		image = append(image, d.image[done:c.at]...)
		image = appendIMDRecord(image, c.Sector)
		oldKind := d.image[c.at]
		done = c.at + 1 + imdDataSize(oldKind, len(c.Data))
	}
	return append(image, d.image[done:]...)
}

func encodeIMD(d *Disk) ([]byte, error) {
	image := []byte(imdNewComment)
	if d.image != nil {
		image = slices.Clone(d.image[:bytes.IndexByte(d.image, imdCommentEnd)+1])
	}
	rate := byte(imdMaxiRate)
	if d.fitsMini() {
		rate = imdMiniRate
	}
	for cylinder, head := range d.positions() {
		sectors := d.Track(cylinder, head)
		if err := holdsOneDensity(sectors); err != nil {
			return nil, cannotHold(d.container, cylinder, head, err)
		}
		if len(sectors) > 0 {
			image = appendIMDTrack(image, rate, byte(cylinder), byte(head), sectors)
		}
	}
	return image, nil
}

func appendIMDTrack(image []byte, rate, cylinder, head byte, sectors []Sector) []byte {
	mode := rate
	if sectors[0].Density == Double {
		mode += imdDouble
	}
	flags := head
	code, hasCode := sizeCode(len(sectors[0].Data))
	var numbers, cylinders, heads, sizes []byte
	for _, s := range sectors {
		numbers = append(numbers, s.Number)
		cylinders = append(cylinders, s.Cylinder)
		heads = append(heads, s.Head)
		sizes = binary.LittleEndian.AppendUint16(sizes, uint16(len(s.Data)))
		if s.Cylinder != cylinder {
			flags |= imdHasCylinders
		}
		if s.Head != head {
			flags |= imdHasHeads
		}
		if !hasCode || len(s.Data) != len(sectors[0].Data) {
			code = imdHasSizes
		}
	}

	image = append(image, mode, cylinder, flags, byte(len(sectors)), code)
	image = append(image, numbers...)
	if flags&imdHasCylinders != 0 {
		image = append(image, cylinders...)
	}
	if flags&imdHasHeads != 0 {
		image = append(image, heads...)
	}
	if code == imdHasSizes {
		image = append(image, sizes...)
	}
	for i := range sectors {
		image = appendIMDRecord(image, &sectors[i])
	}
	return image
}

func holdsIMD(cylinder, head int, sectors []Sector) error {
	if len(sectors) > mostSectors {
		return fmt.Errorf("more than %d sectors on a track", mostSectors)
	}
	if err := holdsOneDensity(sectors); err != nil {
		return err
	}
	return holdsPosition(cylinder, head, imdMaxTracks)
}
