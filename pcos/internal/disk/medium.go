package disk

import (
	"bytes"
	"encoding/hex"
	"slices"

	"example.com/dosfamily/fs/floppy"
)

// A Medium is a kind of disk.
type Medium struct {
	Name             string
	Cylinders, Heads int

	code           byte   // by which a header names the medium
	imageCylinders []int  // the numbers of cylinders that images are known to have, the fewest first
	sectors        int    // of a track
	controlTrack   int    // the cylinder on which the control area starts
	control        int    // the number of blocks in the control area
	firstDirectory int    // the directory's first logical block
	blocks         int    // the number of logical blocks, unless the volume descriptor gives one
	header         string // of a new volume, in hexadecimal
}

// The media: diskettes of 160, 320 and 640 KB, and the hard disk.
var (
	Single = &Medium{
		Name: "160k", Cylinders: 40, Heads: 1, code: 1, imageCylinders: []int{35, 40}, sectors: 16,
		controlTrack: 0x10, control: 16, firstDirectory: 2, blocks: 608,
		header: "02000028011001000010003800881E00" + "FFFF00000000000000010026FFFFFFFF" +
			"FFFFFFFFFFFFFFFF0000001050434F53" + "00000002000000000000000000000000" + "00000000000000000001FFFF020001FF",
	}
	// Double has the header of the older releases, which the later ones accept.
	Double = &Medium{
		Name: "320k", Cylinders: 35, Heads: 2, code: 2, imageCylinders: []int{35, 40}, sectors: 16,
		controlTrack: 0x10, control: 16, firstDirectory: 2, blocks: 1104,
		header: "0104002302100100000A00C400861E00" + "FFFF0000000000000001002200000022" +
			"FFFFFFFFFFFFFFFF0000000050434F53" + "00000002000000000000000000000000" + "00000000000000000001FFFF0101FFFF",
	}
	Quad = &Medium{
		Name: "640k", Cylinders: 80, Heads: 2, code: 3, imageCylinders: []int{70, 80}, sectors: 16,
		controlTrack: 0x20, control: 16, firstDirectory: 2, blocks: 2512,
		header: "02000050021001000020003801401E00" + "FFFF0000000000000001004E0000004E" +
			"FFFFFFFFFFFFFFFF0000001050434F53" + "00000002000000000000000000000000" + "00000000000000000001FFFF020003FF",
	}
	Hard = &Medium{
		Name: "hd", Cylinders: 180, Heads: 6, code: 6, imageCylinders: []int{180}, sectors: 32,
		controlTrack: 0x3C, control: 32, firstDirectory: 0x13, blocks: 34336,
		header: "020000B306200100003C003800881E00" + "FFFF000000000000000100B2000000B2" +
			"000000B2000000B20000002050434F53" + "00000013000000000000000000000000" + "00000000000000000001FFFF020006FF",
	}
)

var media = []*Medium{Double, Single, Quad, Hard}

// The header is the first 128 bytes of physical block 0. These are its size and offsets.
const (
	headerSize         = 128
	headerHeads        = 0x04
	headerControlTrack = 0x08
	headerBootFile     = 0x28 // the descriptor block of the file to boot
	headerSignature    = 0x2C
	headerMedium       = 0x4E

	signature = "PCOS"

	// Early releases left one of these in place of the control track.
	noControlTrack      = 0x000A
	noControlTrackEarly = 0xFF11
)

// isHeader reports whether a block is a header. It looks for a zero byte as well
// as the signature, since a text about PCOS may have the word in the same place.
func isHeader(block []byte) bool {
	return len(block) >= headerSize && bytes.HasPrefix(block[headerSignature:], []byte(signature)) &&
		slices.Contains(block[:headerSize], 0)
}

// mediumOf returns the medium that a header names. The headers of older releases
// name none, and give only the number of heads.
func mediumOf(header []byte) *Medium {
	if i := slices.IndexFunc(media, func(m *Medium) bool { return m.code == header[headerMedium] }); i >= 0 {
		return media[i]
	}
	if header[headerHeads] == 1 {
		return Single
	}
	return Double
}

// base returns the physical block of the control area. The header may be nil.
func (m *Medium) base(header []byte) int {
	track := m.controlTrack
	if header != nil {
		stated := int(be.Uint16(header[headerControlTrack:]))
		if stated != noControlTrack && stated != noControlTrackEarly {
			track = stated
		}
	}
	return track * m.Heads * m.sectors
}

func (m *Medium) newHeader() []byte {
	header := bytes.Repeat([]byte{0xFF}, headerSize)
	_, _ = hex.Decode(header, []byte(m.header)) // the digits are constants
	return header
}

func (m *Medium) lowestSector() int {
	if m == Hard {
		return 0
	}
	return 1
}

// layout returns the usual raw image, in which the short sectors of a
// diskette's first track are padded to the length of the others.
func (m *Medium) layout(cylinders int) floppy.Layout {
	l := floppy.Layout{
		Cylinders: cylinders, Heads: m.Heads,
		Track: floppy.TrackLayout{Sectors: m.sectors, Lowest: m.lowestSector(), Size: BlockSize, Density: floppy.Double},
	}
	if m != Hard {
		l.First = floppy.TrackLayout{Sectors: m.sectors, Lowest: 1, Size: headerSize, Padding: BlockSize - headerSize, Density: floppy.Single}
	}
	return l
}

// layouts returns the two forms of raw image with so many cylinders. In the
// second, a diskette's first track is not padded, and each track of the hard disk
// has its spare sector.
func (m *Medium) layouts(cylinders int) [2]floppy.Layout {
	other := m.layout(cylinders)
	if m == Hard {
		other.Track.Sectors++
	} else {
		other.First.Padding = 0
	}
	return [2]floppy.Layout{m.layout(cylinders), other}
}
