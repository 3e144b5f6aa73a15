package udos

import "fmt"

// The P8000's ports that programs use.
const (
	portDiskStatus    = 0x20
	portDiskData      = 0x21
	portConsole       = 0x26
	portConsoleStatus = 0x27
	portPrinter       = 0x2A
	portPrinterStatus = 0x2B

	serialReady = 0x0C
)

// The disk controller answers just one question, of two bytes, which DATE asks:
// whether drive 0 is write-protected.
const (
	diskQuestionSize = 2

	diskListening = 0x80
	diskAnswering = 0xD0

	diskReady     = 0x20
	diskProtected = 0x40
)

func (s *System) readPort(port uint16) byte {
	switch byte(port) {
	case portConsoleStatus, portPrinterStatus:
		return serialReady
	case portDiskStatus:
		if s.diskQuestion < diskQuestionSize {
			return diskListening
		}
		return diskAnswering
	case portDiskData:
		s.diskQuestion = 0
		if v, err := s.volume(0); err == nil && v.ReadOnly() == nil {
			return diskReady
		}
		return diskReady | diskProtected
	}
	return 0xFF
}

func (s *System) writePort(port uint16, value byte) {
	switch byte(port) {
	case portDiskData:
		s.diskQuestion++
	case portConsole:
		s.con.writeRaw(value)
	case portPrinter:
		if _, err := s.config.Printer.Write([]byte{value}); err != nil {
			s.cpu.Stop(fmt.Errorf("the printer: %w", err))
		}
	}
}
