package disk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/adapt"
	"example.com/dosfamily/pcos/internal/basic"
)

// shortSingle names a 160 KB disk on which only 35 tracks exist.
const (
	shortSingle          = "160k35"
	shortSingleCylinders = 35
)

// rawName is the container of raw images.
const rawName = "img"

// Format describes the media to package fs.
var Format = &fs.Format{
	Name:  "pcos",
	Names: naming,
	Text:  fs.Text{Newline: "\r\n"},
	Geometries: []fs.Geometry{
		{Name: Double.Name, Description: "two sides, 35 tracks"},
		{Name: Single.Name, Description: "one side, 40 tracks"},
		{Name: shortSingle, Description: "one side, 35 tracks"},
		{Name: Quad.Name, Description: "two sides, 80 tracks"},
		{Name: Hard.Name, Description: "the hard disk of 8.4 MB, as img only"},
	},
	Containers:  []string{rawName, "imd", "hfe", "dmk"},
	Decode:      adapt.Maker(Decode),
	Unformatted: floppy.Unformatted(formattable()...),
	New:         adapt.Maker(newBlank),
	Convert:     adapt.Converter("PCOS", (*Disk).convert),
	Listing:     listing,
}

// RecordSeparator ends the lines of a PCOS text file, as the editor and RFONT
// write it. BASIC's files have CR LF.
const RecordSeparator = "\x1E"

// listing returns the text of a tokenised BASIC program, or of a file whose lines
// end in RecordSeparator.
func listing(data []byte) ([]byte, error) {
	if program, ok := basic.List(data); ok {
		return program, nil
	}
	text := string(data)
	isControl := func(r rune) bool { return r > '~' || r < ' ' && r != '\t' && string(r) != RecordSeparator }
	if !strings.Contains(text, RecordSeparator) || strings.ContainsFunc(text, isControl) {
		return nil, fs.ErrBinary
	}
	return []byte(strings.ReplaceAll(text, RecordSeparator, "\r\n")), nil
}

func (d *Disk) geometry() string {
	if d.medium == Single && d.cylinders() == shortSingleCylinders {
		return shortSingle
	}
	return d.medium.Name
}

func newBlank(b fs.Blank) (*Disk, error) {
	p := b.Attrs.Parser()
	label := Label{b.Label, parsePassword(p, "")}
	if err := p.Err(); err != nil {
		return nil, err
	}
	name := strings.ToLower(cmp.Or(b.Geometry, Quad.Name))
	container := strings.ToLower(cmp.Or(b.Container, rawName))
	if name == shortSingle {
		return New(Single, shortSingleCylinders, container, label)
	}
	i := slices.IndexFunc(media, func(m *Medium) bool { return m.Name == name })
	if i < 0 {
		return nil, fmt.Errorf("the geometry %q is not one of 320k, 160k, 160k35, 640k, hd", b.Geometry)
	}
	return New(media[i], media[i].Cylinders, container, label)
}

// convert returns a copy of the disk in the container of that name.
func (d *Disk) convert(name string) (*Disk, error) {
	// A raw image leaves out the unformatted cylinders at the end of a capture.
	formatted, _ := d.media.Layout()
	raw := floppy.Raw(d.medium.layout(formatted.Cylinders))
	container, err := floppy.Named(name, raw, floppy.IMD, floppy.HFE, floppy.DMK)
	switch {
	case err != nil:
		return nil, err
	case d.medium == Hard && container != raw:
		return nil, fmt.Errorf("%v %w a hard disk", container, floppy.ErrCannotHold)
	}
	media, err := d.media.Convert(container)
	if err != nil {
		return nil, err
	}
	converted, err := load(media, d.medium, d.header())
	if err != nil {
		return nil, err
	}
	converted.protectIfUnsafe()
	return converted, nil
}
