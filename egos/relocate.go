package egos

import (
	"context"
	"encoding/binary"

	"example.com/dosfamily/internal/syserr"
)

// endOfTable follows the last offset of a relocation table.
const endOfTable = 0xFFFF

// VERA makes a program's relocation table (22A8H) from two bindings of its code,
// one to the address 0 and the other to origin. The table is the contents of an
// object of [KindRelocation]: the offset of each address in the code, and FFFF.
// If the two differ in anything but such addresses, the error is [ErrOperand].
func VERA(atZero, atOrigin []byte, origin uint16) ([]byte, error) {
	if len(atZero) != len(atOrigin) || len(atZero) >= endOfTable {
		return nil, syserr.Explainedf(ErrOperand, "the bindings have %d and %d bytes", len(atZero), len(atOrigin))
	}
	var table []byte
	for at, done := 0, 0; at < len(atZero); at++ {
		if atZero[at] == atOrigin[at] {
			continue
		}
		word := at
		if byte(origin) == 0 { // then an address differs only in its second byte
			word--
		}
		if word < done || word+2 > len(atZero) ||
			binary.LittleEndian.Uint16(atOrigin[word:])-binary.LittleEndian.Uint16(atZero[word:]) != origin {
			return nil, syserr.Explainedf(ErrOperand, "the bindings differ at offset %04XH, and not by an address", at)
		}
		table = binary.LittleEndian.AppendUint16(table, uint16(word))
		at, done = word+1, word+2
	}
	return binary.LittleEndian.AppendUint16(table, endOfTable), nil
}

func (s *System) relad(_ context.Context, args string) error {
	in := scanner(operands(args))
	if in == "" {
		return ErrOperand
	}
	for {
		again := in
		table, err := again.object(s, KindRelocation)
		if err != nil {
			return err
		}
		program, err := in.object(s, KindCommand)
		if err != nil {
			return err
		}
		if err := s.relocate(program, table); err != nil || in == "" {
			return err
		}
		if !in.comma() {
			return ErrOperand
		}
	}
}

// relocate adds the address of a program's code to each word that the table names.
func (s *System) relocate(program, table Object) error {
	var offsets []uint16
	for at := table.Body; s.memory.word(at) != endOfTable; at = at.plus(2) {
		if at.inROM() {
			return syserr.Explainedf(ErrBrokenChain, "the table at %v has no end", table.At)
		}
		offsets = append(offsets, s.memory.word(at))
	}
	for _, offset := range offsets {
		at := program.Body.plus(int(offset))
		s.memory.setWord(at, s.memory.word(at)+program.Body.Offset)
	}
	return nil
}
