package newdos

import (
	"encoding/binary"

	"example.com/dosfamily/newdos/internal/loadmodule"
)

// This file has the commands that fill, save and divide the programs' memory.

// lowestHimem leaves the room that the original's own commands needed.
const lowestHimem = 0x7000

var loadCommand = command{
	name:    "LOAD",
	usage:   "LOAD FILESPEC",
	summary: "Put a program in memory without running it.",
	run:     (*job).loadProgram,
}

func (j *job) loadProgram() error {
	name, err := j.onlyFilespec()
	if err != nil {
		return err
	}
	_, err = j.Load(name)
	j.devices.display.resumeLines() // The file may have loaded into the screen's memory.
	return err
}

var dumpCommand = command{
	name:    "DUMP",
	usage:   "DUMP FILESPEC START END [ENTRY [NEWSTART]]",
	summary: "Write memory to a program file.",
	details: "With the entry 0FFFFH the file is just START and the bytes. With NEWSTART it\n" +
		"loads there.\n" +
		"Example: DUMP PROG/CMD,7000H,70FFH,7000H",
	run: (*job).dump,
}

// dump creates the file before it looks at the addresses, as the original does.
func (j *job) dump() error {
	const rawEntry = 0xFFFF
	p := j.args
	name := p.FirstFilespec()
	if err := p.Err(); err != nil {
		return err
	}
	f, _, err := j.OpenOrCreate(name, SectorSize)
	if err != nil {
		return err
	}
	p.Need()
	start := p.Address(0)
	p.Need()
	end := p.Address(0)
	entry := uint16(entryExit)
	if p.More() {
		entry = p.Address(0)
	}
	raw := entry == rawEntry
	loadAt := start
	if !raw && p.More() {
		loadAt = p.Address(0)
	}
	if err := p.End(); err != nil {
		return err
	}
	if end < start {
		return ErrBadParameter
	}
	if start <= entry && entry <= end {
		entry += loadAt - start // An entry within the dumped range moves with it.
	}
	data := j.machine.Mem[start : int(end)+1]
	if raw {
		return f.fill(append(binary.LittleEndian.AppendUint16(nil, start), data...), granulesAhead)
	}
	return f.fill(loadmodule.Encode(loadAt, data, entry), granulesAhead)
}

var himemCommand = command{
	name:    "HIMEM",
	usage:   "HIMEM [ADDRESS]",
	summary: "Show or set the highest address for programs.",
	run:     (*job).himem,
}

func (j *job) himem() error {
	if !j.args.More() {
		j.showf("%04X\n", j.machine.himem())
		return nil
	}
	address := j.args.Address(0)
	if err := j.args.End(); err != nil {
		return err
	}
	if address < lowestHimem {
		return ErrBadParameter
	}
	j.machine.setHimem(address)
	return nil
}

var clearCommand = command{
	name:    "CLEAR",
	usage:   "CLEAR [START=n] [END=n] [MEM=n]",
	summary: "Zero memory, and drop routes and resident routines.",
	details: "It zeroes from 5200H to HIMEM, which becomes MEM or else 0FFFFH.",
	run:     (*job).clearMemory,
}

func (j *job) clearMemory() error {
	p := j.args
	var start, end, himem uint16 = userMemory, lastAddress, lastAddress
	for p.More() {
		switch {
		case p.Take("START="):
			start = p.Address(0)
		case p.Take("END="):
			end = p.Address(0)
		case p.Take("MEM="):
			himem = p.Address(0)
		default:
			p.Fail(ErrIllegalKeyword)
		}
	}
	if himem < lowestHimem {
		p.Fail(ErrBadParameter)
	}
	if err := p.Err(); err != nil {
		return err
	}
	// Whatever could still call into the cleared memory goes too.
	j.devices.routes = nil
	j.timers = nil
	j.clock.shown = false
	clear(j.routines)
	j.machine.setHimem(himem)

	// The original checks the range only now, so a wrong one undoes none of that.
	end = min(end, himem)
	if start < userMemory || start > end {
		return ErrBadParameter
	}
	clear(j.machine.Mem[start : int(end)+1])
	return nil
}
