package egos

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// The units that the commands use.
const (
	listUnit = 3
	tapeUnit = 4
)

// The active device table.
const (
	deviceEntrySize = 4 // flags and unit, segment, address
	deviceActive    = 0x80
	unitMask        = 0x1F
	maxDevices      = 19
	initialDevices  = 4
	deviceTableSize = 0x70
)

// A Device is an entry of the active device table, which lies at FC00H.
type Device struct {
	Unit   int     // from 0 to 1FH; the first entry with a request's unit gets it
	Driver Address // of the driver's header
	Idle   bool    // requests fail with ErrNotReady
}

// Devices returns the active device table.
func (s *System) Devices() []Device {
	var devices []Device
	for at := shared(deviceTable); at.Offset < deviceTable+deviceTableSize && s.memory.byte(at) != 0; at = at.plus(deviceEntrySize) {
		first, driver := s.memory.byte(at), Segment(s.memory.byte(at.plus(1))).At(s.memory.word(at.plus(2)))
		devices = append(devices, Device{int(first & unitMask), driver, first&deviceActive == 0})
	}
	return devices
}

// SetDevices replaces the active device table, which takes 19 entries.
func (s *System) SetDevices(devices []Device) error {
	if len(devices) > maxDevices {
		return ErrTableFull
	}
	for _, d := range devices {
		if d.Unit < 0 || d.Unit > unitMask || d.Unit == 0 && d.Idle { // the last would end the table
			return syserr.Explainedf(ErrOperand, "the table cannot hold %+v", d)
		}
	}
	s.storeDevices(devices)
	return nil
}

func (s *System) storeDevices(devices []Device) {
	var table []byte
	for _, d := range devices {
		first := byte(d.Unit)
		if !d.Idle {
			first |= deviceActive
		}
		table = append(append(table, first, byte(d.Driver.Segment)), littleEndian(d.Driver.Offset)...)
	}
	s.memory.set(shared(deviceTable), append(table, 0)...)
}

// driverFor returns the driver that serves a unit.
func (s *System) driverFor(unit int) (Object, error) {
	for _, d := range s.Devices() {
		switch o := s.memory.object(d.Driver); {
		case d.Unit != unit:
		case d.Idle:
			return o, ErrNotReady
		case o.Kind != KindDriver:
			return o, syserr.Explainedf(ErrNotReady, "the driver of unit %02X is no longer at %v", unit, d.Driver)
		default:
			return o, nil
		}
	}
	return Object{}, syserr.Explainedf(ErrNotFound, "no driver has the unit %02X", unit)
}

// deviceLine is a line of LADT without its unit.
func (s *System) deviceLine(d Device) string {
	return fmt.Sprintf("%s%%%v  ", s.shownName(d.Driver), d.Driver)
}

func (s *System) ladt(ctx context.Context, _ string) error {
	var lines []string
	for _, d := range s.Devices() {
		lines = append(lines, s.deviceLine(d)+HBS(byte(d.Unit)))
	}
	return s.list(ctx, lines)
}

// editDevices changes the table for each driver that args names, and lists it.
func (s *System) editDevices(ctx context.Context, args string, edit func(table []Device, driver Address) []Device) error {
	for in := scanner(operands(args)); in != ""; in.separator() {
		o, err := in.object(s, KindDriver)
		if err == nil {
			err = s.SetDevices(edit(s.Devices(), o.At))
		}
		if err != nil {
			return err
		}
	}
	return s.ladt(ctx, "")
}

func (s *System) activate(ctx context.Context, args string) error {
	return s.editDevices(ctx, args, func(table []Device, driver Address) []Device {
		return append(table, Device{Driver: driver})
	})
}

func (s *System) deactivate(ctx context.Context, args string) error {
	if operands(args) == "" {
		end := shared(deviceTable + initialDevices*deviceEntrySize)
		s.memory.clear(end, maxDevices*deviceEntrySize)
		s.memory.set(end, 0)
		return nil
	}
	return s.editDevices(ctx, args, func(table []Device, driver Address) []Device {
		if i := slices.IndexFunc(table, func(d Device) bool { return d.Driver == driver }); i >= 0 {
			return slices.Delete(table, i, i+1)
		}
		return table
	})
}

func (s *System) define(ctx context.Context, _ string) error {
	const answerLength = 48
	for i, d := range s.Devices() {
		if d.Idle {
			continue
		}
		s.WBN([]byte(s.deviceLine(d)))
		answer := Request{Op: OpEditLine, Data: make([]byte, answerLength)}
		copy(answer.Data, HBS(byte(d.Unit)))
		err := s.CON(ctx, &answer)
		if errors.Is(err, shell.ErrInterrupted) || answer.EndKey == KeyOff {
			return nil
		} else if err != nil {
			return err
		}
		unit, _ := ZLE(string(answer.Data[:answer.Count]), 2, Hexadecimal)
		s.memory.set(shared(deviceTable).plus(i*deviceEntrySize), deviceActive|byte(unit))
	}
	return nil
}
