package udos

import (
	"bytes"
	"context"
	"errors"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/syntax"
)

// do runs a command file to its end, whatever its commands say.
func (s *System) do(ctx context.Context, args string) (failed error) {
	name, rest := syntax.Word(args)
	script, err := s.readScript(ctx, name)
	if err != nil {
		return err
	}
	if err := s.nesting.Enter(name); err != nil {
		return err
	}
	defer s.nesting.Leave()

	parameters := syntax.Words(rest)
	for line, ok := script.Next(); ok; line, ok = script.Next() {
		expanded, err := syntax.Expand(fs.NameString([]byte(line)), parameters)
		if err != nil {
			failed = worse(failed, s.refuse(ctx, ErrOperand, "%v", err))
			if err == syntax.ErrFormal {
				break
			}
			continue
		}
		if err = s.interpret(ctx, expanded); withoutCode(err) != nil {
			return err
		} else if err != nil {
			failed = worse(failed, alreadyShown(err, err.Error()))
		}
	}
	return failed
}

func (s *System) readScript(ctx context.Context, name string) (*shell.Script, error) {
	u := &s.units[systemUnit]
	_, attrs, err := s.openNamed(ctx, u, name)
	if errors.Is(err, ErrFileNotFound) {
		return nil, s.refuse(ctx, err, "COMMAND FILE NOT FOUND")
	} else if code, _ := codeOf(err); code > complete {
		s.show(ctx, u.ioError(err))
	}
	if err != nil {
		return nil, err
	}
	var data []byte
	err = u.eachPiece(ctx, attrs, true, func(piece []byte) error {
		data = append(data, piece...)
		return nil
	})
	if err = worse(u.ioError(err), u.closeQuietly(ctx)); err != nil {
		return nil, err
	}

	// Text from the host counts as binary if it has a byte-order mark or is UTF-16.
	_, err = Format.Text.FromHost(data)
	switch notHostText := errors.Is(err, fs.ErrBinary); {
	case attrs.Type == ASCII && notHostText:
		data, _, _ = bytes.Cut(data, []byte{endMark})
	case attrs.Type != ASCII && (attrs.Type != Binary || notHostText):
		s.show(ctx, errorOnUnit(ErrIllegalFileType, systemUnit))
		if attrs.Type == Binary {
			return nil, syserr.Explainedf(ErrIllegalFileType, "%s: %w in ASCII, UTF-8 or UTF-16", name, fs.ErrBinary)
		}
		return nil, ErrIllegalFileType
	}
	script, err := shell.NewScript(name, data, Format.Text)
	if err != nil {
		return nil, syserr.Explained(ErrIllegalFileType, err)
	}
	return script, nil
}
