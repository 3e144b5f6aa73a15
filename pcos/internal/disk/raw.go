package disk

import (
	"bytes"
	"fmt"
	"slices"

	"example.com/dosfamily/fs/floppy"
)

// extraCylinders is how far past a medium's end a drive may have been read.
const extraCylinders = 3

// wideTracks is the most tracks of a diskette for which an 80-track drive takes
// two steps at a time.
const wideTracks = 40

// decodeRaw finds the volume in a raw image.
func decodeRaw(image []byte) (*Disk, error) {
	var header []byte
	if isHeader(image) {
		header = image[:headerSize]
	}
	d, err := decodeSingleStepped(image, header)
	// Without its header, such a capture can also pass for a diskette of 80 tracks.
	if other := decodeDoubleStepped(image, header); other != nil && (err != nil || other.explainsMoreThan(d)) {
		return other, nil
	}
	return d, err
}

// decodeDoubleStepped returns the disk if the image is of a 40-track diskette that
// was captured on 80 tracks, and otherwise nil. Every second cylinder is passed over.
func decodeDoubleStepped(image, header []byte) *Disk {
	for _, m := range candidates(header) {
		cylinderSize := m.layout(1).Size()
		layout := m.layout(len(image) / (2 * cylinderSize))
		layout.Gap = cylinderSize
		if layout.Cylinders < m.imageCylinders[0] || layout.Cylinders > wideTracks+extraCylinders {
			continue
		}
		if d, err := loadRaw(image, layout, m, header); err == nil && d.hasDirectoryChain() {
			return d
		}
	}
	return nil
}

// decodeSingleStepped reads the usual raw image. The image's size gives its
// layout. If it was padded or cut, the place of the directory does.
func decodeSingleStepped(image, header []byte) (*Disk, error) {
	var failure error
	for _, m := range candidates(header) {
		if layout, ok := m.layoutOfSize(len(image)); ok {
			d, err := loadRaw(image, layout, m, header)
			if err == nil {
				return d, nil
			}
			failure = err
		}
	}
	for _, m := range candidates(header) {
		for _, layout := range m.layoutsNear(image) {
			d, err := loadRaw(image, layout, m, header)
			if err == nil && d.hasDirectoryChain() {
				return d, nil
			}
			if header != nil && failure == nil {
				failure = err
			}
		}
	}
	switch {
	case failure == nil && header != nil:
		return nil, errOtherSystem
	case failure == nil:
		return nil, fmt.Errorf("its %d bytes are neither a raw M20 image nor IMD, HFE, DMK or TeleDisk", len(image))
	case header == nil:
		return nil, fmt.Errorf("it has the size of a raw M20 image, but %w", failure)
	}
	return nil, failure
}

func loadRaw(image []byte, layout floppy.Layout, m *Medium, header []byte) (*Disk, error) {
	media, err := layout.Decode(image)
	if err != nil {
		return nil, err
	}
	return load(media, m, header)
}

// layoutOfSize returns the layout in which a whole image of the medium has
// exactly so many bytes.
func (m *Medium) layoutOfSize(size int) (floppy.Layout, bool) {
	fewest, most := slices.Min(m.imageCylinders), slices.Max(m.imageCylinders)
	for cylinders := fewest; cylinders <= most+extraCylinders; cylinders++ {
		// Between the known sizes, only one that has the whole volume will do.
		whole := cylinders*m.Heads*m.sectors >= m.blocks+m.control
		for _, layout := range m.layouts(cylinders) {
			if layout.Size() == size && (whole || cylinders == fewest) {
				return layout, true
			}
		}
	}
	return floppy.Layout{}, false
}

// layoutsNear returns the layouts that an image may have had before it was
// padded or cut.
func (m *Medium) layoutsNear(image []byte) [2]floppy.Layout {
	layouts := m.layouts(m.Cylinders)
	// Some images have fewer cylinders than the medium. Padding after those
	// must not be taken for the blocks of a further one.
	for i, short := range m.layouts(m.imageCylinders[0]) {
		if len(image) >= short.Size() && isPadding(image[short.Size():]) {
			layouts[i] = short
		}
	}
	return layouts
}

// isPadding tells padding from the start of a further track. Zeros can be either,
// and count as a track, since that is what an empty block holds.
func isPadding(rest []byte) bool {
	return len(rest) < BlockSize || rest[0] != 0 && bytes.Equal(rest[1:], rest[:len(rest)-1])
}
