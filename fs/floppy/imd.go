package floppy

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// An ImageDisk file is a comment and then tracks. A track is mode, cylinder,
// head, sector count and size code; the sector numbers; perhaps the cylinder
// and head of each ID field; and a record for each sector.
const (
	imdSignature  = "IMD "
	imdCommentEnd = 0x1A
	imdNewComment = "IMD 1.18: 01/01/1980 00:00:00\r\ndosfamily\r\n\x1A"

	imdTrackHeader = 5
	imdMaxTracks   = 255
	imdMaxSectors  = 64
	imdHasCylinder = 0x80 // in the head byte
	imdHasHead     = 0x40

	// A mode is a data rate, plus imdDouble.
	imdMaxiRate = 0
	imdMiniRate = 2
	imdDouble   = 3

	// A record begins with 0 if the sector could not be read, else 1 plus these.
	imdFilled  = 1 // one byte stands for the whole sector
	imdDeleted = 2
	imdBad     = 4
	imdMaxKind = 8
)

func decodeIMD(d *Disk) error {
	if !bytes.HasPrefix(d.image, []byte(imdSignature)) {
		return ErrContainer
	}
	at := bytes.IndexByte(d.image, imdCommentEnd) + 1
	if at == 0 || at == len(d.image) {
		return cutShort(len(d.image), len(d.image)+imdTrackHeader)
	}
	d.mayBeCut = true
	for at < len(d.image) {
		var err error
		if at, err = decodeIMDTrack(d, at); err != nil {
			return err
		}
	}
	return nil
}

// decodeIMDTrack sets Sector.at to the offset of the sector's record.
func decodeIMDTrack(d *Disk, at int) (end int, err error) {
	take := func(n int) []byte {
		if at += n; at > len(d.image) {
			err = cmp.Or(err, cutShort(len(d.image), at))
			return make([]byte, n)
		}
		return d.image[at-n : at : at]
	}
	header := take(imdTrackHeader)
	mode, cylinder, head, count, code := header[0], header[1], header[2]&^(imdHasCylinder|imdHasHead), int(header[3]), header[4]
	switch {
	case err != nil:
		return 0, err
	case mode >= 2*imdDouble || head > 1:
		return 0, fmt.Errorf("no track begins at byte %d", at-imdTrackHeader)
	case count > imdMaxSectors || count > 0 && code > 3:
		return 0, fmt.Errorf("track %d has more than %d sectors, or longer ones than 1024 bytes", cylinder, imdMaxSectors)
	}
	t := d.grow(int(cylinder), int(head))
	if t.decoded {
		return 0, fmt.Errorf("track %d, side %d occurs twice", cylinder, head)
	}
	numbers, cylinders, heads := take(count), bytes.Repeat([]byte{cylinder}, count), bytes.Repeat([]byte{head}, count)
	if header[2]&imdHasCylinder != 0 {
		cylinders = take(count)
	}
	if header[2]&imdHasHead != 0 {
		heads = take(count)
	}
	t.sectors, t.decoded = make([]Sector, count), true
	for i := range t.sectors {
		s := Sector{Cylinder: cylinders[i], Head: heads[i], Number: numbers[i], Density: Single, Mark: MarkData, at: at}
		if mode >= imdDouble {
			s.Density = Double
		}
		kind := take(1)[0]
		if kind > imdMaxKind {
			return 0, fmt.Errorf("no sector begins at byte %d", s.at)
		}
		s.Data = take(imdDataSize(kind, sizeOf(code)))
		if len(s.Data) < sizeOf(code) {
			s.Data = bytes.Repeat(append(slices.Clone(s.Data), 0)[:1], sizeOf(code))
		}
		if s.Bad = kind == 0 || (kind-1)&imdBad != 0; kind > 0 && (kind-1)&imdDeleted != 0 {
			s.Mark = MarkDeleted
		}
		t.sectors[i] = s
	}
	return at, err
}

func imdDataSize(kind byte, size int) int {
	switch {
	case kind == 0:
		return 0
	case (kind-1)&imdFilled != 0:
		return 1
	}
	return size
}

func appendIMDRecord(image []byte, s *Sector) []byte {
	kind := byte(1)
	if bytes.Count(s.Data, s.Data[:1]) == len(s.Data) {
		kind += imdFilled
	}
	if s.Mark != MarkData {
		kind += imdDeleted
	}
	if s.Bad {
		kind += imdBad
	}
	return append(append(image, kind), s.Data[:imdDataSize(kind, len(s.Data))]...)
}

// patchIMD splices, since a record's length depends on its contents.
func patchIMD(d *Disk) []byte {
	changes := d.changes()
	slices.SortFunc(changes, func(a, b change) int { return a.at - b.at })
	image, done := make([]byte, 0, len(d.image)), 0
	for _, c := range changes {
		image = appendIMDRecord(append(image, d.image[done:c.at]...), c.Sector)
		done = c.at + 1 + imdDataSize(d.image[c.at], len(c.Data))
	}
	return append(image, d.image[done:]...)
}

func encodeIMD(d *Disk) ([]byte, error) {
	image, rate := []byte(imdNewComment), byte(imdMaxiRate)
	if d.image != nil {
		image = slices.Clone(d.image[:bytes.IndexByte(d.image, imdCommentEnd)+1])
	}
	if d.fitsMini() {
		rate = imdMiniRate
	}
	for cylinder, head := range d.positions() {
		if sectors := d.Track(cylinder, head); len(sectors) > 0 {
			image = appendIMDTrack(image, rate, byte(cylinder), byte(head), sectors)
		}
	}
	return image, nil
}

func appendIMDTrack(image []byte, mode, cylinder, head byte, sectors []Sector) []byte {
	if sectors[0].Density == Double {
		mode += imdDouble
	}
	var numbers, cylinders, heads []byte
	for _, s := range sectors {
		numbers, cylinders, heads = append(numbers, s.Number), append(cylinders, s.Cylinder), append(heads, s.Head)
	}
	flags := head
	if bytes.Count(cylinders, []byte{cylinder}) < len(sectors) {
		flags, numbers = flags|imdHasCylinder, append(numbers, cylinders...)
	}
	if bytes.Count(heads, []byte{head}) < len(sectors) {
		flags, numbers = flags|imdHasHead, append(numbers, heads...)
	}
	code, _ := sizeCode(len(sectors[0].Data))
	image = append(append(image, mode, cylinder, flags, byte(len(sectors)), code), numbers...)
	for i := range sectors {
		image = appendIMDRecord(image, &sectors[i])
	}
	return image
}

func holdsIMD(cylinder, head int, sectors []Sector) error {
	switch {
	case len(sectors) > imdMaxSectors:
		return fmt.Errorf("more than %d sectors on a track", imdMaxSectors)
	case slices.ContainsFunc(sectors, func(s Sector) bool { return len(s.Data) != len(sectors[0].Data) }):
		return errors.New("sectors of different sizes on one track")
	}
	return cmp.Or(holdsOneDensity(sectors), holdsPosition(cylinder, head, imdMaxTracks))
}
