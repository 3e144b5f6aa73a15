package egos

import (
	"cmp"
	"context"
	"strings"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/internal/syserr"
)

// fileOperands is what READ and WRITE have in common: [DRIVE,]NAME[,SEGMENT].
type fileOperands struct {
	drive      int
	name       string
	segment    Segment
	hasSegment bool
	hasRest    bool
	rest       scanner // after a further comma
}

func parseFileOperands(args string) (f fileOperands, err error) {
	word, _, _ := strings.Cut(operands(args), " ")
	in := scanner(word)
	f.drive, f.segment = tapeDrive, firstSegment
	if in.atDigit() {
		drive, _ := in.hex(1)
		if f.drive = int(drive); !in.comma() {
			return f, ErrBadCharacter
		}
	}
	if in == "" || in[0] < 'A' || in[0] > 'Z' {
		return f, ErrBrokenChain // the original's code, for all that the chain is whole
	}
	name, rest, more := strings.Cut(string(in), ",")
	if strings.ContainsFunc(name, func(r rune) bool { return r < '0' && r != '.' }) {
		return f, ErrBadCharacter
	}
	f.name, f.rest, f.hasRest = name, scanner(rest), more
	if f.hasSegment = f.rest.atDigit(); f.hasSegment {
		var ok bool
		f.segment, ok = f.rest.segment()
		if f.hasRest = f.rest != ""; !ok || f.hasRest && !f.rest.comma() {
			return f, ErrOperand
		}
	}
	return f, nil
}

// withFile opens a file on unit 4, has it used, and closes it.
func (s *System) withFile(ctx context.Context, open Request, header *tape.Header, use func() error) error {
	open.Unit = tapeUnit
	err := s.NIXE(ctx, open.LIY(OpOpen, header[:]))
	if err == nil {
		err = use()
	}
	return cmp.Or(err, s.NIXE(ctx, &Request{Unit: tapeUnit, Op: OpClose}))
}

// transfer reads or writes the open file's data.
func (s *System) transfer(ctx context.Context, op Op, at Address, length int) error {
	return s.inPlace(ctx, DriverFunc(s.NIXE), &Request{Unit: tapeUnit, Op: op}, at, length)
}

func (s *System) kinit(ctx context.Context, args string) error {
	args = operands(args)
	drive, digits := ZLE(args, 1, Decimal)
	if digits != len(args) {
		return ErrOperand
	}
	open := Request{Mode: OpenNew, Drive: cmp.Or(int(drive), tapeDrive), Name: tape.DirectoryName}
	return s.withFile(ctx, open, &tape.Header{}, func() error { return nil })
}

func (s *System) read(ctx context.Context, args string) error {
	f, err := parseFileOperands(args)
	replace := f.rest == "R"
	if err != nil || f.hasRest && !replace {
		return cmp.Or(err, error(ErrOperand))
	}
	var header tape.Header
	return s.withFile(ctx, Request{Mode: OpenInput, Drive: f.drive, Name: f.name}, &header, func() error {
		at, size := f.segment.At(header.Load()), header.Size()
		switch {
		case size == 0:
			return syserr.Explainedf(ErrEndOfFile, "the file is empty")
		case size >= memorySize || int(at.Offset)+size > memorySize:
			return ErrNoRoom
		case at.Offset == 0:
			free, err := s.RSF(uint16(size))
			if err == ErrNotFound {
				return ErrNoRoom
			} else if err != nil {
				return syserr.Explainedf(ErrNoRoom, "the search for free space gave %v", err)
			}
			at = free.At
		default:
			if err := s.leadTo(at, replace); err != nil {
				return err
			}
		}
		return s.transfer(ctx, OpReadBinary, at, size)
	})
}

// leadTo makes the chain lead to the address at which a file is about to be
// loaded. Only with replace does it cut short an object for that.
func (s *System) leadTo(load Address, replace bool) error {
	var before Object // the last header below the address
	for o, err := range s.walk(load.Segment.At(windowStart)) {
		if o.At.same(load) {
			return nil
		}
		if o.At.Offset > load.Offset {
			break
		}
		switch {
		case err != nil:
			return err
		case load.inWindow() && o.At.Segment != load.Segment:
			return ErrNoRoom
		}
		before, replace = o, replace || o.Kind == KindEnd
	}
	if !replace || before == (Object{}) || before.Kind == kindLink || load.Offset-before.At.Offset < headerSize {
		return ErrNoRoom
	}
	if before.Kind == KindEnd {
		s.memory.set(before.At, byte(KindFree))
	}
	s.memory.link(before.At, load.Offset)
	return nil
}

func (s *System) write(ctx context.Context, args string) error {
	f, err := parseFileOperands(args)
	if err != nil {
		return err
	}
	var start, end, load uint16
	switch {
	case f.rest == "R":
		err = ErrBadCharacter
	case f.rest == "B":
		start, end, err = s.workArea(f.segment, KindBASIC)
	case f.rest == "A" || !f.hasRest:
		start, end, err = s.workArea(f.segment, KindWorkArea)
		if err != nil && f.hasSegment && !f.hasRest { // this form takes either kind
			start, end, err = s.workArea(f.segment, KindBASIC)
		}
	default:
		start, end, err = parseRange(f.rest)
		load = start
	}
	if err != nil {
		return err
	}
	if f.name == tape.DirectoryName { // to open that would erase the tape
		return ErrFileExists
	}
	header := tape.NewHeader(load, int(end-start))
	at, size := f.segment.At(start), header.Size()
	return s.withFile(ctx, Request{Mode: OpenNew, Drive: f.drive, Name: f.name}, &header, func() error {
		return s.transfer(ctx, OpWriteBinary, at, size)
	})
}

func parseRange(in scanner) (start, end uint16, err error) {
	start, ok := in.hex(4)
	if !ok {
		return 0, 0, ErrOperand
	}
	if !in.comma() {
		return 0, 0, ErrBadCharacter
	}
	if end, ok = in.hex(4); !ok || in != "" {
		return 0, 0, ErrBrokenChain // as for a bad first letter
	}
	return start, end, nil
}

// workArea returns the memory from the header of E to the end of the header of F.
func (s *System) workArea(segment Segment, kind Kind) (start, end uint16, err error) {
	first, firstErr := s.RSU(kind, "E")
	last, lastErr := s.RSU(kind, "F")
	switch {
	case firstErr != nil || lastErr != nil:
		return 0, 0, cmp.Or(firstErr, lastErr)
	case first.At.Segment != segment || last.At.Segment != segment || last.At.Offset < first.At.Offset:
		return 0, 0, syserr.Explainedf(ErrNotFound, "E at %v and F at %v enclose nothing in segment %02X", first.At, last.At, byte(segment))
	}
	return first.At.Offset, last.Body.Offset, nil
}
