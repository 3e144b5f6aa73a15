package fs

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/afero"
)

// Names that a drive keeps for itself. All begin with ownPrefix.
const (
	ownPrefix    = ".dosfamily"
	sidecarName  = ownPrefix + ".json"
	trashName    = ownPrefix + "-trash"
	tempPrefix   = ownPrefix + "-tmp-"
	backupPrefix = ownPrefix + "-old-"
)

// ownName returns an unused path in dir for a temporary file or a backup of the
// file at path. It ends like that file's name, so that a person can tell whose it
// is, and so that a host that filters names lets it through.
func ownName(dir, prefix, path string) string {
	const base36 = 36
	return filepath.Join(dir, prefix+strconv.FormatUint(rand.Uint64(), base36)+"-"+shortName(path))
}

// shortName returns as much of the end of a file's name as fits after a prefix.
func shortName(path string) string {
	const longest = 50 // characters of up to four bytes, where hosts allow 255 bytes
	name := []rune(filepath.Base(path))
	return string(name[max(len(name)-longest, 0):])
}

const (
	lockWait  = 10 * time.Second
	lockRetry = 2 * time.Millisecond
)

// Results of tryLock.
var (
	errLockBusy = errors.New("another program is saving in this folder")
	errNoLocks  = errors.New("the file system has no locks")
)

var errNameFiltered = errors.New("the host does not allow a file of this name, or a temporary one beside it")

// A staging is one save's work in one host folder. New contents go to temporary
// files first, and nothing else is touched until all of those are written.
//
// The lock is on the folder, because a lock on a file would not survive its
// replacement.
type staging struct {
	host    afero.Fs
	dir     string
	repairs *repairs
	handle  afero.File // nil if the host cannot open a folder
	unlock  func()     // nil if the host has no locks
	temps   []string   // those that are not yet in place
	changed bool       // the folder has new entries
}

// beginStaging locks a folder, and makes the repairs that the last save left.
func beginStaging(host afero.Fs, dir string, left *repairs) (*staging, error) {
	handle, err := openFolder(host, dir)
	if err != nil {
		return nil, protectIfDenied(dir, err)
	}
	s := &staging{host: host, dir: dir, repairs: left, handle: handle}
	err = protectIfDenied(dir, s.lock())
	if err == nil {
		err = left.run()
	}
	if err != nil {
		s.end()
		return nil, err
	}
	return s, nil
}

// openFolder returns no handle and no error if the folder exists, but the host
// opens only files. Some SFTP servers are like that.
func openFolder(host afero.Fs, dir string) (afero.File, error) {
	handle, err := host.Open(dir)
	if err == nil {
		return handle, nil
	}
	if isErrno(err) {
		return nil, err
	}
	if info, statErr := host.Stat(dir); statErr == nil && info.IsDir() {
		return nil, nil
	}
	return nil, err
}

// syncFolder makes the folder's entries last, on a host that can do that.
func (s *staging) syncFolder() {
	if s.handle != nil {
		_ = s.handle.Sync()
	}
}

func (s *staging) lock() error {
	dir := osFile(s.handle)
	if dir == nil || isOverlay(s.host) {
		return nil
	}
	for waited := time.Duration(0); ; waited += lockRetry {
		unlock, err := tryLock(dir)
		switch {
		case err == nil:
			s.unlock = unlock
			s.sweep()
			return nil
		case errors.Is(err, errNoLocks):
			return nil
		case waited >= lockWait:
			return fmt.Errorf("%w, and has been for %v", err, lockWait)
		}
		time.Sleep(lockRetry)
	}
}

// sweep removes the temporary files that a killed process left. Only the lock
// proves that no living process is using them. One that stays does no harm.
func (s *staging) sweep() {
	names, _ := s.handle.Readdirnames(-1)
	for _, name := range names {
		if strings.HasPrefix(name, tempPrefix) {
			_ = s.host.Remove(filepath.Join(s.dir, name))
		}
	}
}

// A stagedFile is new contents that wait in a temporary file.
type stagedFile struct {
	path string // where they belong
	temp string
	data []byte
	old  *original // nil if path is free

	// inPlace is set if the temporary file cannot stand in for the old one, for
	// instance because it has another owner. The old one is then written over.
	inPlace bool
}

// stage writes the new contents for path to a temporary file. If they replace a
// file, the temporary one gets the rights of that original.
func (s *staging) stage(path string, data []byte, old *original) (*stagedFile, error) {
	staged := &stagedFile{path: path, temp: ownName(s.dir, tempPrefix, path), data: data, old: old}
	var perm iofs.FileMode
	if old == nil {
		perm = masked(s.host, newFileMode)
	} else {
		perm = old.info.Mode().Perm()
	}
	s.temps = append(s.temps, staged.temp)
	f, err := createNew(s.host, staged.temp, perm)
	if err != nil {
		return nil, s.explainCreation(staged, err)
	}
	err = withoutPath(writeAndSync(f, data))
	if err == nil && old != nil {
		var complete bool
		complete, err = old.copyRights(s.host, staged.temp, f)
		staged.inPlace = !complete || old.isLink
	}
	if err := errors.Join(err, f.Close()); err != nil {
		return nil, protectIfDenied(s.dir, err)
	}
	return staged, nil
}

// explainCreation tells a lasting failure to make a temporary file from a passing one.
func (s *staging) explainCreation(staged *stagedFile, err error) error {
	if !errors.Is(err, iofs.ErrNotExist) || !exists(s.host, s.dir) {
		return protectIfDenied(s.dir, err)
	}
	// "Not found" is the answer of RegexpFs to a name that it filters out, and
	// of FromIOFS to any new file. Only the latter also denies removing it.
	if err := s.host.Remove(staged.temp); isDenial(err) {
		return protectIfDenied(s.dir, err)
	}
	return refuse(staged.path, errNameFiltered)
}

func writeAndSync(f afero.File, data []byte) error {
	n, err := f.Write(data)
	if err != nil {
		return err
	}
	if n < len(data) {
		return io.ErrShortWrite
	}
	// Some hosts cannot sync. They say so, or call it an invalid request.
	if err := f.Sync(); !isUnsupported(err) && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	return nil
}

// placed records that a temporary file has got its final name.
func (s *staging) placed(temp string) {
	s.temps = slices.DeleteFunc(s.temps, func(t string) bool { return t == temp })
	s.changed = true
}

// end removes the temporary files that are left, and releases the lock. Its
// failures lose nothing.
func (s *staging) end() {
	for _, temp := range s.temps {
		_ = s.host.Remove(temp)
	}
	if s.changed {
		s.syncFolder()
	}
	if s.unlock != nil {
		s.unlock()
	}
	if s.handle != nil {
		_ = s.handle.Close()
	}
}
