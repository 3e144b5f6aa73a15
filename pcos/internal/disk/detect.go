package disk

import (
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

var (
	errNoDescriptor = errors.New("no PCOS volume descriptor")
	errOtherSystem  = errors.New("block 0 says PCOS, but there is no PCOS volume; CP/M-8000 disks are like that")
)

// extraCylinders is how far past a medium's end a drive may have been read.
const extraCylinders = 3

// Decode recognises an image by its content.
func Decode(image []byte) (*Disk, error) {
	d, rawErr := decodeRaw(image)
	if rawErr != floppy.ErrContainer && rawErr != errNoDescriptor {
		return d, rawErr
	}
	media, err := floppy.Decode(image)
	switch {
	case rawErr == errNoDescriptor && (errors.Is(err, floppy.ErrContainer) || err == nil && media.Container() == floppy.JV1):
		return nil, fmt.Errorf("it has the size of a raw M20 image, but %w", rawErr)
	case errors.Is(err, floppy.ErrContainer):
		return nil, fmt.Errorf("its %d bytes are neither a raw M20 image nor IMD, HFE or DMK", len(image))
	case err != nil:
		return nil, err
	}
	if d, err = decodeTracks(media); err != nil {
		return nil, fmt.Errorf("%v: %w", media, err)
	}
	return d, nil
}

// candidates returns the media that an image may be of. If its first track was
// never read there is no header, and only the volume descriptor's place tells.
func candidates(header []byte) []*Medium {
	if header != nil {
		return []*Medium{mediumOf(header)}
	}
	return media
}

func decodeRaw(image []byte) (*Disk, error) {
	var header []byte
	if isHeader(image) {
		header = image[:headerSize]
	}
	failure := floppy.ErrContainer
	for _, m := range candidates(header) {
		layout, ok := m.layoutOfSize(len(image))
		if !ok {
			continue
		}
		media, err := floppy.Raw(layout).Decode(image)
		if err != nil {
			return nil, err
		}
		d, err := open(media, m, header)
		if err == nil {
			return d, nil
		}
		failure = err
	}
	for _, m := range candidates(header) {
		if want := m.layout(m.Cylinders).Size(); len(image) < want && failure != errOtherSystem && (header != nil || m.startsIn(image)) {
			return nil, fmt.Errorf("%w: it has %d bytes, and a %s disk has %d", fs.ErrCutShort, len(image), m.Name, want)
		}
	}
	if header != nil && failure == floppy.ErrContainer {
		return nil, fmt.Errorf("block 0 says PCOS, but no image of a %s disk has %d bytes", mediumOf(header).Name, len(image))
	}
	return nil, failure
}

func (m *Medium) layoutOfSize(size int) (floppy.Layout, bool) {
	last := m.imageCylinders[len(m.imageCylinders)-1]
	for cylinders := m.imageCylinders[0]; cylinders <= last+extraCylinders; cylinders++ {
		// Between the known sizes, only one that has the whole volume will do.
		whole := cylinders*m.Heads*m.sectors >= m.blocks+m.control
		for _, layout := range m.layouts(cylinders) {
			if layout.Size() == size && (whole || cylinders == m.imageCylinders[0]) {
				return layout, true
			}
		}
	}
	return floppy.Layout{}, false
}

// startsIn reports whether a part of a padded image has this medium's volume
// descriptor and first directory block.
func (m *Medium) startsIn(image []byte) bool {
	start := m.base(nil) * BlockSize
	directory := start + m.firstDirectory*BlockSize
	if len(image) < directory+BlockSize {
		return false
	}
	_, ok := m.volumeSize(image[start:])
	return ok && pointer(image[directory+linkOffset:]) == m.firstDirectory+1
}

func decodeTracks(media *floppy.Disk) (*Disk, error) {
	var header []byte
	if s, err := media.Read(floppy.Address{Number: 1}); err == nil && isHeader(s.Data) {
		header = s.Data[:headerSize]
	}
	failure := errNoDescriptor
	for _, m := range candidates(header) {
		if m == Hard || media.Container() == floppy.JV1 {
			continue
		}
		d, err := open(media, m, header)
		if (err == nil || header != nil) && media.MayBeCut() && media.Cylinders() < m.imageCylinders[0] {
			return nil, fmt.Errorf("%w: a %s disk has %d tracks", fs.ErrCutShort, m.Name, m.Cylinders)
		}
		if err == nil {
			return d, nil
		}
		if header != nil {
			failure = err
		}
	}
	return nil, failure
}

// open reads the volume on sectors, and protects it if writing is unsafe.
func open(media *floppy.Disk, m *Medium, header []byte) (*Disk, error) {
	d := &Disk{media: media, medium: m, base: m.base(header)}
	err := d.load()
	if err == nil && !d.directory.plausible() {
		err = errNoDescriptor
	}
	switch {
	case err == errNoDescriptor && header != nil:
		return nil, errOtherSystem
	case err != nil && header == nil:
		return nil, errNoDescriptor
	case err != nil:
		return nil, fmt.Errorf("the volume descriptor: %w", err)
	}
	if err := media.Protection(); err != nil {
		d.guard.Protect(err)
	}
	if err := d.census(false).Unsafe(); err != nil {
		d.guard.Protect(err)
	}
	return d, nil
}

// load reads the control area. Files from an earlier load are gone.
func (d *Disk) load() error {
	for _, f := range d.Files() {
		f.gone = true
	}
	d.blocks = d.medium.blocks
	if d.base < d.medium.control || d.base > d.inImage() {
		return errNoDescriptor
	}
	descriptor, err := d.read(0)
	if err != nil {
		return err
	}
	var ok bool
	if d.blocks, ok = d.medium.volumeSize(descriptor); !ok {
		return errNoDescriptor
	}
	d.loadBitmap()
	d.loadDirectory()
	return nil
}

// volumeSize returns the number of logical blocks, if this is a volume descriptor.
func (m *Medium) volumeSize(descriptor []byte) (int, bool) {
	blocks := pointer(descriptor[volumeBlocks:])
	if blocks == 0 {
		blocks = m.blocks
	}
	controlIsTaken := be.Uint16(descriptor[volumeBitmap:]) == 0xFFFF
	return blocks, controlIsTaken && m.control <= blocks && blocks <= (m.firstDirectory*BlockSize-volumeBitmap)*8
}
