package fs

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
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
// the folder mounts as an equal drive. The zero Export takes every intact file,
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

	// Unconverted says why Export.Text left a file as it is, although most of the
	// file is text. It is nil for a plainly binary file.
	Unconverted error
}

// Run exports a volume to dir, which it makes if need be, and hands each file's
// outcome to report, which must not use the volume. One file's failure does not
// stop the others. The error is for the folder or the directory.
func (e Export) Run(v Volume, format *Format, host afero.Fs, dir string, report func(Exported)) error {
	switch {
	case v == nil:
		return errNoVolume
	case format == nil:
		return fmt.Errorf("the format is %w", errNil)
	case host == nil:
		return errNoHost
	case report == nil:
		report = func(Exported) {}
	}
	side, oldSidecar, err := readSidecar(host, dir)
	switch {
	case err != nil:
		return hostError(dir, err)
	case oldSidecar != nil && side.System != format.Name:
		return fmt.Errorf("%s: its %s is for the system %q", dir, sidecarName, side.System)
	case oldSidecar == nil:
		info := v.Info()
		side = sidecar{Version: sidecarVersion, System: format.Name, Geometry: info.Geometry, Label: info.Label, Attrs: info.Attrs}
		if errors.Is(info.ReadOnly, errors.ErrUnsupported) {
			// The format cannot write this file system. In its own, the same tracks
			// might not hold the files, so the folder gets the largest medium.
			side.Geometry = ""
		}
	}
	if err := host.MkdirAll(dir, 0o777); err != nil {
		return err
	}

	// The volume is read while the host is written, which takes about as long.
	outgoing := make(chan exportedFile, 16)
	var listErr error
	go func() {
		defer close(outgoing)
		var files []File
		files, listErr = v.List()
		for i, name := range format.Names.HostNames(files) {
			if e.Select == nil || e.Select(files[i], name) {
				outgoing <- e.read(v, format, files[i], name)
			}
		}
	}()
	written := false
	for f := range outgoing {
		if f.Err == nil || e.Salvage && errors.Is(f.Err, ErrDamaged) {
			f.write(host, dir, e.Overwrite)
		}
		report(f.Exported)
		if f.Err == nil {
			side.put(f.entry)
			written = true
		}
	}
	if !written {
		return listErr
	}
	content, err := side.bytes()
	if err == nil {
		err = writeHost(host, filepath.Join(dir, sidecarName), content, true)
	}
	return errors.Join(listErr, err)
}

// An exportedFile is on its way to the host.
type exportedFile struct {
	Exported
	hostName string
	content  []byte
	entry    sidecarFile
}

func (e Export) read(v Volume, format *Format, file File, hostName string) exportedFile {
	data, err := v.Read(file.Key)
	if damage, ok := errors.AsType[*DamageError](err); ok {
		err = damage // without the name that a Drive adds
	}
	if err != nil {
		return exportedFile{Exported{File: file, Data: data, Err: err}, hostName + SalvageSuffix, data, sidecarFile{}}
	}
	p := placement{File: file, data: data, host: hostName}
	unconverted := e.encode(&p, format)
	return exportedFile{Exported{File: file, Data: data, Unconverted: unconverted}, hostName, p.raw, p.entry(format.Names)}
}

func (f *exportedFile) write(host afero.Fs, dir string, overwrite bool) {
	path := filepath.Join(dir, f.hostName)
	if err := writeHost(host, path, f.content, overwrite); err != nil {
		f.Err = errors.Join(f.Err, hostError(path, err))
	} else {
		f.Path = path
	}
}

// encode sets the host's form of a file, and returns Exported.Unconverted.
func (e Export) encode(p *placement, format *Format) (unconverted error) {
	if e.Text {
		text, err := format.HostText(p.data, e.Charset)
		if err == nil {
			p.raw = text
			return nil
		}
		if resemblesText(p.data) || !errors.Is(err, ErrBinary) {
			unconverted = err
		}
	}
	p.encode(options{charset: e.Charset}.text(format), false)
	return unconverted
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
	f, err := createNew(host, path, 0o666)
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
	if err != nil { // the file is longer, and has not been read yet
		old, _, err = readHost(host, path, MaxImageSize, ErrDiffers)
	}
	if err != nil {
		return err
	}
	return plainReason(replaceFile(host, path, old, content))
}

func replaceFile(host afero.Fs, path string, oldContent, content []byte) error {
	s, err := beginStaging(host, filepath.Dir(path), new(repairs))
	if err != nil {
		return err
	}
	defer s.end()
	old, err := verifyOriginal(host, path, oldContent)
	if err != nil {
		return err
	}
	_, err = s.write(path, content, old)
	return err
}
