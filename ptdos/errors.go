package ptdos

import (
	"errors"
	"io"
	iofs "io/fs"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
)

// An Error is one of PTDOS's error codes. It also matches the Go error of the
// same meaning, such as [io/fs.ErrNotExist].
type Error byte

// The error codes.
const (
	ErrFileNotFound         Error = 0x01
	ErrFileExists           Error = 0x02
	ErrFileNotOpen          Error = 0x03
	ErrProtected            Error = 0x04
	ErrNotImage             Error = 0x05
	ErrAlreadyOpen          Error = 0x06
	ErrNotRandom            Error = 0x07
	ErrDeviceType           Error = 0x08
	ErrBadDeviceFile        Error = 0x09
	ErrIllegalOperation     Error = 0x0A
	ErrIllegalBuffer        Error = 0x0B
	ErrIllegalBlockSize     Error = 0x0C
	ErrIllegalName          Error = 0x0D
	ErrIllegalUnitCharacter Error = 0x0E
	ErrIllegalUnit          Error = 0x0F
	ErrNameTooLong          Error = 0x10
	ErrUserMemoryProtect    Error = 0x11
	ErrMemoryProtect        Error = 0x12
	ErrUnitConflict         Error = 0x13
	ErrIllegalUtility       Error = 0x14
	ErrDriver               Error = 0x15
	ErrIllegalDriverAccess  Error = 0x16
	ErrNonRespondingDriver  Error = 0x17
	ErrEndOfFile            Error = 0x18
	ErrOutOfRange           Error = 0x19
	ErrTooManyFiles         Error = 0x1A
	ErrNoBufferSpace        Error = 0x1B
	ErrNoFileIDs            Error = 0x1C
	ErrDiskFull             Error = 0x1D
	ErrDirectoryFull        Error = 0x1E
	ErrBadImage             Error = 0x1F
	ErrBadFileStructure     Error = 0x20
	ErrFileIDConflict       Error = 0x21
	ErrBlockSizeConflict    Error = 0x22
	ErrSectorConflict       Error = 0x23
	ErrCannotFindSector     Error = 0x24
	ErrBadDiskStructure     Error = 0x25
	ErrCannotFindTrack      Error = 0x26
	ErrReadBackFailed       Error = 0x27
	ErrWriteLocked          Error = 0x28
	ErrCatastrophic         Error = 0x29
	ErrSyntax               Error = 0x2A
	ErrNameExpected         Error = 0x2B
	ErrSymbolExpected       Error = 0x2C
	ErrCountExpected        Error = 0x2D
	ErrAddressExpected      Error = 0x2E
	ErrValueExpected        Error = 0x2F
	ErrOptionExpected       Error = 0x30
	ErrIllegalFileName      Error = 0x31
	ErrIllegalFileNumber    Error = 0x32
	ErrIllegalAddress       Error = 0x33
	ErrIllegalCount         Error = 0x34
	ErrIllegalValue         Error = 0x35
	ErrIllegalOption        Error = 0x36
	ErrIllegalType          Error = 0x37
	ErrIllegalAttributes    Error = 0x38
	ErrNotReady             Error = 0x39
)

// errorTexts has each code's symbol in assembly language, and its message.
var errorTexts = [...]struct{ symbol, message string }{
	ErrFileNotFound:         {"ERNEX", "FILE DOES NOT EXIST"},
	ErrFileExists:           {"ERAEX", "FILE ALREADY EXISTS"},
	ErrFileNotOpen:          {"ERUFN", "FILE NOT OPEN"},
	ErrProtected:            {"ERPRO", "FILE PROTECTED"},
	ErrNotImage:             {"ERNIF", "FILE NOT IMAGE TYPE"},
	ErrAlreadyOpen:          {"ERMOP", "FILE ALREADY OPEN"},
	ErrNotRandom:            {"ERRAC", "FILE NOT RANDOM"},
	ErrDeviceType:           {"ERRDV", "FILE DEVICE TYPE"},
	ErrBadDeviceFile:        {"ERZBC", "BAD DEVICE FILE"},
	ErrIllegalOperation:     {"ERIOP", "ILLEGAL OPERATION"},
	ErrIllegalBuffer:        {"ERIBF", "ILLEGAL BUFFER ADDRESS"},
	ErrIllegalBlockSize:     {"ERIBS", "ILLEGAL BLOCK SIZE"},
	ErrIllegalName:          {"ERINM", "ILLEGAL NAME"},
	ErrIllegalUnitCharacter: {"ERICU", "ILLEGAL CHARACTER IN UNIT"},
	ErrIllegalUnit:          {"ERIUN", "ILLEGAL UNIT"},
	ErrNameTooLong:          {"ERNTL", "NAME TOO LONG"},
	ErrUserMemoryProtect:    {"ERMEM", "USER MEMORY PROTECT"},
	ErrMemoryProtect:        {"ERSMP", "MEMORY PROTECT"},
	ErrUnitConflict:         {"ERUCN", "UNIT CONFLICT"},
	ErrIllegalUtility:       {"ERIUP", "ILLEGAL OPERATION"},
	ErrDriver:               {"ERDRI", "DRIVER ERROR"},
	ErrIllegalDriverAccess:  {"ERIDA", "ILLEGAL DRIVER ACCESS"},
	ErrNonRespondingDriver:  {"ERNCT", "NON-RESPONDING DRIVER"},
	ErrEndOfFile:            {"EREOF", "END OF FILE"},
	ErrOutOfRange:           {"ERSEK", "ADDRESS OUT OF RANGE"},
	ErrTooManyFiles:         {"ERTOP", "TOO MANY FILES OPEN"},
	ErrNoBufferSpace:        {"ERMOV", "NO SPACE FOR BUFFER"},
	ErrNoFileIDs:            {"ERNID", "NO FILE ID'S"},
	ErrDiskFull:             {"ERDFL", "DISK FULL"},
	ErrDirectoryFull:        {"ERDIR", "DIRECTORY FULL"},
	ErrBadImage:             {"ERBLF", "BAD IMAGE FILE"},
	ErrBadFileStructure:     {"ERFSB", "BAD FILE STRUCTURE"},
	ErrFileIDConflict:       {"ERFIC", "FILE ID CONFLICT"},
	ErrBlockSizeConflict:    {"ERBSC", "BLOCK SIZE CONFLICT"},
	ErrSectorConflict:       {"ERSCC", "SECTOR CONFLICT"},
	ErrCannotFindSector:     {"ERCFS", "CAN'T FIND SECTOR"},
	ErrBadDiskStructure:     {"ERTRI", "BAD DISK STRUCTURE"},
	ErrCannotFindTrack:      {"ERCFT", "CAN'T FIND TRACK"},
	ErrReadBackFailed:       {"ERRBC", "READ-BACK FAILED"},
	ErrWriteLocked:          {"ERLOC", "SYSTEM WRITE-LOCKED"},
	ErrCatastrophic:         {"ERXXX", "CATASTROPHIC ERROR"},
	ErrSyntax:               {"ERSYN", "COMMAND SYNTAX ERROR"},
	ErrNameExpected:         {"ERNAX", "EXPECTED A NAME"},
	ErrSymbolExpected:       {"ERNUX", "EXPECTED A SYMBOL"},
	ErrCountExpected:        {"ERBCX", "EXPECTED A BYTE COUNT"},
	ErrAddressExpected:      {"ERADX", "EXPECTED AN ADDRESS"},
	ErrValueExpected:        {"ERVAX", "EXPECTED A VALUE"},
	ErrOptionExpected:       {"EROPX", "EXPECTED AN OPTION PARAMETER"},
	ErrIllegalFileName:      {"ERINA", "ILLEGAL FILE NAME"},
	ErrIllegalFileNumber:    {"ERIFI", "ILLEGAL FILE NUMBER"},
	ErrIllegalAddress:       {"ERIAD", "ILLEGAL ADDRESS"},
	ErrIllegalCount:         {"ERIBC", "ILLEGAL BYTE COUNT"},
	ErrIllegalValue:         {"ERIVA", "ILLEGAL VALUE"},
	ErrIllegalOption:        {"ERIOS", "ILLEGAL OPTION SPECIFIER"},
	ErrIllegalType:          {"ERITY", "ILLEGAL TYPE"},
	ErrIllegalAttributes:    {"ERIAT", "ILLEGAL ATTRIBUTES"},
	ErrNotReady:             {"ERRED", "DRIVE NOT READY"},
}

// Error returns the original's message.
func (e Error) Error() string {
	if e == 0 || int(e) >= len(errorTexts) {
		return "ILLEGAL"
	}
	return errorTexts[e].message
}

// Code returns the number that a program finds in register A.
func (e Error) Code() int { return int(e) }

// The levels of errors. A program chooses for each whether it handles them itself.
const (
	levelFault   = 0
	levelRefusal = 1
	levelWarning = 2
)

// Level returns the severity: 0 for a fault of the disk, 1 for a request that
// cannot be met, and 2 for a warning such as the end of a file.
func (e Error) Level() int {
	switch {
	case e == ErrEndOfFile, e == ErrNonRespondingDriver:
		return levelWarning
	case e == ErrNoFileIDs, e == ErrCatastrophic, ErrBadFileStructure <= e && e <= ErrReadBackFailed:
		return levelFault
	}
	return levelRefusal
}

// Unwrap returns the Go error of the same meaning, or nil.
func (e Error) Unwrap() error {
	switch e {
	case ErrFileNotFound:
		return iofs.ErrNotExist
	case ErrFileExists:
		return iofs.ErrExist
	case ErrFileNotOpen:
		return iofs.ErrClosed
	case ErrProtected, ErrUserMemoryProtect, ErrMemoryProtect:
		return iofs.ErrPermission
	case ErrWriteLocked:
		return fs.ErrReadOnly
	case ErrIllegalName, ErrNameTooLong, ErrIllegalFileName:
		return fs.ErrBadName
	case ErrIllegalUnit, ErrNotReady:
		return fs.ErrNoDrive
	case ErrEndOfFile:
		return io.EOF
	case ErrDiskFull, ErrNoFileIDs:
		return fs.ErrNoSpace
	case ErrDirectoryFull:
		return fs.ErrDirectoryFull
	case ErrIllegalDriverAccess, ErrNonRespondingDriver:
		return errors.ErrUnsupported
	}
	switch {
	case ErrBadFileStructure <= e && e <= ErrReadBackFailed:
		return fs.ErrDamaged
	case ErrSyntax <= e && e <= ErrIllegalAttributes:
		return iofs.ErrInvalid
	}
	return nil
}

// A complaint is an error for which a command shows its own words, in place of
// the code's usual message.
type complaint struct {
	code Error
	text string
}

func (c complaint) Error() string { return c.text }
func (c complaint) Code() int     { return c.code.Code() }
func (c complaint) Unwrap() error { return c.code }

// A graded error has another level than its code usually has.
type graded struct {
	code  Error
	level int
}

func (g graded) Error() string { return g.code.Error() }
func (g graded) Code() int     { return g.code.Code() }
func (g graded) Unwrap() error { return g.code }

// A shown error is on the screen already. It hides its code, so that nothing
// handles it again on its way to Run.
type shown struct{ err error }

func (s shown) Error() string { return s.err.Error() }

// codeOf returns the code and level of an error, if it has them.
func codeOf(err error) (code Error, level int, ok bool) {
	if g, ok := errors.AsType[graded](err); ok {
		return g.code, g.level, true
	}
	if err == io.EOF {
		err = ErrEndOfFile
	}
	code, ok = errors.AsType[Error](err)
	return code, code.Level(), ok
}

// diskErrors gives the errors of the disk their codes. The first that matches counts.
var diskErrors = []struct {
	cause   error
	code    Error
	explain bool // the cause says more than the code's message does
}{
	{fs.ErrReadOnly, ErrWriteLocked, true},
	{fs.ErrStructure, ErrProtected, true},
	{fs.ErrBadName, ErrIllegalName, false},
	{fs.ErrDirectoryFull, ErrDirectoryFull, false},
	{disk.ErrNoIDs, ErrNoFileIDs, false},
	{fs.ErrNoSpace, ErrDiskFull, false},
	{iofs.ErrExist, ErrFileExists, false},
	{iofs.ErrNotExist, ErrFileNotFound, true},
	{disk.ErrUnformatted, ErrBadDiskStructure, true},
	{disk.ErrDirectory, ErrBadDiskStructure, true},
	{disk.ErrWrongSector, ErrSectorConflict, true},
	{disk.ErrWrongFile, ErrFileIDConflict, true},
	{disk.ErrWrongSize, ErrBlockSizeConflict, true},
	{disk.ErrOffDisk, ErrCannotFindTrack, true},
	{disk.ErrLoop, ErrBadFileStructure, true},
	{disk.ErrBackLink, ErrBadFileStructure, true},
	{fs.ErrDamaged, ErrCannotFindSector, true},
}

// fromDisk gives an error of the disk the original's code.
func fromDisk(err error) error {
	if err == nil || err == io.EOF {
		return err
	}
	for _, rule := range diskErrors {
		switch {
		case !errors.Is(err, rule.cause):
		case rule.explain:
			return syserr.Explained(rule.code, err)
		default:
			return rule.code
		}
	}
	return err
}

// argumentErrors gives the mistakes in a command's arguments their codes.
var argumentErrors = map[args.Mistake]Error{
	args.ErrSyntax:            ErrSyntax,
	args.ErrNameExpected:      ErrNameExpected,
	args.ErrCountExpected:     ErrCountExpected,
	args.ErrAddressExpected:   ErrAddressExpected,
	args.ErrValueExpected:     ErrValueExpected,
	args.ErrOptionExpected:    ErrOptionExpected,
	args.ErrIllegalName:       ErrIllegalName,
	args.ErrNameTooLong:       ErrNameTooLong,
	args.ErrIllegalUnit:       ErrIllegalUnit,
	args.ErrIllegalFileNumber: ErrIllegalFileNumber,
	args.ErrIllegalAddress:    ErrIllegalAddress,
	args.ErrIllegalCount:      ErrIllegalCount,
	args.ErrIllegalValue:      ErrIllegalValue,
	args.ErrIllegalBlockSize:  ErrIllegalBlockSize,
	args.ErrIllegalOption:     ErrIllegalOption,
	args.ErrIllegalType:       ErrIllegalType,
	args.ErrIllegalAttributes: ErrIllegalAttributes,
}

// fromArguments gives a mistake in a command's arguments the original's code.
func fromArguments(err error) error {
	if mistake, ok := err.(args.Mistake); ok {
		return argumentErrors[mistake]
	}
	return err
}

// withoutEOF drops io.EOF, for a read that is allowed to be short.
func withoutEOF(err error) error {
	if err == io.EOF {
		return nil
	}
	return err
}
