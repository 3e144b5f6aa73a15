package fs

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	iofs "io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"

	"example.com/dosfamily/internal/hosttext"
)

const (
	sidecarVersion = 1
	maxSidecarSize = 16 << 20
)

// A sidecar holds what a folder's files cannot say for themselves.
type sidecar struct {
	Version  int           `json:"version"`
	System   string        `json:"system"`
	Geometry string        `json:"geometry,omitempty"`
	Label    string        `json:"label,omitempty"`
	Attrs    Attrs         `json:"attrs,omitempty"`
	Files    []sidecarFile `json:"files,omitempty"` // in directory order
}

func newSidecar(format *Format, info Info) sidecar {
	return sidecar{Version: sidecarVersion, System: format.Name, Geometry: info.Geometry, Label: info.Label, Attrs: info.Attrs}
}

// A sidecarFile is the sidecar's entry for one file.
type sidecarFile struct {
	Host  string  `json:"host"`
	Name  *string `json:"name,omitempty"` // if the host name does not give it
	Attrs Attrs   `json:"attrs,omitempty"`

	// Structure marks an exported copy of a file that is the disk's own structure.
	Structure bool `json:"structure,omitempty"`

	// Exact marks a file that looks like host text but must not be converted.
	// It is the file's digest, so that the mark lapses when someone edits it.
	Exact string `json:"exact,omitempty"`
}

// diskName returns the file's name on the disk. A name that the sidecar spells out
// need not be valid, since real disks have such names.
func (f sidecarFile) diskName(names Naming) (string, error) {
	switch {
	case f.Name == nil:
		return names.DiskName(f.Host)
	case strings.Contains(*f.Name, keyMark):
		return "", ErrBadName
	}
	return *f.Name, nil
}

func (f sidecarFile) isExact(content []byte) bool { return f.Exact != "" && f.Exact == digest(content) }

// digest returns the start of a SHA-256, which is enough to notice an edit.
func digest(content []byte) string {
	const keptBytes = 8
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:keptBytes])
}

// readSidecar returns a folder's sidecar and its bytes, which are nil if it has none.
func readSidecar(host afero.Fs, dir string) (sidecar, []byte, error) {
	raw, _, err := readHost(host, filepath.Join(dir, sidecarName), maxSidecarSize, errors.New("larger than 16 MiB"))
	if errors.Is(err, iofs.ErrNotExist) {
		return sidecar{}, nil, nil
	}
	var s sidecar
	if err == nil {
		s, err = parseSidecar(raw)
	}
	if err != nil {
		return sidecar{}, nil, fmt.Errorf("%s: %w", sidecarName, err)
	}
	return s, raw, nil
}

func parseSidecar(raw []byte) (sidecar, error) {
	text, ok := hosttext.Decode(raw)
	if !ok {
		return sidecar{}, ErrBinary
	}

	// The version comes first, since a later one may have fields of other types.
	var head struct{ Version int }
	switch err := json.Unmarshal([]byte(text), &head); {
	case err != nil:
		return sidecar{}, err
	case head.Version > sidecarVersion:
		return sidecar{}, fmt.Errorf("it has format version %d, and this program knows only up to %d", head.Version, sidecarVersion)
	case head.Version < 1:
		return sidecar{}, errors.New("it has no format version")
	}
	var s sidecar
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields() // they would be lost at the next save
	return s, decoder.Decode(&s)
}

func (s sidecar) bytes() ([]byte, error) {
	raw, err := json.MarshalIndent(s, "", "  ")
	return append(raw, '\n'), err
}

// A placement is a file of a volume together with its place in a folder.
type placement struct {
	File
	data  []byte // its contents on the disk
	host  string // its name in the folder
	raw   []byte // its contents on the host
	exact string // as in sidecarFile
}

// encode sets the host's form of the file.
func (p *placement) encode(text formatText, hostText bool) {
	p.raw = p.data
	p.exact = ""
	if hostText {
		p.raw = text.store(p.data)
	}
	if !text.loadsAs(p.raw, p.data) {
		p.exact = digest(p.raw)
	}
}

func (p *placement) entry(names Naming) sidecarFile {
	if p.Structure {
		return sidecarFile{Host: p.host, Structure: true}
	}
	entry := sidecarFile{Host: p.host, Attrs: p.Attrs, Exact: p.exact}
	if name, err := names.DiskName(p.host); err != nil || name != p.Name || p.Key != p.Name {
		entry.Name = &p.Name
	}
	return entry
}

// describe returns the sidecar for a volume's files, and whether it is needed.
// To find that out it loads the files as if there were none, and compares.
func describe(format *Format, info Info, files []placement) (s sidecar, needed bool, err error) {
	disk, err := format.blank(Blank{})
	if err != nil {
		return s, false, err
	}
	plain := disk.Volumes()[0]
	blank := plain.Info()
	s = newSidecar(format, info)
	needed = info.Geometry != blank.Geometry || info.Label != blank.Label || !maps.Equal(info.Attrs, blank.Attrs)

	byHost := slices.SortedFunc(slices.Values(files), func(a, b placement) int { return strings.Compare(a.host, b.host) })
	for _, p := range byHost {
		_ = plain.Write(p.Key, p.data, nil) // a failure shows as a difference below
	}
	listed, err := plain.List()
	if err != nil {
		return s, false, err
	}
	listed = slices.DeleteFunc(listed, func(f File) bool { return f.Structure })
	defaults := make(map[string]Attrs, len(listed))
	for _, f := range listed {
		defaults[f.Key] = f.Attrs
	}

	for i, p := range files {
		entry := p.entry(format.Names)
		if maps.Equal(p.Attrs, defaults[p.Key]) {
			entry.Attrs = nil
		}
		moved := i >= len(listed) || listed[i].Key != p.Key
		needed = needed || moved || entry.Name != nil || entry.Attrs != nil || entry.Exact != ""
		s.Files = append(s.Files, entry)
	}
	return s, needed, nil
}
