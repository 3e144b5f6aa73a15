// Package diskopt parses the options of the commands FORMAT and COPY.
package diskopt

import (
	"math"
	"slices"

	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
)

// A Set is any number of options.
type Set uint32

// The options, named by their keywords.
const (
	Y    Set = 1 << iota // overwrite the destination without looking at it
	N                    // ask first if the destination holds data
	NDMW                 // wait for no disk, and fail in place of a question
	DDND                 // show the destination's old name and date, and ask
	ODN                  // check the destination's old name
	ODPW                 // give the destination's old password
	SN                   // check the source's name
	SPW                  // give the source's password

	KDN  // keep the destination's name
	KDD  // keep the destination's date
	NDN  // give the destination a new name
	NDPW // give the destination a new password
	USD  // use the source's date

	FMT  // format the destination
	NFMT // do not format it
	SPDN // the source has the geometry of this PDRIVE entry
	DPDN // the destination has the geometry of this PDRIVE entry
	DDSL // the directory's first lump
	DDGA // the directory's length in granules
	BDU  // write or adjust no directory
	UBB  // use a larger buffer, as the original always does anyway
	PFST // format only some tracks, from this one on
	PFTC // how many tracks PFST formats
	RWF  // format the tracks and nothing more

	CBF       // copy file by file
	USR       // only visible files that are not the system's
	UPD       // only updated files
	Extension // only files with this extension; written /EXT
	ILF       // only the files that this file lists
	XLF       // all but the files that this file lists
	DFO       // only the files that the destination has already
	CFWO      // ask about each file
)

// The options that each form of the commands allows.
const (
	ForFileCopy = SPDN | DPDN
	ForFormat   = shared | PFST | PFTC | RWF
	ForDiskCopy = shared | byFile | CBF | FMT | NFMT | SPDN | SN | SPW | NDN | NDPW | USD | UBB

	shared = Y | N | NDMW | DDND | ODN | KDN | KDD | DPDN | DDSL | DDGA | BDU
	byFile = USR | UPD | Extension | ILF | XLF | DFO | CFWO | ODPW
)

// Inspecting are the options that have the destination looked at before it is overwritten.
const Inspecting = N | DDND | ODN | ODPW | KDN | KDD

// A keyword is how an option is written.
type keyword struct {
	text   string
	option Set

	// notAfter are the options that must not have come earlier. As in the
	// original, a few pairs are refused in one order only.
	notAfter Set
}

// keywords ends with Y and N, since a keyword matches wherever the text starts with it.
var keywords = []keyword{
	{"NDMW", NDMW, DDND},
	{"DDND", DDND, Y | N | NDMW | PFST},
	{"ODN=", ODN, Y | N | PFST},
	{"ODPW=", ODPW, Y | N},
	{"SN=", SN, 0},
	{"SPW=", SPW, 0},
	{"KDN", KDN, Y | N | NDN | BDU | PFST},
	{"KDD", KDD, Y | N | USD | BDU | PFST},
	{"NDN=", NDN, KDN | BDU},
	{"NDPW=", NDPW, BDU},
	{"USD", USD, KDD | BDU},
	{"FMT", FMT, NFMT | DFO},
	{"NFMT", NFMT, FMT | DDSL | DDGA},
	{"SPDN=", SPDN, 0},
	{"DPDN=", DPDN, 0},
	{"DDSL=", DDSL, NFMT | PFST},
	{"DDGA=", DDGA, NFMT | PFST},
	{"BDU", BDU, KDN | NDN | NDPW | USD | CBF},
	{"UBB", UBB, 0},
	{"PFST=", PFST, N | NDMW | DDND | ODN | KDN | KDD | DDSL | DDGA},
	{"PFTC=", PFTC, 0},
	{"RWF", RWF, KDN | KDD | DDSL | DDGA | PFST},
	{"CBF", CBF, BDU},
	{"USR", USR, 0},
	{"UPD", UPD, 0},
	{"/", Extension, 0},
	{"ILF=", ILF, XLF},
	{"XLF=", XLF, ILF},
	{"DFO", DFO, FMT},
	{"CFWO", CFWO, 0},
	{"Y", Y, Inspecting},
	{"N", N, Y | PFST | Inspecting&^N},
}

// Options are the options of one command, with their values.
type Options struct {
	given Set

	SourceName, OldName, NewName             string        // SN, ODN, NDN
	SourcePassword, OldPassword, NewPassword disk.Password // SPW, ODPW, NDPW

	DestinationEntry  int // DPDN
	DirectoryLump     int // DDSL
	DirectoryGranules int // DDGA
	FirstTrack        int // PFST
	Tracks            int // PFTC

	Extension string
	List      string // the filespec of ILF or XLF
}

// Has reports whether any option of a set was given.
func (o *Options) Has(options Set) bool { return o.given&options != 0 }

// Add adds options that the user has chosen in another way.
func (o *Options) Add(options Set) { o.given |= options }

// Parse takes the rest of a line. A fault becomes the parser's error.
func Parse(p *syntax.Parser, allowed Set) *Options {
	o := &Options{Tracks: 1}
	for p.More() {
		i := slices.IndexFunc(keywords, func(k keyword) bool { return p.Take(k.text) })
		switch {
		case i < 0:
			p.FailKeyword()
		case keywords[i].option&allowed == 0, o.Has(keywords[i].notAfter):
			p.FailParameter()
		default:
			o.Add(keywords[i].option)
			o.takeValue(p, keywords[i].option)
		}
	}
	return o
}

func (o *Options) takeValue(p *syntax.Parser, option Set) {
	switch option {
	case SN:
		o.SourceName = p.DiskName()
	case ODN:
		o.OldName = p.DiskName()
	case NDN:
		o.NewName = p.DiskName()
	case SPW:
		o.SourcePassword = p.Password()
	case ODPW:
		o.OldPassword = p.Password()
	case NDPW:
		o.NewPassword = p.Password()
	case SPDN:
		p.Decimal(0, disk.DriveEntries-1) // The source's geometry is detected.
	case DPDN:
		o.DestinationEntry = p.Decimal(0, disk.DriveEntries-1)
	case DDSL:
		o.DirectoryLump = p.Decimal(1, math.MaxUint8)
	case DDGA:
		o.DirectoryGranules = p.Digit(disk.MinDDGA, disk.MaxDDGA)
	case PFST:
		o.FirstTrack = p.Number(0, math.MaxUint8)
	case PFTC:
		o.Tracks = p.Number(1, math.MaxUint8)
	case Extension:
		o.Extension = p.Extension()
	case ILF, XLF:
		o.List = syntax.Heeded(p.Argument())
	}
}

// FitCopy reports whether the options make sense together for a copy of a whole
// disk. One of FMT and NFMT must have been given or added.
func (o *Options) FitCopy() bool {
	const aboutNewDirectory = DDSL | DDGA
	const aboutNewLabel = KDN | KDD | NDN | NDPW | USD
	switch {
	case o.Has(byFile) && !o.Has(CBF):
		return false
	case o.Has(FMT):
		return true
	case o.Has(CBF):
		return !o.Has(aboutNewDirectory | aboutNewLabel)
	}
	return !o.Has(aboutNewDirectory)
}
