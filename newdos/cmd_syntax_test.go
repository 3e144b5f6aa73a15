package newdos_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/newdos"
)

// The errors are those that the original gives for these lines.
func TestRefusedLinesChangeNothing(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.put(0, "A/TXT", "source")
	b.put(1, "B/TXT", "kept")
	b.run("SYSTEM 0 AA=Y", "BOOT")
	before, err := afero.ReadFile(b.host, "1.dsk")
	must(t, err)

	const pass = ",NDMW,SPW=PASSWORD"
	for want, lines := range map[error][]string{
		newdos.ErrBadParameter: {
			"COPY 0 1,,FMT,CBF,DFO" + pass, "COPY 0 1,,NFMT,DDSL=10" + pass, "COPY 0 1,,DDGA=3,NFMT" + pass,
			"COPY 0 1,25/12/84,FMT" + pass, "COPY 0 1,,NFMT,CBF,NDN=X" + pass, "COPY 0 1,,USR" + pass,
			"FORMAT 1,X,01/40/80,,Y,NDMW", "FORMAT 1=35,", "FORMAT 1,,,,Y,N", "FORMAT 1,,,,CBF",
			"COPY A/TXT:0 :", "COPY A/TXT:0 :1,FMT", "SYSTEM PASSWORD:1AN=4", "ERROR 64", "HIMEM 6FFFH", "LIST A/TXT,1,2X",
		},
		newdos.ErrIllegalKeyword: {
			"RENAME B/TXT TOOL", "ERROR 152 X", "DIR $:1", "HIMEM 1 X", "COPY 0 1,,YES", "KILL B/TXT,", "PURGE PASSWORD:1 X",
		},
		newdos.ErrBadFilespec:  {"RENAME NOPE :1", "MDCOPY NOPE /TXT", "KILL " + strings.Repeat("B", 32)},
		newdos.ErrIllegalDrive: {"COPY 1 B/TXT :1", "COPY $A/TXT :1", "COPY A/TXT C:1,DPDN=1", "RENAME B/TXT C:1"},
		newdos.ErrDiskAccessDenied: {
			"COPY 0 1,,FMT,CBF,ODN=NOTNAMED" + pass, "COPY 0 1,,FMT,CBF,KDN" + pass, "COPY 0 1,,NFMT,CBF,ODPW=WRONG" + pass,
			"COPY 0 1,,FMT,NDMW",
		},
	} {
		for _, line := range lines {
			t.Run(line, func(t *testing.T) { wantError(t, b.try(line), want) })
		}
	}
	if after, _ := afero.ReadFile(b.host, "1.dsk"); !bytes.Equal(after, before) {
		t.Error("the destination has changed")
	}
}

func TestLinesThatTheOriginalAccepts(t *testing.T) {
	b := newBench(t, newdos.Config{}, "Q\n")
	b.put(0, "A/TXT", "text")
	b.run("HIMEM,", "LC,", "DIR 0,", "DIR :", "PURGE 0, USR", "COPY A/TXT:0/IGNORED B/TXT:1")
	b.shows("FFFF", "A/TXT", "KILL IT?")
	wantEqual(t, "the copy", b.saved("1.dsk", "B/TXT"), "text")

	b.run("COPY 0 1,,NFMT,CBF,Y,NDMW", "FORMAT 0,X,19/39/99,,Y,NDMW")
	wantEqual(t, "the copy by file", b.saved("1.dsk", "A/TXT"), "text")
}

func TestCopyByFileGoesOnPastAFileWithoutRoom(t *testing.T) {
	b := newBench(t, newdos.Config{}, "Y\n\nY\n\n")
	b.run("CREATE BIG:0,REC=100", "CREATE FILLER:1,REC=300")
	b.put(0, "Z", "new")
	b.put(1, "Z", "old")
	if err := b.try("COPY 0 1,,NFMT,CBF"); err == nil {
		t.Error("the copy passes for complete")
	}
	b.shows("DISK FULL - BIG\nDONE")
	wantEqual(t, "the file without room", b.saved("1.dsk", "BIG"), "")
	wantEqual(t, "the other file", b.saved("1.dsk", "Z"), "new")

	b.put(0, "JOB/JCL", "COPY 0 1,,NFMT,CBF,/\rERROR 1\r")
	b.run("DO JOB")
	b.shows("DISK FULL - BIG", "BAD FILE DATA")
}

func TestDumpMovesOnlyAnEntryWithinItsRange(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.run("DUMP IN:0,7000H,7001H,7001H,9000H", "DUMP OUT:0,7000H,7001H,402DH,9000H")
	wantEqual(t, "the entry within", b.saved("0.dsk", "IN"), "\x01\x04\x00\x90\x00\x00\x02\x02\x01\x90")
	wantEqual(t, "the entry outside", b.saved("0.dsk", "OUT"), "\x01\x04\x00\x90\x00\x00\x02\x02\x2D\x40")
}

func TestChainFileThatCannotStart(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.put(0, "JOB/JCL", "/./0ONE\rFREE\r")
	wantError(t, b.try("CHNON N"), newdos.ErrFileNotOpen)
	wantError(t, b.try("DO JOB,"), newdos.ErrEndOfFile)
	wantError(t, b.try("DO JOB,TWO"), newdos.ErrEndOfFile)
	b.run("CHNON N", "CHNON Y", "ATTRIB JOB/JCL UPD=X,PROT=EXEC", "SYSTEM 0 AA=Y", "BOOT")
	wantError(t, b.try("DO JOB"), newdos.ErrProtectedFile)
	b.shows("CHAINING ABORTED")
}

func TestClearWithAWrongRangeStillSetsHimem(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	wantError(t, b.try("CLEAR START=0B000H,MEM=0A000H"), newdos.ErrBadParameter)
	wantError(t, b.try("CLEAR MEM=6000H"), newdos.ErrBadParameter)
	b.run("HIMEM")
	b.shows("A000")
}

func TestCopyOntoItselfKeepsTheFile(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.put(1, "A", "kept")
	b.run("COPY A:1 A")
	if err := b.try("COPY A A:1"); err == nil {
		t.Error("the same file goes unnoticed")
	}
	wantEqual(t, "the file", b.saved("1.dsk", "A"), "kept")
}

func TestFileOfZerosIsNoListOfNames(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.run("CREATE ZEROS:0,REC=1")
	wantError(t, b.try("COPY 0 1,,NFMT,CBF,NDMW,XLF=ZEROS"), newdos.ErrBadFileData)
}

func TestModelIIIPrintsAGraveAccentAsAnAtSign(t *testing.T) {
	for model, want := range map[newdos.Model]string{newdos.ModelI: "a`b\n", newdos.ModelIII: "a@b\n"} {
		b := newBench(t, newdos.Config{Model: model}, "")
		b.put(0, "A", "a`b")
		b.run("PRINT A")
		wantEqual(t, "the paper", b.paper.String(), want)
	}
}

func TestCreateOfNoRecordsEmptiesAFileOnlyOnTheModelIII(t *testing.T) {
	for model, want := range map[newdos.Model]string{newdos.ModelI: "text", newdos.ModelIII: ""} {
		b := newBench(t, newdos.Config{Model: model}, "")
		b.put(0, "A", "text")
		b.run("CREATE A")
		wantEqual(t, "the file without REC", b.saved("0.dsk", "A"), "text")
		b.run("CREATE A,REC=0")
		wantEqual(t, "the file with REC=0", b.saved("0.dsk", "A"), want)
	}
}
