package pcos

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/editor"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/national"
)

var editCommand = command{
	name:    "EDIT",
	usage:   "ed [%b] [%r] [%c] FILE",
	summary: "Edit a text file on the whole screen.",
	details: "%b keeps the old text as FILE.bak, and %r only reads. %c ends lines with CR LF,\n" +
		"as BASIC, procedures and the host want; a new file otherwise gets the code RS.\n" +
		"\n" + editor.Help,
	run: (*job).edit,

	title:   "Edit",
	options: "brc", maxParams: 1,
}

const (
	editorWidth  = 80
	backupSuffix = ".bak"
)

func (j *job) edit() error {
	if len(j.Params) == 0 {
		return ErrParameter
	}
	s := j.sys
	e := editor.Editor{
		Console: s.console,
		Width:   editorWidth,
		Accepts: func(char rune) bool {
			_, ok := s.alphabet.Code(char)
			return ok
		},
		Open: func(name string, create bool) (*editor.File, error) {
			file, err := j.openForEditing(name, create)
			mayCreate := errors.Is(err, ErrFileNotFound) && !j.Has('r')
			if err != nil && !mayCreate {
				return nil, noOfferError{err}
			}
			return file, err
		},
	}
	if route := s.route(); route.procedure.hasLines() || route.sources != onlyConsole {
		e.ReadLine = func(ctx context.Context) (string, error) {
			line, err := s.readLine(ctx, "", withoutHost)
			return s.unicode(line), err
		}
	}
	err := e.Run(j.ctx, s.unicode(j.Param(0).Text))
	if hidden, ok := err.(noOfferError); ok {
		return hidden.error
	}
	return err
}

// A noOfferError hides from the editor that an error means "does not exist", as
// that for a missing volume does. The editor would offer to create the file.
type noOfferError struct{ error }

func (j *job) openForEditing(typedName string, create bool) (*editor.File, error) {
	s := j.sys
	name, err := encodeTyped(s.alphabet, typedName)
	if err != nil {
		return nil, err
	}
	at, err := s.locate(fs.NameString(name))
	if err != nil {
		return nil, err
	}
	if create {
		if err := s.store(at, nil); err != nil {
			return nil, err
		}
	}
	data, err := j.textToEdit(at)
	if err != nil {
		return nil, err
	}
	lines, separator := splitLines(data)
	if j.Has('c') {
		separator = disk.Format.Text.Newline
	}
	separator = cmp.Or(separator, disk.RecordSeparator)

	file := &editor.File{Name: s.unicode(at.fullName())}
	for _, line := range lines {
		file.Lines = append(file.Lines, decodeForEditing(s.alphabet, line))
	}
	if !j.Has('r') {
		file.Save = func(lines []string) error {
			if err := s.store(at, encodeEdited(s.alphabet, lines, separator)); err != nil {
				return err
			}
			return s.drives.Save() // now, since the editing may go on for long
		}
	}
	return file, nil
}

// textToEdit reads a file, makes sure that it can be saved, and backs it up.
func (j *job) textToEdit(at location) ([]byte, error) {
	s := j.sys
	e, err := at.find()
	if err != nil {
		return nil, err
	}
	if !j.Has('r') {
		if err := s.checkOpening(e, opening{mode: OpenOutput}); err != nil {
			return nil, err
		}
	}
	data, err := readAll(s.openEntry(e, opening{mode: OpenInput}))
	if err != nil {
		return nil, err
	}
	if isProgram(data) {
		return nil, syserr.Explainedf(ErrFileMode, "%s is a program, and not text", e.fullName())
	}
	if !j.Has('b') || len(data) == 0 {
		return data, nil
	}
	backup := location{at.volume, at.name + backupSuffix, e.Password}
	if !s.release.Names.ValidName(backup.name) {
		return nil, syserr.Explainedf(ErrFileName, "the backup's name, %s, is too long", backup.name)
	}
	return data, s.store(backup, data)
}

// programMarks are the first bytes of the files that are programs.
var programMarks = []string{
	"\xFF",     // tokenised BASIC
	"\xFE",     // BASIC that was saved protected
	"\x02\x00", // a command
	systemFileMark,
}

func isProgram(data []byte) bool {
	for _, mark := range programMarks {
		if bytes.HasPrefix(data, []byte(mark)) {
			return true
		}
	}
	return false
}

// splitLines returns the lines of a text file, with one byte for each code, and the
// separator that ends them. The separator is "" if the file has none.
func splitLines(data []byte) (lines []string, separator string) {
	text := string(data)
	for _, separator := range []string{disk.RecordSeparator, "\r\n", "\n", "\r"} {
		if strings.Contains(text, separator) {
			return strings.Split(strings.TrimSuffix(text, separator), separator), separator
		}
	}
	if text == "" {
		return nil, ""
	}
	return []string{text}, ""
}

// strayBase is the start of Unicode's area for private use. A code that has no
// character is moved there while it is in the editor, so that it is not lost.
const strayBase = 0xE000

func decodeForEditing(alphabet *national.Alphabet, line string) string {
	var text strings.Builder
	for _, code := range []byte(line) {
		if alphabet.HasChar(code) {
			text.WriteRune(alphabet.Chars[code])
		} else {
			text.WriteRune(strayBase + rune(code))
		}
	}
	return text.String()
}

func encodeEdited(alphabet *national.Alphabet, lines []string, separator string) []byte {
	var data []byte
	for _, line := range lines {
		for _, char := range line {
			code, ok := alphabet.Code(char)
			if !ok {
				code = byte(char - strayBase)
			}
			data = append(data, code)
		}
		data = append(data, separator...)
	}
	return data
}
