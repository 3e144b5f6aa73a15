package egos

import (
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// The most bytes that the status requests transfer.
const (
	maxStatusRead    = 0xFF
	maxStatusWritten = 0x55
)

// CON is the console's driver (0BEEH).
//
// [OpWriteBinary] is [System.WBN], and [OpWriteLine] is [System.WLN]. [OpReadBinary] and
// [OpReadLine] both read a line, which is cut to the length of Data and followed
// by a zero if there is room. The status requests transfer the cells from FB60H on,
// of which the fourth and fifth are the cursor's column and row.
func (s *System) CON(ctx context.Context, r *Request) error {
	if r == nil {
		return errNoRequest
	}
	r.Count = 0
	switch r.Op {
	case OpInitialize:
		s.memory.resetConsoleCells()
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
		r.Count = copy(r.Data, s.memory.bytes(shared(consoleStatus), maxStatusRead))
	case OpWriteStatus:
		s.writeStatus(r)
	default:
		if r.Op > OpClose { // the lower ones succeed, and have nothing to do
			return ErrInvalidRequest
		}
	}
	return nil
}

func (s *System) writeStatus(r *Request) {
	r.Count = min(len(r.Data), maxStatusWritten)
	s.memory.set(shared(consoleStatus), r.Data[:r.Count]...)
	if reachesCursor := r.Count > cellColumn-consoleStatus; reachesCursor {
		s.BFE(int(s.memory.byte(shared(cellRow))), int(s.memory.byte(shared(cellColumn))))
	}
}

// editLine offers the data up to its first control character for editing. That
// character will follow the answer too.
func (s *System) editLine(ctx context.Context, r *Request) error {
	if i := slices.IndexFunc(r.Data, func(b byte) bool { return b < ' ' || b > '~' }); i >= 0 {
		return s.readLine(ctx, r, r.Data[:i], r.Data[i])
	}
	return s.readLine(ctx, r, r.Data, 0)
}

// readLine reads a line into a request's data, and puts the byte end after it.
func (s *System) readLine(ctx context.Context, r *Request, offered []byte, end byte) error {
	r.EndKey = 0
	line, err := s.typeLine(ctx, string(offered))
	switch {
	case errors.Is(err, shell.ErrEndKey), err == nil && endsWithOff(line):
		r.EndKey = KeyOff
	case err == nil:
		r.EndKey = KeyEnter
	default:
		return err
	}
	text, err := tape.Format.Text.Encode(strings.TrimRight(line, offKeys))
	s.display.afterInput(text)
	s.keyboard.noteLineEnd(r.EndKey)
	if err != nil {
		return syserr.Explained(ErrBadCharacter, err)
	}
	r.Count = min(len(text), len(r.Data))
	copy(r.Data, append(text, end))
	if r.inMemory != nil {
		s.noteBuffer(r.inMemory.Offset, len(r.Data), r.Count, s.cpu.IY)
	}
	return nil
}

// typeLine lets the user edit a line at the cursor. A special key runs its routine,
// after which editing goes on.
func (s *System) typeLine(ctx context.Context, offered string) (string, error) {
	for {
		s.display.beforeInput()
		s.console.Keys = s.lineKeys()
		line, err := s.console.EditLine(ctx, offered)
		text, key, isSpecial := s.cutSpecialKey(line)
		if err != nil || !isSpecial {
			return line, err
		}
		s.display.afterInput(nil)
		if err := s.SpecialKey(ctx, key); err != nil {
			return "", err
		}
		offered = text
	}
}

// noteBuffer notes in the cells where a line of input lies in memory, and the IY
// of the request that read it.
func (s *System) noteBuffer(start uint16, room, length int, vector uint16) {
	m := &s.memory
	m.setWord(shared(cellInputVector), vector)
	m.setWord(shared(cellBufferStart), start)
	m.setWord(shared(cellBufferLimit), start+uint16(room))
	m.setWord(shared(cellBufferCursor), start+uint16(length))
	m.setWord(shared(cellBufferEnd), start+uint16(length))
}
