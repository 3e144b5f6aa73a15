package udos

import (
	"bytes"
	"context"
	"fmt"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// The logical units with a fixed use. Commands also use 4 to 7 while they run.
const (
	// systemUnit loads commands. A program sends it command lines.
	systemUnit = 0

	ConsoleIn  = 1
	ConsoleOut = 2
	Listing    = 3

	// MaxUnit is the highest unit. It starts out linked to the device NULL.
	MaxUnit = 20
)

// An Op is the code that says what a [Request] asks for.
type Op byte

// The requests. NDOS, the driver for files, serves all of them except the two for
// lines, the two for status, and OpDeactivate.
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

// ops has the name and the flow of each request that UDOS defines.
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

func (op Op) defined() bool     { return ops[op].name != "" }
func (op Op) sendsData() bool   { return ops[op].flow&toDriver != 0 }
func (op Op) returnsData() bool { return ops[op].flow&fromDriver != 0 }

func (op Op) changesRecords() bool {
	return op == OpWriteBinary || op == OpWriteCurrent || op == OpDelete || op == OpDeleteRemaining || op == OpReadAndDelete
}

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

// A Request holds what a unit asks of its driver, and afterwards the driver's
// answer. The original calls it the parameter vector.
type Request struct {
	Unit int
	Op   Op

	// Data is what is to be written, or the attribute block for OPEN, CLOSE,
	// UPDATE and SET ATTRIBUTES. For a request that reads it is empty, and the
	// driver appends to it. OPEN's block is overwritten with the file's own.
	Data []byte

	// Length is the number of bytes to transfer or delete, or of records to skip.
	// A driver that handled another number stores that here. After a read it is
	// set to the length of Data.
	Length int

	// Drive and Name are the file for ASSIGN, and Name is the new one for RENAME
	// and the parameters for INITIALIZE. OPEN sets Drive to where the file is.
	Drive int
	Name  string

	Mode    Mode    // for OPEN, which takes the file that was assigned
	Address Address // of the first record concerned, and for FLOPPY of the sector
	Warning Error   // or 0

	located bool   // a program is to be told the Address, since its file has random access
	beyond  []byte // the memory after a program's Data, which fills up the last record
	passed  int    // how many bytes a read has moved over without returning them
	exact   bool   // OPEN is to give an emptied file all of the block, also its byte count
	redate  bool   // this SET ATTRIBUTES counts as a change of the contents

	// usualLength is the record length for a file whose block asks for none, or 0 for a sector.
	usualLength int
}

// text returns what a device for text is to write. That is the data up to the end
// mark, and for WRITE LINE no more than the first line with its CR.
func (r *Request) text() []byte {
	text, _, _ := bytes.Cut(r.Data, []byte{disk.EndMark})
	if end := bytes.IndexByte(text, '\r'); end >= 0 && r.Op == OpWriteLine {
		return text[:end+1]
	}
	return text
}

func (r *Request) defaultRecordLength() int {
	if r.usualLength == 0 {
		return disk.SectorSize
	}
	return r.usualLength
}

// limitBlock cuts an attribute block that is too long, and warns of that.
func (r *Request) limitBlock() {
	if r.Length <= disk.AttributesSize {
		return
	}
	r.Data = r.Data[:min(len(r.Data), disk.AttributesSize)]
	r.Length = disk.AttributesSize
	r.Warning = ErrAttributesTruncated
}

// filledUp returns data with end marks added, to give it a record's length.
func filledUp(data []byte, length int) []byte {
	record := bytes.Repeat([]byte{disk.EndMark}, length)
	copy(record, data)
	return record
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
