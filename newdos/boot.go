package newdos

import (
	"context"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/disk"
)

// SYSTEM options that have an effect.
const (
	optionPasswords    = "AA"
	optionRunOnly      = "AB"
	optionPrintKeys    = "AD" // J, K and L together
	optionDebugKeys    = "AE" // 1, 2 and 3
	optionMiniDOSKeys  = "AF" // D, F and G
	optionBreakKey     = "AG"
	optionDrives       = "AL"
	optionDirDrive     = "AN" // DIR's default
	optionCreateDrive  = "AO" // the first to try for a new file
	optionHimem        = "AP"
	optionClearKey     = "AQ"
	optionFreeCopy     = "AR" // a whole disk without its password
	optionChainKeys    = "AT" // single keys come from a chain file too
	optionHighestChar  = "AX"
	optionAskAtStart   = "AY" // for the date and time
	optionAskAtReset   = "AZ"
	optionSilentStart  = "BA"
	optionRepeat       = "BE"
	optionLowerDriver  = "BF"
	optionLowerKeys    = "BG"
	optionMarkCommand  = "BK" // WRDIRP is allowed
	optionVerifyFormat = "BM"
	optionModelIIIMark = "BN"
)

// reset forgets all but the clock and the programs' part of memory.
func (s *System) reset() {
	s.session = session{routines: map[string]namedRoutine{}, fcbs: map[uint16]*FCB{}}
	s.keyboard, s.clock.shown, s.display.UpperOnly = keyboard{}, false, false
	s.printer, s.serial.settings = newPrinter(), defaultSerialSettings
	s.installCells()
}

// loadSettings takes the options from drive 0, unless that has been done.
func (s *System) loadSettings() {
	if s.settings != nil {
		return
	}
	settings := disk.DefaultSettings(disk.Standard)
	if drive := s.drives.Drive(0); drive != nil {
		if own, ok := drive.Disk().(*disk.Disk).ChosenSettings(); ok {
			settings, s.chosen = own, true
		}
	}
	s.settings = &settings
	s.display.UpperOnly = !s.isModelIII() && !s.enabled(optionLowerDriver)
	s.keyboard.upperOnly = !s.enabled(optionLowerKeys)
	s.installOptions()
}

// option returns the value of a SYSTEM option.
func (s *System) option(name string) int {
	s.loadSettings()
	o, _ := disk.OptionNamed(name) // the names are constants
	return s.settings.Get(o)
}

func (s *System) enabled(name string) bool { return s.option(name) != 0 }

// Boot restarts the DOS: it loads the settings from drive 0, and runs that
// disk's AUTO command.
func (s *System) Boot(ctx context.Context) error {
	s.nesting.Typed()
	return s.conclude(ctx, toReboot)
}

func (s *System) boot(_ context.Context, args string) error {
	if err := newParser(args).end(); err != nil {
		return err
	}
	return toReboot
}

func (s *System) restart(ctx context.Context) error {
	if err := s.countStart("AUTO"); err != nil {
		return err
	}
	if err := s.drives.Refresh(); err != nil {
		return err
	}
	s.reset()
	if s.runOnly = s.enabled(optionRunOnly); s.enabled(optionSilentStart) {
		s.routes = []route{{from: deviceDisplay, to: deviceNull}}
	}
	model := "I"
	if s.isModelIII() {
		model = "III"
	}
	s.showf(ctx, "%sNEWDOS/80  VERSION 2.0  MODEL %s\n\n", clearScreen, model)
	if s.started && s.enabled(optionAskAtReset) || !s.started && s.enabled(optionAskAtStart) {
		if err := s.askDateAndTime(ctx); err != nil {
			return err
		}
	}
	s.started = true
	s.showf(ctx, "%s  %s\n", s.Date(), s.Time())
	d, err := s.diskIn(0)
	if err != nil || len(d.Label().Auto) == 0 {
		return nil // the DOS is built in, and needs no disk to start
	}
	auto := fs.NameString(d.Label().Auto)
	s.showf(ctx, "%s\n", auto)
	return s.perform(ctx, auto)
}
