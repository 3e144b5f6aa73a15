package pcos

import (
	"context"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/release"
	"example.com/dosfamily/shell"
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
	ErrCreateWindow      Error = 36 // the manual of release 2.0 does not list it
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
	if text := release.V20.ErrorText(int(e)); text != "" {
		return text
	}
	if e == ErrCreateWindow {
		return release.V41.ErrorText(int(e))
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

// A renumberedError is an Error whose Code is its number in another release.
type renumberedError struct {
	error
	number int
}

func (e renumberedError) Code() int     { return e.number }
func (e renumberedError) Unwrap() error { return e.error }

// diskErrors gives the original's code for each cause that has a code of its own.
var diskErrors = []struct {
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
}

// translate gives an error of package disk the original's code. Any cause that has
// no code of its own is damage, which the user is told about.
func translate(err error) error {
	if err == nil {
		return nil
	}
	for _, rule := range diskErrors {
		if errors.Is(err, rule.cause) {
			return syserr.Caused(rule.code, err)
		}
	}
	if !errors.Is(err, fs.ErrDamaged) {
		err = fmt.Errorf("%w: %w", fs.ErrDamaged, err)
	}
	return syserr.Explained(ErrDiskIO, err)
}

// A parameterError is an error whose message names a parameter, as in "Error 53
// in parameter 1".
type parameterError struct {
	error
	position int
}

func (e parameterError) Unwrap() error { return e.error }

// inParameter makes an error's message name a parameter, unless it names one
// already. It returns nil for nil, and leaves an interruption as it is.
func inParameter(p cmdline.Param, err error) error {
	_, named := err.(parameterError)
	if err == nil || named || stops(err) {
		return err
	}
	return parameterError{err, p.Position}
}

// syntaxError returns the original's error for parameters that cannot be read.
func syntaxError(err error) error {
	bad, ok := errors.AsType[*cmdline.ParamError](err)
	switch {
	case !ok:
		return err
	case bad.Cause == cmdline.ErrTooMany:
		return parameterError{ErrTooManyParameters, bad.Position}
	}
	return parameterError{ErrParameter, bad.Position}
}

// stoppingErrors end all that is under way, where other errors end one command.
var stoppingErrors = []error{
	context.Canceled, context.DeadlineExceeded,
	shell.ErrInterrupted, shell.ErrInputEnded, shell.ErrEndKey, shell.ErrQuit, shell.ErrRunaway,
}

// stops reports whether an error ends a procedure, or a command's list of files.
func stops(err error) bool {
	return slices.ContainsFunc(stoppingErrors, func(stop error) bool { return errors.Is(err, stop) })
}
