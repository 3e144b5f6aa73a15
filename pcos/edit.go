package pcos

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"strings"
	"unicode/utf8"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/editor"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
)

const (
	editorWidth  = 80
	backupSuffix = ".bak"

	// strayBase is added to a code that has no character, so that it survives
	// editing. That gives a character for private use.
	strayBase = 0xE000
)

// splitLines returns a text file's lines as bytes, and what ends them: "" if
// nothing does.
func splitLines(data []byte) (lines []string, separator string) {
	text := string(data)
	for _, separator := range []string{disk.RecordSeparator, "\r\n", "\n", "\r"} {
		if strings.Contains(text, separator) {
			return strings.Split(strings.TrimSuffix(text, separator), separator), separator
		}
	}
	if text != "" {
		lines = []string{text}
	}
	return lines, ""
}

// isProgram goes by the marks of tokenised BASIC and of machine code.
func isProgram(data []byte) bool {
	for _, mark := range []string{"\xFF", "\xFE", systemFileMark, "\x02\x00"} {
		if bytes.HasPrefix(data, []byte(mark)) {
			return true
		}
	}
	return false
}

func (s *System) edit(ctx context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	e := editor.Editor{
		Console: s.console, Width: editorWidth,
		Accepts: func(char rune) bool {
			_, ok := s.alphabet.code(char)
			return ok
		},
		Open: func(name string, create bool) (*editor.File, error) {
			file, err := s.openForEditing(c, name, create)
			if err != nil && (c.has('r') || !errors.Is(err, ErrFileNotFound)) {
				err = noOfferError{err}
			}
			return file, err
		},
	}
	if r := s.route(); r.procedure.hasLines() || r.sources != consoleOnly.sources {
		e.ReadLine = func(ctx context.Context) (string, error) {
			line, err := s.readLine(ctx, "", withoutHost)
			return s.alphabet.decode(codesOf(line)), err
		}
	}
	err := e.Run(ctx, s.alphabet.decode(codesOf(c.arg(0).text)))
	if hidden, ok := err.(noOfferError); ok {
		return hidden.error
	}
	return err
}

// A noOfferError hides an error's meaning, so that the editor does not offer to
// create the file.
type noOfferError struct{ error }

func (s *System) openForEditing(c *call, typed string, create bool) (*editor.File, error) {
	codes, err := s.alphabet.encode(typed)
	if err != nil {
		return nil, err
	}
	v, spec, err := s.locate(fs.NameString(codes))
	if err != nil {
		return nil, err
	}
	if create {
		if _, err := s.createForWriting(v, spec, 0); err != nil {
			return nil, err
		}
	}
	data, err := s.textToEdit(c, v, spec)
	if err != nil {
		return nil, err
	}
	lines, separator := splitLines(data)
	if c.has('c') {
		separator = Format.Text.Newline
	}
	file := &editor.File{Name: s.alphabet.decode(codesOf(v.qualify(spec.name)))}
	for _, line := range lines {
		file.Lines = append(file.Lines, s.decodeForEditing(line))
	}
	if !c.has('r') {
		file.Save = func(lines []string) error {
			return cmp.Or(s.store(v, spec, s.encodeEdited(lines, cmp.Or(separator, disk.RecordSeparator))), s.drives.Save())
		}
	}
	return file, nil
}

// textToEdit reads a file, makes sure that it can be saved, and backs it up.
func (s *System) textToEdit(c *call, v volume, spec fileSpec) ([]byte, error) {
	e, err := v.find(spec)
	if err == nil && !c.has('r') {
		err = cmp.Or(s.admit(e, changing), translate(v.Guard().ReadOnly()))
	}
	if err != nil {
		return nil, err
	}
	data, err := s.readEntry(e)
	switch {
	case err != nil:
		return nil, err
	case isProgram(data):
		return nil, syserr.Explainedf(ErrFileMode, "%s is a program, and not text", v.qualify(spec.name))
	case c.has('b') && len(data) > 0:
		backup := fileSpec{name: spec.name + backupSuffix, password: e.Password}
		if !s.validName(backup.name) {
			return nil, syserr.Explainedf(ErrFileName, "the backup's name, %s, is too long", backup.name)
		}
		err = s.store(v, backup, data)
	}
	return data, err
}

func (s *System) decodeForEditing(line string) string {
	var text strings.Builder
	for _, code := range []byte(line) {
		char := s.alphabet.chars[code]
		text.WriteRune(choose(char == utf8.RuneError, strayBase+rune(code), char))
	}
	return text.String()
}

func (s *System) encodeEdited(lines []string, separator string) (data []byte) {
	for _, line := range lines {
		for _, char := range line {
			code, ok := s.alphabet.code(char)
			data = append(data, choose(ok, code, byte(char-strayBase)))
		}
		data = append(data, separator...)
	}
	return data
}
