package disk

import (
	"fmt"

	"example.com/dosfamily/fs"
)

// volumeDescriptor is the logical block that describes the volume.
const volumeDescriptor = 0

// Offsets in the volume descriptor.
const (
	volumeName          = 0x00
	volumePassword      = 0x0E
	volumeCode          = 0x1C // random, so that PCOS notices a change of disk
	volumePasswordFirst = 0x1E // the true first character of a hidden password
	volumeBlocks        = 0x20 // 0 stands for the medium's usual number
	volumeBitmap        = 0x38 // it runs on through the following blocks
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
	// A hidden password stays hidden, unless it changes.
	if l.Password != storedPassword(descriptor) {
		putText(descriptor[volumePassword:], l.Password)
	}
}

func storedPassword(descriptor []byte) string {
	return text(descriptor[volumePassword:], descriptor[volumePasswordFirst])
}

// Label returns the volume's name and password. Both are empty if the volume
// descriptor is unreadable.
func (d *Disk) Label() Label {
	descriptor, err := d.read(volumeDescriptor)
	if err != nil {
		return Label{}
	}
	return Label{Name: text(descriptor[volumeName:], hiddenMark), Password: storedPassword(descriptor)}
}

// SetLabel changes the volume's name and password.
func (d *Disk) SetLabel(l Label) error {
	if err := l.check(); err != nil {
		return err
	}
	return d.patch(volumeDescriptor, l.put)
}
