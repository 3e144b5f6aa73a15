package main

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/afero"
)

const manifestName = "manifest.jsonl"

// A manifestRow describes a file as it is on the disk, before any -text. The row
// for an image that does not open has no file, and its Damage is the cause.
type manifestRow struct {
	Image  string  `json:"image"`
	System string  `json:"system"`
	DOS    string  `json:"dos,omitempty"`
	Volume int     `json:"volume"`
	File   string  `json:"file"`
	Size   int64   `json:"size"`
	SHA256 *string `json:"sha256"` // null if damaged
	Damage *string `json:"damage"` // null if intact
	Path   string  `json:"path,omitempty"`

	Unreadable bool `json:"unreadable,omitempty"`
}

// A manifest is only ever added to, so that one folder can take several
// extractions. A row that it already has is not repeated.
type manifest struct {
	file   afero.File
	buffer *bufio.Writer
	known  map[[sha256.Size]byte]bool
}

func openManifest(host afero.Fs, dir string) (*manifest, error) {
	if err := host.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	file, err := host.OpenFile(filepath.Join(dir, manifestName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	m := &manifest{file, bufio.NewWriter(file), map[[sha256.Size]byte]bool{}}
	for lines := bufio.NewReader(file); ; {
		line, err := lines.ReadBytes('\n')
		m.known[sha256.Sum256(line)] = true
		if err == nil {
			continue
		}
		if err != io.EOF {
			return nil, errors.Join(err, file.Close())
		}
		if len(line) > 0 { // an earlier run was cut off
			_ = m.buffer.WriteByte('\n')
		}
		return m, nil
	}
}

func (m *manifest) add(rows []manifestRow) {
	for _, row := range rows {
		if line := []byte(jsonLine(row) + "\n"); !m.known[sha256.Sum256(line)] {
			_, _ = m.buffer.Write(line) // the buffer keeps any error for close
		}
	}
}

func (m *manifest) close() error { return errors.Join(m.buffer.Flush(), m.file.Close()) }
