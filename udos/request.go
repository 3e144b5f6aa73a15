package udos

import (
	"context"
	"fmt"

	"example.com/dosfamily/udos/internal/syntax"
)

// An Op is a request's code.
type Op byte

// The requests. NDOS serves all but those for lines and status, and OpDeactivate.
const (
	OpInitialize      Op = 0x00
	OpAssign          Op = 0x02
	OpOpen            Op = 0x04
	OpClose           Op = 0x06
	OpRewind          Op = 0x08
	OpReadBinary      Op = 0x0A
	OpReadLine        Op = 0x0C
	OpWriteBinary     Op = 0x0E
	OpWriteLine       Op = 0x10
	OpWriteCurrent    Op = 0x12
	OpDelete          Op = 0x16
	OpDeleteRemaining Op = 0x18
	OpErase           Op = 0x1A
	OpReadAndDelete   Op = 0x1C
	OpReadCurrent     Op = 0x1E
	OpReadPrevious    Op = 0x20
	OpReadDirect      Op = 0x22
	OpSkipForward     Op = 0x24
	OpSkipBackward    Op = 0x26
	OpSkipToEnd       Op = 0x28
	OpRename          Op = 0x2A
	OpUpdate          Op = 0x2C
	OpSetAttributes   Op = 0x2E
	OpQueryAttributes Op = 0x30
	OpReadStatus      Op = 0x40
	OpWriteStatus     Op = 0x42
	OpDeactivate      Op = 0x44
)

// A flow says which way a request's data goes.
type flow byte

const (
	toDriver flow = 1 << iota
	fromDriver
)

var ops = [0x100]struct {
	name string
	flow flow
}{
	OpInitialize:      {"INITIALIZE", 0},
	OpAssign:          {"ASSIGN", 0},
	OpOpen:            {"OPEN", toDriver | fromDriver},
	OpClose:           {"CLOSE", toDriver},
	OpRewind:          {"REWIND", 0},
	OpReadBinary:      {"READ BINARY", fromDriver},
	OpReadLine:        {"READ LINE", fromDriver},
	OpWriteBinary:     {"WRITE BINARY", toDriver},
	OpWriteLine:       {"WRITE LINE", toDriver},
	OpWriteCurrent:    {"WRITE CURRENT", toDriver},
	OpDelete:          {"DELETE", 0},
	OpDeleteRemaining: {"DELETE REMAINING RECORDS", 0},
	OpErase:           {"ERASE", 0},
	OpReadAndDelete:   {"READ AND DELETE", fromDriver},
	OpReadCurrent:     {"READ CURRENT", fromDriver},
	OpReadPrevious:    {"READ PREVIOUS", fromDriver},
	OpReadDirect:      {"READ DIRECT", fromDriver},
	OpSkipForward:     {"SKIP FORWARD", 0},
	OpSkipBackward:    {"SKIP BACKWARD", 0},
	OpSkipToEnd:       {"SKIP TO END", 0},
	OpRename:          {"RENAME", 0},
	OpUpdate:          {"UPDATE", toDriver},
	OpSetAttributes:   {"SET ATTRIBUTES", toDriver},
	OpQueryAttributes: {"QUERY ATTRIBUTES", fromDriver},
	OpReadStatus:      {"READ STATUS", fromDriver},
	OpWriteStatus:     {"WRITE STATUS", toDriver},
	OpDeactivate:      {"DEACTIVATE", 0},
}

// String returns the request's name.
func (op Op) String() string {
	if ops[op].name == "" {
		return fmt.Sprintf("REQUEST %02X", byte(op))
	}
	return ops[op].name
}

func (op Op) sends() bool   { return ops[op].flow&toDriver != 0 }
func (op Op) returns() bool { return ops[op].flow&fromDriver != 0 }

// A Mode says what OPEN does with a file that exists, and with one that does not.
type Mode byte

// The open types. All but OpenInput create a file that is missing.
const (
	OpenInput  Mode = iota // starts before the first record
	OpenOutput             // deletes all records
	OpenNew                // fails if the file exists
	OpenAppend             // starts at the last record
	OpenUpdate             // starts before the first record

	// OpenRandom, added to one of the others, allows [Unit.ReadDirect].
	OpenRandom Mode = 0x08

	openTypeMask Mode = 0x07
)

// AnyDrive stands for a search of the drives in the order 1, 2, 3, 0.
const AnyDrive = syntax.AnyDrive

// An Address locates a record or sector on a disk. Both numbers count from 0.
type Address struct{ Track, Sector byte }

// A Request is the original's parameter vector: what a unit asks of its driver,
// and the driver's answer.
type Request struct {
	Unit int
	Op   Op

	// Data is what is to be written, or the attribute block for OPEN, CLOSE,
	// UPDATE and SET ATTRIBUTES. For a request that reads it is empty, and the
	// driver appends to it. OPEN's block is overwritten with the file's own.
	Data []byte

	// Length is the number of bytes to transfer or delete, or of records to skip.
	// The driver changes it if it did another number, except after a read.
	Length int

	// Drive and Name are the file for ASSIGN, and Name is the new one for RENAME
	// and the parameters for INITIALIZE. OPEN sets Drive to where the file is.
	Drive int
	Name  string

	Mode    Mode    // for OPEN, which takes the file that was assigned
	Address Address // of the first record concerned, and for FLOPPY of the sector
	Warning Error   // or 0

	located bool   // the caller is to be told the Address
	beyond  []byte // the memory after Data, which fills up a program's last record
	redate  bool   // SET ATTRIBUTES counts as a change of the contents
	named   bool   // a program's OPEN names its file, without an ASSIGN
}

// A Driver serves the requests for a device. It answers with an [Error], and with
// ErrInvalidRequest for an Op that it lacks. Any other error stops the command.
//
// To be the target of COPY, a driver has to accept ASSIGN, OPEN, WRITE BINARY and
// CLOSE. To be its source, it ends READ BINARY with ErrEndOfFile.
type Driver interface {
	Handle(ctx context.Context, r *Request) error
}

// DriverFunc makes a function a Driver.
type DriverFunc func(ctx context.Context, r *Request) error

// Handle calls f. A nil DriverFunc refuses every request.
func (f DriverFunc) Handle(ctx context.Context, r *Request) error {
	if f == nil {
		return ErrInvalidRequest
	}
	return f(ctx, r)
}
