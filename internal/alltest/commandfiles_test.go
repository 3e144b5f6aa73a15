package alltest

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding/unicode"

	"example.com/dosfamily/fs"
)

// commandFiles has for each system that has them a file's name, the command that
// runs it, and two commands that together make the file TWO.
var commandFiles = map[string]struct{ name, run, text string }{
	"newdos": {"JOB.JCL", "DO JOB", "CREATE ONE\nRENAME ONE TWO\n"},
	"pcos":   {"JOB", "+sJOB", "fn ONE\nfr ONE,TWO\n"},
	"ptdos":  {"JOB", "DO JOB", "CREATE ONE\nRENAME ONE,TWO\n$STOP\n"},
	"udos":   {"JOB", "DO JOB", "SAVE_TABS ONE\nRENAME ONE TWO\n"},
}

func TestCommandFilesAsPeopleSaveThem(t *testing.T) {
	for name, job := range commandFiles {
		s := systemNamed(name)
		run := func(hostName, text string, options []fs.Option) error {
			dir := filepath.Join(t.TempDir(), "Mes disquettes été")
			must(t, os.Mkdir(dir, 0o755))
			must(t, os.WriteFile(filepath.Join(dir, hostName), []byte(text), 0o644))
			m := s.start(t, nil)
			must(t, m.Mount(0, afero.NewOsFs(), dir, options...))
			if err := m.Run(t.Context(), job.run); err != nil {
				return err
			}
			_, err := os.Stat(filepath.Join(dir, "TWO"))
			return err
		}
		ended := func(end string) string { return strings.ReplaceAll(job.text, "\n", end) }
		utf16 := func(order unicode.Endianness) string {
			text, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(ended("\r\n"))
			must(t, err)
			return text
		}
		for _, options := range [][]fs.Option{nil, {fs.HostText()}} {
			for _, text := range []string{
				job.text, ended("\r"), ended("\r\n"), "\n" + ended("\n\n"), ended(" \n"), "\uFEFF" + job.text,
				utf16(unicode.LittleEndian), utf16(unicode.BigEndian), strings.TrimSuffix(job.text, "\n"),
			} {
				if err := run(job.name, text, options); err != nil {
					t.Errorf("%s: %q: %v", name, text, err)
				}
			}
			if s.format.Names.FoldCase {
				must(t, run(strings.ToLower(job.name), job.text, options))
			}
			err := run(job.name, "\n€"+job.text, options)
			if lacking, ok := errors.AsType[*fs.CharError](err); !ok || lacking.Char != '€' || lacking.Line != 2 {
				t.Errorf("%s: a character that it lacks gives %v", name, err)
			}
		}
	}
}
