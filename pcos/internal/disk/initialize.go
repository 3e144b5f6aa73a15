package disk

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// ErrUnlike reports a copy between different media.
var ErrUnlike = errors.New("the disks are of different kinds")

// New returns a formatted disk with so many cylinders, in a container.
func New(m *Medium, cylinders int, container string, label Label) (*Disk, error) {
	layout := m.layout(cylinders)
	media, err := floppy.Raw(layout).Decode(make([]byte, layout.Size()))
	if err != nil {
		return nil, err
	}
	d := &Disk{media: media, medium: m, step: 1}
	if err := d.Initialize(label); err != nil {
		return nil, err
	}
	if container == d.Container() {
		return d, nil
	}
	return d.convert(container)
}

// Formatted returns an empty disk of the medium m, with zeros in every free
// block. A raw image of that medium is written over and returned, so that it keeps
// its form. For any other, the result is a new disk in the same container.
func (d *Disk) Formatted(m *Medium, label Label) (*Disk, error) {
	if err := d.canFormat(label); err != nil {
		return nil, err
	}
	if m != d.medium || !d.isRaw() {
		return New(m, m.Cylinders, d.Container(), label)
	}
	zeros := make([]byte, BlockSize)
	for n := m.control; n < d.inImage(); n++ {
		if err := d.write(n, zeros); err != nil {
			return nil, err
		}
	}
	return d, d.Initialize(label)
}

func (d *Disk) canFormat(label Label) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	return label.check()
}

// Initialize writes the header and the control area of an empty volume.
func (d *Disk) Initialize(label Label) error {
	m := d.medium
	if err := d.canFormat(label); err != nil {
		return err
	}
	control := make([]byte, m.firstDirectory*BlockSize)
	label.put(control)
	be.PutUint16(control[volumeCode:], uint16(1+rand.IntN(math.MaxUint16)))
	putPointer(control[volumeBlocks:], m.blocks)
	for n := range m.control {
		bitSet(control[volumeBitmap:]).set(n, true)
	}
	for n := m.firstDirectory + 1; n < m.control; n++ {
		control = append(control, emptyDirectoryBlock(n)...)
	}
	control = append(control, emptyDirectoryBlock(noBlock)...)

	// A new header names the first data block as the file to boot. PCOS fills
	// that block with FF, so that it is not taken for a descriptor.
	writes := map[int][]byte{m.control: bytes.Repeat([]byte{0xFF}, BlockSize)}
	for n := range m.control {
		writes[m.base(nil)+n] = control[n*BlockSize:][:BlockSize]
	}
	return d.overwrite(m.newHeader(), writes)
}

// CopyFrom makes the disk a duplicate of another, except for the code by which
// PCOS tells them apart. A free block that cannot be read is left out.
func (d *Disk) CopyFrom(source *Disk) error {
	if d.medium != source.medium {
		return ErrUnlike
	}
	writes := map[int][]byte{}
	for n := range source.blocks {
		block, err := source.read(n)
		p := source.physical(n)
		switch {
		case err == nil && d.canWrite(p):
			writes[p] = block
		case !source.bitmap.taken.has(n): // no loss
		case err != nil:
			return fmt.Errorf("the source is %w: %w", fs.ErrDamaged, err)
		default:
			return fmt.Errorf("block %d %w of the destination", n, ErrOutside)
		}
	}
	own, err := d.read(volumeDescriptor)
	if err != nil {
		return err
	}
	descriptor := slices.Clone(writes[source.base])
	be.PutUint16(descriptor[volumeCode:], be.Uint16(own[volumeCode:]))
	writes[source.base] = descriptor

	header := source.header()
	if header == nil {
		header = d.medium.newHeader()
	}
	return d.overwrite(header, writes)
}

func (d *Disk) canWrite(physical int) bool {
	s, _ := d.media.Read(d.address(physical)) // writing cures a CRC error
	return len(s.Data) == BlockSize
}

// overwrite writes a header and physical blocks, all or none, and loads the result.
func (d *Disk) overwrite(header []byte, writes map[int][]byte) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	for p := range writes {
		if !d.canWrite(p) {
			return fmt.Errorf("%v: %w", d.address(p), floppy.ErrNoSector)
		}
	}
	if err := d.writeHeader(header); err != nil {
		return err
	}
	for p, block := range writes {
		if err := d.writePhysical(p, block); err != nil {
			return err
		}
	}
	d.base = d.medium.base(header)
	return d.loadControlArea()
}

// header returns the header, or nil if the first track was never read.
func (d *Disk) header() []byte { return headerAt(d.media, d.address(0)) }

func headerAt(media *floppy.Disk, a floppy.Address) []byte {
	if s, err := media.Read(a); err == nil && isHeader(s.Data) {
		return s.Data[:headerSize]
	}
	return nil
}

func (d *Disk) writeHeader(header []byte) error {
	s, _ := d.media.Read(d.address(0))
	if len(s.Data) < headerSize {
		return nil // an image without the sector does without the header
	}
	if !s.Bad && bytes.HasPrefix(s.Data, header) {
		return nil
	}
	return d.writePhysical(0, append(slices.Clone(header), s.Data[headerSize:]...))
}

func (d *Disk) editHeader(edit func(header []byte)) error {
	header := slices.Clone(d.header())
	if header == nil {
		return nil
	}
	edit(header)
	return d.writeHeader(header)
}
