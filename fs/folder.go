package fs

import (
	"cmp"
	"errors"
	"fmt"
	iofs "io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"
)

// folder is the store for a folder of ordinary files.
type folder struct {
	host    afero.Fs
	dir     string
	formats []*Format
	options options
	repairs repairs

	// The host's state at the last load or save.
	format   *Format
	files    []placement              // the files that are on the disk
	unloaded []sidecarFile            // the sidecar's entries for files that are not on it
	sidecar  []byte                   // nil if there is none
	stamps   map[string]iofs.FileInfo // every entry of the folder, by name
}

// maxTextShrink is how much smaller text can become on loading: from UTF-16
// with CR LF to one byte.
const maxTextShrink = 4

// scan lists the folder without the drive's temporary files and trash.
func (f *folder) scan() (map[string]iofs.FileInfo, error) {
	infos, err := afero.ReadDir(f.host, f.dir)
	if err != nil {
		return nil, err
	}
	entries := make(map[string]iofs.FileInfo, len(infos))
	for _, info := range infos {
		name := info.Name()
		if name == sidecarName || strings.HasPrefix(name, backupPrefix) || !strings.HasPrefix(name, ownPrefix) {
			entries[name] = freeze(info)
		}
	}
	return entries, nil
}

func (f *folder) stale() (bool, error) {
	entries, err := f.scan()
	if errors.Is(err, iofs.ErrNotExist) {
		return f.stamps != nil, nil
	}
	return f.stamps == nil || !maps.EqualFunc(f.stamps, entries, sameStamp), err
}

func (f *folder) load() (loaded, error) {
	var err error
	f.stamps, err = f.scan()
	if err != nil {
		return loaded{}, err
	}
	side, raw, err := readSidecar(f.host, f.dir)
	if err != nil {
		return loaded{}, err
	}
	format, protection, err := f.chooseFormat(&side)
	if err != nil {
		return loaded{}, err
	}
	disk, err := format.blank(Blank{Geometry: cmp.Or(f.options.geometry, side.Geometry), Label: side.Label, Attrs: side.Attrs})
	if err != nil {
		return loaded{}, err
	}
	f.format = format
	f.sidecar = raw
	skipped, err := f.loadFiles(disk.Volumes()[0], side.Files)
	if err != nil {
		return loaded{}, err
	}
	info, err := f.host.Stat(f.dir)
	if err != nil {
		return loaded{}, err
	}
	if protection == nil {
		protection = writeProtection(f.host, f.dir, info)
	}
	if protection != nil {
		disk.Guard().Protect(protection)
	}
	return loaded{disk, format, skipped}, nil
}

// chooseFormat picks the format that the sidecar names. A system can read the
// folder of another system, but it then ignores the sidecar. It must not write
// over that sidecar, so the folder gets a reason for write protection.
func (f *folder) chooseFormat(side *sidecar) (format *Format, protection, err error) {
	if i := slices.IndexFunc(f.formats, func(format *Format) bool { return format.Name == side.System }); i >= 0 {
		return f.formats[i], nil, nil
	}
	if len(f.formats) != 1 {
		return nil, nil, fmt.Errorf("%w: it is a folder, and no sidecar says for which system", ErrNotDisk)
	}
	if side.System != "" {
		protection = fmt.Errorf("its %s is for the system %q", sidecarName, side.System)
		*side = sidecar{}
	}
	return f.formats[0], protection, nil
}

// loadOrder returns an entry for everything in the folder: first those of the
// sidecar, then the rest by name. Only names that the folder really has get
// through, so a sidecar cannot point outside it.
func (f *folder) loadOrder(known []sidecarFile) []sidecarFile {
	rest := maps.Clone(f.stamps)
	delete(rest, sidecarName)
	var order []sidecarFile
	for _, entry := range known {
		if rest[entry.Host] != nil {
			delete(rest, entry.Host)
			order = append(order, entry)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(rest)) {
		order = append(order, sidecarFile{Host: name})
	}
	return order
}

func (f *folder) loadFiles(v Volume, known []sidecarFile) (skipped []*SkipError, err error) {
	own, err := v.List()
	if err != nil {
		return nil, err
	}
	l := folderLoader{folder: f, volume: v, limit: maxTextShrink * v.Info().Size, structure: map[string]bool{}, count: map[string]int{}}
	for _, file := range own {
		l.structure[file.Name] = file.Structure
	}
	f.files = nil
	f.unloaded = nil
	for _, entry := range f.loadOrder(known) {
		p, err := l.load(entry)
		if err == nil {
			f.files = append(f.files, p)
			continue
		}
		skipped = append(skipped, &SkipError{filepath.Join(f.dir, entry.Host), err})
		if entry.Name != nil || entry.Attrs != nil || entry.Exact != "" || entry.Structure {
			f.unloaded = append(f.unloaded, entry)
		}
	}
	return skipped, nil
}

// A folderLoader puts a folder's files on an empty volume.
type folderLoader struct {
	*folder
	volume    Volume
	limit     int64
	structure map[string]bool // the names of the volume's own files
	count     map[string]int  // how often each name is on the volume
}

func (l *folderLoader) load(entry sidecarFile) (p placement, err error) {
	if strings.HasPrefix(entry.Host, backupPrefix) {
		return p, errBackup
	}
	if !l.stamps[entry.Host].Mode().IsRegular() {
		return p, ErrNotRegular
	}
	p.Name, err = l.name(entry)
	if err != nil {
		return p, err
	}
	p.Key = Key(p.Name, l.count[p.Name]+1)
	p.host = entry.Host
	p.raw, _, err = readHost(l.host, filepath.Join(l.dir, entry.Host), l.limit, ErrNoSpace)
	if err != nil {
		return p, err
	}
	data := p.raw
	if entry.isExact(p.raw) {
		p.exact = entry.Exact
	} else if l.options.hostText {
		data, err = l.options.text(l.format).load(p.raw)
		if err != nil {
			return p, err
		}
	}
	if err := l.volume.Write(p.Key, data, entry.Attrs); err != nil {
		return p, err
	}
	l.count[p.Name]++
	// What the volume gives back may be padded, and that is no change to save.
	p.data, err = l.volume.Read(p.Key)
	return p, err
}

func (l *folderLoader) name(entry sidecarFile) (string, error) {
	name, err := entry.diskName(l.format.Names)
	switch {
	case l.structure[name] || entry.Structure:
		return name, ErrStructure
	case err == nil && entry.Name == nil && l.count[name] > 0:
		return name, ErrNameTaken
	}
	return name, err
}
