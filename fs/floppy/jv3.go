package floppy

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
)

// A JV3 image is one or two blocks. Each is a table of headers, one more byte,
// and the sectors' data in the table's order. A header is three bytes: the
// track, the sector's number and the flags.
const (
	jv3Headers    = 2901
	jv3HeaderSize = 3
	jv3FlagsAt    = 2
	jv3TableSize  = jv3HeaderSize*jv3Headers + 1
	jv3MaxBlocks  = 2
	jv3MaxTracks  = 97
	jv3Unused     = 0xFF // in place of the track
	jv3Writable   = 0xFF // the byte after the first table

	// The flags.
	jv3Double    = 0x80
	jv3MarkShift = 5
	jv3MarkMask  = 3 << jv3MarkShift // how far the mark is below FB
	jv3Side      = 0x10
	jv3Bad       = 0x08

	// The two lowest flags are the size code, with these bits inverted. An
	// unused header has a size too, since it keeps its space among the data.
	jv3UsedSize   = 1
	jv3UnusedSize = 2
)

// A jv3Slot is a used header's offset, and the place of its data.
type jv3Slot struct{ header, start, end int }

// jv3Slots yields the slots of an image, even those whose data lies past its end.
func jv3Slots(image []byte) iter.Seq[jv3Slot] {
	return func(yield func(jv3Slot) bool) {
		table := 0
		for range jv3MaxBlocks {
			if table+jv3TableSize > len(image) || table > 0 && !plausibleJV3(image[table:], 1) {
				return
			}
			data := table + jv3TableSize
			headers := jv3UsedPart(image[table:])
			for at := 0; at < jv3Headers*jv3HeaderSize; at += jv3HeaderSize {
				header := image[table+at:]
				if header[0] == jv3Unused || at >= len(headers) {
					data += usualSize(header[jv3FlagsAt] ^ jv3UnusedSize)
					continue
				}
				size := usualSize(header[jv3FlagsAt] ^ jv3UsedSize)
				if !yield(jv3Slot{table + at, data, data + size}) {
					return
				}
				data += size
			}
			table = data
		}
	}
}

// jv3UsedPart returns a block's headers, up to the last one that is in use. Some
// programs fill the rest of the table with zeros, and not with jv3Unused.
func jv3UsedPart(block []byte) []byte {
	end := min(len(block)/jv3HeaderSize, jv3Headers) * jv3HeaderSize
	for ; end > 0; end -= jv3HeaderSize {
		last := [jv3HeaderSize]byte(block[end-jv3HeaderSize:])
		if last[0] != jv3Unused && last != [jv3HeaderSize]byte{} {
			break
		}
	}
	return block[:end]
}

// plausibleJV3 judges a block by its headers, since JV3 has no signature. There
// must be enough of them, and most must name a sector that no other does.
func plausibleJV3(block []byte, fewest int) bool {
	const mostOnCylinder = 2 * 64
	var onCylinder [jv3MaxTracks]int
	var seen [jv3MaxTracks][2][256]bool
	used, distinct := 0, 0
	for header := range slices.Chunk(jv3UsedPart(block), jv3HeaderSize) {
		cylinder, number, flags := header[0], header[1], header[jv3FlagsAt]
		if cylinder == jv3Unused {
			continue
		}
		if cylinder >= jv3MaxTracks || onCylinder[cylinder] == mostOnCylinder {
			return false
		}
		onCylinder[cylinder]++
		used++
		if known := &seen[cylinder][flags&jv3Side/jv3Side][number]; !*known {
			*known = true
			distinct++
		}
	}
	// Track 0 may be lost, but then track 1 is there. Text has neither number.
	return used >= fewest && 2*distinct >= used && (fewest == 1 || onCylinder[0]+onCylinder[1] > 0)
}

// isUnformattedJV3 reports whether an image is a table with no header in use.
func isUnformattedJV3(image []byte) bool {
	return len(image) == jv3TableSize && image[0] == jv3Unused && len(jv3UsedPart(image)) == 0
}

func decodeJV3(d *Disk) error {
	const fewestSectors = 10
	if !plausibleJV3(d.image, fewestSectors) && !isUnformattedJV3(d.image) {
		return ErrContainer
	}
	if len(d.image) < jv3TableSize {
		return cutShort(len(d.image), jv3TableSize)
	}
	d.flagged = d.image[jv3TableSize-1] != jv3Writable
	need := 0
	for slot := range jv3Slots(d.image) {
		need = slot.end
		if slot.end <= len(d.image) {
			s := decodeJV3Sector(d.image, slot)
			t := d.grow(int(s.Cylinder), int(s.Head))
			t.sectors = append(t.sectors, s)
		}
	}
	if need > len(d.image) {
		d.earlyEnd = cutShort(len(d.image), need)
	}
	return nil
}

// decodeJV3Sector sets Sector.at to the offset of the sector's header.
func decodeJV3Sector(image []byte, slot jv3Slot) Sector {
	header := image[slot.header:]
	flags := header[jv3FlagsAt]
	s := Sector{
		Cylinder: header[0],
		Head:     flags & jv3Side / jv3Side,
		Number:   header[1],
		Density:  Single,
		Mark:     MarkData - Mark(flags&jv3MarkMask>>jv3MarkShift),
		Bad:      flags&jv3Bad != 0,
		Data:     image[slot.start:slot.end:slot.end],
		at:       slot.header,
	}
	if flags&jv3Double != 0 {
		s.Density = Double
		if s.Mark != MarkData {
			s.Mark = MarkDeleted
		}
	}
	return s
}

// jv3State returns the flags that a write can change.
func jv3State(s *Sector) byte {
	flags := byte(MarkData-s.Mark) << jv3MarkShift
	if s.Density == Double && s.Mark != MarkData {
		flags = 1 << jv3MarkShift // double density has only one other mark
	}
	if s.Bad {
		flags |= jv3Bad
	}
	return flags
}

func patchJV3(d *Disk) []byte {
	written := map[int]*Sector{}
	for _, c := range d.changes() {
		written[c.at] = c.Sector
	}
	image := slices.Clone(d.image)
	for slot := range jv3Slots(d.image) {
		if s := written[slot.header]; s != nil {
			flags := &image[slot.header+jv3FlagsAt]
			*flags = *flags&^(jv3MarkMask|jv3Bad) | jv3State(s)
			copy(image[slot.start:], s.Data)
		}
	}
	return image
}

func encodeJV3(d *Disk) ([]byte, error) {
	emptyTable := bytes.Repeat([]byte{jv3Unused}, jv3TableSize)
	image := slices.Clone(emptyTable)
	header, count := 0, 0
	for cylinder, head := range d.positions() {
		for _, s := range d.Track(cylinder, head) {
			switch count {
			case jv3Headers:
				header = len(image)
				image = append(image, emptyTable...)
			case jv3MaxBlocks * jv3Headers:
				return nil, fmt.Errorf("JV3 %w more than %d sectors", ErrCannotHold, count)
			}
			code, _ := sizeCode(len(s.Data))
			flags := jv3State(&s) | byte(head)*jv3Side | (code ^ jv3UsedSize)
			if s.Density == Double {
				flags |= jv3Double
			}
			copy(image[header:], []byte{byte(cylinder), s.Number, flags})
			image = append(image, s.Data...)
			header += jv3HeaderSize
			count++
		}
	}
	return image, nil
}

func holdsJV3(cylinder, head int, sectors []Sector) error {
	if slices.ContainsFunc(sectors, func(s Sector) bool { return int(s.Cylinder) != cylinder }) {
		return errOtherTrack
	}
	if err := holdsUsualSizes(sectors); err != nil {
		return err
	}
	return holdsPosition(cylinder, head, jv3MaxTracks)
}
