package archive

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/ptdos/internal/disk"
)

var members = []Member{
	{Name: "NOTES", Spec: disk.Spec{Type: disk.TypeData, BlockSize: 0x4C0, Protection: disk.NoKill}, Data: []byte("ONE\rTWO\r")},
	{Name: "EMPTY", Spec: disk.Spec{Type: disk.TypeImage, BlockSize: 0x100}, Random: true, Data: []byte{}},
}

func TestVersion1(t *testing.T) {
	sample, err := os.ReadFile("testdata/version1.save")
	if err != nil {
		t.Fatal(err)
	}
	got, err := Decode(slices.Concat(sample, sample))
	if diff := cmp.Diff(slices.Concat(members, members), got); err != nil || diff != "" || !bytes.Equal(Encode(members), sample) {
		t.Errorf("error %v, difference %s", err, diff)
	}
}

func TestFaults(t *testing.T) {
	data := Encode(members)
	for size := range data {
		if _, err := Decode(data[:size]); err == nil {
			t.Errorf("the first %d bytes pass for an archive", size)
		}
	}
	data[bytes.Index(data, []byte("TWO"))]++
	if got, err := Decode(data); err != nil || !errors.Is(got[0].Damage, fs.ErrDamaged) || got[1].Damage != nil {
		t.Errorf("a changed byte gives %+v, %v", got, err)
	}
	data[len(magic)]++
	if got, err := Decode(data); len(got) > 0 || !errors.Is(err, ErrNewer) {
		t.Errorf("version 2 gives %v, %v", got, err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(Encode(members))
	f.Fuzz(func(t *testing.T, data []byte) {
		got, _ := Decode(data)
		if again, err := Decode(Encode(got)); err != nil || len(again) != len(got) {
			t.Errorf("%d members come back as %d (error: %v)", len(got), len(again), err)
		}
	})
}
