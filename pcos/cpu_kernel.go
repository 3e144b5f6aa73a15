package pcos

import (
	"time"

	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/memory"
)

// There is no kernel in memory, but programs read a few pieces of its data. This
// file keeps those, at the addresses that they have in release 4.1a.

const systemData = z8000.Address(memory.SystemSegment << 16)

const (
	clockCells    = systemData + 0x0026
	graphicsBlock = systemData + 0x00E4 // the data whose address call 45 returns
	tablePointer  = systemData + 0x0100 // points to kernelTable
	kernelTable   = systemData + 0x1BFC // pointers to the kernel's data and routines
	callTable     = systemData + 0x1CBA // a pointer to the handler of each call
	settingsBlock = systemData + 0x1EC8

	pointerSize     = 4
	clockSize       = 10
	kernelTableSize = int(callTable - kernelTable)
)

// Offsets in kernelTable.
const (
	firstTableEntry    = 0x02
	callTableEntry     = 0x12
	graphicsBlockEntry = 0x3E
	settingsEntry      = 0x9A
)

// Offsets in graphicsBlock.
const (
	terminatorCell  = 7 // the key that ended the last line, as LTERM gives it
	hasGraphicsCell = 8 // BASIC refuses its graphics statements if this is 0
)

// Offsets in settingsBlock. Each but displayCell is a word.
const (
	extentSizeCell = 0
	displayCell    = 2
	filesCell      = 4
	memoryCell     = 6
	windowsCell    = 8
	recordSizeCell = 10
)

// Addresses in the kernel's segment, which has no memory. A jump to one of these
// stops the CPU, and Go then does the kernel's work.
const (
	firstHandler z8000.Address = 0xF000 // of call 0; each further call is a pointer's size on
	programExit  z8000.Address = 0xFF00 // to which a program returns
	handlerExit  z8000.Address = 0xFF02 // to which a program's own handler of a call returns
)

func handlerOf(number int) z8000.Address { return firstHandler.Add(pointerSize * number) }

func callWithHandler(at z8000.Address) (number int, ok bool) {
	number = int(at-firstHandler) / pointerSize
	return number, at >= firstHandler && number < callCount && at == handlerOf(number)
}

// publishTable writes the kernel's table. An entry that is not provided points into
// the kernel's segment, so that its use stops the program. The message then shows
// which entry it was: the one at offset 6AH, for example, points to <<0>>6A00H.
func (ps *programs) publishTable() {
	m := ps.memory
	m.SetPointer(tablePointer, kernelTable)
	for offset := firstTableEntry; offset < kernelTableSize; offset += pointerSize {
		m.SetPointer(kernelTable.Add(offset), z8000.At(memory.KernelSegment, uint16(offset)<<8))
	}
	m.SetPointer(kernelTable+callTableEntry, callTable)
	m.SetPointer(kernelTable+graphicsBlockEntry, graphicsBlock)
	m.SetPointer(kernelTable+settingsEntry, settingsBlock)
	m.SetByte(graphicsBlock+hasGraphicsCell, 1)
}

// replacedHandler returns the handler that a program has put in the table of calls.
func (ps *programs) replacedHandler(number int) (handler z8000.Address, replaced bool) {
	if number >= callCount {
		return 0, false
	}
	handler = ps.memory.Pointer(callTable.Add(pointerSize * number))
	return handler, handler != handlerOf(number)
}

// restoreHandlers puts the system's own handler back wherever the table of calls
// points to memory that no program holds.
func (ps *programs) restoreHandlers() {
	for number := range callCount {
		if handler, replaced := ps.replacedHandler(number); replaced && !ps.memory.InUse(handler) {
			ps.memory.SetPointer(callTable.Add(pointerSize*number), handlerOf(number))
		}
	}
}

// settingWords returns the settings that programs see as words, by their offsets.
func settingWords(t *settings) map[z8000.Address]*int {
	return map[z8000.Address]*int{
		extentSizeCell: &t.ExtentSize,
		filesCell:      &t.Basic.Files,
		memoryCell:     &t.Basic.Memory,
		windowsCell:    &t.Basic.Windows,
		recordSizeCell: &t.Basic.RecordSize,
	}
}

// publishSettings writes the settings of SBASIC and SSYS where programs look for them.
func (ps *programs) publishSettings() {
	for offset, setting := range settingWords(&ps.sys.settings) {
		ps.memory.SetWord(settingsBlock+offset, uint16(*setting))
	}
	ps.memory.SetByte(settingsBlock+displayCell, byte(ps.sys.settings.Display))
}

// adoptSettings takes over what a program has changed there, as the disk's own
// SBASIC does. Values that the commands would refuse are dropped.
func (ps *programs) adoptSettings() {
	changed := ps.sys.settings
	for offset, setting := range settingWords(&changed) {
		*setting = int(ps.memory.Word(settingsBlock + offset))
	}
	if changed.valid() {
		ps.sys.settings = changed
	}
}

// digest returns a number that changes whenever memory does, apart from the clock.
func (ps *programs) digest() uint64 {
	ps.memory.Write(clockCells, make([]byte, clockSize))
	defer ps.publishClock()
	return ps.memory.Digest()
}

// publishClock writes the date and time where the C library reads them.
func (ps *programs) publishClock() {
	const ticksPerSecond = 20
	now := ps.sys.clock.read()
	ticksLeft := ticksPerSecond - now.Nanosecond()/int(time.Second/ticksPerSecond)
	ps.memory.Write(clockCells, []byte{
		byte(now.Second()), byte(now.Minute()), byte(now.Hour()), byte(now.Day()),
		0, byte(ticksLeft), byte(now.Month()), 0,
		byte(now.Year() >> 8), byte(now.Year()),
	})
}
