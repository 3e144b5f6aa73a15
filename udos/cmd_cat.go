package udos

import (
	"context"
	"fmt"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
)

var catCommand = command{
	name:    "CAT",
	usage:   "CAT [NAME...] [D=DRIVE] [T=TYPE] [P=PROPS] [F=L] [L=FILE] [DATE>YYMMDD]",
	summary: "List files.",
	details: selectionHelp + listingHelp + "Example: CAT D=1 *.S F=L",
	memory:  memory.Span{First: 0x4000, Last: 0x521D},
	run:     (*job).cat,
}

func (j *job) cat() (err error) {
	s := j.newSelection()
	if err := s.parseOptions(); err != nil {
		return err
	}
	list, err := s.newFileList()
	if err != nil {
		return err
	}
	defer func() { err = worse(err, list.close()) }()

	err = s.each(s.drive, func(file chosenFile) error {
		if file.openErr != nil && s.long {
			return list.addUnreadable(file, "OPEN ERROR")
		}
		return list.add(file)
	})
	switch {
	case s.foundNoDisk(err):
		return j.refuseNotReady(s.drive.drive)
	case err != nil:
		return err
	case s.long:
		return list.addTotals(s.examined, list.listed, "LISTED")
	case list.listed == 0:
		return j.refuse(s.notFound(), "FILE NOT FOUND")
	}
	return nil
}

const (
	listingHelp = "  F=L          the long form\n" +
		"  L=FILE       where the list goes: a file, or a device such as $LP\n"

	shortHeading = " FILENAME         DRIVE\n"
	longHeading  = "                        FILE RECORD RECORD FILE  STARTING DATE OF   DATE OF\n" +
		" FILENAME         DRIVE TYPE COUNT  LENGTH PROPS ADDRESS  CREATION  LAST MOD.\n\n"

	nameColumnWidth = 18
)

// A fileList is the list of files that CAT and MOVE write.
type fileList struct {
	ctx      context.Context
	unit     *Unit
	ownsUnit bool // it has opened the unit, for the option L
	long     bool

	listed, sectors int
}

func (s *selection) newFileList() (*fileList, error) {
	list := &fileList{ctx: s.ctx, unit: s.unit(Listing), long: s.long}
	if s.listFile == "" {
		return list, nil
	}
	list.unit = s.unit(listFileUnit)
	if _, err := s.sys.Open(s.ctx, listFileUnit, s.listFile, OpenOutput, &Attributes{Type: ASCII}); err != nil {
		return nil, list.unit.ioError(err)
	}
	list.ownsUnit = true
	return list, nil
}

func (l *fileList) printf(format string, args ...any) error {
	return l.unit.ioError(l.unit.print(l.ctx, fmt.Sprintf(format, args...)))
}

func (l *fileList) close() error {
	if !l.ownsUnit {
		return nil
	}
	return l.unit.closeQuietly(l.ctx)
}

func (l *fileList) add(file chosenFile) error {
	if !l.long {
		return l.addLine(file.target, "")
	}
	// As in the original, this counts the descriptor, but nothing for records of half a sector.
	l.sectors += file.attrs.RecordLength/disk.SectorSize*file.attrs.Records + 1
	return l.addLine(file.target, longColumns(file.attrs))
}

// addUnreadable lists a file that could not be opened, with the command's words for that.
func (l *fileList) addUnreadable(file chosenFile, words string) error {
	return l.addLine(file.target, fmt.Sprintf("%18s***   %s%02X", "", words, codeOf(file.openErr).Code()))
}

// addLine puts the heading before the first file. A long name gets a line of its own.
func (l *fileList) addLine(file target, columns string) error {
	above, name := "", file.name
	if l.listed == 0 {
		above = l.heading()
	}
	l.listed++
	if len(name) > nameColumnWidth {
		above += fmt.Sprintf(" %-*s\n", disk.MaxName, name)
		name = ""
	}
	return l.printf("%s %-*s %d    %s\n", above, nameColumnWidth, name, file.drive, columns)
}

func (l *fileList) heading() string {
	if l.long {
		return longHeading
	}
	return shortHeading
}

// longColumns returns what the long form shows after a file's name and drive.
func longColumns(a Attributes) string {
	kind, entry := a.Type.String(), ""
	if a.Subtype != 0 {
		kind += fmt.Sprintf("%X", a.Subtype)
	}
	if a.Type == Procedure {
		entry = fmt.Sprintf("%04X", a.Entry)
	}
	created := monitor.Characters(a.block.Digits(disk.AtCreated))
	modified := monitor.Characters(a.block.Digits(disk.AtModified))
	return fmt.Sprintf("%-2s%5d     %04X  %-8s%-4s    %s    %s", kind, a.Records, a.RecordLength, a.Properties, entry, created, modified)
}

func (l *fileList) addTotals(examined, handled int, verb string) error {
	return l.printf("\n%6d FILES EXAMINED\n%6d FILES %s\n%6d TOTAL SECTORS FOR LISTED FILES\n", examined, handled, verb, l.sectors)
}
