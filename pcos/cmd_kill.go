package pcos

import (
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/filespec"
)

var fkillCommand = command{
	name:    "FKILL",
	usage:   "fk PATTERN...",
	summary: "Delete files.",
	details: "With wildcards it asks first, unless %n is given. RKILL can undo it.",
	run:     (*job).fkill,

	title: "File Kill", showsTitle: true,
	options: "n", maxParams: manyParams,
	kinds: []paramKind{aText}, wrongKind: ErrFileName,
}

func (j *job) fkill() error {
	if len(j.Params) == 0 {
		return j.errNoFile()
	}
	for _, p := range j.Params {
		if err := j.killSelection(p); err != nil {
			return err
		}
	}
	return nil
}

// killSelection deletes the files that one parameter selects. It reports a file
// that is missing or cannot be deleted, and goes on.
func (j *job) killSelection(p cmdline.Param) error {
	if p.Text == "" {
		return ErrParameter
	}
	selection := filespec.OrAll(p.Text)
	entries, asksForEach, err := j.sys.selectFiles(selection)
	if errors.Is(err, ErrFileNotFound) {
		j.reportFile(p.Text, inParameter(p, err))
		return nil
	}
	if err != nil {
		return inParameter(p, err)
	}
	pattern, password, hasPassword := strings.Cut(filespec.WithoutVolume(selection), "/")
	if pattern == "*" && j.sys.release.AsksOnceForAll {
		if yes, err := j.insistOnKey(fmt.Sprintf("Delete all files on  %d: ? ", entries[0].volume.number)); !yes {
			return err
		}
		asksForEach = false
	}
	for _, e := range entries {
		if asksForEach {
			yes, err := j.insistOnKey(fmt.Sprintf("Delete  %s ? ", e.fullName()))
			if err != nil {
				return err
			}
			if !yes {
				continue
			}
		}
		if err := j.sys.remove(e); err != nil {
			j.reportFile(e.Name+pick(hasPassword, "/"+password, ""), inParameter(p, err))
		}
	}
	return nil
}

// reportFile reports a failure with a file's name before the message.
func (j *job) reportFile(name string, err error) {
	j.sys.printError(visible(name)+": ", err)
	j.sys.note(err)
}

var rkillCommand = command{
	name:    "RKILL",
	usage:   "rk FILE",
	summary: "Bring back a deleted file.",
	details: "That works until its directory entry or one of its blocks is used again.",
	run:     (*job).rkill,

	title: "Repair Kill ", showsTitle: true,
	options: "n", minParams: 1, maxParams: 1, tooMany: parameterError{ErrParameter, 1},
	kinds: []paramKind{aText}, wrongKind: ErrDataType, namesParam: true,
}

func (j *job) rkill() error {
	name := j.Param(0)
	s := j.sys
	at, err := s.locate(name.Text)
	if err != nil {
		return err
	}
	name.Position = 1 // here the original does not count %n as a parameter
	err = at.volume.Restore(at.name)
	switch {
	case err == disk.ErrOverwritten && s.release.ReportsCorruptFile:
		s.print("Error:  File Corrupt\n")
		s.note(ErrFileNotFound)
	case err == disk.ErrOverwritten:
		return inParameter(name, ErrFileNotFound)
	case err != nil:
		return inParameter(name, translate(err))
	default:
		j.sayf("File Successfully Repaired\n")
	}
	return nil
}
