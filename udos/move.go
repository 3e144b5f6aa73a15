package udos

import (
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// A mover is one run of MOVE.
type mover struct {
	*System
	search
	to             place
	list           *catalogue
	offered        int
	copied, errors int
	failed         error
}

func (s *System) move(ctx context.Context, args string) (err error) {
	sel, err := s.parseSelection(args, false)
	if err != nil {
		return err
	}
	m := mover{System: s, search: search{selection: sel, directoryUnit: &s.units[systemUnit], fileUnit: &s.units[4]}, to: s.placeOr(sel, "D", 1)}
	if m.list, err = s.newCatalogue(ctx, sel, Listing); err != nil {
		return err
	}
	defer func() { err = worse(err, m.list.close(ctx)) }()

	err = m.each(ctx, s.placeOr(sel, "S", 0), func(f found) error { return m.offer(ctx, f) })
	switch {
	case withoutCode(err) != nil:
		return err
	case errors.Is(err, ErrNotReady) && m.examined == 0:
		err = s.refuse(ctx, ErrNotReady, "SOURCE DEVICE NOT READY")
	case err == nil && m.offered == 0:
		m.failed = alreadyShown(s.explainMissing(sel), "NO FILES MOVED")
	}
	if sel.long && m.examined > 0 {
		err = worse(err, m.list.totals(ctx, m.examined, m.copied, "COPIED"))
	} else if m.copied == 0 {
		s.say(ctx, "NO FILES MOVED")
	}
	if m.errors > 0 {
		s.say(ctx, "%4d TOTAL ERRORS DURING FILE COPIES\n", m.errors)
	}
	return worse(err, m.failed)
}

func (m *mover) offer(ctx context.Context, f found) error {
	if f.name == disk.DirectoryName {
		return nil
	}
	m.offered++
	question := fmt.Sprintf("MOVE :%d/%s TO :%s/%[2]s", f.drive, f.name, syntax.DriveName(m.to.drive))
	if agreed, err := m.confirm(ctx, m.selection, question); !agreed {
		return err
	}
	c := copier{from: m.fileUnit, to: &m.units[5], mode: OpenOutput}
	if _, f.openErr = c.from.openPath(ctx, f.device, f.path(f.name), OpenInput, &f.attrs); f.openErr == nil {
		defer c.from.closeQuietly(ctx) // it has only been read
	}
	shown := f
	if len(f.name) == disk.MaxName { // the original's line has one column too few
		shown.name = f.name[:disk.MaxName-1]
	}
	if err := worse(withoutCode(f.openErr), m.list.add(ctx, shown, "OPEN ERROR ")); err != nil {
		return err
	}
	if f.openErr != nil {
		m.errors++
		m.failed = worse(m.failed, alreadyShown(f.openErr, f.openErr.Error()))
		return nil
	}
	c.source, c.wanted = f.attrs, f.attrs
	return m.transfer(ctx, &c, f.name)
}

func (m *mover) transfer(ctx context.Context, c *copier, name string) error {
	problem := "DESTINATION FILE OPEN ERROR"
	_, err := c.open(ctx, m.to.device, m.to.path(name))
	switch {
	case errors.Is(err, ErrNotReady):
		return m.abort(ctx, m.refuse(ctx, err, "DESTINATION DEVICE NOT READY"))
	case errors.Is(err, ErrProtected):
		m.failed = worse(m.failed, m.refuse(ctx, err, "      *****   DESTINATION FILE WRITE PROTECTED   *****"))
		return nil
	case err == nil:
		var culprit *Unit
		if culprit, err = c.run(ctx); err == nil {
			m.copied++
			return nil
		}
		if m.errors, problem = m.errors+1, "DESTINATION FILE WRITE ERROR"; culprit == c.from {
			problem = "SOURCE FILE READ ERROR"
		}
	}
	code, _ := codeOf(err)
	m.failed = worse(m.failed, m.refuse(ctx, err, "      *****   %s %02X   *****", problem, byte(code)))
	return withoutCode(err)
}
