package pcos

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/shell"
)

// A routing says where input comes from and where output goes. Redirection words
// change it: +s and -s add and remove a source, and +d and -d a destination.
type routing struct {
	sources, sinks deviceSet
	procedure      *procedure // the file that is a source, or nil
	log            *File      // the file that is a sink, or nil

	// A command's routing starts as a copy of the lasting one. It closes only the
	// files that it has opened itself.
	ownsProcedure, ownsLog bool

	showedControls bool // +cc was in force before the command
}

// consoleOnly is the routing without any redirection.
var consoleOnly = routing{sources: onlyConsole, sinks: onlyConsole}

// route returns the routing that is in force.
func (s *System) route() *routing { return &s.routes[len(s.routes)-1] }

// A procedure is a file of commands and answers that is being read.
type procedure struct {
	file  *File
	lines []string // those that are still to come
}

func (p *procedure) hasLines() bool { return p != nil && len(p.lines) > 0 }

func (p *procedure) nextLine() string {
	line := p.lines[0]
	p.lines = p.lines[1:]
	return line
}

// putBack makes text the next line.
func (p *procedure) putBack(text string) { p.lines = slices.Insert(p.lines, 0, text) }

// closeRedirected closes a file of a routing. Its error can be ignored: what was
// written is on the disk already, and a failure to save is reported with the command.
func closeRedirected(f *File) { _ = f.Close() }

func (r *routing) setProcedure(p *procedure) {
	if r.procedure != nil && r.ownsProcedure {
		closeRedirected(r.procedure.file)
	}
	r.procedure = p
	r.ownsProcedure = true
}

func (r *routing) setLog(f *File) {
	if r.log != nil && r.ownsLog {
		closeRedirected(r.log)
	}
	r.log = f
	r.ownsLog = true
}

// dropLog takes a file out of every routing that writes to it.
func (s *System) dropLog(log *File) {
	for i := range s.routes {
		if s.routes[i].log == log {
			s.routes[i].setLog(nil)
		}
	}
}

// runRedirected runs a command with redirection words that do not last. It reports
// the command's error while they still hold.
func (s *System) runRedirected(words []string, run func() error) error {
	switch {
	case len(words) == 0:
		return run()
	case s.display.programs == 0: // No program is running.
		s.pushRoute()
		defer s.popRoute()
	case len(s.routes) == 1:
		// The words of a program's EXEC hold until that program ends.
		s.pushRoute()
	}
	if err := s.redirect(words); err != nil {
		return err
	}
	s.report(run())
	return nil
}

// pushRoute gives a command a routing of its own, until popRoute.
func (s *System) pushRoute() {
	local := *s.route()
	local.ownsProcedure = false
	local.ownsLog = false
	local.showedControls = s.display.screen.ShowsControls
	s.routes = append(s.routes, local)
}

func (s *System) popRoute() {
	s.display.screen.ShowsControls = s.route().showedControls
	s.route().setProcedure(nil)
	s.route().setLog(nil)
	s.routes = s.routes[:len(s.routes)-1]
}

// popRoutesAbove calls popRoute until only so many routings are left.
func (s *System) popRoutesAbove(count int) {
	for len(s.routes) > count {
		s.popRoute()
	}
}

// redirect applies words such as +dprt: and -s, up to the first that fails.
func (s *System) redirect(words []string) error {
	for _, word := range words {
		if err := s.redirectWord(word); err != nil {
			return err
		}
	}
	return nil
}

func (s *System) redirectWord(word string) error {
	add := word[0] == '+'
	switch rest := strings.ToLower(word[1:]); {
	case rest == "prt":
		// This short form means the printer, whatever name SDEVICE has given it.
		return s.redirectToDevice(printer, add)
	case rest == "cc":
		s.ShowControlCodes(add)
		return nil
	case strings.HasPrefix(rest, "s"):
		return s.redirectSource(word[len("+s"):], add)
	case strings.HasPrefix(rest, "d"):
		return s.redirectSink(word[len("+d"):], add)
	}
	return ErrDevice
}

func (s *System) redirectSource(name string, add bool) error {
	if !strings.HasSuffix(name, ":") {
		if add {
			return s.startProcedure(name)
		}
		s.route().setProcedure(nil) // there is at most one, so its name does not matter
		return nil
	}
	id, err := s.deviceNamed(name)
	switch {
	case err != nil:
		return err
	case !add:
		s.route().sources.remove(id)
	case id == printer:
		return ErrDevice
	case id.isPort() && s.ports[id].in == nil:
		return s.ports[id].errUnconnected()
	default:
		s.route().sources.add(id)
	}
	return nil
}

func (s *System) redirectSink(name string, add bool) error {
	if !strings.HasSuffix(name, ":") {
		if add {
			return s.startLog(name)
		}
		s.route().setLog(nil) // there is at most one, so its name does not matter
		return nil
	}
	id, err := s.deviceNamed(name)
	if err != nil {
		return err
	}
	return s.redirectToDevice(id, add)
}

func (s *System) redirectToDevice(id deviceID, add bool) error {
	switch {
	case !add:
		s.route().sinks.remove(id)
	case id.isPort() && s.ports[id].out == nil:
		return s.ports[id].errUnconnected()
	default:
		s.route().sinks.add(id)
	}
	return nil
}

func (s *System) startLog(name string) error {
	if s.route().log != nil {
		return ErrFileOpen
	}
	f, err := s.OpenFile(name, OpenOutput, 0)
	if err != nil {
		return err
	}
	s.route().setLog(f)
	return nil
}

func (s *System) startProcedure(name string) error {
	if s.route().procedure != nil {
		return ErrFileOpen
	}
	f, err := s.OpenFile(name, OpenInput, 0)
	if err != nil {
		return err
	}
	lines, err := s.procedureLines(f)
	if err != nil {
		closeRedirected(f)
		return err
	}
	s.route().setProcedure(&procedure{f, lines})
	return nil
}

// procedureLines reads a whole procedure, however its text was saved.
func (s *System) procedureLines(f *File) ([]string, error) {
	name := f.entry.fullName()
	// Procedures never nest, since one must end before the next starts. Counting
	// the start is still needed, to stop procedures that start each other for ever.
	if err := s.nesting.Enter(name); err != nil {
		return nil, err
	}
	s.nesting.Leave()

	data, err := io.ReadAll(f)
	if err != nil {
		return nil, err
	}
	if !bytes.ContainsAny(data, "\r\n") {
		data = bytes.ReplaceAll(data, []byte(disk.RecordSeparator), []byte("\n"))
	}
	script, err := shell.NewScript(name, data, fs.Text{Newline: disk.Format.Text.Newline, Charset: s.Charset()})
	if err != nil {
		return nil, syserr.Explained(ErrFileMode, err)
	}
	var lines []string
	for line, ok := script.Next(); ok; line, ok = script.Next() {
		if strings.Contains(line, "\x00") {
			return nil, syserr.Explainedf(ErrFileMode, "%s: %w", name, fs.ErrBinary)
		}
		lines = append(lines, fs.NameString([]byte(line)))
	}
	return lines, nil
}
