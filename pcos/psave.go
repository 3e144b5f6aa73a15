package pcos

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/keyboard"
	"example.com/dosfamily/pcos/internal/screen"
)

// PSAVE's file is a mark and then a configuration as JSON. The zero in the mark
// keeps the file from being taken for text.
const (
	configurationMark    = "PCOS configuration\x00"
	configurationVersion = 1

	systemFileName = "PCOS.SAV"
	systemFileMark = "\x01\x01" // of the original's, which is machine code
)

var errNewerConfiguration = errors.New("it was saved by a later version of this program")

// A configuration is all that survives a reset.
type configuration struct {
	Version  int
	Settings settings
	KeyCodes []byte          `json:",omitempty"`
	KeyTexts map[byte][]byte `json:",omitempty"`
	KeyLocks KeyLocks
	Font     []byte `json:",omitempty"` // every code's rows, if WFONT loaded them
}

const fontSize = len(screen.Font{}) * screen.GlyphHeight

func (s *System) standardConfiguration() *configuration {
	return &configuration{Version: configurationVersion, Settings: s.standardSettings()}
}

func (s *System) saveConfiguration() ([]byte, error) {
	c := configuration{configurationVersion, s.settings, s.keys.Codes[:], s.keys.Texts, KeyLocks(s.keys.Locks), nil}
	if s.display.own != nil {
		for _, glyph := range s.display.own {
			c.Font = append(c.Font, glyph[:]...)
		}
	}
	text, err := json.Marshal(c)
	return append([]byte(configurationMark), text...), err
}

// parseConfiguration reads a file that has the mark.
func parseConfiguration(file []byte) (*configuration, error) {
	text := file[len(configurationMark):]
	var head struct{ Version int }
	if err := json.Unmarshal(text, &head); err == nil && head.Version > configurationVersion {
		return nil, fmt.Errorf("%w, in format %d; the last one known is %d", errNewerConfiguration, head.Version, configurationVersion)
	}
	c := new(configuration)
	if err := json.Unmarshal(text, c); err != nil {
		return nil, fmt.Errorf("the saved configuration is damaged: %w", err)
	}
	tooLong := func(text []byte) bool { return len(text) > maxCommandLength }
	if c.Version != configurationVersion || !c.Settings.valid() || len(c.KeyCodes) != len(keyboard.Table{}) ||
		len(c.Font) != 0 && len(c.Font) != fontSize || slices.ContainsFunc(slices.Collect(maps.Values(c.KeyTexts)), tooLong) {
		return nil, errors.New("the saved configuration has a value that is out of range")
	}
	return c, nil
}

func startsWith(f *disk.File, mark string) bool {
	start := make([]byte, len(mark))
	n, _ := f.ReadAt(start, 0) // what cannot be read has no mark
	return string(start[:n]) == mark
}

// reset is the logical reset, which leaves the clock and the disks alone.
func (s *System) reset(c *configuration) {
	s.closeFiles()
	s.settings, s.current, s.enabled = c.Settings, 0, map[int]enabled{}
	s.keys, s.display = keyboard.New(keyboard.American), newDisplay(*displayModes[c.Settings.Display])
	s.setCountry(c.Settings.Country)
	copy(s.keys.Codes[:], c.KeyCodes)
	maps.Copy(s.keys.Texts, c.KeyTexts)
	s.SetKeyLocks(c.KeyLocks)
	if len(c.Font) > 0 {
		s.display.own = new(screen.Font)
		for code := range s.display.own {
			copy(s.display.own[code][:], c.Font[code*screen.GlyphHeight:])
		}
	}
	s.display.atStart = s.display.own
}

// bootConfiguration returns the one in drive 0's first file, or nil if that is none.
func (s *System) bootConfiguration() (*configuration, error) {
	v, err := s.volumeIn(0)
	if err != nil {
		return nil, nil
	}
	files := v.Files()
	if len(files) == 0 || !startsWith(files[0], configurationMark) {
		return nil, nil
	}
	return configurationIn(entry{File: files[0], volume: v})
}

func configurationIn(e entry) (*configuration, error) {
	data, err := e.ReadAll()
	if err != nil {
		return nil, translate(err)
	}
	c, err := parseConfiguration(data)
	if err != nil {
		return nil, syserr.Explainedf(ErrLoadFile, "%s: %w", e.volume.qualify(e.Name), err)
	}
	return c, nil
}

// restart is a reset with the settings of drive 0, or else the standard ones.
func (s *System) restart() error {
	saved, err := s.bootConfiguration()
	s.reset(cmp.Or(saved, s.standardConfiguration()))
	return err
}

func (s *System) psave(ctx context.Context, c *call) error {
	spec, err := s.parseSelection(c.arg(0).text)
	if err != nil || spec.hasWildcards() {
		return ErrFileName
	}
	spec.volume.id, spec.name = cmp.Or(spec.volume.id, "0"), cmp.Or(spec.name, systemFileName)
	v, err := s.useEnabled(spec.volume)
	if err != nil {
		return err
	}
	if answer, err := s.askKey(ctx, fmt.Sprintf(s.release.savePrompt, v.qualify(spec.name))); answer != 'y' {
		return err
	}
	if old, err := v.find(spec); err == nil && old.Size > 0 {
		if ok, err := s.mayReplace(ctx, old); !ok {
			return err
		}
	}
	data, err := s.saveConfiguration()
	if err == nil {
		err = s.store(v, spec, data)
	}
	if err != nil {
		return err
	}
	err = s.restart()
	s.printStartupReport()
	return err
}

// mayReplace guards a real system file, and any other that PSAVE could not write again.
func (s *System) mayReplace(ctx context.Context, old entry) (bool, error) {
	if startsWith(old.File, configurationMark) {
		if _, err := configurationIn(old); errors.Is(err, errNewerConfiguration) {
			return false, err
		}
		return true, nil
	}
	what := choose(startsWith(old.File, systemFileMark), "is a real system file, which an M20 needs to start", "is no saved configuration")
	answer, err := s.askKey(ctx, fmt.Sprintf("%s %s.\nReplace it? (y/n): ", old.volume.qualify(old.Name), what))
	return answer == 'y', err
}

func (s *System) prun(_ context.Context, c *call) error {
	name := cmp.Or(c.arg(0).text, systemFileName)
	spec, err := s.parseFileSpec(name)
	if err != nil {
		return err
	}
	// The bootstrap looks in drive 0 first, whichever drive is named.
	if v, err := s.volumeIn(0); err == nil {
		if _, err := v.Find(spec.name); err == nil {
			name = "0:" + withoutVolume(name)
		}
	}
	data, err := s.readFile(name)
	if err != nil {
		return err
	}
	loaded := s.standardConfiguration()
	switch {
	case bytes.HasPrefix(data, []byte(configurationMark)):
		if loaded, err = parseConfiguration(data); err != nil {
			return syserr.Explainedf(ErrLoadFile, "%s: %w", spec.name, err)
		}
	case bytes.HasPrefix(data, []byte(systemFileMark)):
		c.sayf("%s is Z8001 code, which is not run. The standard system starts.\n", spec.name)
	default:
		return ErrLoadFile
	}
	if s.reset(loaded); !c.quiet {
		s.printStartupReport()
	}
	return nil
}
