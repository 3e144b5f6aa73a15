package newdos

import (
	"strconv"
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
)

const (
	anyDrive        = -1 // the drive of a filespec that names none
	longestFilespec = syntax.LongestFilespec
)

// A filespec names a file. It is written NAME[/EXT][.PASSWORD][:DRIVE].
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

// ExtractFilespec returns the filespec at the start of a text, and the rest of
// the text after the character that ended it (441CH). It checks only that the
// filespec begins with a letter or digit, perhaps after an asterisk.
func ExtractFilespec(text string) (filespec, rest string, err error) {
	upper := []byte(text[:min(len(text), longestFilespec)])
	for i, c := range upper {
		upper[i] = toUpper(c)
	}
	name := strings.TrimPrefix(string(upper), "*")
	if name == "" || !strings.Contains(syntax.Alphanumeric, name[:1]) {
		return "", text, ErrBadFilespec
	}
	length := len(upper) - len(strings.TrimLeft(name, syntax.FilespecCharacters))
	rest = text[length:]
	if rest != "" && rest[0] != endOfLine && rest[0] != endOfText {
		rest = rest[1:]
	}
	return text[:length], rest, nil
}

// DefaultExtension gives a filespec an extension unless it has one (4473H).
func DefaultExtension(filespec, extension string) string {
	end := strings.IndexAny(filespec+":", "/.:")
	if strings.HasPrefix(filespec[end:], "/") {
		return filespec
	}
	return filespec[:end] + "/" + extension + filespec[end:]
}
