package newdos

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"strings"
)

// A refusal is a message of a command's own, for which the DOS has no code.
type refusal string

func (r refusal) Error() string { return string(r) }
func (r refusal) Code() int     { return ErrTerminated.Code() }

func (s *System) refuse(message refusal) error {
	s.console.Printf("%s\n", message)
	return message
}

func (s *System) copy(_ context.Context, args string) error {
	p := newParser(args)
	from, to, err := p.pair()
	if err = cmp.Or(err, p.end()); err != nil {
		return err
	}
	if to, err = completeDestination(from, to); err != nil {
		return err
	}
	source, err := s.Open(from, SectorSize)
	if err != nil {
		return err
	}
	// Reading it all first means that a bad source leaves the destination alone.
	data, err := io.ReadAll(source)
	if err != nil {
		s.console.Printf("ERROR WHILE READING SOURCE SECTOR %d\n", len(data)/SectorSize)
		return err
	}
	destination, _, err := s.OpenOrCreate(to, SectorSize)
	switch {
	case err != nil:
		return err
	case destination.disk == source.disk && destination.dec == source.dec:
		return s.refuse("SOURCE & DEST SAME FILE")
	}
	return destination.fill(len(data), bytes.NewReader(data))
}

// completeDestination gives a destination that starts with a slash, dot or colon
// the source's text up to that same character.
func completeDestination(from, to string) (string, error) {
	if to == "" || !strings.Contains("/.:", to[:1]) {
		return to, nil
	}
	head, _, found := strings.Cut(from, to[:1])
	if !found {
		return "", ErrBadFilespec
	}
	return head + to, nil
}
