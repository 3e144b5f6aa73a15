package udos

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// A selection is the options that CAT, DELETE and MOVE share.
type selection struct {
	patterns []string

	fileType Type // 0 for any
	subtype  int  // -1 for any

	byProperties bool // otherwise it takes all files that are not secret
	properties   Properties
	atLeast      bool

	created, modified dateTest

	long, query bool
	listing     string
	places      map[string]place // by the letter of their option
}

// A place is a device and one of its drives, or AnyDrive.
type place struct {
	device *device
	drive  int
}

func (p place) path(name string) syntax.Path { return syntax.Path{Drive: p.drive, Name: name} }

// A dateTest holds for a date that stands in one of the relations to the digits,
// of which * matches any.
type dateTest struct{ relations, digits string }

const relations = "<=>"

func parseDateTest(text string) (dateTest, error) {
	digits := strings.TrimLeft(text, relations)
	if len(digits) > disk.DateDigits || strings.Trim(digits, "0123456789*") != "" {
		return dateTest{}, ErrOperand
	}
	return dateTest{strings.TrimSuffix(text, digits), digits}, nil
}

func (t dateTest) holds(date string) bool {
	order := 0
	date += strings.Repeat("\x00", disk.DateDigits)
	for i := 0; i < len(t.digits) && order == 0; i++ {
		if t.digits[i] != '*' {
			order = cmp.Compare(date[i], t.digits[i])
		}
	}
	return t.relations == "" || strings.IndexByte(t.relations, relations[order+1]) >= 0
}

// selectionWords splits the options, and joins a date test that has blanks in it.
func selectionWords(args string) (words []string) {
	for _, word := range syntax.Words(args) {
		last := strings.ToUpper(strings.Join(words[max(len(words)-1, 0):], ""))
		key := strings.TrimRight(last, relations)
		relation, digit := strings.Contains(relations, word[:1]), '0' <= word[0] && word[0] <= '9'
		if (key == "DATE" || key == "CDATE") && (relation || digit && key != last) {
			words[len(words)-1] += word
		} else {
			words = append(words, word)
		}
	}
	return words
}

func (s *System) parseSelection(args string, query bool) (*selection, error) {
	sel := &selection{subtype: -1, query: query, places: map[string]place{}}
	for _, word := range selectionWords(args) {
		var err error
		subject, test := syntax.Before(strings.ToUpper(word), relations)
		switch key, value := syntax.Option(word); {
		case subject == "DATE" && test != "":
			sel.modified, err = parseDateTest(test)
		case subject == "CDATE" && test != "":
			sel.created, err = parseDateTest(test)
		case key == "T":
			err = sel.parseType(value)
		case key == "P":
			letters := strings.ReplaceAll(value, "&", "")
			set, ok := disk.ParseLetters(letters, disk.PropertyLetters)
			if sel.byProperties, sel.properties, sel.atLeast = true, Properties(set), letters != value; !ok || value == "" {
				err = ErrProperties
			}
		case key == "F":
			if sel.long = strings.EqualFold(value, "L"); !sel.long && !strings.EqualFold(value, "S") {
				err = ErrOperand
			}
		case key == "Q":
			sel.query = !strings.EqualFold(value, "N")
		case key == "L":
			sel.listing = value
			_, _, err = s.resolve(value)
		case key == "D" || key == "S":
			sel.places[key], err = s.parsePlace(value)
		default:
			sel.patterns = append(sel.patterns, word)
		}
		if err != nil {
			return nil, err
		}
	}
	return sel, nil
}

func (sel *selection) parseType(value string) error {
	t, ok := disk.ParseLetters(value[:min(len(value), 1)], disk.TypeLetters)
	if sel.fileType, sel.subtype = Type(t), -1; !ok || t == 0 {
		return ErrIllegalFileType
	}
	if len(value) > 1 {
		subtype, err := strconv.ParseUint(value[1:], 16, 4)
		if err != nil {
			return ErrIllegalFileType
		}
		sel.subtype = int(subtype)
	}
	return nil
}

func (s *System) parsePlace(value string) (place, error) {
	switch value {
	case "":
		return place{}, ErrDriveName
	case "*":
		return place{s.master, AnyDrive}, nil
	}
	d, path, err := s.resolve(value)
	if path.Name != "" && !errors.Is(err, ErrInactiveDevice) {
		err = ErrDriveName
	}
	return place{d, path.Drive}, err
}

func (sel *selection) takesName(e disk.Listed) bool {
	matches := func(pattern string) bool { return syntax.Match(pattern, e.Name) }
	return (sel.byProperties || !e.Secret) && (sel.patterns == nil || slices.ContainsFunc(sel.patterns, matches))
}

func (sel *selection) takesAttributes(a Attributes) bool {
	properties := a.Properties
	if sel.atLeast {
		properties &= sel.properties
	}
	return (sel.fileType == 0 || a.Type == sel.fileType) && (sel.subtype < 0 || int(a.Subtype) == sel.subtype) &&
		(!sel.byProperties || properties == sel.properties) && sel.created.holds(a.Created) && sel.modified.holds(a.Modified)
}

// needsAttributes reports whether the directory alone cannot decide.
func (sel *selection) needsAttributes() bool {
	return sel.long || sel.fileType != 0 || sel.properties != 0 || sel.created != dateTest{} || sel.modified != dateTest{}
}

// A found is a file that a selection takes.
type found struct {
	place
	name    string
	attrs   Attributes
	openErr error // why attrs are missing
}

// A search goes through directories.
type search struct {
	*selection
	directoryUnit, fileUnit *Unit
	examined                int
}

// each visits the selected files of one drive, or of every drive that is ready.
func (x *search) each(ctx context.Context, at place, visit func(found) error) (failed error) {
	drives := []int{at.drive}
	if at.drive == AnyDrive {
		drives = slices.Sorted(slices.Values(searchOrder[:]))
	}
	for _, drive := range drives {
		here := place{at.device, drive}
		entries, err := x.readDirectory(ctx, here)
		if at.drive == AnyDrive && errors.Is(err, ErrNotReady) {
			continue
		}
		for _, e := range entries {
			if err := x.examine(ctx, here, e, visit); err != nil {
				return err
			}
		}
		if failed = worse(failed, x.directoryUnit.ioError(err)); withoutCode(err) != nil || errors.Is(err, ErrUnitOpen) {
			break
		}
	}
	return failed
}

// readDirectory goes on after a record that it cannot read.
func (x *search) readDirectory(ctx context.Context, at place) (entries []disk.Listed, failed error) {
	var attrs Attributes
	u := x.directoryUnit
	if _, err := u.openPath(ctx, at.device, at.path(disk.DirectoryName), OpenInput, &attrs); err != nil {
		return nil, err
	}
	for range attrs.Records {
		record, err := u.ReadBinary(ctx, attrs.RecordLength)
		more, _ := disk.ParseRecord(record) // the entries before a malformed one are good
		if entries, failed = append(entries, more...), worse(failed, err); err != nil {
			if _, err := u.SkipForward(ctx, 1); err != nil {
				break
			}
		}
	}
	return entries, worse(failed, u.closeQuietly(ctx))
}

func (x *search) examine(ctx context.Context, at place, e disk.Listed, visit func(found) error) error {
	if x.examined++; !x.takesName(e) {
		return nil
	}
	if err := x.fileUnit.sys.checkEscape(ctx); err != nil {
		return err
	}
	f := found{place: at, name: e.Name}
	if x.needsAttributes() {
		if _, f.openErr = x.fileUnit.openPath(ctx, at.device, at.path(e.Name), OpenInput, &f.attrs); f.openErr == nil {
			f.openErr = x.fileUnit.closeQuietly(ctx)
		}
		switch {
		case withoutCode(f.openErr) != nil:
			return f.openErr
		case f.openErr == nil && !x.takesAttributes(f.attrs):
			return nil
		}
	}
	return visit(f)
}

// checkEscape stops a long command when the user types ESC.
func (s *System) checkEscape(ctx context.Context) error {
	escaped, err := s.con.escaped(ctx)
	if escaped {
		return ErrProgramAbort
	}
	return cmp.Or(err, s.outputErr)
}
