package editor

import (
	"context"
	"errors"
	iofs "io/fs"
	"regexp"
	"strings"
	"testing"

	"example.com/dosfamily/shell"
)

var caret = regexp.MustCompile(`\^[@-_]`)

// typed turns ^X into that control key, and | into a line end.
func typed(keys string) string {
	keys = caret.ReplaceAllStringFunc(keys, func(key string) string { return string(key[1] - ctrl) })
	return strings.ReplaceAll(keys, "|", "\n")
}

var errFull = errors.New("the disk is full")

// shelf holds files as their lines joined by |. The file ro is read-only, and
// full cannot be saved.
type shelf map[string]string

func (files shelf) open(name string, create bool) (*File, error) {
	text, exists := files[name]
	if !exists && !create {
		return nil, iofs.ErrNotExist
	}
	file := &File{Name: name, Save: func(lines []string) error {
		if name == "full" {
			return errFull
		}
		files[name] = strings.Join(lines, "|")
		return nil
	}}
	if text != "" {
		file.Lines = strings.Split(text, "|")
	}
	if name == "ro" {
		file.Save = nil
	}
	return file, nil
}

func runPiped(ctx context.Context, files shelf, name, keys string) (string, error) {
	var out strings.Builder
	e := Editor{Console: shell.NewConsole(strings.NewReader(typed(keys)), &out), Width: 12, Open: files.open}
	err := e.Run(ctx, name)
	return out.String(), err
}

func TestFunctions(t *testing.T) {
	const start = "one|two|three"
	for _, test := range []struct{ name, keys, want, shows string }{
		{"lines of text", "|a||b", "|a||b|one|two|three", ""},
		{"overwrite", "^N|ON", "ONe|two|three", ""},
		{"insert", "^N^F^T1xx^T1y", "oxxye|two|three", ""},
		{"backspace", "^N^E^H^N^H^N^T1^H", "on|t o|hree", ""},
		{"delete and erase", "^N|^D|^N^F^K", "ne|t|three", ""},
		{"restore", "^Nxxxx^R", start, ""},
		{"move lines", "^N^Y^Y^U^U", "three|one|two|one|two", ""},
		{"second deletion", "^N^Y^N^Y^P^U", "two|three", ""},
		{"split", "^N^F^O3", "o|ne|two|three", ""},
		{"join", "^N^T3^T3^O=^T3", "onetwothree", ""},
		{"join what fits", "^N^Exxxxxxx^T3", "onexxxxxxxtw|o|three", ""},
		{"tabs", "^N^I^Ia^I^Zb^A^Z^Z^Bc", "onec    b|two|three", ""},
		{"bottom", "^T=x", start + "|x", ""},
		{"scroll", "^O9^O9^T9a^O0^T-^N^]b^O-^T0", "ane|bwo|three", ""},
		{"goto", "^[|GOTO 2|^[|x|^[|goto 99|^[|y", "one|xwo|yhree", ""},
		{"delete to the mark", "^O7^N^N^N^O7^O=^N^[|DELETE|^[^U", "three|one|two", ""},
		{"go to the mark", "^N^O7^T=^Gx", "one|x|two|three", ""},
		{"no mark", "^G^[|DELETE|^[", start, noMark},
		{"search", "^[|e|^W^WE^W^O8^O8X", "onX|two|thrEe", "String not found"},
		{"search unentered", "^[tw^WT", "one|Two|three", ""},
		{"nothing sought", "^W", start, "Nothing to search for"},
		{"control characters", "^N^Vg^V?", "\a\x7Fe|two|three", ""},
		{"abort", "^Nx^Q^Q", start, "Confirm Abort"},
		{"abort taken back", "^Nx^Q^F^Q", "xne|two|three", "Confirm Abort"},
		{"save", "^Nx^Sy^Q^O6", "xne|two|three", "File saved"},
		{"no such function", "^Ox", start, "No such function"},
		{"window", "^L", start, "---- TOP ---\none\ntwo\nthree\n---- BOTTOM"},
	} {
		t.Run(test.name, func(t *testing.T) {
			files := shelf{"f": start}
			shown, err := runPiped(t.Context(), files, "f", test.keys+"|^X|")
			if err != nil || files["f"] != test.want || !strings.Contains(shown, test.shows) {
				t.Errorf("the file is %q (%v), want %q; the screen is\n%s", files["f"], err, test.want, shown)
			}
		})
	}
}

func TestFiles(t *testing.T) {
	files := shelf{"f": "one|a line that is too long", "ro": "kept", "full": ""}
	if _, err := runPiped(t.Context(), files, "f", "^N^Y^[|FILE no|n|FILE g|y|^[^U^X^N^Px^X"); err != nil {
		t.Fatal(err)
	}
	if files["f"] != "x line that is too long" || files["g"] != "one" || len(files) != 4 {
		t.Errorf("the files are %q", files)
	}
	if shown, err := runPiped(t.Context(), files, "ro", "^Nx^Y^S^X"); err != nil || strings.Count(shown, readOnly) != 3 {
		t.Errorf("a read-only file gives %v and\n%s", err, shown)
	}
	if shown, err := runPiped(t.Context(), files, "new", "n"); err != nil || !strings.Contains(shown, "ok to create?") {
		t.Errorf("declining to create gives %v and\n%s", err, shown)
	}
}

func TestPipedFailures(t *testing.T) {
	for keys, want := range map[string]string{
		"x|^X": errFull.Error(), "x": shell.ErrInputEnded.Error(), "é|^X": "no character 'é'", "thirteen long|^X": "room for 12",
	} {
		if _, err := runPiped(t.Context(), shelf{"full": ""}, "full", keys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", keys, err, want)
		}
	}
}

// terminal is a small screen with a list of keys to come.
type terminal struct {
	shell.Terminal
	shown strings.Builder
	keys  []shell.Key
}

func (t *terminal) Write(text []byte) (int, error) { return t.shown.Write(text) }
func (t *terminal) Size() (columns, rows int)      { return 40, 7 }

func (t *terminal) ReadKey(context.Context) (key shell.Key, err error) {
	if len(t.keys) == 0 {
		return 0, shell.ErrInputEnded
	}
	key, t.keys = t.keys[0], t.keys[1:]
	if key == 'C'-ctrl {
		return 0, shell.ErrInterrupted
	}
	return key, nil
}

func TestTerminal(t *testing.T) {
	term := &terminal{keys: []shell.Key{
		shell.KeyDown, shell.KeyEnd, 'x', shell.KeyPageDown, shell.KeyInsert, shell.KeyEscape, 'q', 'S' - ctrl, 'C' - ctrl, 'C' - ctrl,
	}}
	file, _ := shelf{"full": strings.Repeat("-", 50) + "end|\x1b[2J|3|4|5"}.open("full", false)
	e := Editor{Console: shell.NewTerminalConsole(term), Width: 60}
	if err := e.Edit(t.Context(), file); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"\x1b[?1049h", "endx", "\x1b[7m[\x1b[m[2J", "BOTTOM", "[insert]", "> q", errFull.Error(), "Confirm Abort", "\x1b[?1049l"} {
		if !strings.Contains(term.shown.String(), want) {
			t.Errorf("the terminal never shows %q", want)
		}
	}
}

func FuzzKeys(f *testing.F) {
	f.Add("^N^O7^Y^U^T3^O3ab^[|DELETE|FILE f|^W^X^X")
	f.Fuzz(func(t *testing.T, keys string) {
		files := shelf{"f": "one|two"}
		_, _ = runPiped(t.Context(), files, "f", keys) // most inputs end too soon
		for _, text := range files {
			for l := range strings.SplitSeq(text, "|") {
				if len(l) > 12 {
					t.Errorf("the line %q is too long", l)
				}
			}
		}
	})
}
