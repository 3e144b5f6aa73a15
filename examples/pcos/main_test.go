package main

import (
	"image/png"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell/repl"
)

const page = "../../docs/pcos.md"

func TestCorpus(t *testing.T)   { casetest.RunCorpus(t, program, pcos.Format, "cases") }
func TestEdges(t *testing.T)    { casetest.RunCorpus(t, program, pcos.Format, "edges") }
func TestPrograms(t *testing.T) { casetest.RunCorpus(t, program, pcos.Format, "programs") }
func TestCommands(t *testing.T) { casetest.Commands(t, program, page) }

func TestTour(t *testing.T) {
	casetest.Tour(t, program, page,
		"vq", "fl letter.txt", "+sbackup.pro", "fp letter.txt,secret", "fk letter.txt", "ep", "fk letter.txt",
		"fk b*", "y", "rk brief.txt", "fl %n brief.txt", "sl %n 1", "fl %n brief.txt", "vl +dcontents")
}

func TestDeviceFlags(t *testing.T) {
	var shown strings.Builder
	host := repl.Host{Fs: afero.NewMemMapFs(), Stdin: strings.NewReader(""), Stdout: &shown, Stderr: &shown}
	if err := afero.WriteFile(host.Fs, "in", []byte("n\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	args := []string{"-hardcopy", "s.png", "-serial-in", "in", "-serial-out", "out", "-c", "sp", "-c", "sp", "-c", "rs", "-c", "fk r* +scom: +dcom:"}
	if status := program.Run(t.Context(), args, host); status != 0 {
		t.Fatalf("exit status %d: %s", status, &shown)
	}
	if sent, _ := afero.ReadFile(host.Fs, "out"); !strings.HasSuffix(string(sent), "readme ? n\r\n") {
		t.Errorf("the port sent %q", sent)
	}
	for _, name := range []string{"s.png", "s-2.png"} {
		f, err := host.Fs.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		if picture, err := png.DecodeConfig(f); err != nil || picture.Width != 512 || picture.Height != 256 {
			t.Errorf("%s is %+v, %v", name, picture, err)
		}
	}
	if status := program.Run(t.Context(), []string{"-c", "sp"}, host); status != 1 || !strings.Contains(shown.String(), "-hardcopy") {
		t.Errorf("without the flag, the status is %d: %s", status, &shown)
	}
}
