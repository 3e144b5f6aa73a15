package pcos

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/keyboard"
	"example.com/dosfamily/pcos/internal/screen"
)

// The file that PSAVE writes is a mark followed by a configuration as JSON. The
// zero byte in the mark keeps the file from being taken for text.
const (
	configurationMark    = "PCOS configuration\x00"
	configurationVersion = 1
)

// The original keeps its kernel, with the settings, in a file of machine code.
const (
	systemFileName = "PCOS.SAV"
	systemFileMark = "\x01\x01"
)

// maxCommandLength is the most characters in a command line, and so in a key's text.
const maxCommandLength = 256

var errNewerConfiguration = errors.New("it was saved by a later version of this program")

// A configuration is the state that the system has after a reset.
type configuration struct {
	Version  int
	Settings settings
	KeyCodes []byte          `json:",omitempty"`
	KeyTexts map[byte][]byte `json:",omitempty"`
	KeyLocks KeyLocks
	Font     []byte `json:",omitempty"` // the rows of every code's glyph, if WFONT loaded them
}

const fontSize = len(screen.Font{}) * screen.GlyphHeight

func (s *System) standardConfiguration() *configuration {
	return &configuration{Version: configurationVersion, Settings: standardSettings(s.release)}
}

// configurationFile returns the present configuration as PSAVE writes it.
func (s *System) configurationFile() ([]byte, error) {
	keys := s.input.keys
	c := configuration{
		Version:  configurationVersion,
		Settings: s.settings,
		KeyCodes: keys.Codes[:],
		KeyTexts: keys.Texts,
		KeyLocks: KeyLocks(keys.Locks),
	}
	if font := s.display.loadedFont; font != nil {
		for _, glyph := range font {
			c.Font = append(c.Font, glyph[:]...)
		}
	}
	text, err := json.Marshal(c)
	return append([]byte(configurationMark), text...), err
}

// parseConfiguration reads a file that starts with the configuration mark.
func parseConfiguration(file []byte) (*configuration, error) {
	text := file[len(configurationMark):]
	// The version is read alone first, since a later one may have other fields.
	var head struct{ Version int }
	if err := json.Unmarshal(text, &head); err == nil && head.Version > configurationVersion {
		return nil, fmt.Errorf("%w, in format %d; the last one known is %d", errNewerConfiguration, head.Version, configurationVersion)
	}
	c := new(configuration)
	if err := json.Unmarshal(text, c); err != nil {
		return nil, fmt.Errorf("the saved configuration is damaged: %w", err)
	}
	if !c.valid() {
		return nil, errors.New("the saved configuration has a value that is out of range")
	}
	return c, nil
}

func (c *configuration) valid() bool {
	for _, text := range c.KeyTexts {
		if len(text) > maxCommandLength {
			return false
		}
	}
	return c.Version == configurationVersion &&
		c.Settings.valid() &&
		len(c.KeyCodes) == len(keyboard.Table{}) &&
		(len(c.Font) == 0 || len(c.Font) == fontSize)
}

// font returns the saved font, or nil if there is none.
func (c *configuration) font() *screen.Font {
	if len(c.Font) == 0 {
		return nil
	}
	font := new(screen.Font)
	for code := range font {
		copy(font[code][:], c.Font[code*screen.GlyphHeight:])
	}
	return font
}

// reset puts the system in the state that a configuration describes. Like the
// M20's logical reset, it leaves the clock and the disks alone.
func (s *System) reset(c *configuration) {
	s.closeFiles()
	s.programs = nil
	s.settings = c.Settings
	s.current = 0
	s.grants = map[int]grant{}
	s.remembered = remembered{}
	s.input.keys = keyboard.New(keyboard.American)
	s.display.reset(displayModes[c.Settings.Display])
	s.setCountry(c.Settings.Country)

	copy(s.input.keys.Codes[:], c.KeyCodes)
	maps.Copy(s.input.keys.Texts, c.KeyTexts)
	s.SetKeyLocks(c.KeyLocks)
	s.display.fontAtReset = c.font()
	if s.display.fontAtReset != nil {
		s.display.setFont(s.display.fontAtReset)
	}
}

// restart resets the system with the configuration in drive 0, or else with the
// standard one.
func (s *System) restart() error {
	saved, err := s.bootConfiguration()
	if saved == nil {
		saved = s.standardConfiguration()
	}
	s.reset(saved)
	return err
}

// bootConfiguration returns the configuration in the first file of drive 0, where
// the original's bootstrap looks for the system. It returns nil if there is none.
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

// configurationIn reads a file that starts with the configuration mark. Like the
// bootstrap, it needs no password.
func configurationIn(e entry) (*configuration, error) {
	data, err := e.ReadAll()
	if err != nil {
		return nil, translate(err)
	}
	c, err := parseConfiguration(data)
	if err != nil {
		return nil, syserr.Explainedf(ErrLoadFile, "%s: %w", e.fullName(), err)
	}
	return c, nil
}

// startsWith reports whether a file starts with a mark. One that cannot be read
// does not.
func startsWith(f *disk.File, mark string) bool {
	start := make([]byte, len(mark))
	n, _ := f.ReadAt(start, 0)
	return string(start[:n]) == mark
}
