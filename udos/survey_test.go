package udos_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos"
)

// TestSurvey starts every procedure file of the corpus, without parameters or
// input, and logs how each disk's programs ended.
func TestSurvey(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts hundreds of programs")
	}
	total, reasons := map[string]int{}, map[string][]string{}
	for _, image := range corpus.Images(t, "udos") {
		data := corpus.Read(t, "udos", "disks", image)
		disk, err := udos.Format.Decode(data)
		must(t, err)
		outcomes := map[string]int{}
		for side, v := range disk.Volumes() {
			files, _ := v.List() // damaged files are started too
			for _, f := range files {
				if f.Attrs["type"] != "P" {
					continue
				}
				outcome, reason := start(t, data, fmt.Sprintf("%d/%s", 4*side, f.Name))
				outcomes[outcome]++
				total[outcome]++
				if reason != "" {
					reasons[reason] = append(reasons[reason], f.Name)
				}
			}
		}
		t.Logf("%s: %v", image, outcomes)
	}
	t.Logf("in all: %v", total)
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		t.Logf("%4d %s: %v", len(reasons[reason]), reason, reasons[reason])
	}
	if total["ended"] == 0 || total["waited for input"] == 0 {
		t.Errorf("no program ended, or none reached its prompt: %v", total)
	}
}

func start(t *testing.T, image []byte, name string) (outcome, reason string) {
	console := shell.NewConsole(nil, nil)
	host, sys := afero.NewMemMapFs(), udos.New(udos.Config{Console: console})
	must(t, errors.Join(afero.WriteFile(host, "disk", image, 0o644), sys.Mount(0, host, "disk", fs.ReadOnly())))
	if err := sys.Run(t.Context(), name+",;REL"); err != nil {
		return "not loaded", "not loaded: " + err.Error()
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
	defer cancel()
	var warning error
	console.OnWarning = func(err error) {
		warning = err
		cancel()
	}
	err := sys.Run(ctx, name)
	fault, faulted := errors.AsType[*shell.Fault](err)
	_, coded := errors.AsType[udos.Error](err)
	switch {
	case err == nil || coded:
		return "ended", ""
	case errors.Is(err, shell.ErrInputEnded):
		return "waited for input", ""
	case warning != nil:
		return "warned", warning.Error()
	case faulted:
		return "stopped", fmt.Sprintf("stopped at %04XH, %s", fault.Address, fault.Cause)
	case errors.Is(err, context.DeadlineExceeded):
		return "stopped", "still running at the time limit"
	}
	return "stopped", err.Error()
}
