package macro

import (
	"bytes"
	"strings"
	"testing"
)

var examples = []struct{ text, args, want string }{
	{"%0 %1,%a", "M,X,,,,,,,,,TEN", "M X,TEN"},
	{"A[ %1[ %2][ %3]]", "M, 1 ,,3", "A 1 3"},
	{"A[ %1[ %2]]", "M,,2", "A"},
	{"[%2][%-2T][%+1!][%-1%+2no]", "M,1", "T!"},
	{`\[\%1\\%1\]\` + "\rB", "M,X", `[%1\X]B`},
	{"(%1)[(%2)]", `M,"A, 'B'",''`, "(A, 'B')()"},
	{"[%1\rA\r]B", "M", "B"},
	{strings.Repeat("[", 15) + "%0" + strings.Repeat("]", 15), "M", "M"},

	{"\r%1", "M", "line 2: no parameter is given for %1"},
	{"%-1", "M", "line 1: %-1 stands outside a conditional"},
	{"5%", "M", `line 1: a % has no digit or letter; write \% for the character`},
	{"[\r", "M", "line 1: a [ is not closed"},
	{"]", "M", `line 1: a ] has no [; write \] for the character`},
	{strings.Repeat("[", 16), "M", "line 1: conditionals are nested more than 14 deep"},
	{strings.Repeat("%0", 128), "MM", "line 1 of the result is longer than 255 characters"},
	{"", `M,"A`, `a closing " is missing`},
}

func expand(text, args string) ([]byte, error) {
	parameters, err := Split(args)
	if err != nil {
		return nil, err
	}
	return Expand([]byte(text), parameters)
}

func TestExpand(t *testing.T) {
	for _, x := range examples {
		got, err := expand(x.text, x.args)
		if err != nil {
			got = []byte(err.Error())
		}
		if string(got) != x.want {
			t.Errorf("%q with %s gives %q, want %q", x.text, x.args, got, x.want)
		}
	}
}

func FuzzExpand(f *testing.F) {
	for _, x := range examples {
		f.Add(x.text, x.args)
	}
	f.Fuzz(func(t *testing.T, text, args string) {
		got, err := expand(text, args)
		if err == nil && !strings.ContainsAny(text, `%[]\`) && !bytes.Equal(got, []byte(text)) {
			t.Errorf("plain %q becomes %q", text, got)
		}
	})
}
