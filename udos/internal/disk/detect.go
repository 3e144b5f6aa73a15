package disk

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// signature is the directory's entry for itself. The format has no other mark.
const signature = "\x89" + DirectoryName + "\x00\x16"

var (
	errZDOS    = errors.New("it is a ZDOS disk, and only NDOS disks can be written")
	errFlagged = errors.New("the image is flagged as write-protected")
)

// Decode recognises an image by its content.
func Decode(image []byte) (*Disk, error) {
	if startsLikeMCZ(image) {
		return decodeMCZ(image)
	}
	if d, err := decodeRaw(image); d != nil || err != nil {
		return d, err
	}
	media, err := floppy.Decode(image)
	switch {
	case errors.Is(err, floppy.ErrContainer) || err == nil && media.Container() == floppy.JV1:
		return nil, fmt.Errorf("its %d bytes are not IMD, HFE or MCZ, and as raw sectors they have no directory on track 22", len(image))
	case err != nil:
		return nil, err
	}
	return detect(media)
}

func decodeMCZ(image []byte) (*Disk, error) {
	switch size := mczGeometry.total() * slotSize; {
	case len(image) < size:
		return nil, fmt.Errorf("%w: an MCZ image has %d bytes, and this has %d", fs.ErrCutShort, size, len(image))
	case len(image) > size:
		return nil, fmt.Errorf("an MCZ image has %d bytes, and this has %d", size, len(image))
	}
	d := &Disk{mcz: newMCZ(image)}
	d.volumes = []*Volume{{disk: d, geometry: mczGeometry, zdos: true}}
	if !d.volumes[0].hasDirectory() {
		return nil, errors.New("it is an MCZ image, but has no directory on track 22")
	}
	d.guard.Protect(errZDOS)
	return d, nil
}

func rawLayout(g Geometry) floppy.Layout {
	return floppy.Layout{
		Cylinders: g.Tracks, Heads: g.Sectors / sectorsPerSide,
		Track: floppy.TrackLayout{Sectors: sectorsPerSide, Lowest: 1, Size: SectorSize, Density: floppy.Double},
	}
}

// decodeRaw returns neither a disk nor an error for what is no raw image at all.
func decodeRaw(image []byte) (*Disk, error) {
	for _, sectors := range []int{maxSectors, sectorsPerSide} {
		if !hasRawDirectory(image, sectors) {
			continue
		}
		for _, tracks := range []int{maxTracks / 2, maxTracks} {
			if layout := rawLayout(Geometry{tracks, sectors}); len(image) == layout.Size() {
				media, err := floppy.Raw(layout).Decode(image)
				if err != nil {
					return nil, err
				}
				return detect(media)
			}
		}
		size := rawLayout(Geometry{maxTracks, sectors}).Size()
		if len(image) > size {
			return nil, fmt.Errorf("it starts as a raw NDOS image, but has %d bytes and not %d", len(image), size)
		}
		return nil, fmt.Errorf("%w: this raw NDOS image has %d bytes, which is neither 40 nor 80 tracks", fs.ErrCutShort, len(image))
	}
	if len(image) > SectorSize && len(image) < (int(mapAddress.Track)+1)*maxSectors*SectorSize &&
		bytes.HasPrefix(image[bootSignature:], []byte(p8000Signature)) {
		return nil, fmt.Errorf("%w: this P8000 system disk ends before its directory", fs.ErrCutShort)
	}
	return nil, nil
}

func hasRawDirectory(image []byte, sectorsPerTrack int) bool {
	return startsDirectory(func(a Address) []byte {
		if at := (int(a.Track)*sectorsPerTrack + int(a.Sector)) * SectorSize; at+SectorSize <= len(image) {
			return image[at:]
		}
		return nil
	})
}

func (v *Volume) hasDirectory() bool {
	return startsDirectory(func(a Address) []byte {
		data, _ := v.ReadSector(a) // a wrong checksum is damage, and no reason to decline
		return data
	})
}

func startsDirectory(sector func(Address) []byte) bool {
	descriptor := sector(directoryAddress)
	return descriptor != nil && descriptor[descriptorAttributes+AtType] == Directory &&
		bytes.HasPrefix(sector(addressAt(descriptor, descriptorFirst)), []byte(signature))
}

// detect finds an NDOS volume, or a ZDOS volume on each side.
func detect(media *floppy.Disk) (*Disk, error) {
	d := &Disk{media: media}
	if v := d.probe(false, 0); v != nil {
		d.volumes = append(d.volumes, v)
	} else {
		for head := range media.Heads() {
			if v := d.probe(true, head); v != nil {
				d.volumes = append(d.volumes, v)
				d.guard.Protect(errZDOS)
			}
		}
	}
	if len(d.volumes) == 0 {
		return nil, explainRefusal(media)
	}
	for _, v := range d.volumes {
		if err := v.measure(); err != nil {
			return nil, err
		}
	}
	if media.WriteProtected() {
		d.guard.Protect(errFlagged)
	}
	if d.guard.ReadOnly() == nil {
		if err := d.volumes[0].census(false).Unsafe(); err != nil {
			d.guard.Protect(err)
		}
	}
	return d, nil
}

func (d *Disk) probe(zdos bool, head int) *Volume {
	for step := 1; step <= 2; step++ {
		v := &Volume{disk: d, geometry: Geometry{maxTracks, maxSectors}, zdos: zdos, head: head, step: step}
		if v.hasDirectory() {
			return v
		}
	}
	return nil
}

func explainRefusal(media *floppy.Disk) error {
	s, _ := media.Read(floppy.Address{Cylinder: int(directoryAddress.Track), Number: 1}) // a missing one has no data
	if len(s.Data) == zdosSectorSize && s.Data[descriptorAttributes+AtType] == Directory && s.Trailer == nil {
		return fmt.Errorf("%v: it looks like ZDOS, but this container has lost the links that follow each sector", media)
	}
	track := media.Track(1, 0)
	if media.MayBeCut() && media.Cylinders() <= int(directoryAddress.Track) && len(track) == sectorsPerSide && len(track[0].Data) == SectorSize {
		return fmt.Errorf("%w: %v ends before the directory on track 22", fs.ErrCutShort, media)
	}
	return fmt.Errorf("%v: there is no UDOS directory on track 22", media)
}

// measure takes the geometry from the map, or else from the image.
func (v *Volume) measure() error {
	media, m := v.disk.media, v.allocation()
	present := Geometry{min((media.Cylinders()+v.step-1)/v.step, maxTracks), media.Heads() * sectorsPerSide}
	usual := []int{sectorsPerSide, maxSectors}
	if v.zdos {
		present.Sectors, usual = min(len(media.Track(int(directoryAddress.Track)*v.step, v.head)), maxSectors), append(usual, 26)
	}
	v.geometry = Geometry{int(m.block[mapTracks]), int(m.block[mapSectors])}
	if !slices.Contains([]int{35, 40, 77, 80}, v.geometry.Tracks) || !slices.Contains(usual, v.geometry.Sectors) {
		v.geometry = present
	}
	if v.geometry.Tracks > present.Tracks && (media.MayBeCut() || media.Container().Name() == rawName) {
		return fmt.Errorf("%w: the disk has %d tracks, and the image %d", fs.ErrCutShort, v.geometry.Tracks, present.Tracks)
	}
	return nil
}
