package egos

import (
	"encoding/binary"

	"example.com/dosfamily/internal/syserr"
)

// endOfTable follows the last offset of a relocation table.
const endOfTable = 0xFFFF

// VERA makes a program's relocation table (22A8H), with which RELAD can bind the
// program to any address. It compares two copies of the code, of which one is bound
// to the address 0 and the other to origin.
//
// The table is the contents of an object of [KindRelocation]: the offset of each
// address in the code, and then FFFF. If the copies differ in anything but such
// addresses, the error is [ErrOperand].
func VERA(atZero, atOrigin []byte, origin uint16) ([]byte, error) {
	if len(atZero) != len(atOrigin) || len(atZero) >= endOfTable {
		return nil, syserr.Explainedf(ErrOperand, "the bindings have %d and %d bytes", len(atZero), len(atOrigin))
	}
	var table []byte
	done := 0 // the end of the last address that was found
	for at := range atZero {
		if at < done || atZero[at] == atOrigin[at] {
			continue
		}
		start := at
		if byte(origin) == 0 { // then an address differs only in its second byte
			start--
		}
		if start < done || start+wordSize > len(atZero) ||
			binary.LittleEndian.Uint16(atOrigin[start:])-binary.LittleEndian.Uint16(atZero[start:]) != origin {
			return nil, syserr.Explainedf(ErrOperand, "the bindings differ at offset %04XH, and not by an address", at)
		}
		table = binary.LittleEndian.AppendUint16(table, uint16(start))
		done = start + wordSize
	}
	return binary.LittleEndian.AppendUint16(table, endOfTable), nil
}
