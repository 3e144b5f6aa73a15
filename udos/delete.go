package udos

import (
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/udos/internal/disk"
)

// confirm asks about one file, unless the selection is not to ask any more.
func (s *System) confirm(ctx context.Context, sel *selection, question string) (bool, error) {
	for sel.query {
		key, err := s.ask(ctx, question+" (Y/N/A/Q)?")
		switch {
		case err != nil:
			return false, err
		case key == 'Y':
			return true, nil
		case key == 'N' || key == '\r':
			return false, nil
		case key == 'A':
			sel.query = false
		case key == 'Q' || key == keyEscape:
			return false, ErrProgramAbort
		}
	}
	return true, nil
}

func (s *System) delete(ctx context.Context, args string) error {
	sel, err := s.parseSelection(args, true)
	if err != nil {
		return err
	}
	x, at := search{selection: sel, directoryUnit: &s.units[4], fileUnit: &s.units[5]}, s.placeOr(sel, "D", AnyDrive)
	var failed error
	offered, tried := 0, 0
	err = x.each(ctx, at, func(f found) error {
		if f.name == disk.DirectoryName {
			return nil
		}
		offered++
		name, asked := fmt.Sprintf("%d/%s", f.drive, f.name), sel.query
		if agreed, err := s.confirm(ctx, sel, "DELETE "+name); !agreed {
			return err
		}
		if tried++; !asked {
			s.say(ctx, "%s DELETED", name)
		}
		err := s.erase(ctx, x.fileUnit, f, name)
		failed = worse(failed, err)
		return withoutCode(err)
	})
	switch {
	case withoutCode(err) != nil:
		return err
	case errors.Is(err, ErrNotReady) && x.examined == 0:
		return s.notReady(ctx, at.drive)
	case offered == 0 && err == nil:
		return s.refuse(ctx, s.explainMissing(sel), "NO FILES DELETED")
	case tried == 0:
		s.say(ctx, "NO FILES DELETED")
	}
	return worse(err, failed)
}

// erase leaves alone a file that could not be tested against the options.
func (s *System) erase(ctx context.Context, u *Unit, f found, name string) error {
	err := f.openErr
	if err == nil {
		err = u.assign(ctx, f.device, f.path(f.name))
	}
	if err == nil {
		_, err = u.Erase(ctx)
	}
	if errors.Is(err, ErrProtected) {
		return s.refuse(ctx, err, "%s\t *****  ERASE PROTECTED  *****", name)
	}
	code, _ := codeOf(err)
	return s.refuse(ctx, err, "%s\t  *****   DELETE ERROR %02X *****", name, byte(code))
}
