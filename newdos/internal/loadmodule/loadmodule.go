// Package loadmodule reads and writes the TRS-80's program files. They are a
// series of records, each with a type, a length and contents.
package loadmodule

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

// ErrFormat reports a record of a type that the loader does not know.
var ErrFormat = errors.New("not a load module")

const (
	typeData     = 0x01 // an address, and the bytes to go there
	typeEntry    = 0x02 // the entry address, which ends the module
	typeLastSkip = 0x1F // the others up to this one are remarks

	addressSize = 2
	longestData = 254 // of the records that Encode writes
)

// Load hands each block of a module to store, and returns the entry address. It
// reads no further than that. A module that ends too soon gives io.EOF.
func Load(r io.ByteReader, store func(address uint16, data []byte) error) (entry uint16, err error) {
	read := func(count int) []byte {
		data := make([]byte, count)
		for i := 0; i < count && err == nil; i++ {
			data[i], err = r.ReadByte()
		}
		return data
	}
	for err == nil {
		kind := read(1)[0]
		if kind > typeLastSkip {
			return 0, ErrFormat
		}
		length := read(1)[0]
		switch kind {
		case typeEntry:
			entry = binary.LittleEndian.Uint16(read(addressSize))
			return entry, err
		case typeData:
			address := binary.LittleEndian.Uint16(read(addressSize))
			data := read(upTo256(length - addressSize))
			if err == nil {
				err = store(address, data)
			}
		default:
			read(upTo256(length))
		}
	}
	return 0, err
}

// upTo256 reads a count from a byte, in which 0 stands for 256.
func upTo256(count byte) int { return int(count-1) + 1 }

// Encode returns a module that loads data at an address.
func Encode(address uint16, data []byte, entry uint16) (module []byte) {
	for block := range slices.Chunk(data, longestData) {
		module = append(module, typeData, byte(len(block)+addressSize))
		module = binary.LittleEndian.AppendUint16(module, address)
		module = append(module, block...)
		address += longestData
	}
	module = append(module, typeEntry, addressSize)
	return binary.LittleEndian.AppendUint16(module, entry)
}
