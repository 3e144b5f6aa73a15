package newdos

import (
	"context"
	"errors"

	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/shell"
)

// This file has the calls that run commands or programs, and so stand above both.

// DOSCall executes a command line for a program (4419H). Unlike Run, it leaves
// showing an [Error] to the caller. If the line starts a chain file, that runs
// until it ends, or until CHNON Y hands the rest of it to the caller as input.
func (s *System) DOSCall(ctx context.Context, line string) error {
	inner := s.level
	inner.calls++
	inner.unseen = true
	err := s.atLevel(inner, func() error { return s.perform(ctx, hosttext.TrimLineEnd(line)) })
	return s.endCall(ctx, err)
}

// Execute loads a program and runs it until it ends (4433H). It shows no error.
func (s *System) Execute(ctx context.Context, filespec string) error {
	err := s.asCommand(ctx, func() error {
		s.storeCommand(filespec[:min(len(filespec), maxCommandLength)], "")
		return s.cpu.runProgram(ctx, filespec)
	})
	return s.endCall(ctx, err)
}

// Debug starts the debugger (440DH). It returns when the user goes on or quits.
func (s *System) Debug(ctx context.Context) error {
	err := s.asCommand(ctx, func() error { return s.cpu.runDebugger(ctx) })
	return s.endCall(ctx, err)
}

// MiniDOS takes commands from the keyboard while a program waits in memory,
// until the user types MDRET or MDBORT. It refuses the commands that would
// overwrite the program. On the original, the keys D, F and G together started it.
func (s *System) MiniDOS(ctx context.Context) error {
	if s.level.miniDOS {
		return ErrIllegalUnderMiniDOS
	}
	interrupted := s.chain
	s.chain = nil
	err := s.atLevel(level{programs: s.level.programs, miniDOS: true}, func() error { return s.miniDOSLoop(ctx) })
	s.chain = interrupted
	if err == toCaller {
		return nil
	}
	return s.endCall(ctx, err)
}

// miniDOSLoop runs commands until one leaves, or fails with more than a message of the DOS.
func (s *System) miniDOSLoop(ctx context.Context) error {
	for {
		line, err := s.ReadCommand(ctx)
		if err == nil {
			err = s.cpu.reloadDrives()
		}
		if err == nil {
			err = s.Run(ctx, line)
			// The interrupted program may run for long before its own changes are saved.
			if saveErr := s.drives.Save(); saveErr != nil {
				return saveErr
			}
		}
		if _, shown := errors.AsType[shell.SystemError](err); err != nil && !shown {
			return err
		}
	}
}

func (s *System) atLevel(inner level, run func() error) error {
	outer := s.level
	defer func() { s.level = outer }()
	s.level = inner
	return run()
}

// endCall returns the outcome of a call. If that is a transfer which has
// nowhere further to go, it carries it out.
func (s *System) endCall(ctx context.Context, err error) error {
	if _, leaving := err.(transfer); leaving {
		return s.conclude(ctx, err)
	}
	return s.devices.withFailure(err)
}
