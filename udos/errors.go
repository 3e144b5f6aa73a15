package udos

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// An Error is a completion code: the byte with which the original tells how a
// request or a command ended. With [errors.Is] it also matches its Go meaning,
// such as [io/fs.ErrNotExist] or [fs.ErrNoSpace].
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
	complete  Error = 0x80 // success; warnings and drivers' errors lie above it
	failedBit Error = 0x40 // set in each error, and clear in each warning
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

// failed reports whether the code is an error, and not a warning or success.
func (e Error) failed() bool { return e&failedBit != 0 }

// fromDriver reports whether the code is a driver's, and not the interpreter's.
func (e Error) fromDriver() bool { return e > complete }

// message returns what the interpreter shows. For a driver's code that is only
// the number.
func (e Error) message() string {
	if e <= ErrIO {
		return e.Error()
	}
	return e.number()
}

// codeOf returns an error's completion code, or 0 if it has none.
func codeOf(err error) Error {
	code, _ := errors.AsType[Error](err)
	return code
}

func hasCode(err error) bool {
	_, found := errors.AsType[Error](err)
	return found
}

// isFatal reports an error without a completion code, such as the end of the
// context, the end of input or a failure of the host. The original had no way to
// report such an error, so it stops everything that is running.
func isFatal(err error) bool { return err != nil && !hasCode(err) }

// onlyFatal returns err if it is fatal, and otherwise nil.
func onlyFatal(err error) error {
	if isFatal(err) {
		return err
	}
	return nil
}

// A failure is an error with a completion code, together with the words that a
// command has for it.
type failure struct {
	cause   error  // it has a completion code
	text    string // what a Go caller reads
	pending string // what the interpreter is still to show when the command has ended
	told    Error  // the code that a program gets if it ran the command
}

func (f *failure) Error() string   { return f.text }
func (f *failure) Unwrap() []error { return []error{f.cause, f.told} }
func (f *failure) Code() int       { return codeOf(f.cause).Code() }

// asError returns the failure, or its cause alone if that is nil or fatal.
func (f *failure) asError() error {
	switch {
	case !hasCode(f.cause):
		return f.cause
	case shell.NeedsReport(f.cause):
		return explainedFailure{f}
	}
	return f
}

// An explainedFailure has a cause with more to say than the console showed. It has
// no Code method, so [shell.NeedsReport] holds for it and the user is told the cause.
type explainedFailure struct{ failure *failure }

func (e explainedFailure) Error() string { return e.failure.cause.Error() }
func (e explainedFailure) Unwrap() error { return e.failure }

// withCause returns a code that says enough by itself, but that also matches its
// cause in errors.Is.
func withCause(code Error, cause error) error {
	return &failure{cause: errors.Join(code, cause), text: code.Error(), pending: code.message(), told: code}
}

// errorOnUnit words a failed request as the interpreter does, with the unit's number.
func errorOnUnit(err error, unit int) error {
	text := fmt.Sprintf("I/O ERROR %02X ON UNIT %02X", codeOf(err).Code(), unit)
	f := &failure{cause: err, text: text, pending: text, told: ErrIO}
	return f.asError()
}

// alreadyShown marks an error for which the interpreter is to show nothing more.
func alreadyShown(err error, text string) error {
	f := &failure{cause: err, text: text, told: codeOf(err)}
	return f.asError()
}

// explainedByHost returns a faulty operand of which the original says nothing, and that
// the host explains.
func explainedByHost(format string, args ...any) error {
	return alreadyShown(syserr.Explainedf(ErrOperand, format, args...), "")
}

// aborted marks an error for which the interpreter is to show PROGRAM ABORT.
func aborted(err error) error {
	f := &failure{cause: err, text: err.Error(), pending: ErrProgramAbort.Error(), told: ErrProgramAbort}
	return f.asError()
}

// pendingMessage returns what the interpreter has yet to show for an error.
func pendingMessage(err error) string {
	if f, ok := errors.AsType[*failure](err); ok {
		return f.pending
	}
	if hasCode(err) {
		return codeOf(err).message()
	}
	return ""
}

// A severity ranks the errors of one command line.
type severity int

const (
	severityNone      severity = iota
	severityShown              // the console has shown all that there is to say
	severityExplained          // the host has something to add
	severityFatal
)

func severityOf(err error) severity {
	switch {
	case err == nil:
		return severityNone
	case !shell.NeedsReport(err):
		return severityShown
	case hasCode(err):
		return severityExplained
	}
	return severityFatal
}

// worse picks the error to return when there are two: the first, unless the next
// is more severe. It is for steps that must both run, such as a write and a close.
func worse(first, next error) error {
	if severityOf(next) > severityOf(first) {
		return next
	}
	return first
}
