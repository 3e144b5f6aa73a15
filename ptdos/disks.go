package ptdos

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

func (j *job) dcheck() error {
	a, err := j.parse(0, unitKey)
	unit, unitErr := j.unitOf(a)
	if err := cmp.Or(err, unitErr); err != nil {
		return err
	}
	files, err := j.directory(unit)
	for _, f := range files {
		if fault := cmp.Or(translate(f.Flaw()), j.needBuffer(f.Spec().BlockSize)); fault != nil {
			j.passOver(f.Name(), fault)
		}
	}
	return err
}

func (j *job) recover() error {
	a, err := j.parse(0, unitKey)
	d, diskErr := j.diskOf(a)
	if err := cmp.Or(err, diskErr, j.unlocked()); err != nil {
		return err
	}
	count, err := d.Recover()
	if count > 0 {
		j.printf("%d SECTORS RECOVERED\n", count)
	}
	return translate(err)
}

func (j *job) diskcopy() error {
	a, err := j.parse(2, "S")
	o, optionErr := parseOptions(a.keyed["S"], "CFVW")
	if err := cmp.Or(err, optionErr); err != nil {
		return err
	}
	var units []int
	for _, arg := range a.positional {
		unit, err := j.parseUnit(strings.TrimPrefix(arg, "/"))
		if err != nil {
			return err
		}
		units = append(units, unit)
	}
	task, err := j.chooseTask(units, o)
	if err != nil {
		return err
	}
	if !o.off('W') {
		if proceed, err := j.awaitDisks(task.title); !proceed {
			return err
		}
	}
	var disks []*disk.Disk
	for _, unit := range units {
		d, err := j.diskIn(unit)
		if err != nil {
			return err
		}
		disks = append(disks, d)
	}
	if err := task.run(disks); err != nil {
		return err
	}
	j.printf("%s COMPLETE\n", strings.Fields(task.title)[0])
	return nil
}

// A diskTask is one of the things that DISKCOPY does.
type diskTask struct {
	title string
	run   func([]*disk.Disk) error
}

func (j *job) chooseTask(units []int, o options) (task diskTask, err error) {
	chosen := ""
	for _, letter := range "CFV" {
		if o[letter] {
			chosen += string(letter)
		}
	}
	switch {
	case len(units) == 0:
		return task, ErrValueExpected
	case len(chosen) > 1, len(units) == 2 && chosen != "" && chosen != "V":
		return task, ErrIllegalOption
	case len(units) == 1 && chosen == "":
		return task, ErrOptionExpected
	case len(units) == 2 && units[0] == units[1]:
		return task, ErrUnitConflict
	}
	first, last, retry := units[0], units[len(units)-1], !o.off('W')
	switch {
	case chosen == "V" && first == last:
		return diskTask{fmt.Sprint("VERIFY UNIT ", first), verify}, nil
	case chosen == "V":
		return diskTask{fmt.Sprint("VERIFY UNIT ", first, " AGAINST ", last), verify}, nil
	case last == 0 || last == j.globals.Get(global.Unit):
		return task, syserr.Explainedf(ErrIllegalUnit, "unit 0 and the default unit cannot be written over")
	case chosen == "C":
		task = diskTask{fmt.Sprint("CONDITION UNIT ", last), func([]*disk.Disk) error { return j.overwrite(last, disk.Conditioned()) }}
	case chosen == "F":
		task = diskTask{fmt.Sprint("FORMAT UNIT ", last), func([]*disk.Disk) error { return j.overwrite(last, disk.New(global.Default())) }}
	default:
		task = diskTask{fmt.Sprint("DISKCOPY UNIT ", first, " TO ", last), func(d []*disk.Disk) error { return j.copyDisk(d[0], last, retry) }}
	}
	return task, j.unlocked()
}

// awaitDisks waits for RETURN, and meanwhile lets the user change disks. Any
// other answer calls the command off.
func (j *job) awaitDisks(title string) (proceed bool, err error) {
	j.console.EndLine()
	j.console.Printf("%s\n", title)
	prompt := func() { j.console.Print("C/R TO CONTINUE, ESC TO ABORT: ") }
	if j.console.Terminal() == nil {
		line, err := j.console.ReadCommand(j.ctx, prompt)
		j.console.EndLine()
		return err == nil && strings.Trim(line, blanks) == "", err
	}
	for {
		prompt()
		key, err := j.console.ReadKey(j.ctx)
		if key != '!' || j.console.HostCommand == nil {
			j.console.EndLine()
			return err == nil && key == shell.KeyEnter, err
		}
		line, err := j.console.EditLine(j.ctx, "!")
		if err == nil && strings.HasPrefix(line, "!") {
			err = j.console.HostCommand(j.ctx, line)
		}
		if err != nil {
			return false, err
		}
	}
}

func verify(disks []*disk.Disk) error {
	for _, d := range disks {
		if bad := d.Unreadable(); len(bad) > 0 {
			return complaint{ErrCannotFindSector, "CAN'T READ " + strings.ToUpper(bad[0].String())}
		}
	}
	if place, differ := disks[0].Difference(disks[len(disks)-1]); differ {
		return complaint{ErrReadBackFailed, "THE DISKETTES DIFFER AT " + strings.ToUpper(place.String())}
	}
	return nil
}

// copyDisk copies a bad sector as a bad one, so that no file is silently wrong.
func (j *job) copyDisk(from *disk.Disk, to int, offerRetry bool) error {
	if j.drives.Drive(to).IsFolder() {
		damage := from.Fault()
		for _, f := range from.Files() {
			if !f.IsStructure() {
				damage = cmp.Or(damage, f.Damage())
			}
		}
		if damage != nil && !errors.Is(damage, disk.ErrUnformatted) {
			return translate(fmt.Errorf("a folder cannot hold a damaged diskette, so copy it to an image: %w", damage))
		}
	}
	for _, place := range from.Unreadable() {
		for again := true; again; {
			err := j.say(j.ctx, "READ ERROR AT %s\n", strings.ToUpper(place.String()))
			if again = offerRetry && err == nil; again {
				again, err = j.confirm("RETRY? ")
			}
			if err != nil {
				return err
			}
		}
		j.setback(ErrCannotFindSector)
	}
	return j.overwrite(to, from)
}

func (j *job) overwrite(unit int, with *disk.Disk) error {
	old, err := j.mounted(unit)
	if err != nil {
		return err
	}
	if err := old.Guard().ReadOnly(); err != nil {
		return translate(err)
	}
	copied, err := with.CopyOnto(old)
	if err == nil {
		err = j.closeFrom(j.ctx, standardFiles, unit)
	}
	if err != nil {
		return err
	}
	return translate(j.drives.Drive(unit).Replace(copied))
}
