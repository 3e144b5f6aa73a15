package disk

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// The boot sector of a P8000 system disk.
const (
	bootDriveTypes = 0x7E // a word with four bits for each drive, drive 0 lowest
	bootSignature  = 0x80

	p8000Signature = "P8000SYS"
	unwritten      = 0xE5 // what formatting leaves in a sector
)

var bootAddress = Address{0, 0}

// Errors of system disks.
var (
	ErrNoSystem      = errors.New("it is not a P8000 system disk")
	errBootSectorUse = errors.New("the boot sector belongs to a file")
)

// An area is a run of sectors in one track.
type area struct {
	Address
	count int
}

// A system disk has loaders, which start the system. They lie outside any file, in
// areas that differ from machine to machine.
var (
	p8000Areas    = []area{{bootAddress, 1}, {Address{21, 0}, 16}, {Address{22, 7}, 3}, {Address{22, 12}, 4}, {Address{23, 2}, 14}}
	pc1715Areas   = []area{{bootAddress, 16}}
	zilogAreas    = []area{{Address{21, 0}, 32}, {Address{22, 29}, 3}, {Address{23, 3}, 29}}
	robotronAreas = []area{{bootAddress, 3}, {Address{1, 0}, 6}, {Address{2, 0}, 26}, {Address{21, 16}, 6}}
)

func (v *Volume) systemAreas() []area {
	switch {
	case v.disk.mcz != nil:
		return zilogAreas
	case v.zdos:
		return robotronAreas
	case v.IsSystem():
		return p8000Areas
	}
	return pc1715Areas
}

// IsSystem reports whether the volume has the P8000's boot sector.
func (v *Volume) IsSystem() bool {
	boot, err := v.ReadSector(bootAddress)
	return err == nil && !v.zdos && bytes.HasPrefix(boot[bootSignature:], []byte(p8000Signature))
}

// CopySystem puts the loaders of a system disk on a new volume.
func (v *Volume) CopySystem(from *Volume) error {
	if !from.IsSystem() {
		return ErrNoSystem
	}
	return v.atomically(func() error {
		for _, run := range p8000Areas {
			v.allocation().take(run.Address, run.count)
			for i := range run.count {
				data, err := from.ReadSector(run.plus(i))
				if err != nil {
					return err
				}
				if err := v.write(run.plus(i), data); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// A DriveType is the digit by which the command SETFD gives a drive its format.
type DriveType byte

// The drive types.
const (
	NoDrive         DriveType = 0
	Drive40         DriveType = 2
	Drive40In80     DriveType = 3 // a disk of 40 tracks in a drive for 80
	Drive80         DriveType = 4
	Drive80TwoSides DriveType = 5
)

// Geometry returns the geometry of the drive's disks, and false for an unknown type.
func (t DriveType) Geometry() (Geometry, bool) {
	switch t {
	case Drive40, Drive40In80:
		return Geometry{shortTracks, sectorsPerSide}, true
	case Drive80:
		return Geometry{maxTracks, sectorsPerSide}, true
	case Drive80TwoSides:
		return Geometry{maxTracks, maxSectors}, true
	}
	return Geometry{}, false
}

// DriveTypes holds the types of the four drives, with drive 0 in the lowest bits.
type DriveTypes uint16

const (
	driveCount    = 4
	driveTypeBits = 4
	driveTypeMask = 1<<driveTypeBits - 1
)

// Of returns one drive's type.
func (t DriveTypes) Of(drive int) DriveType {
	return DriveType(t >> (driveTypeBits * drive) & driveTypeMask)
}

// With returns the types with one drive's type changed.
func (t DriveTypes) With(drive int, driveType DriveType) DriveTypes {
	shift := driveTypeBits * drive
	return t&^(driveTypeMask<<shift) | DriveTypes(driveType)<<shift
}

// String returns the four digits, from drive 0 on.
func (t DriveTypes) String() string {
	return fmt.Sprintf("%X%X%X%X", t.Of(0), t.Of(1), t.Of(2), t.Of(3))
}

// ParseDriveTypes takes four of the digits 0, 2, 3, 4 and 5.
func ParseDriveTypes(text string) (t DriveTypes, ok bool) {
	if len(text) != driveCount {
		return 0, false
	}
	for drive, digit := range []byte(text) {
		driveType := DriveType(digit - '0')
		if _, known := driveType.Geometry(); !known && driveType != NoDrive {
			return 0, false
		}
		t = t.With(drive, driveType)
	}
	return t, true
}

// DriveTypes returns the settings in the boot sector. A data disk can have them
// too, as long as no file takes that sector.
func (v *Volume) DriveTypes() (DriveTypes, bool) {
	boot, err := v.ReadSector(bootAddress)
	if err != nil || v.zdos {
		return 0, false
	}
	spare := !v.allocation().inUse(bootAddress) && boot[0] == unwritten
	if !v.IsSystem() && !spare {
		return 0, false
	}
	return ParseDriveTypes(DriveTypes(word(boot, bootDriveTypes)).String())
}

// SetDriveTypes stores the settings.
func (v *Volume) SetDriveTypes(t DriveTypes) error {
	return v.atomically(func() error {
		boot, err := v.ReadSector(bootAddress)
		switch {
		case err != nil:
			return err
		case v.IsSystem():
			boot = slices.Clone(boot)
		case v.allocation().inUse(bootAddress):
			return errBootSectorUse
		default:
			boot = bytes.Repeat([]byte{unwritten}, SectorSize)
		}
		putWord(boot, bootDriveTypes, int(t))
		return v.write(bootAddress, boot)
	})
}
