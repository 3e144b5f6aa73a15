package newdos

import (
	"context"
	"fmt"
	"slices"

	"example.com/dosfamily/internal/z80"
)

// An overlay is a piece of code in one of the files SYS1/SYS to SYS29/SYS, which
// is loaded when it is needed. The instruction RST 28H asks for one, with a code
// in A. The original DOS is made of overlays, and so is Disk BASIC.

const (
	vectorOverlay = 0x400C

	// The low bits of a code are the number of the file plus two. The others are
	// for the overlay itself. A code without any of those is the BREAK key.
	overlayFileBits   = 0x1F
	overlayFileOffset = 2

	// firstUserOverlay is the first of the files that the DOS leaves to its users.
	firstUserOverlay = 22
)

var basicOverlays = []int{10, 11, 12, 13, 18, 19, 20, 21}

// overlayCalls are the codes with which the original's entry points fetched their
// overlays. Some programs use such a code in place of the entry point.
var overlayCalls = map[byte]uint16{
	0x23: entryExit, 0x43: 0x4030, 0x63: 0x4405, 0x83: 0x441C, 0xA3: 0x4473, 0xC3: 0x4419,
	0x24: 0x4424, 0x44: 0x4420, 0xA4: 0x4430, 0xC4: 0x4433,
	0x25: 0x4428, 0x45: 0x442C, 0x85: 0x4413, 0xC5: 0x4451,
	0x2B: 0x4461, 0x4B: 0x4464,
}

// enterOverlay loads an overlay unless it is in memory, and calls it with all
// registers as they are. It returns not to the RST, but to the RST's own caller.
func (p *processor) enterOverlay(context.Context) error {
	from := p.Pop() - 1
	code := p.A
	if code <= overlayFileBits {
		p.PC = p.cells.breakKey
		return nil
	}
	if address, known := overlayCalls[code]; known {
		p.PC = address
		return nil
	}

	number := int(code&overlayFileBits) - overlayFileOffset
	if reason := p.whyNotOverlay(number); reason != "" {
		return &z80.Fault{Address: romOverlay, From: from, Return: p.Word(p.SP), Reason: reason}
	}
	if p.Mem[p.cells.overlay] != code&overlayFileBits {
		entry, err := p.sys.loadOverlay(number, p.programDrive)
		if err != nil {
			return err
		}
		p.Mem[p.cells.overlay] = code & overlayFileBits
		p.overlayEntry = entry
	}
	p.Push(overlayReturn) // one of BASIC's overlays counts on this, and drops it
	p.PC = p.overlayEntry
	return nil
}

// whyNotOverlay says why the code in a SYS file cannot run, or returns "".
func (p *processor) whyNotOverlay(number int) string {
	isBASIC := slices.Contains(basicOverlays, number)
	switch {
	case isBASIC && !p.hasROM:
		return "where Disk BASIC starts, which is mostly in the ROM (" + howToSupplyROM + ")"
	case isBASIC || number >= firstUserOverlay:
		return ""
	}
	return fmt.Sprintf("where code %02XH asks for a part of the original DOS's SYS files that is not provided", p.A)
}

// forgetOverlay has the next overlay loaded afresh, as any command did on the
// original by taking its place.
func (p *processor) forgetOverlay() { p.Mem[p.cells.overlay] = 0 }

// enterIgnoreBreak is where the BREAK key leads while it is turned off.
func (p *processor) enterIgnoreBreak(context.Context) error {
	p.setA(0)
	return nil
}
