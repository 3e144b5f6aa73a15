package egos

import (
	"context"
	"errors"

	"example.com/dosfamily/egos/internal/tape"
)

// Where INIT puts the objects at the end of a segment.
const (
	linkSize        = 4
	segmentLink     = windowEnd - linkSize                              // leads on to the next segment
	directoryHeader = segmentLink - tape.DirectorySize - headerSize - 1 // BAF8H, in the first segment
)

var errResetLoop = errors.New("a reset routine starts the system anew, which would never end")

// initializeMemory clears the segments up to the highest bit of last, and chains
// them as free space. It also clears the shared RAM, and sets up the system's cells.
func (s *System) initializeMemory(last Segment) {
	m := &s.memory
	segment := firstSegment
	for next := segment << 1; next != 0 && next <= last; next <<= 1 {
		m.clearSegment(segment, next.At(windowStart))
		segment = next
	}
	m.clearSegment(segment, shared(windowEnd))

	directory := firstSegment.At(directoryHeader)
	m.link(firstSegment.At(windowStart), directoryHeader)
	m.set(directory, byte(KindDirectory))
	m.link(directory, segmentLink)

	m.clear(shared(windowEnd), memorySize-windowEnd)
	s.storeDevices(initialDevices())
	m.initializeCells()
	m.resetLocalStack()
	m.resetSegmentCells()
	m.resetConsoleCells()
	m.resetTapeCells()
	s.display.publish()
}

// clearSegment makes a segment one free space, after which the chain goes on at next.
func (m *memory) clearSegment(segment Segment, next Address) {
	m.clear(segment.At(windowStart), len(window{}))
	m.setFree(segment.At(windowStart), segmentLink)
	link := segment.At(segmentLink)
	m.set(link, byte(kindLink))
	m.setWord(link.plus(distanceField), next.Offset)
	m.set(link.plus(headerSize), byte(next.Segment))
}

// reset runs the reset routines in the chain. Any program that is running has
// ended afterwards.
func (s *System) reset(ctx context.Context) error {
	if s.resetting {
		return errResetLoop
	}
	s.resetting = true
	defer func() {
		s.resetting = false
		s.restarts++
	}()
	s.memory.resetLocalStack()
	for o, err := range s.walk(shared(chainStart)) {
		if err != nil {
			return err
		}
		if o.Kind != KindReset {
			continue
		}
		s.memory.setSegment(cellSEGD, o.At.Segment)
		if err := s.code.runReset(ctx, o.unnamedBody()); err != nil {
			return err
		}
	}
	return nil
}

// resetKernel is the first of the ROM's three reset routines.
func (s *System) resetKernel(ctx context.Context) error {
	s.memory.resetSegmentCells()
	return s.CON(ctx, &Request{Op: OpInitialize})
}

// resetTape is the second.
func (s *System) resetTape(ctx context.Context) error {
	s.memory.resetTapeCells()
	return s.klog.Handle(ctx, &Request{Op: OpInitialize})
}

// greet is the third. It shows the start-up text at the original's rows and columns.
func (s *System) greet(context.Context) error {
	s.OUT(9, 13, []byte("mc 80.30. microcomputer"))
	s.OUT(12, 29, []byte("Version 3.0/1,2"))
	s.WBN([]byte{lineEnd})
	return nil
}
