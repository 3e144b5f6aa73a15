package fs

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/afero"
)

// Names that a drive keeps for itself. All begin with ownPrefix.
const (
	ownPrefix   = ".dosfamily"
	sidecarName = ownPrefix + ".json"
	trashName   = ownPrefix + "-trash"
	tempPrefix  = ownPrefix + "-tmp-"
)

const (
	lockWait  = 10 * time.Second
	lockRetry = 2 * time.Millisecond
)

// Results of tryLock.
var (
	errLockBusy = errors.New("another program is saving in this folder")
	errNoLocks  = errors.New("the file system has no locks")
)

// A staging is one save's work in one host folder. New contents go to temporary
// files, which are then renamed into place, so no file is ever half written.
//
// The lock is on the folder, because a lock on a file would not survive its
// replacement.
type staging struct {
	host   afero.Fs
	dir    string
	handle afero.File
	unlock func() // nil if the host has no locks
	temps  []string
	placed map[string]bool
}

func beginStaging(host afero.Fs, dir string) (*staging, error) {
	handle, err := host.Open(dir)
	if err != nil {
		return nil, err
	}
	s := &staging{host: host, dir: dir, handle: handle, placed: map[string]bool{}}
	file := osFile(handle)
	if file == nil {
		return s, nil
	}
	for waited := time.Duration(0); ; waited += lockRetry {
		if s.unlock, err = tryLock(file); err == nil {
			s.sweep()
		}
		if err == nil || errors.Is(err, errNoLocks) {
			return s, nil
		}
		if waited >= lockWait {
			handle.Close()
			return nil, fmt.Errorf("%w, and has been for %v", err, lockWait)
		}
		time.Sleep(lockRetry)
	}
}

// sweep removes what a killed process left. Only the lock proves that no living
// one is using it. What cannot be removed does no harm.
func (s *staging) sweep() {
	names, _ := s.handle.Readdirnames(-1)
	for _, name := range names {
		if strings.HasPrefix(name, tempPrefix) {
			_ = s.host.Remove(filepath.Join(s.dir, name))
		}
	}
}

// stage writes data to a temporary file with the mode and owner of like, which
// may be nil, and returns that file's path.
func (s *staging) stage(data []byte, like iofs.FileInfo) (string, error) {
	temp := filepath.Join(s.dir, tempPrefix+strconv.FormatUint(rand.Uint64(), 36))
	perm := iofs.FileMode(0o666)
	if like != nil {
		perm = like.Mode().Perm()
	}
	f, err := s.host.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return "", err
	}
	s.temps = append(s.temps, temp)
	_, err = f.Write(data)
	if err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err != nil || like == nil {
		return temp, err
	}
	keepOwner(s.host, temp, like)
	return temp, s.host.Chmod(temp, like.Mode()) // the umask may have taken bits away
}

// place renames a temporary file to path, and returns its new stamp.
func (s *staging) place(temp, path string) (iofs.FileInfo, error) {
	info, err := s.host.Stat(temp)
	if err != nil {
		return nil, err
	}
	info = freeze(info)
	if err := s.host.Rename(temp, path); err != nil {
		return nil, err
	}
	s.placed[temp] = true
	return info, nil
}

// end removes the temporary files that are left, and releases the lock. Its
// failures lose nothing, and some hosts cannot sync a folder at all.
func (s *staging) end() {
	for _, temp := range s.temps {
		if !s.placed[temp] {
			_ = s.host.Remove(temp)
		}
	}
	if len(s.placed) > 0 {
		_ = s.handle.Sync()
	}
	if s.unlock != nil {
		s.unlock()
	}
	_ = s.handle.Close()
}
