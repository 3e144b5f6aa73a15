package udos

import (
	"fmt"
	"io"

	"example.com/dosfamily/internal/z80"
)

// The P8000's ports that programs use.
const (
	portDiskStatus    = 0x20
	portDiskData      = 0x21
	portConsole       = 0x26
	portConsoleStatus = 0x27
	portPrinter       = 0x2A
	portPrinterStatus = 0x2B

	serialReady = 0x0C // in a status port: the line can take a character
)

// The disk controller answers just one question, which the disks' own DATE asks:
// whether drive 0 is write-protected.
const (
	diskQuestionSize = 2 // bytes

	// In portDiskStatus.
	diskListening = 0x80
	diskAnswering = 0xD0

	// In the answer.
	diskReady     = 0x20
	diskProtected = 0x40
)

// ports is the hardware that a program reaches with IN and OUT.
type ports struct {
	console *console
	floppy  *floppyDrives
	printer io.Writer
	machine *z80.Machine

	questionBytes int // how much of its question a program has sent to the disk controller
}

func (p *ports) reset() { p.questionBytes = 0 }

func (p *ports) read(port uint16) byte {
	switch byte(port) {
	case portConsoleStatus, portPrinterStatus:
		return serialReady
	case portDiskStatus:
		if p.questionBytes < diskQuestionSize {
			return diskListening
		}
		return diskAnswering
	case portDiskData:
		p.questionBytes = 0
		if v, err := p.floppy.volume(0); err == nil && v.ReadOnly() == nil {
			return diskReady
		}
		return diskReady | diskProtected
	}
	return p.machine.AbsentPort(port)
}

func (p *ports) write(port uint16, value byte) {
	switch byte(port) {
	case portDiskData:
		p.questionBytes++
	case portConsole:
		p.console.writeRaw(value)
	case portPrinter:
		if _, err := p.printer.Write([]byte{value}); err != nil {
			p.machine.Stop(fmt.Errorf("the printer: %w", err))
		}
	}
}
