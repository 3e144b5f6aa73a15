package alltest

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/afero"
	"github.com/spf13/afero/tarfs"
	"github.com/spf13/afero/zipfs"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
)

// sftpFs stands in for an SFTP server: Rename does not overwrite, Sync is not
// there, and the errors are no operating system's.
type sftpFs struct{ afero.Fs }

func (s sftpFs) Rename(from, to string) error {
	if _, err := s.Stat(to); err == nil {
		return errors.New(`sftp: "Failure" (SSH_FX_FAILURE)`)
	}
	return s.Fs.Rename(from, to)
}

func (s sftpFs) OpenFile(name string, flag int, perm iofs.FileMode) (afero.File, error) {
	f, err := s.Fs.OpenFile(name, flag, perm)
	if err != nil {
		return nil, err
	}
	return sftpFile{f}, nil
}

type sftpFile struct{ afero.File }

func (sftpFile) Sync() error { return errors.New(`sftp: "fsync" (SSH_FX_OP_UNSUPPORTED)`) }

// fatFs stands in for a FAT volume. It refuses Chmod and Chown, and gives every
// new file one mode. An existing file of another mode must be rewritten in place.
type fatFs struct {
	afero.Fs
	mode iofs.FileMode
}

func (f fatFs) OpenFile(name string, flag int, _ iofs.FileMode) (afero.File, error) {
	return f.Fs.OpenFile(name, flag, f.mode)
}

func (fatFs) Chmod(string, iofs.FileMode) error { return syscall.EPERM }
func (fatFs) Chown(string, int, int) error      { return syscall.EPERM }

// opaqueFs hides which kind of back end it wraps.
type opaqueFs struct{ afero.Fs }

func (opaqueFs) Name() string { return "opaque" }

// workingDirFs returns the operating system's file system, in a new folder that
// holds the files.
func workingDirFs(t *testing.T, files snapshot) afero.Fs {
	t.Chdir(t.TempDir())
	return files.writeTo(t, afero.NewOsFs())
}

func basePathFs(t *testing.T, files snapshot) afero.Fs {
	return files.writeTo(t, afero.NewBasePathFs(afero.NewOsFs(), t.TempDir()))
}

func (s snapshot) asMapFS() fstest.MapFS {
	files := fstest.MapFS{}
	for path, content := range s {
		files[path] = &fstest.MapFile{Data: []byte(content), Mode: 0o644}
	}
	for _, dir := range []string{"d0", "d1"} {
		if files[dir] == nil {
			files[dir] = &fstest.MapFile{Mode: iofs.ModeDir | 0o755}
		}
	}
	return files
}

func zipFs(t *testing.T, files snapshot) afero.Fs {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	must(t, errors.Join(w.AddFS(files.asMapFS()), w.Close()))
	r, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	must(t, err)
	return zipfs.New(r)
}

func tarFs(t *testing.T, files snapshot) afero.Fs {
	var packed bytes.Buffer
	w := tar.NewWriter(&packed)
	must(t, errors.Join(w.AddFS(files.asMapFS()), w.Close()))
	return tarfs.New(tar.NewReader(&packed))
}

// What a back end lets a drive do.
type ability int

const (
	everything       ability = iota
	keepsItsBase             // files that were there at first cannot be renamed or removed
	knownReadOnly            // mounts write-protected
	secretlyReadOnly         // is write-protected after the first save
)

type backEnd struct {
	name string
	can  ability
	make func(*testing.T, snapshot) afero.Fs
}

func wrapped(wrap func(afero.Fs) afero.Fs, inner func(*testing.T, snapshot) afero.Fs) func(*testing.T, snapshot) afero.Fs {
	return func(t *testing.T, files snapshot) afero.Fs { return wrap(inner(t, files)) }
}

// backEnds has every afero.Fs of afero's main module. HttpFs and IOFS are not among them.
func backEnds() []backEnd {
	memory := func(t *testing.T, files snapshot) afero.Fs { return files.restore(t) }
	fromIOFS := func(_ *testing.T, files snapshot) afero.Fs { return afero.FromIOFS{FS: files.asMapFS()} }
	overlay := func(base afero.Fs) afero.Fs { return afero.NewCopyOnWriteFs(base, afero.NewMemMapFs()) }
	cache := func(base afero.Fs) afero.Fs { return afero.NewCacheOnReadFs(base, afero.NewMemMapFs(), 0) }
	based := func(base afero.Fs) afero.Fs { return afero.NewBasePathFs(base, ".") }
	opaque := func(base afero.Fs) afero.Fs { return opaqueFs{base} }
	filter := func(base afero.Fs) afero.Fs {
		return afero.NewRegexpFs(base, regexp.MustCompile(`(d[01]|[A-Z]|\.json)$`))
	}
	return []backEnd{
		{"OsFs", everything, workingDirFs},
		{"MemMapFs", everything, memory},
		{"BasePathFs", everything, basePathFs},
		{"RegexpFs", everything, wrapped(filter, basePathFs)},
		{"CacheOnReadFs", everything, wrapped(cache, basePathFs)},
		{"CacheOnReadFs in BasePathFs", everything, wrapped(based, wrapped(cache, memory))},
		{"SFTP", everything, wrapped(func(base afero.Fs) afero.Fs { return sftpFs{base} }, memory)},
		{"FAT", everything, wrapped(func(base afero.Fs) afero.Fs { return fatFs{base, 0o644} }, memory)},
		{"modes that cannot be copied", everything, wrapped(func(base afero.Fs) afero.Fs { return fatFs{base, 0o600} }, memory)},
		{"CopyOnWriteFs", keepsItsBase, wrapped(overlay, basePathFs)},
		{"CopyOnWriteFs on zipfs", keepsItsBase, wrapped(overlay, zipFs)},
		{"CopyOnWriteFs, wrapped", keepsItsBase, wrapped(opaque, wrapped(overlay, memory))},
		{"ReadOnlyFs", knownReadOnly, wrapped(afero.NewReadOnlyFs, memory)},
		{"ReadOnlyFs in BasePathFs", knownReadOnly, wrapped(based, wrapped(afero.NewReadOnlyFs, basePathFs))},
		{"zipfs", knownReadOnly, zipFs},
		{"tarfs", knownReadOnly, tarFs},
		{"FromIOFS", knownReadOnly, fromIOFS},
		{"zipfs, wrapped", secretlyReadOnly, wrapped(opaque, zipFs)},
		{"tarfs, wrapped", secretlyReadOnly, wrapped(opaque, tarFs)},
		{"FromIOFS, wrapped", secretlyReadOnly, wrapped(opaque, fromIOFS)},
	}
}

func TestEveryBackEnd(t *testing.T) {
	s := systemNamed("newdos")
	for medium, images := range map[string]bool{"image": true, "folder": false} {
		source := afero.NewMemMapFs()
		s.populate(t, source, images)
		files := take(t, source)
		for _, b := range backEnds() {
			t.Run(medium+" on "+b.name, func(t *testing.T) {
				can := b.can
				if can == keepsItsBase && images {
					can = everything // the image is only ever replaced
				}
				host := b.make(t, files)
				useBackEnd(t, s.start(t, host, "d0"), host, can)
			})
		}
	}
}

// useBackEnd creates, rewrites, renames and deletes. After each command, both the
// drive and a new mount must read exactly what has been acknowledged.
func useBackEnd(t *testing.T, m machine, host afero.Fs, can ability) {
	drive := m.Drives().Drive(0)
	want := contents(t, drive)
	if protected := drive.Info().ReadOnly != nil; protected != (can == knownReadOnly) || len(want) != 2 {
		t.Fatalf("the drive mounts with the files %q and the protection %v", want, drive.Info().ReadOnly)
	}
	move := func(from, to string) func() {
		return func() {
			want[to] = want[from]
			delete(want, from)
		}
	}
	steps := []struct {
		command    string
		effect     func()
		altersBase bool
	}{
		{"COPY A:0 C:0", func() { want["C"] = want["A"] }, false},
		{"COPY B:0 A:0", func() { want["A"] = want["B"] }, false},
		{"RENAME C:0 D", move("C", "D"), false},
		{"RENAME B:0 E", move("B", "E"), true},
		{"RENAME A:0 F", move("A", "F"), true},
		{"COPY D:0 A:0", func() { want["A"] = want["D"] }, false},
		{"KILL A:0", func() { delete(want, "A") }, true},
		{"COPY D:0 B:0", func() { want["B"] = want["D"] }, false},
		{"KILL D:0", func() { delete(want, "D") }, false},
	}
	for i, step := range steps {
		err := m.Run(t.Context(), step.command)
		switch {
		case can == knownReadOnly || can == secretlyReadOnly:
			if err == nil || i == 0 && !errors.Is(err, fs.ErrReadOnly) || drive.Info().ReadOnly == nil {
				t.Fatalf("%s gives %v, and leaves the protection %v", step.command, err, drive.Info().ReadOnly)
			}
		case can == keepsItsBase && step.altersBase:
			if err == nil || !strings.Contains(err.Error(), "cannot remove or rename") {
				t.Fatalf("%s gives %v, want a clear refusal", step.command, err)
			}
		case err != nil:
			t.Fatalf("%s: %v", step.command, err)
		default:
			step.effect()
		}
		must(t, m.Run(t.Context(), "DIR 0"))
		again, err := fs.Mount(host, "d0", newdos.Format)
		must(t, err)
		for _, got := range []*fs.Drive{drive, again} {
			if diff := cmp.Diff(want, contents(t, got)); diff != "" || len(got.Skipped()) > 0 {
				t.Fatalf("after %s, with %v skipped (-want +got):\n%s", step.command, got.Skipped(), diff)
			}
		}
	}
	if can == everything {
		for path := range take(t, host) {
			if isScratch(path) {
				t.Errorf("%s was left behind", path)
			}
		}
	}
}

func contents(t *testing.T, v fs.Volume) map[string]string {
	files, err := v.List()
	must(t, err)
	all := map[string]string{}
	for _, f := range files {
		if !f.Structure {
			data, err := v.Read(f.Key)
			must(t, err)
			all[f.Key] = string(data)
		}
	}
	return all
}

func isScratch(path string) bool {
	return strings.Contains(path, ".dosfamily-tmp-") || strings.Contains(path, ".dosfamily-old-")
}

// TestEveryFailureOfASaveWithBackup sweeps the two ways of replacing a file that
// take more than one step. Whichever operation fails, the old or the new contents
// must exist, and the next save on a healthy host must complete the work.
func TestEveryFailureOfASaveWithBackup(t *testing.T) {
	ways := map[string]func(afero.Fs) afero.Fs{
		"two renames": func(host afero.Fs) afero.Fs { return sftpFs{host} },
		"in place":    func(host afero.Fs) afero.Fs { return fatFs{host, 0o600} },
	}
	for way, wrap := range ways {
		for path, images := range map[string]bool{"d0": true, "d0/A": false} {
			t.Run(way+" "+path, func(t *testing.T) {
				source := afero.NewMemMapFs()
				systemNamed("newdos").populate(t, source, images)
				sweepBackups(t, take(t, source), path, wrap)
			})
		}
	}
}

func sweepBackups(t *testing.T, before snapshot, path string, wrap func(afero.Fs) afero.Fs) {
	attempt := func(n int, dies bool) (*faultyFs, *fs.Drive, error) {
		host := &faultyFs{Fs: before.restore(t)}
		drive, err := fs.Mount(wrap(host), "d0", newdos.Format)
		must(t, err)
		must(t, drive.Write("A", bytes.Repeat([]byte("longer\x00"), 300), nil))
		host.failAt(n, dies)
		return host, drive, drive.Save()
	}
	clean, _, err := attempt(0, false)
	must(t, err)
	after := take(t, clean.Fs)
	neededBackup := false
	for i := range 2 * clean.count {
		n, dies := i/2+1, i%2 == 1
		where := fmt.Sprintf("failing at operation %d (for good: %t)", n, dies)
		host, drive, err := attempt(n, dies)
		got := take(t, host.Fs)
		if err == nil && got[path] != after[path] {
			t.Errorf("%s: the save was acknowledged, but not made", where)
		}
		if got[path] != before[path] && got[path] != after[path] {
			neededBackup = true
			named := slices.ContainsFunc(slices.Collect(maps.Keys(got)), func(backup string) bool {
				return got[backup] == before[path] && strings.Contains(err.Error(), backup)
			})
			if !named {
				t.Errorf("%s: the file is neither old nor new, and %q names no backup", where, err)
			}
		}
		host.failAt(0, false)
		if err := drive.Save(); err != nil || take(t, host.Fs)[path] != after[path] {
			t.Errorf("%s: the next save gives %v, or not the new contents", where, err)
		}
	}
	if !neededBackup {
		t.Error("no failure fell between the steps")
	}
}

func TestBackupOfACutOffSaveIsPointedOut(t *testing.T) {
	const backup = ".dosfamily-old-games.dsk"
	host := snapshot{backup: "precious"}.restore(t)
	_, err := fs.Mount(host, "games.dsk", newdos.Format)
	if !errors.Is(err, os.ErrNotExist) || !strings.Contains(err.Error(), backup) {
		t.Errorf("mounting the image gives %v", err)
	}
	folder, err := fs.Mount(host, "/", newdos.Format)
	must(t, err)
	if skipped := fmt.Sprint(folder.Skipped()); !strings.Contains(skipped, backup) {
		t.Errorf("the folder skips %s", skipped)
	}
}
