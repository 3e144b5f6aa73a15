package disk

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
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
	d := &Disk{media: media, medium: m}
	if err := d.Initialize(label); err != nil {
		return nil, err
	}
	if container == d.Container() {
		return d, nil
	}
	return d.convert(container)
}

// Formatted returns a disk with zeros in every free block. That is d itself,
// written over, if it is a raw image of the medium m.
func (d *Disk) Formatted(m *Medium, label Label) (*Disk, error) {
	if err := cmp.Or(d.guard.ReadOnly(), label.check()); err != nil {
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

// Initialize writes the header and the control area of an empty volume.
func (d *Disk) Initialize(label Label) error {
	m := d.medium
	if err := cmp.Or(d.guard.ReadOnly(), label.check()); err != nil {
		return err
	}
	control := make([]byte, m.firstDirectory*BlockSize)
	label.put(control)
	be.PutUint16(control[volumeCode:], uint16(1+rand.IntN(0xFFFF)))
	putPointer(control[volumeBlocks:], m.blocks)
	for n := range m.control {
		bitSet(control[volumeBitmap:]).set(n, true)
	}
	for n := m.firstDirectory + 1; n < m.control; n++ {
		control = append(control, emptyDirectoryBlock(n)...)
	}
	control = append(control, emptyDirectoryBlock(-1)...)

	// The header names the first data block as the file to boot. It is none yet.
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
		case !source.bitmap.taken.has(n):
		case err != nil:
			return fmt.Errorf("the source is %w: %w", fs.ErrDamaged, err)
		default:
			return fmt.Errorf("block %d %w of the destination", n, ErrOutside)
		}
	}
	own, _ := d.read(0) // a disk without it does not decode
	descriptor := slices.Clone(writes[source.base])
	copy(descriptor[volumeCode:volumeCode+2], own[volumeCode:])
	writes[source.base] = descriptor

	header := source.header()
	if header == nil {
		header = d.medium.newHeader()
	}
	return d.overwrite(header, writes)
}

func (d *Disk) canWrite(physical int) bool {
	s, _ := d.media.Read(d.medium.address(physical)) // writing cures a CRC error
	return len(s.Data) == BlockSize
}

// overwrite writes a header and physical blocks, all or none, and loads the result.
func (d *Disk) overwrite(header []byte, writes map[int][]byte) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	for p := range writes {
		if !d.canWrite(p) {
			return fmt.Errorf("%v: %w", d.medium.address(p), floppy.ErrNoSector)
		}
	}
	err := d.writeHeader(header)
	for p, block := range writes {
		err = cmp.Or(err, d.writePhysical(p, block))
	}
	d.base = d.medium.base(header)
	return cmp.Or(err, d.load())
}

// header returns nil if the first track was never read.
func (d *Disk) header() []byte {
	if s, err := d.media.Read(d.medium.address(0)); err == nil && isHeader(s.Data) {
		return s.Data[:headerSize]
	}
	return nil
}

func (d *Disk) writeHeader(header []byte) error {
	s, _ := d.media.Read(d.medium.address(0))
	if len(s.Data) < headerSize || !s.Bad && bytes.HasPrefix(s.Data, header) {
		return nil // an image without the sector does without the header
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
