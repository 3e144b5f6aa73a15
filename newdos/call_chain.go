package newdos

import (
	"context"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/chain"
)

// chainLine returns the next line of input from the chain file, and obeys the
// lines for the DOS that come before it. It finds none if the file ends or is
// suspended first.
func (s *System) chainLine(ctx context.Context) (text string, found bool, err error) {
	for {
		line, found, err := s.chain.Next()
		switch {
		case err != nil:
			return "", false, syserr.Explained(ErrBadFileData, err)
		case !found || line.Kind == chain.Input:
			return line.Text, found, nil
		}
		if err := s.obeyChainLine(ctx, line); err != nil {
			return "", false, err
		}
	}
}

func (s *System) obeyChainLine(ctx context.Context, line chain.Line) error {
	switch line.Kind {
	case chain.Message:
		s.devices.showf(ctx, "%s\n", line.Text)
	case chain.Pause:
		s.devices.showf(ctx, "%s\n", line.Text)
		return s.awaitEnter(ctx, "CHAINING PAUSE.  PRESS 'ENTER' WHEN READY TO CONTINUE")
	case chain.Jump:
		if err := s.countStart(s.chain.Name()); err != nil {
			return err
		}
		if !s.chain.GoTo(line.Text) {
			return ErrEndOfFile
		}
	}
	return nil
}

// queueChainLine has a program's next keys come from the chain file, if one is active.
func (s *System) queueChainLine(ctx context.Context) error {
	keyboard := &s.devices.keyboard
	if len(keyboard.queue) > 0 {
		return nil
	}
	line, found, err := s.chainLine(ctx)
	if found {
		keyboard.queue, _ = fs.NameBytes(line + "\r") // each rune of it came from a byte
	}
	return err
}

// abortChain drops the rest of an active chain file, after an error.
func (s *System) abortChain(ctx context.Context) {
	s.devices.keyboard.queue = nil
	if s.chain.IsActive() {
		s.chain = nil
		s.devices.endLine(ctx)
		s.devices.show(ctx, "CHAINING ABORTED\n")
	}
}
