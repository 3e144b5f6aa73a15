package pcos

import (
	"errors"
	"strings"

	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/filespec"
)

var fwprotCommand = command{
	name:    "FWPROT",
	usage:   "fw PATTERN...",
	summary: "Write-protect files.",
	run:     (*job).fwprot,

	title: "File Writeprotect", showsTitle: true,
	options: "n", maxParams: manyParams,
	kinds: []paramKind{aText}, wrongKind: ErrDataType,
}

func (j *job) fwprot() error { return j.setProtection(true, "Set  WP  ") }

var funprotCommand = command{
	name:    "FUNPROT",
	usage:   "fu PATTERN...",
	summary: "Lift the write protection of files.",
	run:     (*job).funprot,

	title: "File Unwriteprotect", showsTitle: true,
	options: "n", maxParams: manyParams,
	kinds: []paramKind{aText}, wrongKind: ErrDataType,
}

func (j *job) funprot() error { return j.setProtection(false, "Clear WP  ") }

// setProtection sets or lifts the write protection of files. For each file of a
// pattern it asks first, with a question that starts with verb.
func (j *job) setProtection(protected bool, verb string) error {
	return j.forEachFile(j.Params, func(e entry, fromPattern bool) error {
		if fromPattern {
			if err := j.sys.checkAccess(e, protecting); err != nil {
				return err
			}
			if e.Protected == protected {
				j.sayf("%s%s...no change.\n", verb, e.fullName())
				return nil
			}
			if yes, err := j.confirmByKey(verb + e.fullName() + " ? "); !yes {
				return err
			}
		}
		attributes := e.Attributes
		attributes.Protected = protected
		return j.sys.setAttributes(e, attributes, protecting)
	})
}

var fpassCommand = command{
	name:    "FPASS",
	usage:   "fp PATTERN...,PASSWORD",
	summary: "Give files a password.",
	details: "To change one: fp letter.txt/old,new",
	run:     (*job).fpass,

	title: "File Password", showsTitle: true,
	options: "n", minParams: 2, maxParams: manyParams,
	kinds: []paramKind{aText}, wrongKind: ErrDataType,
}

// fpass goes on after a file that has another password.
func (j *job) fpass() error {
	last := len(j.Params) - 1
	if !j.sys.release.Names.ValidName(j.Params[last].Text) {
		return ErrParameter
	}
	password := j.Params[last].Text
	return j.forEachFile(j.Params[:last], func(e entry, fromPattern bool) error {
		if fromPattern {
			if yes, err := j.insistOnKey("Set Password on  " + e.fullName() + " ? "); !yes {
				return err
			}
		}
		err := j.setPassword(e, password)
		if errors.Is(err, ErrPassword) {
			j.sys.report(err)
			return nil
		}
		return err
	})
}

var fdepassCommand = command{
	name:    "FDEPASS",
	usage:   "fd PATTERN/PASSWORD...",
	summary: "Remove the password of files.",
	run:     (*job).fdepass,

	title: "File Delete password", showsTitle: true,
	options: "n", maxParams: manyParams,
	kinds: []paramKind{aText}, wrongKind: ErrDataType,
}

// fdepass passes over the files of a pattern that have another password, or none.
func (j *job) fdepass() error {
	for _, p := range j.Params {
		if !strings.Contains(filespec.WithoutVolume(p.Text), "/") {
			return ErrParameter
		}
	}
	return j.forEachFile(j.Params, func(e entry, fromPattern bool) error {
		if fromPattern {
			if e.Password != e.givenPassword {
				return nil
			}
			if err := j.sys.checkAccess(e, j.passwordAccess()); err != nil {
				return err
			}
			if yes, err := j.confirmByKey("Delete Password of  " + e.fullName() + " ? "); !yes {
				return err
			}
		}
		return j.setPassword(e, "")
	})
}

func (j *job) setPassword(e entry, password string) error {
	attributes := e.Attributes
	attributes.Password = password
	return j.sys.setAttributes(e, attributes, j.passwordAccess())
}

// passwordAccess says whether write protection keeps a password from being changed.
func (j *job) passwordAccess() access {
	if j.sys.release.StrictPasswords {
		return changing
	}
	return protecting
}

// forEachFile calls change for each file that the parameters select, up to the
// first failure.
func (j *job) forEachFile(selections []cmdline.Param, change func(e entry, fromPattern bool) error) error {
	if len(selections) == 0 {
		return ErrParameter
	}
	s := j.sys
	for _, p := range selections {
		entries, isPattern, err := s.selectFiles(p.Text)
		if errors.Is(err, ErrFileNotFound) {
			// A missing password is reported before a missing file.
			if _, err := s.useEnabled(filespec.Volume{}); err != nil {
				return err
			}
		}
		if err != nil {
			return err
		}
		for _, e := range entries {
			if err := change(e, isPattern); err != nil {
				return err
			}
		}
	}
	return nil
}
