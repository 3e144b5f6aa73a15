package newdos_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/spf13/afero"

	"example.com/dosfamily/newdos"
)

// withFile returns a system whose drive 0 has the file A.
func withFile(t *testing.T, content string) (*newdos.System, afero.Fs) {
	sys, mem := newdos.New(newdos.Config{}), afero.NewMemMapFs()
	must(t, errors.Join(afero.WriteFile(mem, "/A", []byte(content), 0o644), sys.Mount(0, mem, "/")))
	return sys, mem
}

func TestFCBIsAReader(t *testing.T) {
	content := strings.Repeat("0123456789", 150)
	sys, _ := withFile(t, content)
	f, err := sys.Open("a:0", 256)
	must(t, errors.Join(err, iotest.TestReader(f, []byte(content))))
}

func TestEndOfFile(t *testing.T) {
	sys, _ := withFile(t, strings.Repeat("x", 40))
	record := make([]byte, 256)
	for length, want := range map[int][]error{
		256: {nil, newdos.ErrPastEndOfFile},
		16:  {nil, nil, newdos.ErrEndOfFile, newdos.ErrEndOfFile},
	} {
		f, err := sys.Open("A", length)
		must(t, err)
		for _, want := range want {
			wantError(t, f.ReadRecord(record), want)
		}
		must(t, f.Close())
		wantError(t, f.ReadRecord(record), newdos.ErrFileNotOpen)
	}
}

func TestWritingTruncatesUnlessPositioned(t *testing.T) {
	for want, move := range map[string]func(*newdos.FCB) error{
		"XX":       (*newdos.FCB).Rewind,
		"aaXXcc":   func(f *newdos.FCB) error { return f.Position(1) },
		"aabbccXX": (*newdos.FCB).PositionToEOF,
		"aabbXX":   func(f *newdos.FCB) error { return errors.Join(f.PositionToEOF(), f.Backspace()) },
	} {
		sys, mem := withFile(t, "aabbcc")
		f, created, err := sys.OpenOrCreate("A", 2)
		must(t, errors.Join(err, move(f), f.WriteRecord([]byte("XX")), f.Close()))
		if got, _ := afero.ReadFile(mem, "/A"); string(got) != want || created {
			t.Errorf("the file holds %q, want %q", got, want)
		}
	}
}

func TestChangedDiskIsNotWritten(t *testing.T) {
	sys, mem := withFile(t, "old")
	f, err := sys.Open("A", 1)
	must(t, errors.Join(err, f.WriteByte('n'), sys.Mount(0, mem, "/")))
	wantError(t, f.Close(), newdos.ErrBadFCB)
	f, err = sys.Open("A", 1)
	must(t, err)
	if got, _ := io.ReadAll(f); string(got) != "old" {
		t.Errorf("the file holds %q", got)
	}
}
