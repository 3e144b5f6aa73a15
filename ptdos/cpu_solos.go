package ptdos

import (
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/sol"
)

// solosEntries are the entries of SOLOS, the Sol's monitor program in ROM. Most
// programs for the Sol use these for their console, and not PTDOS. One that goes
// back to the monitor comes back to PTDOS here.
var solosEntries = []entryPoint{
	{"START", sol.Start, (*request).leaveToMonitor},
	{"INIT", sol.Restart, (*request).leaveToMonitor},
	{"RETRN", sol.Return, (*request).leaveToMonitor},
	{"SOUT", sol.Write, func(r *request) error { return r.solosWrite(r.Mem[sol.WritePseudoPort]) }},
	{"AOUT", sol.WriteToA, func(r *request) error { return r.solosWrite(r.A) }},
	{"SINP", sol.Read, func(r *request) error { return r.solosRead(r.Mem[sol.ReadPseudoPort]) }},
	{"AINP", sol.ReadFromA, func(r *request) error { return r.solosRead(r.A) }},

	{"KSTAT", sol.ReadKeyboard, func(r *request) error { return r.solosRead(sol.PseudoConsole) }},
	{"SSTAT", sol.ReadSerial, func(r *request) error { return r.solosRead(sol.PseudoSerial) }},
	{"SDROT", sol.WriteSerial, func(r *request) error { return r.solosWrite(sol.PseudoSerial) }},
	{"VDMOT", sol.WriteScreen, func(r *request) error { return r.solosWrite(sol.PseudoConsole) }},
	{"PERSE", sol.ClearScreen, (*request).clearScreen},
	{"VDADD", sol.FindCursor, (*request).findCursor},
	{"CREM", sol.HideCursor, (*request).hideCursor},
	{"COMN1", sol.ResetAndLeave, (*request).leaveToMonitor},
	{"COMND", sol.Leave, (*request).leaveToMonitor},
}

func (p *processor) installSOLOS() {
	sol.MarkJumpTable(&p.Mem)
	p.Absent(sol.MonitorStart, sol.MonitorEnd, "SOLOS")
	p.Absent(sol.TapeFirst, sol.TapeLast, "SOLOS, for the cassette,")
	p.provide(solosEntries)

	// A program that looks for the end of its memory counts on meeting ROM here.
	p.OnWrite(sol.MonitorStart, sol.MonitorEnd, func(uint16, byte) {})
}

func (r *request) clearScreen() error {
	r.sys.console.screen.clear()
	r.A = 0
	r.SetHL(sol.ScreenEnd + 1)
	return nil
}

func (r *request) findCursor() error {
	screen := r.sys.console.screen
	r.SetHL(screen.CursorAddress())
	r.C = byte(screen.Cursor().X)
	return nil
}

func (r *request) hideCursor() error {
	r.sys.console.screen.HideCursor()
	return r.findCursor()
}

func (r *request) leaveToMonitor() error { return errReturned }

// solosWrite sends the character in B to a pseudo-port. SOLOS changes no register
// but A, unless the character asks for the cursor's place in BC.
func (r *request) solosWrite(pseudoPort byte) error {
	console := r.sys.console
	switch pseudoPort % sol.PseudoPorts {
	case sol.PseudoSerial, sol.PseudoParallel:
		r.A = r.B
		return console.sendToPrinter(r.B)
	case sol.PseudoUser:
		if r.jumpThrough(sol.UserWriteRoutine) {
			return nil
		}
	}
	console.wait.Reset()
	if answer, answered := console.screen.put(r.B); answered {
		r.SetBC(answer)
	}
	r.A = 0
	return console.host.Err()
}

// solosRead looks for a character on a pseudo-port. It gives the character in A,
// or else sets the zero flag.
func (r *request) solosRead(pseudoPort byte) error {
	switch pseudoPort % sol.PseudoPorts {
	case sol.PseudoSerial:
		return r.readNothing("input from the serial port")
	case sol.PseudoParallel:
		return r.readNothing("input from the parallel port")
	case sol.PseudoUser:
		if r.jumpThrough(sol.UserReadRoutine) {
			return nil
		}
	}
	key, waiting, err := r.sys.console.takeKey(r.ctx)
	r.A = key
	r.SetFlag(z80.FlagZ, !waiting)
	r.SetFlag(z80.FlagC, false)
	return err
}

func (r *request) readNothing(what string) error {
	r.A = 0
	r.SetFlag(z80.FlagZ, true)
	r.AbsentDevice(what)
	return nil
}

// jumpThrough goes on at the address that a variable holds, unless that is 0.
func (r *request) jumpThrough(variable uint16) bool {
	address := r.Word(variable)
	if address != 0 {
		r.PC = address
	}
	return address != 0
}
