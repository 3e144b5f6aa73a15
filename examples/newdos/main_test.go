package main

import (
	"io"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell/repl"
)

func TestRecordedCases(t *testing.T) { casetest.RunCorpus(t, program, newdos.Format, "cases") }

func TestRecordedPrograms(t *testing.T) { casetest.RunCorpus(t, program, newdos.Format, "programs") }

func TestRecordedSiblings(t *testing.T) { casetest.RunCorpus(t, program, newdos.Format, "siblings") }

func TestRecordedEdges(t *testing.T) { casetest.RunCorpus(t, program, newdos.Format, "edges") }

func TestRecordedROM(t *testing.T) { casetest.RunCorpus(t, program, newdos.Format, "rom") }

const page = "../../docs/newdos.md"

func TestCommandTable(t *testing.T) { casetest.Commands(t, program, page) }

func TestTour(t *testing.T) {
	casetest.Tour(t, program, page,
		"DIR", "LIST SQUARES/BAS", "COPY README/TXT:0 :1", "DIR 1 A", "HELLO ADA", "DO BACKUP",
		"ATTRIB README/TXT:1 UPD=MINE,PROT=READ", "SYSTEM 0 AA=Y", "BOOT", "KILL README/TXT:1", "KILL README/TXT.MINE:1",
		"DEBUG", "HELLO", "D7000", "G")
}

func TestREADME(t *testing.T) {
	casetest.Tour(t, program, "../../README.md", "COPY SQUARES/BAS:0 :1", "DIR 1")
}

func TestFlags(t *testing.T) {
	host := afero.NewMemMapFs()
	if err := afero.WriteFile(host, "in", []byte("ROUTE DO,RO\rERROR 1\r"), 0o644); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]int{
		"-rom in": 1, "-rom missing": 1, "-cassette-in missing": 1, "-turbo -cassette-in in -cassette-out tape": 0,
		"-model 2": 2, "-serial-out out": 1, "-model 3 -serial-in missing": 1, "-model 3 -serial-in in -serial-out out": 0,
	} {
		h := repl.Host{Fs: host, Stdin: strings.NewReader("ROUTE KB,RI\n"), Stdout: io.Discard, Stderr: io.Discard}
		if status := program.Run(t.Context(), strings.Fields(args), h); status != want {
			t.Errorf("%s exits with %d, want %d", args, status, want)
		}
	}
	if sent, _ := afero.ReadFile(host, "out"); !strings.Contains(string(sent), "BAD FILE DATA") {
		t.Errorf("the serial port sent %q", sent)
	}
}
