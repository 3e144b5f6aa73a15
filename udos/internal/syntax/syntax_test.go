package syntax

import (
	"slices"
	"strings"
	"testing"
)

func TestWords(t *testing.T) {
	if got := Words(" A,(B\tRL=80) "); !slices.Equal(got, []string{"A", "B", "RL=80"}) {
		t.Errorf("the words are %q", got)
	}
	word, rest := Word(", rl=8a;B")
	if key, value := Option(word); key != "RL" || value != "8a" || rest != ";B" {
		t.Errorf("the option is %q and %q, before %q", key, value, rest)
	}
}

func TestExpression(t *testing.T) {
	for text, want := range map[string]uint16{"2+3*4": 0x14, "a+b": 0x15, "-1": 0xFFFF, "1++1": 2, "12345": 0x2345, "7/2": 3, "1/0": 0xFFFF} {
		if got, ok := Expression(text); got != want || !ok {
			t.Errorf("%s is %04X (%v), want %04X", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "1+", "10H", "1%2"} {
		if _, ok := Expression(text); ok {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestParsePath(t *testing.T) {
	for text, want := range map[string]Path{
		"": {"", AnyDrive, ""}, "a.1_?": {"", AnyDrive, "a.1_?"}, "2": {"", 2, ""}, ":2/A": {"", 2, "A"}, "7/A": {"", 7, "A"},
		"$CON": {"CON", AnyDrive, ""}, "$X/A": {"X", AnyDrive, "A"}, "$X:0/A": {"X", 0, "A"},
	} {
		if got, err := ParsePath(text); got != want || err != nil {
			t.Errorf("%q is %v (%v), want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]error{"22/A": ErrDrive, "$X:*/A": ErrDrive, "9": ErrName, "A/B": ErrName, "$9": ErrDevice, strings.Repeat("A", 33): ErrName} {
		if _, err := ParsePath(text); err != want {
			t.Errorf("%q gives %v, want %v", text, err, want)
		}
	}
	if got := DriveName(AnyDrive) + DriveName(3); got != "*3" {
		t.Errorf("the drives are called %q", got)
	}
}

func TestMatch(t *testing.T) {
	for pattern, want := range map[string]bool{"TABLE.BIN": true, "*": true, "T*": true, "*A*E*.BIN": true, "T**N": true, "TABLE": false, "*BIN*N": false, "t*": false} {
		if Match(pattern, "TABLE.BIN") != want {
			t.Errorf("%s does not give %v", pattern, want)
		}
	}
}

func TestExpand(t *testing.T) {
	for line, want := range map[string]string{
		"#2#1": "BA", "X[1[2[#3]]]Y": "X12Y", "[[[X": "",
		"#3": ErrParameter.Error(), "#0": ErrFormal.Error(), "#X": ErrFormal.Error(), "#65": ErrFormal.Error(), "[]]": ErrUnbalanced.Error(),
	} {
		got, err := Expand(line, []string{"A", "B"})
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s gives %q, want %q", line, got, want)
		}
	}
}

func FuzzExpand(f *testing.F) {
	f.Add("COPY #1 $LP[[;COPY #2 $LP]]", "A B")
	f.Fuzz(func(t *testing.T, line, parameters string) {
		got, err := Expand(line, Words(parameters))
		if err == nil && (len(got) > maxExpansion+len(line)+len(parameters) || !strings.ContainsAny(line, "#[]") && got != line) {
			t.Errorf("%q becomes %q", line, got)
		}
	})
}

func TestCutLabel(t *testing.T) {
	type result struct {
		label, rest string
		ok          bool
	}
	for text, want := range map[string]result{
		"DISK Q=N":        {"DISK", " Q=N", true},
		"'TWO WORDS' Q=N": {"TWO WORDS", " Q=N", true},
		"'ADA%'S' S":      {"ADA'S", " S", true},
	} {
		if label, rest, ok := CutLabel(text); (result{label, rest, ok}) != want {
			t.Errorf("%s gives %q and %q (%v)", text, label, rest, ok)
		}
	}
	for _, text := range []string{"'OPEN", "'" + strings.Repeat("N", 25) + "'"} {
		if _, _, ok := CutLabel(text); ok {
			t.Errorf("%s is accepted", text)
		}
	}
}

func TestCutDecimal(t *testing.T) {
	for text, want := range map[string]uint16{" 12 X": 12, ",65537 X": 1, " X": 0} {
		if got, rest := CutDecimal(text); got != want || strings.TrimSpace(rest) != "X" {
			t.Errorf("%q gives %d and %q", text, got, rest)
		}
	}
}
