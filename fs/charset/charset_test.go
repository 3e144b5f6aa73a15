package charset

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

func named(t *testing.T, name string) encoding.Encoding {
	e, err := Named(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestEveryCodeComesBack(t *testing.T) {
	for i, name := range Names() {
		if s := sets[i]; len(s.codes) != utf8.RuneCountInString(s.chars) {
			t.Errorf("%s has %d codes for %q", name, len(s.codes), s.chars)
		}
		e := named(t, name)
		for code := range 256 {
			want := string([]byte{byte(code)})
			char, _ := e.NewDecoder().String(want)
			got, err := e.NewEncoder().String(char)
			if unassigned := char == "\uFFFD"; unassigned != (err != nil) || unassigned && code < 128 || !unassigned && got != want {
				t.Errorf("%s: %02X is %q, which is % X (%v)", name, code, char, got, err)
			}
		}
	}
}

func TestTexts(t *testing.T) {
	for name, pair := range map[string][2]string{
		"German": {"Gr}~e aus K|ln\r\n", "Grüße aus Köln\r\n"}, "italian": {"perch] cos~", "perché così"},
		"swedish": {"Sm|rg}s", "Smörgås"}, "greek": {"\xC1\xD5\xC8\xCE\xC1", "ΑΘΗΝΑ"},
	} {
		// A long text in small pieces meets every short buffer.
		codes, text := strings.Repeat(pair[0], 999), strings.Repeat(pair[1], 999)
		e := named(t, name)
		if got, err := e.NewDecoder().String(codes); got != text {
			t.Errorf("%s decodes as %.20q, %v", name, got, err)
		}
		if got, err := e.NewEncoder().String(text); got != codes {
			t.Errorf("%s encodes as %.20q, %v", name, got, err)
		}
		if got, err := io.ReadAll(transform.NewReader(iotest.OneByteReader(strings.NewReader(text)), e.NewEncoder())); string(got) != codes {
			t.Errorf("%s encodes byte by byte as %.20q, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	german := named(t, "german")
	if _, err := german.NewEncoder().String("a{"); err == nil || !strings.Contains(err.Error(), "'{'") {
		t.Errorf("a brace gives %v", err)
	}
	if got, err := encoding.ReplaceUnsupported(german.NewEncoder()).String("é"); got != "\x1A" {
		t.Errorf("the replacement is %q, %v", got, err)
	}
	if _, err := Named("klingon"); err == nil || !strings.Contains(err.Error(), "german") {
		t.Errorf("an unknown name gives %v", err)
	}
}
