package fs

import (
	"bytes"
	"fmt"
	iofs "io/fs"
	"path/filepath"
	"slices"
	"strings"
)

// A change takes one host file from its state at the last load or save to its
// present state on the disk. old is nil for a new file, and new is nil for one
// that is gone.
type change struct {
	old, new *placement
	original *original   // the host file, if the change alters it
	staged   *stagedFile // the new contents, if they differ
}

func (c *change) rewrites() bool {
	return c.new != nil && (c.old == nil || !bytes.Equal(c.old.data, c.new.data))
}

func (c *change) renames() bool { return c.old != nil && c.new != nil && c.old.Name != c.new.Name }

func (c *change) removes() bool { return c.old != nil && c.new == nil }

// destroys reports whether the host loses the old contents.
func (c *change) destroys() bool { return c.old != nil && (c.new == nil || c.rewrites()) }

// readAll returns the files of a volume that belong in a folder.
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
	unpaired := make([]*placement, len(old))
	for i := range old {
		unpaired[i] = &old[i]
	}
	byName := func(p *placement) string { return p.Name }
	anyName := func(*placement) string { return "" }
	sameData := func(a, b *placement) bool { return bytes.Equal(a.data, b.data) }
	anyData := func(_, _ *placement) bool { return true }

	unpaired = pairBy(changes, unpaired, byName, sameData) // unchanged
	unpaired = pairBy(changes, unpaired, byName, anyData)  // rewritten
	if !replaced {
		unpaired = pairBy(changes, unpaired, anyName, sameData) // renamed
	}
	for _, p := range unpaired {
		changes = append(changes, &change{old: p})
	}
	return changes
}

// pairBy gives each change that has no old file yet the first one of its group
// that fits. It returns the old files that are left.
func pairBy(changes []*change, old []*placement, group func(*placement) string, fit func(a, b *placement) bool) []*placement {
	groups := map[string][]*placement{}
	for _, p := range old {
		groups[group(p)] = append(groups[group(p)], p)
	}
	paired := map[*placement]bool{}
	for _, c := range changes {
		if c.old != nil {
			continue
		}
		candidates := groups[group(c.new)]
		if i := slices.IndexFunc(candidates, func(p *placement) bool { return !paired[p] && fit(p, c.new) }); i >= 0 {
			c.old = candidates[i]
			paired[c.old] = true
		}
	}
	return slices.DeleteFunc(old, func(p *placement) bool { return paired[p] })
}

// chooseHostNames gives new and renamed files a name that nothing else has.
func (f *folder) chooseHostNames(changes []*change, present map[string]iofs.FileInfo, replaced bool) error {
	taken := nameSet{}
	arrived := nameSet{} // since the last load or save
	for name := range present {
		taken.add(name)
		if f.stamps[name] == nil {
			arrived.add(name)
		}
	}
	// vacate frees a name, unless another file has it in a different case.
	vacate := func(host string) {
		for name := range present {
			if name != host && strings.EqualFold(name, host) {
				return
			}
		}
		taken.remove(host)
	}
	for _, c := range changes {
		if replaced && c.removes() { // it goes to the trash before any file is written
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
