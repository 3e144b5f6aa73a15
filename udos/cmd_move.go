package udos

import (
	"errors"
	"fmt"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

var moveCommand = command{
	name:    "MOVE",
	usage:   "MOVE [NAME...] [S=FROM] [D=TO] [T=TYPE] [P=PROPS] [F=L] [L=FILE] [Q=Y]",
	summary: "Copy files, from drive 0 to drive 1 unless told otherwise.",
	details: selectionHelp + listingHelp + "  Q=Y          asks for each file\n" + questionHelp +
		"Example: MOVE S=1 D=$NULL P=&, which shows whether a disk can be read.",
	memory: memory.Span{First: 0x4000, Last: 0x58E3},
	run:    (*job).move,
}

// The drives that MOVE takes unless it is told others.
const (
	usualSource      = 0
	usualDestination = 1
)

// A mover is one run of MOVE. Despite its name, it leaves the source as it is.
type mover struct {
	*selection
	list *fileList

	offered, copied, errors int
	failed                  error // of the files that could not be copied
}

func (j *job) move() (err error) {
	m := mover{selection: &selection{
		job:           j,
		source:        j.masterDrive(usualSource),
		directoryUnit: j.unit(systemUnit),
		fileUnit:      j.unit(workUnit),
	}}
	// The original MOVE has two limits that CAT lacks.
	m.filter.Refused = disk.Force
	m.filter.SubtypeNeedsName = true
	if err := m.parseOptions(); err != nil {
		return err
	}
	m.list, err = m.newFileList()
	if err != nil {
		return err
	}
	defer func() { err = worse(err, m.list.close()) }()

	err = m.copyAll()
	switch {
	case isFatal(err):
		return err
	case m.foundNoDisk(err) && !errors.Is(err, ErrProgramAbort):
		err = j.refuse(ErrNotReady, "SOURCE DEVICE NOT READY")
	case err == nil && m.offered == 0:
		m.failed = alreadyShown(m.notFound(), "NO FILES MOVED")
	}
	err = worse(err, m.sumUp())
	return worse(err, m.failed)
}

// copyAll settles the two drives, and offers each chosen file.
func (m *mover) copyAll() error {
	if m.drive.device == nil { // there was no D=
		m.drive = m.masterDrive(usualDestination)
		if m.source == m.drive {
			return m.abortForDestination(ErrNotReady)
		}
	}
	source := m.source
	if source.drive == AnyDrive { // unlike CAT, it reads just one directory
		source.drive = m.sys.floppy.firstReady()
	}
	return m.each(source, m.offer)
}

func (m *mover) abortForDestination(err error) error {
	return m.abort(m.refuse(err, "DESTINATION DEVICE NOT READY"))
}

func (m *mover) sumUp() (err error) {
	if m.long {
		err = m.list.addTotals(m.examined, m.copied, "COPIED")
	} else if m.copied == 0 {
		m.say("NO FILES MOVED")
	}
	if m.errors > 0 {
		m.say("%4d TOTAL ERRORS DURING FILE COPIES\n", m.errors)
	}
	return err
}

// offer copies a file if the user agrees. It returns only an error that ends the command.
func (m *mover) offer(file chosenFile) error {
	if file.name == disk.DirectoryName {
		return nil
	}
	m.offered++
	from, to := syntax.DriveName(m.source.drive), syntax.DriveName(m.drive.drive)
	question := fmt.Sprintf("MOVE :%s/%s TO :%s/%s", from, file.name, to, file.name)
	if agreed, err := m.confirm(question); !agreed {
		return err
	}
	file.attrs, file.openErr = m.fileUnit.openToRead(m.ctx, file.target)
	if file.openErr != nil {
		return m.passOver(file)
	}
	defer m.fileUnit.closeQuietly(m.ctx) // it has only been read
	if err := m.list.add(asListedByMove(file)); err != nil {
		return err
	}
	return m.transfer(file)
}

// asListedByMove cuts the longest names, for which the original has one column too few.
func asListedByMove(file chosenFile) chosenFile {
	if len(file.name) == disk.MaxName {
		file.name = file.name[:disk.MaxName-1]
	}
	return file
}

// passOver reports a file that cannot be opened.
func (m *mover) passOver(file chosenFile) error {
	if isFatal(file.openErr) {
		return file.openErr
	}
	m.errors++
	m.failed = worse(m.failed, alreadyShown(file.openErr, file.openErr.Error()))
	return m.list.addUnreadable(asListedByMove(file), "OPEN ERROR ")
}

// transfer copies the file that is open.
func (m *mover) transfer(file chosenFile) error {
	c := copier{job: m.job, from: m.fileUnit, to: m.unit(secondWorkUnit), mode: OpenOutput, source: file.attrs, wanted: file.attrs}
	err := c.openCopy(m.drive.named(file.name))
	switch {
	case errors.Is(err, ErrNotReady):
		return m.abortForDestination(err)
	case errors.Is(err, ErrProtected):
		return m.report(err, "DESTINATION FILE WRITE PROTECTED")
	case err != nil:
		return m.reportWithCode(err, "DESTINATION FILE OPEN ERROR")
	}
	culprit, err := c.copyAndClose()
	if err == nil {
		m.copied++
		return nil
	}
	m.errors++
	if culprit == c.from {
		return m.reportWithCode(err, "SOURCE FILE READ ERROR")
	}
	return m.reportWithCode(err, "DESTINATION FILE WRITE ERROR")
}

// report shows why a file was not copied. The command goes on, unless the error is fatal.
func (m *mover) report(err error, problem string) error {
	m.failed = worse(m.failed, m.refuse(err, "      *****   %s   *****", problem))
	return onlyFatal(err)
}

func (m *mover) reportWithCode(err error, problem string) error {
	return m.report(err, fmt.Sprintf("%s %02X", problem, codeOf(err).Code()))
}
