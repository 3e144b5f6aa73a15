package pcos

import (
	"bytes"

	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/memory"
)

// In the calls that take and free memory, rr8 is the address of a pointer to the
// block, and r10 the block's size.
var memoryCalls = []systemCall{
	{29, "BSet", "rr8 r10 rl7", "", (*processor).setBytes},
	{30, "BWSet", "rr8 r10 r7", "", (*processor).setWords},
	{31, "BClear", "rr8 r10", "", (*processor).clearBytes},
	{32, "BMove", "rr8 rr10 r7", "", (*processor).moveBytes},
	{33, "NewSameSegment", "rr8 r10", "", (*processor).newSameSegment},
	{34, "Dispose", "rr8", "", (*processor).dispose},
	{99, "MaxSize", "", "r8", (*processor).maxSize},
	{104, "NewAbsolute", "rr8 r10", "", (*processor).newAbsolute},
	{120, "New", "rr8 r10", "", (*processor).newAnywhere},
	{121, "BrandNewAbsolute", "rr8 r10", "", (*processor).brandNewAbsolute},
	{122, "NewLargestBlock", "rr8", "r10", (*processor).newLargestBlock},
	{123, "StickyNew", "rr8 r10", "", (*processor).stickyNew},
}

// nilPointer is the pointer to no block.
const nilPointer = 0xFFFFFFFF

// fill writes a pattern r10 times, from the address in rr8.
func (p *processor) fill(pattern ...byte) error {
	count := min(int(p.R[10]), len(z8000.Segment{})/len(pattern))
	p.memory.Write(p.R.Address(8), bytes.Repeat(pattern, count))
	return nil
}

func (p *processor) setBytes() error   { return p.fill(p.R.Byte(rl7)) }
func (p *processor) setWords() error   { return p.fill(p.R.Byte(rh7), p.R.Byte(rl7)) }
func (p *processor) clearBytes() error { return p.fill(0) }

func (p *processor) moveBytes() error {
	p.memory.Write(p.R.Address(10), p.memory.Read(p.R.Address(8), int(p.R[7])))
	return nil
}

// giveBlock hands the program the outcome of its request for memory.
func (p *processor) giveBlock(start z8000.Address, err error) error {
	if err != nil {
		p.memory.SetLong(p.R.Address(8), nilPointer)
		return ErrOutOfMemory
	}
	p.memory.SetPointer(p.R.Address(8), start)
	return nil
}

func (p *processor) newAnywhere() error { return p.giveBlock(p.memory.Allocate(int(p.R[10]), p.owner)) }

func (p *processor) stickyNew() error {
	return p.giveBlock(p.memory.Allocate(int(p.R[10]), systemOwner))
}

func (p *processor) newSameSegment() error {
	return p.giveBlock(p.memory.AllocateIn(p.segment, int(p.R[10]), p.owner))
}

func (p *processor) newLargestBlock() error {
	p.R[10] = uint16(p.memory.Largest())
	return p.newAnywhere()
}

// newAbsolute takes the block at the pointer's offset, in the system's segment.
func (p *processor) newAbsolute() error {
	start := z8000.At(memory.SystemSegment, p.memory.Pointer(p.R.Address(8)).Offset())
	return p.giveBlock(start, p.memory.AllocateAt(start, int(p.R[10]), p.owner))
}

// brandNewAbsolute takes the block that the pointer names. With a size of 0, it
// only chooses the pointer's segment for newSameSegment.
func (p *processor) brandNewAbsolute() error {
	start := p.memory.Pointer(p.R.Address(8))
	if p.R[10] == 0 {
		p.segment = start.Segment()
	}
	return p.giveBlock(start, p.memory.AllocateAt(start, int(p.R[10]), p.owner))
}

func (p *processor) dispose() error {
	if p.memory.Free(p.memory.Pointer(p.R.Address(8))) != nil {
		return ErrOutOfMemory
	}
	p.memory.SetLong(p.R.Address(8), nilPointer)
	return nil
}

func (p *processor) maxSize() error {
	p.R[8] = uint16(p.memory.LargestIn(memory.SystemSegment))
	return nil
}
