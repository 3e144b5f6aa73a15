package floppy

import "bytes"

// JV1 is a raw image of the TRS-80's first format. Emulators give the sectors
// of the usual directory track the mark that the DOS expects there.
const (
	jv1TrackSize      = 10 * 256
	jv1MaxTracks      = 255
	jv1DirectoryTrack = 17
)

func jv1Layout(tracks int) Layout {
	return Layout{Cylinders: tracks, Heads: 1, Track: TrackLayout{Sectors: 10, Size: 256, Density: Single}}
}

func decodeJV1(d *Disk) error {
	tracks, rest := len(d.image)/jv1TrackSize, len(d.image)%jv1TrackSize
	switch {
	case tracks > jv1MaxTracks:
		return ErrContainer
	case rest != 0 && bytes.HasPrefix(d.image, []byte{0x00, 0xFE}): // as every TRS-80 boot sector begins
		return cutShort(len(d.image), (tracks+1)*jv1TrackSize)
	}
	if err := jv1Layout(tracks).decode(d); err != nil {
		return err
	}
	d.mayBeCut = true
	directory := d.Track(jv1DirectoryTrack, 0)
	for i := range directory {
		directory[i].Mark = MarkFA
	}
	return nil
}

func encodeJV1(d *Disk) ([]byte, error) { return jv1Layout(max(d.Cylinders(), 1)).encode(d) }

func holdsJV1(cylinder, head int, sectors []Sector) error {
	return jv1Layout(jv1MaxTracks).holds(cylinder, head, sectors)
}
