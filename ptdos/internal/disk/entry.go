package disk

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// A Type is a file's type: a character, with bit 7 set unless it is a program.
type Type byte

// The types that the system itself gives or looks for.
const (
	dataBit     Type = 0x80
	TypeSystem       = dataBit
	TypeImage   Type = '.'
	TypeData         = dataBit | '.'
	TypeCommand      = dataBit | '$'
	TypeArchive      = dataBit | 'A'
	TypeDevice  Type = 0xFF
)

// IsImage reports whether the command interpreter would load such a file.
func (t Type) IsImage() bool { return t&dataBit == 0 }

// String returns the type as ParseType takes it.
func (t Type) String() string {
	c := byte(t &^ dataBit)
	text := string(rune(c))
	if t == TypeDevice {
		return "D"
	}
	untypable := c <= ' ' || c > '~' || 'a' <= c && c <= 'z' || strings.Contains("#,;", text)
	ambiguous := t == dataBit|'D' || t == dataBit|'I' // those letters mean a device and an image
	if untypable || ambiguous {
		text = fmt.Sprintf("#%02X", c)
	}
	if t.IsImage() {
		return "I" + text
	}
	return text
}

// ParseType takes a character, or # and its code, after an I for an image type.
// I alone is the default image type, and D is a device.
func ParseType(text string) (Type, bool) {
	kind := dataBit
	text = strings.ToUpper(text)
	switch {
	case text == "D":
		return TypeDevice, true
	case text == "I":
		return TypeImage, true
	case strings.HasPrefix(text, "I"):
		kind = 0
		text = text[1:]
	}
	if len(text) == 1 {
		return kind | Type(text[0]), text[0] <= unicode.MaxASCII
	}
	digits, numbered := strings.CutPrefix(text, "#")
	code, err := strconv.ParseUint(digits, 16, 7)
	return kind | Type(code), numbered && err == nil
}

// Protection is a file's protection attributes, one for each bit.
type Protection byte

// The attributes, by what they forbid.
const (
	NoKill Protection = 1 << iota
	NoWrite
	NoRead
	NoInfo
	NoReattribute
	NoRename
	NoResize
)

const protectionLetters = "KWRIANEU"

// String returns the attributes' letters.
func (p Protection) String() string {
	var text []byte
	for bit := range len(protectionLetters) {
		if p>>bit&1 != 0 {
			text = append(text, protectionLetters[bit])
		}
	}
	return string(text)
}

// ParseProtection is the inverse of String, for letters in any order and case.
func ParseProtection(text string) (p Protection, ok bool) {
	for _, letter := range strings.ToUpper(text) {
		bit := strings.IndexRune(protectionLetters, letter)
		if bit < 0 {
			return 0, false
		}
		p |= 1 << bit
	}
	return p, true
}

// DefaultBlock is the block size of a file for which none is given.
const DefaultBlock = 0x4C0

// A Spec is what a file is created with.
type Spec struct {
	Type       Type
	BlockSize  int
	Protection Protection
}

// NameLength is the length of the longest name.
const NameLength = 8

// NameChar reports whether a name that is typed may have this character.
func NameChar(c rune) bool { return ' ' < c && c <= '~' && !strings.ContainsRune("#,/;<=>", c) }

func validName(name string) bool {
	return storable(name) && !strings.ContainsFunc(name, func(c rune) bool { return !NameChar(c) })
}

// storable is wider than validName, since a real disk can hold any name.
func storable(name string) bool {
	return name != "" && len(name) <= NameLength && !strings.ContainsFunc(name, func(c rune) bool { return c == 0 || c > unicode.MaxASCII })
}

// An entry is a file's bytes in the directory.
type entry [entrySize]byte

// An entry starts with the name, and has its other fields at these offsets.
const (
	typeAt       = 8
	blockSizeAt  = 9
	protectionAt = 11
	idAt         = 12
	indexAt      = 14
	firstAt      = 16
	countAt      = 18
	entrySize    = 21
)

func (e *entry) storedName() string {
	name := bytes.Clone(e[:NameLength])
	for i := range name {
		name[i] &= unicode.MaxASCII // real disks may have bit 7 set
	}
	name, _, _ = bytes.Cut(name, []byte{0})
	return string(name)
}

func (e *entry) setName(name string) {
	clear(e[:NameLength])
	copy(e[:NameLength], name)
}

// Spec returns the type, block size and protection.
func (e *entry) Spec() Spec {
	return Spec{Type(e[typeAt]), int(le.Uint16(e[blockSizeAt:])), Protection(e[protectionAt])}
}

func (e *entry) setSpec(spec Spec) {
	e[typeAt] = byte(spec.Type)
	e[protectionAt] = byte(spec.Protection)
	le.PutUint16(e[blockSizeAt:], uint16(spec.BlockSize))
}

// ID returns the number that each of the file's blocks carries.
func (e *entry) ID() uint16 { return le.Uint16(e[idAt:]) }

// First returns the place of the first block.
func (e *entry) First() Place { return Place(le.Uint16(e[firstAt:])) }

// Index returns the place of the index block, or 0 if there is none.
func (e *entry) Index() Place { return Place(le.Uint16(e[indexAt:])) }

func (e *entry) setWord(at, value int) { le.PutUint16(e[at:], uint16(value)) }
