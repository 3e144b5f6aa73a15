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

// robotronSectors is the length of a ZDOS track on Robotron's machines.
const robotronSectors = 26

// knownTracks lists the numbers of tracks that a volume may have, the most first.
var knownTracks = []int{80, 77, 40, 35}

var errZDOS = errors.New("it is a ZDOS disk, and only NDOS disks can be written")

// Decode recognises an image by its content.
func Decode(image []byte) (*Disk, error) {
	media, err := floppy.Decode(image)
	isContainer := errors.As(err, new(*floppy.ContainerError))
	if err == nil && media.Container() != floppy.JV1 {
		d, refusal := detect(media)
		if refusal == nil {
			return d, nil
		}
		err = refusal
		isContainer = true
	}
	// DMK and JV3 have no signature, so a plain image can pass for one of them.
	d, plainErr := decodePlain(image)
	if plainErr != nil && isContainer {
		return nil, err
	}
	return d, plainErr
}

// decodePlain decodes the images that are only a series of sectors: raw and MCZ.
func decodePlain(image []byte) (*Disk, error) {
	if d, err := decodeMCZ(image); d != nil || err != nil {
		return d, err
	}
	for _, sectors := range []int{maxSectors, sectorsPerSide} {
		if media := decodeRaw(image, sectors); media != nil {
			return detect(media)
		}
	}
	beforeMap := rawLayout(Geometry{int(mapAddress.Track) + 1, maxSectors}).Size()
	if SectorSize < len(image) && len(image) < beforeMap && bytes.HasPrefix(image[bootSignature:], []byte(p8000Signature)) {
		return nil, fmt.Errorf("%w: this P8000 system disk ends before its directory", fs.ErrCutShort)
	}
	return nil, fmt.Errorf("its %d bytes are not IMD, HFE, DMK, TeleDisk or MCZ, and as raw sectors they have no directory on track 22", len(image))
}

func rawLayout(g Geometry) floppy.Layout {
	return floppy.Layout{
		Cylinders: g.Tracks, Heads: g.Sectors / sectorsPerSide,
		Track: floppy.TrackLayout{Sectors: sectorsPerSide, Lowest: 1, Size: SectorSize, Density: floppy.Double},
	}
}

// decodeRaw returns the sectors of a raw image, if it has a directory when its
// tracks have so many sectors. Otherwise it returns nil.
func decodeRaw(image []byte, sectors int) *floppy.Disk {
	layout := rawLayout(Geometry{maxTracks, sectors})
	beforeDirectory := rawLayout(Geometry{int(directoryAddress.Track), sectors}).Size()
	if len(image) <= beforeDirectory {
		return nil
	}
	media, err := layout.Decode(image)
	if err != nil {
		return nil
	}
	v := (&Disk{media: media}).findNDOS()
	if v == nil {
		return nil
	}
	if len(image) >= layout.Size() {
		return media
	}
	// A shorter image is whole if the volume is shorter too. What follows the
	// volume's tracks is padding.
	if stated, ok := v.statedGeometry(); ok {
		layout.Cylinders = stated.Tracks
	} else if half := rawLayout(Geometry{shortTracks, sectors}); len(image) == half.Size() {
		layout = half
	}
	media, _ = layout.Decode(image) // it can fail no more than it did above
	return media
}

// detect finds an NDOS volume, or a ZDOS volume on each side.
func detect(media *floppy.Disk) (*Disk, error) {
	d := &Disk{media: media}
	if v := d.findNDOS(); v != nil {
		d.volumes = append(d.volumes, v)
	} else {
		for head := range media.Heads() {
			if v := d.findZDOS(head); v != nil {
				d.volumes = append(d.volumes, v)
				d.guard.Protect(errZDOS)
			}
		}
	}
	if len(d.volumes) == 0 {
		return nil, media.Refuse(whyNoDirectory(media))
	}
	if reason := media.Protection(); reason != nil {
		d.guard.Protect(reason)
	}
	for _, v := range d.volumes {
		v.measure()
		if v.cutShort != nil {
			d.guard.Protect(v.cutShort)
		}
	}
	if d.guard.ReadOnly() == nil {
		if err := d.volumes[0].census(false).Unsafe(); err != nil {
			d.guard.Protect(err)
		}
	}
	return d, nil
}

// findNDOS returns the disk's NDOS volume, or nil.
func (d *Disk) findNDOS() *Volume { return d.probe(&Volume{}) }

// findZDOS returns the ZDOS volume on one side, or nil.
func (d *Disk) findZDOS(head int) *Volume { return d.probe(&Volume{zdos: true, head: head}) }

// probe puts a volume on the disk, and returns it if it has a directory there.
func (d *Disk) probe(v *Volume) *Volume {
	v.disk = d
	v.geometry = Geometry{maxTracks, maxSectors}
	v.step = d.media.Step()
	if !v.hasDirectory() {
		return nil
	}
	return v
}

// hasDirectory reports whether the volume is one of UDOS. Two sectors show it:
// the directory's descriptor, and its first record, which starts with the
// signature. If one of them is unreadable, other evidence has to do.
func (v *Volume) hasDirectory() bool {
	descriptor, err := v.ReadSector(directoryAddress)
	if err != nil {
		return v.hasSignatureOnTrack() || v.hasPlausibleMap()
	}
	if descriptor[descriptorAttributes+AtType] != Directory {
		return false
	}
	first := addressAt(descriptor, descriptorFirst)
	record, err := v.ReadSector(first)
	if err != nil {
		attributes := Attributes(descriptor[descriptorAttributes:])
		return first.Track == directoryAddress.Track && attributes.Get(RecordLength) == v.SectorSize()
	}
	return bytes.HasPrefix(record, []byte(signature))
}

func (v *Volume) hasSignatureOnTrack() bool {
	for sector := range maxSectors {
		if record, _ := v.ReadSector(directoryAddress.plus(sector)); bytes.HasPrefix(record, []byte(signature)) {
			return true
		}
	}
	return false
}

// hasPlausibleMap reports whether the map's counts of used and free sectors add
// up as they must, and the map has its own sector as used.
func (v *Volume) hasPlausibleMap() bool {
	counts, err := v.Statistics()
	return err == nil && !counts.WrongTotal && v.allocation().inUse(mapAddress)
}

func whyNoDirectory(media *floppy.Disk) error {
	step := media.Step()
	cylinder := int(directoryAddress.Track) * step
	s, _ := media.Read(floppy.Address{Cylinder: cylinder, Number: 1}) // a missing one has no data
	if len(s.Data) == zdosSectorSize && s.Data[descriptorAttributes+AtType] == Directory && s.Trailer == nil {
		return errors.New("it looks like ZDOS, but this container has lost the links that follow each sector")
	}
	track := media.Track(step, 0)
	looksLikeNDOS := len(track) == sectorsPerSide && len(track[0].Data) == SectorSize
	if looksLikeNDOS && media.MayBeCut() && media.Cylinders() <= cylinder {
		return fmt.Errorf("%w: it ends before the directory on track 22", fs.ErrCutShort)
	}
	return errors.New("there is no UDOS directory on track 22")
}

// statedGeometry returns the geometry that the map gives, if it gives a known one.
func (v *Volume) statedGeometry() (Geometry, bool) {
	m := v.allocation()
	g := Geometry{int(m.block[mapTracks]), int(m.block[mapSectors])}
	knownSectors := g.Sectors == sectorsPerSide || g.Sectors == maxSectors || v.zdos && g.Sectors == robotronSectors
	return g, knownSectors && slices.Contains(knownTracks, g.Tracks)
}

// measure takes the geometry from the map, or else from the image.
func (v *Volume) measure() {
	media := v.disk.media
	present := Geometry{
		Tracks:  min((media.Cylinders()+v.step-1)/v.step, maxTracks),
		Sectors: min(media.Heads()*sectorsPerSide, maxSectors),
	}
	if v.zdos {
		present.Sectors = v.highestSector()
	}
	v.geometry = present
	if stated, ok := v.statedGeometry(); ok {
		v.geometry = stated
	}
	if v.geometry.Tracks > present.Tracks && media.MayBeCut() {
		v.cutShort = fmt.Errorf("%w: the disk has %d tracks, and the image %d", fs.ErrCutShort, v.geometry.Tracks, present.Tracks)
	}
}

// highestSector returns the length of a ZDOS track. It looks at two tracks, since
// one may have lost its last sector.
func (v *Volume) highestSector() int {
	highest := 1
	for _, a := range []Address{directoryAddress, mapAddress} {
		for _, s := range v.disk.media.Track(int(a.Track)*v.step, v.head) {
			highest = max(highest, int(s.Number))
		}
	}
	return min(highest, maxSectors)
}
