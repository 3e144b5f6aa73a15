// Package loadfile reads and writes the files of PCOS's machine-code programs,
// whose names end in .cmd or .sav.
//
// A program consists of blocks, each of which may be loaded anywhere in memory.
// Its file is a series of records: a type byte, a length of two bytes, and that
// many bytes. Numbers are big-endian.
//
//	2  the header, which comes first and lists the blocks
//	3  data: a block's number, a zero, an offset in the block, and the bytes
//	4  offset fixups: the block to patch, the block referred to, and places
//	5  segment fixups, laid out in the same way
//	6  the end; whatever follows is ignored
//	7  a title
//
// A fixup is a place where the code names an address in some block, and which
// must be corrected once it is known where that block lies.
package loadfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// The types of record.
const (
	headerRecord = iota + 2
	dataRecord
	offsetRecord
	segmentRecord
	endRecord
	titleRecord
)

// The layout of the header.
const (
	mark = "TLOC"

	flagsAt       = 10
	entryBlockAt  = 13
	entryOffsetAt = 14
	stackSizeAt   = 16
	reservedAt    = 18
	blocksAt      = 61

	blockEntrySize = 3 // its number and its size
)

// Flags are a program's wishes.
type Flags byte

// The flags.
const (
	SystemMode   Flags = 1 << iota // it runs in the processor's system mode
	NeverLoaded                    // PLOAD must refuse it
	OnlyLoaded                     // it runs only once PLOAD has loaded it
	NotUnloading                   // PUNLOAD must refuse it

	undefinedFlags Flags = 0xD0
)

// A Place is an offset in a block.
type Place struct {
	Block  byte
	Offset uint16
}

// A Block is a piece of memory that a program needs, with its first contents.
type Block struct {
	Number byte
	Size   int
	Data   []byte // at most Size bytes; the rest is zero
}

// A Fixup is a place that names an address in the block Target.
type Fixup struct {
	Place
	Target byte

	// Segment says that the place is the byte with the address's segment.
	// Otherwise it is the word with its offset.
	Segment bool
}

// A Program is the contents of a file.
type Program struct {
	Flags     Flags
	Entry     Place  // of the descriptor that says where the code starts
	StackSize int    // 0 asks for the system's stack
	Title     string // from a title record, which few files have
	Blocks    []Block
	Fixups    []Fixup
}

var errNoProgram = errors.New("it does not start as a program file does")

// Parse reads a file. Every place in the result lies within its block.
func Parse(file []byte) (*Program, error) {
	kind, body, rest, err := cutRecord(file)
	if err != nil || kind != headerRecord {
		return nil, errNoProgram
	}
	p, err := parseHeader(body)
	if err != nil {
		return nil, err
	}
	for kind != endRecord {
		position := len(file) - len(rest)
		kind, body, rest, err = cutRecord(rest)
		if err == nil {
			err = p.add(kind, body)
		}
		if err != nil {
			return nil, fmt.Errorf("at byte %d, %w", position, err)
		}
	}
	return p, nil
}

func cutRecord(file []byte) (kind byte, body, rest []byte, err error) {
	const headSize = 3
	if len(file) >= headSize {
		if end := headSize + int(binary.BigEndian.Uint16(file[1:])); end <= len(file) {
			return file[0], file[headSize:end], file[end:], nil
		}
	}
	return 0, nil, nil, errors.New("the file is cut short")
}

func parseHeader(header []byte) (*Program, error) {
	if len(header) < blocksAt || string(header[:len(mark)]) != mark || (len(header)-blocksAt)%blockEntrySize != 0 {
		return nil, errNoProgram
	}
	p := &Program{
		Flags:     Flags(header[flagsAt]),
		Entry:     Place{header[entryBlockAt], binary.BigEndian.Uint16(header[entryOffsetAt:])},
		StackSize: int(binary.BigEndian.Uint16(header[stackSizeAt:])),
	}
	reserved := slices.Concat(header[flagsAt+1:entryBlockAt], header[reservedAt:blocksAt])
	if p.Flags&undefinedFlags != 0 || slices.Max(reserved) != 0 {
		return nil, errors.New("its header asks for something that is not defined")
	}
	for entry := range slices.Chunk(header[blocksAt:], blockEntrySize) {
		if p.block(entry[0]) != nil {
			return nil, fmt.Errorf("its header has block %d twice", entry[0])
		}
		p.Blocks = append(p.Blocks, Block{Number: entry[0], Size: int(binary.BigEndian.Uint16(entry[1:]))})
	}
	if err := p.check("the entry", p.Entry, descriptorSize); err != nil {
		return nil, err
	}
	return p, nil
}

// block returns the block with a number, or nil.
func (p *Program) block(number byte) *Block {
	for i := range p.Blocks {
		if p.Blocks[i].Number == number {
			return &p.Blocks[i]
		}
	}
	return nil
}

// check makes sure that size bytes from a place lie within a block.
func (p *Program) check(what string, at Place, size int) error {
	switch b := p.block(at.Block); {
	case b == nil:
		return fmt.Errorf("%s names block %d, which the header lacks", what, at.Block)
	case int(at.Offset)+size > b.Size:
		return fmt.Errorf("%s lies outside block %d", what, at.Block)
	}
	return nil
}

func (p *Program) add(kind byte, body []byte) error {
	switch {
	case kind <= headerRecord:
		return fmt.Errorf("a record has the type %d", kind)
	case kind == dataRecord:
		return p.addData(body)
	case kind == offsetRecord, kind == segmentRecord:
		return p.addFixups(body, kind == segmentRecord)
	case kind == titleRecord:
		p.Title = titleIn(body)
	}
	return nil // The original skips higher types too.
}

func (p *Program) addData(body []byte) error {
	const headSize = 4
	if len(body) < headSize || body[1] != 0 {
		return errors.New("a record of data has no proper address")
	}
	at := Place{body[0], binary.BigEndian.Uint16(body[2:])}
	data := body[headSize:]
	if err := p.check("a record of data", at, len(data)); err != nil {
		return err
	}
	b := p.block(at.Block)
	if missing := int(at.Offset) + len(data) - len(b.Data); missing > 0 {
		b.Data = append(b.Data, make([]byte, missing)...)
	}
	copy(b.Data[at.Offset:], data)
	return nil
}

func (p *Program) addFixups(body []byte, segment bool) error {
	if len(body) < 2 || len(body)%2 != 0 {
		return errors.New("a record of fixups is incomplete")
	}
	patched, target := body[0], body[1]
	if err := p.check("a fixup", Place{Block: target}, 0); err != nil {
		return err
	}
	size := 2
	if segment {
		size = 1
	}
	for offset := range slices.Chunk(body[2:], 2) {
		at := Place{patched, binary.BigEndian.Uint16(offset)}
		if err := p.check("a fixup", at, size); err != nil {
			return err
		}
		p.Fixups = append(p.Fixups, Fixup{at, target, segment})
	}
	return nil
}

// Bytes returns the file of a program. Each block's data must fit in one record.
func (p *Program) Bytes() []byte {
	header := make([]byte, blocksAt)
	copy(header, mark)
	header[flagsAt] = byte(p.Flags)
	header[entryBlockAt] = p.Entry.Block
	binary.BigEndian.PutUint16(header[entryOffsetAt:], p.Entry.Offset)
	binary.BigEndian.PutUint16(header[stackSizeAt:], uint16(p.StackSize))
	for _, b := range p.Blocks {
		header = binary.BigEndian.AppendUint16(append(header, b.Number), uint16(b.Size))
	}

	file := appendRecord(nil, headerRecord, header)
	if p.Title != "" {
		file = appendRecord(file, titleRecord, []byte(p.Title))
	}
	for _, b := range p.Blocks {
		file = appendRecord(file, dataRecord, append([]byte{b.Number, 0, 0, 0}, b.Data...))
	}
	for _, f := range p.Fixups {
		kind := byte(offsetRecord)
		if f.Segment {
			kind = segmentRecord
		}
		file = appendRecord(file, kind, binary.BigEndian.AppendUint16([]byte{f.Block, f.Target}, f.Offset))
	}
	return appendRecord(file, endRecord, nil)
}

func appendRecord(file []byte, kind byte, body []byte) []byte {
	file = binary.BigEndian.AppendUint16(append(file, kind), uint16(len(body)))
	return append(file, body...)
}
