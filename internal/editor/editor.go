// Package editor is a full-screen text editor with the functions of the one in
// PCOS. What a line may hold, and how a file is loaded and saved, is up to the
// caller.
//
// At a terminal the editor draws the whole screen. With piped input it shows
// only its messages, and the text on Ctrl-L. There each line of input is typed
// as it stands, control keys included. ENTER is implied between two lines of
// text and after a subcommand, so this makes a file of two lines:
//
//	first
//	second
//	^X
//
// [Help] lists the keys.
package editor

import (
	"context"
	"errors"
	iofs "io/fs"
	"strconv"
	"strings"
	"unicode"

	"example.com/dosfamily/shell"
)

// A File is a text to be edited.
type File struct {
	Name string

	// Lines is the text, without line ends. A control character stands for itself.
	Lines []string

	// Save stores the text. If it is nil, the text cannot be changed.
	Save func(lines []string) error
}

// An Editor edits files on a console.
type Editor struct {
	Console *shell.Console

	// Width is the length to which a line can grow. A longer one is kept whole.
	Width int

	// Accepts reports whether the system has a character. If it is nil, all of
	// ASCII is accepted.
	Accepts func(char rune) bool

	// Open loads a file for Run and for the subcommand FILE. If it fails with
	// io/fs.ErrNotExist and the user agrees, it is called again with create set.
	// If it is nil, there is no such subcommand.
	Open func(name string, create bool) (*File, error)

	// ReadLine, if not nil, supplies piped input in place of the console.
	ReadLine func(ctx context.Context) (string, error)
}

// maxFiles is how many files can be open within one another.
const maxFiles = 16

// Edit lets the user edit a file, and returns once they have left it. With piped
// input, a failure to open or to save ends the editor with that error.
func (e *Editor) Edit(ctx context.Context, file *File) error {
	s := e.start()
	defer s.display.close()
	s.files = []*text{newText(file)}
	return s.loop(ctx)
}

// Run is Edit for the file that Open gives for a name.
func (e *Editor) Run(ctx context.Context, name string) error {
	s := e.start()
	defer s.display.close()
	if err := s.open(ctx, name); err != nil {
		return err
	}
	return s.loop(ctx)
}

// A session is one run of an Editor.
type session struct {
	*Editor
	display display

	files     []*text // the last one is being edited
	buffer    []line  // deleted lines, kept from file to file
	command   line    // the subcommand or search text
	commandAt int     // the cursor's column in command
	sought    line    // what the last search looked for

	inserting   bool
	commandMode bool
	message     string

	prefix   shell.Key // the first of two keys, while the second has yet to come
	previous function  // the last function, since some act differently when repeated
}

func (e *Editor) start() *session {
	s := &session{Editor: e}
	if t := e.Console.Terminal(); t != nil && e.ReadLine == nil {
		s.display = openScreen(s, t)
	} else {
		s.display = &pipe{session: s}
	}
	return s
}

func (s *session) text() *text { return s.files[len(s.files)-1] }

// loop takes keys until the last file has been left.
func (s *session) loop(ctx context.Context) error {
	for len(s.files) > 0 {
		key, err := s.display.readKey(ctx)
		if err != nil {
			return err
		}
		s.message = ""
		f, char := s.decode(key)
		if f == none {
			continue
		}
		err = s.perform(ctx, f, char)
		s.previous = f
		switch {
		case err == nil:
		case errors.Is(err, shell.ErrInputEnded), ctx.Err() != nil, !s.display.interactive():
			return err
		default:
			s.message = err.Error()
		}
	}
	return nil
}

// open starts to edit a file, and offers to create one that does not exist.
func (s *session) open(ctx context.Context, name string) error {
	file, err := s.Open(name, false)
	if errors.Is(err, iofs.ErrNotExist) {
		s.message = name + ": ok to create?"
		var key shell.Key
		key, err = s.display.readKey(ctx)
		s.message = ""
		if err != nil || unicode.ToLower(rune(key)) != 'y' {
			return err
		}
		file, err = s.Open(name, true)
	}
	if err == nil {
		s.files = append(s.files, newText(file))
	}
	return err
}

func (s *session) save() error {
	t := s.text()
	if t.file.Save == nil {
		s.message = readOnly
		return nil
	}
	if err := t.file.Save(t.strings()); err != nil {
		return err
	}
	t.changed = false
	s.message = "File saved"
	return nil
}

// leave goes back to the file that was being edited before, if there is one.
func (s *session) leave() {
	s.files = s.files[:len(s.files)-1]
	s.commandMode = false
}

// enterCommand acts on the command line. A line that is not a subcommand becomes
// the text to search for.
func (s *session) enterCommand(ctx context.Context) error {
	typed := s.command
	s.command, s.commandAt = nil, 0
	word, argument, _ := strings.Cut(strings.TrimSpace(string(typed)), " ")
	word = strings.ToUpper(word)
	argument = strings.TrimSpace(argument)
	number, err := strconv.Atoi(argument)
	switch {
	case word == "GOTO" && err == nil && number >= 0:
		s.text().goToLine(number)
	case word == "DELETE" && argument == "":
		s.deleteToMark()
	case word == "FILE" && argument != "" && s.Open != nil:
		if len(s.files) == maxFiles {
			s.message = "Too many files"
			return nil
		}
		return s.open(ctx, argument)
	case len(typed) > 0:
		s.sought = typed
	}
	return nil
}
