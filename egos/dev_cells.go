package egos

// The system's cells are its variables. They lie at the top of the RAM that all
// segments share, where programs can read and change them.

// The stacks, and the buffers of the system.
const (
	systemRAM     = 0xF000 // no cell lies below it
	localStack    = 0xF5F1 // where IY starts; the room below IY is free for requests
	stackTop      = 0xF800 // where SP starts
	commandBuffer = 0xF881 // the command line that is being run
	cellResume    = 0xF8DD // where the caller of SYS goes on
	sysBuffer     = 0xF8DF // where SYS runs its instructions
	headerBuffer  = 0xFA64 // the header of the open file on tape
)

// maxCommandLength is the room for a command line.
const maxCommandLength = 81

// The cells of the display and the keyboard.
const (
	cellLineHeight = 0xFB43
	cellRoll       = 0xFB4A // how far the screen has been rolled, in pixels
	cellCursor     = 0xFB58 // in pixels
	consoleStatus  = 0xFB60 // the first of the cells that CON's status requests transfer
	cellLastKey    = 0xFB62
	cellStatusAt   = 0xFB63 // the cursor's column and row
)

// The cells that hold a segment's number, with their names from the manual.
const (
	cellSEGC = 0xFBFB // the segment of the running program
	cellSEGD = 0xFBFE // the segment of an object; the manual has FBFD
	cellSEGE = 0xFBFF // the segment of a name or a destination
)

// The tables. An exit is three bytes into which a program can put a jump.
const (
	deviceTable  = 0xFC00
	specialKeys  = 0xFED0 // an exit for each special key
	restartExits = 0xFEE8 // an exit for NMI, and one for each of RST 08H to 38H

	jumpSize = 3
	opcodeJP = 0xC3
)

// segmentIn returns the segment whose number a cell holds.
func (m *memory) segmentIn(cell uint16) Segment { return Segment(m.byte(shared(cell))) }

func (m *memory) setSegment(cell uint16, segment Segment) { m.set(shared(cell), byte(segment)) }

// resetSegmentCells switches on the first segment, and puts it in all the cells.
func (m *memory) resetSegmentCells() {
	m.switchTo(firstSegment)
	for cell := uint16(cellSEGC); cell <= cellSEGE; cell++ {
		m.setSegment(cell, firstSegment)
	}
}

// jumpInstruction returns the three bytes of a JP.
func jumpInstruction(target uint16) []byte { return append([]byte{opcodeJP}, littleEndian(target)...) }
