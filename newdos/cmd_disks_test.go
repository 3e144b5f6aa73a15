package newdos_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell"
)

func TestDirListsEveryRealDisk(t *testing.T) {
	for _, name := range corpus.Images(t, "newdos") {
		sys := newdos.New(newdos.Config{})
		if err := errors.Join(sys.Mount(0, corpus.Disks(t, "newdos", name), name), sys.Run(t.Context(), "DIR 0 A")); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestCopyToFolderAndOntoNewDisk(t *testing.T) {
	host, mem := afero.NewMemMapFs(), afero.NewMemMapFs()
	sample, err := newdos.Sample()
	must(t, err)
	blank, err := newdos.Format.New(fs.Blank{Geometry: "dsdd40"})
	must(t, err)
	must(t, errors.Join(fs.Create(host, "old.dsk", sample), fs.Create(host, "new.dsk", blank)))
	want, err := sample.Volumes()[0].Read("SQUARES/BAS")
	must(t, err)

	sys := newdos.New(newdos.Config{})
	must(t, errors.Join(sys.Mount(0, host, "old.dsk"), sys.Mount(1, mem, "/"), sys.Mount(2, host, "new.dsk")))
	must(t, sys.Run(t.Context(), "COPY SQUARES/BAS:0 :1"))
	if got, err := afero.ReadFile(mem, "/SQUARES.BAS"); !bytes.Equal(got, want) {
		t.Errorf("the folder has %q (%v), want %q", got, err, want)
	}
	must(t, sys.Run(t.Context(), "COPY SQUARES/BAS:1 :2"))
	drive, err := fs.Open(host, "new.dsk", newdos.Format)
	must(t, err)
	if got, err := drive.Read("SQUARES/BAS"); !bytes.Equal(got, want) {
		t.Errorf("the new disk has %q (%v), want %q", got, err, want)
	}
	corpus.Agrees(t, "newdos", drive.Disk())
}

func TestOnlyChosenSettingsGovern(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.run("SYSTEM 0 AX=90")
	chosen := b.Drives().Drive(0).Info().Attrs["settings"]
	const markOffset = 0xEE
	inherited := chosen[:2*markOffset] + "00" + chosen[2*markOffset+2:]

	for _, test := range []struct {
		settings, want string
		system         bool
	}{{chosen, "T...", false}, {inherited, "Text", false}, {inherited, "T...", true}} {
		b := newBench(t, newdos.Config{}, "")
		b.insert(0, "other.dsk", fs.Blank{Geometry: "sssd35", Attrs: fs.Attrs{"settings": test.settings}})
		b.put(0, "A", "Text\r")
		if test.system {
			must(t, b.Drives().Drive(0).Write("SYS0/SYS", nil, fs.Attrs{"system": "true"}))
		}
		b.run("LIST A")
		b.shows(test.want)
	}
}

func TestSettingsLastInAFolder(t *testing.T) {
	mem := afero.NewMemMapFs()
	for _, step := range []struct {
		line string
		want error
	}{{"SYSTEM 0 AA=Y", nil}, {"PROT 0 RUF", newdos.ErrDiskAccessDenied}} {
		sys := newdos.New(newdos.Config{})
		must(t, sys.Mount(0, mem, "/"))
		wantError(t, sys.Run(t.Context(), step.line), step.want)
	}
}

func TestFormatEveryDriveType(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.insert(1, "any.dmk", fs.Blank{Geometry: "sssd35", Container: "dmk"})
	for _, geometry := range []string{
		"TI=A,TD=A,TC=20,SPT=10", "TI=BH,TD=B,TC=20,SPT=17", "TI=AJ,TD=C,TC=20,SPT=20", "TI=B,TD=D,TC=20,SPT=34",
		"TI=CK,TD=E,TC=20,SPT=18", "TI=E,TD=F,TC=20,SPT=26", "TI=CIL,TD=G,TC=20,SPT=36", "TI=E,TD=H,TC=20,SPT=52",
	} {
		b.run("PDRIVE 0 1 "+geometry+",GPL=3,DDSL=5,A", "FORMAT 1,,,,Y,NDMW", "CREATE A:1,REC=1")
		drive, err := fs.Open(b.host, "any.dmk", newdos.Format)
		must(t, err)
		wantEqual(t, "the geometry", drive.Info().Geometry, geometry+",TSR=3,GPL=3,DDSL=5,DDGA=2")
		wantEqual(t, "the number of problems", len(drive.Check().Problems), 0)
	}
}

func TestFormatThatCannotBeDoneChangesNothing(t *testing.T) {
	b := newBench(t, newdos.Config{}, "\n\n")
	b.insert(1, "small.jv1", fs.Blank{Geometry: "sssd35", Container: "jv1"})
	b.put(1, "A", "kept")
	must(t, b.Mount(2, afero.NewMemMapFs(), "/"))
	b.run("PDRIVE 0 4 TI=C,TD=E,SPT=18", "PDRIVE 0 5 TI=AM", "PDRIVE 0 6 GPL=1")
	for line, want := range map[string]error{
		"FORMAT 1,,,,Y,NDMW,DPDN=4":    newdos.ErrIncompatibleDisks,
		"FORMAT 1,,,,Y,NDMW,DPDN=6":    newdos.ErrBadParameter,
		"FORMAT 1,,,,PFST=34,PFTC=2":   newdos.ErrBadParameter,
		"FORMAT 2,,,,Y,NDMW,RWF":       newdos.ErrIllegalFunction,
		"COPY 2 1,,NDMW,NFMT":          newdos.ErrIncompatibleDisks,
		"COPY 0 1=30,,NDMW":            newdos.ErrIncompatibleDisks,
		"COPY 0=9 1,,NDMW":             newdos.ErrIncompatibleDisks,
		"COPY 0=40 1,,NDMW":            newdos.ErrIllegalTrackCount,
		"COPY 0 1,,NDMW,CBF,ILF=NOPE":  newdos.ErrFileNotInDirectory,
		"COPY 0 1,,NDMW,CBF,ILF=A,XLF": newdos.ErrIllegalKeyword,
	} {
		wantError(t, b.try(line), want)
		wantEqual(t, "the file after "+line, b.saved("small.jv1", "A"), "kept")
	}
	if err := b.try("FORMAT 1,,,,Y,NDMW,DPDN=5"); err == nil {
		t.Error("a disk is formatted with flag M")
	}
	b.shows("CONFLICT WITH PDRIVE DATA")
}

func TestFormatWithoutDirectory(t *testing.T) {
	b := newBench(t, newdos.Config{}, "\n")
	b.put(1, "A", strings.Repeat("x", 3000))
	b.run("FORMAT 1,,,,PFST=1")
	wantEqual(t, "the file", b.saved("1.dsk", "A")[1279:1281], "x\xE5")
	b.run("FORMAT 1,,,,Y,NDMW,RWF")
	wantError(t, b.try("DIR 1"), newdos.ErrDirectoryRead)
	b.run("FORMAT 1,AGAIN,,,Y,NDMW", "DIR 1")
	b.shows("AGAIN")
}

// changeDisks has each !mount put the next of some images in drive 1.
func (b *bench) changeDisks(paths ...string) {
	b.console.HostCommand = func(context.Context, string) error {
		path := paths[0]
		paths = paths[1:]
		return b.Mount(1, b.host, path)
	}
}

func TestCopyWithOneDrive(t *testing.T) {
	for _, line := range []string{"COPY 1 A A", "COPY 1 1,,NFMT", "COPY 1 1,,FMT,CBF"} {
		b := newBench(t, newdos.Config{}, "!mount\n\n!mount\n\n")
		b.put(1, "A", "moved")
		b.insert(1, "target.dsk", fs.Blank{Geometry: "sssd35"})
		b.changeDisks("1.dsk", "target.dsk")
		b.run(line)
		wantEqual(t, "the copy by "+line, b.saved("target.dsk", "A"), "moved")
	}
}

func TestCopyToALargerDisk(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.put(0, "A", "text")
	b.run("AUTO FREE", "COPY 0 1=80,01/02/83,NDMW,NDN=LARGE", "FREE")
	b.shows("COPYING\nVERIFYING", "LARGE     01/02/83   80 TRKS   61 FDES   156 GRANS")
	wantEqual(t, "the AUTO command", b.Drives().Drive(1).Info().Attrs["auto"], "FREE")
	wantEqual(t, "the file", b.saved("1.dsk", "A"), "text")
}

func TestCopyByFileKeepsAttributesUntilTheDiskIsFull(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.run("CREATE A:0,LRL=10,REC=200,ASE=N", "ATTRIB A INV,UPD=X", "CREATE B:0,REC=50", "CREATE C:0,REC=1", "CREATE Z:1,REC=320")
	wantError(t, b.try("COPY 0 1,,NFMT,CBF,NDMW"), newdos.ErrDiskFull)
	b.run("DIR 1 A I")
	if strings.Contains(b.screen.String(), "\nC ") {
		t.Error("a file that was not reached has an entry")
	}
	b.shows("WITHIN FILE  B", "A                   7/208   10    200     2    1  .IUE.....U.0")
}

// spoil gives a sector of a JV3 image a CRC error.
func (b *bench) spoil(drive int, path string, track, sector byte) {
	const headerSize, crcError = 3, 0x08
	image, err := afero.ReadFile(b.host, path)
	must(b.t, err)
	i := 0
	for image[i] != track || image[i+1] != sector {
		i += headerSize
	}
	image[i+2] |= crcError
	must(b.t, errors.Join(afero.WriteFile(b.host, path, image, 0o644), b.Mount(drive, b.host, path)))
}

func TestBadSectorIsNeverCopiedUnasked(t *testing.T) {
	b := newBench(t, newdos.Config{}, "\n\nR\nP\n")
	b.put(1, "A", strings.Repeat("x", 600))
	b.spoil(1, "1.dsk", 0, 6)
	b.insert(2, "2.dsk", fs.Blank{Geometry: "sssd35"})
	b.put(2, "OLD", "kept")
	for _, line := range []string{"COPY A:1 :2", "COPY 1 2,,NDMW", "COPY 1 2,,NDMW,NFMT", "COPY 1 2,,NDMW,NFMT,CBF", "LIST A"} {
		wantError(t, b.try(line), newdos.ErrParityDuringRead)
		files, _ := b.Drives().Drive(2).List()
		wantEqual(t, "the number of files after "+line, len(files), 3)
		wantEqual(t, "the old file", b.saved("2.dsk", "OLD"), "kept")
	}
	b.run("COPY 1 2,,FMT")
	b.shows("SOURCE SECTOR 6\nPARITY", "R\n", "SOURCE SECTOR 6", "P\nDONE")
	wantEqual(t, "the copy", b.saved("2.dsk", "A"), strings.Repeat("x", 600))
}

func TestWriteProtection(t *testing.T) {
	b := newBench(t, newdos.Config{}, "Y\n")
	b.put(0, "A", "kept")
	must(t, b.Mount(0, b.host, "0.dsk", fs.ReadOnly()))
	for _, line := range []string{
		"KILL A", "RENAME A B", "CREATE A", "ATTRIB A INV", "APPEND A A", "AUTO DIR", "PROT 0 RUF", "PURGE 0", "WRDIRP 0",
		"SYSTEM 0 AA=Y", "PDRIVE 0 1=2", "DUMP A 7000H 7000H", "FORMAT 0,,,,Y,NDMW", "COPY 1 0,,NDMW", "COPY 1 0,,NDMW,NFMT",
	} {
		wantError(t, b.try(line), fs.ErrReadOnly)
	}
	b.run("CREATE NEW")
	wantEqual(t, "the new file on the next drive", b.saved("1.dsk", "NEW"), "")
}

func TestOddNamesStayText(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	must(t, b.Drives().Drive(0).Disk().Volumes()[0].Write("A\x1b[2J\x1c", nil, nil))
	b.run("DIR 0")
	b.shows("A?[2J?")
}

func TestDirPages(t *testing.T) {
	b := newBench(t, newdos.Config{}, "\n\x1b\n")
	for i := range 30 {
		must(t, b.Drives().Drive(0).Write(fmt.Sprint("F", i), nil, nil))
	}
	b.console.Paging = true
	wantError(t, b.try("DIR 0 A"), shell.ErrInterrupted)
	wantEqual(t, "the number of files shown", strings.Count(b.screen.String(), "0/000"), 12+14)
}
