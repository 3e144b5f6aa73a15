package udos

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/udos/internal/syntax"
)

func (s *System) activate(ctx context.Context, args string) error {
	words := syntax.Words(args)
	if len(words) == 0 {
		return ErrOperand
	}
	path, err := syntax.ParsePath(words[0])
	switch {
	case words[0][0] != '$' || err == nil && words[0] != "$"+path.Device:
		return s.refuse(ctx, ErrIllegalFileName, "INVALID DEVICE FILE NAME")
	case err != nil:
		return ErrIllegalFileName
	case s.activeDevice(path.Device) != nil:
		return s.refuse(ctx, ErrFileExists, "%s ALREADY ACTIVE", words[0])
	case len(s.active) == maxActive:
		return s.refuse(ctx, ErrInsufficientMemory, "ACTIVE DEVICE TABLE FULL")
	}
	d := s.installed[path.Device]
	switch {
	case len(words) > 1:
		entry, ok := syntax.Expression(words[1])
		if !ok {
			return ErrOperand
		}
		d = &device{name: path.Device, driver: machineDriver{s, entry}, entry: entry}
	case d == nil:
		if d, err = s.loadDriver(ctx, path.Device); err != nil {
			return err
		}
	case d.ownsMemory() && !s.allocated.All(d.module, false):
		return ErrMemoryProtect
	}
	if d.ownsMemory() {
		s.allocated.Set(d.module, true)
	}
	s.active = append(s.active, d)
	if err := s.serve(ctx, d, &Request{Op: OpInitialize}); !errors.Is(err, ErrInvalidRequest) {
		return err
	}
	return nil
}

func (d *device) ownsMemory() bool { return d.module.First >= userMemory.First }

func (s *System) loadDriver(ctx context.Context, name string) (*device, error) {
	var attrs Attributes
	u, err := s.Open(ctx, systemUnit, name, OpenInput, &attrs)
	if errors.Is(err, ErrFileNotFound) {
		return nil, s.refuse(ctx, err, "DEVICE FILE NOT FOUND")
	} else if err != nil {
		return nil, s.units[systemUnit].ioError(err)
	}
	module := attrs.extent()
	switch {
	case attrs.Type != Procedure || attrs.Subtype != 1:
		err = s.refuse(ctx, ErrIllegalFileType, "DEVICE FILE NOT A DEVICE SUBTYPE")
	case attrs.Entry == 0:
		err = s.refuse(ctx, ErrIllegalFileType, "DEVICE FILE HAS NO STARTING ADDRESS")
	case attrs.Properties&Force == 0 && !s.allocated.All(module, false):
		err = ErrMemoryProtect
	default:
		err = s.readSegments(ctx, u, attrs)
	}
	return &device{name, machineDriver{s, attrs.Entry}, attrs.Entry, module}, worse(err, u.closeQuietly(ctx))
}

func (s *System) deactivate(ctx context.Context, args string) error {
	word, _ := syntax.Word(args)
	if len(word) < 2 || word[0] != '$' {
		return ErrOperand
	}
	d := s.activeDevice(word[1:])
	switch d {
	case nil:
		return s.refuse(ctx, ErrInactiveDevice, "%s NOT ACTIVE", word)
	case s.master:
		return s.refuse(ctx, ErrOperand, "THE MASTER DEVICE CANNOT BE DEACTIVATED")
	}
	s.active = slices.DeleteFunc(s.active, func(other *device) bool { return other == d })
	var err error
	for n := range s.units {
		if u := &s.units[n]; u.device == d {
			err = worse(err, u.closeQuietly(ctx))
			u.device = s.defaultDevice(n)
		}
	}
	if d.ownsMemory() {
		s.allocated.Set(d.module, false)
	}
	return worse(err, withoutCode(s.serve(ctx, d, &Request{Op: OpDeactivate})))
}

func (s *System) setMaster(ctx context.Context, args string) error {
	word, _ := syntax.Word(args)
	switch {
	case word == "":
		s.say(ctx, "%s IS THE MASTER DEVICE", s.master.name)
		return nil
	case word[0] != '$':
		return s.refuse(ctx, ErrIllegalFileName, "INVALID DEVICE FILE NAME")
	}
	d := s.activeDevice(word[1:])
	if d == nil {
		return s.refuse(ctx, ErrInactiveDevice, "DEVICE NOT ACTIVE")
	}
	for n := Listing + 1; n < MaxUnit; n++ {
		if s.units[n].device == s.master {
			s.units[n].device = d
		}
	}
	s.master = d
	return nil
}

func (s *System) listDevices(ctx context.Context, _ string) error {
	const unitsPerLine = 8
	s.say(ctx, "\n     DEVICE                       ENTRY    MODULE      MAPPED")
	s.say(ctx, "      NAME                        POINT    ADDRESS     UNITS")
	for _, d := range s.active {
		text, count := fmt.Sprintf("%-34s%04X    %04X %04X   ", d.name, d.entry, d.module.First, d.module.Last), 0
		indent := len(text)
		for n := range s.units {
			if s.units[n].device != d {
				continue
			}
			if count++; count > 1 && count%unitsPerLine == 1 {
				text += fmt.Sprintf("\n%*s", indent, "")
			}
			text += fmt.Sprintf("%3d", n)
		}
		s.say(ctx, "%s", text)
	}
	return nil
}
