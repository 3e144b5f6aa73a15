package disk

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/adapt"
	"example.com/dosfamily/newdos/internal/basic"
)

// Standard is the geometry of the Model I's own drives.
var Standard = Geometry{FlagA, 0, 35, 10, 3, 2, 17, 2}

// media lists the usual geometries, ending with the largest.
var media = []struct {
	fs.Geometry
	geometry Geometry
}{
	{fs.Geometry{Name: "sssd35", Description: "Model I: one side, single density, 35 tracks"}, Standard},
	{fs.Geometry{Name: "sssd40", Description: "one side, single density, 40 tracks"}, Geometry{FlagA, 0, 40, 10, 3, 2, 17, 2}},
	{fs.Geometry{Name: "sssd80", Description: "one side, single density, 80 tracks"}, Geometry{FlagA, 0, 80, 10, 3, 2, 17, 2}},
	{fs.Geometry{Name: "dssd40", Description: "two sides, single density, 40 tracks"}, Geometry{FlagA, TwoSided, 40, 20, 3, 2, 17, 2}},
	{fs.Geometry{Name: "ssdd40", Description: "Model III: one side, double density, 40 tracks"}, Geometry{FlagC, DoubleDensity, 40, 18, 3, 2, 17, 2}},
	{fs.Geometry{Name: "dsdd40", Description: "two sides, double density, 40 tracks"}, Geometry{FlagC, TwoSided | DoubleDensity, 40, 36, 3, 2, 17, 2}},
	{fs.Geometry{Name: "dsdd80", Description: "two sides, double density, 80 tracks"}, Geometry{FlagC, TwoSided | DoubleDensity, 80, 36, 3, 8, 35, 6}},
	{fs.Geometry{Name: "sssd77", Description: "8 inch: one side, single density"}, Geometry{FlagE, EightInch, 77, 17, 3, 3, 17, 6}},
	{fs.Geometry{Name: "dsdd77", Description: "8 inch: two sides, double density"}, Geometry{FlagE, EightInch | TwoSided | DoubleDensity, 77, 52, 3, 8, 50, 6}},
}

var containers = []*floppy.Container{floppy.JV1, floppy.JV3, floppy.DMK, floppy.IMD, floppy.HFE}

var naming = fs.Naming{
	Separator: '/', FoldCase: true, Valid: validName,
	Rule: "a name has up to 8 letters and digits and an extension up to 3, and each starts with a letter",
}

// Format describes the media to package fs.
var Format = &fs.Format{
	Name:       "newdos",
	Names:      naming,
	Text:       fs.Text{Newline: "\r"},
	Geometries: geometries(),
	Containers: floppy.Names(containers...),
	Decode:     adapt.Maker(Decode),
	New:        adapt.Maker(newBlank),
	Convert:    adapt.Converter("NEWDOS/80", convert),
	Listing:    listing,
}

func listing(data []byte) ([]byte, error) {
	if program, ok := basic.List(data); ok {
		return program, nil
	}
	return nil, fs.ErrBinary
}

func geometries() (all []fs.Geometry) {
	for _, m := range media {
		all = append(all, m.Geometry)
	}
	return all
}

// parseGeometry takes a name, or settings as PDRIVE does. Those change the
// standard geometry, or the one whose name they follow.
func parseGeometry(text string) (Geometry, error) {
	g := Standard
parts:
	for part := range strings.SplitSeq(text, ",") {
		for _, m := range media {
			if strings.EqualFold(part, m.Name) {
				g = m.geometry
				continue parts
			}
		}
		if field, value, _ := strings.Cut(strings.ToUpper(part), "="); !g.Set(field, value) {
			return g, fmt.Errorf("%q is no geometry: give a name such as %s, or settings such as TD=E,TC=40,SPT=18", part, media[0].Name)
		}
	}
	return g, nil
}

func newBlank(b fs.Blank) (*Disk, error) {
	g, err := parseGeometry(cmp.Or(b.Geometry, media[len(media)-1].Name))
	if err != nil {
		return nil, err
	}
	container, err := floppy.Named(cmp.Or(b.Container, floppy.DMK.Name()), containers...)
	if err != nil {
		return nil, err
	}
	if err := g.Validate(); err != nil {
		return nil, err
	}
	label, settings, err := parseVolumeAttrs(b, g)
	if err != nil {
		return nil, err
	}
	return New(container, g, label, settings)
}

func convert(d *Disk, name string) (*Disk, error) {
	container, err := floppy.Named(name, containers...)
	if err != nil {
		return nil, err
	}
	converted, err := d.media.Convert(container)
	if err != nil {
		return nil, err
	}
	return detect(converted)
}
