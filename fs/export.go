package fs

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding"
)

// ErrDiffers reports a host file that an export would have to overwrite.
var ErrDiffers = kind("a different file of that name is already there", iofs.ErrExist)

// SalvageSuffix ends the host name of a damaged file that was exported anyway.
const SalvageSuffix = ".damaged"

// An Export copies a volume's files into a host folder, with a sidecar, so that
// the folder mounts as an equal drive. The zero Export takes every sound file,
// as exact bytes, and overwrites nothing.
type Export struct {
	// Select, if not nil, chooses among the files.
	Select func(file File, hostName string) bool

	// Text converts files with [Format.HostText], and leaves binary ones alone.
	Text    bool
	Charset encoding.Encoding // for Text, in place of the format's own

	// Salvage writes what can be read of a damaged file, under a name that ends
	// in SalvageSuffix.
	Salvage bool

	// Overwrite replaces host files that have other contents.
	Overwrite bool
}

// Exported is the outcome for one file.
type Exported struct {
	File
	Data []byte // as on the disk
	Path string // on the host; empty if nothing was written
	Err  error  // a *DamageError, ErrDiffers, or a failure of the host
}

// Run exports a volume to dir, which it makes if need be, and hands each file's
// outcome to report. One file's failure does not stop the others. The error is
// for the folder or the directory.
func (e Export) Run(v Volume, format *Format, host afero.Fs, dir string, report func(Exported)) error {
	side, oldSidecar, err := readSidecar(host, dir)
	switch {
	case err != nil:
		return hostError(dir, err)
	case oldSidecar != nil && side.System != format.Name:
		return fmt.Errorf("%s: its %s is for the system %q", dir, sidecarName, side.System)
	case oldSidecar == nil:
		info := v.Info()
		side = sidecar{Version: sidecarVersion, System: format.Name, Geometry: info.Geometry, Label: info.Label, Attrs: info.Attrs}
	}
	if err := host.MkdirAll(dir, 0o777); err != nil {
		return err
	}

	files, listErr := v.List()
	written := false
	for i, name := range format.Names.HostNames(files) {
		if e.Select != nil && !e.Select(files[i], name) {
			continue
		}
		result, entry := e.file(v, format, files[i], host, filepath.Join(dir, name))
		if report(result); result.Err == nil {
			side.put(entry)
			written = true
		}
	}
	content, err := side.bytes()
	if err == nil && written {
		err = writeHost(host, filepath.Join(dir, sidecarName), content, true)
	}
	return errors.Join(listErr, err)
}

func (e Export) file(v Volume, format *Format, file File, host afero.Fs, path string) (Exported, sidecarFile) {
	result := Exported{File: file}
	result.Data, result.Err = v.Read(file.Key)
	if damage, ok := errors.AsType[*DamageError](result.Err); ok {
		result.Err = damage // without the name that a Drive adds
	}
	p := placement{File: file, data: result.Data, raw: result.Data, host: filepath.Base(path)}
	switch {
	case result.Err == nil:
		e.encode(&p, format)
	case e.Salvage && errors.Is(result.Err, ErrDamaged):
		path += SalvageSuffix
	default:
		return result, sidecarFile{}
	}
	if err := writeHost(host, path, p.raw, e.Overwrite); err != nil {
		result.Err = errors.Join(result.Err, hostError(path, err))
	} else {
		result.Path = path
	}
	return result, p.entry(format.Names)
}

func (e Export) encode(p *placement, format *Format) {
	if e.Text {
		if text, err := format.HostText(p.data, e.Charset); err == nil {
			p.raw = text
			return
		}
	}
	p.encode(options{charset: e.Charset}.text(format), false)
}

// put replaces the entry for the same host file, or else appends.
func (s *sidecar) put(entry sidecarFile) {
	if i := slices.IndexFunc(s.Files, func(old sidecarFile) bool { return old.Host == entry.Host }); i >= 0 {
		s.Files[i] = entry
	} else {
		s.Files = append(s.Files, entry)
	}
}

// writeHost makes a file, and never writes through a link. A new file needs no
// staging, since its source still exists if writing is cut off.
func writeHost(host afero.Fs, path string, content []byte, overwrite bool) error {
	f, err := host.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, iofs.ErrExist) {
		return rewriteHost(host, path, content, overwrite)
	} else if err != nil {
		return err
	}
	_, err = f.Write(content)
	if err = errors.Join(err, f.Close()); err != nil {
		_ = host.Remove(path) // the first error is the one to tell
	}
	return err
}

func rewriteHost(host afero.Fs, path string, content []byte, overwrite bool) error {
	info, err := lstat(host, path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return ErrNotRegular
	}
	old, _, err := readHost(host, path, int64(len(content)), ErrDiffers)
	switch {
	case err == nil && bytes.Equal(old, content):
		return nil
	case err != nil && err != ErrDiffers:
		return err
	case !overwrite:
		return ErrDiffers
	}
	s, err := beginStaging(host, filepath.Dir(path))
	if err != nil {
		return err
	}
	defer s.end()
	temp, err := s.stage(content, info)
	if err == nil {
		_, err = s.place(temp, path)
	}
	return err
}
