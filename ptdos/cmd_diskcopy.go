package ptdos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

var diskcopyCommand = command{
	name:    "DISKCOPY",
	usage:   "DISKCOPY FROM,TO[,S=[V][-W]]\nDISKCOPY /U,S=C|F|V[-W]",
	summary: "Copy, compare, condition, format or read a whole diskette.",
	details: "V compares two diskettes, or reads one. C conditions, and F formats. Unless -W\n" +
		"is given it first waits for RETURN, and meanwhile takes !mount. Unit 0 and the\n" +
		"default unit cannot be written over.",
	run: (*job).diskcopy,
}

// A diskTask is one of the things that DISKCOPY does.
type diskTask struct {
	verb     string // CONDITION, FORMAT, VERIFY or DISKCOPY
	from, to int    // the same unit for a task that needs only one
	waits    bool   // the user is asked before the start, and after a read error
}

func (t diskTask) title() string {
	switch {
	case t.from == t.to:
		return fmt.Sprintf("%s UNIT %d", t.verb, t.from)
	case t.verb == "VERIFY":
		return fmt.Sprintf("VERIFY UNIT %d AGAINST %d", t.from, t.to)
	}
	return fmt.Sprintf("DISKCOPY UNIT %d TO %d", t.from, t.to)
}

func (j *job) diskcopy() error {
	task, err := j.parseDiskTask()
	if err != nil {
		return err
	}
	if task.verb != "VERIFY" {
		if task.to == 0 || task.to == j.sys.globals.Get(global.Unit) {
			return syserr.Explainedf(ErrIllegalUnit, "unit 0 and the default unit cannot be written over")
		}
		if err := j.sys.checkUnlocked(); err != nil {
			return err
		}
	}
	if task.waits {
		if proceed, err := j.awaitDisks(task.title()); !proceed {
			return err
		}
	}
	if err := j.carryOut(task); err != nil {
		return err
	}
	j.printf("%s COMPLETE\n", task.verb)
	return nil
}

func (j *job) parseDiskTask() (diskTask, error) {
	a, options, err := j.parseWithOptions(2, "CFVW")
	if err != nil {
		return diskTask{}, err
	}
	var units []int
	for _, arg := range a.Positional {
		unit, err := j.sys.parseUnit(strings.TrimPrefix(arg, "/"))
		if err != nil {
			return diskTask{}, err
		}
		units = append(units, unit)
	}
	var verbs []string
	for _, verb := range []string{"CONDITION", "FORMAT", "VERIFY"} {
		if options[rune(verb[0])] {
			verbs = append(verbs, verb)
		}
	}
	switch {
	case len(units) == 0:
		return diskTask{}, ErrValueExpected
	case len(verbs) > 1, len(units) == 2 && (options['C'] || options['F']):
		return diskTask{}, ErrIllegalOption
	case len(units) == 1 && len(verbs) == 0:
		return diskTask{}, ErrOptionExpected
	case len(units) == 2 && units[0] == units[1]:
		return diskTask{}, ErrUnitConflict
	}
	task := diskTask{verb: "DISKCOPY", from: units[0], to: units[len(units)-1], waits: !options.Off('W')}
	if len(verbs) == 1 {
		task.verb = verbs[0]
	}
	return task, nil
}

// awaitDisks waits for RETURN, and meanwhile lets the user change disks with host
// commands. Any other answer calls the command off.
func (j *job) awaitDisks(title string) (proceed bool, err error) {
	console := j.sys.console
	host, screen := console.host, console.screen
	screen.stopPainting()
	screen.endLine()
	screen.print(title + "\n")
	prompt := func() { screen.print("C/R TO CONTINUE, ESC TO ABORT: ") }
	if host.Terminal() == nil {
		line, err := console.readHostCommand(j.ctx, prompt)
		screen.endLine()
		return err == nil && strings.Trim(line, args.Blanks) == "", err
	}
	for {
		prompt()
		key, err := console.readKey(j.ctx)
		if key != '!' || host.HostCommand == nil {
			screen.endLine()
			return err == nil && key == shell.KeyEnter, err
		}
		line, err := host.EditLine(j.ctx, "!")
		if err == nil && strings.HasPrefix(line, "!") {
			err = host.HostCommand(j.ctx, line)
		}
		if err != nil {
			return false, err
		}
	}
}

func (j *job) carryOut(task diskTask) error {
	from, err := j.sys.diskIn(task.from)
	if err != nil {
		return err
	}
	to, err := j.sys.diskIn(task.to)
	if err != nil {
		return err
	}
	switch task.verb {
	case "VERIFY":
		return verifyDisks(from, to)
	case "CONDITION": // marks out the sectors, as a new diskette needs before it is formatted
		return j.overwriteDisk(task.to, disk.Conditioned())
	case "FORMAT":
		return j.overwriteDisk(task.to, disk.New(global.Default()))
	}
	return j.copyDisk(from, task)
}

func verifyDisks(a, b *disk.Disk) error {
	for _, d := range []*disk.Disk{a, b} {
		if bad := d.Unreadable(); len(bad) > 0 {
			return complaint{ErrCannotFindSector, "CAN'T READ " + strings.ToUpper(bad[0].String())}
		}
	}
	if place, differ := a.Difference(b); differ {
		return complaint{ErrReadBackFailed, "THE DISKETTES DIFFER AT " + strings.ToUpper(place.String())}
	}
	return nil
}

// copyDisk copies a bad sector as a bad one, so that no file is silently wrong.
func (j *job) copyDisk(from *disk.Disk, task diskTask) error {
	if j.sys.drives.Drive(task.to).IsFolder() {
		if damage := firstDamage(from); damage != nil {
			return fromDisk(fmt.Errorf("a folder cannot hold a damaged diskette, so copy it to an image: %w", damage))
		}
	}
	for _, place := range from.Unreadable() {
		if err := j.showReadError(place, task.waits); err != nil {
			return err
		}
		j.setback(ErrCannotFindSector)
	}
	return j.overwriteDisk(task.to, from)
}

// firstDamage returns why the directory or one of the user's files cannot be read.
func firstDamage(d *disk.Disk) error {
	if _, err := d.Volumes()[0].List(); err != nil {
		return err
	}
	for _, f := range d.Files() {
		if err := f.Damage(); err != nil && !f.IsStructure() {
			return err
		}
	}
	return nil
}

// showReadError reports a bad sector, and again for as long as the user retries it.
func (j *job) showReadError(place disk.Place, offerRetry bool) error {
	for {
		err := j.sys.console.say(j.ctx, "READ ERROR AT %s\n", strings.ToUpper(place.String()))
		if err != nil || !offerRetry {
			return err
		}
		if retry, err := j.confirm("RETRY? "); err != nil || !retry {
			return err
		}
	}
}

// overwriteDisk makes the disk in a unit a copy of another. It closes the files
// that are open there, since they would write into the new disk.
func (j *job) overwriteDisk(unit int, with *disk.Disk) error {
	old, err := j.sys.mounted(unit)
	if err != nil {
		return err
	}
	if err := old.Guard().ReadOnly(); err != nil {
		return fromDisk(err)
	}
	copied, err := with.CopyOnto(old)
	if err != nil {
		return err
	}
	if err := j.sys.closeFrom(j.ctx, standardFiles, unit); err != nil {
		return err
	}
	return fromDisk(j.sys.drives.Drive(unit).Replace(copied))
}
