package alltest

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/pcos"
)

// A snapshot is the contents of each file on a host.
type snapshot map[string]string

func take(t *testing.T, host afero.Fs) snapshot {
	files := snapshot{}
	must(t, afero.Walk(host, ".", func(path string, info iofs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			var content []byte
			content, err = afero.ReadFile(host, path)
			files[path] = string(content)
		}
		return err
	}))
	return files
}

func (s snapshot) restore(t *testing.T) afero.Fs { return s.writeTo(t, afero.NewMemMapFs()) }

func (s snapshot) writeTo(t *testing.T, host afero.Fs) afero.Fs {
	for path, content := range s {
		must(t, host.MkdirAll(filepath.Dir(path), 0o755))
		must(t, afero.WriteFile(host, path, []byte(content), 0o644))
	}
	return host
}

// TestEveryFailureOfTheHost makes each operation of each writing command fail:
// that one alone, and that one with all later ones.
func TestEveryFailureOfTheHost(t *testing.T) {
	for _, s := range systems {
		for medium, images := range map[string]bool{"image": true, "folder": false} {
			t.Run(s.format.Name+" "+medium, func(t *testing.T) {
				t.Parallel()
				host := afero.NewMemMapFs()
				s.populate(t, host, images)
				start, runs := take(t, host), 0
				for i, command := range s.writing {
					if i == 0 || corpus.Thorough() {
						runs += failEachOperation(t, s, start, command)
					}
				}
				t.Logf("%d runs", runs)
			})
		}
	}
}

func failEachOperation(t *testing.T, s system, start snapshot, command string) (runs int) {
	attempt := func(n int, dies bool) (m machine, host *faultyFs, before snapshot, err error) {
		host = &faultyFs{Fs: start.restore(t)}
		m = s.start(t, host, "d0", "d1")
		run := m.prepare(t, command)
		if n == 0 {
			before = take(t, host.Fs)
		}
		host.failAt(n, dies)
		return m, host, before, run()
	}
	_, clean, before, err := attempt(0, false)
	after := take(t, clean.Fs)
	if err != nil || maps.Equal(before, after) {
		t.Errorf("%s fails or changes nothing even on a healthy host: %v", command, err)
		return 0
	}

	for i := range 2 * clean.count {
		n, dies := i/2+1, i%2 == 1
		_, host, _, err := attempt(n, dies)
		got := take(t, host.Fs)
		for path := range got {
			if isScratch(path) && dies { // nothing could remove it
				delete(got, path)
			} else if got[path] != before[path] && got[path] != after[path] && equalDisks(s.format, got[path], after[path]) {
				got[path] = after[path]
			}
		}
		if !maps.Equal(got, after) && !errors.Is(err, errInjected) {
			t.Errorf("%s, failing at operation %d: the work is not done, and the error is %v", command, n, err)
		}
		if path := halfChanged(before, after, got); path != "" {
			t.Errorf("%s, failing at operation %d: %s is neither old nor new", command, n, path)
		}
		for _, drive := range s.start(t, host.Fs, "d0", "d1").Drives().All() {
			if skipped := drive.Skipped(); len(skipped) > 0 {
				t.Errorf("%s, failing at operation %d: %v", command, n, skipped)
			}
		}
	}
	return 2 * clean.count
}

// equalDisks allows for the random code that PCOS gives a new volume.
func equalDisks(format *fs.Format, a, b string) bool {
	describe := func(image string) string {
		disk, err := format.Decode([]byte(image))
		if err != nil {
			return image
		}
		v := disk.Volumes()[0]
		files, err := v.List()
		text := fmt.Sprint(len(image), v.Info().Label, v.Info().Attrs, v.Check(), files, err)
		for _, f := range files {
			text += fmt.Sprint(v.Read(f.Key))
		}
		return text
	}
	return format == pcos.Format && describe(a) == describe(b)
}

// halfChanged returns a file that is neither as before nor as after. One that is
// in the trash counts as being there as before.
func halfChanged(before, after, got snapshot) string {
	for _, path := range slices.Concat(slices.Collect(maps.Keys(before)), slices.Collect(maps.Keys(got))) {
		content, exists := got[path]
		if !exists {
			content, exists = got[filepath.Join(filepath.Dir(path), ".dosfamily-trash", filepath.Base(path))]
		}
		old, existed := before[path]
		final, remains := after[path]
		if (exists != existed || content != old) && (exists && (!remains || content != final) || !exists && remains) {
			return path
		}
	}
	return ""
}
