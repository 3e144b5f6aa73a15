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

// cutLabel takes a disk's name from the start of text: in apostrophes, or one word.
func cutLabel(text string) (label, rest string, ok bool) {
	if quoted, marked := strings.CutPrefix(text, "'"); marked {
		label, rest, ok = strings.Cut(quoted, "'")
		return label, rest, ok && len(label) <= disk.LabelLength
	}
	label, rest = syntax.Before(text, syntax.Separators)
	return label, rest, len(label) <= disk.LabelLength
}

func (s *System) renameDisk(at place, args string) error {
	key, value := syntax.Option(skipBlanks(args))
	label, _, ok := cutLabel(value)
	if at.device != s.installed["FLOPPY"] || at.drive == AnyDrive || key != "ID" || !ok || !strings.HasPrefix(value, "'") {
		return ErrOperand
	}
	v, err := s.volume(at.drive)
	if err != nil {
		return err
	}
	return s.diskError(v.SetLabel(label))
}

// askDrive asks for a drive's number, unless the answer has been given.
func (s *System) askDrive(ctx context.Context, question, answer string) (drive int, err error) {
	if answer == "" {
		if answer, err = s.askLine(ctx, question); err != nil {
			return 0, err
		}
	}
	drive, ok := syntax.Decimal(strings.TrimSpace(answer), driveCount-1)
	if !ok {
		return 0, ErrDriveName
	}
	return drive, nil
}

// A formatting is FORMAT's options.
type formatting struct {
	system, quiet, named bool
	drive, label         string
}

func parseFormatting(args string) (f formatting, err error) {
	for args = skipBlanks(args); args != ""; args = skipBlanks(args) {
		word, rest := syntax.Word(args)
		switch key, value := syntax.Option(word); {
		case key == "" && strings.EqualFold(value, "S"):
			f.system = true
		case key == "D":
			f.drive = value
		case key == "Q":
			f.quiet = strings.EqualFold(value, "N")
		case key == "ID":
			if f.label, rest, f.named = cutLabel(args[len("ID="):]); !f.named {
				return f, ErrOperand
			}
		default:
			return f, ErrOperand
		}
		args = rest
	}
	return f, nil
}

func (s *System) format(ctx context.Context, args string) error {
	f, err := parseFormatting(args)
	if err != nil {
		return err
	}
	drive, err := s.askDrive(ctx, "DRIVE:", f.drive)
	if err == nil && !f.named {
		if f.label, err = s.askLine(ctx, "DISK ID:"); err == nil && (len(f.label) > disk.LabelLength || !isASCII(f.label)) {
			err = explained(ErrOperand, fmt.Errorf("a disk's name has at most %d characters of ASCII", disk.LabelLength))
		}
	}
	var system *disk.Volume
	if err == nil && f.system {
		system, err = s.systemDiskFor(ctx, drive)
	}
	if err != nil {
		return err
	}
	if !f.quiet {
		if key, err := s.ask(ctx, "READY?"); key != 'Y' {
			return err
		}
	}
	return s.replaceDisk(drive, func(old *disk.Volume, container string) (*disk.Disk, error) {
		d, err := disk.New(container, s.formatOf(drive, old), f.label, s.date())
		if err == nil && system != nil {
			err = d.Volume(0).CopySystem(system)
		}
		return d, err
	})
}

func isASCII(text string) bool {
	_, err := Format.Text.Encode(text)
	return err == nil
}

// formatOf returns the geometry that a drive is set to, or else that of its disk.
func (s *System) formatOf(drive int, v *disk.Volume) disk.Geometry {
	if g := driveGeometries[s.driveTypes().Of(drive)]; g.Tracks > 0 {
		return g
	}
	return v.Geometry()
}

// systemDiskFor returns the disk from which a new system disk gets its loaders.
func (s *System) systemDiskFor(ctx context.Context, target int) (v *disk.Volume, err error) {
	source := 0
	if target == 0 {
		if source, err = s.askDrive(ctx, "SYSTEMDISK IN DRIVE:", ""); err != nil {
			return nil, err
		}
	}
	if v, err = s.volume(source); err != nil {
		return nil, s.notReady(ctx, source)
	}
	if !v.IsSystem() {
		return nil, s.refuse(ctx, explained(ErrNotReady, fmt.Errorf("drive %d: %w", source, disk.ErrNoSystem)), "INSERT SYSTEMDISK")
	}
	if source == target {
		_, err = s.askLine(ctx, "INSERT DISK TO BE FORMATTED:")
	}
	return v, err
}

// replaceDisk puts the disk that build makes in place of a drive's own.
func (s *System) replaceDisk(drive int, build func(old *disk.Volume, container string) (*disk.Disk, error)) error {
	old, err := s.volume(drive)
	if err != nil {
		return err
	}
	if err := old.ReadOnly(); err != nil {
		return s.diskError(err)
	}
	host := s.drives.Drive(drive)
	d, err := build(old, host.Disk().Container())
	if err == nil {
		err = host.Replace(d)
	}
	return s.diskError(err)
}

func (s *System) copyDisk(ctx context.Context, _ string) error {
	source, err := s.askDrive(ctx, "SOURCE:", "")
	if err != nil {
		return err
	}
	target, err := s.askDrive(ctx, "DESTINATION:", "")
	if err != nil {
		return err
	}
	if source == target {
		return explained(ErrOperand, errors.New("the source and the destination are one drive"))
	}
	if key, err := s.ask(ctx, "DRIVES READY??(Y/N):"); key != 'Y' {
		return err
	}
	from, err := s.volume(source)
	if err != nil {
		return s.notReady(ctx, source)
	}
	to, err := s.volume(target)
	if err != nil {
		return s.notReady(ctx, target)
	}
	// Two disks of one kind do not need their drives set, as long as those are set alike.
	alike := s.formatOf(source, from) == s.formatOf(target, to) && from.Geometry() == to.Geometry()
	if from.SectorSize() != disk.SectorSize || !alike && from.Geometry() != s.formatOf(target, to) {
		return s.refuse(ctx, ErrInvalidDrive, "NOT THE SAME FORMAT, USE SETFD")
	}
	return s.replaceDisk(target, func(_ *disk.Volume, container string) (*disk.Disk, error) { return from.Duplicate(container) })
}
