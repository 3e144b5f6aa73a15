package main

import (
	"testing"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/internal/casetest"
)

const page = "../../docs/egos.md"

func TestCorpusCases(t *testing.T)    { casetest.RunCorpus(t, program, egos.Format, "cases") }
func TestCorpusPrograms(t *testing.T) { casetest.RunCorpus(t, program, egos.Format, "programs") }
func TestCorpusEdges(t *testing.T)    { casetest.RunCorpus(t, program, egos.Format, "edges") }
func TestCommandTable(t *testing.T)   { casetest.Commands(t, program, page) }

func TestTour(t *testing.T) {
	casetest.Tour(t, program, page,
		"READ NOTHING", "DIR", "READ DUMP.V", "RELAD DUMP", "DUMP 4000", "CATA", "DIR", "RKET 01,4100,BAF8", "CAT 4",
		"WRITE MINE,01,4000,4100", "DIR", "READ LPT.V", "ACT LPT")
}
