package disk

import (
	"bytes"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
)

// NameLength is the longest name or password.
const NameLength = 14

// hiddenMark takes the place of the first character of a hidden name or
// password. The true character is then stored elsewhere.
const hiddenMark = 0x0D

// forbidden holds the printable characters that no name may have.
const forbidden = `"#&'*+,-/:=?\`

// ValidName reports whether the commands of any release accept a name or a password.
func ValidName(name string) bool {
	return name != "" && len(name) <= NameLength && !strings.ContainsFunc(name, func(r rune) bool {
		return r <= ' ' || r > '~' || strings.ContainsRune(forbidden, r)
	})
}

var naming = fs.Naming{Valid: ValidName, Rule: "a name has up to 14 ASCII characters, with no blank and none of " + forbidden}

// text reads a name that is filled up with zeros. If it begins with hiddenMark,
// first is its true first character.
func text(field []byte, first byte) string {
	name := [NameLength]byte(field)
	if name[0] == hiddenMark {
		name[0] = first
	}
	before, _, _ := bytes.Cut(name[:], []byte{0})
	return fs.NameString(before)
}

// putText writes a name, which the caller has checked with fits.
func putText(field []byte, name string) {
	b, _ := fs.NameBytes(name)
	clear(field[:NameLength])
	copy(field, b)
}

// fits reports whether text would read a name back as putText wrote it.
func fits(name string) bool {
	b, ok := fs.NameBytes(name)
	return ok && len(b) <= NameLength && !slices.Contains(b, 0) && (len(b) == 0 || b[0] != hiddenMark)
}

// storable reports whether a directory entry can hold a name.
func storable(name string) bool { return name != "" && fits(name) && []rune(name)[0] != freeMark }
