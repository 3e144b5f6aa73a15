package egos

import (
	"context"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z80"
)

// Addresses in the ROM.
const (
	commandReturn = 0x086F // a command that comes back here has ended
	chainStart    = 0x0AFE
	conHeader     = chainStart
	klogHeader    = 0x1000
	extensionROM  = 0x2800
)

// rom is the part of the chain that Go implements. Its headers are real bytes,
// and in place of each object's code stands a routine.
type rom struct {
	drivers  map[uint16]Driver // by the address of the header
	commands map[uint16]string
	known    int    // how many commands of the table have been seen
	last     uint16 // the header that leads to the RAM
	free     uint16 // the first unused byte of the extension
}

// buildROM puts the original's objects at the original's addresses.
func (s *System) buildROM() {
	s.rom = rom{drivers: map[uint16]Driver{}, commands: map[uint16]string{}, known: len(s.commands.All()), free: extensionROM}
	s.placeDriver(conHeader, "CON", DriverFunc(s.CON))
	s.placeCommand(0x0B08, "INIT")
	s.placeReset(0x0B13, s.resetKernel)
	s.placeDriver(klogHeader, "KLOG", &s.klog)
	s.placeCommand(0x1421, "KINIT")
	s.placeCommand(0x1455, "READ")
	s.placeCommand(0x1464, "WRITE")
	s.placeReset(0x1FF3, func(ctx context.Context) error { return s.klog.Handle(ctx, &Request{Op: OpInitialize}) })
	s.place(0x2000, KindReserved, "") // encloses the calls for segments
	s.placeCommand(0x2200, "RELAD")
	s.placeCommand(0x2330, "DIR")
	s.placeCommand(0x2400, "LADT")
	s.placeCommand(0x2487, "DEFINE")
	s.placeCommand(0x2506, "ACT")
	s.placeCommand(0x254F, "DEACT")
	s.placeReset(0x25B9, s.greet)
	s.placeCommand(0x260A, "CAT")
	s.placeCommand(0x261E, "CATA")
	s.placeCommand(0x26CF, "RKET")
}

// place writes a header between the ROM's last and the RAM, and returns the
// address of the object's code.
func (s *System) place(at uint16, kind Kind, name string) uint16 {
	if last := s.rom.last; last != 0 {
		copy(s.memory.flat[last+1:], littleEndian(at-last-headerSize))
	}
	header := slices.Concat([]byte{byte(kind)}, littleEndian(windowStart-at-headerSize), []byte(name), []byte{empty})
	s.rom.last = at
	return at + uint16(copy(s.memory.flat[at:], header))
}

func (s *System) placeCommand(at uint16, name string) {
	s.rom.commands[at] = name
	s.provide(s.place(at, KindCommand, name), name, func(ctx context.Context) error {
		args := s.memory.text(s.memory.here(s.cpu.DE()), maxCommandLength, isEmpty)
		return s.setCarry(s.runBuiltin(ctx, name, fs.NameString(args)))
	})
}

func (s *System) placeDriver(at uint16, name string, driver Driver) {
	s.rom.drivers[at] = driver
	s.provide(s.place(at, KindDriver, name), name, func(ctx context.Context) error { return s.serveVector(ctx, driver) })
}

func (s *System) placeReset(at uint16, routine z80.Routine) {
	s.provide(s.place(at, KindReset, ""), "", routine)
}

// reserve takes room in the extension ROM for a header, a name with its end,
// and one address at which the object is entered.
func (s *System) reserve(name string) (uint16, error) {
	at, size := s.rom.free, uint16(headerSize+len(name)+2)
	if at+size > windowStart {
		return 0, syserr.Explainedf(ErrNoRoom, "the extension ROM is full")
	}
	s.rom.free += size
	return at, nil
}

// addCommands gives each new command of the table its place in the chain. If one
// can have none, Run says so to whoever asks for it.
func (s *System) addCommands() {
	all := s.commands.All()
	for _, c := range all[s.rom.known:] {
		if !validObjectName(c.Name) {
			continue
		}
		if at, err := s.reserve(c.Name); err == nil {
			s.placeCommand(at, c.Name)
		}
	}
	s.rom.known = len(all)
}

// AddDriver puts a driver in the chain, where INIT does not remove it. It gets
// requests once it is in the device table, by ACT and DEFINE or by
// [System.SetDevices].
func (s *System) AddDriver(name string, driver Driver) (Object, error) {
	if !validObjectName(name) {
		return Object{}, fmt.Errorf("%q: %w", name, fs.ErrBadName)
	}
	at, err := s.reserve(name)
	if err != nil {
		return Object{}, err
	}
	s.placeDriver(at, name, driver)
	return s.memory.object(shared(at)), nil
}

// AddResetRoutine puts a routine in the chain that runs at each INIT and Boot,
// after the ROM's own and before those in RAM. Its error ends the restart.
func (s *System) AddResetRoutine(routine func(ctx context.Context) error) error {
	at, err := s.reserve("")
	if err == nil {
		s.placeReset(at, routine)
	}
	return err
}
