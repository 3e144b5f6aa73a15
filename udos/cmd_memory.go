package udos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

var allocateCommand = command{
	name:    "ALLOCATE",
	usage:   "Allocate LOW HIGH SIZE",
	summary: "Claim the first free block of memory between two addresses.",
	details: "Example: A 6000 6800 278",
	run:     (*job).allocate,
}

func (j *job) allocate() error {
	low, err := j.expression()
	if err != nil {
		return err
	}
	high, err := j.expression()
	if err != nil {
		return err
	}
	size, err := j.expression()
	if err != nil {
		return err
	}
	_, _, err = j.sys.Allocate(low, high, int(size))
	return err
}

var deallocateCommand = command{
	name:    "DEALLOCATE",
	usage:   "DEAllocate ADDRESS SIZE",
	summary: "Free a block of memory.",
	run:     (*job).deallocate,
}

func (j *job) deallocate() error {
	start, err := j.expression()
	if err != nil {
		return err
	}
	size, err := j.expression()
	if err != nil {
		return err
	}
	return j.sys.Deallocate(start, int(size))
}

var displayCommand = command{
	name:    "DISPLAY",
	usage:   "DISPLAY",
	summary: "Show which memory is in use.",
	memory:  memory.Span{First: 0x4000, Last: 0x41FF},
	run:     (*job).display,
}

const (
	memoryMapHeading = `                    MEMORY ALLOCATION MAP

            0        400       800       C00
            |   |     |   |     |   |     |   |`
	memoryMapLegend = `        "." => FREE    "A" => ALLOCATED`
)

func (j *job) display() error {
	const blocksPerGroup, blocksPerRow = 8, 32
	var rows strings.Builder
	for block, inUse := range j.sys.allocated {
		if block%blocksPerRow == 0 {
			fmt.Fprintf(&rows, "\n%04X      ", block*memory.BlockSize)
		}
		if block%blocksPerGroup == 0 {
			rows.WriteString("  ")
		}
		if inUse {
			rows.WriteByte('A')
		} else {
			rows.WriteByte('.')
		}
	}
	j.say("%s%s\n\n%s", memoryMapHeading, rows.String(), memoryMapLegend)
	return nil
}

var releaseCommand = command{
	name:    "RELEASE",
	usage:   "Release",
	summary: "Free the memory of commands that were loaded with a comma.",
	run:     (*job).release,
}

func (j *job) release() error {
	j.sys.cpu.release(j.sys.cpu.frame())
	return nil
}

var forceCommand = command{
	name:    "FORCE",
	usage:   "Force COMMAND",
	summary: "Load a command even into memory that is in use.",
	run:     (*job).force,
}

// force runs only for a Go caller who takes FORCE from the table. On a command line
// FORCE is a prefix, which the interpreter deals with itself.
func (j *job) force() error { return j.sys.interpreter.silently(j.ctx, "FORCE "+j.args) }

var xeqCommand = command{
	name:    "XEQ",
	usage:   "Xeq [*|ADDRESS] [PARAMETER...]",
	summary: "Start the last command that was loaded, or the code at an address.",
	details: "Example: CAT,;X * F=L",
	run:     (*job).xeq,
}

func (j *job) xeq() error {
	cpu := j.sys.cpu
	loaded, address := cpu.last, j.word()
	if address != "" && address != "*" {
		entry, ok := syntax.Expression(address)
		if !ok {
			return ErrOperand
		}
		loaded = cpu.programAt(entry)
	}
	if err := j.sys.nesting.Enter("XEQ"); err != nil { // what it starts may run XEQ * again
		return err
	}
	defer j.sys.nesting.Leave()
	cpu.waiting = false
	_, err := cpu.start(j.ctx, loaded, invocation{name: "X " + address, args: j.args})
	return err
}

var debugCommand = command{
	name:    "DEBUG",
	usage:   "Debug",
	summary: "Enter the monitor.",
	details: "At its prompt, ? lists the commands, Q returns, and O alone restarts the system.",
	run:     (*job).debug,
}

func (j *job) debug() error { return j.sys.cpu.debug(j.ctx) }
