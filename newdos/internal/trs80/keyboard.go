package trs80

import "strings"

// The keyboard is a matrix in memory. Each bit of the address's low byte
// selects a row, and each bit of the value is a key that is down.
const (
	Keyboard    = 0x3800
	KeyboardEnd = Video
)

// The codes of keys that are not characters.
const (
	KeyBreak     = 0x01
	KeyLeft      = 0x08
	KeyRight     = 0x09
	KeyDown      = 0x0A
	KeyEnter     = 0x0D
	KeyShiftLeft = 0x18
	KeyClear     = 0x1F
	KeyUp        = 0x5B
)

// The keys of the first seven rows, without and with SHIFT.
const (
	plainKeys   = "@abcdefg" + "hijklmno" + "pqrstuvw" + "xyz\xFF\xFF\xFF\xFF\xFF" + "01234567" + "89:;,-./" + "\r\x1F\x01[\n\b\t "
	shiftedKeys = "`ABCDEFG" + "HIJKLMNO" + "PQRSTUVW" + "XYZ\xFF\xFF\xFF\xFF\xFF" + "\xFF!\"#$%&'" + "()*+<=>?" + "\xFF\xFF\xFF\x1B\x1A\x18\x19"
	shiftRow    = 7
	noKey       = 0xFF // fills the places in those rows that have no key
)

// A Matrix is the keys that are down.
type Matrix [8]byte

// Press returns the keys that give a code. Letters need no SHIFT in either
// case, since the machine had capitals without it.
func Press(code byte) (m Matrix) {
	if code >= 'A' && code <= 'Z' {
		code += 'a' - 'A'
	}
	key := strings.IndexByte(plainKeys, code)
	if key < 0 {
		key = strings.IndexByte(shiftedKeys, code)
		m.Shift()
	}
	if key < 0 || code == noKey {
		return Matrix{}
	}
	m[key/8] = 1 << (key % 8)
	return m
}

// Shift adds the SHIFT key.
func (m *Matrix) Shift() { m[shiftRow] = 1 }

// Read returns what a program finds at an address of the keyboard.
func (m *Matrix) Read(address uint16) (keys byte) {
	for row, down := range m {
		if address>>row&1 != 0 {
			keys |= down
		}
	}
	return keys
}
