package newdos

import "example.com/dosfamily/newdos/internal/trs80"

// This file has the hardware that programs reach without the ROM or the DOS: the
// ports, and the devices that appear in memory.

// The Model I's devices in memory, besides printerPort.
const (
	devicePage     = 0x3700
	interruptLatch = 0x37E0 // four addresses; reading one acknowledges the interrupt
	floppyPort     = 0x37EC // four addresses

	latchClockBit = 0x80
	floppyIdle    = 0x80
)

// The ports of the Model III come in groups of four that act alike.
const (
	groupMask     = 0xFC
	portInterrupt = 0xE0 // a bit that is clear tells who has interrupted
	portControl   = 0xEC // reading acknowledges the clock's interrupt
	portPrinter   = 0xF8

	noInterrupt    = 0xFF
	clockInterrupt = 0xFB
)

// portCassette is the Model I's only port. One of its bits sets the width of the text.
const portCassette = 0xFF

// basicWorkEnd is the end of the pages at dosMemory that the ROM's BASIC works in.
const basicWorkEnd = 0x4300

func (p *processor) wireHardware() {
	devices := p.sys.devices
	p.OnWrite(0, trs80.Video-1, func(address uint16, c byte) {
		if address == printerPort && !p.modelIII {
			devices.printer.put(c)
		}
	})
	if !p.modelIII {
		p.OnRead(devicePage, trs80.Keyboard-1, p.readDevicePage)
	}
	p.OnRead(trs80.Keyboard, trs80.KeyboardEnd-1, func(address uint16) byte {
		return devices.keyboard.readMatrix(address, p.CPU, devices.display.atTerminal())
	})
	p.OnWrite(trs80.Video, trs80.VideoEnd-1, devices.display.poke)
	p.OnWrite(p.watchedFrom(), userMemory-1, p.storeInDOS)
	p.In = p.readPort
	p.Out = p.writePort
	p.Warn = p.sys.console.Warn
}

// watchedFrom returns where the part of the DOS's memory starts in which only a
// program's own code may run. The ROM's work area is left out: it holds code,
// and is written too often to be watched.
func (p *processor) watchedFrom() uint16 {
	if p.hasROM {
		return basicWorkEnd
	}
	return dosMemory
}

// storeInDOS notes that a byte of the DOS's memory may now be a program's own code.
func (p *processor) storeInDOS(address uint16, c byte) {
	p.Mem[address] = c
	p.Present(address, address)
	p.Withdraw(address)
}

func (p *processor) readDevicePage(address uint16) byte {
	switch address &^ 3 {
	case interruptLatch:
		if p.takeClockInterrupt() {
			return latchClockBit
		}
		return 0
	case floppyPort:
		p.AbsentDevice("the floppy disk controller at 37ECH")
		return floppyIdle
	}
	return p.Mem[address]
}

func (p *processor) takeClockInterrupt() bool {
	pending := p.clockPending
	p.clockPending = false
	return pending
}

func (p *processor) readPort(port uint16) byte {
	if !p.modelIII {
		return p.AbsentPort(port)
	}
	switch port & groupMask {
	case portPrinter:
		return printerReady
	case portInterrupt:
		if p.clockPending {
			return clockInterrupt
		}
		return noInterrupt
	case portControl:
		p.takeClockInterrupt()
		return noInterrupt
	}
	return p.AbsentPort(port)
}

func (p *processor) writePort(port uint16, value byte) {
	setsWidth := byte(port) == portCassette
	if p.modelIII {
		setsWidth = port&groupMask == portControl
	}
	switch {
	case setsWidth:
		p.sys.devices.display.Wide = value&p.cells.wideTextBit != 0
	case p.modelIII && port&groupMask == portPrinter:
		p.sys.devices.printer.put(value)
	}
}
