package udos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// driveGeometries has the disk for each of SETFD's digits.
var driveGeometries = [0x10]disk.Geometry{2: {Tracks: 40, Sectors: 16}, {Tracks: 40, Sectors: 16}, {Tracks: 80, Sectors: 16}, {Tracks: 80, Sectors: 32}}

func (s *System) status(ctx context.Context, args string) error {
	drives := slices.Sorted(slices.Values(searchOrder[:]))
	if word, _ := syntax.Word(args); word != "" {
		drive, ok := syntax.Decimal(word, syntax.MaxDrive)
		if _, err := s.volume(drive); !ok || drive >= driveCount && err != nil {
			return ErrDriveName
		}
		drives = []int{drive}
	}
	if err := s.serve(ctx, s.installed["NDOS"], &Request{Op: OpInitialize}); err != nil {
		return err
	}
	ready := false
	for _, drive := range drives {
		v, err := s.volume(drive)
		if err != nil {
			continue
		}
		counts, err := v.Statistics()
		if ready = true; err != nil {
			return s.diskError(err)
		}
		s.say(ctx, "\nDRIVE %d   %s\n%4d SECTORS USED\n%4d SECTORS AVAILABLE", drive, v.Label(), counts.Used, counts.Free)
		if counts.WrongTotal {
			s.say(ctx, "WARNING: DISK STATISTICS ARE INCONSISTENT")
		}
		if counts.WrongFree {
			s.say(ctx, "WARNING: ALLOCATION IS INCONSISTENT")
		}
	}
	if !ready {
		return s.refuse(ctx, ErrNotReady, "DRIVE NOT READY")
	}
	return nil
}

func (s *System) showErrors(ctx context.Context, _ string) error {
	s.say(ctx, "THE FOLLOWING RECOVERABLE ERRORS HAVE OCCURRED\nSINCE SYSTEM RESTART\n"+
		"%04X SEEK ERRORS\n%04X SECTOR ADDRESS ERRORS\n%04X DATA TRANSFER ERRORS", s.diskErrors.seek, s.diskErrors.sector, s.diskErrors.transfer)
	return nil
}

func (s *System) setDrives(ctx context.Context, args string) error {
	if text := strings.Join(syntax.Words(args), ""); text != "" {
		digits, target, stores := strings.Cut(strings.ToUpper(text), "S")
		types, ok := disk.ParseDriveTypes(digits)
		drive, isDrive := syntax.Decimal(target, driveCount-1)
		if !ok || stores && !isDrive {
			return ErrOperand
		}
		if stores {
			if err := s.storeDriveTypes(ctx, drive, types); err != nil {
				return err
			}
		}
		s.cpu.SetWord(cellDriveTypes, uint16(types))
		for drive := range s.switchedOff {
			s.switchedOff[drive] = types.Of(drive) == 0
		}
	}
	for drive := range driveCount {
		s.say(ctx, "Drive %d: %s", drive, describeDrive(s.driveTypes().Of(drive)))
	}
	return nil
}

func describeDrive(digit int) string {
	g, sides, remark := driveGeometries[digit], "SS", ""
	switch {
	case digit == 0:
		return "no drive"
	case g.Tracks == 0:
		return "unknown format"
	case digit == 3:
		remark = " 80 track drive"
	case digit == 5:
		sides = "DS"
	}
	return fmt.Sprintf(`5 1/4"  DD, %s, %d tracks, %d sectors per 256 byte (%d)%s`, sides, g.Tracks, g.Sectors, digit, remark)
}

// storeDriveTypes keeps the setting with which the disk in drive 0 boots.
func (s *System) storeDriveTypes(ctx context.Context, drive int, types disk.DriveTypes) error {
	v, err := s.volume(drive)
	if err != nil {
		return s.refuse(ctx, err, "DISK READ ERROR")
	}
	if old, ok := v.DriveTypes(); ok && drive == 0 {
		types = types.With(0, old.Of(0))
	}
	if err = s.diskError(v.SetDriveTypes(types)); errors.Is(err, ErrProtected) {
		return s.refuse(ctx, err, "DISK WRITE PROTECTED")
	}
	return s.refuse(ctx, err, "DISK WRITE ERROR")
}
