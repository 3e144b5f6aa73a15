package newdos

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"example.com/dosfamily/newdos/internal/diskopt"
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
	p := j.args
	p.More()
	if !atDrive(*p) {
		return j.copyFile(anyDrive)
	}
	source := j.takeDiskArgument()
	ahead := *p
	ahead.To()
	switch {
	case ahead.Err() != nil:
		return ahead.Err()
	case atDrive(ahead):
		*p = ahead
		return j.copyDisk(source)
	}
	p.Need()
	return j.copyFile(source.drive)
}

// A fileCopy is the work of a COPY of one file.
type fileCopy struct {
	*job
	from, to string
	swaps    swapper

	// shared is the drive that both disks take turns in, or anyDrive.
	shared int

	// needsDrives is set if both filespecs must say where the file is.
	needsDrives bool
}

func (j *job) copyFile(shared int) error {
	c := fileCopy{job: j, shared: shared}
	if err := c.takeArguments(); err != nil {
		return err
	}
	err := c.transfer()
	// The original needs its own disk here to fetch the code that closes a file,
	// and then the destination once more.
	if err == nil && c.swaps.swapped[roleSystem] {
		err = j.mount(&c.swaps, roleSystem)
		if err == nil {
			err = j.mount(&c.swaps, roleDestination)
		}
	}
	return j.remountSystem(&c.swaps, err)
}

// takeArguments takes the two filespecs and the options.
func (c *fileCopy) takeArguments() (err error) {
	p := c.args
	swapsSystem := p.Take("$") || c.shared == systemDrive
	from := p.Argument()
	p.To()
	to := completeDestination(from, p.Argument())
	options := diskopt.Parse(p, diskopt.ForFileCopy)
	if err := p.Err(); err != nil {
		return err
	}
	c.swaps.swapped[roleSystem] = swapsSystem
	c.needsDrives = swapsSystem || options.Has(diskopt.SPDN|diskopt.DPDN)
	if c.from, err = c.place(roleSource, from); err != nil {
		return err
	}
	c.to, err = c.place(roleDestination, to)
	return err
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

// place settles which drive a file is in, and whether its disk has to be asked
// for. It returns the filespec with which to open the file.
func (c *fileCopy) place(r role, argument string) (filespec string, err error) {
	filespec = syntax.Heeded(argument)
	_, driveText, hasDrive := strings.Cut(argument, ":")
	switch {
	case c.shared != anyDrive && hasDrive:
		return "", ErrIllegalDrive
	case c.shared != anyDrive:
		c.swaps.drive[r] = c.shared
		c.swaps.swapped[r] = true
		return fmt.Sprintf("%s:%d", filespec, c.shared), nil
	case !hasDrive && c.needsDrives:
		return "", ErrIllegalDrive
	case !hasDrive:
		// The original looks for such a file at once, so this error comes first.
		_, err := c.Open(filespec, SectorSize)
		if r == roleDestination && errors.Is(err, ErrFileNotInDirectory) {
			err = nil
		}
		return filespec, err
	}
	p := newParser(driveText)
	drive := p.Decimal(0, math.MaxUint8)
	p.Fail(c.SelectDrive(drive))
	c.swaps.drive[r] = drive
	c.swaps.swapped[r] = drive == systemDrive && c.swaps.swapped[roleSystem]
	return filespec, p.Err()
}

func (c *fileCopy) transfer() error {
	if err := c.mount(&c.swaps, roleSource); err != nil {
		return err
	}
	source, err := c.Open(c.from, SectorSize)
	if err != nil {
		return err
	}
	// Reading it all first means that a bad source leaves the destination alone.
	data, err := io.ReadAll(source)
	if err != nil {
		c.show(readErrorHeading(len(data) / SectorSize))
		return err
	}

	if err := c.mount(&c.swaps, roleDestination); err != nil {
		return err
	}
	destination, _, err := c.OpenOrCreate(c.to, SectorSize)
	if err != nil {
		return err
	}
	isSameFile := destination.disk == source.disk && destination.dec == source.dec
	// The original misses that if only the source names its drive, and then writes
	// the file back as it was.
	goesUnnoticed := strings.Contains(c.from, ":") && !strings.Contains(c.to, ":")
	if isSameFile && !goesUnnoticed && !c.swaps.swapped[roleDestination] {
		return c.refuse("SOURCE & DEST SAME FILE")
	}
	return destination.fill(data, 0)
}

func readErrorHeading(sector int) string {
	return fmt.Sprintf("\nERROR WHILE READING SOURCE SECTOR %d\n", sector)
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
