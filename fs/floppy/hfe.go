package floppy

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
)

// An HFE image is blocks of 512 bytes: a header, a table with the first block
// and the length of each cylinder, and the cylinders' cells. In each of their
// blocks the first half belongs to side 0 and the second to side 1.
const (
	hfeSignature = "HXCPICFE"
	hfeBlock     = 512
	hfeHalf      = hfeBlock / 2
	hfeEntrySize = 4
	hfeMaxTracks = hfeBlock / hfeEntrySize

	// Offsets in the header.
	hfeRevision   = 8
	hfeCylinders  = 9
	hfeHeads      = 10
	hfeEncoding   = 11
	hfeBitRate    = 12
	hfeRPM        = 14
	hfeInterface  = 16
	hfeTable      = 18
	hfeWritable   = 20
	hfeSingleStep = 21
	hfeTrack0     = 22 // for each side, 0 if track 0 has its own encoding, and then that encoding
)

// An hfeTrack says where one side of a cylinder is stored, and how.
type hfeTrack struct {
	start, length int // of the cylinder, in bytes
	head          int
	flat          bool // the sides do not alternate, as in some one-sided files
	width         int  // how many places of the stream a cell takes
}

func hfeEntryOffset(image []byte, cylinder int) int {
	return hfeBlock*int(binary.LittleEndian.Uint16(image[hfeTable:])) + hfeEntrySize*cylinder
}

func locateHFE(image []byte, cylinder, head int) hfeTrack {
	entry := image[hfeEntryOffset(image, cylinder):]
	return hfeTrack{
		start:  hfeBlock * int(binary.LittleEndian.Uint16(entry)),
		length: int(binary.LittleEndian.Uint16(entry[2:])),
		head:   head,
	}
}

// size returns the number of bytes that belong to the track's side.
func (t hfeTrack) size() int {
	if t.flat {
		return t.length
	}
	return t.length / 2
}

// pieces yields the parts of the image that make up the track, in order.
func (t hfeTrack) pieces(image []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		pieceSize := hfeHalf
		if t.flat {
			pieceSize = t.length
		}
		at := t.start + t.head*hfeHalf
		for left := t.size(); left > 0 && at < len(image); left -= pieceSize {
			end := min(at+pieceSize, at+left, len(image))
			if !yield(image[at:end]) {
				return
			}
			at += hfeBlock
		}
	}
}

// read appends the track's bytes to stream.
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

// An hfeDecoder decodes the tracks of one image.
type hfeDecoder struct {
	image []byte
	// cells turns the bytes of a track into its cells, and may reuse them.
	cells func(track []byte) cellStream
	// scratch is room in which any track can be decoded.
	scratch []byte
}

func newHFEDecoder(image []byte, cells func([]byte) cellStream) *hfeDecoder {
	const longestTrack = 1 << 16
	return &hfeDecoder{image, cells, make([]byte, 0, longestTrack+overlap+slack)}
}

// plainCells is for version 1, whose tracks hold nothing but cells.
func plainCells(track []byte) cellStream { return cellStream{track, 8 * len(track)} }

func decodeHFE(d *Disk) error {
	if !bytes.HasPrefix(d.image, []byte(hfeSignature)) {
		return ErrContainer
	}
	return newHFEDecoder(d.image, plainCells).decode(d)
}

func (h *hfeDecoder) decode(d *Disk) error {
	image := h.image
	if len(image) < hfeBlock {
		return cutShort(len(image), hfeBlock)
	}
	cylinders, heads := int(image[hfeCylinders]), int(image[hfeHeads])
	if cylinders == 0 || heads < 1 || heads > 2 {
		return fmt.Errorf("its header claims %d tracks on %d sides", cylinders, heads)
	}
	need := hfeEntryOffset(image, cylinders)
	if need > len(image) {
		return cutShort(len(image), need)
	}
	for cylinder := range cylinders {
		t := locateHFE(image, cylinder, 0)
		need = max(need, t.start+t.length)
		if t.start < len(image) {
			d.grow(cylinder, heads-1)
		}
	}
	if need > len(image) {
		d.earlyEnd = cutShort(len(image), need)
	}
	d.flagged = image[hfeWritable] == 0
	d.decodeTrack = func(cylinder, head int) []Sector {
		if cylinder >= cylinders || head >= heads {
			return nil
		}
		_, sectors := h.track(cylinder, head)
		return sectors
	}
	return nil
}

// track returns a track's sectors, and the way in which they are stored.
func (h *hfeDecoder) track(cylinder, head int) (hfeTrack, []Sector) {
	t, sectors := h.search(locateHFE(h.image, cylinder, head))
	if h.image[hfeHeads] == 2 || hasGoodSector(sectors) {
		return t, sectors
	}
	// No sector fits in half a block, so if a flat track is read as if its sides
	// alternated, none comes out good.
	flat := t
	flat.flat = true
	flat, flatSectors := h.search(flat)
	if hasGoodSector(flatSectors) || len(flatSectors) > len(sectors) {
		return flat, flatSectors
	}
	return t, sectors
}

func hasGoodSector(sectors []Sector) bool {
	return slices.ContainsFunc(sectors, func(s Sector) bool { return !s.Bad })
}

// search tries each density and width of cell until it finds sectors. It goes by
// the cells alone, since the header's encoding and bit rate are often wrong.
func (h *hfeDecoder) search(t hfeTrack) (hfeTrack, []Sector) {
	stored := t.read(h.scratch, h.image)
	whole := len(stored) == t.size()
	narrow := newCellReader(h.cells(stored), whole)
	if sectors := narrow.sectors(Double); len(sectors) > 0 {
		t.width = 1
		return t, sectors
	}
	// Single density is usually stored with cells of two places. A capture at
	// twice the bit rate doubles the width of both densities.
	wide := narrow.halved()
	for _, way := range []struct {
		reader  cellReader
		density Density
		width   int
	}{
		{wide, Single, 2},
		{wide, Double, 2},
		{narrow, Single, 1},
		{wide.halved(), Single, widestCell},
	} {
		if sectors := way.reader.sectors(way.density); len(sectors) > 0 {
			t.width = way.width
			return t, sectors
		}
	}
	return t, nil
}
