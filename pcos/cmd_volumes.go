package pcos

import (
	"strings"

	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/filespec"
)

var vrenameCommand = command{
	name:    "VRENAME",
	usage:   "vr VOLUME:[,NAME]",
	summary: "Name a disk, or remove its name.",
	run:     (*job).vrename,

	title: "Volume Rename", showsTitle: true,
	options: "n", maxParams: 2,
	kinds: []paramKind{aText, aText | leftOut}, wrongKind: ErrDataType,
}

func (j *job) vrename() error {
	v, err := j.volumeToRelabel()
	if err != nil {
		return err
	}
	label := v.Label()
	if label.Name, err = j.newVolumeName(j.Param(1)); err != nil {
		return err
	}
	return j.relabel(v, label)
}

var vpassCommand = command{
	name:    "VPASS",
	usage:   "vp VOLUME:,PASSWORD",
	summary: "Give a disk a password.",
	details: "It is needed once after each change of disk, as in: fl 1/PASSWORD:readme",
	run:     (*job).vpass,

	title: "Volume Password", showsTitle: true,
	options: "n", minParams: 2, maxParams: 2,
	kinds: []paramKind{aText}, wrongKind: ErrDataType,
}

func (j *job) vpass() error {
	v, err := j.volumeToRelabel()
	if err != nil {
		return err
	}
	label := v.Label()
	label.Password = j.Param(1).Text
	if !j.sys.release.Names.ValidName(label.Password) {
		return ErrParameter
	}
	return j.relabel(v, label)
}

var vdepassCommand = command{
	name:    "VDEPASS",
	usage:   "vd VOLUME/PASSWORD:",
	summary: "Remove a disk's password.",
	run:     (*job).vdepass,

	title: "Volume Delete password ", showsTitle: true,
	options: "n", maxParams: 1,
	kinds: []paramKind{aText}, wrongKind: ErrDataType,
}

func (j *job) vdepass() error {
	v, err := j.volumeToRelabel()
	if err != nil {
		return err
	}
	label := v.Label()
	// Release 2.0 wants the password in this very command.
	given, _ := j.parseVolume(j.Param(0))
	if j.sys.release.StrictPasswords && label.Password != "" && given.Password != label.Password {
		return ErrVolumeNotEnabled
	}
	label.Password = ""
	return j.relabel(v, label)
}

// volumeToRelabel returns the volume in the first parameter, which must be enabled.
func (j *job) volumeToRelabel() (volume, error) {
	if name := j.Param(0).Text; len(name) > 1 && !strings.HasSuffix(name, ":") {
		// The original looks the name up before it notices that it is a file's.
		if _, err := j.sys.findFile(name); err != nil {
			return volume{}, err
		}
	}
	spec, err := j.parseVolume(j.Param(0))
	if err != nil {
		return volume{}, err
	}
	return j.sys.useEnabled(spec)
}

// relabel gives a volume a new name or password. The volume stays enabled.
func (j *job) relabel(v volume, label disk.Label) error {
	if err := v.SetLabel(label); err != nil {
		return translate(err)
	}
	j.sys.enable(v)
	return nil
}

// newVolumeName checks a name for a volume, which may be absent.
func (j *job) newVolumeName(p cmdline.Param) (string, error) {
	if p.Text != "" && !j.sys.release.Names.ValidName(p.Text) {
		return "", ErrParameter
	}
	return p.Text, nil
}

// parseVolume parses a parameter that is a volume with its colon, and nothing more.
func (j *job) parseVolume(p cmdline.Param) (filespec.Volume, error) {
	if !strings.HasSuffix(p.Text, ":") {
		return filespec.Volume{}, ErrParameter
	}
	spec, err := j.sys.parseSelection(p.Text)
	return spec.Volume, err
}

// useVolume finds the volume that a parameter names, and makes it the current one.
// The commands differ in their error for a text without a colon at its end.
func (j *job) useVolume(p cmdline.Param, noColon Error) (volume, error) {
	if kindOf(p) == aText && !strings.HasSuffix(p.Text, ":") && j.sys.release.ErrorsByCommand {
		return volume{}, noColon
	}
	spec, err := j.parseVolume(p)
	if err != nil {
		return volume{}, err
	}
	return j.sys.use(spec)
}

// useVolumeOrCurrent is useVolume for a parameter that may be absent.
func (j *job) useVolumeOrCurrent(p cmdline.Param, noColon Error) (volume, error) {
	if p.Absent() {
		return j.sys.volumeIn(j.sys.current)
	}
	return j.useVolume(p, noColon)
}

var valphaCommand = command{
	name:    "VALPHA",
	usage:   "va [VOLUME:]",
	summary: "Sort the directory.",
	details: "Capitals come before small letters, and the system file stays first.",
	run:     (*job).valpha,

	title: "Volume Alphabetize", showsTitle: true,
	options: "n", maxParams: 1,
}

func (j *job) valpha() error {
	v, err := j.useVolumeOrCurrent(j.Param(0), ErrVolumeNumber)
	if err != nil {
		return err
	}
	if err := j.sys.checkEnabled(v); err != nil {
		return err
	}
	system := systemFileOf(v)
	sortKey := func(f *disk.File) string {
		switch {
		case f == system:
			return "" // the bootstrap looks only at the first entry
		case f.Hidden && f.Name != "":
			// In the directory, CR replaces the first character of a hidden name.
			return "\r" + string([]rune(f.Name)[1:])
		}
		return f.Name
	}
	compare := func(a, b *disk.File) int { return strings.Compare(sortKey(a), sortKey(b)) }
	return translate(v.Sort(compare, j.sys.release.SortKeepsDeleted))
}

// systemFileOf returns the file from which a volume starts the system, or nil.
func systemFileOf(v volume) *disk.File {
	files := v.Files()
	if len(files) > 0 && (startsWith(files[0], systemFileMark) || startsWith(files[0], configurationMark)) {
		return files[0]
	}
	f, _ := v.Find(systemFileName)
	return f
}

var vverifyCommand = command{
	name:    "VVERIFY",
	usage:   "vv [VOLUME:]",
	summary: "Read every sector of the hard disk.",
	run:     (*job).vverify,

	title: "Volume Verify", showsTitle: true,
	options: "n", maxParams: 1,
}

func (j *job) vverify() error {
	v, err := j.useVolumeOrCurrent(j.Param(0), ErrDataType)
	if err != nil {
		return err
	}
	if v.Medium() != disk.Hard {
		return ErrVolumeSizes
	}
	var failures []error
	for cylinder := range disk.Hard.Cylinders {
		if err := j.ctx.Err(); err != nil {
			return err
		}
		j.sayf("Cylinder:%d\n", cylinder)
		for head := range disk.Hard.Heads {
			j.sayf("\t\tTesting Side:%d\n", head)
			failures = append(failures, v.Verify(cylinder, head)...)
		}
	}
	j.sayf("Total Errors..........%d\n", len(failures))
	if len(failures) > 0 {
		return translate(failures[0])
	}
	return nil
}
