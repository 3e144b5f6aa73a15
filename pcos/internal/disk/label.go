package disk

import (
	"fmt"

	"example.com/dosfamily/fs"
)

// Offsets in the volume descriptor, logical block 0.
const (
	volumeName          = 0x00
	volumePassword      = 0x0E
	volumeCode          = 0x1C // random, so that PCOS notices a change of disk
	volumePasswordFirst = 0x1E
	volumeBlocks        = 0x20
	volumeBitmap        = 0x38
)

// A Label is a volume's name and password. Either may be empty.
type Label struct{ Name, Password string }

func (l Label) check() error {
	if !fits(l.Name) || !fits(l.Password) {
		return fmt.Errorf("%w: a volume's name and password have at most %d characters", fs.ErrBadName, NameLength)
	}
	return nil
}

func (l Label) put(descriptor []byte) {
	putText(descriptor[volumeName:], l.Name)
	if l.Password != text(descriptor[volumePassword:], descriptor[volumePasswordFirst]) {
		putText(descriptor[volumePassword:], l.Password)
	}
}

// Label returns the volume's name and password.
func (d *Disk) Label() Label {
	descriptor, _ := d.read(0) // a disk without it does not decode
	return Label{text(descriptor[volumeName:], hiddenMark), text(descriptor[volumePassword:], descriptor[volumePasswordFirst])}
}

// SetLabel changes the volume's name and password.
func (d *Disk) SetLabel(l Label) error {
	if err := l.check(); err != nil {
		return err
	}
	return d.patch(0, l.put)
}
