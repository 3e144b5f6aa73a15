package disk

import (
	"bytes"
	"math/bits"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
)

// The lengths of the parts of a filespec, which is NAME/EXT.PASSWORD:DRIVE.
const (
	NameLength      = 8
	ExtensionLength = 3
	PasswordLength  = 8
)

// A Name is a file's name and extension, each padded with spaces.
type Name [NameLength + ExtensionLength]byte

// ParseName takes NAME or NAME/EXT. It accepts any bytes that fit, since real
// disks hold names that the DOS would refuse.
func ParseName(text string) (name Name, ok bool) {
	stem, extension := text, ""
	if i := strings.LastIndex(text, "/"); i >= 0 {
		stem, extension = text[:i], text[i+1:]
	}
	first, firstOK := fs.NameBytes(stem)
	second, secondOK := fs.NameBytes(extension)
	copy(name[:], pad(first, NameLength))
	copy(name[NameLength:], pad(second, ExtensionLength))
	return name, firstOK && secondOK && text != "" && name.String() == text
}

func pad(text []byte, length int) []byte {
	padded := bytes.Repeat([]byte(" "), length)
	copy(padded, text)
	return padded
}

func unpad(text []byte) string { return fs.NameString(bytes.TrimRight(text, " ")) }

// Extension returns the part after the slash.
func (n Name) Extension() string { return unpad(n[NameLength:]) }

func (n Name) String() string {
	if extension := n.Extension(); extension != "" {
		return unpad(n[:NameLength]) + "/" + extension
	}
	return unpad(n[:NameLength])
}

// isPrintable reports whether the bytes look like a name, and not like an entry
// that was never used.
func (n Name) isPrintable() bool {
	return n[0] != ' ' && !slices.ContainsFunc(n[:], func(c byte) bool { return c < ' ' || c > '~' })
}

// hash returns the name's byte in the HIT. It is never 0, which marks a free entry.
func (n Name) hash() byte {
	var h byte
	for _, c := range n {
		h = bits.RotateLeft8(h^c, 1)
	}
	return max(h, 1)
}

// IsWord reports whether text is a letter and then letters or digits, at most
// length in all. Each part of a filespec has that form.
func IsWord(text string, length int) bool {
	for i, c := range text {
		if (c < 'A' || c > 'Z') && (c < '0' || c > '9' || i == 0) {
			return false
		}
	}
	return text != "" && len(text) <= length
}

func validName(text string) bool {
	stem, extension, found := strings.Cut(text, "/")
	return IsWord(stem, NameLength) && (!found || IsWord(extension, ExtensionLength))
}

// A Password is the hash of a password. The disk never holds the text.
type Password uint16

// NoPassword is the hash of eight spaces.
const NoPassword Password = 0x4296

// HashPassword hashes a password of at most eight upper-case characters.
func HashPassword(text string) Password {
	padded := pad([]byte(text), PasswordLength)
	high, low := byte(0xFF), byte(0xFF)
	for i := len(padded) - 1; i >= 0; i-- {
		mixed := low ^ low<<5
		low = mixed<<4 ^ mixed>>3 ^ high
		high = mixed ^ mixed>>4 ^ padded[i]
	}
	return Password(high)<<8 | Password(low)
}
