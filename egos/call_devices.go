package egos

import "example.com/dosfamily/internal/syserr"

// A unit is the number by which a request names a device. The active device table
// says which driver serves each unit. The commands use these two.
const (
	listUnit = 3
	tapeUnit = 4
)

// An entry of the active device table. A zero byte ends the table.
const (
	deviceFlags     = 0 // deviceActive and the unit
	deviceSegment   = 1 // of the driver
	deviceAddress   = 2 // of the driver's header
	deviceEntrySize = 4

	deviceActive = 0x80
	unitMask     = 0x1F

	maxDevices      = 19
	deviceTableSize = 0x70
)

// A Device is an entry of the active device table, which lies at FC00H and says
// which driver gets the requests for a unit.
type Device struct {
	Unit   int     // from 0 to 1FH; the first entry with a request's unit gets it
	Driver Address // of the driver's header
	Idle   bool    // requests fail with ErrNotReady
}

// initialDevices returns the table as INIT makes it.
func initialDevices() []Device {
	console := shared(conHeader)
	return []Device{
		{Unit: 1, Driver: console},
		{Unit: 2, Driver: console},
		{Unit: listUnit, Driver: console},
		{Unit: tapeUnit, Driver: shared(klogHeader)},
	}
}

// deviceEntry returns the address of an entry of the table, counted from 0.
func deviceEntry(index int) Address { return shared(deviceTable).plus(index * deviceEntrySize) }

// Devices returns the active device table.
func (s *System) Devices() []Device {
	var devices []Device
	for index := range deviceTableSize / deviceEntrySize {
		entry := deviceEntry(index)
		flags := s.memory.byte(entry.plus(deviceFlags))
		if flags == 0 {
			break
		}
		segment := Segment(s.memory.byte(entry.plus(deviceSegment)))
		devices = append(devices, Device{
			Unit:   int(flags & unitMask),
			Driver: segment.At(s.memory.word(entry.plus(deviceAddress))),
			Idle:   flags&deviceActive == 0,
		})
	}
	return devices
}

// SetDevices replaces the active device table, which takes 19 entries.
func (s *System) SetDevices(devices []Device) error {
	if len(devices) > maxDevices {
		return ErrTableFull
	}
	for _, d := range devices {
		endsTable := d.Unit == 0 && d.Idle // its first byte would be zero
		if d.Unit < 0 || d.Unit > unitMask || endsTable {
			return syserr.Explainedf(ErrOperand, "the table cannot hold %+v", d)
		}
	}
	s.storeDevices(devices)
	return nil
}

func (s *System) storeDevices(devices []Device) {
	for index, d := range devices {
		flags := byte(d.Unit)
		if !d.Idle {
			flags |= deviceActive
		}
		entry := deviceEntry(index)
		s.memory.set(entry.plus(deviceFlags), flags)
		s.memory.set(entry.plus(deviceSegment), byte(d.Driver.Segment))
		s.memory.setWord(entry.plus(deviceAddress), d.Driver.Offset)
	}
	s.memory.set(deviceEntry(len(devices)), 0)
}

// driverFor returns the driver that serves a unit.
func (s *System) driverFor(unit int) (Object, error) {
	for _, d := range s.Devices() {
		if d.Unit != unit {
			continue
		}
		driver := s.memory.object(d.Driver)
		switch {
		case d.Idle:
			return driver, ErrNotReady
		case driver.Kind != KindDriver:
			return driver, syserr.Explainedf(ErrNotReady, "the driver of unit %02X is no longer at %v", unit, d.Driver)
		}
		return driver, nil
	}
	return Object{}, syserr.Explainedf(ErrNotFound, "no driver has the unit %02X", unit)
}
