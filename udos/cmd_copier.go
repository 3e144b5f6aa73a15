package udos

import (
	"slices"

	"example.com/dosfamily/udos/internal/disk"
)

// A copier copies the open file of one unit to another unit, for COPY and MOVE.
type copier struct {
	*job
	from, to *Unit
	mode     Mode // in which the copy is opened

	source Attributes // without records for a device
	wanted Attributes // for the copy
	opened Attributes // what the copy had when it was opened

	packer   *packer
	writeErr error
}

// openCopy opens the destination. A new file gets the source's
// date of creation. It gets its protection only when it has been written.
func (c *copier) openCopy(file target) error {
	// NDOS dates a new file by the system's date, so that is changed for a moment.
	date := c.sys.clock.date()
	today := slices.Clone(date)
	defer copy(date, today)
	copy(date, c.source.block.Date(disk.AtCreated))

	c.opened = c.wanted
	c.opened.Properties = 0
	c.opened.Records = 0
	_, err := c.to.openTarget(c.ctx, file, c.mode, &c.opened)
	if err == nil && c.mode == OpenAppend && c.opened.Properties&Locked != 0 { // it could not take its new length
		err = worse(ErrLocked, c.to.closeQuietly(c.ctx))
	}
	return err
}

// copyAndClose copies the contents, and closes the destination. With an error it
// returns the unit that failed.
func (c *copier) copyAndClose() (culprit *Unit, err error) {
	c.packer = c.to.newPacker(c.ctx)
	if c.mode == OpenAppend {
		if err := c.packer.resumeAtEnd(); err != nil {
			return c.to, worse(err, c.to.closeQuietly(c.ctx))
		}
	}
	// Where it can, it copies whole records, with whatever fills up the last one.
	verbatim := c.source.Records > 0 && c.packer.attrs.RecordLength == c.source.RecordLength && !c.packer.replaces
	err = c.copyContents(verbatim)
	if c.writeErr == nil { // what could be read is kept
		c.writeErr = c.packer.flush()
	}
	switch {
	case c.writeErr != nil:
		return c.to, worse(c.writeErr, c.closePartialCopy())
	case err != nil:
		return c.from, worse(err, c.to.closeQuietly(c.ctx))
	}
	return c.to, c.to.Close(c.ctx, c.finalAttributes(verbatim))
}

// closePartialCopy closes a copy that could not be written to its end. As in the
// original, a new one gets the source's attributes all the same.
func (c *copier) closePartialCopy() error {
	if c.opened.Records > 0 {
		return c.to.closeQuietly(c.ctx)
	}
	attrs := c.wanted
	attrs.ByteCount = min(attrs.ByteCount, attrs.RecordLength)
	return onlyFatal(c.to.Close(c.to.finishing(c.ctx), &attrs))
}

func (c *copier) copyContents(verbatim bool) error {
	switch {
	case verbatim:
		return c.from.eachRecord(c.ctx, c.source.RecordLength, c.write)
	case c.source.Type == Procedure && len(c.source.Segments) > 0 && c.packer.toFile():
		return c.copySegments()
	case c.source.ByteCount == 0: // it may never have been set
		return c.from.eachPiece(c.ctx, c.source, atEndMark, c.write)
	}
	return c.from.eachPiece(c.ctx, c.source, atByteCount, c.write)
}

func (c *copier) write(data []byte) error {
	c.writeErr = c.packer.write(data)
	return c.writeErr
}

// copySegments starts each of a program's segments on a record of the new length.
// The last segment is simply the rest of the file.
func (c *copier) copySegments() error {
	for _, segment := range c.source.Segments[:len(c.source.Segments)-1] {
		data, err := c.from.ReadBinary(c.ctx, int(segment.Length))
		if err != nil {
			return err
		}
		records := make([]byte, segment.storedSize(c.packer.attrs.RecordLength))
		copy(records, data)
		if err := c.write(records); err != nil {
			return err
		}
	}
	return c.from.eachRecord(c.ctx, c.source.RecordLength, c.write)
}

// finalAttributes returns what the copy is closed with. A file that had records
// before keeps its own attributes, and after an insertion also its byte count.
func (c *copier) finalAttributes(verbatim bool) *Attributes {
	final := c.wanted
	if c.opened.Records > 0 {
		if c.mode == OpenUpdate {
			return nil
		}
		final = c.opened
	}
	switch {
	case verbatim:
		final.ByteCount = c.source.ByteCount
	case c.packer.toFile():
		final.ByteCount = c.packer.byteCount
	}
	return &final
}
