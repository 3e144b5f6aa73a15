package disk

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs/floppy"
)

var (
	errNoDescriptor = errors.New("no PCOS volume descriptor")
	errOtherSystem  = errors.New("block 0 says PCOS, but there is no PCOS volume; CP/M-8000 disks are like that")
)

// Decode recognises an image by its content.
func Decode(image []byte) (*Disk, error) {
	d, err := decode(image)
	if err != nil {
		return nil, err
	}
	d.protectIfUnsafe()
	return d, nil
}

func decode(image []byte) (*Disk, error) {
	media, containerErr := floppy.Decode(image)
	switch {
	case containerErr == nil && media.Container() != floppy.JV1:
		d, err := decodeTracks(media)
		if err == nil {
			return d, nil
		}
		containerErr = media.Refuse(err)
	case !errors.As(containerErr, new(*floppy.ContainerError)):
		return decodeRaw(image)
	}
	// DMK and JV3 have no signature, so a raw image can pass for one of them.
	if d, err := decodeRaw(image); err == nil {
		return d, nil
	}
	return nil, containerErr
}

// candidates returns the media that an image may be of. The header names one,
// but most archived images lack it, because their first track was never read.
func candidates(header []byte) []*Medium {
	if header != nil {
		return []*Medium{mediumOf(header)}
	}
	return media
}

// decodeTracks finds the volume in an image that is not raw.
func decodeTracks(media *floppy.Disk) (*Disk, error) {
	header := headerAt(media, floppy.Address{Number: Double.lowestSector()})
	var best *Disk
	failure := errNoDescriptor
	for _, m := range candidates(header) {
		if m == Hard {
			continue
		}
		d, err := load(media, m, header)
		if err != nil {
			failure = err
		} else if best == nil || d.explainsMoreThan(best) {
			best = d
		}
	}
	if best == nil {
		return nil, failure
	}
	return best, nil
}

// explainsMoreThan chooses between two readings of a disk without a header. The
// one-sided and the two-sided diskette have their control areas in the same place,
// but their files in different ones.
func (d *Disk) explainsMoreThan(other *Disk) bool {
	return slices.Compare(d.evidence(), other.evidence()) > 0
}

// evidence returns what speaks for the disk's medium, the weightiest point first.
func (d *Disk) evidence() []int {
	var rightSize, wellFormed, rightSides int
	if d.blocks == d.medium.blocks {
		rightSize = 1
	}
	for _, f := range d.Files() {
		if f.wellFormed() {
			wellFormed++
		}
	}
	hasSecondSide := len(d.media.Track(d.address(d.base).Cylinder, 1)) > 0
	if hasSecondSide == (d.medium.Heads > 1) {
		rightSides = 1
	}
	return []int{rightSize, wellFormed, rightSides}
}

// load reads the volume of a medium from sectors. The header may be nil.
func load(media *floppy.Disk, m *Medium, header []byte) (*Disk, error) {
	d := &Disk{media: media, medium: m, step: media.Step(), base: m.base(header)}
	err := d.loadControlArea()
	switch {
	case err == nil:
		return d, nil
	case header == nil:
		return nil, errNoDescriptor
	case d.cutShort() != nil && (err != errNoDescriptor || d.base > d.inImage()):
		return nil, d.cutShort()
	case err == errNoDescriptor:
		return nil, errOtherSystem
	}
	return nil, fmt.Errorf("the volume descriptor and the directory are unreadable: %w", err)
}

// protectIfUnsafe write-protects the disk if its image or its state asks for it.
func (d *Disk) protectIfUnsafe() {
	for _, reason := range []error{d.media.Protection(), d.cutShort(), d.census(false).Unsafe()} {
		if reason != nil {
			d.guard.Protect(reason)
		}
	}
}

// loadControlArea reads the bitmap and the directory. The Files of an earlier
// load are gone.
func (d *Disk) loadControlArea() error {
	for _, f := range d.Files() {
		f.gone = true
	}
	d.blocks = d.medium.blocks
	if d.base < d.medium.control || d.base > d.inImage() {
		return errNoDescriptor
	}
	// No file depends on the volume descriptor. If it is lost, the directory
	// alone has to show that this is a volume.
	descriptor, err := d.read(volumeDescriptor)
	if err != nil && !d.hasDirectoryChain() {
		return err
	}
	if err == nil {
		blocks, ok := d.medium.volumeSize(descriptor)
		if !ok {
			return errNoDescriptor
		}
		d.blocks = blocks
	}
	d.loadBitmap()
	d.loadDirectory()
	if !d.directory.plausible() {
		return errNoDescriptor
	}
	return nil
}

// volumeSize returns the number of logical blocks, if this is a volume descriptor.
func (m *Medium) volumeSize(descriptor []byte) (blocks int, ok bool) {
	blocks = pointer(descriptor[volumeBlocks:])
	if blocks == 0 {
		blocks = m.blocks
	}
	// PCOS itself tests that the bitmap has the first 16 blocks as taken.
	controlIsTaken := be.Uint16(descriptor[volumeBitmap:]) == 0xFFFF
	bitmapBits := (m.firstDirectory*BlockSize - volumeBitmap) * 8
	return blocks, controlIsTaken && m.control <= blocks && blocks <= bitmapBits
}

// hasDirectoryChain reports whether the control area has directory blocks that
// each link to the next, as formatting leaves them.
func (d *Disk) hasDirectoryChain() bool {
	for n := d.medium.firstDirectory; n < d.medium.control; n++ {
		if block, err := d.read(n); err == nil {
			return pointer(block[linkOffset:]) == n+1
		}
	}
	return false
}

// plausible tells a damaged directory from bytes that never were one.
func (dir *directory) plausible() bool {
	return dir.err == nil || len(dir.blocks) > 1 ||
		slices.ContainsFunc(dir.slots, func(f *File) bool { return f != nil && f.err == nil })
}
