package egos

import (
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// maxStatus is the most that OpWriteStatus stores.
const maxStatus = 0x55

// CON is the console's driver (0BEEH).
//
// [OpWriteBinary] is [System.WBN], and [OpWriteLine] is [System.WLN]. [OpReadBinary] and
// [OpReadLine] both read a line, which is cut to the length of Data and followed
// by a zero if there is room. The status is the cells from FB60H on, of which
// the fourth and fifth are the cursor's column and row.
func (s *System) CON(ctx context.Context, r *Request) error {
	r.Count = 0
	switch r.Op {
	case OpInitialize:
		s.resetConsoleCells()
		s.CLB()
	case OpReadBinary, OpReadLine:
		return s.readLine(ctx, r, nil, 0)
	case OpEditLine:
		return s.editLine(ctx, r)
	case OpWriteBinary:
		r.Count = s.WBN(r.Data)
	case OpWriteLine:
		r.Count = s.WLN(r.Data)
	case OpReadStatus:
		r.Count = copy(r.Data, s.memory.bytes(shared(consoleStatus), min(len(r.Data), 0xFF)))
	case OpWriteStatus:
		r.Count = min(len(r.Data), maxStatus)
		s.memory.set(shared(consoleStatus), r.Data[:r.Count]...)
		if at := shared(cellStatusAt); r.Count > cellStatusAt-consoleStatus {
			s.BFE(int(s.memory.byte(at.plus(1))), int(s.memory.byte(at)))
		}
	default:
		if r.Op > OpClose { // those before it need no doing
			return ErrInvalidRequest
		}
	}
	return nil
}

func (s *System) resetConsoleCells() {
	const status = 0x87
	s.memory.set(shared(cellLineHeight-1), 0, lineHeight)
	s.memory.set(shared(consoleStatus), status, 0, 0, 0, 0, 0x20, 0x40, 0x60, 0x80, 0xA0, 0xC0, 0xE0, 0, 0, 0, 0) // then the tab stops
}

// editLine offers the text up to the first control character, which will also
// follow the answer.
func (s *System) editLine(ctx context.Context, r *Request) error {
	for i, b := range r.Data {
		if b < ' ' || b > '~' {
			return s.readLine(ctx, r, r.Data[:i], b)
		}
	}
	return s.readLine(ctx, r, r.Data, 0)
}

func (s *System) readLine(ctx context.Context, r *Request, offered []byte, end byte) error {
	s.display.showCursor()
	line, err := s.console.EditLine(ctx, string(offered))
	r.EndKey = KeyEnter
	switch {
	case errors.Is(err, shell.ErrEndKey):
		r.EndKey = KeyOff
	case err != nil:
		r.EndKey = 0
		return err
	case endsWithOff(line):
		r.EndKey = KeyOff
	}
	text, err := tape.Format.Text.Encode(strings.TrimRight(line, offKeys))
	s.display.echoed(text)
	s.keyboard.wait.Reset()
	if err != nil {
		return syserr.Explained(ErrBadCharacter, err)
	}
	r.Count = min(len(text), len(r.Data))
	copy(r.Data, append(text, end))
	return nil
}
