package disk

import (
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/adapt"
	"example.com/dosfamily/newdos/internal/basic"
)

// Standard is the geometry of the Model I's own drives.
var Standard = Geometry{TI: FlagA, TC: 35, SPT: 10, TSR: 3, GPL: 2, DDSL: 17, DDGA: 2}

// media lists the usual geometries, ending with the largest. Each has the
// settings in which it differs from Standard.
var media = []struct{ name, description, settings string }{
	{"sssd35", "Model I: one side, single density, 35 tracks", "TC=35"},
	{"sssd40", "one side, single density, 40 tracks", "TC=40"},
	{"sssd80", "one side, single density, 80 tracks", "TC=80"},
	{"dssd40", "two sides, single density, 40 tracks", "TD=C,TC=40,SPT=20"},
	{"ssdd40", "Model III: one side, double density, 40 tracks", "TI=C,TD=E,TC=40,SPT=18"},
	{"dsdd40", "two sides, double density, 40 tracks", "TI=C,TD=G,TC=40,SPT=36"},
	{"dsdd80", "two sides, double density, 80 tracks", "TI=C,TD=G,TC=80,SPT=36,GPL=8,DDSL=35,DDGA=6"},
	{"sssd77", "8 inch: one side, single density", "TI=E,TD=B,TC=77,SPT=17,GPL=3,DDGA=6"},
	{"dsdd77", "8 inch: two sides, double density", "TI=E,TD=H,TC=77,SPT=52,GPL=8,DDSL=50,DDGA=6"},
}

var containers = []*floppy.Container{floppy.JV1, floppy.JV3, floppy.DMK, floppy.IMD, floppy.HFE}

var naming = fs.Naming{
	Separator: '/', FoldCase: true, Valid: validName,
	Rule: "a name has up to 8 letters and digits and an extension up to 3, and each starts with a letter",
}

// Format describes the media to package fs.
var Format = &fs.Format{
	Name:        "newdos",
	Names:       naming,
	Text:        fs.Text{Newline: "\r"},
	Geometries:  geometries(),
	Containers:  floppy.Names(containers...),
	Decode:      adapt.Maker(Decode),
	Unformatted: unformatted,
	New:         adapt.Maker(newBlank),
	Convert:     adapt.Converter("NEWDOS/80", convert),
	Listing:     listing,
}

// listing returns the text of a tokenised BASIC program.
func listing(data []byte) ([]byte, error) {
	if program, ok := basic.List(data); ok {
		return program, nil
	}
	return nil, fs.ErrBinary
}

func geometries() (all []fs.Geometry) {
	for _, m := range media {
		all = append(all, fs.Geometry{Name: m.name, Description: m.description})
	}
	return all
}

// parseGeometry takes the name of a usual geometry, or settings as PDRIVE does.
// The settings change the geometry whose name they follow, or else Standard.
func parseGeometry(text string) (Geometry, error) {
	g := Standard
	for part := range strings.SplitSeq(text, ",") {
		if named, ok := namedGeometry(part); ok {
			g = named
			continue
		}
		field, value, _ := strings.Cut(strings.ToUpper(part), "=")
		if !g.Set(field, value) {
			return g, fmt.Errorf("%q is no geometry: give a name such as %s, or settings such as TD=E,TC=40,SPT=18", part, media[0].name)
		}
	}
	return g, nil
}

func namedGeometry(name string) (g Geometry, ok bool) {
	for _, m := range media {
		if strings.EqualFold(name, m.name) {
			g, err := parseGeometry(m.settings)
			return g, err == nil
		}
	}
	return g, false
}

func newBlank(b fs.Blank) (*Disk, error) {
	if b.Geometry == "" {
		b.Geometry = media[len(media)-1].name
	}
	if b.Container == "" {
		b.Container = floppy.DMK.Name()
	}
	g, err := parseGeometry(b.Geometry)
	if err != nil {
		return nil, err
	}
	container, err := floppy.Named(b.Container, containers...)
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
	marked, err := d.markedMedia()
	if err != nil {
		return nil, err
	}
	converted, err := marked.Convert(container)
	if err != nil {
		return nil, err
	}
	return detect(converted)
}
