package newdos

import "example.com/dosfamily/newdos/internal/disk"

// This file has the commands that change what the directory says about a file,
// or about the disk.

var attribCommand = command{
	name:    "ATTRIB",
	usage:   "ATTRIB FILESPEC OPTION...",
	summary: "Set a file's flags and passwords.",
	details: "INV and VIS hide the file from DIR and show it. UPD=password gives full access,\n" +
		"and ACC=password as much as PROT= allows: LOCK, EXEC, READ, WRITE, RENAME, KILL\n" +
		"or FULL. ASE=N stops the file from growing, ASC=N from shrinking. UDF=Y|N sets\n" +
		"the update flag, and LRL=n the record length.\n" +
		"Example: ATTRIB GAME/CMD UPD=MINE,PROT=EXEC",
	run: (*job).attrib,
}

func (j *job) attrib() error {
	p := j.args
	f, err := j.Open(p.FirstFilespec(), SectorSize)
	if err != nil {
		return err
	}
	if !p.At(", ") {
		return ErrIllegalKeyword
	}
	if f.level != disk.LevelFull {
		return ErrFileAccessDenied
	}
	wanted, err := f.file(disk.LevelFull)
	if err != nil {
		return err
	}
	for p.More() {
		j.takeAttribute(&wanted)
	}
	if err := p.Err(); err != nil {
		return err
	}
	return f.setEntry(wanted)
}

// levelNames are the values of PROT=, which says what the access password allows.
var levelNames = map[string]disk.Level{
	"FULL": disk.LevelFull, "KILL": disk.LevelKill, "RENAME": disk.LevelRename, "NAME": disk.LevelRename,
	"WRITE": disk.LevelWrite, "READ": disk.LevelRead, "EXEC": disk.LevelExec, "LOCK": disk.LevelLock,
}

func (j *job) takeAttribute(file *disk.File) {
	p := j.args
	switch {
	case p.Take("INV"):
		file.Invisible = true
	case p.Take("VIS"):
		file.Invisible = false
	case p.Take("PROT="):
		level, known := levelNames[p.Word(disk.NameLength)]
		if !known {
			p.Fail(ErrIllegalKeyword)
		}
		file.Level = level
	case p.Take("ACC="):
		file.Access = p.Password()
	case p.Take("UPD="):
		file.Update = p.Password()
	case p.Take("ASE="):
		file.NoGrow = !p.YesNo()
	case p.Take("ASC="):
		file.NoShrink = !p.YesNo()
	case p.Take("UDF="):
		file.Updated = p.YesNo()
	case p.Take("LRL="):
		file.LRL = p.Number(1, SectorSize)
	default:
		p.Fail(ErrIllegalKeyword)
	}
}

var protCommand = command{
	name:    "PROT",
	usage:   "PROT [PASSWORD:]DRIVE OPTION...",
	summary: "Set a disk's name, date and password.",
	details: "NAME=, DATE= and PW= set those. RUF resets all update flags. LOCK gives each\n" +
		"visible file the disk's password, and UNLOCK takes their passwords away.",
	run: (*job).prot,
}

func (j *job) prot() error {
	drive, d, err := j.unlockDisk()
	if err != nil {
		return err
	}
	o := protOptions{label: d.Label()}
	if err := j.takeProtOptions(&o); err != nil {
		return err
	}
	files, err := d.Files()
	if err != nil {
		return entering.translate(err)
	}
	if err := d.SetLabel(o.label); err != nil {
		return entering.translate(err)
	}
	for _, file := range files {
		if _, err := j.openListed(drive, d, file).edit(o.apply); err != nil {
			return err
		}
	}
	return nil
}

type protOptions struct {
	label                      disk.Label
	resetUpdated, lock, unlock bool
}

func (j *job) takeProtOptions(o *protOptions) error {
	p := j.args
	if p.Rest() == "" {
		return ErrIllegalKeyword
	}
	for p.More() {
		switch {
		case p.Take("NAME="):
			o.label.Name = []byte(p.Text(disk.LabelLength))
		case p.Take("DATE="):
			o.label.Date = []byte(p.Text(disk.DateLength))
		case p.Take("PW="):
			o.label.Password = p.Password()
		case p.Take("RUF"):
			o.resetUpdated = true
		case p.Take("LOCK"):
			o.lock = true
		case p.Take("UNLOCK"):
			o.unlock = true
		default:
			p.Fail(ErrIllegalKeyword)
		}
	}
	return p.Err()
}

// apply changes a file's entry as the options say.
func (o protOptions) apply(f *disk.File) {
	if o.resetUpdated {
		f.Updated = false
	}
	switch {
	case f.System || f.Invisible:
		// Such files keep their passwords.
	case o.unlock:
		f.Update, f.Access = disk.NoPassword, disk.NoPassword
	case o.lock:
		f.Update, f.Access = o.label.Password, o.label.Password
	}
}

var autoCommand = command{
	name:    "AUTO",
	usage:   "AUTO [COMMAND]",
	summary: "Set or clear the command that BOOT runs.",
	details: "It is kept on the disk in drive 0, and may have 31 characters.",
	run:     (*job).auto,
}

func (j *job) auto() error {
	j.args.More()
	line := j.args.Rest()
	if len(line) > disk.AutoLength {
		return ErrBadParameter
	}
	d, err := j.diskIn(0)
	if err != nil {
		return err
	}
	label := d.Label()
	label.Auto = []byte(line)
	return entering.translate(d.SetLabel(label))
}

var wrdirpCommand = command{
	name:    "WRDIRP",
	usage:   "WRDIRP DRIVE",
	summary: "Restore the address marks of a directory.",
	run:     (*job).wrdirp,
}

// wrdirp rewrites the directory's sectors with the address mark by which the
// original tells them from those of files.
func (j *job) wrdirp() error {
	j.args.More()
	drive := j.takeDrive()
	if err := j.args.End(); err != nil {
		return err
	}
	if !j.enabled(optionMarkCommand) {
		return ErrDiskAccessDenied
	}
	d, err := j.rawDisk(drive)
	if err != nil {
		return err
	}
	if !d.IsFormatted() {
		return ErrNotFoundDuringRead // The boot sector says where the directory is.
	}
	return writing.translate(d.MarkDirectory(j.marksForModelIII()))
}

func (j *job) marksForModelIII() bool { return j.isModelIII() || j.enabled(optionModelIIIMark) }
