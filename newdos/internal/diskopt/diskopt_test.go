package diskopt

import (
	"errors"
	"testing"

	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
)

var (
	errKeyword   = errors.New("keyword")
	errParameter = errors.New("parameter")
)

func parse(text string, allowed Set) (*Options, error) {
	p := syntax.NewParser(text, syntax.Errors{Keyword: errKeyword, Parameter: errParameter, Filespec: errParameter})
	o := Parse(p, allowed)
	return o, p.Err()
}

func TestValues(t *testing.T) {
	got, err := parse(",SN=A,ODN=B,NDN=C,SPW=D,ODPW=E,NDPW=F,SPDN=1,DPDN=2,DDSL=30,DDGA=4,/BAS,ILF=LIST/TXT:1", ForDiskCopy)
	want := Options{
		given:      SN | ODN | NDN | SPW | ODPW | NDPW | SPDN | DPDN | DDSL | DDGA | Extension | ILF,
		SourceName: "A", OldName: "B", NewName: "C",
		SourcePassword: disk.HashPassword("D"), OldPassword: disk.HashPassword("E"), NewPassword: disk.HashPassword("F"),
		DestinationEntry: 2, DirectoryLump: 30, DirectoryGranules: 4, Tracks: 1, Extension: "BAS", List: "LIST/TXT:1",
	}
	if err != nil || *got != want {
		t.Errorf("the options are %+v (%v), want %+v", *got, err, want)
	}
	if got, err := parse(" PFST=10H PFTC=2", ForFormat); err != nil || got.FirstTrack != 16 || got.Tracks != 2 {
		t.Errorf("the options are %+v (%v)", *got, err)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]error{
		",NDMW,N": nil, ",KDD,BDU": nil, ",BDU,KDD": errParameter, ",Y,ODPW=X": errParameter, ",RWF": errParameter,
		",DDGA=7": errParameter, ",DDGA=22": errKeyword, ",NO": errKeyword, ",SPW": errKeyword, ",FMT,": errKeyword,
	} {
		if _, err := parse(text, ForDiskCopy); err != want {
			t.Errorf("%q gives %v, want %v", text, err, want)
		}
	}
}

func TestFitCopy(t *testing.T) {
	for given, want := range map[Set]bool{
		FMT | DDSL: true, NFMT | DDSL: false, NFMT | NDN: true, NFMT | CBF | NDN: false, NFMT | CBF | Y: true, FMT | USR: false,
	} {
		if got := (&Options{given: given}).FitCopy(); got != want {
			t.Errorf("the options %b fit: %t", given, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(",FMT,CBF,/BAS,ILF=A:1,DDGA=3,DPDN=4")
	f.Fuzz(func(t *testing.T, text string) {
		o, err := parse(text, ForDiskCopy)
		if err == nil && (o.Has(^ForDiskCopy) || o.Has(FMT) && o.Has(NFMT) || o.DestinationEntry >= disk.DriveEntries) {
			t.Errorf("%q is accepted as %+v", text, *o)
		}
	})
}
