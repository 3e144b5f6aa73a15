package main

import (
	"testing"

	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/udos"
)

const page = "../../docs/udos.md"

func TestRecordedCases(t *testing.T) { casetest.RunCorpus(t, program, udos.Format, "cases") }

func TestRecordedPrograms(t *testing.T) { casetest.RunCorpus(t, program, udos.Format, "programs") }

func TestRecordedEdges(t *testing.T) { casetest.RunCorpus(t, program, udos.Format, "edges") }

func TestCommandTable(t *testing.T) { casetest.Commands(t, program, page) }

func TestTour(t *testing.T) {
	casetest.Tour(t, program, page,
		"CAT F=L", "PRINT BACKUP", "DO BACKUP README HELLO", "SET PROPERTIES OF README.OLD TO E", "DELETE D=1", "Y", "Y",
		"HELLO WORLD", "HELLO,;D", "L 4000 4004", "Q", "X * AGAIN", "DEFINE CONOUT 1/LOG O;ECHO TO A FILE;DEFINE *", "PRINT LOG;STATUS 1")
}
