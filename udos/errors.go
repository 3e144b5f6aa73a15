package udos

import (
	"context"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// An Error is one of the original's completion codes. With [errors.Is] it also
// matches its Go meaning, such as [io/fs.ErrNotExist] or [fs.ErrNoSpace].
type Error byte

// Errors of the command interpreter.
const (
	ErrDriveName Error = 0x40 + iota
	ErrInactiveDevice
	ErrInvalidUnit
	ErrMemoryProtect
	ErrOperand
	ErrSystem
	ErrIllegalFileName
	ErrNonexistentCommand
	ErrIllegalFileType
	ErrProgramAbort
	ErrInsufficientMemory
	ErrProperties
	ErrIO
)

// Warnings. The request has been carried out, and [Unit.Warning] returns them.
const (
	ErrDirectoryFormat Error = 0x81 + iota
	ErrScratchCreated
	ErrNameTruncated
	ErrAttributesTruncated
)

// Errors of drivers.
const (
	ErrInvalidRequest Error = 0xC1 + iota
	ErrNotReady
	ErrProtected
	ErrSectorAddress
	ErrSeek
	ErrDataTransfer
	ErrFileNotFound
	_
	ErrEndOfFile
	ErrPointerCheck
	ErrFileNotOpen
	ErrUnitOpen
	ErrAssignBufferFull
	ErrInvalidDrive
	ErrUnitTableFull
	ErrFileExists
	ErrDiskID
	ErrInvalidAttributes
	ErrDiskFull
	ErrNotInDirectoryRecord
	ErrBeginningOfFile
	ErrOpenElsewhere
	ErrInvalidRename
	ErrLocked
	ErrInvalidOpen
	ErrNoMemoryForMaps
)

const (
	complete  Error = 0x80
	failedBit Error = 0x40
)

var messages = [0x100]string{
	ErrDriveName:            "INVALID DRIVE NAME",
	ErrInactiveDevice:       "INVALID OR INACTIVE DEVICE",
	ErrInvalidUnit:          "INVALID OR UNASSIGNED LOGICAL UNIT",
	ErrMemoryProtect:        "MEMORY PROTECT VIOLATION",
	ErrOperand:              "MISSING OR INVALID OPERAND(S)",
	ErrSystem:               "SYSTEM ERROR",
	ErrIllegalFileName:      "ILLEGAL FILE NAME",
	ErrNonexistentCommand:   "NONEXISTENT COMMAND",
	ErrIllegalFileType:      "ILLEGAL FILE TYPE",
	ErrProgramAbort:         "PROGRAM ABORT",
	ErrInsufficientMemory:   "INSUFFICIENT MEMORY",
	ErrProperties:           "MISSING OR INVALID FILE PROPERTIES",
	ErrIO:                   "I/O ERROR (IY -> VECTOR)",
	complete:                "OPERATION COMPLETE",
	ErrDirectoryFormat:      "DIRECTORY FORMAT ERROR",
	ErrScratchCreated:       "SCRATCH FILE CREATED",
	ErrNameTruncated:        "FILE NAME TRUNCATED",
	ErrAttributesTruncated:  "ATTRIBUTE LIST TRUNCATED",
	ErrInvalidRequest:       "INVALID OPERATION (REQUEST)",
	ErrNotReady:             "DEVICE IS NOT READY",
	ErrProtected:            "WRITE OR ERASE PROTECTION",
	ErrSectorAddress:        "SECTOR ADDRESS ERROR",
	ErrSeek:                 "SEEK ERROR",
	ErrDataTransfer:         "DATA TRANSFER ERROR",
	ErrFileNotFound:         "FILE NOT FOUND",
	ErrEndOfFile:            "END OF FILE ERROR",
	ErrPointerCheck:         "POINTER CHECK ERROR",
	ErrFileNotOpen:          "FILE NOT OPEN",
	ErrUnitOpen:             "UNIT ALREADY ACTIVE (OPEN)",
	ErrAssignBufferFull:     "ASSIGN BUFFER FULL",
	ErrInvalidDrive:         "INVALID DRIVE SPECIFICATION",
	ErrUnitTableFull:        "LOGICAL UNIT TABLE FULL ( >16 OPEN)",
	ErrFileExists:           "DUPLICATE FILE",
	ErrDiskID:               "DISK ID ERROR",
	ErrInvalidAttributes:    "INVALID ATTRIBUTES",
	ErrDiskFull:             "DISK IS FULL",
	ErrNotInDirectoryRecord: "FILE NOT IN PROPER DIRECTORY RECORD",
	ErrBeginningOfFile:      "BEGINNING OF FILE ERROR",
	ErrOpenElsewhere:        "FILE ALREADY OPEN ON ANOTHER UNIT",
	ErrInvalidRename:        "INVALID RENAME TO SCRATCH FILE",
	ErrLocked:               "FILE LOCKED (ATTEMPT TO CHANGE ATTRIBUTES)",
	ErrInvalidOpen:          "INVALID OPEN REQUEST",
	ErrNoMemoryForMaps:      "INSUFFICIENT MEMORY FOR ALLOCATION MAPS",
}

// Error returns the original's text for the code.
func (e Error) Error() string {
	if messages[e] == "" {
		return e.number()
	}
	return messages[e]
}

func (e Error) number() string { return fmt.Sprintf("ERROR %02X", byte(e)) }

// Code returns the original's number for the error.
func (e Error) Code() int { return int(e) }

// Unwrap returns the error's Go meaning, if it has one.
func (e Error) Unwrap() error {
	switch e {
	case ErrFileNotFound, ErrNonexistentCommand:
		return iofs.ErrNotExist
	case ErrFileExists:
		return iofs.ErrExist
	case ErrProtected, ErrLocked:
		return iofs.ErrPermission
	case ErrDiskFull:
		return fs.ErrNoSpace
	case ErrIllegalFileName, ErrInvalidRename:
		return fs.ErrBadName
	case ErrInvalidAttributes, ErrProperties:
		return fs.ErrBadAttr
	case ErrOperand, ErrInvalidOpen, ErrInvalidUnit:
		return iofs.ErrInvalid
	case ErrDriveName, ErrInvalidDrive:
		return fs.ErrNoDrive
	case ErrInvalidRequest:
		return errors.ErrUnsupported
	case ErrEndOfFile:
		return io.EOF
	case ErrFileNotOpen:
		return iofs.ErrClosed
	case ErrSectorAddress, ErrSeek, ErrDataTransfer, ErrPointerCheck, ErrNotInDirectoryRecord, ErrDirectoryFormat:
		return fs.ErrDamaged
	}
	return nil
}

// codeOf returns an error's code. One without a code, such as the end of the
// context or of input, stops everything that is running.
func codeOf(err error) (Error, bool) { return errors.AsType[Error](err) }

// withoutCode drops an error that has a code.
func withoutCode(err error) error {
	if _, ok := codeOf(err); ok {
		return nil
	}
	return err
}

// A failure is an error as a command words it.
type failure struct {
	cause  error  // it has a code
	text   string // for a Go caller
	shown  string // what is still to be shown when the command has ended
	ercode Error  // what a program that ran the command is told
}

func (f *failure) Error() string   { return f.text }
func (f *failure) Unwrap() []error { return []error{f.cause, f.ercode} }
func (f *failure) Code() int {
	code, _ := codeOf(f.cause)
	return int(code)
}

// unfinished is a failure whose cause has more to say than the console showed.
type unfinished struct{ failure *failure }

func (u unfinished) Error() string { return u.failure.cause.Error() }
func (u unfinished) Unwrap() error { return u.failure }

func worded(cause error, text, shown string, ercode Error) error {
	if _, ok := codeOf(cause); !ok {
		return cause
	}
	f := &failure{cause, text, shown, ercode}
	if shell.NeedsReport(cause) {
		return unfinished{f}
	}
	return f
}

// withCause returns a code that also matches a cause, and says enough by itself.
func withCause(code Error, cause error) error {
	return &failure{errors.Join(code, cause), code.Error(), code.shown(), code}
}

// ioError words a failed request, and leaves nil alone.
func (u *Unit) ioError(err error) error {
	if code, ok := codeOf(err); !ok || code < complete {
		return err
	}
	return errorOnUnit(err, u.number)
}

func errorOnUnit(err error, unit int) error {
	code, _ := codeOf(err)
	text := fmt.Sprintf("I/O ERROR %02X ON UNIT %02X", byte(code), unit)
	return worded(err, text, text, ErrIO)
}

// alreadyShown returns an error whose message the console has had.
func alreadyShown(err error, text string) error {
	code, _ := codeOf(err)
	return worded(err, text, "", code)
}

// refuse shows a command's own message for an error, and returns the error.
func (s *System) refuse(ctx context.Context, err error, format string, args ...any) error {
	if _, ok := codeOf(err); !ok {
		return err
	}
	text := fmt.Sprintf(format, args...)
	s.say(ctx, "%s", text)
	return alreadyShown(err, text)
}

// abort shows an error, if that is still to be done, and adds PROGRAM ABORT.
func (s *System) abort(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	s.show(ctx, err)
	return worded(err, err.Error(), ErrProgramAbort.Error(), ErrProgramAbort)
}

// shown returns the interpreter's message, which for a driver's code is its number.
func (e Error) shown() string {
	if e <= ErrIO {
		return e.Error()
	}
	return e.number()
}

// show shows an error as the interpreter does when a command has ended.
func (s *System) show(ctx context.Context, err error) {
	text := ""
	if f, ok := errors.AsType[*failure](err); ok {
		text = f.shown
	} else if code, ok := codeOf(err); ok {
		text = code.shown()
	}
	if text != "" {
		s.say(ctx, "%s", text)
	}
}

// worse picks the error to return for several: the first, unless the next has to
// stop everything or has something to add to what the console showed.
func worse(first, next error) error {
	rank := func(err error) int {
		switch {
		case err == nil:
			return 0
		case !shell.NeedsReport(err):
			return 1
		case withoutCode(err) == nil:
			return 2
		}
		return 3
	}
	if rank(next) > rank(first) {
		return next
	}
	return first
}
