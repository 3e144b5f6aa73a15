package udos

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// A copier copies the open file of one unit to another unit.
type copier struct {
	from, to *Unit
	mode     Mode
	source   Attributes // without records for a device
	wanted   Attributes
	target   Attributes // as it was opened
}

// open opens the destination, and returns its drive. A new file gets the source's
// date of creation, and its protection only when it has been written.
func (c *copier) open(ctx context.Context, d *device, path syntax.Path) (int, error) {
	date := c.to.sys.date()
	defer copy(date, slices.Clone(date))
	copy(date, c.source.block.Date(disk.AtCreated))
	c.target = c.wanted
	c.target.Properties, c.target.Records = 0, 0
	drive, err := c.to.openPath(ctx, d, path, c.mode, &c.target)
	if err == nil && c.mode == OpenAppend && c.target.Properties&Locked != 0 { // it could not take its new length
		err = worse(ErrLocked, c.to.closeQuietly(ctx))
	}
	return drive, err
}

// run copies and closes the destination. With an error it returns the unit at fault.
func (c *copier) run(ctx context.Context) (culprit *Unit, err error) {
	final, culprit := &c.wanted, c.from
	if c.target.Records > 0 {
		final = &c.target
	}
	w := c.to.newPacker(ctx)
	if c.mode == OpenAppend {
		if err := w.resumeAtEnd(); err != nil {
			return c.to, worse(err, c.to.closeQuietly(ctx))
		}
	}
	write := func(data []byte) error {
		err := w.write(data)
		if err != nil {
			culprit = c.to
		}
		return err
	}
	verbatim := c.source.Records > 0 && w.attrs.RecordLength == c.source.RecordLength && !w.replaces
	switch {
	case verbatim:
		err = c.from.eachRecord(ctx, c.source.RecordLength, write)
	case c.source.Type == Procedure && len(c.source.Segments) > 0 && w.attrs.RecordLength > 0:
		err = c.realign(ctx, w.attrs.RecordLength, write)
	default:
		err = c.from.eachPiece(ctx, c.source, c.source.ByteCount == 0, write)
	}
	if culprit == c.from { // what could be read is kept
		if flushErr := w.flush(); err == nil {
			culprit, err = c.to, flushErr
		}
	}
	switch {
	case err != nil:
		return culprit, worse(err, c.to.closeQuietly(ctx))
	case !w.toFile():
	case verbatim:
		final.ByteCount = c.source.ByteCount
	default:
		final.ByteCount = w.byteCount
	}
	if c.mode == OpenUpdate && c.target.Records > 0 {
		final = nil
	}
	return c.to, c.to.Close(ctx, final)
}

// realign starts each of a program's segments on a record of the new length. The
// last one is simply the rest of the file.
func (c *copier) realign(ctx context.Context, length int, write func([]byte) error) error {
	for _, segment := range c.source.Segments[:len(c.source.Segments)-1] {
		data, err := c.from.ReadBinary(ctx, int(segment.Length))
		if err != nil {
			return err
		}
		size := (int(segment.Length) + length - 1) / length * length
		if err := write(append(data, make([]byte, length)...)[:size]); err != nil {
			return err
		}
	}
	return c.from.eachRecord(ctx, c.source.RecordLength, write)
}

func (c *copier) parseOptions(words []string) (fileType Type, recordLength int, err error) {
	for _, word := range words {
		key, value := syntax.Option(word)
		mode := slices.Index(modeNames, strings.ToUpper(value))
		t, isType := disk.ParseLetters(value, disk.TypeLetters)
		length, isNumber := syntax.Expression(value)
		switch {
		case key == "" && mode >= 0 && Mode(mode) != OpenInput && Mode(mode) != OpenNew:
			c.mode = Mode(mode)
		case key == "T" && isType && len(value) == 1:
			fileType = Type(t)
		case key == "RL" && isNumber:
			recordLength = int(length)
		default:
			return 0, 0, ErrOperand
		}
	}
	return fileType, recordLength, nil
}

func (s *System) copy(ctx context.Context, args string) error {
	words := syntax.Words(args)
	names := append(words[:min(len(words), 2):min(len(words), 2)], "", "")
	source, sourcePath, err := s.resolve(names[0])
	if err != nil {
		return err
	}
	target, targetPath, err := s.resolve(names[1])
	if err != nil {
		return err
	}
	c := copier{from: &s.units[6], to: &s.units[7], mode: OpenNew}
	fileType, recordLength, err := c.parseOptions(words[min(len(words), 2):])
	if err != nil {
		return err
	}

	c.source = Attributes{Type: Binary, RecordLength: disk.SectorSize}
	if _, err := c.from.openPath(ctx, source, sourcePath, OpenInput, &c.source); err != nil {
		return s.abortOpen(ctx, c.from, sourcePath, err)
	}
	defer c.from.closeQuietly(ctx) // it has only been read
	c.wanted = c.source
	c.wanted.Type, c.wanted.RecordLength = cmp.Or(fileType, c.source.Type), cmp.Or(recordLength, c.source.RecordLength)
	if targetPath.Drive, err = c.open(ctx, target, targetPath); err != nil {
		return s.abortOpen(ctx, c.to, targetPath, err)
	}
	culprit, err := c.run(ctx)
	if err == nil && target.driver == s.ndos && targetPath.Name == "" {
		return alreadyShown(syserr.Explainedf(ErrOperand, "the copy had no name, so it was a scratch file and is gone"), "")
	}
	return s.abort(ctx, culprit.ioError(err))
}

// abortOpen has COPY's and COMPARE's words for a file that they cannot open.
func (s *System) abortOpen(ctx context.Context, u *Unit, path syntax.Path, err error) error {
	drive := syntax.DriveName(path.Drive)
	switch {
	case errors.Is(err, ErrFileNotFound):
		err = s.refuse(ctx, err, "%s\tDOES NOT EXIST ON DRIVE %s", path.Name, drive)
	case errors.Is(err, ErrFileExists):
		err = s.refuse(ctx, err, "%s IS A DUPLICATE FILE ON DRIVE %s", path.Name, drive)
	case errors.Is(err, ErrNotReady):
		err = s.notReady(ctx, path.Drive)
	default:
		err = u.ioError(err)
	}
	return s.abort(ctx, err)
}

// copySingleDrive needs just one change of disks, since any file fits in memory.
func (s *System) copySingleDrive(ctx context.Context, args string) error {
	word, _ := syntax.Word(args)
	d, path, err := s.resolveFile(word)
	if err != nil {
		return err
	}
	insert := func(which string) (bool, error) {
		key, err := s.ask(ctx, "INSERT "+which+" DISK. TYPE ANY KEY TO CONTINUE, ESCAPE TO ABORT:")
		return err == nil && key != keyEscape, err
	}
	if ok, err := insert("SOURCE"); !ok {
		return err
	}
	c := copier{to: &s.units[6], mode: OpenNew}
	if path.Drive, err = c.to.openPath(ctx, d, path, OpenInput, &c.source); err != nil {
		return err
	}
	var records bytes.Buffer
	err = c.to.eachRecord(ctx, disk.MaxRecordLength, func(data []byte) error { _, err := records.Write(data); return err })
	if err = worse(err, c.to.closeQuietly(ctx)); err != nil {
		return err
	}

	if ok, err := insert("DESTINATION"); !ok {
		return err
	}
	c.wanted = c.source
	if _, err := c.open(ctx, d, path); err != nil {
		return err
	}
	if _, err := c.to.WriteBinary(ctx, records.Bytes()); err != nil {
		return worse(err, c.to.closeQuietly(ctx))
	}
	if err = c.to.Close(ctx, &c.source); err == nil && s.verbose() {
		s.say(ctx, "%s COPIED", path.Name)
	}
	return err
}
