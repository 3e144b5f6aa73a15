package disk

import (
	"encoding/hex"
	"fmt"
	"strconv"

	"example.com/dosfamily/fs"
)

// attrs returns the attributes that a Volume lists. Those that few files have
// are left out when they are not set.
func (f File) attrs(granules int) fs.Attrs {
	a := fs.Attrs{"lrl": strconv.Itoa(f.LRL), "updated": strconv.FormatBool(f.Updated)}
	for key, set := range map[string]bool{"system": f.System, "invisible": f.Invisible, "nogrow": f.NoGrow, "noshrink": f.NoShrink} {
		if set {
			a[key] = "true"
		}
	}
	if f.Level != LevelFull {
		a["level"] = strconv.Itoa(int(f.Level))
	}
	if f.Update != NoPassword {
		a["update"] = f.Update.String()
	}
	if f.Access != NoPassword {
		a["access"] = f.Access.String()
	}
	if granules > GranulesFor(f.Size) {
		a["granules"] = strconv.Itoa(granules)
	}
	return a
}

func (p Password) String() string { return fmt.Sprintf("%04X", uint16(p)) }

// setAttrs applies attributes, and returns how many granules the file is to own.
func (f *File) setAttrs(a fs.Attrs, granules int) (int, error) {
	p := a.Parser()
	f.LRL = p.Int("lrl", f.LRL, 1, SectorSize)
	f.Level = Level(p.Int("level", int(f.Level), int(LevelFull), int(LevelLock)))
	f.Update, f.Access = Password(p.Word("update", uint16(f.Update))), Password(p.Word("access", uint16(f.Access)))
	f.System, f.Invisible = p.Bool("system", f.System), p.Bool("invisible", f.Invisible)
	f.NoGrow, f.NoShrink = p.Bool("nogrow", f.NoGrow), p.Bool("noshrink", f.NoShrink)
	f.Updated = p.Bool("updated", f.Updated)
	return p.Int("granules", granules, 0, MaxLumps*MaxGPL), p.Err()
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
	label, settings := DefaultLabel(), DefaultSettings(g)
	if b.Label != "" {
		var ok bool
		if label.Name, ok = fs.NameBytes(b.Label); !ok || len(label.Name) > LabelLength {
			return label, settings, fmt.Errorf("the label %q must be at most %d characters of ASCII", b.Label, LabelLength)
		}
	}
	p := b.Attrs.Parser()
	label.Date, label.Auto = p.Text("date", label.Date, DateLength), p.Text("auto", nil, AutoLength)
	label.Password = Password(p.Word("password", uint16(label.Password)))
	copy(settings[:], p.Bytes("settings", nil, SectorSize))
	return label, settings, p.Err()
}
