// Package siblingtest makes disks of Model III TRSDOS and of LDOS for tests. The
// library cannot write those formats, so they are put together here byte by
// byte, without any code of package disk.
package siblingtest

import (
	"bytes"
	"fmt"
	"math/bits"
	"strings"
	"time"

	"example.com/dosfamily/fs/floppy"
)

const (
	sectorSize   = 256
	sideSectors  = 18
	cylinders    = 40
	inUse        = 0x10
	isSystem     = 0x40
	isInvisible  = 0x08
	isExtension  = 0x80
	entryName    = 0x05
	entrySectors = 0x14
	entryExtents = 0x16
)

// A Sample is a disk, and what a reader should find on it.
type Sample struct {
	DOS       string
	Raw       []byte // the data of all sectors
	Directory int    // the relative sector at which the directory starts
	Files     map[string][]byte
	Deleted   map[string][]byte
	Date      time.Time // of every file
	Free      int64     // bytes

	sides          int
	lowestSector   int
	granuleSectors int
}

// Samples returns one disk of each kind.
func Samples() []Sample { return []Sample{TRSDOS(0x12), TRSDOS(0x13), LDOS(1), LDOS(2)} }

// An extent is a run of granules.
type extent struct{ first, count int }

// A file describes what to put on a sample.
type file struct {
	name    string
	kind    byte
	dec     int
	size    int
	extents []extent
}

func (s *Sample) sector(n int) []byte   { return s.Raw[n*sectorSize:][:sectorSize] }
func (s *Sample) cylinderGranules() int { return sideSectors * s.sides / s.granuleSectors }

// format gives the sample its empty tracks and its label.
func (s *Sample) format(directoryCylinder int) {
	s.Raw = bytes.Repeat([]byte{0xE5}, cylinders*s.sides*sideSectors*sectorSize)
	s.Free = int64(len(s.Raw))
	s.Files = map[string][]byte{}
	s.Deleted = map[string][]byte{}
	s.Directory = directoryCylinder * s.sides * sideSectors
	clear(s.Raw[s.Directory*sectorSize:][:s.sides*sideSectors*sectorSize])
	copy(s.sector(s.Directory)[0xD0:], "SAMPLE  01/02/85\r")
}

func (s *Sample) allocate(extents ...extent) {
	gat := s.sector(s.Directory)
	for _, x := range extents {
		for granule := x.first; granule < x.first+x.count; granule++ {
			gat[granule/s.cylinderGranules()] |= 1 << (granule % s.cylinderGranules())
			s.Free -= int64(s.granuleSectors * sectorSize)
		}
	}
}

// enter writes the fields that the entries of both families share, and the HIT.
func (s *Sample) enter(f file, entry []byte) {
	stem, extension, _ := strings.Cut(f.name, "/")
	padded := fmt.Sprintf("%-8s%-3s", stem, extension)
	entry[0] = f.kind
	entry[3] = byte(f.size)
	entry[entrySectors] = byte((f.size + sectorSize - 1) / sectorSize)
	copy(entry[entryName:], padded)
	if f.kind&inUse == 0 {
		return
	}
	var hash byte
	for _, c := range []byte(padded) {
		hash = bits.RotateLeft8(hash^c, 1)
	}
	s.sector(s.Directory + 1)[f.dec] = hash
	s.allocate(f.extents...)
}

// fill writes numbered lines into a file's granules.
func (s *Sample) fill(f file) {
	data := []byte{}
	for line := 1; len(data) < f.size; line++ {
		data = fmt.Appendf(data, "%s %d\r", f.name, line)
	}
	data = data[:f.size]
	if f.kind&inUse != 0 {
		s.Files[f.name] = data
	} else {
		s.Deleted[f.name] = data
	}
	granuleSize := s.granuleSectors * sectorSize
	for _, x := range f.extents {
		written := copy(s.Raw[x.first*granuleSize:][:x.count*granuleSize], data)
		data = data[written:]
	}
}

// putExtents ends an entry with extents, whose counts are stored less a bias.
func (s *Sample) putExtents(entry []byte, extents []extent, bias int) {
	for i := entryExtents; i < len(entry); i++ {
		entry[i] = 0xFF
	}
	for i, x := range extents {
		entry[entryExtents+2*i] = byte(x.first / s.cylinderGranules())
		entry[entryExtents+2*i+1] = byte(x.first%s.cylinderGranules()<<5 | (x.count - bias))
	}
}

// scattered returns extents of two granules with gaps between them.
func scattered(count int) (extents []extent) {
	for i := range count {
		extents = append(extents, extent{11 + 3*i, 2})
	}
	return extents
}

// TRSDOS returns a disk of Model III TRSDOS. The version is 0x12 or 0x13.
func TRSDOS(version byte) Sample {
	const directory, entrySize, perSector = 17, 48, 5
	s := Sample{
		DOS:   fmt.Sprintf("TRSDOS 1.%d", version&0x0F),
		Date:  time.Date(1985, time.March, 1, 0, 0, 0, 0, time.UTC),
		sides: 1, lowestSector: 1, granuleSectors: 3,
	}
	s.format(directory)
	copy(s.Raw, []byte{0xFE, directory})
	s.Raw[0xFE] = version
	copy(s.sector(s.Directory + 1)[0xE0:], bytes.Repeat([]byte{0xFF}, 32))
	s.allocate(extent{0, 1}, extent{directory * 6, 6})

	for _, f := range []file{
		{"NOTE/TXT", inUse, 0, 22, []extent{{6, 1}}},
		{"HIDDEN/TXT", inUse | isInvisible, 1, 600, []extent{{7, 1}}},
		{"SYSTEM/TXT", inUse | isSystem, 2, 800, []extent{{8, 2}}},
		{"OLD/TXT", 0, 3, 300, []extent{{10, 1}}},
		{"EMPTY", inUse, 7, 0, nil},
		{"PIECES/TXT", inUse, 79, 13*6*sectorSize - 9, scattered(13)},
	} {
		entry := s.sector(s.Directory + 2 + f.dec/perSector)[f.dec%perSector*entrySize:][:entrySize]
		s.enter(f, entry)
		entry[1], entry[2] = 3, 85
		copy(entry[0x10:], []byte{0xEF, 0x5C, 0xEF, 0x5C}) // no passwords
		if version == 0x13 {
			entry[entrySectors] = byte(f.size / sectorSize)
		}
		s.putExtents(entry, f.extents, 0)
		s.fill(f)
	}
	return s
}

// LDOS returns a double-density disk with one side, as LDOS 5.1 makes it, or with
// two sides and the newer dates of LS-DOS 6.3.
func LDOS(sides int) Sample {
	const directory, entrySize, extensionDEC = 20, 32, 0x45
	s := Sample{DOS: "LDOS 5.1", Date: time.Date(1985, time.March, 4, 0, 0, 0, 0, time.UTC), sides: sides, granuleSectors: 6}
	description := []byte{0x51, cylinders - 35, 0xC2}
	secondPassword := []byte{0x96, 0x42}
	lastDEC := 0xEF
	if sides == 2 {
		s.DOS = "LS-DOS 6.3"
		s.Date = s.Date.Add(10 * time.Hour)
		description = []byte{0x63, cylinders - 35, 0xEA}
		secondPassword = []byte{10 << 3, 5} // the hour and the year
		lastDEC = 0x1F
	}
	s.format(directory)
	copy(s.Raw, []byte{0x00, 0xFE, directory})
	gat := s.sector(s.Directory)
	copy(gat[0xCB:], description)
	copy(gat, bytes.Repeat([]byte{0xFF << s.cylinderGranules()}, 0xC0))

	entryAt := func(dec int) []byte { return s.sector(s.Directory + 2 + dec&0x1F)[dec&0xE0:][:entrySize] }
	for _, f := range []file{
		{"BOOT/SYS", inUse | isSystem | isInvisible, 0, 5 * sectorSize, []extent{{0, 1}}},
		{"DIR/SYS", inUse | isSystem | isInvisible, 1, 18 * sectorSize, []extent{{directory * 3 * sides, 3 * sides}}},
		{"NOTE/TXT", inUse, 0x40, 22, []extent{{6, 1}}},
		{"HIDDEN/TXT", inUse | isInvisible, 0x42, 600, []extent{{7, 1}}},
		{"SYSTEM/TXT", inUse | isSystem, 0x02, 1600, []extent{{8, 2}}},
		{"OLD/TXT", 0, 0x43, 300, []extent{{10, 1}}},
		{"EMPTY", inUse, 0x47, 0, nil},
		{"PIECES/TXT", inUse, lastDEC, 6*12*sectorSize - 9, scattered(6)},
	} {
		entry := entryAt(f.dec)
		s.enter(f, entry)
		entry[1], entry[2] = 3, 4<<3|5
		copy(entry[0x10:], append([]byte{0x96, 0x42}, secondPassword...))
		s.putExtents(entry, f.extents[:min(len(f.extents), 4)], 1)
		if len(f.extents) > 4 {
			copy(entry[entrySize-2:], []byte{0xFE, extensionDEC})
			copy(entryAt(extensionDEC), []byte{isExtension | inUse, byte(f.dec)})
			s.putExtents(entryAt(extensionDEC), f.extents[4:], 1)
			hit := s.sector(s.Directory + 1)
			hit[extensionDEC] = hit[f.dec]
		}
		if f.dec > 1 {
			s.fill(f)
		}
	}
	return s
}

// Image returns the disk in a container, with the address marks of its DOS.
func (s Sample) Image(container *floppy.Container) []byte {
	usual, directory := floppy.MarkData, floppy.MarkDeleted
	if s.lowestSector == 1 { // TRSDOS has them the other way round.
		usual, directory = directory, usual
	}
	media := container.New()
	for track := range cylinders * s.sides {
		cylinder, head := track/s.sides, track%s.sides
		mark := usual
		if cylinder == s.Directory/(s.sides*sideSectors) {
			mark = directory
		}
		sectors := make([]floppy.Sector, sideSectors)
		for i := range sectors {
			sectors[i] = floppy.Sector{
				Cylinder: byte(cylinder), Head: byte(head), Number: byte(s.lowestSector + i),
				Density: floppy.Double, Mark: mark, Data: s.sector(track*sideSectors + i),
			}
		}
		if err := media.FormatTrack(cylinder, head, sectors); err != nil {
			panic(err)
		}
	}
	image, err := media.Bytes()
	if err != nil {
		panic(err)
	}
	return image
}
