package pcos

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
)

// An Error is one of the original's errors, by its number in release 2.0. With
// [errors.Is] it also matches its Go meaning, such as [io/fs.ErrNotExist].
// [Release.Code] gives its number in another release.
type Error byte

// The errors.
const (
	ErrOutOfMemory       Error = 7
	ErrDataType          Error = 13
	ErrNoWindow          Error = 35
	ErrFileNotFound      Error = 53
	ErrFileMode          Error = 54
	ErrFileOpen          Error = 55
	ErrDiskIO            Error = 57 // also for an empty drive or a write-protected disk
	ErrFileExists        Error = 58
	ErrNotInitialized    Error = 60
	ErrDiskFull          Error = 61
	ErrEndOfFile         Error = 62
	ErrRecordNumber      Error = 63
	ErrFileName          Error = 64
	ErrVolumeNotFound    Error = 71
	ErrVolumeNumber      Error = 73
	ErrVolumeSizes       Error = 74
	ErrVolumeNotEnabled  Error = 75
	ErrPassword          Error = 76
	ErrDiskChanged       Error = 77
	ErrWriteProtected    Error = 78
	ErrCopyProtected     Error = 79
	ErrParameter         Error = 90
	ErrTooManyParameters Error = 91
	ErrCommandNotFound   Error = 92
	ErrFileNotOpen       Error = 96
	ErrLoadFile          Error = 99
	ErrTimeOrDate        Error = 101
	ErrKeyExists         Error = 106
	ErrCallUser          Error = 108
	ErrTimeOut           Error = 110
	ErrDevice            Error = 111
)

// Error returns the original's text.
func (e Error) Error() string {
	if text := errorText(Release20, int(e)); text != "" {
		return text
	}
	return fmt.Sprint("error ", int(e))
}

// Code returns the error's number in release 2.0.
func (e Error) Code() int { return int(e) }

// Unwrap returns the error's Go meaning, if it has one.
func (e Error) Unwrap() error {
	switch e {
	case ErrFileNotFound, ErrCommandNotFound, ErrVolumeNotFound:
		return iofs.ErrNotExist
	case ErrFileExists, ErrKeyExists:
		return iofs.ErrExist
	case ErrVolumeNotEnabled, ErrPassword, ErrWriteProtected, ErrCopyProtected:
		return iofs.ErrPermission
	case ErrDiskFull:
		return fs.ErrNoSpace
	case ErrFileName:
		return fs.ErrBadName
	case ErrVolumeNumber:
		return fs.ErrNoDrive
	case ErrParameter, ErrTooManyParameters, ErrTimeOrDate, ErrRecordNumber, ErrFileMode:
		return iofs.ErrInvalid
	case ErrEndOfFile:
		return io.EOF
	case ErrFileNotOpen:
		return iofs.ErrClosed
	}
	return nil
}

// renumbered is an error with the number that another release has for it.
type renumbered struct {
	error
	number int
}

func (e renumbered) Code() int     { return e.number }
func (e renumbered) Unwrap() error { return e.error }

// translate gives an error of the disk the original's code.
func translate(err error) error {
	if err == nil {
		return nil
	}
	for _, rule := range []struct {
		cause error
		code  Error
	}{
		{fs.ErrReadOnly, ErrDiskIO},
		{fs.ErrNoSpace, ErrDiskFull},
		{fs.ErrBadName, ErrFileName},
		{iofs.ErrNotExist, ErrFileNotFound},
		{iofs.ErrExist, ErrFileExists},
		{disk.ErrGone, ErrDiskChanged},
		{disk.ErrUnlike, ErrVolumeSizes},
	} {
		if errors.Is(err, rule.cause) {
			return syserr.Caused(rule.code, err)
		}
	}
	if !errors.Is(err, fs.ErrDamaged) {
		err = fmt.Errorf("%w: %w", fs.ErrDamaged, err)
	}
	return syserr.Explained(ErrDiskIO, err)
}

// A parameterError is an error whose message names a parameter.
type parameterError struct {
	error
	position int
}

func (e parameterError) Unwrap() error { return e.error }

// message returns what the original shows for an error.
func (s *System) message(code Error) string {
	number := s.config.Release.Code(code)
	if s.isResident("EPRINT") {
		return s.explanation(number)
	}
	return fmt.Sprint("Error ", number)
}

func (s *System) explanation(number int) string {
	return fmt.Sprintf("ERROR %3d --- %s", number, errorText(s.config.Release, number))
}

// PrintError shows the message for the [Error] in err, if it holds one (call 88).
func (s *System) PrintError(err error) { s.printError("", err) }

func (s *System) printError(subject string, err error) {
	code, ok := errors.AsType[Error](err)
	if !ok {
		return
	}
	s.print(subject + s.message(code))
	if in, ok := err.(parameterError); ok {
		s.printf(" in parameter %d", in.position)
	}
	s.print("\n")
}
