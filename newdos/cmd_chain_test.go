package newdos_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding/unicode"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell"
)

func TestChainFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "/./4GO\n/./0GO\nCREATE A\n/./3MIDDLE\nRENAME A B\nERROR 24\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, "\n", "\r\n"))
	must(t, err)
	screenOf := func(text string, options []fs.Option) (string, error) {
		var screen bytes.Buffer
		sys, mem := newdos.New(newdos.Config{Console: shell.NewConsole(nil, &screen)}), afero.NewMemMapFs()
		must(t, errors.Join(afero.WriteFile(mem, "/job.jcl", []byte(text), 0o644), sys.Mount(0, mem, "/", options...)))
		err := sys.Run(t.Context(), "DO JOB")
		return strings.Join(strings.Fields(screen.String()), " "), err
	}
	for _, options := range [][]fs.Option{nil, {fs.HostText()}} {
		for _, text := range []string{
			clean, utf16, "\uFEFF" + clean, strings.TrimSuffix(clean, "\n"), strings.ReplaceAll(clean, "\n", "\r"),
			strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\n\n"), strings.ReplaceAll(clean, "\n", " \n"),
		} {
			got, err := screenOf(text, options)
			must(t, err)
			wantEqual(t, "the screen", got, "CREATE A MIDDLE RENAME A B ERROR 24 FILE NOT IN DIRECTORY")
		}
		_, err := screenOf("STMT A\nSTMT Ü\n", options)
		if bad, ok := errors.AsType[*fs.CharError](err); !ok || bad.Line != 2 {
			t.Errorf("a foreign character gives %v", err)
		}
	}
}

// readLine reads a line to 7100H, and shows it again.
const readLine = "210071 0605 CD4000 CD6744"

func TestChainFileAnswersPrograms(t *testing.T) {
	for option, want := range map[string]string{"AT=Y": "KEYS\nLINE\nLINE\nK", "AT=N": "KEYS\nLINE\nLINE\nT"} {
		b := newBench(t, newdos.Config{}, "T")
		b.program("KEYS", readLine+" CD4900 CD3300 C9", "")
		b.put(0, "JOB/JCL", "KEYS\rLINE\r/./2\rK\r")
		b.run("SYSTEM 0 "+option, "BOOT")
		_ = b.try("DO JOB") // with AT=N the last line is left to be a command
		b.shows(want)
	}
}

func TestChainFileUnderDOSCall(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.program("CALLER", "210071 CD1944 "+readLine+" C9", "DO JOB\r")
	b.put(0, "JOB/JCL", "STMT INSIDE\r/./5Y\rINPUT\rSTMT OUTSIDE\r")
	b.run("CALLER")
	wantEqual(t, "the screen", b.screen.String(), "\nSTMT INSIDE\nINPUT\nINPUT\n\nSTMT OUTSIDE\n")
}
