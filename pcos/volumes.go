package pcos

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
)

// volumeArg finds the volume that a parameter names, or if that may be absent,
// the current one.
func (s *System) volumeArg(a arg, optional bool) (volume, error) {
	spec, err := s.parseVolumeSpec(a.text)
	if err != nil && !(optional && a.absent()) {
		return volume{}, err
	}
	return s.use(spec)
}

// relabel changes the name or the password of the volume in the first parameter.
func (s *System) relabel(c *call, change func(*disk.Label) error) error {
	v, err := s.volumeArg(c.arg(0), false)
	if err != nil {
		return err
	}
	label := v.Label()
	if err := cmp.Or(s.checkEnabled(v), change(&label)); err != nil {
		return err
	}
	if err := v.SetLabel(label); err != nil {
		return translate(err)
	}
	s.enabled[v.number] = enabled{v.drive, label.Password}
	return nil
}

// newVolumeName checks a name that may be absent.
func (s *System) newVolumeName(a arg) (string, error) {
	if a.text != "" && !s.validName(a.text) {
		return "", ErrParameter
	}
	return a.text, nil
}

func (s *System) vrename(_ context.Context, c *call) error {
	return s.relabel(c, func(l *disk.Label) (err error) {
		l.Name, err = s.newVolumeName(c.arg(1))
		return err
	})
}

func (s *System) vpass(_ context.Context, c *call) error {
	return s.relabel(c, func(l *disk.Label) error {
		if l.Password = c.arg(1).text; !s.validName(l.Password) {
			return ErrParameter
		}
		return nil
	})
}

func (s *System) vdepass(_ context.Context, c *call) error {
	return s.relabel(c, func(l *disk.Label) error {
		// Here it is not enough to have given the password earlier.
		if spec, _ := s.parseVolumeSpec(c.arg(0).text); s.release.strictPasswords && l.Password != "" && spec.password != l.Password {
			return ErrVolumeNotEnabled
		}
		l.Password = ""
		return nil
	})
}

func (s *System) valpha(_ context.Context, c *call) error {
	v, err := s.volumeArg(c.arg(0), true)
	if err != nil {
		return err
	}
	if err := s.checkEnabled(v); err != nil {
		return err
	}
	// The bootstrap looks only at the first entry.
	var system *disk.File
	if files := v.Files(); len(files) > 0 && (startsWith(files[0], systemFileMark) || startsWith(files[0], configurationMark)) {
		system = files[0]
	} else {
		system, _ = v.Find(systemFileName) // there need not be one
	}
	key := func(f *disk.File) string {
		switch {
		case f == system:
			return ""
		case f.Hidden && f.Name != "":
			return "\r" + string([]rune(f.Name)[1:]) // as its entry has it
		}
		return f.Name
	}
	return translate(v.Sort(func(a, b *disk.File) int { return strings.Compare(key(a), key(b)) }, s.release.sortKeepsDeleted))
}

// confirmWipe asks the first question of VFORMAT or VNEW. It returns the volume
// that is then in the drive, or one without a Disk if the answer is no.
func (s *System) confirmWipe(ctx context.Context, c *call, question string) (volume, disk.Label, error) {
	spec, err := s.parseVolumeSpec(c.arg(0).text)
	name, nameErr := s.newVolumeName(c.arg(1))
	if err = cmp.Or(err, nameErr); err != nil {
		return volume{}, disk.Label{}, err
	}
	yes, err := c.askBeforeWiping(ctx, question)
	if !yes {
		if err == nil {
			s.print("\n")
		}
		return volume{}, disk.Label{}, err
	}
	v, err := s.use(spec)
	return v, disk.Label{Name: name}, err
}

// checkIdle keeps a whole-disk command from pulling a file from under its user. A
// procedure is in memory, and may wipe the disk that it came from.
func (s *System) checkIdle(v volume) error {
	if slices.ContainsFunc(s.open, func(f *File) bool { return f.entry.volume.Disk == v.Disk && f.mode != OpenInput }) {
		return ErrFileOpen
	}
	return translate(v.Guard().ReadOnly())
}

// wipe empties a volume. With %s a diskette becomes single-sided.
func (s *System) wipe(c *call, v volume, label disk.Label, clearsData bool) error {
	medium := v.Medium()
	if c.has('s') {
		if medium == disk.Hard {
			return ErrVolumeSizes
		}
		medium = disk.Single
	}
	if err := s.checkIdle(v); err != nil {
		return err
	}
	d, err := v.Disk, error(nil)
	if clearsData || medium != v.Medium() {
		d, err = v.Formatted(medium, label)
	} else {
		err = v.Initialize(label)
	}
	if err != nil {
		return translate(err)
	}
	return translate(v.drive.Replace(d))
}

func (s *System) vformat(ctx context.Context, c *call) error {
	v, label, err := s.confirmWipe(ctx, c, "Warning: VFormat deletes all files.  Format disk? (y/n) ")
	if v.Disk == nil {
		return err
	}
	if s.checkEnabled(v) != nil || s.release.strictPasswords && v.Label().Password != "" {
		if yes, err := c.askBeforeWiping(ctx, "Diskette appears password protected.  Format disk? (y/n) "); !yes {
			return err
		}
		if v, err = s.volumeIn(v.number); err != nil {
			return err
		}
	}
	if err := s.wipe(c, v, label, true); err != nil {
		return err
	}
	c.sayf("%s\n", choose(v.Medium() == disk.Hard, "Formatting of Hard Disk Complete.", "Formatting Complete "))
	return nil
}

func (s *System) vnew(ctx context.Context, c *call) error {
	v, label, err := s.confirmWipe(ctx, c, "Warning- vnew deletes all files. Initialize disk? (y/n) ")
	if v.Disk == nil {
		return err
	}
	if err := s.checkEnabled(v); err != nil {
		return err
	}
	return s.wipe(c, v, label, false)
}

func (s *System) vverify(ctx context.Context, c *call) error {
	v, err := s.volumeArg(c.arg(0), true)
	if err != nil {
		return err
	}
	if v.Medium() != disk.Hard {
		return ErrVolumeSizes
	}
	var failures []error
	for cylinder := range disk.Hard.Cylinders {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.sayf("Cylinder:%d\n", cylinder)
		for head := range disk.Hard.Heads {
			c.sayf("\t\tTesting Side:%d\n", head)
			failures = append(failures, v.Verify(cylinder, head)...)
		}
	}
	c.sayf("Total Errors..........%d\n", len(failures))
	return translate(cmp.Or(failures...))
}
