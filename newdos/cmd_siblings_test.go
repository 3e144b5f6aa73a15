package newdos_test

import (
	"errors"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/newdos/internal/siblingtest"
)

func (b *bench) insertImage(drive int, path string, image []byte) {
	b.t.Helper()
	must(b.t, errors.Join(afero.WriteFile(b.host, path, image, 0o644), b.Mount(drive, b.host, path)))
}

func TestSiblingsAtThePrompt(t *testing.T) {
	for _, sample := range siblingtest.Samples() {
		t.Run(sample.DOS, func(t *testing.T) {
			b := newBench(t, newdos.Config{}, "")
			b.insertImage(2, "sibling.jv3", sample.Image(floppy.JV3))
			b.run("DIR 2 A", "LIST NOTE/TXT")
			b.shows("DRIVE   2  SAMPLE    01/02/85   40 TRKS", "NOTE/TXT            0/022", "NOTE/TXT 1\nNOTE/TXT 2\n")

			b.run("COPY PIECES/TXT:2 :0", "COPY 2 1,,NFMT,CBF,NDMW")
			wantEqual(t, "the copy of one file", b.saved("0.dsk", "PIECES/TXT"), string(sample.Files["PIECES/TXT"]))
			for name, want := range sample.Files {
				if name != "SYSTEM/TXT" {
					wantEqual(t, "the copy of "+name, b.saved("1.dsk", name), string(want))
				}
			}
			wantError(t, b.try("LIST SYSTEM/TXT:1"), newdos.ErrFileNotInDirectory)

			for _, line := range []string{"KILL NOTE/TXT:2", "COPY PIECES/TXT:0 :2", "PROT 2 NAME=X", "FORMAT 2,,,,Y,NDMW", "WRDIRP 2"} {
				wantError(t, b.try(line), fs.ErrReadOnly)
			}
			wantError(t, b.try("COPY 2 1,,FMT,NDMW,BDU"), newdos.ErrIncompatibleDisks)
		})
	}
}

func TestExportedSiblingIsTheLargestDisk(t *testing.T) {
	b := newBench(t, newdos.Config{}, "")
	sample := siblingtest.TRSDOS(0x13)
	b.insertImage(2, "sibling.img", sample.Raw)
	must(t, fs.Export{}.Run(b.Drives().Drive(2), newdos.Format, b.host, "/files", func(e fs.Exported) { must(t, e.Err) }))
	must(t, b.Mount(2, b.host, "/files"))
	b.run("DIR 2")
	b.shows("SAMPLE    01/02/85   77 TRKS", "PIECES/TXT")
}

func TestFormatAnUnformattedImage(t *testing.T) {
	noTracks, err := floppy.DMK.New().Bytes()
	must(t, err)
	for _, line := range []string{"FORMAT 2,NEW,,,NDMW", "COPY 0 2,,NDMW,NDN=NEW", "COPY 0 2,,NDMW,CBF,NDN=NEW"} {
		b := newBench(t, newdos.Config{}, "")
		b.insertImage(2, "blank.dmk", noTracks)
		wantError(t, b.try("DIR 2"), newdos.ErrDirectoryRead)
		wantError(t, b.try("COPY 0 2,,NDMW,NFMT"), newdos.ErrNotFoundDuringWrite)
		if err := b.try("FORMAT 2,,,,NDMW,KDN"); err == nil {
			t.Error("a name was kept that the disk does not have")
		}
		b.run(line, "DIR 2")
		b.shows("UNREADABLE DISKETTE", "DONE", "DRIVE   2  NEW")
		b.put(2, "A", "text")
		wantEqual(t, "the file after "+line, b.saved("blank.dmk", "A"), "text")
	}
}
