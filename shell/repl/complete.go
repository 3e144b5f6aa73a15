package repl

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

// wordBreaks are the characters that no system has within a name.
const wordBreaks = " ,;=\"'"

// complete returns where the last word of a line starts, and what it could become.
func (r *run) complete(line string) (start int, candidates []string) {
	start = strings.LastIndexAny(line, wordBreaks) + 1
	words := strings.SplitN(line, " ", 3)
	switch {
	case strings.EqualFold(words[0], "!mount") && len(words) == 3:
		start = len(line) - len(words[2])
		candidates = r.hostPaths(words[2])
	case start == 0, strings.EqualFold(words[0], "!help"):
		candidates = withPrefix(r.commandNames(), line[start:])
		if start == 0 && len(candidates) == 1 {
			candidates[0] += " " // ready for its first argument
		}
	}
	if len(candidates) > 0 || strings.HasPrefix(line, "!") {
		return start, candidates
	}
	names := r.fileNames()
	candidates = withPrefix(names, line[start:])
	if len(candidates) == 0 {
		// A drive or a device may stand before the name, as in 1:name or 1/name.
		start += strings.LastIndexAny(line[start:], ":/") + 1
		candidates = withPrefix(names, line[start:])
	}
	return start, candidates
}

func (r *run) commandNames() (names []string) {
	for _, c := range append(r.system.Commands().All(), r.hostCommands().All()...) {
		names = append(names, c.Name)
	}
	return names
}

func (r *run) fileNames() (names []string) {
	for _, drive := range r.system.Drives().All() {
		for _, volume := range drive.Volumes() {
			files, _ := volume.List() // those that could be listed are enough
			for _, f := range files {
				names = append(names, f.Name)
			}
		}
	}
	return names
}

func (r *run) hostPaths(typed string) (paths []string) {
	dir, _ := filepath.Split(typed)
	infos, _ := afero.ReadDir(r.host.Fs, filepath.Clean(hostPath(dir))) // a wrong folder has no names
	for _, info := range infos {
		path := dir + info.Name()
		if info.IsDir() {
			path += "/"
		}
		paths = append(paths, path)
	}
	return withPrefix(paths, typed)
}

// withPrefix ignores case. It leaves out names that could not be typed.
func withPrefix(names []string, prefix string) []string {
	prefix = strings.ToLower(prefix)
	matches := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !strings.HasPrefix(strings.ToLower(name), prefix) || fs.Printable(name) != name
	})
	slices.Sort(matches)
	return slices.Compact(matches)
}

func commonPrefix(names []string) string {
	prefix := []rune(names[0])
	for _, name := range names[1:] {
		for !strings.HasPrefix(name, string(prefix)) {
			prefix = prefix[:len(prefix)-1]
		}
	}
	return string(prefix)
}
