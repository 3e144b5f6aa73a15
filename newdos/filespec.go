package newdos

import (
	"strconv"
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
)

const (
	anyDrive           = -1
	filespecCharacters = alphanumeric + "/.:"
	longestFilespec    = fcbSize - 1
)

// A filespec is NAME[/EXT][.PASSWORD][:DRIVE], parsed.
type filespec struct {
	name     disk.Name
	password disk.Password
	drive    int
}

func parseFilespec(text string) (filespec, error) {
	text, drive, hasDrive := strings.Cut(strings.ToUpper(text), ":")
	text, password, hasPassword := strings.Cut(text, ".")
	if !Format.Names.Valid(text) || hasPassword && !disk.IsWord(password, disk.PasswordLength) {
		return filespec{}, ErrBadFilespec
	}
	spec := filespec{password: disk.HashPassword(password), drive: anyDrive}
	spec.name, _ = disk.ParseName(text) // a valid name always fits
	if hasDrive {
		n, err := strconv.ParseUint(drive, 10, 8)
		if err != nil {
			return filespec{}, ErrIllegalDrive
		}
		spec.drive = int(n)
	}
	return spec, nil
}

// ExtractFilespec splits a text into the filespec at its start and what follows
// the next character (441CH). It checks only that the filespec begins with a
// letter or digit, perhaps after an asterisk.
func ExtractFilespec(text string) (filespec, rest string, err error) {
	upper := []byte(text[:min(len(text), longestFilespec)])
	for i, c := range upper {
		upper[i] = toUpper(c)
	}
	p := parser{rest: string(upper)}
	if p.take("*"); !p.at(alphanumeric) {
		return "", text, ErrBadFilespec
	}
	p.filespec()
	length := len(upper) - len(p.rest)
	if rest = text[length:]; rest != "" && rest[0] != endOfLine && rest[0] != endOfText {
		rest = rest[1:]
	}
	return text[:length], rest, nil
}

func toUpper(c byte) byte {
	if c >= 'a' && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

// DefaultExtension gives a filespec an extension unless it has one (4473H).
func DefaultExtension(filespec, extension string) string {
	end := strings.IndexAny(filespec+":", "/.:")
	if strings.HasPrefix(filespec[end:], "/") {
		return filespec
	}
	return filespec[:end] + "/" + extension + filespec[end:]
}
