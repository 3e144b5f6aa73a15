package newdos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// This file has the commands that edit a disk's settings.

var errNoSettings = errors.New("the disk was made by another DOS, and has no place for these settings")

// unlockSettings takes the first argument of PDRIVE and SYSTEM.
func (s *System) unlockSettings(p *parser) (drive int, d *disk.Disk, settings disk.Settings, err error) {
	if drive, d, err = s.unlockDisk(p); err != nil {
		return 0, nil, settings, err
	}
	settings, ok := d.Settings()
	if !ok {
		return 0, nil, settings, syserr.Explained(ErrIllegalInitData, errNoSettings)
	}
	return drive, d, settings, nil
}

func (s *System) pdrive(ctx context.Context, args string) error {
	p := newParser(args)
	drive, d, settings, err := s.unlockSettings(p)
	if err != nil {
		return err
	}
	var edited, activate bool
	if p.more() {
		if activate = p.take("A"); !activate {
			edited, activate = true, editDrive(p, &settings)
		}
	}
	if activate && drive != 0 {
		p.fail(ErrBadParameter)
	}
	if err := p.end(); err != nil {
		return err
	}
	if edited {
		if err := d.SetSettings(settings); err != nil {
			return writing.translate(err)
		}
	}

	drives, _ := disk.OptionNamed(optionDrives)
	for n := range disk.DriveEntries {
		g, mark, fault := settings.Drive(n), ' ', ""
		if n < settings.Get(drives) {
			mark = '*'
		}
		if !g.Accepted(s.isModelIII()) {
			fault = "   *** ERROR ***"
		} else if activate {
			s.settings.SetDrive(n, g)
			s.chosen = true
		}
		s.showf(ctx, "%d%c  %v%s\n", n, mark, g, fault)
	}
	return nil
}

// editDrive takes "ENTRY[=OTHER] [FIELD=VALUE...] [A]", and reports whether A was given.
func editDrive(p *parser, settings *disk.Settings) (activate bool) {
	entry := func() int {
		n := p.number(0, math.MaxUint16)
		if n >= disk.DriveEntries {
			p.fail(ErrIllegalDrive)
			return 0
		}
		return n
	}
	n := entry()
	g := settings.Drive(n)
	if p.take("=") {
		g = settings.Drive(entry())
	}
	for p.more() {
		switch field := p.span(letters, math.MaxInt); {
		case field == "A":
			activate = true
		case !p.take("="):
			p.fail(ErrIllegalKeyword)
		case field == "TI":
			g.TI, _ = disk.ParseFlags(p.span(disk.Letters, math.MaxInt)) // the listing flags letters without a meaning
		case field == "TD" && p.at(disk.Letters):
			g.TD = disk.DriveType(p.text(1)[0] - 'A')
		case g.Number(field) != nil:
			*g.Number(field) = p.number(0, math.MaxUint8)
		default:
			p.fail(ErrIllegalKeyword)
		}
	}
	settings.SetDrive(n, g)
	return activate
}

// systemOptions returns those of this model.
func (s *System) systemOptions() []disk.Option {
	lacking := []string{"BB"}
	if s.isModelIII() {
		lacking = []string{"AC", "AI", "AS", "BF", "BM", "BN"}
	}
	return slices.DeleteFunc(slices.Clone(disk.Options), func(o disk.Option) bool { return slices.Contains(lacking, o.Name) })
}

func (s *System) system(ctx context.Context, args string) error {
	p := newParser(args)
	_, d, settings, err := s.unlockSettings(p)
	if err != nil {
		return err
	}
	options, edited := s.systemOptions(), false
	for ; p.more(); edited = true {
		i := slices.IndexFunc(options, func(o disk.Option) bool { return p.take(o.Name) })
		switch {
		case i < 0:
			p.fail(ErrIllegalKeyword)
		case !p.take("="):
			p.fail(ErrBadParameter)
		default:
			settings.Set(options[i], s.optionValue(p, options[i]))
		}
	}
	if p.err != nil {
		return p.err
	}
	if edited {
		if err := d.SetSettings(settings); err != nil {
			return writing.translate(err)
		}
	}

	var list []string
	for _, o := range options {
		if value := settings.Get(o); o.IsSwitch() {
			list = append(list, fmt.Sprintf("%s=%c", o.Name, "NY"[value]))
		} else {
			list = append(list, fmt.Sprintf("%s=%d/%sH", o.Name, value, hexNumber(value)))
		}
	}
	s.showf(ctx, "\n%s\n", strings.Join(list, ","))
	return nil
}

func (s *System) optionValue(p *parser, o disk.Option) int {
	if o.IsSwitch() {
		if p.yesNo() {
			return 1
		}
		return 0
	}
	value := p.number(0, o.Max())
	if o.Name == optionDrives && (value == 0 || value > len(s.drives.Numbers())) {
		return 1
	}
	return value
}

// hexNumber has a leading zero only before four digits that start with a letter.
func hexNumber(n int) string {
	if n >= 0xA000 {
		return fmt.Sprintf("0%X", n)
	}
	return fmt.Sprintf("%X", n)
}
