package fs_test

import (
	"errors"
	iofs "io/fs"
	"testing"

	"example.com/dosfamily/fs"
)

func TestDeletedFilesCanOnlyBeRead(t *testing.T) {
	drive := inMemory(t).image("a.dsk")
	deleted, err := fs.Deleted(drive)
	must(t, err)
	_, err = deleted.Read("A")
	wantError(t, err, iofs.ErrNotExist)

	must(t, drive.Remove("A"))
	if files, err := deleted.List(); err != nil || len(files) != 1 || files[0].Name != "A" {
		t.Errorf("the deleted files are %v (error: %v)", files, err)
	}
	wantFile(t, deleted, "A", "first")
	for _, err := range []error{
		deleted.Info().ReadOnly, deleted.Write("A", nil, nil), deleted.Remove("A"), deleted.Rename("A", "B"), deleted.SetAttrs("A", nil),
	} {
		wantError(t, err, fs.ErrReadOnly)
	}

	must(t, drive.Write("B", []byte("takes the space"), nil))
	_, err = deleted.Read("A")
	wantError(t, err, iofs.ErrNotExist)
}

func TestDeletedFilesOfAVolumeThatKeepsNone(t *testing.T) {
	_, err := fs.Deleted(fs.NewUnformatted("jv3", nil).Volumes()[0])
	wantError(t, err, errors.ErrUnsupported)
}
