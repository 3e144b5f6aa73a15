package fs

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/afero"
)

// A backup holds a file's old contents during a save that takes more than one
// step. It stays only if that save is cut off, and the user must then hear of it.

var errBackup = errors.New("it holds the earlier contents of a file whose save was cut off")

// backupPath returns the usual path of a file's backup. It is always the same, so
// that finding a backup does not mean listing a folder of thousands of images.
func backupPath(path string) string {
	return filepath.Join(filepath.Dir(path), backupPrefix+shortName(path))
}

// unusedBackupPath returns another path if an earlier backup is still there.
func unusedBackupPath(host afero.Fs, path string) string {
	if usual := backupPath(path); !exists(host, usual) {
		return usual
	}
	return ownName(filepath.Dir(path), backupPrefix, path)
}

// findBackup returns the path of the backup that a save has left of an image.
func findBackup(host afero.Fs, path string) (backup string, found bool) {
	if target, err := followLinks(host, path); err == nil {
		path = target
	}
	backup = backupPath(path)
	return backup, exists(host, backup)
}

// mentionBackup takes the error for an image that does not open. If there is a
// backup of that image, the result says where.
func mentionBackup(host afero.Fs, path string, failure error) error {
	if backup, found := findBackup(host, path); found {
		return fmt.Errorf("%w; a save was cut off, and the earlier contents are in %s", failure, backup)
	}
	return failure
}
