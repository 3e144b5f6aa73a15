package fs

import (
	"bytes"
	iofs "io/fs"
	"path/filepath"
	"slices"
)

// save checks everything and stages everything before it alters any file.
func (f *folder) save(disk Disk, replaced bool) error {
	v := disk.Volumes()[0]
	files, err := readAll(v)
	if err != nil {
		return err
	}
	s, err := beginStaging(f.host, f.dir, &f.repairs)
	if err != nil {
		return err
	}
	defer s.end()

	changes := pairUp(slices.Clone(f.files), files, replaced)
	present, err := f.scan()
	if err != nil {
		return err
	}
	if err := f.chooseHostNames(changes, present, replaced); err != nil {
		return err
	}
	for _, c := range changes {
		if err := f.prepare(s, c, replaced); err != nil {
			return err
		}
	}
	side, err := f.prepareSidecar(s, v.Info(), files, present)
	if err != nil {
		return err
	}
	if err := f.checkOverlay(changes, replaced); err != nil {
		return err
	}

	if replaced {
		if err := f.moveToTrash(s, changes); err != nil {
			return err
		}
	}
	for _, c := range changes {
		if err := f.apply(s, c); err != nil {
			return err
		}
	}
	return f.applySidecar(s, side)
}

func (f *folder) pathOf(hostName string) string { return filepath.Join(f.dir, hostName) }

// prepare checks that a change may be made, and stages its new contents.
func (f *folder) prepare(s *staging, c *change, replaced bool) (err error) {
	if c.destroys() || c.renames() {
		c.original, err = verifyOriginal(f.host, f.pathOf(c.old.host), c.old.raw)
		if err != nil {
			return err
		}
	}
	if c.new == nil {
		return nil
	}
	if !c.rewrites() {
		c.new.raw = c.old.raw
		c.new.exact = c.old.exact
		return nil
	}
	c.new.encode(f.options.text(f.format), f.options.hostText)
	c.staged, err = s.stage(f.pathOf(c.new.host), c.new.raw, c.original)
	if err == nil && replaced {
		// The old file will be in the trash, so the name will be free.
		c.staged.old = nil
		c.staged.inPlace = false
	}
	return err
}

// checkOverlay refuses changes that would move a file of an overlay's base,
// before any of them is made.
func (f *folder) checkOverlay(changes []*change, replaced bool) error {
	fixed, err := baseNames(f.host, f.dir)
	if err != nil {
		return err
	}
	for _, c := range changes {
		moves := c.removes() || c.renames() || replaced && c.destroys()
		if moves && slices.Contains(fixed, c.old.host) {
			return refuse(f.pathOf(c.old.host), errUnremovable)
		}
	}
	return nil
}

// apply makes one change and records it at once, so that after a failure the
// next save starts from the truth.
func (f *folder) apply(s *staging, c *change) (err error) {
	var stamp iofs.FileInfo
	switch {
	case c.staged != nil:
		stamp, err = s.place(c.staged)
	case c.renames():
		stamp = c.original.info
		err = s.rename(c.original.path, f.pathOf(c.new.host))
	case c.removes():
		err = s.remove(c.original)
	default:
		return nil
	}
	if err != nil {
		return err
	}
	if c.old != nil {
		f.forget(c.old.host)
	}
	if c.new != nil {
		f.files = append(f.files, *c.new)
		f.stamps[c.new.host] = stamp
	}
	return nil
}

func (f *folder) forget(host string) {
	f.files = slices.DeleteFunc(f.files, func(p placement) bool { return p.host == host })
	delete(f.stamps, host)
}

// A sidecarChange replaces the sidecar, or removes it if nothing is staged.
type sidecarChange struct {
	original *original
	staged   *stagedFile
}

// prepareSidecar returns nil if the sidecar stays as it is.
func (f *folder) prepareSidecar(s *staging, info Info, files []placement, present map[string]iofs.FileInfo) (*sidecarChange, error) {
	content, err := f.sidecarFor(info, files)
	if err != nil || bytes.Equal(content, f.sidecar) {
		return nil, err
	}
	path := f.pathOf(sidecarName)
	if f.sidecar == nil && present[sidecarName] != nil {
		return nil, refuse(path, ErrConflict)
	}
	var c sidecarChange
	if f.sidecar != nil {
		c.original, err = verifyOriginal(f.host, path, f.sidecar)
	}
	if err == nil && content != nil {
		c.staged, err = s.stage(path, content, c.original)
	}
	return &c, err
}

// sidecarFor returns the contents of the sidecar, or nil if the folder needs none.
func (f *folder) sidecarFor(info Info, files []placement) ([]byte, error) {
	side, needed, err := describe(f.format, info, files)
	if err != nil {
		return nil, err
	}
	side.Files = append(side.Files, f.unloaded...)
	mayBeUnremovable := f.sidecar != nil && isOverlay(f.host)
	if !needed && len(f.unloaded) == 0 && !mayBeUnremovable {
		return nil, nil
	}
	return side.bytes()
}

func (f *folder) applySidecar(s *staging, c *sidecarChange) error {
	if c == nil {
		return nil
	}
	if c.staged == nil {
		if err := s.remove(c.original); err != nil {
			return err
		}
		delete(f.stamps, sidecarName)
		f.sidecar = nil
		return nil
	}
	stamp, err := s.place(c.staged)
	if err != nil {
		return err
	}
	f.stamps[sidecarName] = stamp
	f.sidecar = c.staged.data
	return nil
}
