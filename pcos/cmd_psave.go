package pcos

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/filespec"
)

var psaveCommand = command{
	name:    "PSAVE",
	usage:   "ps [VOLUME:][FILE]",
	summary: "Save the settings, keys and font, and restart.",
	details: "The default is 0:PCOS.SAV. The first file in drive 0 is loaded at each start.\n" +
		"The file is for this program only; an M20 cannot start from it.",
	run: (*job).psave,

	title:     "PSave",
	maxParams: 1,
}

func (j *job) psave() error {
	s := j.sys
	spec, err := s.parseSelection(j.Param(0).Text)
	if err != nil || spec.HasWildcards() {
		return ErrFileName
	}
	spec.Volume.ID = cmp.Or(spec.Volume.ID, "0")
	spec.Name = cmp.Or(spec.Name, systemFileName)
	v, err := s.useEnabled(spec.Volume)
	if err != nil {
		return err
	}
	at := v.at(spec)
	if yes, err := j.confirmByKey(fmt.Sprintf(s.release.SavePrompt, at.fullName())); !yes {
		return err
	}
	if old, err := at.find(); err == nil && old.Size > 0 {
		if yes, err := j.mayReplace(old); !yes {
			return err
		}
	}
	data, err := s.configurationFile()
	if err != nil {
		return err
	}
	if err := s.store(at, data); err != nil {
		return err
	}
	err = s.restart()
	j.showStartupReport()
	return err
}

// mayReplace guards a file that PSAVE could not write again. It refuses to replace
// a configuration of a later version, and asks before it replaces any file that is
// no configuration, such as a real PCOS.SAV.
func (j *job) mayReplace(old entry) (bool, error) {
	if startsWith(old.File, configurationMark) {
		if _, err := configurationIn(old); errors.Is(err, errNewerConfiguration) {
			return false, err
		}
		return true, nil
	}
	what := "is no saved configuration"
	if startsWith(old.File, systemFileMark) {
		what = "is a real system file, which an M20 needs to start"
	}
	return j.confirmByKey(fmt.Sprintf("%s %s.\nReplace it? (y/n): ", old.fullName(), what))
}

var prunCommand = command{
	name:    "PRUN",
	usage:   "pr [FILE]",
	summary: "Restart with the settings that PSAVE saved.",
	run:     (*job).prun,

	title:   "Program Run",
	options: "n", maxParams: 1,
}

func (j *job) prun() error {
	s := j.sys
	name := cmp.Or(j.Param(0).Text, systemFileName)
	spec, err := s.parseFileName(name)
	if err != nil {
		return err
	}
	// The bootstrap looks in drive 0 first, whichever drive is named.
	if v, err := s.volumeIn(0); err == nil {
		if _, err := v.Find(spec.Name); err == nil {
			name = "0:" + filespec.WithoutVolume(name)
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
			return syserr.Explainedf(ErrLoadFile, "%s: %w", spec.Name, err)
		}
	case bytes.HasPrefix(data, []byte(systemFileMark)):
		j.sayf("%s is Z8001 code, which is not run. The standard system starts.\n", spec.Name)
	default:
		return ErrLoadFile
	}
	s.reset(loaded)
	if !j.quiet {
		j.showStartupReport()
	}
	return nil
}
