package newdos

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
)

var dirCommand = command{
	name:    "DIR",
	usage:   "DIR [$][DRIVE] [A] [S] [I] [U] [/EXT] [P]",
	summary: "List the files on a disk.",
	details: "A shows sizes and flags. S adds system files and I invisible ones. U selects\n" +
		"updated files, and /EXT those with that extension. P prints the list. $ waits\n" +
		"for the disk to be mounted.",
	run: (*job).dir,
}

func (j *job) dir() error {
	o, err := j.takeDirOptions()
	if err != nil {
		return err
	}
	if !o.swap {
		return j.listDirectory(o)
	}
	if err := j.awaitEnter(j.ctx, fmt.Sprintf("MOUNT TARGET DISKETTE ON DRIVE %d  (ENTER)", o.drive)); err != nil {
		return err
	}
	err = j.listDirectory(o)
	if o.drive != systemDrive || isInterruption(err) {
		return err
	}
	mountErr := j.awaitEnter(j.ctx, "MOUNT SYSTEM DISKETTE ON DRIVE 0  (ENTER)")
	return cmp.Or(err, mountErr)
}

type dirOptions struct {
	selection
	drive     int
	swap      bool // $: ask for the disk first
	all       bool // A: show each file's size and flags
	system    bool // S: list system files too
	invisible bool // I: list invisible files too
	print     bool // P: send the list to the printer
}

func (j *job) takeDirOptions() (o dirOptions, err error) {
	// The default may come from a machine with more drives than have a disk here.
	if usual := j.option(optionDirDrive); j.drives.Drive(usual) != nil {
		o.drive = usual
	}
	p := j.args
	p.More()
	p.Take(":")
	o.swap = p.Take("$")
	if p.At(syntax.Digits) {
		o.drive, err = strconv.Atoi(p.Span(syntax.Digits, syntax.Unlimited))
		if err != nil {
			return o, ErrIllegalDrive
		}
		p.More()
	}
	switches := map[string]*bool{"A": &o.all, "S": &o.system, "I": &o.invisible, "U": &o.updated, "P": &o.print}
	for ; p.Err() == nil && p.Rest() != ""; p.More() {
		if o.takeExtension(p) {
			continue
		}
		on := switches[p.Text(1)]
		if on == nil {
			return o, ErrIllegalKeyword
		}
		*on = true
	}
	return o, p.Err()
}

// lists reports whether DIR shows a file. A selection reaches hidden files too.
func (o dirOptions) lists(f disk.File) bool {
	switch {
	case o.selection != selection{}:
		return o.includes(f)
	case f.System:
		return o.system
	}
	return !f.Invisible || o.invisible
}

func (j *job) listDirectory(o dirOptions) error {
	const heading = "                    EOF    LRL   RECS GRANS EXTS  SIUEC....UAL"
	d, err := j.diskIn(o.drive)
	if err != nil {
		return err
	}
	files, readErr := d.Files() // The files of the readable sectors are still listed.
	files = slices.DeleteFunc(files, func(f disk.File) bool { return !o.lists(f) })

	pages := j.newPager(o.print)
	pages.line(driveLine(o.drive, d))
	pages.line(" ")
	if o.all {
		pages.heading = heading
		pages.line(heading)
		for _, f := range files {
			pages.line(fileLine(d, f))
		}
	} else {
		listNames(pages, files)
	}
	if err := pages.end(); err != nil {
		return err
	}
	return reading.translate(readErr)
}

func listNames(pages *pager, files []disk.File) {
	const namesPerLine = 4
	for row := range slices.Chunk(files, namesPerLine) {
		var line strings.Builder
		for _, f := range row {
			fmt.Fprintf(&line, "%-15s", visible(f.Name.String()))
		}
		pages.line(line.String() + " ")
	}
	if len(files) == 0 {
		pages.line(" ")
	}
}

// driveLine gives a disk's label, its tracks, and its free directory entries and granules.
func driveLine(drive int, d *disk.Disk) string {
	label := d.Label()
	return visible(fmt.Sprintf("DRIVE%4d  %-8s  %-8s%5d TRKS%5d FDES%6d GRANS",
		drive, fs.NameString(label.Name), fs.NameString(label.Date), d.Geometry().TC, d.FreeEntries(), d.FreeGranules()))
}

func fileLine(d *disk.Disk, f disk.File) string {
	space, _ := d.Space(f.DEC) // A broken chain of entries shows as far as it goes.
	records := (f.Size + f.LRL - 1) / f.LRL
	return fmt.Sprintf("%-15s%6d/%03d%5d%7d%6d%5d  %s%d ", visible(f.Name.String()),
		f.Size/SectorSize, f.Size%SectorSize, f.LRL, records, space.Granules(), len(space.Extents), fileFlags(f), f.Level)
}

// fileFlags has a letter for each flag that is set, and a dot for each that is not.
func fileFlags(f disk.File) string {
	flag := func(set bool, letter string) string {
		if set {
			return letter
		}
		return "."
	}
	return flag(f.System, "S") + flag(f.Invisible, "I") + flag(f.Updated, "U") +
		flag(f.NoGrow, "E") + flag(f.NoShrink, "C") + "...." +
		flag(f.Update != disk.NoPassword, "U") + flag(f.Access != disk.NoPassword, "A")
}

var freeCommand = command{
	name:    "FREE",
	usage:   "FREE [P]",
	summary: "Show the free entries and granules of each disk.",
	details: "A granule is 1280 bytes. P prints the list.",
	run:     (*job).free,
}

func (j *job) free() error {
	to := deviceDisplay
	if j.args.More() && j.args.Take("P") {
		to = devicePrinter
	}
	if err := j.args.End(); err != nil {
		return err
	}
	j.devices.write(j.ctx, to, " \n")
	for drive := range j.drives.All() {
		d, err := j.diskIn(drive)
		if err != nil {
			return err
		}
		j.devices.write(j.ctx, to, driveLine(drive, d)+"\n")
	}
	return nil
}
