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
	m := &manifest{file: file, buffer: bufio.NewWriter(file), known: map[[sha256.Size]byte]bool{}}
	if err := m.readEarlierRows(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return m, nil
}

// readEarlierRows notes the rows of earlier runs, and leaves the file at its end.
func (m *manifest) readEarlierRows() error {
	lines := bufio.NewReader(m.file)
	for {
		line, err := lines.ReadBytes('\n')
		switch {
		case err == nil:
			m.known[sha256.Sum256(line)] = true
		case err != io.EOF:
			return err
		case len(line) > 0: // an earlier run was cut off in the middle of a row
			return m.buffer.WriteByte('\n')
		default:
			return nil
		}
	}
}

func (m *manifest) add(rows []manifestRow) {
	for _, row := range rows {
		line := []byte(jsonLine(row) + "\n")
		if len(m.known) > 0 && m.known[sha256.Sum256(line)] {
			continue
		}
		_, _ = m.buffer.Write(line) // the buffer keeps any error for close
	}
}

func (m *manifest) close() error { return errors.Join(m.buffer.Flush(), m.file.Close()) }
