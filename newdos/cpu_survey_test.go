package newdos

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// TestSurvey starts every program on the real disks, with no input, and logs
// how far each gets: without a ROM, and with one.
func TestSurvey(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs some 160 programs")
	}
	t.Run("no ROM", func(t *testing.T) { surveyAll(t, nil) })
	t.Run("ROM", func(t *testing.T) {
		surveyAll(t, map[Model][]byte{ModelI: corpus.ROM(t, "level2.rom"), ModelIII: corpus.ROM(t, "model3.rom")})
	})
}

func surveyAll(t *testing.T, roms map[Model][]byte) {
	outcomes := map[string][]string{}
	total := 0
	for _, image := range corpus.Images(t, "newdos") {
		for _, f := range corpus.Expected(t, "newdos", image)[0].Files {
			if name, isProgram := strings.CutSuffix(f.Name, "/CMD"); isProgram {
				outcome := survey(t, image, f.Name, roms)
				outcomes[outcome] = append(outcomes[outcome], name)
				total++
			}
		}
	}
	for _, outcome := range slices.Sorted(maps.Keys(outcomes)) {
		t.Logf("%3d of %d %s: %s", len(outcomes[outcome]), total, outcome, strings.Join(outcomes[outcome], " "))
	}
	if good := len(outcomes[endsNormally]) + len(outcomes[asksForInput]); good < total/2 {
		t.Errorf("only %d of %d programs get as far as a prompt or their end", good, total)
	}
}

const (
	endsNormally = "end normally"
	asksForInput = "ask for input"
)

func survey(t *testing.T, image, program string, roms map[Model][]byte) string {
	const (
		patience = 60 * 40 // ticks
		scans    = 2 * 40  // in so many of which a game must have looked at the keys
	)
	errStillRunning := errors.New("still running")
	config := Config{Model: ModelI}
	if strings.Contains(image, "m3") {
		config.Model = ModelIII
	}
	config.ROM = roms[config.Model]
	s := New(config)
	// In drive 1 the disk's passwords do not count.
	if err := s.Mount(1, corpus.Disks(t, "newdos", image), image); err != nil {
		t.Fatal(err)
	}
	s.cpu.wire()
	ticks, scanned, wait := 0, 0, s.devices.keyboard.wait
	s.machine.Tick = func(ctx context.Context) error {
		if s.devices.keyboard.scanned || s.devices.keyboard.wait != wait {
			scanned++
			wait = s.devices.keyboard.wait
		}
		ticks++
		switch {
		case ticks == patience && scanned >= scans:
			return shell.ErrInputEnded
		case ticks == patience:
			return errStillRunning
		}
		return s.cpu.tick(ctx)
	}
	err := s.Run(t.Context(), program+":1")
	fault, isFault := errors.AsType[*z80.Fault](err)
	_, isReported := errors.AsType[shell.SystemError](err)
	switch {
	case err == nil:
		return endsNormally
	case errors.Is(err, shell.ErrInputEnded):
		return asksForInput
	case err == errStillRunning:
		return "are still running after a minute of their own time"
	case isFault && strings.Contains(fault.Reason, "not provided"):
		return fmt.Sprintf("reach %04XH, %s", fault.Address, fault.Reason)
	case isFault:
		return "stop " + fault.Reason
	case isReported:
		return "end with " + err.Error()
	}
	t.Errorf("%s on %s: %v", program, image, err)
	return "fail otherwise"
}
