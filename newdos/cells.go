package newdos

import (
	"slices"
	"strings"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/trs80"
)

// The memory map.
const (
	// The DOS's vectors jump to the Go routines here, where the Model I had
	// nothing. So a program can read a vector, and put its own in front.
	nativeRoutines = 0x3600
	programExit    = nativeRoutines - 1

	printerPort = 0x37E8 // of the Model I
	floppyPort  = 0x37EC
	dosMemory   = 0x4000
	userMemory  = 0x5200
)

// Cells that both models have in the same place.
const (
	cellModel       = 0x0125 // a byte of the ROM, by which programs tell the model
	keyboardBlock   = 0x4015 // the devices' control blocks
	displayBlock    = 0x401D
	printerBlock    = 0x4025
	cellLineAddress = 0x40A7 // of the ROM's buffer for a line of input
	dosStack        = 0x41E0
	cellEntry       = 0x4403 // of the program that was last loaded
	cellVersion     = 0x4427
	cellDOSModel    = 0x442B
	loaderFCB       = 0x4480
)

// cells has the addresses in which the models differ.
type cells struct {
	clock, himem, command, breakKey, buffer, line uint16

	base     uint16 // IY points here
	selected uint16 // the first half of the PDRIVE entry of the drive last used
	status   uint16 // the start of the cells below
}

var (
	modelICells   = cells{0x4041, 0x4049, 0x4318, 0x4312, 0x4200, 0x41E8, 0x4380, 0x430A, 0x4369}
	modelIIICells = cells{0x4217, 0x4411, 0x4225, 0x4478, 0x4300, 0x4300, 0x4280, 0x4280, 0x4289}
)

// Offsets from cells.status.
const (
	statusFlags       = 0x00
	statusOptions     = 0x03
	statusHighestChar = 0x07
	statusDrives      = 0x08 // the start of each drive's PDRIVE entry
	statusDriveCount  = 0x36

	driveCellsSize = 10
	flagDebug      = 0x80 // in statusFlags
)

// Characters that end a text in memory.
const (
	endOfText = 0x03
	endOfLine = trs80.Return
)

const (
	opcodeJump   = 0xC3
	opcodeReturn = 0xC9

	printerReady = 0x30
	floppyIdle   = 0x80
)

// newMachine makes the memory. The routines are left until there is code to run.
func (s *System) newMachine() {
	m := z80.NewMachine(z80.Z80, programExit)
	s.machine, s.cells = m, modelICells
	m.Mem[cellModel], m.Mem[printerPort], m.Mem[printerPort+1], m.Mem[floppyPort] = ' ', printerReady, printerReady, floppyIdle
	if s.isModelIII() {
		s.cells, m.Mem[cellModel] = modelIIICells, 'I'
	}
	m.SP, m.IM, m.IFF1, m.IFF2 = dosStack, 1, true, true
	s.display = display{Screen: trs80.Screen{Memory: &m.Mem}, console: s.console}
	s.display.record(clearScreen)
}

// installCells sets what programs expect of a DOS that has just started.
func (s *System) installCells() {
	m := s.machine
	for i, e := range dosEntries(s.isModelIII()) {
		m.Mem[e.address] = opcodeJump
		m.SetWord(e.address+1, nativeRoutines+uint16(i))
	}
	// A control block starts with what the device can do, and its driver.
	for _, block := range []struct{ address, kind, driver uint16 }{
		{keyboardBlock, 0x01, romKeyboardDriver}, {displayBlock, 0x07, romDisplayDriver}, {printerBlock, 0x06, romPrinterDriver},
	} {
		m.Mem[block.address] = byte(block.kind)
		m.SetWord(block.address+1, block.driver)
	}
	if m.Mem[cellVersion], m.Mem[cellDOSModel] = disk.Version2, byte(ModelI); s.isModelIII() {
		m.Mem[cellDOSModel] = byte(ModelIII)
	}
	m.SetWord(cellLineAddress, s.cells.line)
	m.SetWord(s.cells.himem, 0xFFFF)
	m.Mem[s.cells.status+statusFlags] = 0
}

func (s *System) installOptions() {
	m, status := s.machine, s.cells.status
	if himem := s.option(optionHimem); himem != 0 {
		m.SetWord(s.cells.himem, uint16(himem))
	}
	copy(m.Mem[status+statusOptions:], s.settings.Switches())
	m.Mem[status+statusHighestChar] = byte(s.option(optionHighestChar))
	s.setBreak(s.enabled(optionBreakKey))
}

// installDrives describes the disks as they are, whatever PDRIVE says.
func (s *System) installDrives() {
	count := min(s.option(optionDrives), len(s.drives.Numbers()))
	for _, n := range s.drives.Numbers() {
		g := s.settings.Drive(n)
		if d, err := s.rawDisk(n); err == nil {
			g, count = d.Geometry(), max(count, n+1)
		}
		entry := g.Entry()
		copy(s.machine.Mem[int(s.cells.status)+statusDrives+n*driveCellsSize:], entry[:driveCellsSize])
	}
	s.machine.Mem[s.cells.status+statusDriveCount] = byte(count)
}

func (s *System) noteSelected(d *disk.Disk) {
	entry := d.Geometry().Entry()
	copy(s.machine.Mem[s.cells.selected:], entry[:len(entry)/2])
}

// setBreak sets the instruction through which the original passed a BREAK key.
func (s *System) setBreak(enabled bool) {
	if s.machine.Mem[s.cells.breakKey] = opcodeJump; enabled {
		s.machine.Mem[s.cells.breakKey] = opcodeReturn
	}
}

func (s *System) breakEnabled() bool { return s.machine.Mem[s.cells.breakKey] == opcodeReturn }

// storeCommand puts a command line where a program looks for its arguments.
func (s *System) storeCommand(line, args string) {
	copy(s.machine.Mem[s.cells.command:], strings.ToUpper(line)+"\r")
	p := parser{rest: args}
	p.more()
	s.arguments = s.cells.command + uint16(len(line)-len(p.rest))
}

// store writes to memory as a program does, so that the screen sees it.
func (s *System) store(address uint16, data []byte) {
	for i, c := range data {
		s.machine.Write(address+uint16(i), c)
	}
}

// textAt returns the bytes up to one of some ends, which is included.
func (s *System) textAt(address uint16, limit int, ends ...byte) []byte {
	var text []byte
	for i := range uint16(limit) {
		if text = append(text, s.machine.Mem[address+i]); slices.Contains(ends, text[i]) {
			break
		}
	}
	return text
}
