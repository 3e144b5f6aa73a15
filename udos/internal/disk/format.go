package disk

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/adapt"
)

const rawName = "img"

var naming = fs.Naming{
	Valid: ValidName,
	Rule:  "a name starts with a letter, and has up to 32 letters, digits and the signs . _ ?",
}

// Format describes the media to package fs.
var Format = &fs.Format{
	Name:  "udos",
	Names: naming,
	Text:  fs.Text{Newline: "\r"},
	Geometries: []fs.Geometry{
		{Name: "80x32", Description: "two sides, 80 tracks: 640 KB"},
		{Name: "80x16", Description: "one side, 80 tracks: 320 KB"},
		{Name: "40x16", Description: "one side, 40 tracks: 160 KB"},
	},
	Containers:  []string{rawName, floppy.IMD.Name(), floppy.HFE.Name(), floppy.DMK.Name()},
	Decode:      adapt.Maker(Decode),
	Unformatted: floppy.Unformatted(formattable()...),
	New:         adapt.Maker(newBlank),
	Convert:     adapt.Converter("UDOS", convert),
}

// parseGeometry parses a geometry such as 80x32, which is also the default. It
// accepts the sizes of other machines as well as those of the P8000.
func parseGeometry(text string) (g Geometry, err error) {
	for _, tracks := range knownTracks {
		for _, sectors := range []int{maxSectors, sectorsPerSide} {
			if g := (Geometry{tracks, sectors}); text == "" || strings.EqualFold(text, g.String()) {
				return g, nil
			}
		}
	}
	return g, fmt.Errorf("%q is no geometry: give 80x32, 80x16 or 40x16", text)
}

// containerFor returns the container of that name, for a disk of a geometry.
func containerFor(name string, g Geometry) (*floppy.Container, error) {
	if g.Tracks != shortTracks { // a raw image has 40 tracks or 80
		g.Tracks = maxTracks
	}
	return floppy.Named(cmp.Or(name, rawName), floppy.Raw(rawLayout(g)), floppy.IMD, floppy.HFE, floppy.DMK)
}

func newBlank(b fs.Blank) (*Disk, error) {
	g, err := parseGeometry(b.Geometry)
	if err != nil {
		return nil, err
	}
	p := b.Attrs.Parser()
	types := fs.ParseAttr(p, "setfd", 0, "four of the digits 0, 2, 3, 4 and 5", ParseDriveTypes)
	if err := p.Err(); err != nil {
		return nil, err
	}
	d, err := New(b.Container, g, b.Label, nil)
	if err != nil {
		return nil, err
	}
	if _, given := b.Attrs["setfd"]; given {
		return d, d.volumes[0].SetDriveTypes(types)
	}
	return d, nil
}

// formatted returns a disk whose sectors have never been written.
func formatted(containerName string, g Geometry) (*Disk, error) {
	container, err := containerFor(containerName, g)
	if err != nil {
		return nil, err
	}
	d := &Disk{media: container.New()}
	d.volumes = []*Volume{{disk: d, geometry: g, step: 1}}
	tracks := g.Tracks
	if container.Name() == rawName && tracks != shortTracks {
		tracks = maxTracks
	}
	empty := bytes.Repeat([]byte{unwritten}, SectorSize)
	heads := g.Sectors / sectorsPerSide
	for n := range tracks * heads {
		sectors := make([]floppy.Sector, sectorsPerSide)
		for i := range sectors {
			sectors[i] = floppy.Sector{
				Cylinder: byte(n / heads), Head: byte(n % heads), Number: byte(i + 1),
				Density: floppy.Double, Mark: floppy.MarkData, Data: empty,
			}
		}
		if err := d.media.FormatTrack(n/heads, n%heads, sectors); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// New makes an empty data disk, laid out as the P8000's FORMAT does it.
func New(container string, g Geometry, label string, date []byte) (*Disk, error) {
	d, err := formatted(container, g)
	if err != nil {
		return nil, err
	}
	v := d.volumes[0]
	v.cachedMap = emptyMap(g)
	if err := v.writeEmptyDirectory(date); err != nil {
		return nil, err
	}
	return d, v.SetLabel(label) // which stores the map too
}

// emptyMap returns a map in which only its own sectors are used, and those that
// the disk does not have.
func emptyMap(g Geometry) *allocationMap {
	m := &allocationMap{}
	m.block[mapTracks] = byte(g.Tracks)
	m.block[mapSectors] = byte(g.Sectors)
	for track := range maxTracks {
		used := ^uint32(0)
		if track < g.Tracks {
			used = ^runBits(0, g.Sectors)
		}
		m.setTrack(track, used)
	}
	m.take(mapAddress, len(m.block)/SectorSize)
	return m
}

// writeEmptyDirectory writes a directory that lists only itself.
func (v *Volume) writeEmptyDirectory(date []byte) error {
	// These are the sectors of the directory's track that the P8000 uses.
	sector := directoryAddress.plus
	pointers := []Address{sector(2)}
	records := []Address{sector(5), sector(10), sector(1), sector(6), sector(11)}

	f := &File{
		Attributes: DefaultAttributes(), v: v, entry: &Listed{at: directoryAddress},
		home: records[0], pointers: pointers, records: records,
	}
	f.Attributes[AtType] = Directory
	f.Attributes[AtProperties] = WriteProtected | EraseProtected | Locked | Secret
	f.Attributes.Set(BlockLength, SectorSize)
	copy(f.Attributes.Date(AtCreated), date)
	copy(f.Attributes.Date(AtModified), date)
	for at, count := range f.runs {
		v.allocation().take(at, count)
		if err := v.write(at, nil); err != nil {
			return err
		}
	}
	for _, at := range records {
		entries := []byte{entriesEnd}
		if at == f.home {
			entries = append([]byte(signature), entriesEnd)
		}
		if err := v.write(at, entries); err != nil {
			return err
		}
	}
	return f.storePointers()
}

// Duplicate copies an NDOS volume sector by sector to a new disk.
func (v *Volume) Duplicate(container string) (*Disk, error) {
	d, err := formatted(container, v.geometry)
	if err != nil {
		return nil, err
	}
	for n := range v.geometry.total() {
		a := v.geometry.address(n)
		data, err := v.ReadSector(a)
		if err != nil {
			return nil, err
		}
		if err := d.volumes[0].write(a, data); err != nil {
			return nil, err
		}
	}
	return detect(d.media)
}

func convert(d *Disk, name string) (*Disk, error) {
	if d.volumes[0].zdos {
		return nil, fmt.Errorf("a new %s image %w the links that follow each sector of a ZDOS disk", name, floppy.ErrCannotHold)
	}
	container, err := containerFor(name, d.volumes[0].geometry)
	if err != nil {
		return nil, err
	}
	converted, err := d.media.Convert(container)
	if err != nil {
		return nil, err
	}
	return detect(converted)
}
