package filespec

import (
	"testing"

	"example.com/dosfamily/pcos/internal/disk"
)

func TestParse(t *testing.T) {
	rules := Rules{Forbidden: "$"}
	for text, want := range map[string]File{
		"":                {},
		"1:":              {Volume: Volume{ID: "1"}},
		"a*.t?t":          {Name: "a*.t?t"},
		"WORK/v:notes/pw": {Volume{"WORK", "v"}, "notes", "pw"},
	} {
		if got, ok := rules.Parse(text); got != want || !ok {
			t.Errorf("%q gives %+v and %v, want %+v", text, got, ok, want)
		}
	}
	for _, text := range []string{":a", "*:a", "1:a:b", "a/p*", "a b", "a$", "fifteen.letters"} {
		if _, ok := rules.Parse(text); ok {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestSelects(t *testing.T) {
	for _, test := range []struct {
		pattern      string
		hidden, want bool
	}{
		{"", false, true}, {"banana", false, true}, {"*", false, true}, {"b*na", false, true}, {"?a*a**", false, true},
		{"Banana", false, false}, {"b*n", false, false}, {"banana?", false, false}, {"x*", false, false},
		{"banana", true, true}, {"b*", true, false}, {"", true, false},
	} {
		file := new(disk.File)
		file.Name = "banana"
		file.Hidden = test.hidden
		if got := (File{Name: test.pattern}).Selects(file); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

func TestOrAll(t *testing.T) {
	for text, want := range map[string]string{"1:": "1:*", "1/v:/pw": "1/v:*/pw", "1:a": "1:a", "a": "a", "": "", "/pw": "/pw"} {
		if got := OrAll(text); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}
