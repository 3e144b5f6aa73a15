package floppy

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// A JV3 image is one or two blocks. Each is a table of three-byte headers
// (track, sector, flags), one more byte, and the data in the table's order.
const (
	jv3Headers   = 2901
	jv3TableSize = 3*jv3Headers + 1
	jv3MaxBlocks = 2
	jv3MaxTracks = 97
	jv3Unused    = 0xFF // in place of the track
	jv3Writable  = 0xFF // the byte after the first table

	jv3Double    = 0x80
	jv3MarkShift = 5
	jv3MarkMask  = 3 << jv3MarkShift
	jv3Side      = 0x10
	jv3Bad       = 0x08
)

// jv3Slots calls visit with the offsets of each used header and of its data,
// and returns the size that the image needs.
func jv3Slots(image []byte, visit func(header, data, size int)) (need int) {
	for block, table := 0, 0; block < jv3MaxBlocks && table+jv3TableSize <= len(image); block++ {
		data := table + jv3TableSize
		need = data
		for header := table; header < table+3*jv3Headers; header += 3 {
			flags := image[header+2]
			if image[header] == jv3Unused {
				data += sizeOf(flags ^ 2)
				continue
			}
			size := sizeOf(flags ^ 1)
			visit(header, data, size)
			data += size
			need = data
		}
		table = data
	}
	return need
}

// plausibleJV3 judges the start of the table, since JV3 has no signature.
func plausibleJV3(image []byte) bool {
	const maxPerTrack, fewest = 2 * 64, 10
	var perTrack [jv3MaxTracks]int
	used := 0
	for header := range slices.Chunk(image[:min(len(image), 3*jv3Headers)/3*3], 3) {
		cylinder := header[0]
		if cylinder == jv3Unused {
			continue
		}
		if cylinder >= jv3MaxTracks || perTrack[cylinder] == maxPerTrack {
			return false
		}
		perTrack[cylinder]++
		used++
	}
	return perTrack[0] > 0 && used >= fewest
}

func decodeJV3(d *Disk) error {
	if !plausibleJV3(d.image) {
		return ErrContainer
	}
	need := jv3Slots(d.image, func(header, data, size int) {
		if data+size > len(d.image) {
			return
		}
		cylinder, number, flags := d.image[header], d.image[header+1], d.image[header+2]
		s := Sector{
			Cylinder: cylinder, Number: number, Density: Single, Mark: MarkData - Mark(flags&jv3MarkMask>>jv3MarkShift),
			Bad: flags&jv3Bad != 0, Data: d.image[data : data+size : data+size], at: header,
		}
		if flags&jv3Side != 0 {
			s.Head = 1
		}
		if flags&jv3Double != 0 {
			if s.Density = Double; s.Mark != MarkData {
				s.Mark = MarkDeleted
			}
		}
		t := d.grow(int(cylinder), int(s.Head))
		t.sectors = append(t.sectors, s)
	})
	if need = max(need, jv3TableSize); need > len(d.image) {
		return cutShort(len(d.image), need)
	}
	d.protected = d.image[jv3TableSize-1] != jv3Writable
	return nil
}

// jv3State returns the flags that a write can change.
func jv3State(s *Sector) byte {
	flags := byte(MarkData-s.Mark) << jv3MarkShift
	if s.Density == Double {
		flags = min(flags, 1<<jv3MarkShift)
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
	jv3Slots(d.image, func(header, data, _ int) {
		if s := written[header]; s != nil {
			image[header+2] = image[header+2]&^(jv3MarkMask|jv3Bad) | jv3State(s)
			copy(image[data:], s.Data)
		}
	})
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
				header, image = len(image), append(image, emptyTable...)
			case jv3MaxBlocks * jv3Headers:
				return nil, fmt.Errorf("JV3 %w more than %d sectors", ErrCannotHold, count)
			}
			code, _ := sizeCode(len(s.Data))
			flags := jv3State(&s) | byte(head)*jv3Side | code ^ 1
			if s.Density == Double {
				flags |= jv3Double
			}
			copy(image[header:], []byte{byte(cylinder), s.Number, flags})
			image = append(image, s.Data...)
			header, count = header+3, count+1
		}
	}
	return image, nil
}

func holdsJV3(cylinder, head int, sectors []Sector) error {
	if slices.ContainsFunc(sectors, func(s Sector) bool { return int(s.Cylinder) != cylinder }) {
		return errors.New("ID fields that name another track")
	}
	return holdsPosition(cylinder, head, jv3MaxTracks)
}
