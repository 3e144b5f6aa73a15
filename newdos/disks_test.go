package newdos_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/newdos"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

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
