package newdos

import (
	"context"

	"example.com/dosfamily/fs"
)

// Boot restarts the DOS. It loads the settings from drive 0, and runs the
// start-up command that the command AUTO has stored on that disk.
func (s *System) Boot(ctx context.Context) error {
	s.nesting.Typed()
	return s.conclude(ctx, toReboot)
}

func (s *System) restart(ctx context.Context) error {
	if err := s.countStart("AUTO"); err != nil {
		return err
	}
	if err := s.drives.Refresh(); err != nil {
		return err
	}
	s.reset()
	s.runOnly = s.enabled(optionRunOnly)
	if s.enabled(optionSilentStart) {
		s.devices.routes = []route{{from: deviceDisplay, to: deviceNull}}
	}
	if err := s.greet(ctx); err != nil {
		return err
	}
	d, err := s.diskIn(0)
	if err != nil || len(d.Label().Auto) == 0 {
		return nil // the DOS is built in, and needs no disk to start
	}
	auto := fs.NameString(d.Label().Auto)
	s.devices.showf(ctx, "%s\n", auto)
	return s.perform(ctx, auto)
}

// greet shows the banner and the clock, which it first has the user set if the options say so.
func (s *System) greet(ctx context.Context) error {
	model := "I"
	if s.isModelIII() {
		model = "III"
	}
	s.devices.showf(ctx, "%sNEWDOS/80  VERSION 2.0  MODEL %s\n\n", clearScreen, model)

	askOption := optionAskAtStart
	if s.started {
		askOption = optionAskAtReset
	}
	if s.enabled(askOption) {
		if err := s.askClock(ctx, "DATE?  (MM/DD/YY) ", dateFormat); err != nil {
			return err
		}
		if err := s.askClock(ctx, "TIME?  (HH:MM:SS) ", timeFormat); err != nil {
			return err
		}
	}
	s.started = true
	s.devices.showf(ctx, "%s  %s\n", s.Date(), s.Time())
	return nil
}

// askClock repeats a question until the answer is a date, or a time.
func (s *System) askClock(ctx context.Context, question string, format clockFormat) error {
	for {
		answer, err := s.readCommandLine(ctx, question)
		if err != nil {
			return err
		}
		if s.setClock(format, newParser(answer)) == nil {
			return nil
		}
	}
}
