package newdos

import (
	"math"
	"slices"
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
)

// The options of FORMAT, and of a COPY of a whole disk. The help of those two
// commands explains each. A slash stands for /EXT.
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
	texts   map[string]string // has every option, with the name that follows it, if any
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

func parseDiskOptions(p *syntax.Parser, allowed string) *diskOptions {
	o := &diskOptions{map[string]string{}, map[string]int{}}
	ranges := map[string][2]int{
		"SPDN": {0, disk.DriveEntries - 1}, "DPDN": {0, disk.DriveEntries - 1},
		"DDSL": {1, disk.MaxLumps - 1}, "DDGA": {disk.MinDDGA, disk.MaxDDGA},
		"PFST": {0, math.MaxUint8}, "PFTC": {1, math.MaxUint8},
	}
	for p.More() {
		keyword := p.Span(syntax.Letters, syntax.Unlimited)
		var text string
		limits, numeric := ranges[keyword]
		switch {
		case keyword == "" && p.Take("/"):
			keyword = "/"
			text = p.Extension()
		case !isAmong(keyword, copyOptions+" "+formatOptions),
			(numeric || isAmong(keyword, "ODN NDN SN SPW ODPW NDPW ILF XLF")) && !p.Take("="):
			p.Fail(ErrIllegalKeyword)
		case numeric:
			o.numbers[keyword] = p.Number(limits[0], limits[1])
		case isAmong(keyword, "ODN NDN SN"):
			text = p.DiskName()
		case isAmong(keyword, "SPW ODPW NDPW"):
			text = p.Word(disk.PasswordLength)
		case isAmong(keyword, "ILF XLF"):
			text = p.Filespec()
		}
		o.texts[keyword] = text
		if !isAmong(keyword, allowed) {
			p.Fail(ErrBadParameter)
		}
	}
	for _, c := range conflicts {
		if o.has(c.option) && o.has(c.others) {
			p.Fail(ErrBadParameter)
		}
	}
	return o
}

func isAmong(keyword, list string) bool { return slices.Contains(strings.Fields(list), keyword) }

// A diskArgument is "[:]DRIVE[=TRACKS]".
type diskArgument struct {
	drive  int
	tracks int // 0 if not given
}

func (j *job) takeDiskArgument() (a diskArgument) {
	p := j.args
	p.Take(":")
	a.drive = j.takeDrive()
	if p.Take("=") {
		a.tracks = p.Number(1, math.MaxUint8)
	}
	return a
}

// takeDate takes an argument that is a date, or empty for today's.
func (j *job) takeDate() []byte {
	p := j.args
	if !p.More() || p.Omitted() {
		return []byte(j.Date())
	}
	return []byte(dateFormat.text(p.Triple(dateFormat.separator)))
}
