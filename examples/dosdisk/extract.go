package main

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"runtime"
	"sync"

	"example.com/dosfamily/fs"
)

var extractCommand = command{
	name: "extract", usage: "[-text] [-salvage] [-f] -o DIR PATH...", least: 1,
	summary: "Get the files of every image in these images, folders and .zip files. Each image\n" +
		"gets a folder in DIR, and each file a line in DIR/" + manifestName + ".",
	example: "-o out collection downloads.zip",
	setup: func(t *tool, set *flag.FlagSet) func([]string) error {
		export, dir := exportFlags(set)
		return func(paths []string) error {
			if *dir == "" {
				return usageError("-o is missing")
			}
			return (&extraction{tool: t, export: *export, dir: *dir}).run(paths)
		}
	},
}

// largeImage is more than any of the media hold. Files above it are read one at
// a time, so that memory does not grow with the number of cores.
const largeImage = 16 << 20

type extraction struct {
	*tool
	export fs.Export
	dir    string
	large  sync.Mutex

	images, files, damaged, unreadable, others int
}

// An outcome is all that there is to say about one source.
type outcome struct {
	source
	refusal  error // why it gave no files
	rows     []manifestRow
	failures []error
}

func (x *extraction) run(paths []string) error {
	manifest, err := openManifest(x.host, x.dir)
	if err != nil {
		return err
	}
	progress := isTerminal(x.stderr)
	for pending := range x.start(paths) {
		o := <-pending
		if progress {
			fmt.Fprint(x.stderr, "\r\x1b[K")
		}
		x.tally(o)
		if manifest.add(o.rows); progress {
			fmt.Fprintf(x.stderr, "%d images, %d files ...", x.images, x.files)
		}
	}
	if progress {
		fmt.Fprint(x.stderr, "\r\x1b[K")
	}
	x.printf("images: %d, files: %d, damaged files: %d, unreadable: %d, not disk images: %d",
		x.images, x.files, x.damaged, x.unreadable, x.others)
	return manifest.close()
}

// start sets every core to work. The outcomes come in the order of the sources,
// and only a few are ever waiting.
func (x *extraction) start(paths []string) <-chan chan outcome {
	workers := runtime.GOMAXPROCS(0)
	jobs, outcomes := make(chan func(), workers), make(chan chan outcome, 8*workers)
	for range workers {
		go func() {
			for job := range jobs {
				job()
			}
		}()
	}
	go func() {
		defer close(outcomes)
		defer close(jobs)
		findSources(x.host, paths, x.dir, func(s source) {
			pending := make(chan outcome, 1)
			outcomes <- pending
			jobs <- func() { pending <- x.extract(s) }
		})
	}()
	return outcomes
}

func (x *extraction) extract(s source) outcome {
	if s.size > largeImage {
		x.large.Lock()
		defer x.large.Unlock()
	}
	o := outcome{source: s}
	image, err := s.read()
	if err != nil {
		o.refusal = err
		return o
	}
	disk, format, err := fs.Decode(image, x.formats...)
	if err != nil {
		o.refusal = err
		return o
	}
	volumes := disk.Volumes()
	for i, volume := range volumes {
		dir := volumeDir(filepath.Join(x.dir, s.folder), i, len(volumes))
		err := x.export.Run(volume, format, x.host, dir, func(result fs.Exported) {
			o.rows = append(o.rows, x.row(s, format, i, result))
			if result.Err != nil {
				o.failures = append(o.failures, fileError(s.name, result))
			}
		})
		if err != nil {
			o.failures = append(o.failures, fmt.Errorf("%s: %w", s.name, err))
		}
	}
	return o
}

func (x *extraction) row(s source, format *fs.Format, volume int, result fs.Exported) manifestRow {
	row := manifestRow{Image: s.name, System: format.Name, Volume: volume, File: result.Name, Size: result.Size}
	if path, err := filepath.Rel(x.dir, result.Path); err == nil && result.Path != "" {
		row.Path = filepath.ToSlash(path)
	}
	if result.Damage != nil {
		row.Damage = new(result.Damage.Error())
	} else {
		sum := sha256.Sum256(result.Data)
		row.SHA256 = new(hex.EncodeToString(sum[:]))
	}
	return row
}

func (x *extraction) tally(o outcome) {
	foreign := errors.Is(o.refusal, fs.ErrNotDisk) && !errors.Is(o.refusal, fs.ErrCutShort) ||
		errors.Is(o.refusal, fs.ErrTooLarge) || errors.Is(o.refusal, fs.ErrNotRegular)
	switch {
	case o.refusal == nil:
		x.images++
	case foreign && !o.named:
		// A collection is full of these, so they are no failure and get one line.
		x.others++
		if _, long := errors.AsType[*fs.UnrecognizedError](o.refusal); long {
			o.refusal = fs.ErrNotDisk
		}
		x.note(fmt.Errorf("%s: passed over: %w", fs.Printable(o.name), o.refusal))
	default:
		x.unreadable++
		x.fail(fmt.Errorf("%s: %w", fs.Printable(o.name), o.refusal))
	}
	for _, row := range o.rows {
		if row.Damage != nil {
			x.damaged++
		} else if row.Path != "" {
			x.files++
		}
	}
	for _, err := range o.failures {
		x.fail(err)
	}
}
