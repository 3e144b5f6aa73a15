package fs

import (
	"fmt"
	"path"
	"strconv"
	"strings"
	"unicode"
)

// Naming holds a system's rules for file names, and maps them to host names
// that are safe on Linux, macOS and Windows.
type Naming struct {
	// Separator stands between name and extension where the host has a dot. It
	// is 0 if the system has none, or uses the dot itself.
	Separator rune

	// FoldCase is set if the system ignores case. Host names become upper case.
	FoldCase bool

	// Valid reports whether the system's commands accept a name.
	Valid func(name string) bool

	// Rule describes a valid name to the user.
	Rule string
}

// HostName returns the host's name for a file. Whatever could leave the
// folder, hide the file or name a device is escaped as %XX.
func (n Naming) HostName(name string) string {
	if name == "" {
		return "%"
	}
	runes := []rune(name)
	var b strings.Builder
	for i, r := range runes {
		first, last := i == 0, i == len(runes)-1
		switch {
		case r == n.Separator && r != 0 && !first && !last:
			b.WriteByte('.')
		case r < ' ' || r > '~' || strings.ContainsRune(`<>:"/\|?*%`, r),
			r == '.' && (n.Separator != 0 || first || last),
			r == ' ' && (first || last):
			fmt.Fprintf(&b, "%%%02X", r)
		default:
			b.WriteRune(r)
		}
	}
	host := b.String()
	if isDeviceName(host) {
		return fmt.Sprintf("%%%02X%s", host[0], host[1:])
	}
	return host
}

// isDeviceName reports whether Windows would open a device, which it does
// whatever the extension.
func isDeviceName(host string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(host), ".")
	stem = strings.TrimRight(stem, " ")
	switch stem {
	case "CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$":
		return true
	}
	port := strings.TrimRight(stem, "0123456789")
	return (port == "COM" || port == "LPT") && len(stem) == len(port)+1
}

// DiskName returns the system's name for a host file. If the system cannot
// hold that name, it returns it all the same, with an error that matches
// ErrBadName.
func (n Naming) DiskName(host string) (string, error) {
	var b strings.Builder
	runes := []rune(host)
	for i := 0; i < len(runes); i++ {
		r := runes[i]
		if code, ok := escapeAt(runes, i); ok {
			r = code
			i += hexDigits
		} else if r == '.' && n.Separator != 0 {
			r = n.Separator
		}
		if n.FoldCase && r < unicode.MaxASCII {
			r = unicode.ToUpper(r)
		}
		b.WriteRune(r)
	}
	return b.String(), n.check(b.String())
}

// hexDigits is the number of digits that follow the % of an escape.
const hexDigits = 2

// escapeAt returns the character for which an escape at runes[i] stands, if there is one.
func escapeAt(runes []rune, i int) (rune, bool) {
	if runes[i] != '%' || i+hexDigits >= len(runes) {
		return 0, false
	}
	code, err := strconv.ParseUint(string(runes[i+1:][:hexDigits]), 16, 8)
	return rune(code), err == nil
}

func (n Naming) check(name string) error {
	if _, ok := NameBytes(name); ok && name != "" && (n.Valid == nil || n.Valid(name)) {
		return nil
	}
	if n.Rule == "" {
		return ErrBadName
	}
	return fmt.Errorf("%w (%s)", ErrBadName, n.Rule)
}

// HostNames returns a host name for each file. Where two would differ only in
// case, or not at all, the later one gets a suffix: wega~2, ADV~2.BAS.
func (n Naming) HostNames(files []File) []string {
	names := make([]string, len(files))
	taken := nameSet{}
	var later []int
	for i, f := range files {
		names[i] = n.HostName(f.Name)
		if taken.has(names[i]) {
			later = append(later, i)
		}
		taken.add(names[i])
	}
	for _, i := range later {
		names[i] = taken.claim(names[i])
	}
	return names
}

// A nameSet holds host names. It ignores case, as some hosts do.
type nameSet map[string]bool

func (s nameSet) has(name string) bool { return s[strings.ToLower(name)] }
func (s nameSet) add(name string)      { s[strings.ToLower(name)] = true }
func (s nameSet) remove(name string)   { delete(s, strings.ToLower(name)) }

// claim adds name, with a suffix if it needs one, and returns what it added.
func (s nameSet) claim(name string) string {
	ext := path.Ext(name)
	stem := strings.TrimSuffix(name, ext)
	for nth := 2; s.has(name); nth++ {
		name = fmt.Sprintf("%s~%d%s", stem, nth, ext)
	}
	s.add(name)
	return name
}

// NameString returns a name or label from a disk as a string with one rune for
// each byte. That keeps any byte, and is always valid UTF-8.
func NameString(b []byte) string {
	var s strings.Builder
	s.Grow(len(b))
	for _, c := range b {
		s.WriteRune(rune(c))
	}
	return s.String()
}

// NameBytes is the inverse of [NameString]. It fails on a rune above 255.
func NameBytes(s string) ([]byte, bool) {
	b := make([]byte, 0, len(s))
	for _, r := range s {
		if r > unicode.MaxLatin1 {
			return nil, false
		}
		b = append(b, byte(r))
	}
	return b, true
}

// Printable returns s with a visible stand-in for each control character, so
// that text from a disk cannot act on a terminal.
func Printable(s string) string {
	const controlPictures, deletePicture = 0x2400, '␡'
	return strings.Map(func(r rune) rune {
		switch {
		case r < ' ':
			return controlPictures + r
		case r == unicode.MaxASCII:
			return deletePicture
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, s)
}
