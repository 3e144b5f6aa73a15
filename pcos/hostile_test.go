package pcos_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

func inUTF16(text string) string {
	out := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(text)) {
		out = append(out, byte(unit), byte(unit>>8))
	}
	return string(out)
}

func TestProceduresAsPeopleSaveThem(t *testing.T) {
	const text = "fc %n 0:letter.txt,1:\nfc 0:brief.txt,1:letter.txt\ny\nfl letter.txt\n"
	run := func(text string, options ...fs.Option) string {
		m := newMachine(t, pcos.Config{}, "")
		must(t, errors.Join(afero.WriteFile(m.host, "my földer/job", []byte(text), 0o644), m.Mount(10, m.host, "my földer", options...)))
		return strings.ReplaceAll(m.run("+s10:job"), "1> \n", "")
	}
	want := run(text)
	for name, saved := range map[string]string{
		"CR": strings.ReplaceAll(text, "\n", "\r"), "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "RS": strings.ReplaceAll(text, "\n", "\x1E"),
		"BOM": "\uFEFF" + text, "UTF-16": inUTF16(text), "no last newline": strings.TrimSpace(text), "blank lines": text + "\n\n",
	} {
		if raw, converted := run(saved), run(saved, fs.HostText()); raw != want || converted != want || !strings.Contains(want, "Sch|ne") {
			t.Errorf("%s shows\n%s\nand as host text\n%s\nwant\n%s", name, raw, converted, want)
		}
	}
}

func TestBadProcedures(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.console.HostCommand = func(_ context.Context, line string) error {
		t.Errorf("a file ran %s", line)
		return nil
	}
	for name, text := range map[string]string{
		"self": "+sself", "ping": "-s,+spong", "pong": "-s,+sping", "mount": "!mount 1 /", "wait": "fm readme\n!mount 1 /\n!quit\nq",
		"binary": "vq\x00\x01", "accent": "vq\nfl é",
	} {
		m.put(0, name, text, nil)
	}
	m.fails("+sself", pcos.ErrFileOpen)
	m.fails("+sping", shell.ErrRunaway)
	m.fails("+smount", pcos.ErrCommandNotFound)
	m.run("+swait")
	m.fails("+sbinary", fs.ErrBinary)
	if lack, ok := errors.AsType[*fs.CharError](m.Run(t.Context(), "+saccent")); !ok || lack.Line != 2 || lack.Char != 'é' {
		t.Errorf("a character that the system lacks gives %v", lack)
	}
	m.fails("vq "+strings.Repeat("x", 300), pcos.ErrParameter)
}

func TestOddNamesStayText(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	disk := m.Drives().Drive(0).Disk().Volumes()[0]
	for _, name := range []string{"\x1B[2J\nx", "../x", "CON", "é"} {
		must(t, disk.Write(name, []byte("\x1B]0;title\a"), nil))
	}
	if shown := m.run("vl", "vq", "fl *", "fc *,1:", "ff %n", "fk %n *"); strings.ContainsAny(shown, "\x1B\a") || !strings.Contains(shown, "?[2J?x") {
		t.Errorf("the screen has %q", shown)
	}
	if files, _ := m.Drives().Drive(1).List(); len(files) != 9 {
		t.Errorf("%d files were copied", len(files))
	}
}

func TestBootNeedsBasic(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.run("sb 9", "vp 0:,pw")
	must(t, m.Boot(t.Context()))
	m.shows("sb", "Files = 3")
	m.fails("fl readme", pcos.ErrVolumeNotEnabled)
	m.put(1, "INIT.BAS", "!mount 0 /", nil)
	if err := m.Boot(t.Context()); !errors.Is(err, pcos.ErrLoadFile) || !strings.Contains(err.Error(), "1:INIT.BAS needs Olivetti's BASIC") {
		t.Errorf("Boot gives %v", err)
	}
}

func savedConfiguration(t testing.TB) string {
	data, err := os.ReadFile("testdata/version1.sav")
	must(t, err)
	return string(data)
}

func TestSavedConfigurationOpensWhole(t *testing.T) {
	host := afero.NewMemMapFs()
	must(t, errors.Join(afero.WriteFile(host, "/PCOS.SAV", []byte(savedConfiguration(t)), 0o644), afero.WriteFile(host, "/text", []byte("Grüße\n"), 0o644)))
	m := machine{t: t, screen: new(strings.Builder)}
	m.System = pcos.New(pcos.Config{Console: shell.NewConsole(strings.NewReader("y\n"), m.screen)})
	must(t, m.Mount(0, host, "/", fs.HostText()))
	for line, want := range map[string]string{
		"ss": "Verify = 1 (On)\n Extent size = 4  Display = 1", "sb": "Files = 5", "sf": "LEDGER", "sc com:": "Baud rate = 1200",
		"sd": "Drucker:", "pk": "#  : vq 1:", "ck &C3": "CODE =   8", "dc %m": "eprint.sav", "fl text": "Grüße",
	} {
		m.shows(line, want)
	}
	m.run("ps")
	if m.get(0, "PCOS.SAV") != savedConfiguration(t) {
		t.Errorf("saved again, it is %s", m.get(0, "PCOS.SAV"))
	}
}

func TestNewerConfigurationIsRefused(t *testing.T) {
	newer := strings.Replace(savedConfiguration(t), `"Version":1`, `"Version":2`, 1)
	m := newMachine(t, pcos.Config{}, "y\ny\n")
	m.put(1, "PCOS.SAV", newer, nil)
	must(t, errors.Join(m.Eject(1), m.Mount(0, m.host, "320k.img")))
	_, atStart := m.ReadCommand(t.Context())
	for _, err := range []error{atStart, m.Run(t.Context(), "pr"), m.Run(t.Context(), "ps"), m.Boot(t.Context())} {
		if !errors.Is(err, pcos.ErrLoadFile) || !strings.Contains(err.Error(), "later version") {
			t.Errorf("the error is %v", err)
		}
	}
	if m.get(0, "PCOS.SAV") != newer {
		t.Error("the file was changed")
	}
}

func FuzzConfiguration(f *testing.F) {
	f.Add(savedConfiguration(f))
	f.Add(strings.Replace(savedConfiguration(f), `"Country":1`, `"Country":9`, 1))
	f.Fuzz(func(t *testing.T, file string) {
		m := newMachine(t, pcos.Config{}, "")
		if m.Drives().Drive(0).Write("saved", []byte(file), nil) == nil && m.Run(t.Context(), "pr saved") == nil {
			m.run("ss", "sd", "pk", "dc %m", "la 'x'", "vq", "he vq")
		}
	})
}

func FuzzCommandLines(f *testing.F) {
	for _, seed := range []string{
		"fc %a *.txt,1: +dlog\nfk *\ny\nrk readme\nva", "+sbackup.pro\nvc 0: 1:\ny", "pk '#',13,'x'\n#\nck &C3,'a'\nsl 12",
		"ed %b readme\nx\n\x18\nrf f\nwf f", "ss 1/2/3,,,2,1\nsf on,,1,1,we,,'t'\nls\nla 'x',1,2,3,1", "fm readme\n\n\na\nff\ny\nps\ny\npr",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, keys string) {
		m := newMachine(t, pcos.Config{}, keys)
		must(t, shell.Loop(t.Context(), m, m.console, func(error) {}))
		for _, drive := range m.Drives().All() {
			if problems := drive.Check().Problems; len(problems) > 0 || strings.Contains(m.screen.String(), "\x1B") {
				t.Errorf("the disk has %v, and the screen %q", problems, m.screen)
			}
		}
	})
}
