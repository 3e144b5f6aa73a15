//go:build darwin || linux

package fs

import (
	"bytes"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// readExtendedAttrs returns nil if the file system has no extended attributes.
func readExtendedAttrs(f *os.File) (extendedAttrs, error) {
	fd := int(f.Fd())
	names, err := readSized(func(buffer []byte) (int, error) { return unix.Flistxattr(fd, buffer) })
	if isUnsupported(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	attrs := extendedAttrs{}
	for name := range strings.FieldsFuncSeq(string(names), func(r rune) bool { return r == 0 }) {
		attrs[name], err = readSized(func(buffer []byte) (int, error) { return unix.Fgetxattr(fd, name, buffer) })
		if err != nil {
			return nil, err
		}
	}
	return attrs, nil
}

// readSized calls read once to learn the size, and again to get the bytes.
func readSized(read func(buffer []byte) (int, error)) ([]byte, error) {
	size, err := read(nil)
	if err != nil || size == 0 {
		return nil, err
	}
	buffer := make([]byte, size)
	size, err = read(buffer)
	if err != nil {
		return nil, err
	}
	return buffer[:size], nil
}

// writeExtendedAttrs gives a new file exactly these attributes. It may have
// inherited others from its folder.
func writeExtendedAttrs(f *os.File, want extendedAttrs) error {
	fd := int(f.Fd())
	inherited, err := readExtendedAttrs(f)
	if err != nil {
		return err
	}
	for name := range inherited {
		if _, wanted := want[name]; wanted {
			continue
		}
		if err := unix.Fremovexattr(fd, name); err != nil {
			return err
		}
	}
	for name, value := range want {
		if got, present := inherited[name]; present && bytes.Equal(got, value) {
			continue
		}
		if err := unix.Fsetxattr(fd, name, value, 0); err != nil {
			return err
		}
	}
	return nil
}
