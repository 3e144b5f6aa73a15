package floppy

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// Values in an HFE header. A byte that is not used is hfeUnset.
const (
	hfeEncodingMFM = 0
	hfeEncodingFM  = 2
	hfeShugart     = 7 // the interface mode of a generic drive
	hfeUnset       = 0xFF
)

// A driveSize has what an HFE image says of a 5 1/4-inch or an 8-inch drive.
type driveSize struct {
	track   int // bytes of double density
	bitRate int // in kbit/s
	rpm     int
}

var (
	miniDrive = driveSize{track: miniTrack, bitRate: 250, rpm: 300}
	maxiDrive = driveSize{track: maxiTrack, bitRate: 500, rpm: 360}
)

func patchHFE(d *Disk) []byte {
	image := slices.Clone(d.image)
	copyHFESettings(image, d.replaced)
	old := newHFEDecoder(d.image, plainCells)
	for changes := d.changes(); len(changes) > 0; {
		cylinder, head := changes[0].cylinder, changes[0].head
		t, _ := old.track(cylinder, head)
		w := cellRecorder{stream: t.read(old.scratch, image), width: t.width}
		for len(changes) > 0 && changes[0].cylinder == cylinder && changes[0].head == head {
			w.rewrite(changes[0].Sector)
			changes = changes[1:]
		}
		t.write(image, w.stream)
	}
	return image
}

func encodeHFE(d *Disk) ([]byte, error) {
	const tableBlock, firstTrackBlock = 1, 2
	drive := maxiDrive
	if d.fitsMini() {
		drive = miniDrive
	}
	streamSize := drive.track * cellsPerByte / 8
	blocksPerCylinder := (streamSize + hfeHalf - 1) / hfeHalf
	// Even an unformatted image has a track, since readers refuse one without.
	cylinders, heads := max(d.Cylinders(), 1), max(d.Heads(), 1)

	image := bytes.Repeat([]byte{hfeUnset}, firstTrackBlock*hfeBlock)
	copy(image, hfeSignature)
	image[hfeRevision] = 0
	image[hfeCylinders] = byte(cylinders)
	image[hfeHeads] = byte(heads)
	binary.LittleEndian.PutUint16(image[hfeBitRate:], uint16(drive.bitRate))
	binary.LittleEndian.PutUint16(image[hfeRPM:], uint16(drive.rpm))
	binary.LittleEndian.PutUint16(image[hfeTable:], tableBlock)
	putHFEEncodings(image, d)
	image[hfeInterface] = hfeShugart
	copyHFESettings(image, d.image)
	copyHFESettings(image, d.replaced)
	image = append(image, make([]byte, cylinders*blocksPerCylinder*hfeBlock)...)

	for cylinder := range cylinders {
		for head := range heads {
			sectors := d.Track(cylinder, head)
			if err := holdsHFE(cylinder, head, sectors); err != nil {
				return nil, cannotHold(d.container, cylinder, head, err)
			}
			entry := image[hfeEntryOffset(image, cylinder):]
			binary.LittleEndian.PutUint16(entry, uint16(firstTrackBlock+cylinder*blocksPerCylinder))
			binary.LittleEndian.PutUint16(entry[2:], uint16(2*streamSize))

			width := 1
			if len(sectors) > 0 {
				width = spacingOf(sectors[0].Density).width
			}
			w := cellRecorder{stream: make([]byte, streamSize), width: width, phase: width - 1}
			record(&w, sectors, drive.track)
			locateHFE(image, cylinder, head).write(image, w.stream)
		}
	}
	return image, nil
}

// putHFEEncodings declares the disk's encoding, and that of track 0 where it
// differs. A drive emulator needs them to decode what the machine writes.
func putHFEEncodings(header []byte, d *Disk) {
	usual := hfeEncodingOf(d.typicalTrack())
	header[hfeEncoding] = usual
	for head := range d.Heads() {
		sectors := d.Track(0, head)
		if own := hfeEncodingOf(sectors); len(sectors) > 0 && own != usual {
			copy(header[hfeTrack0+2*head:], []byte{0, own})
		}
	}
}

func hfeEncodingOf(sectors []Sector) byte {
	if len(sectors) > 0 && sectors[0].Density == Single {
		return hfeEncodingFM
	}
	return hfeEncodingMFM
}

// copyHFESettings takes over the drive emulator's settings from an older image,
// if that is an HFE image too.
func copyHFESettings(header, old []byte) {
	isHFE := bytes.HasPrefix(old, []byte(hfeSignature)) || bytes.HasPrefix(old, []byte(hfe3Signature))
	if isHFE && len(old) >= hfeBlock {
		header[hfeInterface] = old[hfeInterface]
		header[hfeSingleStep] = old[hfeSingleStep]
	}
}

func holdsHFE(cylinder, head int, sectors []Sector) error {
	if err := holdsOneDensity(sectors); err != nil {
		return err
	}
	return holdsRecording(cylinder, head, hfeMaxTracks, sectors)
}
