package floppy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"

	"example.com/dosfamily/fs"
)

// A TeleDisk image is a header, perhaps a comment, and then tracks. A track is a
// header and its sectors, each with a header of its own and usually with data.
// With "advanced compression", all that follows the image's header is packed.
const (
	tdPlain  = "TD\x00"
	tdPacked = "td\x00"

	// Offsets in the image's header.
	tdVersionAt  = 4
	tdRateAt     = 5
	tdSteppingAt = 7
	tdCheckAt    = 10
	tdHeaderSize = 12

	tdFirstLZHVersion = 20   // earlier versions pack with LZW
	tdHasComment      = 0x80 // in the stepping byte
	tdSingle          = 0x80 // in the rate, and in a track's head byte
	tdCommentDateSize = 6
	tdEnd             = 0xFF // in place of a track's number of sectors

	// The flags of a sector.
	tdBad     = 0x02
	tdDeleted = 0x04
	tdSkipped = 0x10 // TeleDisk took it for a free sector of an MS-DOS disk
	tdNoData  = 0x20
	tdNoID    = 0x40 // TeleDisk made up its ID

	// The ways in which a sector's data is stored.
	tdVerbatim = 0
	tdRepeated = 1 // a count, and two bytes to repeat
	tdRuns     = 2 // pieces that are either verbatim or repeated

	tdLargestCode = 7
	tdPolynomial  = 0xA097
)

var tdCRCTable = sync.OnceValue(func() *[256]uint16 {
	table := crcTable(tdPolynomial)
	return &table
})

// tdCRC returns TeleDisk's own check value. Tracks and sectors keep its low byte.
func tdCRC(data []byte) (sum uint16) {
	table := tdCRCTable()
	for _, b := range data {
		sum = sum<<8 ^ table[byte(sum>>8)^b]
	}
	return sum
}

type tdDecoder struct {
	cursor
	disk      *Disk
	uniform   uniformSectors
	total     int  // bytes in all sectors so far
	anySingle bool // some track is marked as single density
}

func decodeTeleDisk(d *Disk) error {
	packed := bytes.HasPrefix(d.image, []byte(tdPacked))
	switch {
	case !packed && !bytes.HasPrefix(d.image, []byte(tdPlain)):
		return ErrContainer
	case len(d.image) < tdHeaderSize:
		return cutShort(len(d.image), tdHeaderSize)
	case tdCRC(d.image[:tdCheckAt]) != binary.LittleEndian.Uint16(d.image[tdCheckAt:]):
		return errors.New("its header fails its check")
	}
	header, body := d.image[:tdHeaderSize], d.image[tdHeaderSize:]
	switch {
	case packed && header[tdVersionAt] < tdFirstLZHVersion:
		body = unpackLZW(body, mostBytes)
	case packed:
		body = unpackLZH(body, mostBytes)
	}

	r := &tdDecoder{cursor: cursor{data: body}, disk: d}
	if header[tdSteppingAt]&tdHasComment != 0 {
		r.skipComment()
	}
	err := r.tracks()
	if errors.Is(err, fs.ErrTooLarge) || r.ranOut() && len(body) >= mostBytes {
		return errTooLarge
	}
	if err != nil && d.Cylinders() == 0 {
		return err
	}
	d.earlyEnd = err
	if header[tdRateAt]&tdSingle != 0 && !r.anySingle {
		r.makeAllSingle()
	}
	return nil
}

func (r *tdDecoder) skipComment() {
	r.word() // its check value; a damaged comment harms no sector
	length := r.word()
	r.take(tdCommentDateSize + length)
}

// makeAllSingle serves the early versions, which state the density only once.
func (r *tdDecoder) makeAllSingle() {
	for cylinder, head := range r.disk.positions() {
		sectors := r.disk.grow(cylinder, head).sectors
		for i := range sectors {
			sectors[i].Density = Single
		}
	}
}

// tracks reads tracks up to the end mark, or the first fault.
func (r *tdDecoder) tracks() error {
	for {
		if rest := r.rest(); len(rest) > 0 && rest[0] == tdEnd {
			return nil
		}
		if err := r.track(); err != nil {
			return err
		}
	}
}

var errTeleDiskCut = fmt.Errorf("%w: it has no end mark, and may go on in a second file", fs.ErrCutShort)

// track adds the next track to the disk. Of a track that is cut short it keeps
// the whole sectors. It drops a malformed one, whose data cannot be trusted.
func (r *tdDecoder) track() error {
	header := r.take(3)
	check := r.byte()
	count, cylinder, head := int(header[0]), int(header[1]), int(header[2]&1)
	switch {
	case r.ranOut():
		return errTeleDiskCut
	case byte(tdCRC(header)) != check:
		return fmt.Errorf("the image is broken: after %d tracks, a track's header fails its check", r.disk.Cylinders())
	}
	density := Double
	if header[2]&tdSingle != 0 {
		density = Single
		r.anySingle = true
	}

	var sectors []Sector
	for range count {
		s, flags, err := r.sector()
		if r.ranOut() {
			break
		}
		if err != nil {
			return fmt.Errorf("the image is broken: track %d, side %d: %w", cylinder, head, err)
		}
		s.Density = density
		if flags&tdNoID == 0 && s.Data != nil {
			sectors = append(sectors, s)
		}
	}
	t := r.disk.grow(cylinder, head)
	if len(t.sectors)+len(sectors) > mostSectors {
		return errRepeatedTrack(cylinder, head)
	}
	t.sectors = append(t.sectors, sectors...)
	if r.ranOut() {
		return errTeleDiskCut
	}
	return nil
}

// sector reads the next sector. One with an impossible size has no data.
func (r *tdDecoder) sector() (s Sector, flags byte, err error) {
	s.Cylinder = r.byte()
	s.Head = r.byte()
	s.Number = r.byte()
	code := r.byte()
	flags = r.byte()
	check := r.byte()
	if code > tdLargestCode || r.ranOut() {
		return s, flags, nil
	}
	size := smallestSector << code
	r.total += size
	if r.total > mostBytes {
		return s, flags, errTooLarge
	}
	s.Mark = MarkData
	if flags&tdDeleted != 0 {
		s.Mark = MarkDeleted
	}
	if flags&(tdSkipped|tdNoData) != 0 {
		s.Data = r.uniform.of(0, size)
		s.Bad = true
		s.unread = true
		return s, flags, nil
	}
	s.Data, err = expandTeleDiskSector(r.take(r.word()), size)
	s.Bad = flags&tdBad != 0 || byte(tdCRC(s.Data)) != check
	return s, flags, err
}

// expandTeleDiskSector undoes the "normal compression" of one sector's data.
func expandTeleDiskSector(stored []byte, size int) ([]byte, error) {
	in := cursor{data: stored}
	method := in.byte()
	if method == tdVerbatim && len(in.rest()) >= size {
		return in.take(size), nil
	}
	data := make([]byte, 0, size)
	for len(data) < size && len(in.rest()) > 0 {
		var pattern []byte
		var count int
		switch method {
		case tdRepeated:
			count = in.word()
			pattern = in.take(2)
		case tdRuns:
			pattern, count = nextTeleDiskRun(&in)
		default:
			return nil, errors.New("a sector is stored in an unknown way")
		}
		if len(data)+count*len(pattern) > size {
			return nil, errors.New("a sector has more data than its size")
		}
		for range count {
			data = append(data, pattern...)
		}
	}
	if len(data) < size || in.ranOut() {
		return nil, errors.New("a sector has less data than its size")
	}
	return data, nil
}

// nextTeleDiskRun reads one piece of a sector. It begins with 0 and a length if
// it is verbatim. Otherwise it begins with n and a count, and repeats 2^n bytes.
func nextTeleDiskRun(in *cursor) (pattern []byte, count int) {
	const longestPattern = 14 // as a power of 2; no sector is longer
	kind := in.byte()
	n := int(in.byte())
	if kind == 0 {
		return in.take(n), 1
	}
	return in.take(1 << min(kind, longestPattern)), n
}
