package newdos

import (
	"errors"
	"io"
	iofs "io/fs"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// An Error is one of the original's error codes. With [errors.Is] it also
// matches its Go meaning, such as [io/fs.ErrNotExist] or [fs.ErrNoSpace].
type Error byte

// The error codes.
const (
	ErrBadFileData            Error = 1
	ErrSeekDuringRead         Error = 2
	ErrLostDataDuringRead     Error = 3
	ErrParityDuringRead       Error = 4
	ErrNotFoundDuringRead     Error = 5
	ErrProtectedRecord        Error = 6
	ErrSystemRecord           Error = 7
	ErrDeviceNotAvailable     Error = 8
	ErrSeekDuringWrite        Error = 10
	ErrLostDataDuringWrite    Error = 11
	ErrParityDuringWrite      Error = 12
	ErrNotFoundDuringWrite    Error = 13
	ErrWriteFault             Error = 14
	ErrWriteProtected         Error = 15
	ErrDirectoryRead          Error = 17
	ErrDirectoryWrite         Error = 18
	ErrIllegalFileName        Error = 19
	ErrTrackTooHigh           Error = 20
	ErrIllegalUnderDOSCall    Error = 21
	ErrFileNotInDirectory     Error = 24
	ErrFileAccessDenied       Error = 25
	ErrDirectoryFull          Error = 26
	ErrDiskFull               Error = 27
	ErrEndOfFile              Error = 28
	ErrPastEndOfFile          Error = 29
	ErrDirectoryFullExtending Error = 30
	ErrProgramNotFound        Error = 31
	ErrIllegalDrive           Error = 32
	ErrNoDeviceSpace          Error = 33
	ErrLoadFormat             Error = 34
	ErrMemoryFault            Error = 35
	ErrLoadIntoROM            Error = 36
	ErrProtectedFile          Error = 37
	ErrFileNotOpen            Error = 38
	ErrIllegalInitData        Error = 39
	ErrIllegalTrackCount      Error = 40
	ErrIllegalLogicalFile     Error = 41
	ErrIllegalFunction        Error = 42
	ErrIllegalUnderChaining   Error = 43
	ErrBadDirectoryData       Error = 44
	ErrBadFCB                 Error = 45
	ErrSystemProgramNotFound  Error = 46
	ErrBadParameter           Error = 47
	ErrBadFilespec            Error = 48
	ErrWrongRecordType        Error = 49
	ErrBootRead               Error = 50
	ErrFatal                  Error = 51
	ErrIllegalKeyword         Error = 52
	ErrFileExists             Error = 53
	ErrCommandTooLong         Error = 54
	ErrDiskAccessDenied       Error = 55
	ErrIllegalUnderMiniDOS    Error = 56
	ErrTerminated             Error = 57
	ErrCompareMismatch        Error = 58
	ErrInsufficientMemory     Error = 59
	ErrIncompatibleDisks      Error = 60
	ErrCannotExtend           Error = 61
	ErrCannotExtendByRead     Error = 62
)

const highestCode = 63

var errorTexts = [...]string{
	0:                         "NO ERROR",
	ErrBadFileData:            "BAD FILE DATA",
	ErrSeekDuringRead:         "SEEK ERROR DURING READ",
	ErrLostDataDuringRead:     "LOST DATA DURING READ",
	ErrParityDuringRead:       "PARITY ERROR DURING READ",
	ErrNotFoundDuringRead:     "DATA RECORD NOT FOUND DURING READ",
	ErrProtectedRecord:        "TRIED TO READ LOCKED/DELETED RECORD",
	ErrSystemRecord:           "TRIED TO READ SYSTEM RECORD",
	ErrDeviceNotAvailable:     "DEVICE NOT AVAILABLE",
	ErrSeekDuringWrite:        "SEEK ERROR DURING WRITE",
	ErrLostDataDuringWrite:    "LOST DATA DURING WRITE",
	ErrParityDuringWrite:      "PARITY ERROR DURING WRITE",
	ErrNotFoundDuringWrite:    "DATA RECORD NOT FOUND DURING WRITE",
	ErrWriteFault:             "WRITE FAULT ON DISK DRIVE",
	ErrWriteProtected:         "WRITE PROTECTED DISKETTE",
	16:                        "DEVICE NOT AVAILABLE",
	ErrDirectoryRead:          "DIRECTORY READ ERROR",
	ErrDirectoryWrite:         "DIRECTORY WRITE ERROR",
	ErrIllegalFileName:        "ILLEGAL FILE NAME",
	ErrTrackTooHigh:           "TRACK # TOO HIGH",
	ErrIllegalUnderDOSCall:    "ILLEGAL FUNCTION UNDER DOS-CALL",
	ErrFileNotInDirectory:     "FILE NOT IN DIRECTORY",
	ErrFileAccessDenied:       "FILE ACCESS DENIED",
	ErrDirectoryFull:          "DIRECTORY SPACE FULL",
	ErrDiskFull:               "DISKETTE SPACE FULL",
	ErrEndOfFile:              "END OF FILE ENCOUNTERED",
	ErrPastEndOfFile:          "PAST END OF FILE",
	ErrDirectoryFullExtending: "DIRECTORY FULL .  CAN'T EXTEND FILE",
	ErrProgramNotFound:        "PROGRAM NOT FOUND",
	ErrIllegalDrive:           "ILLEGAL OR MISSING DRIVE #",
	ErrNoDeviceSpace:          "NO DEVICE SPACE AVAILABLE",
	ErrLoadFormat:             "LOAD FILE FORMAT ERROR",
	ErrMemoryFault:            "MEMORY FAULT",
	ErrLoadIntoROM:            "TRIED TO LOAD READ ONLY MEMORY",
	ErrProtectedFile:          "ILLEGAL ACCESS TRIED TO PROTECTED FILE",
	ErrFileNotOpen:            "FILE NOT OPEN",
	ErrIllegalInitData:        "ILLEGAL INITIALIZATION DATA ON SYSTEM DISKETTE",
	ErrIllegalTrackCount:      "ILLEGAL DISKETTE TRACK COUNT",
	ErrIllegalLogicalFile:     "ILLEGAL LOGICAL FILE #",
	ErrIllegalFunction:        "ILLEGAL DOS FUNCTION",
	ErrIllegalUnderChaining:   "ILLEGAL FUNCTION UNDER CHAINING",
	ErrBadDirectoryData:       "BAD DIRECTORY DATA",
	ErrBadFCB:                 "BAD FCB DATA",
	ErrSystemProgramNotFound:  "SYSTEM PROGRAM NOT FOUND",
	ErrBadParameter:           "BAD PARAMETER(S)",
	ErrBadFilespec:            "BAD FILESPEC",
	ErrWrongRecordType:        "WRONG DISKETTE RECORD TYPE",
	ErrBootRead:               "BOOT READ ERROR",
	ErrFatal:                  "DOS FATAL ERROR",
	ErrIllegalKeyword:         "ILLEGAL KEYWORD OR SEPARATOR OR TERMINATOR",
	ErrFileExists:             "FILE ALREADY EXISTS",
	ErrCommandTooLong:         "COMMAND TOO LONG",
	ErrDiskAccessDenied:       "DISKETTE ACCESS DENIED",
	ErrIllegalUnderMiniDOS:    "ILLEGAL MINI DOS FUNCTION",
	ErrTerminated:             "OPERATOR/PROGRAM/PARAMETER REQUIRE FUNCTION TERMINATION",
	ErrCompareMismatch:        "DATA COMPARE MISMATCH",
	ErrInsufficientMemory:     "INSUFFICIENT MEMORY",
	ErrIncompatibleDisks:      "INCOMPATIBLE DRIVES OR DISKETTES",
	ErrCannotExtend:           "ASE=N ATTRIBUTE .  CAN'T EXTEND FILE",
	ErrCannotExtendByRead:     "CAN'T EXTEND FILE VIA READ",
}

// Error returns the original's message.
func (e Error) Error() string {
	if int(e) < len(errorTexts) && errorTexts[e] != "" {
		return errorTexts[e]
	}
	return "UNDEFINED ERROR CODE"
}

// Code returns the original's number for the error.
func (e Error) Code() int { return int(e) }

// Unwrap returns the error's Go meaning, if it has one.
func (e Error) Unwrap() error {
	switch e {
	case ErrFileNotInDirectory, ErrProgramNotFound, ErrSystemProgramNotFound:
		return iofs.ErrNotExist
	case ErrFileExists:
		return iofs.ErrExist
	case ErrFileAccessDenied, ErrProtectedFile, ErrDiskAccessDenied, ErrCannotExtend:
		return iofs.ErrPermission
	case ErrWriteProtected:
		return fs.ErrReadOnly
	case ErrDiskFull:
		return fs.ErrNoSpace
	case ErrDirectoryFull, ErrDirectoryFullExtending:
		return fs.ErrDirectoryFull
	case ErrBadFilespec, ErrIllegalFileName:
		return fs.ErrBadName
	case ErrBadParameter, ErrIllegalKeyword, ErrCommandTooLong:
		return iofs.ErrInvalid
	case ErrIllegalDrive:
		return fs.ErrNoDrive
	case ErrEndOfFile, ErrPastEndOfFile:
		return io.EOF
	case ErrFileNotOpen:
		return iofs.ErrClosed
	case ErrParityDuringRead, ErrNotFoundDuringRead, ErrDirectoryRead, ErrBadDirectoryData, ErrCannotExtendByRead:
		return fs.ErrDamaged
	}
	return nil
}

// A refusal is a failure that has been shown, and for which the DOS has no code.
type refusal string

func (r refusal) Error() string { return string(r) }
func (r refusal) Code() int     { return ErrTerminated.Code() }

// An access is what the DOS was doing, which decides the code for a failure.
type access struct {
	protected Error // for a disk that cannot be written
	missing   Error // for a sector that cannot be found
}

var (
	reading  = access{missing: ErrNotFoundDuringRead}
	writing  = access{protected: ErrWriteProtected, missing: ErrNotFoundDuringWrite}
	entering = access{protected: ErrDirectoryWrite, missing: ErrDirectoryWrite} // a file into the directory
)

// translate gives an error of the disk the original's code.
func (a access) translate(err error) error {
	for _, rule := range []struct {
		cause error
		code  Error
	}{
		{fs.ErrReadOnly, a.protected},
		{disk.ErrDirectoryRead, ErrDirectoryRead},
		{disk.ErrBrokenChain, ErrBadDirectoryData},
		{fs.ErrDirectoryFull, ErrDirectoryFull},
		{fs.ErrNoSpace, ErrDiskFull},
		{iofs.ErrNotExist, ErrFileNotInDirectory},
		{floppy.ErrCRC, ErrParityDuringRead},
		{floppy.ErrNoSector, a.missing},
	} {
		if errors.Is(err, rule.cause) {
			return syserr.Caused(rule.code, err)
		}
	}
	return err
}
