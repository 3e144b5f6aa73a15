package ptdos

import "example.com/dosfamily/ptdos/internal/global"

// The memory map. From GLLOW to the entry table's end, memory is the system's.
const (
	userStart     = 0x0100
	residentStart = global.Resident
	buffersEnd    = 0xA400 // the buffer area starts at GLLOW
	transferArea  = 0xA400 // a block on its way to or from an 8080 driver
	globalArea    = 0xB400
	exitAddress   = 0xB490 // on top of a program's stack when it starts
	argumentsArea = 0xB500 // what EXEC passes
	stackTop      = 0xBC80
	commandArea   = 0xBCC0 // CXBUF and OLBUF, where small programs may load
	monitorStart  = 0xC000 // SOLOS or CUTER
	monitorEnd    = 0xC7FF
	memorySize    = 1 << 16
)

// A Global is a parameter of the System Global Area, by its offset there.
type Global int

// The parameters, under their names in PTDEFS.
const (
	GLCIF = Global(global.Input)        // the command interpreter's input file
	GLCOF = Global(global.Output)       // its output file
	GLUTF = Global(global.Utility)      // the utility file
	GLECF = Global(global.EchoFile)     // the echo file
	GLUNI = Global(global.Unit)         // the default unit
	GLPRM = Global(global.Permanent)    // how many files are permanently open
	GLMXU = Global(global.Units)        // how many units there are
	GLSWI = Global(global.Switches)     // sense switches, for programs
	GLERS = Global(global.Level2Trap)   // the trap for errors of level 2
	GLERM = Global(global.Level1Trap)   // of level 1
	GLERH = Global(global.Level0Trap)   // of level 0
	GLTRP = Global(global.ReturnTrap)   // the return trap
	GLPRO = Global(global.Protect)      // the lowest address that may be loaded
	GLFLG = Global(global.CharWaiting)  // set if GLBYT is to be read again
	GLBYT = Global(global.Char)         // the console's last character
	GLRCH = Global(global.ReadRoutine)  // the console's routine to read a character
	GLWCH = Global(global.WriteRoutine) // to write one
	GLTCH = Global(global.TestRoutine)  // to test for one
	GLNCT = Global(global.Nulls)        // how many NULs follow a line feed
	GLVER = Global(global.Version)      // the version, in BCD
	GLDAT = Global(global.Date)         // month, day and year, in BCD
	GLNAM = Global(global.Name)         // the disk's name
	GLPAS = Global(global.Password)     // CONFIGR's password
	GLBD1 = Global(global.Scheduler)    // a routine to run during disk waits
	GLBD2 = Global(global.Reserved)     // reserved
	GLIF1 = Global(global.Interrupts)   // interrupts are on
	GLIF2 = Global(global.DiskDone)     // the disk's interrupt is done
	GLLOW = Global(global.Low)          // the lowest address of the system
	GLECH = Global(global.Echo)         // commands are echoed
	GLLOK = Global(global.Lock)         // all diskettes are write-locked
	GLUPS = Global(global.Upshift)      // the console has only upper case
	GLRBC = Global(global.ReadBack)     // writes are read back
	GLBIO = Global(global.Binary)       // the console passes all 8 bits
	GLLOG = Global(global.Log)          // booting opens SYST.LOG
	GLVRB = Global(global.Verbose)      // booting runs START.UP
)

// Memory returns the machine's memory.
func (s *System) Memory() *[65536]byte {
	s.start()
	return &s.machine.Mem
}

// Global returns a parameter's bytes in memory, the low one first. Changing them
// changes the parameter. For an offset outside the area it returns nil.
func (s *System) Global(parameter Global) []byte {
	s.start()
	if !global.Field(parameter).Exists() {
		return nil
	}
	return s.globals.Bytes(global.Field(parameter))
}

// loadable returns how many bytes may be loaded from an address on, and the
// error for one more.
func (s *System) loadable(address uint16) (int, Error) {
	switch at, low := int(address), min(s.globals.Get(global.Low), residentStart); {
	case at >= commandArea:
		return memorySize - at, ErrMemoryProtect
	case at >= low:
		return 0, ErrMemoryProtect
	case at < s.globals.Get(global.Protect):
		return 0, ErrUserMemoryProtect
	default:
		return low - at, ErrMemoryProtect
	}
}

func (s *System) checkLoad(address uint16, count int) error {
	if room, err := s.loadable(address); count > room {
		return err
	}
	return nil
}

// store puts data in memory, all of it or none.
func (s *System) store(address uint16, data []byte) error {
	if err := s.checkLoad(address, len(data)); err != nil || len(data) == 0 {
		return err
	}
	copy(s.machine.Mem[address:], data)
	s.machine.Present(address, address+uint16(len(data)-1))
	return nil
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

func (s *System) needBuffer(size int) error {
	if size > s.freeBuffers(s.globals.Get(global.Low)) {
		return ErrNoBufferSpace
	}
	return nil
}
