package alltest

import (
	"errors"
	iofs "io/fs"
	"os"

	"github.com/spf13/afero"
)

var errInjected = errors.New("injected failure")

// A faultyFs fails its nth operation, and if it dies, all later ones too.
type faultyFs struct {
	afero.Fs
	n, count int
	dies     bool
	writes   int // how many files were opened to be written
}

// failAt starts counting anew. With n of 0, nothing fails.
func (f *faultyFs) failAt(n int, dies bool) {
	f.n = n
	f.dies = dies
	f.count = 0
}

func (f *faultyFs) step() error {
	f.count++
	if f.count == f.n || f.dies && f.count > f.n {
		return errInjected
	}
	return nil
}

func (f *faultyFs) do(operation func() error) error {
	if err := f.step(); err != nil {
		return err
	}
	return operation()
}

func (f *faultyFs) Open(name string) (afero.File, error) { return f.OpenFile(name, os.O_RDONLY, 0) }

func (f *faultyFs) OpenFile(name string, flag int, perm iofs.FileMode) (file afero.File, err error) {
	if flag != os.O_RDONLY {
		f.writes++
	}
	if err = f.do(func() error { file, err = f.Fs.OpenFile(name, flag, perm); return err }); err != nil {
		return nil, err
	}
	return faultyFile{file, f}, nil
}

func (f *faultyFs) Stat(name string) (info iofs.FileInfo, err error) {
	err = f.do(func() error { info, err = f.Fs.Stat(name); return err })
	return info, err
}

func (f *faultyFs) Remove(name string) error { return f.do(func() error { return f.Fs.Remove(name) }) }

func (f *faultyFs) Rename(from, to string) error {
	return f.do(func() error { return f.Fs.Rename(from, to) })
}

func (f *faultyFs) MkdirAll(name string, perm iofs.FileMode) error {
	return f.do(func() error { return f.Fs.MkdirAll(name, perm) })
}

func (f *faultyFs) Chmod(name string, mode iofs.FileMode) error {
	return f.do(func() error { return f.Fs.Chmod(name, mode) })
}

type faultyFile struct {
	afero.File
	fs *faultyFs
}

func (f faultyFile) Read(p []byte) (n int, err error) {
	err = f.fs.do(func() error { n, err = f.File.Read(p); return err })
	return n, err
}

// Write fails as a full disk does, part of the way through.
func (f faultyFile) Write(p []byte) (int, error) {
	if err := f.fs.step(); err != nil {
		n, _ := f.File.Write(p[:len(p)/2])
		return n, err
	}
	return f.File.Write(p)
}

func (f faultyFile) Readdir(count int) (infos []iofs.FileInfo, err error) {
	err = f.fs.do(func() error { infos, err = f.File.Readdir(count); return err })
	return infos, err
}

func (f faultyFile) Truncate(size int64) error {
	return f.fs.do(func() error { return f.File.Truncate(size) })
}

func (f faultyFile) Sync() error  { return f.fs.do(f.File.Sync) }
func (f faultyFile) Close() error { return errors.Join(f.fs.step(), f.File.Close()) }
