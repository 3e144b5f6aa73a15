package fs_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"pgregory.net/rapid"

	"example.com/dosfamily/fs"
)

func TestHostTextInEveryForm(t *testing.T) {
	text := fs.Text{Newline: "\r\n", Charset: charmap.ISO8859_1}
	for _, host := range []string{
		"ä\n\nb\n", "ä\r\n\r\nb\r\n", "ä\r\rb\r", "ä\n\nb", "\uFEFFä\n\r\nb", "a\u0308\n\nb\n",
		"\xFF\xFE\xE4\x00\n\x00\n\x00b\x00", "\xFE\xFF\x00\xE4\x00\n\x00\n\x00b", "\xE4\x00\n\x00\n\x00b\x00", "\x00\xE4\x00\n\x00\n\x00b",
	} {
		if got, err := text.FromHost([]byte(host)); string(got) != "\xE4\r\n\r\nb\r\n" {
			t.Errorf("%q gives %q (error: %v)", host, got, err)
		}
	}
	if got, err := text.ToHost([]byte("\xE4\r\n")); string(got) != "ä\n" {
		t.Errorf("ToHost gives %q (error: %v)", got, err)
	}
	_, err := text.FromHost([]byte("a\nb\n€"))
	if char, ok := errors.AsType[*fs.CharError](err); !ok || char.Line != 3 || !strings.Contains(err.Error(), "€") {
		t.Errorf("a missing character gives %v", err)
	}
	for _, binary := range []string{"a\x00b", "caf\xE9\n", "\x1B[2J", "\xFF\xFE\x01\x00"} {
		_, err := text.FromHost([]byte(binary))
		wantError(t, err, fs.ErrBinary)
	}
}

func TestHostNamesAreSafeAndReversible(t *testing.T) {
	for name, want := range map[string]string{
		"..": "%2E%2E", "../X": "%2E.%2FX", "con.txt": "%63on.txt", "LPT1": "%4CPT1", "A ": "A%20", "": "%", "OS.INIT": "OS.INIT",
	} {
		if got := (fs.Naming{}).HostName(name); got != want {
			t.Errorf("%q is %q on the host, want %q", name, got, want)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		naming := fs.Naming{Separator: rapid.SampledFrom([]rune{0, '/'}).Draw(t, "separator")}
		char := rapid.OneOf(rapid.Byte(), rapid.SampledFrom([]byte(`./\% 2EF`)))
		name := fs.NameString(rapid.SliceOfN(char, 1, 8).Draw(t, "name"))
		host := naming.HostName(name)
		if !filepath.IsLocal(host) || host[0] == '.' || strings.ContainsAny(host, `/\:`) || fs.Printable(host) != host {
			t.Fatalf("%q is not safe", host)
		}
		if back, err := naming.DiskName(host); back != name || err != nil {
			t.Fatalf("%q comes back as %q (error: %v)", host, back, err)
		}
	})
}

func TestPrintable(t *testing.T) {
	if got := fs.Printable("a\x1B\x7F\u009B\u202Eé\xFF"); got != "a␛␡\uFFFD\uFFFDé\uFFFD" {
		t.Errorf("got %q", got)
	}
}

func TestAttrParser(t *testing.T) {
	p := fs.Attrs{"b": "true", "i": "7", "w": "C0DE", "x": "0102", "t": "é"}.Parser()
	if !p.Bool("b", false) || p.Int("i", 0, 0, 7) != 7 || p.Word("w", 0) != 0xC0DE || p.Int("none", 3, 0, 9) != 3 ||
		string(p.Bytes("x", nil, 2)) != "\x01\x02" || string(p.Text("t", nil, 1)) != "\xE9" || p.Err() != nil {
		t.Errorf("good values are misread (error: %v)", p.Err())
	}
	p = fs.Attrs{"i": "8"}.Parser()
	if p.Int("i", 1, 0, 7) != 1 || !strings.Contains(p.Err().Error(), "from 0 to 7") {
		t.Errorf("a bad value gives %v", p.Err())
	}
}
