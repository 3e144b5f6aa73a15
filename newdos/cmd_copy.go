package newdos

import (
	"fmt"
	"io"
	"strings"

	"example.com/dosfamily/newdos/internal/syntax"
)

var copyCommand = command{
	name: "COPY",
	usage: "COPY [$]FILESPEC [TO] FILESPEC\n" +
		"COPY DRIVE [$]FILESPEC [TO] FILESPEC\n" +
		"COPY DRIVE[=TRACKS] [TO] DRIVE[=TRACKS],[MM/DD/YY],OPTION...",
	summary: "Copy a file, a whole disk, or chosen files.",
	details: "A destination that starts with /, . or : takes what comes before that from the\n" +
		"source. With a drive in front, both disks share it. $ asks for one in drive 0.\n" +
		"Answer a request for a disk with !mount, and then ENTER.\n" +
		"Whole disks: FMT or NFMT formats the destination or not, and NDMW asks nothing.\n" +
		"SPW= is the source's password. NDN=, NDPW=, KDN, KDD and USD set the new label;\n" +
		"SN=, ODN=, DDND, N and Y check the old ones. BDU adjusts nothing in the copy.\n" +
		"CBF goes file by file, narrowed by USR, UPD, /EXT, ILF=list, XLF=list, DFO\n" +
		"(those that the destination has) or CFWO (ask for each).\n" +
		"Examples: COPY ADV/BAS:0 :1    COPY 0 1,,NFMT,CBF,NDMW,/BAS",
	run: (*job).copy,
}

// copy runs COPY. It hands the forms for a whole disk to copyDisk, and those for
// one file to copyFile.
func (j *job) copy() error {
	const driveStart = ":" + syntax.Digits
	p := j.args
	p.More()
	if !p.At(driveStart) {
		return j.copyFile(anyDrive)
	}
	source := j.takeDiskArgument()
	p.Need()
	if err := p.Err(); err != nil {
		return err
	}
	ahead := *p
	if ahead.At(driveStart) || ahead.Take("TO") && ahead.More() && ahead.At(driveStart) {
		*p = ahead
		return j.copyDisk(source)
	}
	return j.copyFile(source.drive)
}

// A fileCopy is the work of a COPY of one file.
type fileCopy struct {
	from, to string
	swaps    swapper

	// swapsSystem is set if drive 0 may hold another disk meanwhile.
	swapsSystem bool
}

// parseFileCopy takes the two filespecs and the options. shared is the drive that
// both disks take turns in, or anyDrive.
func parseFileCopy(p *syntax.Parser, shared int) (c fileCopy, err error) {
	c.swapsSystem = p.Take("$") || shared == 0
	c.from = p.Filespec()
	p.Need()
	c.to = p.Filespec()
	if c.to == "TO" && p.More() {
		c.to = p.Filespec()
	}
	parseDiskOptions(p, "SPDN DPDN") // the geometry of a disk that is there is detected
	if p.Err() != nil {
		return c, p.Err()
	}
	c.to = completeDestination(c.from, c.to)
	if shared == anyDrive && !c.swapsSystem {
		return c, nil
	}

	c.swaps.swapped[roleSystem] = c.swapsSystem
	if err := c.place(roleSource, &c.from, shared); err != nil {
		return c, err
	}
	err = c.place(roleDestination, &c.to, shared)
	return c, err
}

// place settles the drive of a file on a disk that may have to be swapped in.
// That is the shared one, or else the one that the filespec must name.
func (c *fileCopy) place(r role, name *string, shared int) error {
	spec, err := parseFilespec(*name)
	switch {
	case err != nil:
		return err
	case (spec.drive == anyDrive) == (shared == anyDrive):
		return ErrIllegalDrive
	case shared != anyDrive:
		spec.drive = shared
		*name = fmt.Sprintf("%s:%d", *name, shared)
	}
	c.swaps.drive[r] = spec.drive
	c.swaps.swapped[r] = spec.drive == 0 || shared != anyDrive
	return nil
}

// completeDestination fills in a destination that starts with a slash, dot or
// colon. It takes the source's text up to that same character, so that the
// destination ":1" for ADV/BAS:0 becomes ADV/BAS:1.
func completeDestination(from, to string) string {
	if to != "" && strings.Contains("/.:", to[:1]) {
		if head, _, found := strings.Cut(from, to[:1]); found {
			return head + to
		}
	}
	return to
}

func (j *job) copyFile(shared int) error {
	c, err := parseFileCopy(j.args, shared)
	if err != nil {
		return err
	}
	err = j.transferFile(&c)
	// The original needs its own disk here to fetch the code that closes a file,
	// and then the destination once more.
	for _, r := range []role{roleSystem, roleDestination} {
		if err == nil && c.swapsSystem {
			err = j.mount(&c.swaps, r)
		}
	}
	return j.remountSystem(&c.swaps, err)
}

func (j *job) transferFile(c *fileCopy) error {
	if err := j.mount(&c.swaps, roleSource); err != nil {
		return err
	}
	source, err := j.Open(c.from, SectorSize)
	if err != nil {
		return err
	}
	// Reading it all first means that a bad source leaves the destination alone.
	data, err := io.ReadAll(source)
	if err != nil {
		j.showReadError(len(data) / SectorSize)
		return err
	}
	if err := j.mount(&c.swaps, roleDestination); err != nil {
		return err
	}
	destination, _, err := j.OpenOrCreate(c.to, SectorSize)
	switch {
	case err != nil:
		return err
	case destination.disk == source.disk && destination.dec == source.dec && !c.swaps.swapped[roleDestination]:
		return j.refuse("SOURCE & DEST SAME FILE")
	}
	return destination.fill(data, 0)
}

func (j *job) showReadError(sector int) {
	j.showf("\nERROR WHILE READING SOURCE SECTOR %d\n", sector)
}

var mdcopyCommand = command{
	name:    "MDCOPY",
	usage:   "MDCOPY FILESPEC [TO] FILESPEC",
	summary: "Copy a file, also under MINI-DOS.",
	run:     (*job).mdcopy,
}

func (j *job) mdcopy() error {
	p := j.args
	from := p.FirstFilespec()
	to := p.ToFilespec()
	if err := p.End(); err != nil {
		return err
	}
	source, err := j.Open(from, SectorSize)
	if err != nil {
		return err
	}
	destination, _, err := j.OpenOrCreate(to, SectorSize)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(source)
	if err != nil {
		return err
	}
	return destination.fill(data, granulesAhead)
}
