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
	Containers: []string{rawName, floppy.IMD.Name(), floppy.HFE.Name()},
	Decode:     adapt.Maker(Decode),
	New:        adapt.Maker(newBlank),
	Convert:    adapt.Converter("UDOS", convert),
}

// parseGeometry also takes the sizes that only other machines than the P8000 make.
func parseGeometry(text string) (g Geometry, err error) {
	for _, tracks := range []int{80, 77, 40, 35} {
		for _, sectors := range []int{maxSectors, sectorsPerSide} {
			if g := (Geometry{tracks, sectors}); text == "" || strings.EqualFold(text, g.String()) {
				return g, nil
			}
		}
	}
	return g, fmt.Errorf("%q is no geometry: give 80x32, 80x16 or 40x16", text)
}

func containerFor(name string, g Geometry) (*floppy.Container, error) {
	if g.Tracks != maxTracks/2 { // a raw image has 40 tracks or 80
		g.Tracks = maxTracks
	}
	return floppy.Named(cmp.Or(name, rawName), floppy.Raw(rawLayout(g)), floppy.IMD, floppy.HFE)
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
	if _, given := b.Attrs["setfd"]; given && err == nil {
		err = d.volumes[0].SetDriveTypes(types)
	}
	return d, err
}

// formatted returns a disk whose sectors have never been written.
func formatted(containerName string, g Geometry) (*Disk, error) {
	container, err := containerFor(containerName, g)
	if err != nil {
		return nil, err
	}
	d, tracks := &Disk{media: container.New()}, g.Tracks
	d.volumes = []*Volume{{disk: d, geometry: g, step: 1}}
	if container.Name() == rawName && tracks != maxTracks/2 {
		tracks = maxTracks
	}
	empty, heads := bytes.Repeat([]byte{unwritten}, SectorSize), g.Sectors/sectorsPerSide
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
	v, m := d.volumes[0], &allocationMap{}
	v.cachedMap = m
	m.block[mapTracks], m.block[mapSectors] = byte(g.Tracks), byte(g.Sectors)
	for track := range maxTracks {
		if m.setTrack(track, ^uint32(0)); track < g.Tracks {
			m.setTrack(track, ^runBits(0, g.Sectors))
		}
	}
	m.take(mapAddress, 2)

	place := directoryAddress.plus
	f := &File{
		Attributes: DefaultAttributes(), v: v, entry: &Listed{at: directoryAddress}, home: place(5),
		pointers: []Address{place(2)}, records: []Address{place(5), place(10), place(1), place(6), place(11)},
	}
	f.Attributes[AtType], f.Attributes[AtProperties] = Directory, WriteProtected|EraseProtected|Locked|Secret
	f.Attributes.Set(BlockLength, SectorSize)
	copy(f.Attributes.Date(AtCreated), date)
	copy(f.Attributes.Date(AtModified), date)
	for at, count := range f.runs {
		m.take(at, count)
		err = cmp.Or(err, v.write(at, nil))
	}
	for _, at := range f.records {
		err = cmp.Or(err, v.write(at, []byte{entriesEnd}))
	}
	return d, cmp.Or(err, v.write(f.home, append([]byte(signature), entriesEnd)), f.storePointers(), v.SetLabel(label))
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
