package tape

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/adapt"
)

const geometry = "cassette"

var naming = fs.Naming{
	Valid: ValidName,
	Rule:  "a name has up to 31 characters: a capital letter, then dots and ASCII from 0 to ~",
}

var text = fs.Text{Newline: "\r"}

// Format describes the cassette to package fs.
var Format = &fs.Format{
	Name:       "egos",
	Names:      naming,
	Text:       text,
	Geometries: []fs.Geometry{{Name: geometry, Description: "one side of a cassette: 127 files of up to 64 KB"}},
	Containers: []string{container},
	Decode:     adapt.Signed(adapt.Maker(Decode), magic),
	New:        adapt.Maker(newBlank),
	Convert:    adapt.Converter("EGOS", convert),
	Listing:    unpadded,
}

// ValidName reports whether READ and WRITE take a name.
func ValidName(name string) bool {
	return name != "" && len(name) <= MaxNameLength && 'A' <= name[0] && name[0] <= 'Z' &&
		!strings.ContainsFunc(name, func(r rune) bool { return r != '.' && (r < '0' || r > '~') })
}

func checkContainer(name string) error {
	if name != "" && !strings.EqualFold(name, container) {
		return fmt.Errorf("a cassette cannot be kept as %q; its one container is %s", name, container)
	}
	return nil
}

func newBlank(b fs.Blank) (*Tape, error) {
	switch {
	case b.Geometry != "" && !strings.EqualFold(b.Geometry, geometry):
		return nil, fmt.Errorf("%q is no geometry: the only one is %s", b.Geometry, geometry)
	case b.Label != "":
		return nil, errors.New("a cassette has no label")
	}
	if err := errors.Join(checkContainer(b.Container), b.Attrs.Parser().Err()); err != nil {
		return nil, err
	}
	return New(), nil
}

func convert(t *Tape, name string) (*Tape, error) {
	image, err := t.Bytes()
	if err := errors.Join(err, checkContainer(name)); err != nil {
		return nil, err
	}
	return Decode(image)
}

// unpadded returns a text without the bytes that fill up its last block.
func unpadded(data []byte) ([]byte, error) {
	end := bytes.IndexByte(data, padding)
	if end <= 0 || bytes.Count(data[end:], []byte{padding}) != len(data)-end {
		return nil, fs.ErrBinary
	}
	if _, err := text.ToHost(data[:end]); err != nil {
		return nil, err
	}
	return data[:end], nil
}
