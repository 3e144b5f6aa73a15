package udos_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/udos"
)

// These tests do whole jobs with the programs of the real disks.

const rioDisk = "13-3001-03_MCZ-PDS_RIO_220-MCZIMAGER.MCZ"

// A toolDisk has one system's editor, assembler, linker and BASIC.
type toolDisk struct {
	image  string
	system string // the address of the entry SYSTEM
	link   string // the command that links HI
}

var toolDisks = map[string]toolDisk{
	"UDOS": {"tools.img", "1003H", "PLINK $=4000 HI"},
	"RIO":  {rioDisk, "1403H", "LINK $=4400 HI"},
}

// A workplace has a real disk in drive 0, and an empty folder in drive 1.
type workplace struct {
	*udos.System
	t      *testing.T
	folder afero.Fs
}

func newWorkplace(t *testing.T, image string) workplace {
	w := workplace{udos.New(udos.Config{}), t, afero.NewMemMapFs()}
	must(t, w.Mount(0, corpus.Disks(t, "udos", image), image, fs.ReadOnly()))
	must(t, w.Mount(1, w.folder, "/", fs.HostText()))
	return w
}

// do runs a line, types some lines at it, and checks that it shows a text.
func (w workplace) do(line, typed, want string) {
	w.t.Helper()
	shown, err := w.Capture(w.t.Context(), line, strings.Split(typed, "\n")...)
	if err != nil || !strings.Contains(shown, want) {
		w.t.Fatalf("%s ends with %v, and does not show %q:\n%s", line, err, want, shown)
	}
}

func TestEditAssembleLinkAndRun(t *testing.T) {
	const source = `	LD IY,VECTOR
	JP SYSTEM
VECTOR:	DEFW 1002H
	DEFW TEXT
	DEFW 80
	DEFW 0
	DEFW 0
	DEFS 3
TEXT:	DEFM 'HELLO NOBODY'
	DEFB 0DH
	END
`
	for name, tools := range toolDisks {
		t.Run(name, func(t *testing.T) {
			w := newWorkplace(t, tools.image)
			w.do("EDIT HI.S", source+"\nQUIT", "NEW FILE")
			w.do("ASM HI", "", "1 ASSEMBLY ERRORS")
			w.do("EDIT HI.S", "L /JP/\nC /SYSTEM/"+tools.system+"/\nL /NOBODY/\nC /NOBODY/WORLD/\nQUIT", "HELLO WORLD")
			w.do("ASM HI", "", "\n0 ASSEMBLY ERRORS")
			w.do(tools.link, "", "LINK COMPLETE")
			w.do("HI", "", "HELLO WORLD\n")

			want := strings.NewReplacer("SYSTEM", tools.system, "NOBODY", "WORLD").Replace(source)
			if got, err := afero.ReadFile(w.folder, "/HI.S"); string(got) != want {
				t.Errorf("the folder has the source %q (%v)", got, err)
			}
		})
	}
}

func TestBASICWithDataFiles(t *testing.T) {
	// A record of 128 bytes holds 16 numbers, so record R starts with number 16*R+1.
	const writer = `10 FILE #1;"SQUARES"
20 FOR I=1 TO 300
30 WRITE #1;I*I
40 NEXT I
50 WRITE #1,7;-1
60 CLOSE #1
RUN
NEW
10 FILE #1;"SQUARES"
20 FOR R=15 TO 3 STEP -4
30 READ #1,R;A
40 PRINT A;
50 NEXT R
60 CLOSE #1
ASAVE-READER
QUIT`
	for name, tools := range toolDisks {
		t.Run(name, func(t *testing.T) {
			w := newWorkplace(t, tools.image)
			w.do("BASIC", writer, "READY")
			must(t, errors.Join(w.Eject(1), w.Mount(1, w.folder, "/", fs.HostText())))
			w.do("BASIC", "GET-READER\nRUN\nQUIT", " 58081 31329-1 2401\n")
		})
	}
}

// TestRIORebuildsItsOwnFiles builds two files from the sources on RIO's disk, and
// compares them with those that the real machine made.
func TestRIORebuildsItsOwnFiles(t *testing.T) {
	w := newWorkplace(t, rioDisk)
	w.do("COPY MCZIMAGER.S 1/MCZIMAGER.S;ASM MCZIMAGER;LINK $=4400 MCZIMAGER", "", "LINK COMPLETE")
	w.do("COPY PRINTER.S 1/PRINTER.S;ASM PRINTER", "", "\n0 ASSEMBLY ERRORS")
	for _, name := range []string{"MCZIMAGER", "PRINTER.OBJ"} {
		original, err := w.Drives().Drive(0).Read(name)
		must(t, err)
		ours, err := w.Drives().Drive(1).Read(name)
		must(t, err)
		if !bytes.Equal(ours, original) {
			t.Errorf("%s has %d bytes that differ from the disk's %d", name, len(ours), len(original))
		}
	}
}
