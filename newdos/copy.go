package newdos

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
)

// copy tells the six forms apart, and has the first four, which copy one file.
func (s *System) copy(ctx context.Context, args string) error {
	p := newParser(args)
	p.more()
	if !p.at(":" + digits) {
		return s.copyFile(ctx, p, anyDrive)
	}
	source := s.takeDiskArgument(p)
	if p.need(); p.err != nil {
		return p.err
	}
	if ahead := *p; ahead.at(":"+digits) || ahead.take("TO") && ahead.more() && ahead.at(":"+digits) {
		*p = ahead
		return s.copyDisk(ctx, p, source)
	}
	return s.copyFile(ctx, p, source.drive)
}

// A fileCopy is the work of one of the first four forms.
type fileCopy struct {
	from, to string
	swaps    swapper

	// swapsSystem is set if drive 0 may hold another disk meanwhile.
	swapsSystem bool
}

// parseFileCopy takes what follows the drive, if both disks are to share one.
func parseFileCopy(p *parser, shared int) (c fileCopy, err error) {
	c.swapsSystem = p.take("$") || shared == 0
	c.from = p.filespec()
	p.need()
	if c.to = p.filespec(); c.to == "TO" && p.more() {
		c.to = p.filespec()
	}
	parseDiskOptions(p, "SPDN DPDN") // the geometry of a disk that is there is detected
	if p.err != nil {
		return c, p.err
	}
	if c.to = completeDestination(c.from, c.to); shared == anyDrive && !c.swapsSystem {
		return c, nil
	}

	c.swaps.swapped[roleSystem] = c.swapsSystem
	return c, cmp.Or(c.place(roleSource, &c.from, shared), c.place(roleDestination, &c.to, shared))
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
		spec.drive, *name = shared, fmt.Sprintf("%s:%d", *name, shared)
	}
	c.swaps.drive[r], c.swaps.swapped[r] = spec.drive, spec.drive == 0 || shared != anyDrive
	return nil
}

// completeDestination gives a destination that starts with a slash, dot or colon
// the source's text up to that same character, if it has one.
func completeDestination(from, to string) string {
	if to != "" && strings.Contains("/.:", to[:1]) {
		if head, _, found := strings.Cut(from, to[:1]); found {
			return head + to
		}
	}
	return to
}

func (s *System) copyFile(ctx context.Context, p *parser, shared int) error {
	c, err := parseFileCopy(p, shared)
	if err != nil {
		return err
	}
	err = s.transferFile(ctx, &c)
	// The original fetched a part of itself here, and then closed the file.
	for _, r := range []role{roleSystem, roleDestination} {
		if err == nil && c.swapsSystem {
			err = s.mount(ctx, &c.swaps, r)
		}
	}
	return s.remountSystem(ctx, &c.swaps, err)
}

func (s *System) transferFile(ctx context.Context, c *fileCopy) error {
	if err := s.mount(ctx, &c.swaps, roleSource); err != nil {
		return err
	}
	source, err := s.Open(c.from, SectorSize)
	if err != nil {
		return err
	}
	// Reading it all first means that a bad source leaves the destination alone.
	data, err := io.ReadAll(source)
	if err != nil {
		s.showReadError(ctx, len(data)/SectorSize)
		return err
	}
	if err := s.mount(ctx, &c.swaps, roleDestination); err != nil {
		return err
	}
	destination, _, err := s.OpenOrCreate(c.to, SectorSize)
	switch {
	case err != nil:
		return err
	case destination.disk == source.disk && destination.dec == source.dec && !c.swaps.swapped[roleDestination]:
		const message = "SOURCE & DEST SAME FILE"
		s.show(ctx, "\n"+message+"\n")
		return refusal(message)
	}
	return destination.fill(data, 0)
}

func (s *System) showReadError(ctx context.Context, sector int) {
	s.showf(ctx, "\nERROR WHILE READING SOURCE SECTOR %d\n", sector)
}

func (s *System) miniCopy(_ context.Context, args string) error {
	p := newParser(args)
	from, to := p.firstFilespec(), p.toFilespec()
	if err := p.end(); err != nil {
		return err
	}
	source, err := s.Open(from, SectorSize)
	if err != nil {
		return err
	}
	destination, _, err := s.OpenOrCreate(to, SectorSize)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(source)
	if err != nil {
		return err
	}
	return destination.fill(data, granulesAhead)
}
