package newdos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/trs80"
)

// This file has the commands that set a switch or show a fixed text.

// switchCommand returns a command whose one argument is Y, the default, or N.
func switchCommand(set func(on bool)) func(context.Context, string) error {
	return func(_ context.Context, args string) error {
		p := newParser(args)
		if on := p.onOff(true); p.end() == nil {
			set(on)
		}
		return p.err
	}
}

func (s *System) setBlink(on bool) {
	if s.console.Terminal() != nil {
		s.display.paint(trs80.Blink(on))
	}
}

// setVerify has nothing to set: a sector in memory always reads back as written.
func (s *System) setVerify(bool) {}

func (s *System) lowerCaseDriver(_ context.Context, args string) error {
	p := newParser(args)
	driver, keys := p.onOff(true), p.onOff(false)
	if p.end() == nil {
		s.display.UpperOnly, s.keyboard.upperOnly = !driver, !driver || !keys
	}
	return p.err
}

func (s *System) library(ctx context.Context, _ string) error {
	const perLine = 8
	for row := range slices.Chunk(s.commands.All(), perLine) {
		var line strings.Builder
		for _, command := range row {
			fmt.Fprintf(&line, "%-7s ", command.Name)
		}
		s.showf(ctx, "%s\n", strings.TrimRight(line.String(), " "))
	}
	return nil
}

// errorCommand succeeds, so that a chain file goes on.
func (s *System) errorCommand(ctx context.Context, args string) error {
	p := newParser(args)
	p.more()
	if code := p.number(0, highestCode); p.end() == nil {
		s.ShowError(ctx, Error(code))
	}
	return p.err
}

var errNoROM = errors.New("BASIC2 starts the BASIC in the machine's ROM, which is not a part of this system")

func (s *System) basic2(context.Context, string) error {
	return syserr.Explained(ErrSystemProgramNotFound, errNoROM)
}
