package egos

import (
	"bytes"
	"context"
	"errors"

	"example.com/dosfamily/egos/internal/tape"
)

const (
	linkSize        = 4
	segmentLink     = windowEnd - linkSize
	directoryHeader = segmentLink - tape.DirectorySize - headerSize - 1 // BAF8H
)

var errResetLoop = errors.New("a reset routine starts the system anew, which would never end")

// initialize is INIT.
func (s *System) initialize(ctx context.Context, args string) error {
	last, _ := ZLE(operands(args), 2, Hexadecimal)
	s.initializeMemory(Segment(last))
	return s.reset(ctx)
}

// initializeMemory clears and chains all segments up to the highest bit of last.
func (s *System) initializeMemory(last Segment) {
	m := &s.memory
	for segment, more := firstSegment, true; more; segment <<= 1 {
		next := (segment << 1).At(windowStart)
		if more = next.Segment != 0 && next.Segment <= last; !more {
			next = shared(windowEnd)
		}
		m.clear(segment.At(windowStart), len(window{}))
		m.setFree(segment.At(windowStart), segmentLink)
		m.set(segment.At(segmentLink), byte(kindLink), byte(next.Offset), byte(next.Offset>>8), byte(next.Segment))
	}
	m.link(firstSegment.At(windowStart), directoryHeader)
	m.set(firstSegment.At(directoryHeader), byte(KindDirectory))
	m.link(firstSegment.At(directoryHeader), segmentLink)

	m.clear(shared(windowEnd), memorySize-windowEnd)
	con, klog := shared(conHeader), shared(klogHeader)
	s.storeDevices([]Device{{Unit: 1, Driver: con}, {Unit: 2, Driver: con}, {Unit: listUnit, Driver: con}, {Unit: tapeUnit, Driver: klog}})
	s.resetSegmentCells()
	s.resetConsoleCells()
}

func (s *System) resetSegmentCells() {
	s.memory.switchTo(firstSegment)
	s.memory.set(shared(cellSEGC), bytes.Repeat([]byte{byte(firstSegment)}, cellSEGE-cellSEGC+1)...)
}

// reset runs the reset routines, and so ends any program that is running.
func (s *System) reset(ctx context.Context) error {
	if s.resetting {
		return errResetLoop
	}
	s.resetting = true
	defer func() { s.resetting = false; s.restarts++ }()
	for o, err := range s.walk(shared(chainStart)) {
		if err == nil && o.Kind == KindReset {
			s.setSEGD(o.At.Segment)
			_, err = s.call(ctx, o.unnamedBody(), baseRegisters())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// resetKernel is the ROM's first reset routine.
func (s *System) resetKernel(ctx context.Context) error {
	s.resetSegmentCells()
	return s.CON(ctx, &Request{Op: OpInitialize})
}

// greet is its last.
func (s *System) greet(context.Context) error {
	s.OUT(9, 13, []byte("mc 80.30. microcomputer"))
	s.OUT(12, 29, []byte("Version 3.0/1,2"))
	s.WBN([]byte{lineEnd})
	return nil
}
