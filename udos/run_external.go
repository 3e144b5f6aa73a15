package udos

import (
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// runExternal loads a built-in command or a program from a disk. It starts it too,
// unless a comma follows the name. It returns the rest of the line.
func (s *System) runExternal(ctx context.Context, in invocation, force bool) (rest string, err error) {
	loaded, err := s.load(ctx, in.name, force)
	if err != nil {
		if !errors.Is(err, ErrMemoryProtect) { // what was in the way stays loaded
			s.cpu.release(s.cpu.frame())
		}
		return in.rest, err
	}
	if strings.HasPrefix(in.args, ",") {
		s.cpu.keep(loaded)
		return in.args + in.rest, nil
	}
	// A command file puts ECHO and PAUSE between loading a program and XEQ *.
	comesBetween := s.cpu.waiting && (in.name == echoCommand.name || in.name == pauseCommand.name)
	if !comesBetween {
		s.cpu.last = loaded
		s.cpu.waiting = false
	}
	return s.cpu.start(ctx, loaded, in)
}

// load finds an external command and loads it. A command in the table comes before
// the disks, unless the name has a drive.
func (s *System) load(ctx context.Context, name string, force bool) (program, error) {
	file, err := s.devices.resolveFile(name)
	if err != nil {
		return program{}, err
	}
	u := &s.units[systemUnit]
	command, inTable := s.lookUpExternal(file.name)
	if inTable && file.drive == AnyDrive {
		u.device = file.device // as if it had been sought there
		return s.loadFromTable(command, force)
	}
	attrs, err := u.openToRead(ctx, file)
	if inTable && errors.Is(err, ErrFileNotFound) {
		return s.loadFromTable(command, force)
	}
	if err != nil {
		return program{}, u.ioError(s.asMissingCommand(file, err))
	}
	loaded, err := s.cpu.loadFile(ctx, u, attrs, force)
	return loaded, worse(err, u.closeQuietly(ctx))
}

// lookUpExternal finds an external command in the table. Its name is a file's name,
// so case matters.
func (s *System) lookUpExternal(name string) (shell.Command, bool) {
	command, found := s.commands.Lookup(name)
	return command, found && command.Name == name && internalCommand(name) != name
}

func (s *System) loadFromTable(command shell.Command, force bool) (program, error) {
	original := builtinNamed(command.Name)
	return s.cpu.loadGo(command, original.footprint(), force || original.forced)
}

// asMissingCommand turns the failure to find a command's file into
// ErrNonexistentCommand. It returns any other error as it is.
func (s *System) asMissingCommand(file target, err error) error {
	noDiskAtAll := err == ErrNotReady && file.drive == AnyDrive
	switch {
	case err == ErrFileNotFound || noDiskAtAll:
		if similar, found := s.commands.Lookup(file.name); found {
			return syserr.Explainedf(ErrNonexistentCommand, "the command is spelt %s", similar.Name)
		}
		return ErrNonexistentCommand
	case errors.Is(err, ErrFileNotFound): // a folder has the file, and says why it could not be loaded
		return syserr.Explained(ErrNonexistentCommand, err)
	}
	return err
}
