package newdos_test

import (
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
)

// These tests have disks that are swapped, protected, unformatted or of unlike
// geometries. The screens are the original's.

const (
	askSource      = `PRESS "ENTER" WHEN SOURCE  DISKETTE MOUNTED ON DRIVE `
	askDestination = `PRESS "ENTER" WHEN DESTINATION  DISKETTE MOUNTED ON DRIVE `
	askSystem      = `PRESS "ENTER" WHEN ** SYSTEM **  DISKETTE MOUNTED ON DRIVE 0`
	askReply       = "REPLY C (CANCEL), R (RETRY) OR P (PROCEED)\n"
)

// lacks checks that the screen does not have a text.
func (b *bench) lacks(text string) {
	b.t.Helper()
	if strings.Contains(b.screen.String(), text) {
		b.t.Errorf("%q is on the screen:\n%s", text, b.screen)
	}
}

// insertUnformatted mounts a DMK image that is only a header.
func (b *bench) insertUnformatted(drive int) {
	header := [16]byte{1: 40, 3: 0x19, 4: 0x10}
	must(b.t, afero.WriteFile(b.host, "new.dmk", header[:], 0o644))
	must(b.t, b.Mount(drive, b.host, "new.dmk"))
}

func TestSystemDiskIsAskedForOnlyIfItWasTakenOut(t *testing.T) {
	b := newBench(t, newdos.Config{}, "N\n\n")
	b.run("PDRIVE 0 0 TC=35,A")
	b.insert(1, "large.dsk", fs.Blank{Geometry: "sssd80"})
	wantError(t, b.try("COPY 1 0,,FMT"), newdos.ErrIncompatibleDisks)
	b.lacks(askSystem)
	b.shows(askSource + "1")
}

func TestDiskWithItsOwnPDriveEntryIsNotTheSystems(t *testing.T) {
	b := newBench(t, newdos.Config{}, strings.Repeat("\n", 5))
	b.run("COPY 0 1,,NFMT,CBF,SPDN=0", "FORMAT 0,,,,Y,DPDN=0")
	b.lacks("THE SAME DISKETTE?")
	b.shows(askSource+"0", askDestination+"1", askSystem, askDestination+"0", askSystem)
}

func TestDirAsksForDisksAlsoWhenItFails(t *testing.T) {
	b := newBench(t, newdos.Config{}, "\n\n\n")
	wantError(t, b.try("DIR $7"), newdos.ErrIllegalDrive)
	b.insertUnformatted(0)
	wantError(t, b.try("DIR $0"), newdos.ErrDirectoryRead)
	b.shows("TARGET DISKETTE ON DRIVE 7", "TARGET DISKETTE ON DRIVE 0", "SYSTEM DISKETTE ON DRIVE 0")
}

func TestCopyJudgesTheDiskThatIsSwappedIn(t *testing.T) {
	b := newBench(t, newdos.Config{}, "Y\n!mount\n\n")
	b.run("PDRIVE 0 1 TC=35,A")
	b.put(0, "A", "text")
	b.insert(1, "small.dsk", fs.Blank{Geometry: "TC=20"})
	b.changeDisks("1.dsk")
	b.run("COPY 0 1,,NFMT")
	wantEqual(t, "the copy", b.saved("1.dsk", "A"), "text")
}

func TestCopyOntoADiskThatTakesNoSector(t *testing.T) {
	const heading = "ERROR WHILE WRITING DESTINATION SECTOR "
	b := newBench(t, newdos.Config{}, "Y\n\nR\nP\nC\n")
	b.put(0, "A", "new")
	b.put(1, "A", "old")
	must(t, b.Mount(1, b.host, "1.dsk", fs.ReadOnly()))
	wantError(t, b.try("COPY 0 1,,NFMT"), newdos.ErrTerminated)
	b.shows("COPYING\n", heading+"0\nWRITE PROTECTED DISKETTE \n"+askReply+"R", heading+"0", heading+"1")
	wantError(t, b.try("COPY 0 1,,NFMT,CBF,NDMW"), newdos.ErrDirectoryWrite)
	b.lacks("COPYING")

	b.insertUnformatted(1)
	wantError(t, b.try("COPY 0 1,,NFMT,NDMW"), newdos.ErrNotFoundDuringWrite)
	b.shows(heading + "0")
	wantError(t, b.try("WRDIRP 1"), newdos.ErrNotFoundDuringRead)
}

func TestCopyWithoutFormattingHeedsTheTrackCount(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.insert(1, "large.dsk", fs.Blank{Geometry: "sssd80"})
	wantError(t, b.try("COPY 0 1=81,,NFMT,NDMW"), newdos.ErrIllegalTrackCount)
	b.run("COPY 0 1=40,,NFMT,NDMW")
	must(t, b.Mount(1, b.host, "large.dsk"))
	b.run("DIR 1")
	b.shows("VERIFYING", "40 TRKS   62 FDES    77 GRANS")
}

// The offsets of two bytes in a directory entry, counted from the file's name.
const (
	entrySectorCount = 15
	entryFirstLump   = 17
)

// patchEntryOfA changes a byte in the entry of the file A in drive 0.
func (b *bench) patchEntryOfA(offset int, value byte) {
	image, err := afero.ReadFile(b.host, "0.dsk")
	must(b.t, err)
	image[strings.Index(string(image), "A          ")+offset] = value
	must(b.t, afero.WriteFile(b.host, "0.dsk", image, 0o644))
}

func TestCopyByFileOfAFileBeyondTheLastTrack(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.put(0, "A", "text")
	b.patchEntryOfA(entryFirstLump, 50)
	wantError(t, b.try("COPY 0 1,,NFMT,CBF,NDMW"), newdos.ErrTrackTooHigh)
}

func TestCopyByFileGoesOnPastAnEndBeyondTheSpace(t *testing.T) {
	b := newBench(t, newdos.Config{}, "Y\n\nP\n")
	b.put(0, "A", strings.Repeat("x", 5*newdos.SectorSize))
	b.patchEntryOfA(entrySectorCount, 6)

	b.run("COPY 0 1,,NFMT,CBF")
	b.shows("SOURCE SECTOR 5\nWITHIN FILE  A\nCAN'T EXTEND FILE VIA READ \n"+askReply, "DONE")
	wantEqual(t, "the copy", b.saved("1.dsk", "A"), strings.Repeat("x", 5*newdos.SectorSize)+string(make([]byte, newdos.SectorSize)))
}

func TestSystemFilesGetTheirSpaceFirst(t *testing.T) {
	b := newBench(t, newdos.Config{}, "Y\n\n")
	b.run("CREATE BIG:0,REC=200")
	must(t, b.Drives().Drive(0).Write("SYS6/SYS", []byte("overlay"), fs.Attrs{"system": "true"}))
	if err := b.try("COPY 0 1=20,,FMT,CBF"); err == nil {
		t.Error("the copy passes for complete")
	}
	b.shows("DISK FULL - BIG\nDONE")
	wantEqual(t, "the system file", b.saved("1.dsk", "SYS6/SYS"), "overlay")
}

func TestCopyBySectorRefusesOtherLumpsAsEachModelDoes(t *testing.T) {
	for model, want := range map[newdos.Model]error{newdos.ModelI: nil, newdos.ModelIII: newdos.ErrIncompatibleDisks} {
		b := newBench(t, newdos.Config{Model: model}, "")
		b.insert(1, "other.dsk", fs.Blank{Geometry: "sssd35,GPL=5,DDSL=7"})
		wantError(t, b.try("COPY 0 1,,NFMT,NDMW"), want)
	}
}

func TestCopyBySectorRefusesANamedEntryThatIsTooSmall(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	b.put(1, "A", "kept")
	b.run("PDRIVE 0 5 TC=20")
	wantError(t, b.try("COPY 0 1,,NFMT,NDMW,DPDN=5"), newdos.ErrIncompatibleDisks)
	wantEqual(t, "the file", b.saved("1.dsk", "A"), "kept")
}
