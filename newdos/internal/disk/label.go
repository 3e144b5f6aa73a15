package disk

import (
	"bytes"
	"encoding/binary"
)

// The offsets in the GAT's sector, after the allocation table.
const (
	// gatLockout is the lock-out table, in which TRSDOS marks flawed granules.
	// NEWDOS/80 only writes an empty one, and only if the lumps leave room.
	gatLockout = 0x60

	gatVersion  = 0xCB
	gatPassword = 0xCE
	gatName     = 0xD0
	gatDate     = 0xD8
	gatAuto     = 0xE0
)

// Version2 is the byte that stands for NEWDOS/80 version 2, on disks and in memory.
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

// Label returns the disk's label, whose slices the caller must not change. If
// the GAT is lost, the name and the date are question marks.
func (d *Disk) Label() Label {
	gat, err := d.directorySector(gatSector)
	if err != nil {
		return Label{Name: []byte("????????"), Date: []byte("??/??/??"), Password: DefaultLabel().Password}
	}
	label := Label{
		Name:     bytes.TrimRight(gat[gatName:][:LabelLength], " "),
		Date:     gat[gatDate:][:DateLength],
		Password: Password(binary.LittleEndian.Uint16(gat[gatPassword:])),
	}
	if d.Family() == ModelIIITRSDOS && label.Password == trsdosUsualPassword {
		label.Password = DefaultLabel().Password
	}
	// A sibling's command is not one of this DOS, and LS-DOS keeps other data there.
	if !d.IsSibling() {
		label.Auto, _, _ = bytes.Cut(gat[gatAuto:][:AutoLength], []byte("\r"))
	}
	return label
}

func (l Label) store(gat []byte) {
	binary.LittleEndian.PutUint16(gat[gatPassword:], uint16(l.Password))
	copy(gat[gatName:], pad(l.Name, LabelLength))
	copy(gat[gatDate:], pad(l.Date, DateLength))
	length := copy(gat[gatAuto:][:AutoLength], l.Auto)
	gat[gatAuto+length] = '\r'
}

// SetLabel replaces the disk's label.
func (d *Disk) SetLabel(l Label) error { return d.editDirectory(gatSector, l.store) }
