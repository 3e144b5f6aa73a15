package newdos

import (
	"bytes"
	"context"
	"fmt"

	"example.com/dosfamily/internal/z80"
)

// This file has the helpers that programs borrow from the ROM's BASIC, as far
// as they need no floating point.

// enterCompare sets Z if HL equals DE, and the carry if it is lower.
func (s *System) enterCompare(context.Context) error {
	m := s.machine
	if m.H != m.D {
		s.setA(m.H - m.D)
	} else {
		s.setA(m.L - m.E)
	}
	m.SetFlag(z80.FlagC, m.HL() < m.DE())
	return nil
}

// enterNextCharacter moves HL on to one that is no blank. It sets the carry for
// a digit, and Z for the end of a statement.
func (s *System) enterNextCharacter(context.Context) error {
	m := s.machine
	address := m.HL() + 1
	for address != m.HL() && bytes.IndexByte([]byte(" \t\n"), m.Mem[address]) >= 0 {
		address++
	}
	m.SetHL(address)
	s.setA(m.Mem[address])
	m.SetFlag(z80.FlagZ, m.A == 0 || m.A == ':')
	m.SetFlag(z80.FlagC, m.A >= '0' && m.A <= '9')
	return nil
}

// enterDecimal converts the digits at HL into DE.
func (s *System) enterDecimal(ctx context.Context) error {
	const mostDigits = 5
	m := s.machine
	m.SetDE(0)
	m.SetHL(m.HL() - 1)
	for range mostDigits + 1 {
		if err := s.enterNextCharacter(ctx); err != nil || !m.Flag(z80.FlagC) {
			return err
		}
		m.SetDE(m.DE()*10 + uint16(m.A-'0'))
	}
	return nil
}

// Cells of BASIC that its routines for numbers use.
const (
	cellSeed        = 0x40AA // three bytes
	cellType        = 0x40AF
	cellAccumulator = 0x4121
	cellNumberText  = 0x4130

	typeInteger = 2
)

func (s *System) enterRandomize(context.Context) error {
	m := s.machine
	m.A, m.Mem[cellSeed+1] = m.R, m.R
	return nil
}

func (s *System) enterSetInteger(context.Context) error {
	m := s.machine
	m.SetWord(cellAccumulator, m.HL())
	m.A, m.Mem[cellType] = typeInteger, typeInteger
	return nil
}

func (s *System) enterGetInteger(context.Context) error {
	m := s.machine
	if m.Mem[cellType] != typeInteger {
		return s.needsFloatingPoint()
	}
	m.SetHL(m.Word(cellAccumulator))
	return nil
}

// enterIntegerText points HL at the number's digits, after a space or a minus.
func (s *System) enterIntegerText(ctx context.Context) error {
	m := s.machine
	err := s.enterGetInteger(ctx)
	if err == nil {
		s.store(cellNumberText, fmt.Appendf(nil, "% d\x00", int16(m.HL())))
		m.SetHL(cellNumberText)
	}
	return err
}

// enterRandomInteger is RND(n), which gives a whole number from 1 to n.
func (s *System) enterRandomInteger(ctx context.Context) error {
	const multiplier, increment, bits = 0x43FD43FD, 0xC39EC3, 24
	m := s.machine
	if err := s.enterGetInteger(ctx); err != nil {
		return err
	}
	if int16(m.HL()) <= 0 {
		return s.needsFloatingPoint()
	}
	seed := uint64(m.Word(cellSeed)) | uint64(m.Mem[cellSeed+2])<<16
	seed = (seed*multiplier + increment) % (1 << bits)
	s.store(cellSeed, []byte{byte(seed), byte(seed >> 8), byte(seed >> 16)})
	m.SetHL(uint16(seed*uint64(m.HL())>>bits) + 1)
	return s.enterSetInteger(ctx)
}

func (s *System) needsFloatingPoint() error {
	const callLength = 3
	m := s.machine
	return &z80.Fault{Address: m.PC, From: m.Word(m.SP) - callLength, Return: m.Word(m.SP), Reason: "which here takes only whole numbers"}
}
