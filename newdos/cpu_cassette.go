package newdos

import (
	"context"

	"example.com/dosfamily/internal/z80"
)

// This file stands in for the ROM's cassette routines, with or without a ROM.
// The ROM's own would time pulses on a port.

// cassetteEntries returns those routines of a model.
func cassetteEntries(modelIII bool) []entry {
	entries := []entry{
		{0x01F8, "", (*processor).enterMotor},
		{0x022C, "", (*processor).enterNothing}, // blinks an asterisk while a tape loads
		{0x0235, "READ CASSETTE", (*processor).enterReadCassette},
		{0x0264, "WRITE CASSETTE", (*processor).enterWriteCassette},
		{0x0287, "WRITE LEADER", (*processor).enterWriteLeader},
		{0x0296, "FIND LEADER", (*processor).enterFindLeader},
	}
	if !modelIII {
		entries = append(entries, entry{0x0212, "", (*processor).enterMotor}, entry{0x0215, "", (*processor).enterMotor})
	}
	return entries
}

// enterMotor turns the recorder on or off, which starts a new use of it.
func (p *processor) enterMotor(context.Context) error {
	p.tapeFailures = 0
	return nil
}

func (p *processor) enterReadCassette(context.Context) (err error) {
	p.A, err = p.sys.devices.cassette.read()
	return p.surviveTape(err)
}

func (p *processor) enterWriteCassette(context.Context) error {
	return p.surviveTape(p.sys.devices.cassette.write(p.A))
}

func (p *processor) enterWriteLeader(context.Context) error {
	p.A = syncByte
	return p.surviveTape(p.sys.devices.cassette.writeLeader())
}

func (p *processor) enterFindLeader(context.Context) error {
	return p.surviveTape(p.sys.devices.cassette.skipLeader())
}

// surviveTape lets a program go on after the cassette has failed, and warns the
// user once. BASIC gets an error of its own. Machine code has no way to get one,
// so it reads zeros, and is stopped only if it never gives up.
func (p *processor) surviveTape(err error) error {
	const (
		badFileData  = 0x2A    // BASIC's code for it
		mostFailures = 1 << 20 // far more bytes than a tape holds
	)
	p.sys.devices.keyboard.wait.Reset()
	if err == nil {
		return nil
	}
	if p.tapeFailures == 0 {
		p.sys.devices.flush()
		p.sys.console.Warn(err)
	}
	p.tapeFailures++
	caller := p.Word(p.SP)
	switch {
	case p.hasROM && int(caller) < len(p.sys.config.ROM):
		p.tapeFailures = 0
		p.E = badFileData
		p.PC = romError
	case p.tapeFailures >= mostFailures:
		return &z80.Fault{Address: p.PC, From: caller - callLength, Return: caller, Reason: "where " + err.Error()}
	}
	return nil
}
