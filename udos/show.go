package udos

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/udos/internal/syntax"
)

var errTextEnded = errors.New("the text has ended")

func (s *System) print(ctx context.Context, args string) error {
	for _, name := range syntax.Words(args) {
		if err := s.printFile(ctx, name); err != nil {
			return err
		}
	}
	return nil
}

func (s *System) printFile(ctx context.Context, name string) error {
	var attrs Attributes
	u, err := s.Open(ctx, 4, name, OpenInput, &attrs)
	if err != nil {
		return err
	}
	defer u.closeQuietly(ctx) // it has only been read
	if attrs.Type != ASCII {
		return ErrIllegalFileType
	}
	err = u.eachPiece(ctx, attrs, true, func(piece []byte) error {
		text, _, ended := bytes.Cut(piece, []byte{endMark})
		s.tell(ctx, fs.NameString(text))
		if ended {
			return errTextEnded
		}
		return s.checkEscape(ctx)
	})
	if err == errTextEnded {
		return nil
	}
	return err
}

// openNamed opens a file for reading, which has to be more than a device or drive.
func (s *System) openNamed(ctx context.Context, u *Unit, name string) (path syntax.Path, attrs Attributes, err error) {
	d, path, err := s.resolveFile(name)
	if err == nil {
		_, err = u.openPath(ctx, d, path, OpenInput, &attrs)
	}
	return path, attrs, err
}

func (s *System) extract(ctx context.Context, args string) error {
	name, _ := syntax.Word(args)
	u := &s.units[systemUnit]
	_, a, err := s.openNamed(ctx, u, name)
	if err != nil {
		return u.ioError(err)
	}
	s.say(ctx, "RECORD COUNT = %04X  RECORD LENGTH = %04X   NO. OF BYTES IN LAST RECORD = %04X", a.Records, a.RecordLength, a.ByteCount)
	if a.Type != Procedure {
		s.say(ctx, "")
		return u.closeQuietly(ctx)
	}
	s.say(ctx, "ENTRY POINT = %04X  LOW ADDRESS = %04X  HIGH ADDRESS = %04X  STACK SIZE = %04X\nSEGMENTS:", a.Entry, a.Low, a.High, a.Stack)
	for _, segment := range a.Segments {
		s.say(ctx, "%04X %04X   ", segment.Address, segment.Address+segment.Length-1)
	}
	return u.closeQuietly(ctx)
}

func (s *System) dump(ctx context.Context, args string) error {
	words, u := syntax.Words(args), &s.units[4]
	bounds := [2]int{1, 0xFFFF}
	for i, word := range words[min(len(words), 1):min(len(words), 3)] {
		var ok bool
		if bounds[i], ok = syntax.Decimal(word, 0xFFFF); !ok || bounds[0] == 0 {
			return ErrOperand
		}
	}
	path, attrs, err := s.openNamed(ctx, u, append(words, "")[0])
	switch code, _ := codeOf(err); {
	case code == ErrFileNotFound:
		return s.abort(ctx, s.refuse(ctx, err, "FILE NOT FOUND"))
	case code == ErrNotReady:
		return s.abort(ctx, s.refuse(ctx, err, "DRIVE NOT READY"))
	case code > complete:
		return s.abort(ctx, u.ioError(err))
	case err != nil:
		return err
	}
	defer u.closeQuietly(ctx) // it has only been read

	if _, err := u.SkipForward(ctx, bounds[0]-1); err != nil {
		return err
	}
	out := &s.units[Listing]
	for n := bounds[0]; n <= min(max(bounds[0], bounds[1]), attrs.Records); n++ {
		record, err := u.ReadBinary(ctx, attrs.RecordLength)
		if err != nil {
			return s.abort(ctx, u.ioError(err))
		}
		heading := fmt.Sprintf("%6d.Record der Datei %s vom %s\n", n, path.Name, attrs.Modified)
		if err := worse(out.ioError(out.print(ctx, heading+dumpRecord(attrs.loadAddress(n-1), record))), s.checkEscape(ctx)); err != nil {
			return err
		}
	}
	return nil
}

// loadAddress returns where a program's record is loaded, and for another file
// the record's offset.
func (a *Attributes) loadAddress(record int) uint16 {
	for i, segment := range a.Segments {
		records := (int(segment.Length) + a.RecordLength - 1) / a.RecordLength
		if record < records || i == len(a.Segments)-1 {
			return segment.Address + uint16(record*a.RecordLength)
		}
		record -= records
	}
	return uint16(record * a.RecordLength)
}

func dumpRecord(address uint16, record []byte) string {
	const perLine, perGroup = 16, 4
	text := []byte("       0  1  2  3   4  5  6  7   8  9  A  B   C  D  E  F   \n")
	for line := range slices.Chunk(record, perLine) {
		text = fmt.Appendf(text, "%04X *", address)
		for group := range slices.Chunk(line, perGroup) {
			text = fmt.Appendf(text, " % X ", group)
		}
		text, address = fmt.Appendf(text, "   *%s*\n", monitor.Characters(line)), address+perLine
	}
	return string(text) + "\n"
}

const errorUsage = `      ERROR [error_code|*]



DESCRIPTION

Prints the meaning of error_code when returned by  OS or a device as a
completion code.  If the optional argument is '*', all error code
meanings are displayed.  If the argument is omitted, this description
of the ERROR command is printed.



EXAMPLE

      ERROR C4

       prints 'C4: SECTOR ADDRESS ERROR' on the console display.`

func (s *System) explainError(ctx context.Context, args string) error {
	word, _ := syntax.Word(args)
	code, err := strconv.ParseUint(word, 16, 8)
	switch {
	case word == "":
		s.say(ctx, errorUsage)
	case word == "*":
		for code, message := range messages {
			if message != "" {
				s.say(ctx, "%s", Error(code).explanation())
			}
		}
	case err != nil || messages[code] == "":
		return s.refuse(ctx, ErrOperand, "Unknown completion code")
	default:
		s.say(ctx, "%s", Error(code).explanation())
	}
	return nil
}

// explanation is ERROR's line, which for two codes is not quite the system's.
func (e Error) explanation() string {
	switch e {
	case ErrInvalidUnit:
		return "42: INVALID UNIT"
	case ErrInsufficientMemory:
		return "4A :INSUFFICIENT MEMORY"
	}
	return fmt.Sprintf("%02X: %v", byte(e), e)
}
