package main

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"io"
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

// largestDiskette is more than the image of any diskette takes. Files above it, such as
// hard disks, are read one at a time, so that memory does not grow with the number of cores.
const largestDiskette = 3 << 20

// An extraction is one run of extract.
type extraction struct {
	*tool
	export fs.Export
	dir    string

	large       sync.Mutex // held while a file above largestDiskette is in memory
	largeBuffer []byte

	images, files, damaged, unreadable, others int
}

// An outcome is all that there is to say about one source.
type outcome struct {
	source
	refusal  error // why it gave no files
	rows     []manifestRow
	remarks  []fs.Exported // the files about which the user must be told
	failures []error       // of whole volumes
}

const eraseLine = "\r\x1b[K"

func (x *extraction) run(paths []string) error {
	manifest, err := openManifest(x.host, x.dir)
	if err != nil {
		return err
	}
	progress := io.Discard
	if isTerminal(x.stderr) {
		progress = x.stderr
	}
	for pending := range x.start(paths) {
		o := <-pending
		fmt.Fprint(progress, eraseLine)
		manifest.add(x.tally(o))
		fmt.Fprintf(progress, "%d images, %d files ...", x.images, x.files)
	}
	fmt.Fprint(progress, eraseLine)
	x.printf("images: %d, files: %d, damaged files: %d, unreadable: %d, not disk images: %d",
		x.images, x.files, x.damaged, x.unreadable, x.others)
	return manifest.close()
}

// start sets every core to work. The outcomes come in the order of the sources,
// and only a few are ever waiting.
func (x *extraction) start(paths []string) <-chan chan outcome {
	workers := runtime.GOMAXPROCS(0)
	const waitingPerWorker = 8 // so that one slow image does not hold up the others
	jobs := make(chan job, workers)
	outcomes := make(chan chan outcome, waitingPerWorker*workers)
	for range workers {
		go x.work(jobs)
	}
	go func() {
		defer close(outcomes)
		defer close(jobs)
		findSources(x.host, paths, x.dir, func(s source) {
			pending := make(chan outcome, 1)
			outcomes <- pending
			jobs <- job{s, pending}
		})
	}()
	return outcomes
}

// A job is a source for a worker, and the place for its outcome.
type job struct {
	source  source
	outcome chan<- outcome
}

// work does jobs until there are no more. Images are half of all that an
// extraction would allocate, so a worker reads each into the same buffer.
func (x *extraction) work(jobs <-chan job) {
	var buffer []byte
	for j := range jobs {
		if j.source.size > largestDiskette {
			j.outcome <- x.extractLarge(j.source)
			continue
		}
		buffer = withRoomFor(j.source, buffer)
		j.outcome <- x.extract(j.source, buffer)
	}
}

// withRoomFor returns a buffer that can hold a source, unless that is too large to be read at all.
func withRoomFor(s source, buffer []byte) []byte {
	if s.size <= int64(len(buffer)) || s.size > fs.MaxImageSize {
		return buffer
	}
	return make([]byte, s.size)
}

// extractLarge is extract for a file above largestDiskette.
func (x *extraction) extractLarge(s source) outcome {
	x.large.Lock()
	defer x.large.Unlock()
	x.largeBuffer = withRoomFor(s, x.largeBuffer)
	return x.extract(s, x.largeBuffer)
}

// extract writes the files of one source. The outcome keeps no part of the buffer.
func (x *extraction) extract(s source, buffer []byte) outcome {
	o := outcome{source: s}
	image, err := s.read(buffer)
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
		dos := volume.Info().DOS
		err := x.export.Run(volume, format, x.host, dir, func(result fs.Exported) {
			row := manifestRow{Image: s.name, System: format.Name, DOS: dos, Volume: i}
			o.rows = append(o.rows, x.describeFile(row, result))
			if result.Err != nil || result.Unconverted != nil {
				result.Data = nil // so that a waiting outcome stays small
				o.remarks = append(o.remarks, result)
			}
		})
		if err != nil {
			o.failures = append(o.failures, err)
		}
	}
	if len(o.rows) == 0 {
		o.refusal = whyNoFiles(volumes)
	}
	return o
}

// whyNoFiles returns the error of a directory that has no readable entry at all.
// Such a disk counts as unreadable, so that the manifest names it.
func whyNoFiles(volumes []fs.Volume) error {
	for _, volume := range volumes {
		if files, err := volume.List(); len(files) == 0 && err != nil {
			return err
		}
	}
	return nil
}

// describeFile completes a manifest row with what concerns one file.
func (x *extraction) describeFile(row manifestRow, result fs.Exported) manifestRow {
	row.File = result.Name
	row.Size = result.Size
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

// tally counts and reports an outcome, and returns its rows for the manifest.
func (x *extraction) tally(o outcome) []manifestRow {
	name := fs.Printable(o.name)
	if o.refusal != nil && isNoImage(o.source, o.refusal) {
		// A collection is full of these, so they are no failure and get one line.
		x.others++
		if _, long := errors.AsType[*fs.UnrecognizedError](o.refusal); long {
			o.refusal = fs.ErrNotDisk
		}
		x.note(fmt.Errorf("%s: passed over: %w", name, o.refusal))
		return nil
	}
	if o.refusal != nil {
		x.unreadable++
		cause := shortCause(o.refusal)
		x.fail(fmt.Errorf("%s: %w", name, cause))
		return []manifestRow{{Image: o.name, Damage: new(cause.Error()), Unreadable: true}}
	}
	x.images++
	for _, row := range o.rows {
		if row.Damage != nil {
			x.damaged++
		} else if row.Path != "" {
			x.files++
		}
	}
	for _, result := range o.remarks {
		x.tellOutcome(name, result)
	}
	for _, err := range o.failures {
		x.fail(fmt.Errorf("%s: %w", name, err))
	}
	return o.rows
}
