package pcos

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/cmdline"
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
	options: "n", minParams: 1, maxParams: 6,
	kinds: []paramKind{aText, aNumber | leftOut}, wrongKind: ErrDataType,
}

const maxLabelScale = 16

// label draws in the current window. While it is resident, it goes on by default
// from where the last label ended.
func (j *job) label() error {
	s := j.sys
	window := s.ReadWindow()
	resident := s.settings.isResident("LABEL")
	label := screen.Label{Scale: 1}
	if resident {
		label.At = s.remembered.labelEnd
	}
	direction := int(screen.Rightward)
	ink := int(window.Foreground)
	acceptable := j.Param(1).SetNumber(&label.At.X, 0, window.Width-1) &&
		j.Param(2).SetNumber(&label.At.Y, 0, window.Height-1) &&
		j.Param(3).SetNumber(&label.Scale, 1, maxLabelScale) &&
		j.Param(4).SetNumber(&direction, int(screen.Rightward), int(screen.Downward)) &&
		j.Param(5).SetNumber(&ink, int(Black), int(lastColor))
	if !acceptable {
		return ErrParameter
	}
	label.Direction = screen.Direction(direction)
	label.Ink = screen.Color(min(Color(ink), White))
	end := s.display.window().DrawLabel(label, codesOf(j.Param(0).Text))
	s.display.drew()
	if resident {
		s.remembered.labelEnd = end
	}
	return nil
}

var lscreenCommand = command{
	name:    "LSCREEN",
	usage:   "ls [WINDOW]",
	summary: "Print the text of the current window, or of another.",
	run:     (*job).lscreen,

	title:   "LScreen: list screen window",
	options: "n", maxParams: 1, tooMany: ErrParameter,
}

func (j *job) lscreen() error {
	number := j.sys.ReadWindow().Number
	if !j.Param(0).SetNumber(&number, 1, screen.MaxWindows) {
		return ErrParameter
	}
	window := j.sys.display.screen.Window(number)
	if window == nil {
		return ErrNoWindow
	}
	text := bytes.Join(window.Text(), []byte("\n"))
	return j.sys.printOnPaper(append(text, '\n'))
}

var sprintCommand = command{
	name:    "SPRINT",
	usage:   "sp [WINDOW],[n|p],['TITLE'],[dt|no]",
	summary: "Print the screen as a picture.",
	details: "WINDOW 0 is the whole screen. p prints white on black, and dt adds the date and time.\n" +
		"Example: sp 0,p,'FIGURE 1',dt",
	run: (*job).sprint,

	title:   "Screen Print ",
	options: "n", maxParams: 4,
}

func (j *job) sprint() error {
	s := j.sys
	resident := s.settings.isResident("SPRINT")
	var style hardCopyStyle
	if resident {
		style = s.remembered.hardCopy
	}
	if title := j.Param(2); !title.Absent() {
		style.title = title.Text
	}
	area, isWindow := j.areaToPrint(j.Param(0))
	acceptable := []bool{
		j.checkSprintParam(0, aNumber, isWindow),
		j.checkSprintParam(1, aText, initialOf(j.Param(1)).SetSwitch(&style.positive, "p", "n")),
		j.checkSprintParam(2, aText, validTitle(style.title)),
		j.checkSprintParam(3, aText, j.Param(3).SetSwitch(&style.stamped, "dt", "no")),
	}
	switch {
	case slices.Contains(acceptable, false):
		return nil
	case !s.settings.Form.canDraw():
		return ErrTimeOut
	case s.config.HardCopy == nil:
		return syserr.Explainedf(ErrTimeOut, "nothing is there to take a hard copy")
	}
	if resident {
		s.remembered.hardCopy = style
	}
	if err := s.config.HardCopy(j.sheet(area, style)); err != nil {
		return syserr.Explained(ErrTimeOut, err)
	}
	return nil
}

// checkSprintParam reports whether the parameter at an index is of a kind and has a
// valid value. If not, it shows the error. SPRINT goes on to check the others.
func (j *job) checkSprintParam(index int, kind paramKind, valid bool) bool {
	p := j.Param(index)
	switch {
	case p.Absent():
		return true
	case kindOf(p) != kind:
		j.sys.report(inParameter(p, ErrDataType))
		return false
	case !valid:
		// Release 4.1a's SPRINT has kept release 2.0's number for this error.
		j.sys.report(inParameter(p, renumberedError{ErrParameter, ErrParameter.Code()}))
	}
	return valid
}

// initialOf cuts a parameter down to its first letter, so that "neg" counts as "n".
func initialOf(p cmdline.Param) cmdline.Param {
	p.Text = p.Text[:min(len(p.Text), 1)]
	return p
}

// areaToPrint returns the window that a parameter names, or the whole screen.
func (j *job) areaToPrint(p cmdline.Param) (area image.Rectangle, exists bool) {
	const wholeScreen = 0
	number, _ := p.Number()
	if number == wholeScreen {
		return screen.Bounds, true
	}
	window := j.sys.display.screen.Window(number)
	if window == nil {
		return image.Rectangle{}, false
	}
	return window.Bounds(), true
}

// inkOnPaper is the palette of a sheet, on which a white dot of the screen is black.
var inkOnPaper = color.Palette{screen.Black: color.White, screen.White: color.Black}

// sheet returns what SPRINT prints: any heading and a blank line, and below them
// an area of the screen.
func (j *job) sheet(area image.Rectangle, style hardCopyStyle) image.Image {
	heading := j.heading(style)
	heading.Palette = inkOnPaper
	dots := j.sys.display.screen.Image(area)
	if !style.positive {
		dots.Palette = inkOnPaper
	}
	below := dots.Rect.Add(image.Pt(0, heading.Rect.Dy()))
	sheet := image.NewPaletted(heading.Rect.Union(below), inkOnPaper)
	draw.Draw(sheet, heading.Rect, heading, image.Point{}, draw.Src)
	draw.Draw(sheet, below, dots, image.Point{}, draw.Src)
	return sheet
}

// heading returns the dots of SPRINT's title, date and time, with a blank line below
// them. If there is nothing to print, the picture is empty.
func (j *job) heading(style hardCopyStyle) *image.Paletted {
	s := j.sys
	text := style.title
	if style.stamped {
		text = strings.TrimLeft(text+"  "+s.GetDate()+"  "+s.GetTime(), " ")
	}
	if text == "" {
		return screen.NewImage(image.Point{})
	}
	spacing := screen.Columns64
	top := screen.New(spacing)
	top.Face = s.display.screen.Face
	codes := codesOf(text)
	top.Current().Print(codes)
	return top.Image(image.Rect(0, 0, len(codes)*spacing.CharWidth, 2*spacing.LineHeight))
}
