package args

import (
	"slices"
	"testing"

	"example.com/dosfamily/ptdos/internal/disk"
)

func TestParse(t *testing.T) {
	l, err := Parse(" *, B C,,/1,s=-e,*,S=A,4,,", 4, UnitKey, OptionsKey, KeepOpenKey)
	if err != nil || !slices.Equal(l.Positional, []string{"*", "BC", "", "4"}) || l.Value(UnitKey) != "1" || !l.Has(KeepOpenKey) {
		t.Errorf("got %+v, %v", l, err)
	}
	if l.At(4) != "" || len(l.From(9)) != 0 {
		t.Error("an argument that was left out is not empty")
	}
	if options, err := l.Options("AE"); err != nil || !options['A'] || !options.Off('E') || options.Off('X') {
		t.Errorf("the options are %v, %v", options, err)
	}
	for text, want := range map[string]error{"A,B": ErrSyntax, "X=1": ErrSyntax, "/0,/1": ErrSyntax, "S=": ErrOptionExpected} {
		if _, err := Parse(text, 1, UnitKey, OptionsKey); err != want {
			t.Errorf("%s gives %v, want %v", text, err, want)
		}
	}
}

func TestParseRange(t *testing.T) {
	for text, want := range map[string]struct {
		first, count int
		err          error
	}{
		"":          {0x100, NoEnd, nil},
		">10:D":     {0x100, 10, nil},
		"10,1F":     {0x10, 0x10, nil},
		"17:Q,,>2":  {15, 2, nil},
		"1,2,3":     {err: ErrSyntax},
		"10,F":      {err: ErrIllegalAddress},
		"1:Z":       {err: ErrIllegalAddress},
		"1,>":       {err: ErrCountExpected},
		"1,>100000": {err: ErrIllegalCount},
	} {
		first, count, err := ParseRange(Split(text), 0x100)
		if err != want.err || err == nil && (first != want.first || count != want.count) {
			t.Errorf("%q gives %X, %d, %v", text, first, count, err)
		}
	}
}

func TestSingleArguments(t *testing.T) {
	if size, rest, err := CutBlockSize([]string{"!40", "A"}, 1); size != 0x40 || len(rest) != 1 || err != nil {
		t.Errorf("!40 gives %X, %v, %v", size, rest, err)
	}
	if number, err := ParseFileNumber("#1A"); number != 0x1A || err != nil {
		t.Errorf("#1A gives %X, %v", number, err)
	}
	if name, isALS8 := CutALS8("OLD<a>"); name != "OLD" || !isALS8 {
		t.Errorf("OLD<a> gives %s, %v", name, isALS8)
	}
	if CheckName("#1") == nil || CheckName("") == nil || CheckName("A") != nil {
		t.Error("CheckName is wrong")
	}
	for text, want := range map[string]disk.Protection{"R": disk.NoRead, "+R-K": disk.NoRead | disk.NoWrite, "": 0} {
		if got, err := ParseProtection(text, disk.NoKill|disk.NoWrite); got != want || err != nil {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestSelection(t *testing.T) {
	for text, want := range map[string]bool{
		"": true, "hello.s": true, "HE>": true, "<.S": true, "<LL>": true, "X,T=.,H>": true, "HELLO": false, "<HE": false, "T=I": false,
	} {
		l, _ := Parse(text, Any, TypeKey)
		s, err := ParseSelection(l, nil)
		if err != nil || s.Picks("Hello.s", disk.Spec{Type: disk.TypeData}) != want {
			t.Errorf("%q does not give %v (error: %v)", text, want, err)
		}
		if s.Picks("Hello.s", disk.Spec{Type: disk.TypeData, Protection: disk.NoInfo}) {
			t.Errorf("%q picks a hidden file", text)
		}
	}
	for text, want := range map[string]error{"NINELONG9": ErrNameTooLong, "A/1": ErrIllegalName, "T=XY": ErrIllegalType} {
		l, _ := Parse(text, Any, TypeKey)
		if _, err := ParseSelection(l, nil); err != want {
			t.Errorf("%q gives %v, want %v", text, err, want)
		}
	}
}
