package egos

import "strings"

// A scanner is the part of a command's operands that is still to be read.
type scanner string

func (s *scanner) atDigit() bool { return *s != "" && '0' <= (*s)[0] && (*s)[0] <= '9' }

// hex reads a hexadecimal number, and reports whether it had all its digits.
func (s *scanner) hex(digits int) (uint16, bool) {
	value, read := ZLE(string(*s), digits, Hexadecimal)
	*s = (*s)[read:]
	return value, read == digits
}

// segment reads a segment's number, and reports whether there is such a segment.
func (s *scanner) segment() (Segment, bool) {
	value, ok := s.hex(byteDigits)
	return Segment(value), ok && Segment(value).valid()
}

// comma passes over a comma, and reports whether there was one.
func (s *scanner) comma() bool {
	rest, ok := strings.CutPrefix(string(*s), ",")
	*s = scanner(rest)
	return ok
}

// separator passes over any one character. Most commands accept that for a comma.
func (s *scanner) separator() { *s = (*s)[min(1, len(*s)):] }

// object reads the name of an object, and finds it in the chain.
func (s *scanner) object(sys *System, kind Kind) (Object, error) {
	if *s == "" { // RSU would take an empty name for any name
		return Object{}, ErrNotFound
	}
	o, err := sys.RSU(kind, string(*s))
	if err == nil {
		*s = (*s)[len(o.Name):]
	}
	return o, err
}

// fileOperands is what READ and WRITE have in common: [DRIVE,]NAME[,SEGMENT].
type fileOperands struct {
	drive      int
	name       string
	segment    Segment
	hasSegment bool
	hasRest    bool    // a further comma follows
	rest       scanner // what follows that comma
}

func parseFileOperands(args string) (fileOperands, error) {
	f := fileOperands{drive: tapeDrive, segment: firstSegment}
	word, _, _ := strings.Cut(args, " ") // anything after a blank is a remark
	in := scanner(word)
	if in.atDigit() {
		drive, _ := in.hex(1)
		f.drive = int(drive)
		if !in.comma() {
			return f, ErrBadCharacter
		}
	}
	if in == "" || in[0] < 'A' || in[0] > 'Z' {
		return f, ErrBrokenChain // the original gives this code, although the chain is whole
	}
	name, rest, hasRest := strings.Cut(string(in), ",")
	if strings.ContainsFunc(name, func(r rune) bool { return r < '0' && r != '.' }) {
		return f, ErrBadCharacter
	}
	f.name = name
	f.rest, f.hasRest = scanner(rest), hasRest
	if !f.rest.atDigit() {
		return f, nil
	}

	segment, ok := f.rest.segment()
	f.segment, f.hasSegment = segment, true
	f.hasRest = f.rest != ""
	if !ok || f.hasRest && !f.rest.comma() {
		return f, ErrOperand
	}
	return f, nil
}

// parseRange reads WRITE's START,END. The codes for its faults are the original's.
func parseRange(in scanner) (start, end uint16, err error) {
	start, ok := in.hex(wordDigits)
	if !ok {
		return 0, 0, ErrOperand
	}
	if !in.comma() {
		return 0, 0, ErrBadCharacter
	}
	end, ok = in.hex(wordDigits)
	if !ok || in != "" {
		return 0, 0, ErrBrokenChain
	}
	return start, end, nil
}
