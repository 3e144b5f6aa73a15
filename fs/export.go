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
// outcome to report. One file's failure does not stop the others. The error that
// Run returns concerns the folder, or the volume's directory.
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
	side, err := startSidecar(v.Info(), format, host, dir)
	if err != nil {
		return err
	}
	if err := host.MkdirAll(dir, masked(host, newFolderMode)); err != nil {
		return err
	}
	files, listErr := v.List()
	written := false
	for i, hostName := range format.Names.HostNames(files) {
		if e.Select != nil && !e.Select(files[i], hostName) {
			continue
		}
		p := placement{File: files[i], host: hostName}
		outcome := e.exportFile(v, format, &p, host, dir)
		report(outcome)
		if outcome.Err == nil {
			side.put(p.entry(format.Names))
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

// startSidecar returns the sidecar that a folder has from an earlier export, or
// else a new one for the volume.
func startSidecar(info Info, format *Format, host afero.Fs, dir string) (sidecar, error) {
	side, raw, err := readSidecar(host, dir)
	switch {
	case err != nil:
		return side, hostError(dir, err)
	case raw == nil:
		if errors.Is(info.ReadOnly, errors.ErrUnsupported) {
			// The format cannot write this file system. In its own, the same tracks
			// might not hold the files, so the folder gets the largest medium.
			info.Geometry = ""
		}
		return newSidecar(format, info), nil
	case side.System != format.Name:
		return side, fmt.Errorf("%s: its %s is for the system %q", dir, sidecarName, side.System)
	}
	return side, nil
}

// exportFile reads one file, and writes it to the host if it is intact or is to
// be salvaged.
func (e Export) exportFile(v Volume, format *Format, p *placement, host afero.Fs, dir string) Exported {
	outcome := Exported{File: p.File}
	outcome.Data, outcome.Err = v.Read(p.Key)
	damage, damaged := errors.AsType[*DamageError](outcome.Err)
	if damaged {
		outcome.Err = damage // without the name that a Drive adds
	}
	path := filepath.Join(dir, p.host)
	switch {
	case outcome.Err == nil:
		p.data = outcome.Data
		outcome.Unconverted = e.encode(p, format)
	case damaged && e.Salvage:
		p.raw = outcome.Data
		path += SalvageSuffix
	default:
		return outcome
	}
	if err := writeHost(host, path, p.raw, e.Overwrite); err != nil {
		outcome.Err = errors.Join(outcome.Err, hostError(path, err))
		return outcome
	}
	outcome.Path = path
	return outcome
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
	f, err := createNew(host, path, masked(host, newFileMode))
	if errors.Is(err, iofs.ErrExist) {
		return rewriteHost(host, path, content, overwrite)
	}
	if err != nil {
		return err
	}
	_, err = f.Write(content)
	err = errors.Join(err, f.Close())
	if err != nil {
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
