package disk

import (
	"bytes"
	"encoding/binary"
)

// Offsets in the GAT sector, after the allocation table.
const (
	gatLockout  = 0x60 // an empty GAT, for TRSDOS's sake, if the lumps leave room
	gatVersion  = 0xCB
	gatPassword = 0xCE
	gatName     = 0xD0
	gatDate     = 0xD8
	gatAuto     = 0xE0
)

// Version2 is how the DOS gives its version, on disks and in memory.
const Version2 = 0x82

// Lengths of a label's parts.
const (
	LabelLength = 8
	DateLength  = 8
	AutoLength  = SectorSize - gatAuto - 1
)

// A Label is what the GAT says about the disk as a whole.
type Label struct {
	Name     []byte // without trailing spaces
	Date     []byte // mm/dd/yy, unchecked
	Password Password
	Auto     []byte // the command to run at boot
}

// DefaultLabel returns the label of a disk for which nothing was specified.
func DefaultLabel() Label {
	return Label{Name: []byte("NOTNAMED"), Date: []byte("00/00/00"), Password: HashPassword("PASSWORD")}
}

// Label returns the disk's label, whose slices the caller must not change.
func (d *Disk) Label() Label {
	gat := d.gat()
	auto, _, _ := bytes.Cut(gat[gatAuto:][:AutoLength], []byte("\r"))
	return Label{
		Name: bytes.TrimRight(gat[gatName:][:LabelLength], " "), Date: gat[gatDate:][:DateLength],
		Password: Password(binary.LittleEndian.Uint16(gat[gatPassword:])), Auto: auto,
	}
}

func (l Label) store(gat []byte) {
	binary.LittleEndian.PutUint16(gat[gatPassword:], uint16(l.Password))
	copy(gat[gatName:], pad(l.Name, LabelLength))
	copy(gat[gatDate:], pad(l.Date, DateLength))
	gat[gatAuto+copy(gat[gatAuto:][:AutoLength], l.Auto)] = '\r'
}

// SetLabel replaces the disk's label.
func (d *Disk) SetLabel(l Label) error { return d.editDirectory(gatSector, l.store) }
