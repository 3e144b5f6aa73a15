package floppy

import (
	"bytes"
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
)

// An ImageDisk file is a comment and then tracks. A track has:
//
//   - a header: mode, cylinder, head, number of sectors and size code;
//   - a table of the sectors' numbers;
//   - if the head byte says so, tables of the cylinders and heads in their IDs;
//   - if the size code says so, a table of their sizes;
//   - a record for each sector.
const (
	imdSignature  = "IMD "
	imdCommentEnd = 0x1A

	imdMaxTracks = 255

	imdHasCylinders = 0x80 // in the head byte
	imdHasHeads     = 0x40
	imdHasSizes     = 0xFF // in place of the size code

	// A mode is a data rate, plus imdDouble for double density.
	imdMaxiRate = 0
	imdMiniRate = 2
	imdDouble   = 3
	imdModes    = 2 * imdDouble

	// A record begins with its kind: imdUnread, or imdRead plus any of the
	// three flags.
	imdUnread  = 0
	imdRead    = 1
	imdFilled  = 1 // one byte stands for the whole sector
	imdDeleted = 2
	imdBad     = 4
	imdMaxKind = imdRead + imdFilled + imdDeleted + imdBad
)

type imdDecoder struct {
	cursor
	disk    *Disk
	uniform uniformSectors
	total   int // bytes in all sectors so far
}

func decodeIMD(d *Disk) error {
	if !bytes.HasPrefix(d.image, []byte(imdSignature)) {
		return ErrContainer
	}
	commentEnd := bytes.IndexByte(d.image, imdCommentEnd)
	if commentEnd < 0 {
		return fmt.Errorf("%w: it ends within its comment", fs.ErrCutShort)
	}
	d.mayBeCut = true
	r := &imdDecoder{cursor: cursor{d.image, commentEnd + 1}, disk: d}
	for d.earlyEnd == nil && !isIMDPadding(r.rest()) {
		d.earlyEnd = r.track()
		if r.total > mostBytes {
			return errTooLarge
		}
	}
	if d.Cylinders() == 0 {
		return d.earlyEnd
	}
	return nil
}

// isIMDPadding reports whether nothing but padding is left. No track that has
// sectors repeats one byte throughout.
func isIMDPadding(rest []byte) bool {
	if len(rest) == 1 {
		return rest[0] == 0 || rest[0] >= imdModes
	}
	return isUniform(rest)
}

// track adds the next track to the disk. Of a track that is cut short it keeps
// the whole sectors. It drops a malformed one, whose records may be out of step.
func (r *imdDecoder) track() error {
	start := r.at
	mode := r.byte()
	cylinder := r.byte()
	flags := r.byte()
	head := flags &^ (imdHasCylinders | imdHasHeads)
	count := int(r.byte())
	code := r.byte()
	switch {
	case r.ranOut():
		return cutShort(len(r.data), r.at)
	case mode >= imdModes || head > 1 || count > 0 && code > largestCode && code != imdHasSizes:
		return fmt.Errorf("the image is broken: no track begins at byte %d", start)
	}

	sectors := make([]Sector, count)
	for i := range sectors {
		sectors[i] = Sector{Cylinder: cylinder, Head: head, Number: r.byte(), Density: Single}
		if mode >= imdDouble {
			sectors[i].Density = Double
		}
	}
	for i := 0; i < count && flags&imdHasCylinders != 0; i++ {
		sectors[i].Cylinder = r.byte()
	}
	for i := 0; i < count && flags&imdHasHeads != 0; i++ {
		sectors[i].Head = r.byte()
	}
	whole, err := r.records(sectors, r.sizes(code, count))
	if err != nil && !errors.Is(err, fs.ErrCutShort) {
		return err
	}

	// A track that was captured twice has both readings of each sector.
	t := r.disk.grow(int(cylinder), int(head))
	if len(t.sectors)+whole > mostSectors {
		return errRepeatedTrack(int(cylinder), int(head))
	}
	if t.sectors == nil {
		t.sectors = sectors[:whole]
	} else {
		t.sectors = append(t.sectors, sectors[:whole]...)
	}
	return err
}

func (r *imdDecoder) sizes(code byte, count int) []int {
	sizes := make([]int, count)
	for i := range sizes {
		if code == imdHasSizes {
			sizes[i] = r.word()
		} else {
			sizes[i] = smallestSector << code
		}
	}
	return sizes
}

// records reads the sectors' data, and returns how many of them are whole. It
// sets Sector.at to the offset of the sector's record.
func (r *imdDecoder) records(sectors []Sector, sizes []int) (whole int, err error) {
	for i, size := range sizes {
		s := &sectors[i]
		s.at = r.at
		kind := r.byte()
		if !r.ranOut() && (kind > imdMaxKind || size == 0 || size > largestSector) {
			return i, fmt.Errorf("the image is broken: no sector begins at byte %d", s.at)
		}
		stored := r.take(imdDataSize(kind, size))
		if r.ranOut() {
			return i, cutShort(len(r.data), r.at)
		}
		r.total += size
		s.Mark = MarkData
		if kind == imdUnread {
			s.Data = r.uniform.of(0, size)
			s.Bad = true
			s.unread = true
			continue
		}
		flags := kind - imdRead
		s.Data = stored
		if flags&imdFilled != 0 {
			s.Data = r.uniform.of(stored[0], size)
		}
		if flags&imdDeleted != 0 {
			s.Mark = MarkDeleted
		}
		s.Bad = flags&imdBad != 0
	}
	return len(sectors), nil
}

// imdDataSize returns how many bytes follow a record's kind.
func imdDataSize(kind byte, sectorSize int) int {
	switch {
	case kind == imdUnread:
		return 0
	case (kind-imdRead)&imdFilled != 0:
		return 1
	}
	return sectorSize
}
