package disk

import (
	"encoding/hex"
	"fmt"
	"strconv"

	"example.com/dosfamily/fs"
)

// attrs returns the attributes that a Volume lists. An attribute that few files
// have is left out unless it is set.
func (f storedFile) attrs() fs.Attrs {
	a := fs.Attrs{"lrl": strconv.Itoa(f.LRL), "updated": strconv.FormatBool(f.Updated)}
	flag := func(key string, set bool) {
		if set {
			a[key] = "true"
		}
	}
	flag("system", f.System)
	flag("invisible", f.Invisible)
	flag("nogrow", f.NoGrow)
	flag("noshrink", f.NoShrink)
	if f.Level != LevelFull {
		a["level"] = strconv.Itoa(int(f.Level))
	}
	if f.Update != NoPassword {
		a["update"] = f.Update.String()
	}
	if f.Access != NoPassword {
		a["access"] = f.Access.String()
	}
	// A count of a sibling's granules would mean something else on a copy.
	if granules := f.space.Granules(); granules > GranulesFor(f.Size) && f.space.family == NEWDOS {
		a["granules"] = strconv.Itoa(granules)
	}
	return a
}

func (p Password) String() string { return fmt.Sprintf("%04X", uint16(p)) }

// setAttrs applies attributes to the file. It returns how many granules the file
// is to own, which is the number given unless an attribute says otherwise.
func (f *File) setAttrs(a fs.Attrs, granules int) (int, error) {
	p := a.Parser()
	f.LRL = p.Int("lrl", f.LRL, 1, SectorSize)
	f.Level = Level(p.Int("level", int(f.Level), int(LevelFull), int(LevelLock)))
	f.Update = Password(p.Word("update", uint16(f.Update)))
	f.Access = Password(p.Word("access", uint16(f.Access)))
	f.System = p.Bool("system", f.System)
	f.Invisible = p.Bool("invisible", f.Invisible)
	f.NoGrow = p.Bool("nogrow", f.NoGrow)
	f.NoShrink = p.Bool("noshrink", f.NoShrink)
	f.Updated = p.Bool("updated", f.Updated)
	granules = p.Int("granules", granules, 0, MaxLumps*MaxGPL)
	return granules, p.Err()
}

func (d *Disk) volumeAttrs() fs.Attrs {
	label := d.Label()
	a := fs.Attrs{"date": fs.NameString(label.Date), "password": label.Password.String()}
	if len(label.Auto) > 0 {
		a["auto"] = fs.NameString(label.Auto)
	}
	if settings, ok := d.Settings(); ok && settings != DefaultSettings(d.geometry) {
		a["settings"] = hex.EncodeToString(settings[:])
	}
	return a
}

func parseVolumeAttrs(b fs.Blank, g Geometry) (Label, Settings, error) {
	label := DefaultLabel()
	settings := DefaultSettings(g)
	if b.Label != "" {
		name, ok := fs.NameBytes(b.Label)
		if !ok || len(name) > LabelLength {
			return label, settings, fmt.Errorf("the label %q must be at most %d characters of ASCII", b.Label, LabelLength)
		}
		label.Name = name
	}
	p := b.Attrs.Parser()
	label.Date = p.Text("date", label.Date, DateLength)
	label.Auto = p.Text("auto", nil, AutoLength)
	label.Password = Password(p.Word("password", uint16(label.Password)))
	copy(settings[:], p.Bytes("settings", nil, SectorSize))
	return label, settings, p.Err()
}
