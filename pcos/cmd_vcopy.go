package pcos

import (
	"errors"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/filespec"
)

var vcopyCommand = command{
	name:    "VCOPY",
	usage:   "vc SOURCE:,DESTINATION:",
	summary: "Copy a disk onto one of the same size.",
	details: "The copy has the same name and password.\n" +
		"Example: vc 0:,1:",
	run: (*job).vcopy,

	title: "Volume Copy ", showsTitle: true,
	options: "n", maxParams: 2,
	kinds: []paramKind{aText}, wrongKind: ErrParameter, namesParam: true,
}

func (j *job) vcopy() error {
	s := j.sys
	source, target, err := j.volumesToCopy()
	if err != nil {
		return err
	}
	if err := j.checkDestination(source, target); err != nil {
		return err
	}
	if yes, err := j.confirmWiping("Warning- vcopy deletes all files. Copy disk? (y/n) "); !yes {
		return err
	}

	// The user may have changed disks at that question, so all is checked again.
	if source, err = s.volumeIn(source.number); err != nil {
		return err
	}
	if target, err = s.volumeIn(target.number); err != nil {
		return err
	}
	if hasCopyProtectedFiles(source) {
		s.print("Disk contains proprietary files.\nUse FCopy to back it up\n")
		s.note(ErrCopyProtected)
		return nil
	}
	if err := j.checkDestination(source, target); err != nil {
		return err
	}
	if err := j.duplicate(source, target); err != nil {
		return err
	}
	j.sayf("%-40s\n", "VCopy complete")
	return nil
}

// volumesToCopy returns the two volumes that VCOPY's parameters name.
func (j *job) volumesToCopy() (source, target volume, err error) {
	// The source is looked up last, so that its drive stays the current one.
	target, targetErr := j.useVolume(j.Param(1), ErrVolumeNumber)
	source, sourceErr := j.useVolume(j.Param(0), ErrVolumeNumber)
	haveColons := strings.HasSuffix(j.Param(0).Text, ":") && strings.HasSuffix(j.Param(1).Text, ":")
	namesHardDisk := j.Param(0).Text == "10:" || j.Param(1).Text == "10:"
	lacksHardDisk := namesHardDisk && j.sys.drives.Drive(hardDisk) == nil
	switch {
	case len(j.Params) < 2:
		err = ErrParameter
	case haveColons && lacksHardDisk:
		err = ErrVolumeSizes // the original compares the drives before it looks for the disks
	case haveColons && errors.Is(errors.Join(sourceErr, targetErr), ErrVolumeNumber):
		err = ErrVolumeNumber
	case sourceErr != nil:
		err = inParameter(j.Param(0), sourceErr)
	case targetErr != nil:
		err = inParameter(j.Param(1), targetErr)
	case source.number == target.number:
		err = ErrParameter
	}
	return source, target, err
}

func hasCopyProtectedFiles(v volume) bool {
	return slices.ContainsFunc(v.Files(), func(f *disk.File) bool { return f.CopyGuard != 0 })
}

// checkDestination checks the size and the password of the volume that is to be
// written over. A folder takes the size of whatever is copied onto it.
func (j *job) checkDestination(source, target volume) error {
	if source.Medium() != target.Medium() && !target.drive.IsFolder() {
		return ErrVolumeSizes
	}
	if j.sys.release.StrictPasswords {
		return j.sys.checkEnabled(target)
	}
	return nil
}

// duplicate copies every block of one volume onto another.
func (j *job) duplicate(source, target volume) error {
	if err := j.checkWipeable(target); err != nil {
		return err
	}
	copied := target.Disk
	if target.drive.IsFolder() {
		// The files go to the host one by one, so each must be intact.
		for _, f := range source.Files() {
			if err := f.Damage(); err != nil {
				return syserr.Explainedf(ErrDiskIO, "%s: %w", source.qualify(f.Name), err)
			}
		}
		var err error
		copied, err = disk.New(source.Medium(), source.Medium().Cylinders, target.Container(), disk.Label{})
		if err != nil {
			return translate(err)
		}
	}
	if err := copied.CopyFrom(source.Disk); err != nil {
		return translate(err)
	}
	return translate(target.drive.Replace(copied))
}

var vmoveCommand = command{
	name:    "VMOVE",
	usage:   "vm [SOURCE:[,DESTINATION:]]",
	summary: "Copy a disk with drive 0 alone.",
	details: "When it asks for a disk, give !mount 0 PATH and then press ENTER.\n" +
		"The parameters are the names and passwords of the two disks.",
	run: (*job).vmove,

	title: "Volume Move", showsTitle: true, residence: untilReset,
	options: "n", maxParams: 2,
}

// vmove holds the whole disk in memory, so one change of disks is enough.
func (j *job) vmove() error {
	var specs [2]filespec.Volume
	for i, p := range j.Params {
		var err error
		if specs[i], err = j.parseVolume(p); err != nil {
			return inParameter(p, err)
		}
	}
	if yes, err := j.confirmByKey("Warning- vmove deletes all files and PCOS.  Vmove disk? (y/n) "); !yes {
		return err
	}
	for {
		if err := j.moveVolume(specs[0], specs[1]); err != nil {
			return err
		}
		j.sayf("Finished making this copy.\n")
		answer, err := j.askKey("Do you want to make more copies (y or n)?", 'n')
		if err != nil {
			return err
		}
		if answer != 'y' {
			j.sayf("Copy operation complete\n")
			return nil
		}
	}
}

func (j *job) moveVolume(from, to filespec.Volume) error {
	source, err := j.awaitVolume("source", from, nil)
	if err != nil {
		return err
	}
	if hasCopyProtectedFiles(source) {
		j.sys.print("Source disk is copy-protected.\nYou must use FCopy or FMove to copy files.\n")
		return ErrCopyProtected
	}
	j.sayf("Reading from source diskette\n")
	target, err := j.awaitVolume("destination", to, &source)
	if err != nil {
		return err
	}
	if err := j.checkDestination(source, target); err != nil {
		return err
	}
	j.sayf("Writing to destination diskette\n")
	return j.duplicate(source, target)
}

// awaitVolume asks for a disk in drive 0, and checks its name and password. If
// source is not nil, it asks again for as long as that disk is still in the drive.
func (j *job) awaitVolume(role string, spec filespec.Volume, source *volume) (volume, error) {
	s := j.sys
	for {
		if err := s.awaitDisk(j.ctx, "Please insert "+role+" diskette in drive 0:\nPress any key when ready"); err != nil {
			return volume{}, err
		}
		v, err := s.use(filespec.Volume{ID: "0", Password: spec.Password})
		if err != nil {
			return volume{}, err
		}
		if source != nil && isSameDisk(v, *source) {
			s.print("Source diskette still in drive 0:\n")
			continue
		}
		if spec.ID != "" && spec.ID != "0" && spec.ID != v.Label().Name {
			return volume{}, ErrVolumeNotFound
		}
		return v, s.checkEnabled(v)
	}
}

// isSameDisk also recognises a disk that has been mounted a second time.
func isSameDisk(a, b volume) bool {
	return a.drive == b.drive || a.drive.Path() == b.drive.Path() && a.Label() == b.Label()
}
