package pcos

import (
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/screen"
)

var rfontCommand = command{
	name:    "RFONT",
	usage:   "rf FILE",
	summary: "Write the screen's font to a file for EDIT.",
	run:     (*job).rfont,

	title: "Read Font", showsTitle: true,
	options: "n", maxParams: 1,
}

func (j *job) rfont() error {
	if len(j.Params) == 0 {
		return ErrParameter
	}
	s := j.sys
	name := j.Param(0)
	at, err := s.locate(name.Text)
	if err != nil {
		return inParameter(name, err)
	}
	lines := s.display.font().Lines(strings.ToUpper(s.country().Language), s.settings.Country)
	text := strings.Join(lines, disk.RecordSeparator) + disk.RecordSeparator
	return inParameter(name, s.store(at, []byte(text)))
}

var wfontCommand = command{
	name:    "WFONT",
	usage:   "wf [FILE]",
	summary: "Use the font in a file, or the first one again.",
	run:     (*job).wfont,

	title: "Write Font", showsTitle: true,
	options: "n", maxParams: 1,
}

func (j *job) wfont() error {
	d := &j.sys.display
	font := d.fontAtReset
	if name := j.Param(0); !name.Absent() {
		var err error
		if font, err = j.readFont(name.Text); err != nil {
			return inParameter(name, err)
		}
	}
	d.setFont(font)
	return nil
}

func (j *job) readFont(name string) (*screen.Font, error) {
	data, err := j.sys.readFile(name)
	if err != nil {
		return nil, err
	}
	lines, _ := splitLines(data)
	font, err := screen.ParseFont(lines)
	if err != nil {
		return nil, syserr.Explainedf(ErrFileMode, "it is no font: %w", err)
	}
	return font, nil
}
