package fs

import (
	"bytes"
	"fmt"
	iofs "io/fs"
	"path/filepath"
	"slices"
	"strings"
)

// A change takes one host file from its state at the last load or save to the
// disk's present one. Either side is nil if the file is new or gone.
type change struct {
	old, new *placement
	oldInfo  iofs.FileInfo
	temp     string // holds the new contents, if they differ
}

func (c *change) rewrites() bool {
	return c.new != nil && (c.old == nil || !bytes.Equal(c.old.data, c.new.data))
}

func (c *change) renames() bool { return c.old != nil && c.new != nil && c.old.Name != c.new.Name }

// destroys reports whether the host loses the old contents.
func (c *change) destroys() bool { return c.old != nil && (c.new == nil || c.rewrites()) }

// save checks everything and stages everything before it alters any file.
func (f *folder) save(disk Disk, replaced bool) error {
	v := disk.Volumes()[0]
	files, err := readAll(v)
	if err != nil {
		return err
	}
	s, err := beginStaging(f.host, f.dir)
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
		if err := f.prepare(s, c); err != nil {
			return err
		}
	}
	side, err := f.prepareSidecar(s, v.Info(), files, present)
	if err != nil {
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

// readAll returns the files that belong in a folder.
func readAll(v Volume) ([]placement, error) {
	listed, err := v.List()
	if err != nil {
		return nil, err
	}
	var files []placement
	for _, file := range listed {
		if file.Structure {
			continue
		}
		data, err := v.Read(file.Key)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", Printable(file.Name), err)
		}
		files = append(files, placement{File: file, data: data})
	}
	return files, nil
}

// pairUp finds the old file that each new one continues. The changes that
// remove a file come last, so that a failure leaves too much and not too little.
func pairUp(old, files []placement, replaced bool) []*change {
	changes := make([]*change, len(files))
	for i := range files {
		changes[i] = &change{new: &files[i]}
	}
	left := make([]*placement, len(old))
	for i := range old {
		left[i] = &old[i]
	}
	pairBy := func(group func(*placement) string, needSameData bool) {
		groups := map[string][]int{}
		for i, p := range left {
			if p != nil {
				groups[group(p)] = append(groups[group(p)], i)
			}
		}
		for _, c := range changes {
			for _, i := range groups[group(c.new)] {
				if c.old == nil && left[i] != nil && (!needSameData || bytes.Equal(left[i].data, c.new.data)) {
					c.old, left[i] = left[i], nil
				}
			}
		}
	}
	name := func(p *placement) string { return p.Name }
	pairBy(name, true)
	pairBy(name, false)
	if !replaced {
		pairBy(func(*placement) string { return "" }, true) // a new name for the same contents
	}
	for _, p := range left {
		if p != nil {
			changes = append(changes, &change{old: p})
		}
	}
	return changes
}

// chooseHostNames gives new and renamed files a name that nothing else has.
func (f *folder) chooseHostNames(changes []*change, present map[string]iofs.FileInfo, replaced bool) error {
	taken, arrived := nameSet{}, nameSet{}
	for name := range present {
		taken.add(name)
		if f.stamps[name] == nil {
			arrived.add(name)
		}
	}
	vacate := func(host string) {
		for name := range present {
			if name != host && strings.EqualFold(name, host) {
				return
			}
		}
		taken.remove(host)
	}
	for _, c := range changes {
		if replaced && c.new == nil {
			vacate(c.old.host)
		}
	}
	for _, c := range changes {
		if c.new == nil {
			continue
		}
		if c.old != nil && !c.renames() {
			c.new.host = c.old.host
			continue
		}
		want := f.format.Names.HostName(c.new.Name)
		if arrived.has(want) {
			return refuse(filepath.Join(f.dir, want), ErrConflict)
		}
		if c.old != nil && strings.EqualFold(want, c.old.host) {
			vacate(c.old.host)
		}
		c.new.host = taken.claim(want)
	}
	return nil
}

// prepare checks that a change may be made, and stages its new contents.
func (f *folder) prepare(s *staging, c *change) (err error) {
	if c.destroys() || c.renames() {
		if c.oldInfo, err = verifyHost(f.host, filepath.Join(f.dir, c.old.host), c.old.raw); err != nil {
			return err
		}
	}
	switch {
	case c.rewrites():
		c.new.encode(f.options.text(f.format), f.options.hostText)
		c.temp, err = s.stage(c.new.raw, c.oldInfo)
	case c.new != nil:
		c.new.raw, c.new.exact = c.old.raw, c.old.exact
	}
	return err
}

// apply makes one change and records it at once, so that after a failure the
// next save starts from the truth.
func (f *folder) apply(s *staging, c *change) (err error) {
	var stamp iofs.FileInfo
	switch {
	case c.temp != "":
		stamp, err = s.place(c.temp, filepath.Join(f.dir, c.new.host))
	case c.renames():
		stamp, err = c.oldInfo, f.host.Rename(filepath.Join(f.dir, c.old.host), filepath.Join(f.dir, c.new.host))
	case c.new == nil && c.old != nil:
		err = f.host.Remove(filepath.Join(f.dir, c.old.host))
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
		f.files, f.stamps[c.new.host] = append(f.files, *c.new), stamp
	}
	return nil
}

func (f *folder) forget(host string) {
	f.files = slices.DeleteFunc(f.files, func(p placement) bool { return p.host == host })
	delete(f.stamps, host)
}

// A sidecarChange is nil if the sidecar stays as it is, and has no content if
// it is to go.
type sidecarChange struct {
	content []byte
	temp    string
}

func (f *folder) prepareSidecar(s *staging, info Info, files []placement, present map[string]iofs.FileInfo) (*sidecarChange, error) {
	side, needed, err := describe(f.format, info, files)
	if err != nil {
		return nil, err
	}
	var c sidecarChange
	if side.Files = append(side.Files, f.unloaded...); needed || len(f.unloaded) > 0 {
		if c.content, err = side.bytes(); err != nil {
			return nil, err
		}
	}
	if bytes.Equal(c.content, f.sidecar) {
		return nil, nil
	}
	path := filepath.Join(f.dir, sidecarName)
	var old iofs.FileInfo
	if f.sidecar != nil {
		old, err = verifyHost(f.host, path, f.sidecar)
	} else if present[sidecarName] != nil {
		err = refuse(path, ErrConflict)
	}
	if err == nil && c.content != nil {
		c.temp, err = s.stage(c.content, old)
	}
	return &c, err
}

func (f *folder) applySidecar(s *staging, c *sidecarChange) error {
	if c == nil {
		return nil
	}
	path := filepath.Join(f.dir, sidecarName)
	if c.content == nil {
		if err := f.host.Remove(path); err != nil {
			return err
		}
		delete(f.stamps, sidecarName)
	} else {
		stamp, err := s.place(c.temp, path)
		if err != nil {
			return err
		}
		f.stamps[sidecarName] = stamp
	}
	f.sidecar = c.content
	return nil
}
