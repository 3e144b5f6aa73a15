package main

import (
	"testing"

	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/newdos"
)

func TestRecordedCases(t *testing.T) { casetest.RunCorpus(t, program, newdos.Format, "cases") }

func TestRecordedPrograms(t *testing.T) { casetest.RunCorpus(t, program, newdos.Format, "programs") }
