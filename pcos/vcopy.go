package pcos

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
)

func hasGuardedFiles(v volume) bool {
	return slices.ContainsFunc(v.Files(), func(f *disk.File) bool { return f.CopyGuard != 0 })
}

// checkDestination lets a folder take the size of whatever is copied onto it.
func (s *System) checkDestination(source, target volume) error {
	if source.Medium() != target.Medium() && !target.drive.IsFolder() {
		return ErrVolumeSizes
	}
	if s.release.strictPasswords {
		return s.checkEnabled(target)
	}
	return nil
}

func (s *System) duplicate(source, target volume) error {
	if err := s.checkIdle(target); err != nil {
		return err
	}
	d, err := target.Disk, error(nil)
	if target.drive.IsFolder() {
		// Its files go to the host one by one, so each must be sound.
		for _, f := range source.Files() {
			if err := f.Damage(); err != nil {
				return syserr.Explainedf(ErrDiskIO, "%s: %w", source.qualify(f.Name), err)
			}
		}
		d, err = disk.New(source.Medium(), source.Medium().Cylinders, target.Container(), disk.Label{})
	}
	if err == nil {
		err = d.CopyFrom(source.Disk)
	}
	if err == nil {
		err = target.drive.Replace(d)
	}
	return translate(err)
}

func (s *System) vcopy(ctx context.Context, c *call) error {
	// The source comes last, so that its drive stays the current one.
	target, targetErr := s.volumeArg(c.arg(1), false)
	source, err := s.volumeArg(c.arg(0), false)
	switch {
	case len(c.args) < 2:
		return ErrParameter
	case errors.Is(err, ErrVolumeNumber), errors.Is(targetErr, ErrVolumeNumber):
		return ErrVolumeNumber
	case err != nil || targetErr != nil:
		return cmp.Or(c.arg(0).blame(err), c.arg(1).blame(targetErr))
	case source.number == target.number:
		return ErrParameter
	}
	if err := s.checkDestination(source, target); err != nil {
		return err
	}
	if yes, err := c.askBeforeWiping(ctx, "Warning- vcopy deletes all files. Copy disk? (y/n) "); !yes {
		return err
	}
	if source, err = s.volumeIn(source.number); err != nil {
		return err
	}
	if target, err = s.volumeIn(target.number); err != nil {
		return err
	}
	if hasGuardedFiles(source) {
		s.print("Disk contains proprietary files.\nUse FCopy to back it up\n")
		s.note(ErrCopyProtected)
		return nil
	}
	if err := s.checkDestination(source, target); err != nil {
		return err
	}
	if err := s.duplicate(source, target); err != nil {
		return err
	}
	c.sayf("%-40s\n", "VCopy complete")
	return nil
}

// vmove holds the whole disk in memory, so one change of disks is enough.
func (s *System) vmove(ctx context.Context, c *call) error {
	var specs [2]volumeSpec
	for i, a := range c.args {
		var err error
		if specs[i], err = s.parseVolumeSpec(a.text); err != nil {
			return a.blame(err)
		}
	}
	answer, err := c.askKey(ctx, "Warning- vmove deletes all files and PCOS.  Vmove disk? (y/n) ", 'y')
	if answer != 'y' {
		return err
	}
	for answer == 'y' {
		if err := s.moveVolume(ctx, c, specs[0], specs[1]); err != nil {
			return err
		}
		c.sayf("Finished making this copy.\n")
		if answer, err = c.askKey(ctx, "Do you want to make more copies (y or n)?", 'n'); err != nil {
			return err
		}
	}
	c.sayf("Copy operation complete\n")
	return nil
}

func (s *System) moveVolume(ctx context.Context, c *call, from, to volumeSpec) error {
	source, err := s.awaitVolume(ctx, "source", from, nil)
	switch {
	case err != nil:
		return err
	case hasGuardedFiles(source):
		s.print("Source disk is copy-protected.\nYou must use FCopy or FMove to copy files.\n")
		return ErrCopyProtected
	}
	c.sayf("Reading from source diskette\n")
	target, err := s.awaitVolume(ctx, "destination", to, &source)
	if err == nil {
		err = s.checkDestination(source, target)
	}
	if err != nil {
		return err
	}
	c.sayf("Writing to destination diskette\n")
	return s.duplicate(source, target)
}

// awaitVolume asks for a disk in drive 0, until it is another one than the source.
func (s *System) awaitVolume(ctx context.Context, role string, spec volumeSpec, source *volume) (volume, error) {
	for {
		if err := s.awaitDisk(ctx, "Please insert "+role+" diskette in drive 0:\nPress any key when ready"); err != nil {
			return volume{}, err
		}
		v, err := s.use(volumeSpec{id: "0", password: spec.password})
		switch {
		case err != nil:
			return v, err
		case source != nil && (v.drive == source.drive || v.drive.Path() == source.drive.Path() && v.Label() == source.Label()):
			s.print("Source diskette still in drive 0:\n")
			continue
		case spec.id != "" && spec.id != "0" && spec.id != v.Label().Name:
			return v, ErrVolumeNotFound
		}
		return v, s.checkEnabled(v)
	}
}
