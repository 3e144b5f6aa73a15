// Package sol describes the Sol-20 computer, as far as programs use it beside
// PTDOS: its screen, its ports, and SOLOS, the monitor program in its ROM.
package sol

// ClockRate is how many of the processor's T-states make a second.
const ClockRate = 2_045_000

// SOLOS's place in memory.
const (
	MonitorStart = 0xC000
	MonitorEnd   = 0xC7FF
)

// The entries of SOLOS's jump table. Its console has four pseudo-ports, which are
// numbers for the devices that it can use.
const (
	Start   = 0xC000
	Restart = 0xC001
	Return  = 0xC004 // to the monitor's prompt

	TapeFirst = 0xC007 // the six entries for the cassette
	TapeLast  = 0xC018

	Write     = 0xC019 // the character in B, to the current pseudo-port
	WriteToA  = 0xC01C // to the pseudo-port in A
	Read      = 0xC01F // a character if one is waiting, from the current pseudo-port
	ReadFromA = 0xC022 // from the pseudo-port in A
)

// Routines within SOLOS 1.3 that programs call, although the jump table lacks them.
const (
	ReadKeyboard  = 0xC02E // as ReadFromA does for each of these devices
	ReadSerial    = 0xC042
	WriteSerial   = 0xC04A // as WriteToA does
	WriteScreen   = 0xC054
	ClearScreen   = 0xC0D5
	FindCursor    = 0xC11C // its address in HL, and its column in C
	HideCursor    = 0xC136
	ResetAndLeave = 0xC1C0 // to the monitor's prompt
	Leave         = 0xC1C9
)

// The pseudo-ports. Only the two lowest bits of the number count.
const (
	PseudoConsole = iota
	PseudoSerial
	PseudoParallel
	PseudoUser
	PseudoPorts
)

// SOLOS's variables, which programs read and change too.
const (
	UserReadRoutine  = 0xC800 // an address, or 0
	UserWriteRoutine = 0xC802
	ReadPseudoPort   = 0xC806
	WritePseudoPort  = 0xC807
	cursorColumnAt   = 0xC808
	cursorRowAt      = 0xC809
	topRowAt         = 0xC80A // the row of memory that is at the top of the screen
	escapeAt         = 0xC80C // how far an escape sequence has come
)

// The ports of the processor.
const (
	PortSerialStatus = 0xF8
	PortSerial       = 0xF9
	PortStatus       = 0xFA
	PortKeyboard     = 0xFC
	PortParallel     = 0xFD
	PortDisplay      = 0xFE
	PortSwitches     = 0xFF
)

// The bits of the status ports.
const (
	NoKey          = 0x01 // in PortStatus
	NoParallelByte = 0x02 // in PortStatus
	SerialCanSend  = 0x80 // in PortSerialStatus
)

// MarkJumpTable fills in the bytes by which programs recognise SOLOS: a zero, and
// then the opcode at the start of each entry. Each jump leads to itself, since
// the entries are not machine code here.
func MarkJumpTable(memory *[1 << 16]byte) {
	const jump, loadA, entrySize = 0xC3, 0x3A, 3
	instruction := func(at uint16, opcode byte, operand uint16) {
		copy(memory[at:], []byte{opcode, byte(operand), byte(operand >> 8)})
	}
	memory[Start] = 0
	for at := uint16(Restart); at <= ReadFromA; at += entrySize {
		instruction(at, jump, at)
	}
	instruction(Write, loadA, WritePseudoPort)
	instruction(Read, loadA, ReadPseudoPort)
}
