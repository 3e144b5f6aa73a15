package newdos

import (
	"slices"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
)

// A Model is a kind of TRS-80.
type Model int

// The models. The Model III has a serial port, and the commands FORMS and SETCOM
// in place of BASIC2 and LCDVR.
const (
	ModelI   Model = 1
	ModelIII Model = 3
)

// The memory map. The ROM starts at 0, and the keyboard and the screen lie
// between the ROM and the DOS.
const (
	// No code can run where the keyboard is, so the Go routines have their addresses
	// there. The DOS's entry points are jumps to them. A program can read such a
	// jump and put its own code in front, as it could on the original.
	nativeRoutines = 0x3B00
	programExit    = nativeRoutines - 1
	overlayReturn  = nativeRoutines - 2
	ignoreBreak    = nativeRoutines - 3

	printerPort = 0x37E8 // shows the printer's state; the Model I also prints through it
	dosMemory   = 0x4000
	userMemory  = 0x5200
	lastAddress = 0xFFFF
)

// A cell is a place in memory that programs expect the ROM or the DOS to keep
// up to date. Both models have these in the same place.
const (
	cellModel       = 0x0125 // a byte of the ROM, by which programs tell the model
	keyboardBlock   = 0x4015 // a device's control block has the address of its driver
	displayBlock    = 0x401D
	printerBlock    = 0x4025
	cellPrinterLine = 0x4029
	cellLineAddress = 0x40A7 // where the ROM keeps a line of input
	dosStack        = 0x41E0
	cellEntry       = 0x4403 // where the program that was last loaded starts
	cellVersion     = 0x4427
	cellDOSModel    = 0x442B
	loaderFCB       = 0x4480 // the open file from which the program was loaded
)

// cells has the addresses in which the models differ.
type cells struct {
	clock    uint16 // the time and the date, behind a count of ticks
	himem    uint16 // the highest address that programs may use
	command  uint16 // the command line
	breakKey uint16 // an instruction that lets the BREAK key through, or does not
	buffer   uint16 // the DOS's own buffer for a sector
	line     uint16 // the buffer that cellLineAddress points to at first
	base     uint16 // where register IY points when a program starts
	status   uint16 // the start of the cells that have the offsets below
	overlay  uint16 // which overlay is in memory

	selectedDrive   uint16 // the drive that was last used
	selected        uint16 // the first half of its geometry
	directorySector uint16 // the sector of its directory that a program last read

	keyboardDriver, displayDriver, printerDriver uint16 // in the ROM

	portCopy         uint16 // what was last sent to the port that sets the width of the text
	wideTextBit      byte   // in that
	firstPrinterLine byte   // what cellPrinterLine counts from
}

var (
	modelICells = cells{
		clock: 0x4041, himem: 0x4049, command: 0x4318, breakKey: 0x4312, buffer: 0x4200,
		line: 0x41E8, base: 0x4380, status: 0x4369, overlay: 0x4317,
		selectedDrive: 0x4308, selected: 0x430A, directorySector: 0x4930,
		keyboardDriver: 0x03E3, displayDriver: 0x0458, printerDriver: 0x058D,
		portCopy: 0x403D, wideTextBit: 0x08, firstPrinterLine: 0,
	}
	modelIIICells = cells{
		clock: 0x4217, himem: 0x4411, command: 0x4225, breakKey: 0x4478, buffer: 0x4300,
		line: 0x4300, base: 0x4280, status: 0x4289, overlay: 0x4288,
		selectedDrive: 0x427E, selected: 0x4280, directorySector: 0x48D5,
		keyboardDriver: 0x3024, displayDriver: 0x0473, printerDriver: 0x03C2,
		portCopy: 0x4210, wideTextBit: 0x04, firstPrinterLine: 1,
	}
)

// Offsets from cells.status.
const (
	statusFlags       = 0x00
	statusCallFlags   = 0x01
	statusOptions     = 0x03
	statusHighestChar = 0x07
	statusDrives      = 0x08 // the start of each drive's geometry, driveCellsSize bytes of it
	statusDriveCount  = 0x36
	statusDirDrive    = 0x37 // option AN
	statusCreateDrive = 0x38 // option AO

	driveCellsSize = 10
	flagDebug      = 0x80 // in statusFlags
	flagChaining   = 0x20 // in statusFlags: input comes from a chain file
	flagMiniDOS    = 0x80 // in statusCallFlags: a command must not overwrite its caller
)

// Characters that end a text in memory.
const (
	endOfText = 0x03
	endOfLine = trs80.Return
)

// Instructions of the Z80.
const (
	opcodeJump   = 0xC3
	opcodeReturn = 0xC9

	callLength = 3 // in bytes
)

// printerReady is the state of a printer that is waiting for a character.
const printerReady = 0x30

// A machine is the Z80 and its memory, with the places where this model keeps things.
type machine struct {
	*z80.Machine
	cells    cells
	modelIII bool
	hasROM   bool

	// dosGone is set while the ROM's own BASIC uses the DOS's memory. The DOS's
	// cells then hold other things.
	dosGone bool
}

// newMachine returns a machine with a ROM that CheckROM has passed, or with none.
func newMachine(modelIII bool, rom []byte) *machine {
	m := &machine{Machine: z80.NewMachine(z80.Z80, programExit), cells: modelICells, modelIII: modelIII, hasROM: len(rom) > 0}
	if modelIII {
		m.cells = modelIIICells
	}
	m.installTelltales(0)
	m.SetBytes(0, rom)
	m.SetBytes(printerPort, []byte{printerReady, printerReady})
	m.SP = dosStack
	m.IM = 1
	m.enableInterrupts()
	return m
}

func (m *machine) enableInterrupts() { m.IFF1, m.IFF2 = true, true }

// status returns one of the DOS's status cells.
func (m *machine) status(offset uint16) *byte { return &m.Mem[m.cells.status+offset] }

func (m *machine) himem() uint16           { return m.Word(m.cells.himem) }
func (m *machine) setHimem(address uint16) { m.SetWord(m.cells.himem, address) }

// setBreak lets programs see the BREAK key, or hides it from them.
func (m *machine) setBreak(enabled bool) {
	if enabled {
		m.Mem[m.cells.breakKey] = opcodeReturn
	} else {
		m.Mem[m.cells.breakKey] = opcodeJump
	}
}

func (m *machine) breakEnabled() bool { return m.dosGone || m.Mem[m.cells.breakKey] == opcodeReturn }

// setDebug sets the switch that has programs start in the debugger. It is kept
// in memory, because programs set it too.
func (m *machine) setDebug(on bool) { setBits(m.status(statusFlags), flagDebug, on) }

func (m *machine) debugIsOn() bool { return !m.dosGone && *m.status(statusFlags)&flagDebug != 0 }

// noteWideText keeps the cell true from which the ROM works out the cursor's column.
func (m *machine) noteWideText(wide bool) {
	setBits(&m.Mem[m.cells.portCopy], m.cells.wideTextBit, wide)
}

func setBits(cell *byte, bits byte, on bool) {
	if on {
		*cell |= bits
	} else {
		*cell &^= bits
	}
}

// store writes to memory as a program does, so that the screen notices.
func (m *machine) store(address uint16, data []byte) {
	for i, c := range data {
		m.Write(address+uint16(i), c)
	}
}

// textAt returns at most limit bytes, up to and including the first of some end marks.
func (m *machine) textAt(address uint16, limit int, ends ...byte) []byte {
	var text []byte
	for i := range uint16(limit) {
		c := m.Mem[address+i]
		text = append(text, c)
		if slices.Contains(ends, c) {
			break
		}
	}
	return text
}
