package fs

import (
	"path/filepath"
	"slices"

	"github.com/spf13/afero"
)

// moveToTrash moves away every file that the changes would destroy, with a copy
// of the sidecar that describes them.
func (f *folder) moveToTrash(s *staging, changes []*change) error {
	if !slices.ContainsFunc(changes, (*change).destroys) {
		return nil
	}
	warning := &TrashWarning{Dir: filepath.Join(f.dir, trashName)}
	taken, err := f.openTrash(warning.Dir)
	if err != nil {
		return err
	}
	if f.sidecar != nil {
		if _, err := s.write(filepath.Join(warning.Dir, taken.claim(sidecarName)), f.sidecar, nil); err != nil {
			return err
		}
	}
	defer func() {
		if len(warning.Names) > 0 { // also if only some of the files got there
			f.options.warn(warning)
		}
	}()
	for _, c := range changes {
		if !c.destroys() {
			continue
		}
		name := taken.claim(c.old.host)
		if err := s.rename(f.pathOf(c.old.host), filepath.Join(warning.Dir, name)); err != nil {
			return err
		}
		warning.Names = append(warning.Names, name)
		f.forget(c.old.host)
		c.old = nil
	}
	return nil
}

// openTrash makes the trash folder if need be, and returns the names in it.
func (f *folder) openTrash(dir string) (nameSet, error) {
	if info, err := lstat(f.host, dir); err == nil && !info.IsDir() {
		return nil, refuse(dir, errNotFolder)
	}
	if err := f.host.MkdirAll(dir, masked(f.host, newFolderMode)); err != nil {
		return nil, protectIfDenied(dir, err)
	}
	infos, err := afero.ReadDir(f.host, dir)
	taken := nameSet{}
	for _, info := range infos {
		taken.add(info.Name())
	}
	return taken, err
}
