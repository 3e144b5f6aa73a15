package floppy

import "bytes"

// JV1 is a raw image of the TRS-80's first format. It stores no address marks,
// so emulators give the sectors of the usual directory track the mark that the
// DOS expects there.
const (
	jv1Sectors        = 10
	jv1SectorSize     = 256
	jv1TrackSize      = jv1Sectors * jv1SectorSize
	jv1MaxTracks      = 255
	jv1DirectoryTrack = 17

	// jv1BootStart is how a TRS-80's boot sector begins.
	jv1BootStart = "\x00\xFE"

	// formatterFill is what a sector holds until it is first written.
	formatterFill = 0xE5
)

func jv1Layout(tracks int) Layout {
	return Layout{Cylinders: tracks, Heads: 1, Track: TrackLayout{Sectors: jv1Sectors, Size: jv1SectorSize, Density: Single}}
}

// looksLikeJV1 reports whether a file of no other container should be tried as JV1.
func looksLikeJV1(image []byte) bool {
	if len(image) == 0 || len(image) > jv1MaxTracks*jv1TrackSize {
		return false
	}
	return len(image)%jv1TrackSize == 0 || bytes.HasPrefix(image, []byte(jv1BootStart))
}

func decodeJV1(d *Disk) error {
	tracks := len(d.image) / jv1TrackSize
	if rest := d.image[tracks*jv1TrackSize:]; !isJV1Padding(rest) {
		tracks++
	}
	switch {
	case tracks > jv1MaxTracks || len(d.image) == 0:
		return ErrContainer
	case len(d.image) < 2*jv1TrackSize && len(d.image) != jv1TrackSize:
		return cutShort(len(d.image), 2*jv1TrackSize) // too little is left to pass for padded
	}
	if err := jv1Layout(tracks).decode(d); err != nil {
		return err
	}
	d.mayBeCut = true
	directory := d.Track(jv1DirectoryTrack*d.Step(), 0)
	for i := range directory {
		directory[i].Mark = MarkFA
	}
	return nil
}

// isJV1Padding tells padding after the last whole track from the start of a
// further track, whose end was cut off.
func isJV1Padding(rest []byte) bool {
	return len(rest) < jv1SectorSize || isUniform(rest) && rest[0] != formatterFill
}

func encodeJV1(d *Disk) ([]byte, error) { return jv1Layout(max(d.Cylinders(), 1)).encode(d) }

func holdsJV1(cylinder, head int, sectors []Sector) error {
	return jv1Layout(jv1MaxTracks).holds(cylinder, head, sectors)
}
