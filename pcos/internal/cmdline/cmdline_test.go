package cmdline

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestSplit(t *testing.T) {
	for text, want := range map[string]Line{
		"":                      {},
		" +dlog,-dcons: ":       {Lasting: []string{"+dlog", "-dcons:"}},
		"+prt+cc vq":            {Lasting: []string{"+prt", "+cc"}, Command: "vq"},
		"fl a +dprt: , -dcons:": {Command: "fl a", Passing: []string{"+dprt:", "-dcons:"}},
		"fc a, +prt, b":         {Command: "fc a, b", Passing: []string{"+prt"}},
		"la 'a +b',1":           {Command: "la 'a +b',1"},
		"la 'open +prt":         {Command: "la 'open +prt"},
		",vq a-b+prt":           {Command: "vq a-b+prt"},
	} {
		if diff := cmp.Diff(want, Split(text)); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
}

// describe writes options with %, texts in quotes, and _ for what is left out.
func describe(args Args) string {
	var words []string
	for _, option := range args.Options {
		words = append(words, "%"+option)
	}
	for _, p := range args.Params {
		n, isNumber := p.Number()
		switch {
		case p.Absent():
			words = append(words, "_")
		case isNumber:
			words = append(words, fmt.Sprint(n))
		default:
			words = append(words, "'"+p.Text+"'")
		}
	}
	return strings.Join(append(words, args.Redirections...), " ")
}

func TestParse(t *testing.T) {
	for line, want := range map[string]string{
		"ss ,,,4":             "_ _ _ 4",
		"sb 1,,":              "1 _",
		"fk %N a , b %n":      "%n 'a' 'b' '%n'",
		"ss %n ,3":            "%n 3",
		`pk '1' "it's" ''`:    "'1' 'it's' ''",
		"sb &ff,&,&1g":        "255 0 1 'g'",
		"fl'a'b&2":            "'a' 'b' 2",
		"fl 65535 99999x":     "65535 '99999x'",
		"vq+prt 1:a-b+dx:+cc": "'1:a-b' +prt +dx: +cc",
	} {
		_, text := CutName(line)
		args, err := Syntax{MaxParams: 4, CommaEndsOption: true}.Parse(text)
		if got := describe(args); got != want || err != nil {
			t.Errorf("%s gives %s and %v, want %s", line, got, err, want)
		}
	}
	args, _ := Syntax{MaxParams: 4}.Parse(" %n ,3")
	if got := describe(args); got != "%n _ 3" || !args.Has('n') || args.Param(1).Position != 3 || args.Param(4).Position != 6 {
		t.Errorf("where a comma does not end an option, got %+v", args)
	}
}

func TestParseNamesTheBadParameter(t *testing.T) {
	for text, want := range map[string]ParamError{
		" a,'b":     {2, ErrQuote},
		" 65536":    {1, ErrTooLarge},
		" ,&10000":  {2, ErrTooLarge},
		" %n a b c": {4, ErrTooMany},
	} {
		_, err := Syntax{MaxParams: 3}.Parse(text)
		if got, ok := errors.AsType[*ParamError](err); !ok || *got != want {
			t.Errorf("%q gives %v, want %v", text, err, &want)
		}
	}
}

func TestSettingsFromParameters(t *testing.T) {
	number, word, on := 7, "odd", true
	if !(Param{}).SetNumber(&number, 1, 9) || !(Param{}).SetWord(&word, "even") || !(Param{}).SetSwitch(&on, "on", "off") {
		t.Error("an absent parameter is refused")
	}
	if (Param{Text: "10"}).SetNumber(&number, 1, 9) || (Param{Text: "5", Quoted: true}).SetNumber(&number, 1, 9) ||
		(Param{Text: "x"}).SetSwitch(&on, "on", "off") {
		t.Error("a bad parameter is accepted")
	}
	if number != 7 || word != "odd" || !on {
		t.Errorf("the settings have become %v, %v and %v", number, word, on)
	}
	Param{Text: "9"}.SetNumber(&number, 1, 9)
	Param{Text: "OFF"}.SetSwitch(&on, "on", "off")
	if number != 9 || on {
		t.Errorf("the settings are %v and %v, want 9 and false", number, on)
	}
}

func FuzzLine(f *testing.F) {
	f.Add("+prt fc %n 'a b',,&1f+dlog -s")
	f.Add("-\r0++")
	f.Fuzz(func(t *testing.T, text string) {
		line := Split(text)
		for _, word := range append(line.Lasting, line.Passing...) {
			if !isRedirection(word) {
				t.Errorf("%q is taken for a redirection", word)
			}
		}
		_, params := CutName(line.Command)
		if args, _ := (Syntax{MaxParams: 20}).Parse(params); len(args.Params) > 20 {
			t.Errorf("there are %d parameters", len(args.Params))
		}
	})
}
