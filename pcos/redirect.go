package pcos

import (
	"bytes"
	"io"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/shell"
)

// routing says where input comes from and where output goes.
type routing struct {
	sources, sinks deviceSet
	procedure      *procedure // +s with a file
	log            *File      // +d with a file

	// A command's routing starts with the global files, which it must not close.
	ownsProcedure, ownsLog bool
}

var consoleOnly = routing{sources: 1 << console, sinks: 1 << console}

func (s *System) route() *routing { return &s.routes[len(s.routes)-1] }

// A procedure is a file of commands and answers that is being read.
type procedure struct {
	file  *File
	lines []string
}

func (p *procedure) hasLines() bool { return p != nil && len(p.lines) > 0 }

// drop closes a file of the routing. What was written is on the disk already,
// and is saved with the command.
func drop(f *File) { _ = f.Close() }

func (r *routing) setProcedure(p *procedure) {
	if r.procedure != nil && r.ownsProcedure {
		drop(r.procedure.file)
	}
	r.procedure, r.ownsProcedure = p, true
}

func (r *routing) setLog(f *File) {
	if r.log != nil && r.ownsLog {
		drop(r.log)
	}
	r.log, r.ownsLog = f, true
}

// redirected runs a command, and reports its error, under a routing of its own.
func (s *System) redirected(redirections []string, run func() error) {
	local := *s.route()
	local.ownsProcedure, local.ownsLog = false, false
	s.routes = append(s.routes, local)
	err := s.redirect(redirections)
	if err == nil {
		s.report(run())
	}
	s.route().setProcedure(nil)
	s.route().setLog(nil)
	s.routes = s.routes[:len(s.routes)-1]
	s.report(err)
}

// redirect applies words such as +dprt: and -s, up to the first that fails.
func (s *System) redirect(redirections []string) error {
	for _, word := range redirections {
		if len(word) < 2 || !strings.Contains("sSdD", word[1:2]) {
			return ErrDevice
		}
		add, isSource, name := word[0] == '+', strings.EqualFold(word[1:2], "s"), word[2:]
		var err error
		switch r := s.route(); {
		case strings.HasSuffix(name, ":"):
			err = s.redirectDevice(name, isSource, add)
		case !add && isSource: // there is only one such file, so its name does not matter
			r.setProcedure(nil)
		case !add:
			r.setLog(nil)
		case isSource && r.procedure != nil, !isSource && r.log != nil:
			err = ErrFileOpen
		case isSource:
			err = s.startProcedure(name)
		default:
			err = s.startLog(name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *System) redirectDevice(name string, isSource, add bool) error {
	id, err := s.deviceNamed(name)
	set := &s.route().sinks
	if isSource {
		set = &s.route().sources
	}
	switch {
	case err != nil:
		return err
	case !add:
		set.remove(id)
	case isSource && id == printer:
		return ErrDevice
	case id >= serial && (isSource && s.ports[id].in == nil || !isSource && s.ports[id].out == nil):
		return s.unconnected(id)
	default:
		set.add(id)
	}
	return nil
}

func (s *System) startLog(name string) error {
	f, err := s.OpenFile(name, OpenOutput, 0)
	if err == nil {
		s.route().setLog(f)
	}
	return err
}

func (s *System) startProcedure(name string) error {
	f, err := s.OpenFile(name, OpenInput, 0)
	if err != nil {
		return err
	}
	lines, err := s.procedureLines(f)
	if err != nil {
		drop(f)
		return err
	}
	s.route().setProcedure(&procedure{f, lines})
	return nil
}

func (s *System) procedureLines(f *File) ([]string, error) {
	name := f.entry.volume.qualify(f.Name())
	// A procedure must end before the next starts, so only their number can run away.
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
	script, err := shell.NewScript(name, data, fs.Text{Newline: Format.Text.Newline, Charset: s.Charset()})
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
