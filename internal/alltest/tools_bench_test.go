//go:build linux

package alltest

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/newdos"
)

// timed runs a program, and returns its time and its peak memory in MB.
func timed(b *testing.B, env string, args ...string) (time.Duration, float64) {
	command := exec.Command(args[0], args[1:]...)
	command.Env, command.Stderr = append(os.Environ(), env), os.Stderr
	start := time.Now()
	must(b, command.Run())
	return time.Since(start), peakMegabytes(command)
}

func peakMegabytes(finished *exec.Cmd) float64 {
	return float64(finished.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}

// running makes a program a contender in a race.
func running(b *testing.B, args ...string) func() time.Duration {
	return func() time.Duration {
		took, _ := timed(b, "", args...)
		return took
	}
}

// writeFull makes an image that is full of random files, of 7 KB on average.
func writeFull(b *testing.B, format *fs.Format, blank fs.Blank, path string) {
	disk, err := format.New(blank)
	must(b, err)
	random := rand.NewChaCha8([32]byte{})
	for i := 0; !errors.Is(err, fs.ErrNoSpace); i++ {
		must(b, err)
		data := make([]byte, rand.New(random).IntN(14<<10))
		_, _ = random.Read(data)
		err = disk.Volumes()[0].Write(fmt.Sprint("F", i), data, nil)
	}
	must(b, fs.Create(afero.NewOsFs(), path, disk))
}

func emptied(b *testing.B, dir string) string {
	must(b, errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o755)))
	return dir
}

// BenchmarkCollectionAgainstTar extracts four copies of the corpus's disks, and
// has tar unpack the same files.
func BenchmarkCollectionAgainstTar(b *testing.B) {
	const copies = 4
	dir := b.TempDir()
	collection := filepath.Join(dir, "collection")
	for i := range copies {
		for _, system := range []string{"newdos", "pcos", "udos"} {
			disks := os.DirFS(corpus.Path(b, system, "disks"))
			must(b, os.CopyFS(filepath.Join(collection, fmt.Sprint(system, i)), disks))
		}
	}
	dosdisk := build(b, "examples/dosdisk")
	archive := filepath.Join(dir, "files.tar")
	peak := 0.0

	// Each run gets a new folder. After a removal, ext4 is slow to make files.
	extractInto := func(out string) time.Duration {
		command := exec.Command(dosdisk, "extract", "-o", out, collection)
		start := time.Now()
		summary, err := command.Output()
		took := time.Since(start)
		// The corpus has damaged files, so the exit status is 1.
		if !bytes.Contains(summary, []byte("unreadable: 0")) {
			b.Fatalf("extract gives %q and %v", summary, err)
		}
		peak = max(peak, peakMegabytes(command))
		return took
	}
	first := b.TempDir()
	extractInto(first)
	timed(b, "", "tar", "cf", archive, "-C", first, ".")

	// Neither is to run while the kernel is still writing out the other's files.
	untar := func() time.Duration {
		syscall.Sync()
		return running(b, "tar", "xf", archive, "-C", b.TempDir())()
	}
	extract := func() time.Duration {
		syscall.Sync()
		return extractInto(b.TempDir())
	}
	ms := race(b, untar, extract)
	b.ReportMetric(ms[0], "tar-ms")
	b.ReportMetric(ms[1], "extract-ms")
	b.ReportMetric(ms[1]/ms[0], "times-tar")
	b.ReportMetric(peak, "peak-MB")
}

func BenchmarkExtract(b *testing.B) {
	dosdisk, dir := build(b, "examples/dosdisk"), b.TempDir()
	image, out := filepath.Join(dir, "image"), filepath.Join(dir, "out")
	writeFull(b, newdos.Format, fs.Blank{Geometry: "ssdd40", Container: "dmk"}, image)
	peak := 0.0
	extract := func(images, cores int) func() time.Duration {
		collection := emptied(b, filepath.Join(dir, fmt.Sprint(images, "-", cores)))
		for i := range images {
			must(b, os.Link(image, filepath.Join(collection, fmt.Sprint(i, ".dmk"))))
		}
		return func() time.Duration {
			took, megabytes := timed(b, fmt.Sprint("GOMAXPROCS=", cores), dosdisk, "extract", "-o", emptied(b, out), collection)
			peak = max(peak, megabytes)
			return took
		}
	}
	ms := race(b, extract(100, 2), extract(1000, 2), extract(1000, 1))
	b.ReportMetric(ms[1], "ms/1000")
	b.ReportMetric(ms[1]/ms[0], "1000/100")
	b.ReportMetric(ms[2]/ms[1], "two-core-speedup")
	b.ReportMetric(peak, "peak-MB")
}

func BenchmarkStart(b *testing.B) {
	empty := build(b, "internal/alltest/testdata/empty")
	for name, listing := range map[string]string{"egos": "CAT", "newdos": "DIR", "pcos": "vq", "ptdos": "FILES", "udos": "CAT"} {
		b.Run(name, func(b *testing.B) {
			program := build(b, "examples/"+name)
			ms := race(b, running(b, program, "-c", listing), running(b, empty))
			b.ReportMetric(ms[0], "ms")
			b.ReportMetric(ms[0]/ms[1], "times-empty")
		})
	}
}
