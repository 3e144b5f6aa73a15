package udos

import (
	"context"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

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
			err = syserr.Explainedf(ErrOperand, "a disk's name has at most %d characters of ASCII", disk.LabelLength)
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
		return nil, s.refuse(ctx, syserr.Explainedf(ErrNotReady, "drive %d: %w", source, disk.ErrNoSystem), "INSERT SYSTEMDISK")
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
		return syserr.Explainedf(ErrOperand, "the source and the destination are one drive")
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
