package disk

import (
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/adapt"
	"example.com/dosfamily/ptdos/internal/als8"
	"example.com/dosfamily/ptdos/internal/global"
)

const (
	geometry  = "helios"
	container = "svh"
)

var naming = fs.Naming{
	FoldCase: true, Valid: validName,
	Rule: "a name has up to 8 characters of ASCII, and no blank or any of # , / ; < = >",
}

// Format describes the media to package fs.
var Format = &fs.Format{
	Name:       "ptdos",
	Names:      naming,
	Text:       fs.Text{Newline: "\r"},
	Geometries: []fs.Geometry{{Name: geometry, Description: "Helios II: 8 inch, one side, 77 tracks of 16 sectors"}},
	Containers: []string{container},
	Decode:     adapt.Signed(adapt.Maker(Decode), svhMagic, bytMagic),
	New:        adapt.Maker(newBlank),
	Convert:    adapt.Converter("PTDOS", convert),
	Listing:    listing,
	IsNative:   als8.Fits, // the length of a line can look like a line feed
}

func checkContainer(name string) error {
	if name != "" && !strings.EqualFold(name, container) {
		return fmt.Errorf("%q cannot hold a Helios diskette's blocks, which vary in size: use %s", name, container)
	}
	return nil
}

func newBlank(b fs.Blank) (*Disk, error) {
	if b.Geometry != "" && !strings.EqualFold(b.Geometry, geometry) {
		return nil, fmt.Errorf("%q is no geometry: the only one is %s", b.Geometry, geometry)
	}
	if err := checkContainer(b.Container); err != nil {
		return nil, err
	}
	label, ok := fs.NameBytes(b.Label)
	if !ok || len(label) > global.NameLength {
		return nil, fmt.Errorf("the label %q must be at most %d characters of ASCII", b.Label, global.NameLength)
	}
	settings := global.Default()
	p := b.Attrs.Parser()
	copy(settings[:], p.Bytes("settings", nil, len(settings)))
	if err := p.Err(); err != nil {
		return nil, err
	}
	if !settings.Plausible() {
		return nil, fmt.Errorf("%w: settings is no System Global Area", fs.ErrBadAttr)
	}
	settings.SetText(global.Name, string(label))
	return New(settings), nil
}

func convert(d *Disk, name string) (*Disk, error) {
	if err := checkContainer(name); err != nil {
		return nil, err
	}
	return Decode(d.image())
}

func listing(data []byte) ([]byte, error) {
	if !als8.Is(data) {
		return nil, fs.ErrBinary
	}
	return als8.Decode(data)
}
