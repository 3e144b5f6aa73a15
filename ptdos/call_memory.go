package ptdos

import (
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/image"
	"example.com/dosfamily/ptdos/internal/sol"
)

// The memory map. The system's own memory reaches from the address in GLLOW up
// to commandArea. It starts with the buffer area, from which each open file
// takes the space for one block.
const (
	userStart     = 0x0100
	residentStart = global.Resident
	buffersEnd    = 0xA400
	transferArea  = 0xA400 // a block on its way to or from an 8080 driver
	globalArea    = 0xB400
	exitAddress   = 0xB490 // on top of a program's stack when it starts
	argumentsArea = 0xB500 // what EXEC passes
	stackTop      = 0xBC80
	globalPointer = 0xBCA5 // SYSGLO, the word that points to the global area
	commandArea   = 0xBCC0 // two buffers in which small programs may load
	memorySize    = 1 << 16
)

// Memory returns the machine's memory.
func (s *System) Memory() *[65536]byte {
	s.start()
	return &s.machine.Mem
}

// userEnd returns the address at which the user's memory below the system ends.
func (s *System) userEnd() int { return min(s.globals.Get(global.Low), residentStart) }

// loadable returns how many bytes may be loaded from an address on, and the
// error for loading more.
func (s *System) loadable(address uint16) (int, Error) {
	switch at := int(address); {
	case at >= commandArea:
		return memorySize - at, ErrMemoryProtect
	case at >= s.userEnd():
		return 0, ErrMemoryProtect
	case at < s.globals.Get(global.Protect):
		return 0, ErrUserMemoryProtect
	default:
		return s.userEnd() - at, ErrMemoryProtect
	}
}

func (s *System) checkLoad(address uint16, count int) error {
	if room, refusal := s.loadable(address); count > room {
		return refusal
	}
	return nil
}

// store puts data in memory, all of it or none.
func (s *System) store(address uint16, data []byte) error {
	if err := s.checkLoad(address, len(data)); err != nil || len(data) == 0 {
		return err
	}
	copy(s.machine.Mem[address:], data)
	last := address + uint16(len(data)-1)
	s.machine.Present(address, last)
	if address <= sol.MonitorEnd && last >= sol.MonitorStart {
		s.replaceMonitor(max(address, sol.MonitorStart), min(last, sol.MonitorEnd))
	}
	if sol.OverlapsScreen(address, last) {
		s.console.screen.drawnOn()
	}
	return nil
}

// replaceMonitor lets the user's own code take the place of a part of SOLOS. Only
// a machine with RAM there could load it, so that part can be written from now on.
func (s *System) replaceMonitor(first, last uint16) {
	s.machine.OnWrite(first, last, nil)
	for address := first; address <= last; address++ {
		s.machine.Withdraw(address)
	}
}

// loadImage loads all the segments of a program, or none.
func (s *System) loadImage(program image.Image) error {
	for _, segment := range program.Segments {
		if err := s.checkLoad(segment.Address, len(segment.Data)); err != nil {
			return err
		}
	}
	for _, segment := range program.Segments {
		_ = s.store(segment.Address, segment.Data) // checked above
	}
	return nil
}

// readImage reads the rest of a file as a program.
func (f *File) readImage() (image.Image, error) {
	data, err := f.readRest()
	if err != nil {
		return image.Image{}, err
	}
	program, err := image.Parse(data)
	if err != nil {
		return program, syserr.Explained(ErrBadImage, err)
	}
	return program, nil
}

// readToMemory reads up to count bytes to an address. Reaching memory that may
// not be loaded is an error only if the file has more to give.
func (f *File) readToMemory(address uint16, count, delimiter int) (int, error) {
	room, refusal := f.sys.loadable(address)
	if room == 0 && count > 0 {
		if err := f.ready(NoRead); err != nil {
			return 0, err
		}
		return 0, refusal
	}
	data := make([]byte, min(count, room))
	n, err := f.read(data, delimiter)
	err = syserr.Join(err, f.sys.store(address, data[:n]))
	if _, delimited := delimit(data[:n], delimiter); err != nil || n == count || delimited {
		return n, err
	}
	if f.device == nil && f.cursor == f.size() {
		return n, io.EOF
	}
	return n, refusal
}

// freeBuffers returns how much of the buffer area would be unused if it began at low.
func (s *System) freeBuffers(low int) int {
	free := buffersEnd - low
	for _, f := range s.files {
		if f != nil {
			free -= f.reserved
		}
	}
	return free
}

// needBuffer checks that the buffer area has room for a block of a size.
func (s *System) needBuffer(size int) error {
	if size > s.freeBuffers(s.globals.Get(global.Low)) {
		return ErrNoBufferSpace
	}
	return nil
}
