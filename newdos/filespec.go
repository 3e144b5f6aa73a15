package newdos

import (
	"strconv"
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
)

const anyDrive = -1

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

// DefaultExtension gives a filespec an extension unless it has one (4473H).
func DefaultExtension(filespec, extension string) string {
	end := strings.IndexAny(filespec+":", "/.:")
	if strings.HasPrefix(filespec[end:], "/") {
		return filespec
	}
	return filespec[:end] + "/" + extension + filespec[end:]
}
