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
func (p *processor) enterCompare(context.Context) error {
	if p.H != p.D {
		p.setA(p.H - p.D)
	} else {
		p.setA(p.L - p.E)
	}
	p.SetFlag(z80.FlagC, p.HL() < p.DE())
	return nil
}

// enterNextCharacter moves HL on to one that is no blank. It sets the carry for
// a digit, and Z for the end of a statement.
func (p *processor) enterNextCharacter(context.Context) error {
	address := p.HL() + 1
	for address != p.HL() && bytes.IndexByte([]byte(" \t\n"), p.Mem[address]) >= 0 {
		address++
	}
	p.SetHL(address)
	p.setA(p.Mem[address])
	p.SetFlag(z80.FlagZ, p.A == 0 || p.A == ':')
	p.SetFlag(z80.FlagC, p.A >= '0' && p.A <= '9')
	return nil
}

// enterDecimal converts the digits at HL into DE.
func (p *processor) enterDecimal(ctx context.Context) error {
	const mostDigits = 5
	p.SetDE(0)
	p.SetHL(p.HL() - 1)
	for range mostDigits + 1 {
		if err := p.enterNextCharacter(ctx); err != nil || !p.Flag(z80.FlagC) {
			return err
		}
		p.SetDE(p.DE()*10 + uint16(p.A-'0'))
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

func (p *processor) enterRandomize(context.Context) error {
	p.A = p.R
	p.Mem[cellSeed+1] = p.R
	return nil
}

func (p *processor) enterSetInteger(context.Context) error {
	p.SetWord(cellAccumulator, p.HL())
	p.A = typeInteger
	p.Mem[cellType] = typeInteger
	return nil
}

func (p *processor) enterGetInteger(context.Context) error {
	if p.Mem[cellType] != typeInteger {
		return p.needsFloatingPoint()
	}
	p.SetHL(p.Word(cellAccumulator))
	return nil
}

// enterMultiply multiplies DE by HL, if the product is a whole number that fits HL.
func (p *processor) enterMultiply(ctx context.Context) error {
	product := int(int16(p.DE())) * int(int16(p.HL()))
	if product != int(int16(product)) {
		return p.needsFloatingPoint()
	}
	p.SetHL(uint16(product))
	return p.enterSetInteger(ctx)
}

// enterIntegerText points HL at the number's digits, after a space or a minus.
func (p *processor) enterIntegerText(ctx context.Context) error {
	err := p.enterGetInteger(ctx)
	if err == nil {
		p.store(cellNumberText, fmt.Appendf(nil, "% d\x00", int16(p.HL())))
		p.SetHL(cellNumberText)
	}
	return err
}

// enterRandomInteger is RND(n), which gives a whole number from 1 to n.
func (p *processor) enterRandomInteger(ctx context.Context) error {
	const multiplier, increment, bits = 0x43FD43FD, 0xC39EC3, 24
	if err := p.enterGetInteger(ctx); err != nil {
		return err
	}
	if int16(p.HL()) <= 0 {
		return p.needsFloatingPoint()
	}
	seed := uint64(p.Word(cellSeed)) | uint64(p.Mem[cellSeed+2])<<16
	seed = (seed*multiplier + increment) % (1 << bits)
	p.store(cellSeed, []byte{byte(seed), byte(seed >> 8), byte(seed >> 16)})
	p.SetHL(uint16(seed*uint64(p.HL())>>bits) + 1)
	return p.enterSetInteger(ctx)
}

func (p *processor) needsFloatingPoint() error {
	return &z80.Fault{Address: p.PC, From: p.Word(p.SP) - callLength, Return: p.Word(p.SP), Reason: "which here takes only whole numbers"}
}
