package newdos

import (
	"math"
	"slices"
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
)

// The options that FORMAT and the last two forms of COPY allow. A slash stands
// for /EXT.
const (
	sharedOptions = "Y N NDMW DDND ODN KDN KDD DDSL DDGA DPDN "
	formatOptions = sharedOptions + "PFST PFTC RWF"
	byFileOptions = "USR UPD / ILF XLF CFWO DFO ODPW"
	copyOptions   = sharedOptions + "FMT NFMT SPDN SPW NDPW NDN SN USD BDU UBB CBF " + byFileOptions

	// describingOptions are about a new disk, and mean nothing when files are
	// added to an old one.
	describingOptions = "Y N KDN KDD NDN USD NDPW DDSL DDGA"
)

// conflicts lists the options that cannot be given together with one.
var conflicts = [...]struct{ option, others string }{
	{"Y", "N ODN ODPW DDND KDN KDD"},
	{"N", "ODN ODPW DDND KDN KDD"},
	{"NDMW", "DDND PFST"},
	{"FMT", "NFMT"},
	{"BDU", "KDN KDD NDN NDPW USD CBF"},
	{"KDN", "NDN"},
	{"KDD", "USD"},
	{"ILF", "XLF"},
	{"PFST", "N DDND ODN KDN KDD DDSL DDGA RWF"},
}

// diskOptions are the options that were given, by their keywords.
type diskOptions struct {
	texts   map[string]string // of all of them; empty unless it takes a name
	numbers map[string]int
}

// has reports whether any of some options, which spaces separate, was given.
func (o *diskOptions) has(keywords string) bool {
	for keyword := range strings.FieldsSeq(keywords) {
		if _, given := o.texts[keyword]; given {
			return true
		}
	}
	return false
}

func (o *diskOptions) password(keyword string) disk.Password {
	return disk.HashPassword(o.texts[keyword])
}

func parseDiskOptions(p *parser, allowed string) *diskOptions {
	o := &diskOptions{map[string]string{}, map[string]int{}}
	ranges := map[string][2]int{
		"SPDN": {0, disk.DriveEntries - 1}, "DPDN": {0, disk.DriveEntries - 1},
		"DDSL": {1, disk.MaxLumps - 1}, "DDGA": {disk.MinDDGA, disk.MaxDDGA},
		"PFST": {0, math.MaxUint8}, "PFTC": {1, math.MaxUint8},
	}
	for p.more() {
		keyword, text := p.span(letters, math.MaxInt), ""
		limits, numeric := ranges[keyword]
		switch {
		case keyword == "" && p.take("/"):
			keyword, text = "/", p.extension()
		case !isAmong(keyword, copyOptions+" "+formatOptions),
			(numeric || isAmong(keyword, "ODN NDN SN SPW ODPW NDPW ILF XLF")) && !p.take("="):
			p.fail(ErrIllegalKeyword)
		case numeric:
			o.numbers[keyword] = p.number(limits[0], limits[1])
		case isAmong(keyword, "ODN NDN SN"):
			text = p.diskName()
		case isAmong(keyword, "SPW ODPW NDPW"):
			text = p.word(disk.PasswordLength)
		case isAmong(keyword, "ILF XLF"):
			text = p.filespec()
		}
		if o.texts[keyword] = text; !isAmong(keyword, allowed) {
			p.fail(ErrBadParameter)
		}
	}
	for _, c := range conflicts {
		if o.has(c.option) && o.has(c.others) {
			p.fail(ErrBadParameter)
		}
	}
	return o
}

func isAmong(keyword, list string) bool { return slices.Contains(strings.Fields(list), keyword) }

func (p *parser) diskName() string {
	name := p.word(disk.LabelLength)
	if name == "" {
		p.fail(ErrBadParameter)
	}
	return name
}

// A diskArgument is "[:]DRIVE[=TRACKS]".
type diskArgument struct {
	drive  int
	tracks int // 0 if not given
}

func (s *System) takeDiskArgument(p *parser) (a diskArgument) {
	p.take(":")
	if a.drive = s.driveArgument(p); p.take("=") {
		a.tracks = p.number(1, math.MaxUint8)
	}
	return a
}

// takeDate takes an argument that is a date, or empty for today's.
func (s *System) takeDate(p *parser) []byte {
	if !p.more() || p.omitted() {
		return []byte(s.Date())
	}
	return []byte(dateFormat.text(p.triple(dateFormat.separator)))
}
