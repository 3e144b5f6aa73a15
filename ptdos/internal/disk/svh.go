package disk

import (
	"fmt"

	"example.com/dosfamily/fs"
)

// The .svh container: a file header, and then a record for each sector.
const (
	svhMagic       = "SVD:Solace Virtual Disk, Helios\x00"
	svhVersionAt   = 64
	svhProtectAt   = 66
	svhDensityAt   = 68
	svhSidesAt     = 70
	svhTracksAt    = 72
	svhPerTrackAt  = 74
	svhHeaderSize  = 4096
	svhVersion     = 1
	recordSize     = 324
	trackSize      = PerTrack * recordSize
	svhSize        = svhHeaderSize + Tracks*trackSize
	recordFlagsAt  = 0
	recordCountAt  = 1
	recordLaterAt  = 4 // the data of a sector without a header
	recordHeaderAt = 20
	recordDataAt   = 52
	headerSize     = 13
)

// The flags in a record's first byte.
const (
	hasHeader = 1 << iota
	hasData
	dataStarts
	dataEnds
	badHeader
	badData
)

// image returns a new .svh image.
func (m *medium) image() []byte {
	image := make([]byte, svhSize, svhSize+len(m.tail))
	copy(image, m.head)
	for track, records := range m.tracks {
		place := image[svhHeaderSize+track*trackSize:]
		if records == nil {
			formatTrack(place, track)
		} else {
			copy(place, records)
		}
	}
	return append(image, m.tail...)
}

func decodeSVH(image []byte) (medium, error) {
	if len(image) < svhHeaderSize {
		return medium{}, cutShort(image)
	}
	if version := le.Uint16(image[svhVersionAt:]); version != svhVersion {
		return medium{}, fmt.Errorf("it is an SVH image of version %d, and only version %d is known", version, svhVersion)
	}
	sides, tracks, perTrack := le.Uint16(image[svhSidesAt:]), le.Uint16(image[svhTracksAt:]), le.Uint16(image[svhPerTrackAt:])
	if sides != 1 || tracks != Tracks || perTrack != PerTrack {
		return medium{}, fmt.Errorf("it is an SVH image of %d sides, %d tracks and %d sectors, which is no Helios diskette", sides, tracks, perTrack)
	}
	if len(image) < svhSize {
		image = completed(image)
	}
	m := medium{head: image[:svhHeaderSize], tail: image[svhSize:]}
	for track := range m.tracks {
		m.tracks[track] = image[svhHeaderSize+track*trackSize:][:trackSize]
		m.borrowed[track] = true
	}
	return m, nil
}

func cutShort(image []byte) error {
	return fmt.Errorf("%w: an SVH image has %d bytes, and this has %d", fs.ErrCutShort, svhSize, len(image))
}

// wholeSectors returns how many sectors an image has with all their data. The
// last of them may lack the spare bytes of its record.
func wholeSectors(image []byte) int {
	whole := (len(image) - svhHeaderSize) / recordSize
	if whole >= Sectors {
		return Sectors
	}
	var last [recordSize]byte
	present := copy(last[:], image[svhHeaderSize+whole*recordSize:])
	dataAt := recordLaterAt
	if last[recordFlagsAt]&hasHeader != 0 {
		dataAt = recordDataAt
	}
	if dataAt+int(le.Uint16(last[recordCountAt:])) <= present {
		whole++
	}
	return whole
}

// completed returns a short image at its full length. The sectors that it lacks
// are unrecorded, so that they cannot be read.
func completed(image []byte) []byte {
	full := make([]byte, svhSize)
	copy(full[:svhHeaderSize+wholeSectors(image)*recordSize], image)
	return full
}

func (m *medium) flaggedProtected() bool { return le.Uint16(m.head[svhProtectAt:]) != 0 }
