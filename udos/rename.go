package udos

import (
	"context"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// rename takes pairs of names, or a drive and the new name of its disk.
func (s *System) rename(ctx context.Context, args string) error {
	words, u := syntax.Words(args), &s.units[4]
	if len(words) == 0 {
		return ErrOperand
	}
	for ; len(words) > 0; words = words[min(len(words), 2):] {
		d, path, err := s.resolve(words[0])
		switch {
		case err != nil:
			return err
		case path.Name == "":
			_, rest := syntax.Word(args)
			return s.renameDisk(place{d, path.Drive}, rest)
		case len(words) < 2 || !disk.ValidName(words[1]):
			return ErrIllegalFileName
		}
		if err = u.assign(ctx, d, path); err == nil {
			err = u.Rename(ctx, words[1])
		}
		if err != nil {
			return u.ioError(err)
		}
		if s.verbose() {
			s.say(ctx, "%s ---> %s", path.Name, words[1])
		}
	}
	return nil
}

// cutLabel takes a disk's name from the start of text: in apostrophes, or one word.
func cutLabel(text string) (label, rest string, ok bool) {
	if quoted, marked := strings.CutPrefix(text, "'"); marked {
		label, rest, ok = strings.Cut(quoted, "'")
		return label, rest, ok && len(label) <= disk.LabelLength
	}
	label, rest = syntax.Before(text, syntax.Separators)
	return label, rest, len(label) <= disk.LabelLength
}

func (s *System) renameDisk(at place, args string) error {
	key, value := syntax.Option(skipBlanks(args))
	label, _, ok := cutLabel(value)
	if at.device != s.installed["FLOPPY"] || at.drive == AnyDrive || key != "ID" || !ok || !strings.HasPrefix(value, "'") {
		return ErrOperand
	}
	v, err := s.volume(at.drive)
	if err != nil {
		return err
	}
	return s.diskError(v.SetLabel(label))
}
