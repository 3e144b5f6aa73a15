package udos

import (
	"encoding/binary"

	"example.com/dosfamily/udos/internal/disk"
)

// A cell is the address of one of the system's settings in the machine's memory.
// Programs read and change the cells, so the built-in commands and the devices
// keep those settings nowhere else.
type cell uint16

// The cells, with the manual's names for them.
const (
	cellConsoleInput cell = 0x0D8A // CONIBF: the monitor's line of input
	cellDriveTypes   cell = 0x0EEB // FDCONF: the drives' formats, as SETFD sets them
	cellDate         cell = 0x0FA2 // DATE
	cellErrorCode    cell = 0x0FB4 // ERCODE: the completion code that a program ends with
	cellParameters   cell = 0x0FBB // INPTR: the address of a program's parameters
	cellNulls        cell = 0x0FBF // NULLCT: how many NULs follow a line on the console
	cellLineFeeds    cell = 0x0FC0 // LFCNT: how many LFs follow a CR on the console
	cellPrompt       cell = 0x0FC1 // PROMPT: the monitor's prompt
	cellLineDelete   cell = 0x0FC2 // LINDEL: the key that deletes a line
	cellCharDelete   cell = 0x0FC3 // CHRDEL: the key that deletes a character
	cellCommandEnd   cell = 0x100C // the address of the semicolon or CR that ends the running command
	cellFlags        cell = 0x100E // SYSFLG
	cellCommandLine  cell = 0x13DF // the line that started the running program
)

// A systemFlag is a bit of cellFlags.
type systemFlag byte

const (
	flagVerbose systemFlag = 1 << 1 // each command is shown before it runs
	flagAsTyped systemFlag = 1 << 2 // a program's next command line is treated as the user's are
)

// defaultDriveTypes sets all four drives to the largest format.
const defaultDriveTypes disk.DriveTypes = 0x5555

// cells reads and writes the settings in the machine's memory.
type cells struct{ memory *[1 << 16]byte }

// reset gives the cells the values that they have after power-on. Memory has been cleared.
func (c *cells) reset() {
	c.setWord(cellDriveTypes, uint16(defaultDriveTypes))
	c.set(cellConsoleInput, '\r')
	c.set(cellNulls, 1)
	c.set(cellLineFeeds, 1)
	c.set(cellPrompt, '>')
	c.set(cellLineDelete, keyRubout)
	c.set(cellCharDelete, '\b')
}

// bytes returns the memory itself from a cell on, and not a copy.
func (c *cells) bytes(at cell, size int) []byte { return c.memory[at:][:size] }

func (c *cells) get(at cell) byte { return c.memory[at] }

func (c *cells) set(at cell, value byte) { c.memory[at] = value }

func (c *cells) word(at cell) uint16 { return binary.LittleEndian.Uint16(c.bytes(at, 2)) }

func (c *cells) setWord(at cell, value uint16) { binary.LittleEndian.PutUint16(c.bytes(at, 2), value) }

func (c *cells) has(flag systemFlag) bool { return c.get(cellFlags)&byte(flag) != 0 }

func (c *cells) setFlag(flag systemFlag, on bool) {
	c.set(cellFlags, withBit(c.get(cellFlags), byte(flag), on))
}

// withBit returns bits with one of them set or cleared.
func withBit(bits, bit byte, on bool) byte {
	if on {
		return bits | bit
	}
	return bits &^ bit
}

// activity counts what is running. A command may start a program, which may run
// a command line in turn. Devices act differently when they serve a program.
type activity struct {
	commandLines int // calls to Run and Boot that have not returned
	programs     int // machine-code programs and drivers
}

func (a *activity) programRuns() bool { return a.programs > 0 }
