package ptdos

import "example.com/dosfamily/ptdos/internal/global"

// A Global is a parameter of the System Global Area, the block of memory in which
// PTDOS keeps its settings. Its value is the parameter's offset there.
type Global int

// The parameters, under the names that assembly language has for them.
const (
	GLCIF = Global(global.Input)        // the command interpreter's input file
	GLCOF = Global(global.Output)       // the command interpreter's output file
	GLUTF = Global(global.Utility)      // the utility file
	GLECF = Global(global.EchoFile)     // the echo file
	GLUNI = Global(global.Unit)         // the default unit
	GLPRM = Global(global.Permanent)    // how many files are permanently open
	GLMXU = Global(global.Units)        // how many units there are
	GLSWI = Global(global.Switches)     // sense switches, for programs
	GLERS = Global(global.Level2Trap)   // the trap for errors of level 2
	GLERM = Global(global.Level1Trap)   // the trap for errors of level 1
	GLERH = Global(global.Level0Trap)   // the trap for errors of level 0
	GLTRP = Global(global.ReturnTrap)   // the return trap
	GLPRO = Global(global.Protect)      // the lowest address that may be loaded
	GLFLG = Global(global.CharWaiting)  // set if GLBYT is to be read again
	GLBYT = Global(global.Char)         // the console's last character
	GLRCH = Global(global.ReadRoutine)  // the console's routine to read a character
	GLWCH = Global(global.WriteRoutine) // its routine to write a character
	GLTCH = Global(global.TestRoutine)  // its routine to test for a character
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

// Global returns a parameter's bytes in memory, the low one first. Changing them
// changes the parameter. For an offset outside the area it returns nil.
func (s *System) Global(parameter Global) []byte {
	s.start()
	if !global.Field(parameter).Exists() {
		return nil
	}
	return s.globals.Bytes(global.Field(parameter))
}
