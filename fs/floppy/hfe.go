package floppy

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"slices"
)

// An HFE image is blocks of 512 bytes: a header, a table with the first block
// and the length of each cylinder, and the cylinders' cells. In each of their
// blocks the first half belongs to side 0 and the second to side 1.
const (
	hfeSignature   = "HXCPICFE"
	hfeV3Signature = "HXCHFEV3"
	hfeBlock       = 512
	hfeHalf        = hfeBlock / 2
	hfeMaxTracks   = hfeBlock / 4

	// Offsets in the header.
	hfeRevision  = 8
	hfeCylinders = 9
	hfeHeads     = 10
	hfeEncoding  = 11
	hfeBitRate   = 12
	hfeRPM       = 14
	hfeInterface = 16
	hfeTable     = 18
	hfeWritable  = 20

	hfeEncodingMFM = 0
	hfeEncodingFM  = 2
	hfeShugart     = 7
)

// An hfeTrack says how one side of a cylinder is stored.
type hfeTrack struct {
	start, length int // of the cylinder, in bytes
	head          int
	flat          bool // the sides do not alternate, as in some one-sided files
	wide          bool // single density at the double rate
}

func locateHFE(image []byte, cylinder, head int) hfeTrack {
	entry := image[hfeBlock*int(binary.LittleEndian.Uint16(image[hfeTable:]))+4*cylinder:]
	return hfeTrack{
		start:  hfeBlock * int(binary.LittleEndian.Uint16(entry)),
		length: int(binary.LittleEndian.Uint16(entry[2:])),
		head:   head,
	}
}

// pieces yields the parts of the image that make up the track, in order.
func (t hfeTrack) pieces(image []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		size, left := hfeHalf, t.length/2
		if t.flat {
			size, left = t.length, t.length
		}
		for at := t.start + t.head*hfeHalf; left > 0; at, left = at+hfeBlock, left-size {
			if !yield(image[min(at, len(image)):min(at+size, at+left, len(image))]) {
				return
			}
		}
	}
}

// read appends the track's cells to stream.
func (t hfeTrack) read(stream, image []byte) []byte {
	for piece := range t.pieces(image) {
		stream = append(stream, piece...)
	}
	return stream
}

func (t hfeTrack) write(image, stream []byte) {
	for piece := range t.pieces(image) {
		stream = stream[copy(piece, stream):]
	}
}

// newHFEScratch returns room in which any track can be decoded.
func newHFEScratch() []byte { return make([]byte, 0, 1<<16+overlap+slack) }

func decodeHFE(d *Disk) error {
	image := d.image
	switch {
	case bytes.HasPrefix(image, []byte(hfeV3Signature)):
		return errors.New("version 3 cannot be read; convert it to version 1")
	case !bytes.HasPrefix(image, []byte(hfeSignature)):
		return ErrContainer
	case len(image) < hfeBlock:
		return cutShort(len(image), hfeBlock)
	}
	cylinders, heads := int(image[hfeCylinders]), int(image[hfeHeads])
	if cylinders == 0 || heads < 1 || heads > 2 {
		return fmt.Errorf("its header claims %d tracks on %d sides", cylinders, heads)
	}
	need := hfeBlock*int(binary.LittleEndian.Uint16(image[hfeTable:])) + 4*cylinders
	for cylinder := 0; cylinder < cylinders && need <= len(image); cylinder++ {
		t := locateHFE(image, cylinder, 0)
		need = max(need, t.start+t.length)
	}
	if need > len(image) {
		return cutShort(len(image), need)
	}
	d.protected = image[hfeWritable] == 0
	d.grow(cylinders-1, heads-1)
	scratch := newHFEScratch()
	d.decodeTrack = func(cylinder, head int) []Sector {
		if cylinder >= cylinders || head >= heads {
			return nil
		}
		_, sectors := decodeHFETrack(image, scratch, cylinder, head)
		return sectors
	}
	return nil
}

// decodeHFETrack goes by the cells alone, since the header's encoding is often
// wrong. It returns the way of reading them that gives the most good sectors.
func decodeHFETrack(image, scratch []byte, cylinder, head int) (best hfeTrack, sectors []Sector) {
	most := -1
	t := locateHFE(image, cylinder, head)
	for _, t.flat = range []bool{false, true}[:3-image[hfeHeads]] {
		stream := t.read(scratch, image)
		found := newCellReader(stream, Double).sectors()
		if t.wide = len(found) == 0; t.wide {
			found = newCellReader(halve(stream), Single).sectors()
		}
		if len(found) == 0 {
			t.wide, found = false, newCellReader(stream, Single).sectors()
		}
		good := 0
		for _, s := range found {
			if !s.Bad {
				good++
			}
		}
		if good > most {
			best, sectors, most = t, found, good
		}
	}
	return best, sectors
}

func patchHFE(d *Disk) []byte {
	image, scratch := slices.Clone(d.image), newHFEScratch()
	for changes := d.changes(); len(changes) > 0; {
		first := changes[0]
		t, _ := decodeHFETrack(d.image, scratch, first.cylinder, first.head)
		w := cellRecorder{stream: t.read(scratch, image), wide: t.wide}
		for ; len(changes) > 0 && changes[0].cylinder == first.cylinder && changes[0].head == first.head; changes = changes[1:] {
			w.rewrite(changes[0].Sector)
		}
		t.write(image, w.stream)
	}
	return image
}

func encodeHFE(d *Disk) ([]byte, error) {
	length, bitRate, rpm := maxiTrack, 500, 360
	if d.fitsMini() {
		length, bitRate, rpm = miniTrack, 250, 300
	}
	streamSize := length * cellsPerByte / 8
	blocks := (streamSize + hfeHalf - 1) / hfeHalf

	image := bytes.Repeat([]byte{0xFF}, 2*hfeBlock)
	copy(image, hfeSignature)
	image[hfeRevision], image[hfeCylinders], image[hfeHeads] = 0, byte(d.Cylinders()), byte(d.heads)
	image[hfeEncoding], image[hfeInterface] = hfeEncodingMFM, hfeShugart
	if sectors := d.Track(d.Cylinders()-1, 0); len(sectors) > 0 && sectors[0].Density == Single {
		image[hfeEncoding] = hfeEncodingFM
	}
	binary.LittleEndian.PutUint16(image[hfeBitRate:], uint16(bitRate))
	binary.LittleEndian.PutUint16(image[hfeRPM:], uint16(rpm))
	binary.LittleEndian.PutUint16(image[hfeTable:], 1)
	image = append(image, make([]byte, d.Cylinders()*blocks*hfeBlock)...)

	for cylinder, head := range d.positions() {
		sectors := d.Track(cylinder, head)
		if err := holdsHFE(cylinder, head, sectors); err != nil {
			return nil, fmt.Errorf("track %d, side %d: HFE %w %w", cylinder, head, ErrCannotHold, err)
		}
		entry := image[hfeBlock+4*cylinder:]
		binary.LittleEndian.PutUint16(entry, uint16(2+cylinder*blocks))
		binary.LittleEndian.PutUint16(entry[2:], uint16(2*streamSize))
		w := cellRecorder{stream: make([]byte, streamSize), wide: len(sectors) > 0 && sectors[0].Density == Single}
		record(&w, sectors, length)
		locateHFE(image, cylinder, head).write(image, w.stream)
	}
	return image, nil
}

func holdsHFE(cylinder, head int, sectors []Sector) error {
	return cmp.Or(holdsOneDensity(sectors), holdsRecording(cylinder, head, hfeMaxTracks, sectors))
}
