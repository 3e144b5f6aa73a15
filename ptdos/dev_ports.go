package ptdos

import (
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/sol"
)

// solPorts is the hardware that programs reach with IN and OUT. The serial and the
// parallel port both lead to the printer, and neither ever has input.
type solPorts struct {
	console *consoleDevice
	sent    bool // a byte has gone to the printer since the serial status was last read
}

func connectPorts(console *consoleDevice) {
	p := &solPorts{console: console}
	console.machine.In = p.in
	console.machine.Out = p.out
}

func (p *solPorts) in(port uint16) byte {
	switch byte(port) {
	case sol.PortStatus:
		return p.status(port)
	case sol.PortKeyboard:
		_, _, err := p.console.takeKey(p.console.ctx)
		p.stopFor(err)
		return p.console.lastKey
	case sol.PortSerialStatus:
		return p.serialStatus(port)
	case sol.PortSwitches:
		return 0 // all are off
	}
	return p.console.machine.AbsentPort(port)
}

// status says whether a key is waiting. Its other bits say that the parallel port
// can send, and that the cassette has nothing to give or take.
func (p *solPorts) status(port uint16) byte {
	if p.console.key != nil {
		// A program that leaves a key unread is waiting for one of the other bits.
		p.console.machine.AbsentPort(port)
	}
	waiting, err := p.console.testKeyboard(p.console.ctx, machineCode)
	p.stopFor(err)
	if waiting {
		return sol.NoParallelByte
	}
	return sol.NoParallelByte | sol.NoKey
}

func (p *solPorts) serialStatus(port uint16) byte {
	if !p.sent {
		// A program that keeps asking and sends nothing is waiting for input.
		p.console.machine.AbsentPort(port)
	}
	p.sent = false
	return sol.SerialCanSend
}

func (p *solPorts) out(port uint16, value byte) {
	switch byte(port) {
	case sol.PortSerial, sol.PortParallel:
		p.sent = true
		p.stopFor(p.console.sendToPrinter(value))
	case sol.PortDisplay:
		if p.console.screen.SetDisplayPort(value) {
			p.console.screen.drawnOn()
		}
	}
}

// stopFor ends the program if there is an error, which a port cannot return.
func (p *solPorts) stopFor(err error) {
	if err != nil {
		p.console.machine.Stop(err)
	}
}

// sendToPrinter is for machine code that bypasses PTDOS.
func (c *consoleDevice) sendToPrinter(char byte) error {
	c.wait.Reset()
	if !c.globals.On(global.Binary) {
		char &^= parityBit
	}
	return c.emit(global.Port, []byte{char})
}
