package main

import (
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell/repl"
)

const page = "../../docs/ptdos.md"

func TestCorpusCases(t *testing.T) { casetest.RunCorpus(t, program, ptdos.Format, "cases") }

func TestCorpusPrograms(t *testing.T) { casetest.RunCorpus(t, program, ptdos.Format, "programs") }

func TestCommandTable(t *testing.T) { casetest.Commands(t, program, page) }

func TestTour(t *testing.T) {
	casetest.Tour(t, program, page,
		"FILES", "COPY #0,NOTE", "Helios rises.", "\x03", "REATR NOTE,K; KILL NOTE; DUMP NOTE",
		"OPEN NOTE; SPACE #3,>7; COPY #3,#1; CLOSE #3",
		"ASSM FCOPY.S,,FCOPY; FCOPY NOTE,NOTE/1; PRINT NOTE/1", "PRINT BUILD; DO BUILD,HELLO",
		"HELLO,DEBUG", "L 100 106", "Q")
}

func TestTapeFlags(t *testing.T) {
	var out strings.Builder
	host := repl.Host{Fs: afero.NewMemMapFs(), Stdin: strings.NewReader(""), Stdout: &out, Stderr: &out}
	for _, step := range []struct {
		args   []string
		status int
	}{
		{[]string{"-tape1-out", "tape", "-c", "SAVE O=CTAPE1,BUILD"}, 0},
		{[]string{"-tape2-in", "tape", "-c", "GET /1,I=CTAPE2"}, 0},
		{[]string{"-tape1-in", "missing"}, 1},
	} {
		if status := program.Run(t.Context(), step.args, host); status != step.status {
			t.Errorf("%v exits with %d", step.args, status)
		}
	}
	if !strings.HasPrefix(out.String(), "BUILD\nBUILD\nptdos: ") {
		t.Errorf("the output is %q", &out)
	}
}

func TestOneFileAsBothTapes(t *testing.T) {
	var out strings.Builder
	host := repl.Host{Fs: afero.NewMemMapFs(), Stdin: strings.NewReader(""), Stdout: &out, Stderr: &out}
	for _, line := range []string{
		"SETOUT CTAPE1;$PR ONE;SETOUT #1;COPY CTAPE1,#1",
		"SETOUT CTAPE1;$PR TWO;SETOUT #1;COPY CTAPE1,#1;$PR AND;COPY CTAPE1,#1",
	} {
		program.Run(t.Context(), []string{"-tape1-in", "tape", "-tape1-out", "tape", "-c", line}, host)
	}
	if want := "ONE\nONE\nAND\nTWO\n"; out.String() != want {
		t.Errorf("the output is %q, want %q", &out, want)
	}
}

func TestCorpusEdges(t *testing.T) { casetest.RunCorpus(t, program, ptdos.Format, "edges") }
