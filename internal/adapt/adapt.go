// Package adapt fits the functions of a system's own disk type to an [fs.Format].
package adapt

import (
	"bytes"
	"fmt"

	"example.com/dosfamily/fs"
)

// Maker is for Decode and New. It keeps a nil pointer from becoming a non-nil fs.Disk.
func Maker[From any, D fs.Disk](build func(From) (D, error)) func(From) (fs.Disk, error) {
	return func(from From) (fs.Disk, error) {
		d, err := build(from)
		if err != nil {
			return nil, err
		}
		return d, nil
	}
}

// Converter is for Convert. It refuses the disk of another system.
func Converter[D fs.Disk](system string, convert func(D, string) (D, error)) func(fs.Disk, string) (fs.Disk, error) {
	return func(from fs.Disk, container string) (fs.Disk, error) {
		d, ok := from.(D)
		if !ok {
			return nil, fmt.Errorf("the disk is not one of %s", system)
		}
		return Maker(func(d D) (D, error) { return convert(d, container) })(d)
	}
}

// Signed is for the Decode of a format whose images begin with a signature. If
// such an image does not open, the error also matches [fs.ErrBadImage].
func Signed(decode func([]byte) (fs.Disk, error), signatures ...string) func([]byte) (fs.Disk, error) {
	return func(image []byte) (fs.Disk, error) {
		disk, err := decode(image)
		for _, signature := range signatures {
			if err != nil && bytes.HasPrefix(image, []byte(signature)) {
				return nil, badImage{err}
			}
		}
		return disk, err
	}
}

// A badImage has the message of its cause.
type badImage struct{ error }

func (e badImage) Unwrap() []error { return []error{e.error, fs.ErrBadImage} }
