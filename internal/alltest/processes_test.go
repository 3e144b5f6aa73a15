package alltest

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
)

// The test binary is its own child process: a writer that copies the file A
// again and again, and prints the name of each copy that was acknowledged.
const writerVariable = "DOSFAMILY_TEST_WRITER"

func TestWriterProcess(t *testing.T) {
	var index, count int
	var prefix string
	if _, err := fmt.Sscan(os.Getenv(writerVariable), &index, &prefix, &count); err != nil {
		t.Skip("it is only run by other tests")
	}
	s := systems[index]
	m := s.start(t, afero.NewOsFs(), "d0")
	for i := range count {
		if name := fmt.Sprint(prefix, i); m.Run(t.Context(), fmt.Sprintf(s.copy, name)) == nil {
			fmt.Println("wrote", name)
		}
	}
}

// write runs a writer. With kill, it ends it at some moment after its first copy.
func write(t *testing.T, dir string, index int, prefix string, count int, kill bool) (acknowledged []string) {
	self, _ := os.Executable()
	writer := exec.Command(self, "-test.run=TestWriterProcess")
	writer.Dir, writer.Env = dir, append(os.Environ(), fmt.Sprint(writerVariable, "=", index, " ", prefix, " ", count))
	output, _ := writer.StdoutPipe()
	if err := writer.Start(); err != nil {
		t.Error(err)
		return nil
	}
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if name, ok := strings.CutPrefix(lines.Text(), "wrote "); ok {
			acknowledged = append(acknowledged, name)
			if kill {
				time.Sleep(rand.N(4 * time.Millisecond))
				_ = writer.Process.Kill() // it may have ended
			}
		}
	}
	if err := writer.Wait(); err != nil && !kill {
		t.Error(err)
	}
	return acknowledged
}

// wantCopies checks that the drive is sound, and has each acknowledged copy and
// no file that is not a whole one.
func wantCopies(t *testing.T, s system, dir string, acknowledged []string) {
	drive, err := fs.Mount(afero.NewOsFs(), filepath.Join(dir, "d0"), s.format)
	must(t, err)
	files, err := drive.List()
	must(t, err)
	if problems := drive.Check().Problems; len(problems)+len(drive.Skipped()) > 0 || len(acknowledged) == 0 {
		t.Fatalf("after %d copies there are %v and %v", len(acknowledged), problems, drive.Skipped())
	}
	want, _ := drive.Read(acknowledged[0])
	for _, f := range files {
		if f.Structure || f.Name == "A" || f.Name == "B" {
			continue
		}
		if got, err := drive.Read(f.Key); err != nil || string(got) != string(want) || len(got) == 0 {
			t.Errorf("%s holds %q (error: %v), want %q", f.Name, got, err, want)
		}
	}
	for _, name := range acknowledged {
		if !slices.ContainsFunc(files, func(f fs.File) bool { return f.Name == name }) {
			t.Errorf("%s was acknowledged, and is lost", name)
		}
	}
}

func onEachDrive(t *testing.T, test func(t *testing.T, index int, dir string) (acknowledged []string)) {
	for index, s := range systems {
		for medium, images := range map[string]bool{"image": true, "folder": false} {
			t.Run(s.format.Name+" "+medium, func(t *testing.T) {
				t.Parallel()
				dir := t.TempDir()
				s.populate(t, afero.NewBasePathFs(afero.NewOsFs(), dir), images)
				wantCopies(t, s, dir, test(t, index, dir))
			})
		}
	}
}

func TestKilledWhileWriting(t *testing.T) {
	onEachDrive(t, func(t *testing.T, index int, dir string) (acknowledged []string) {
		for round := range 6 {
			if round > 1 && !corpus.Thorough() {
				break
			}
			acknowledged = append(acknowledged, write(t, dir, index, fmt.Sprintf("K%dN", round), 8, true)...)
		}
		return acknowledged
	})
}

func TestTwoProcessesLoseNothing(t *testing.T) {
	onEachDrive(t, func(t *testing.T, index int, dir string) []string {
		var group sync.WaitGroup
		var acknowledged [2][]string
		for i := range acknowledged {
			group.Go(func() { acknowledged[i] = write(t, dir, index, fmt.Sprintf("P%dN", i), 20, false) })
		}
		group.Wait()
		return slices.Concat(acknowledged[:]...)
	})
}
