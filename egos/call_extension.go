package egos

import (
	"context"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
)

// Addresses in the ROM.
const (
	chainStart   = 0x0AFE
	conHeader    = chainStart
	klogHeader   = 0x1000
	extensionROM = 0x2800 // from here on, the machine had empty sockets
)

// rom is the part of the chain that Go implements. Its headers are real bytes in
// memory, and a Go routine stands in place of each object's code.
type rom struct {
	drivers  map[uint16]Driver // by the address of the header
	commands map[uint16]string // their names in the table, by the address of the header
	known    int               // how many commands of the table have been dealt with
	last     uint16            // the header that leads on to the RAM
	free     uint16            // the first unused byte of the extension ROM
}

// place writes a header, links it in between the ROM's last object and the RAM,
// and returns the address of the object's code.
func (s *System) place(at uint16, kind Kind, name string) uint16 {
	if last := s.rom.last; last != 0 {
		s.memory.burn(last+distanceField, littleEndian(at-last-headerSize))
	}
	s.rom.last = at
	header := slices.Concat([]byte{byte(kind)}, littleEndian(windowStart-at-headerSize), []byte(name), []byte{empty})
	s.memory.burn(at, header)
	return at + uint16(len(header))
}

func (s *System) placeCommand(at uint16, name string) {
	s.rom.commands[at] = name
	s.code.provideCommand(s.place(at, KindCommand, name), name)
}

func (s *System) placeDriver(at uint16, name string, driver Driver) {
	s.rom.drivers[at] = driver
	s.code.provideDriver(s.place(at, KindDriver, name), name, driver)
}

func (s *System) placeReset(at uint16, routine func(context.Context) error) {
	s.code.provideRoutine(s.place(at, KindReset, ""), routine)
}

// reserve takes room for an object in the extension ROM, and returns its address.
func (s *System) reserve(name string) (uint16, error) {
	const nameEndAndEntry = 2 // the Go routine needs one address of its own
	at := s.rom.free
	size := uint16(headerSize + len(name) + nameEndAndEntry)
	if at+size > windowStart {
		return 0, syserr.Explainedf(ErrNoRoom, "the extension ROM is full")
	}
	s.rom.free += size
	return at, nil
}

// placeAddedCommands puts each new command of the table into the chain. It passes
// over one that has a bad name or finds no room; Run explains that when asked for it.
func (s *System) placeAddedCommands() {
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

// checkCommandName returns the reason why no command line could reach an added
// command of some name, or nil.
func (s *System) checkCommandName(name string) error {
	if !validObjectName(name) || !isNameCharacter(name[0]) {
		return fmt.Errorf("a name has up to %d characters of ASCII, and starts with a letter or a digit", nameColumns)
	}
	for _, earlier := range s.commands.All() {
		if validObjectName(earlier.Name) && (Object{Name: earlier.Name}).namedBy(name) {
			return fmt.Errorf("it would be read as the command %s with operands", earlier.Name)
		}
	}
	return nil
}

// runTableCommand runs a command that the ROM or the extension ROM names.
func (s *System) runTableCommand(ctx context.Context, name, args string) error {
	entry, _ := s.commands.Lookup(name) // the table never loses a name
	return entry.Run(ctx, args)
}

// AddDriver puts a driver in the chain, where INIT does not remove it. The driver
// gets requests once it is in the device table. The commands ACT and DEFINE put it
// there, and so does [System.SetDevices].
func (s *System) AddDriver(name string, driver Driver) (Object, error) {
	if !validObjectName(name) {
		return Object{}, fmt.Errorf("%q: %w", name, fs.ErrBadName)
	}
	if driver == nil {
		return Object{}, syserr.Explainedf(ErrOperand, "the driver %s is nil", name)
	}
	at, err := s.reserve(name)
	if err != nil {
		return Object{}, err
	}
	s.placeDriver(at, name, driver)
	return s.memory.object(shared(at)), nil
}

// AddResetRoutine puts a routine in the chain that runs at each INIT and Boot,
// after the ROM's own routines and before those in RAM. Its error ends the restart.
func (s *System) AddResetRoutine(routine func(ctx context.Context) error) error {
	if routine == nil {
		return syserr.Explainedf(ErrOperand, "the reset routine is nil")
	}
	at, err := s.reserve("")
	if err != nil {
		return err
	}
	s.placeReset(at, routine)
	return nil
}
