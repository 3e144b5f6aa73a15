package egos

import (
	"slices"

	"example.com/dosfamily/egos/internal/screen"
)

// The system's cells are its variables. They lie at the top of the RAM that all
// segments share, where programs can read and change them.

// commandReturn is the address in the ROM to which a command returns.
const commandReturn = 0x086F

// The stacks, and the buffers of the system.
const (
	systemRAM      = 0xF000 // no cell lies below it
	localStack     = 0xF5F1 // where IY starts; the room below IY is free for requests
	localStackEnd  = 0xF600
	stackTop       = 0xF800 // where SP starts
	codeBuffer     = 0xF880 // the line that is being run: commandMark and its text, or BASIC's code
	cellSYSSegment = 0xF8DC // the segment in which SYS runs its instructions
	cellResume     = 0xF8DD // where the caller of SYS goes on
	sysBuffer      = 0xF8DF // where SYS runs its instructions
	cellTapeRecord = 0xF900 // the address of tapeRecord
	tapeRecord     = 0xFA30 // where the ROM keeps the state of the tape's drive
	headerBuffer   = 0xFA64 // the header of the open file on tape
	inputBuffer    = 0xFB80 // the command line as it was typed
	cellBASICLimit = 0xFBF6 // one of BASIC's cells, which INIT sets to systemRAM

	commandMark      = 0xB1
	maxCommandLength = 81
)

// The cells of the display.
const (
	cellFont       = 0xFB40 // the address of the character generator
	cellTextStatus = 0xFB42
	cellLineHeight = 0xFB43
	cellInkPort    = 0xFB46 // the port that draws a character's own pixels
	cellPaperPort  = 0xFB47 // and the port for those between them
	cellRoll       = 0xFB4A // how far the screen has been rolled, in pixels
	cellBackground = 0xFB4B // the port that erases
	cellLocalStack = 0xFB4C // the end of the local stack
	cellCursor     = 0xFB58 // in pixels
	cellColumn     = 0xFB63 // of the cursor
	cellRow        = 0xFB64
	cellTabStops   = 0xFB65

	tabStopCount = 0xFB7C - cellTabStops
)

// The cells that describe the line of input that was read last. Those of the buffer
// hold addresses, and those of the field hold places on the screen in pixels.
const (
	cellInputVector  = 0xFB4E // the IY of the request
	cellBufferStart  = 0xFB50
	cellBufferLimit  = 0xFB52
	cellBufferCursor = 0xFB54
	cellBufferEnd    = 0xFB56
	cellFieldStart   = 0xFB5A
	cellFieldCursor  = 0xFB5C
	cellFieldEnd     = 0xFB5E
)

// The cells of the keyboard.
const (
	cellKeyTimerPort = 0xFB44 // the timer that raises the keyboard's second interrupt
	cellRawKey       = 0xFB45 // the last code that the keyboard sent
	consoleStatus    = 0xFB60 // the first of the cells that CON's status requests transfer
	cellLastKey      = 0xFB62
	cellKeyPrefix    = 0xFB7C // which level of the keyboard the last key came from
	cellWaitingKey   = 0xFB7D // the key that TST has yet to return, or FF
	cellKeyModes     = 0xFB7E // two bytes: the modes in force, and those that are wanted
)

// The cells that hold a segment's number, with their names from the manual.
const (
	cellSEGC = 0xFBFB // the segment of the running program
	cellSEG4 = 0xFBFC // these two are spare, and the manual has no names for them
	cellSEG3 = 0xFBFD
	cellSEGD = 0xFBFE // the segment of an object; the manual has FBFD
	cellSEGE = 0xFBFF // the segment of a name or a destination
)

// The tables. An exit is three bytes into which a program can put a jump.
const (
	deviceTable  = 0xFC00
	specialKeys  = 0xFED0 // an exit for each special key
	restartExits = 0xFEE8 // an exit for NMI, and one for each of RST 08H to 38H
	vectorTable  = 0xFF00 // the address of the routine for each interrupt

	jumpSize = 3
	opcodeJP = 0xC3
)

// The keyboard's two interrupts, and the addresses of their routines in the ROM.
const (
	keyReceivedVector, keyReceivedRoutine = 0xFFFC, 0x044B
	keyDecodedVector, keyDecodedRoutine   = 0xFFEE, 0x046F
)

// The tape's timer interrupts through one vector, and its drive through six more.
const (
	tapeTimerVector, tapeTimerRoutine = 0xFFEA, 0x1F24
	tapeVectors                       = 0xFFB0
)

var tapeRoutines = [...]uint16{0x1B69, 0x1BAE, 0x1BE8, 0x1CC7, 0x1CDF, 0x1CF9}

// What INIT puts in two of the exits.
const (
	ignoreNMI = "\xED\x45" // RETN
	stayHere  = "\x18\xFE" // JR to itself, for a program that has run into empty memory

	emptyRestartExit = restartExits + 7*jumpSize // that of RST 38H
)

// initializeCells sets the cells that only INIT sets, and a reset leaves alone.
func (m *memory) initializeCells() {
	m.set(shared(restartExits), []byte(ignoreNMI)...)
	m.set(shared(emptyRestartExit), []byte(stayHere)...)
	m.setWord(shared(cellBASICLimit), systemRAM)
}

// resetLocalStack puts the command loop's own record at the top of the local stack.
// The record names the loop's addresses. What its other fields mean is not known.
func (m *memory) resetLocalStack() {
	m.set(shared(localStack), slices.Concat(
		[]byte{6}, littleEndian(commandReturn), littleEndian(localStack), littleEndian(0),
		littleEndian(codeBuffer), []byte{1, 1, 0, 0, 0, 0},
	)...)
}

// resetConsoleCells gives the cells of the display and the keyboard their first values.
func (m *memory) resetConsoleCells() {
	const (
		darkPort, lightPort = 0xC0, 0xC1
		keyTimerPort        = 0xD7
		keyboardStatus      = 0x87
		keyModes            = 0x90 // no beep for each key, and capitals without Shift
		tabDistance         = 0x20 // in units of two pixels
		tabStops            = 7
	)
	m.clear(shared(cellFont), cellBufferStart-cellFont)
	m.setWord(shared(cellFont), screen.FontAddress)
	m.set(shared(cellTextStatus), 0)
	m.set(shared(cellLineHeight), screen.LineHeight)
	m.set(shared(cellKeyTimerPort), keyTimerPort)
	m.set(shared(cellInkPort), lightPort)
	m.set(shared(cellPaperPort), darkPort)
	m.set(shared(cellBackground), darkPort)
	m.setWord(shared(cellLocalStack), localStackEnd)

	const statusCells = 16
	m.set(shared(consoleStatus), make([]byte, statusCells)...)
	m.set(shared(consoleStatus), keyboardStatus)
	for i := range tabStops {
		m.set(shared(cellTabStops).plus(i), byte((i+1)*tabDistance))
	}
	m.set(shared(cellKeyModes), keyModes, keyModes)
	m.setWord(shared(keyReceivedVector), keyReceivedRoutine)
	m.setWord(shared(keyDecodedVector), keyDecodedRoutine)
}

// noteLineRead changes the two status bytes as the ROM does when it reads a line.
func (m *memory) noteLineRead() {
	const (
		cursorShown   = 0x01 // in the display's status
		scrollAndWrap = 0x03 // in the keyboard's: how the ROM treats the screen's edges
	)
	m.set(shared(cellTextStatus), m.byte(shared(cellTextStatus))|cursorShown)
	m.set(shared(consoleStatus), m.byte(shared(consoleStatus))&^scrollAndWrap)
}

// resetTapeCells sets the cells that the ROM's tape driver sets at a reset. The
// driver in Go has no use for them, but a program may save and restore them.
func (m *memory) resetTapeCells() {
	m.setWord(shared(cellTapeRecord), tapeRecord)
	m.setWord(shared(tapeTimerVector), tapeTimerRoutine)
	for i, routine := range tapeRoutines {
		m.setWord(shared(tapeVectors).plus(i*wordSize), routine)
	}
}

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
