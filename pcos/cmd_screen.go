package pcos

import (
	"bytes"
	"image"
	"image/color"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/release"
	"example.com/dosfamily/pcos/internal/screen"
)

var labelCommand = command{
	name:    "LABEL",
	usage:   "la 'TEXT',[X],[Y],[SCALE],[DIRECTION],[COLOR]",
	summary: "Draw large text on the screen that SPRINT prints.",
	details: "X and Y count from the bottom left of 512 by 256 dots. SCALE is 1 to 16.\n" +
		"DIRECTION is 0 for right, 1 for up and 2 for down. COLOR 0 is black.\n" +
		"Example: la 'M20',150,100,5",
	run: (*job).label,

	title:   "LAbel graph ",
	options: "n", maxParams: 6,
}

const maxLabelScale = 16

func (j *job) label() error {
	if len(j.Params) == 0 {
		return ErrParameter
	}
	s := j.sys
	resident := s.settings.isResident("LABEL")
	label := screen.Label{Scale: 1}
	if resident {
		label.At = s.remembered.labelEnd
	}
	direction := int(screen.Rightward)
	ink := 1
	if s.display.screen.Reverse {
		ink = 0
	}
	err := j.firstBadParam(0,
		j.Param(0).Text != "",
		j.Param(1).SetNumber(&label.At.X, 0, screen.Width-1),
		j.Param(2).SetNumber(&label.At.Y, 0, screen.Height-1),
		j.Param(3).SetNumber(&label.Scale, 1, maxLabelScale),
		j.Param(4).SetNumber(&direction, int(screen.Rightward), int(screen.Downward)),
		j.Param(5).SetNumber(&ink, 0, 1))
	if err != nil {
		return err
	}
	label.Direction = screen.Direction(direction)
	label.Dark = ink == 0
	end := s.display.screen.Draw(label, codesOf(j.Param(0).Text), s.display.font())
	if resident {
		s.remembered.labelEnd = end
	}
	return nil
}

var lscreenCommand = command{
	name:    "LSCREEN",
	usage:   "ls [WINDOW]",
	summary: "Print the screen's text.",
	run:     (*job).lscreen,

	title:   "LScreen: list screen window",
	options: "n", maxParams: 1,
}

func (j *job) lscreen() error {
	if err := checkWindow(j.Param(0), 1); err != nil {
		return err
	}
	text := bytes.Join(j.sys.display.screen.Text(), []byte("\n"))
	return j.sys.printOnPaper(append(text, '\n'))
}

// checkWindow accepts only the whole screen, since it takes BASIC to divide it.
func checkWindow(p cmdline.Param, lowest int) error {
	window := lowest
	switch {
	case !p.SetNumber(&window, lowest, release.MaxWindows):
		return ErrParameter
	case window > 1:
		return ErrNoWindow
	}
	return nil
}

var sprintCommand = command{
	name:    "SPRINT",
	usage:   "sp [WINDOW],[n|p],['TITLE'],[dt|no]",
	summary: "Print the screen as a picture.",
	details: "p prints white on black, and dt adds the date and time.\n" +
		"Example: sp 0,p,'FIGURE 1',dt",
	run: (*job).sprint,

	title:   "Screen Print ",
	options: "n", maxParams: 4,
}

func (j *job) sprint() error {
	s := j.sys
	if err := checkWindow(j.Param(0), 0); err != nil {
		return err
	}
	resident := s.settings.isResident("SPRINT")
	var style hardCopyStyle
	if resident {
		style = s.remembered.hardCopy
	}
	if title := j.Param(2); !title.Absent() {
		style.title = title.Text
	}
	err := j.firstBadParam(1,
		j.Param(1).SetSwitch(&style.positive, "p", "n"),
		validTitle(style.title),
		j.Param(3).SetSwitch(&style.stamped, "dt", "no"))
	switch {
	case err != nil:
		return err
	case !s.settings.Form.canDraw():
		return ErrTimeOut
	case s.config.HardCopy == nil:
		return syserr.Explainedf(ErrTimeOut, "nothing is there to take a hard copy")
	}
	if resident {
		s.remembered.hardCopy = style
	}
	if err := s.config.HardCopy(j.sheet(style)); err != nil {
		return syserr.Explained(ErrTimeOut, err)
	}
	return nil
}

// sheet returns what SPRINT prints: any heading and a blank line, and then the screen.
func (j *job) sheet(style hardCopyStyle) image.Image {
	s := j.sys
	heading := style.title
	if style.stamped {
		heading = strings.TrimLeft(heading+"  "+s.GetDate()+"  "+s.GetTime(), " ")
	}
	var dots []byte
	if heading != "" {
		top := screen.Screen{Mode: screen.Narrow}
		top.Print(codesOf(heading))
		dots = top.Image(s.display.font()).Pix[:2*screen.Width*screen.Height/top.Mode.Rows]
	}
	for _, dot := range s.display.screen.Image(s.display.font()).Pix {
		if style.positive {
			dot = 1 - dot
		}
		dots = append(dots, dot)
	}
	return &image.Paletted{
		Pix: dots, Stride: screen.Width, Rect: image.Rect(0, 0, screen.Width, len(dots)/screen.Width),
		Palette: color.Palette{color.White, color.Black},
	}
}
