package egos

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"

	"example.com/dosfamily/fs"
)

// An Error is one of the original's error codes, or any that a program returns.
// With [errors.Is] it also matches its Go meaning, such as [io/fs.ErrNotExist].
type Error byte

// The error codes.
const (
	ErrOperand        Error = 0x44
	ErrBrokenChain    Error = 0x48 // READ and WRITE also give it for a bad first letter or end address
	ErrBadCharacter   Error = 0x4C
	ErrInvalidRequest Error = 0xC1
	ErrNotReady       Error = 0xC2
	ErrPosition       Error = 0xC5
	ErrReadWrite      Error = 0xC6
	ErrNotFound       Error = 0xC7
	ErrEndOfFile      Error = 0xC9
	ErrNoRoom         Error = 0xCD
	ErrNoDrive        Error = 0xCE
	ErrTableFull      Error = 0xCF
	ErrFileExists     Error = 0xD0
	ErrNoDirectory    Error = 0xD1
	ErrFileNotFound   Error = 0xD4
	ErrInvalidOpen    Error = 0xD9
	ErrFreeSpace      Error = 0xFD
)

// describe returns what a code means, in words and in Go.
func (e Error) describe() (string, error) {
	switch e {
	case ErrOperand:
		return "bad or missing operand", iofs.ErrInvalid
	case ErrBrokenChain:
		return "broken chain, or bad name or address", nil
	case ErrBadCharacter:
		return "bad character or separator", iofs.ErrInvalid
	case ErrInvalidRequest:
		return "unknown request", errors.ErrUnsupported
	case ErrNotReady:
		return "not ready", nil
	case ErrPosition:
		return "tape positioning failed", fs.ErrDamaged
	case ErrReadWrite:
		return "read or write error", fs.ErrDamaged
	case ErrNotFound:
		return "not found", iofs.ErrNotExist
	case ErrEndOfFile:
		return "end of tape or data", io.EOF
	case ErrNoRoom:
		return "no room in memory", fs.ErrNoSpace
	case ErrNoDrive:
		return "no such drive", fs.ErrNoDrive
	case ErrTableFull:
		return "device table full", nil
	case ErrFileExists:
		return "name already on the tape", iofs.ErrExist
	case ErrNoDirectory:
		return "the tape has no directory", nil
	case ErrFileNotFound:
		return "name not on the tape", iofs.ErrNotExist
	case ErrInvalidOpen:
		return "bad open mode", iofs.ErrInvalid
	case ErrFreeSpace:
		return "free space cannot be made there", iofs.ErrInvalid
	}
	return "", nil
}

// shown returns the original's message, which is no more than the code.
func (e Error) shown() string { return fmt.Sprintf("ERROR %%%02X", byte(e)) }

// Error returns the original's message, with its meaning in brackets.
func (e Error) Error() string {
	if meaning, _ := e.describe(); meaning != "" {
		return e.shown() + " (" + meaning + ")"
	}
	return e.shown()
}

// Code returns the original's number for the error.
func (e Error) Code() int { return int(e) }

// Unwrap returns the error's Go meaning, if it has one.
func (e Error) Unwrap() error {
	_, meaning := e.describe()
	return meaning
}

// fatal returns nil for an error that has one of the original's codes, since a
// program can deal with that itself. It returns any other error, which ends the program.
func fatal(err error) error {
	if _, coded := errors.AsType[Error](err); coded {
		return nil
	}
	return err
}
