package ptdos

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/ptdos/internal/archive"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/tape"
)

func TestFilesOnOneTapeComeBackApart(t *testing.T) {
	var cassette bytes.Buffer
	b := newBench(t, "", Config{Tape1Out: &cassette})
	long := strings.Repeat("two", 1000)
	b.put("ONE", "one", nil)
	b.put("TWO", long, nil)
	b.put("NONE", "", nil)
	b.must(b.run("COPY ONE,CTAPE1;COPY NONE,CTAPE1;COPY TWO,CTAPE1,S=-E;COPY ONE,CTAPE1"))

	b = newBench(t, "", Config{Tape1In: bytes.NewReader(cassette.Bytes())})
	b.must(b.run("COPY CTAPE1,A;COPY CTAPE1,B;COPY CTAPE1,C;COPY CTAPE1,D"))
	for name, want := range map[string]string{"A": "one", "B": "", "C": long, "D": "one"} {
		b.holds(name, want)
	}
	b.must(b.run("SEEK CTAPE1,0;SEEK #3,0;COPY #3,THIRD;SPACE #3,<;COPY #3,FIRST;CLOSE #3"))
	b.holds("THIRD", long)
	b.holds("FIRST", "one")

	// What is left of a file that was only looked at is not taken for the next.
	b.must(b.run("COPY CTAPE1,NULL;READ CTAPE1,100,>1;COPY CTAPE1,LAST"))
	b.holds("LAST", "one")
}

func TestBlankTapeEmptiesNoFile(t *testing.T) {
	b := newBench(t, "", Config{Tape1In: strings.NewReader("")})
	b.put("KEEP", "kept", nil)
	b.fails(b.run("COPY CTAPE1,KEEP"), tape.ErrBlank)
	b.holds("KEEP", "kept")
}

// The first release recorded this tape, with two SAVE commands and nothing between them.
func TestTapeOfTheFirstRelease(t *testing.T) {
	stored, err := os.ReadFile("testdata/plain.tape")
	b := newBench(t, "", Config{Tape1In: bytes.NewReader(stored)})
	b.must(err, b.run("KILL BUILD,HELLO;GET I=CTAPE1,S=-L;COPY CTAPE1,ALL;HELLO"))
	b.shows("BUILD IS KILLED\nHELLO IS KILLED\nHELLO FROM THE 8080\n")
	b.holds("ALL", string(stored))
	b.must(errorOf(b.Info("BUILD")))
}

// A tape without marks is one file, even if it holds several archives.
func TestPlainTape(t *testing.T) {
	saved := func(name string) []byte {
		return archive.Encode([]archive.Member{{Name: name, Spec: disk.Spec{Type: disk.TypeData, BlockSize: 4}, Data: []byte(name)}})
	}
	plain := slices.Concat(saved("A"), saved("B"))
	b := newBench(t, "", Config{Tape1In: bytes.NewReader(plain)})
	b.must(b.run("GET I=CTAPE1;COPY CTAPE1,ALL"))
	b.holds("A", "A")
	b.holds("B", "B")
	b.holds("ALL", string(plain))
}
