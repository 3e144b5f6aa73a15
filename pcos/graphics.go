package pcos

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/screen"
)

const maxLabelScale = 16

func (s *System) label(_ context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	l, direction, ink := screen.Label{Scale: 1}, int(screen.Rightward), choose(s.display.screen.Reverse, 0, 1)
	if s.isResident("LABEL") {
		l.At = s.display.labelEnd
	}
	err := c.firstBad(c.arg(0).text != "",
		c.arg(1).setNumber(&l.At.X, 0, screen.Width-1),
		c.arg(2).setNumber(&l.At.Y, 0, screen.Height-1),
		c.arg(3).setNumber(&l.Scale, 1, maxLabelScale),
		c.arg(4).setNumber(&direction, int(screen.Rightward), int(screen.Downward)),
		c.arg(5).setNumber(&ink, 0, 1))
	if err != nil {
		return err
	}
	l.Direction, l.Dark = screen.Direction(direction), ink == 0
	if end := s.display.screen.Draw(l, codesOf(c.arg(0).text), s.font()); s.isResident("LABEL") {
		s.display.labelEnd = end
	}
	return nil
}

// checkWindow accepts only the whole screen, since it takes BASIC to divide it.
func checkWindow(a arg, lowest int) error {
	window := lowest
	switch {
	case !a.setNumber(&window, lowest, maxWindows):
		return ErrParameter
	case window > 1:
		return ErrNoWindow
	}
	return nil
}

func (s *System) lscreen(_ context.Context, c *call) error {
	if err := checkWindow(c.arg(0), 1); err != nil {
		return err
	}
	return s.printOnPaper(append(bytes.Join(s.display.screen.Text(), []byte("\n")), '\n'))
}

// hardCopyStyle holds SPRINT's parameters.
type hardCopyStyle struct{ polarity, title, stamp string }

var standardHardCopy = hardCopyStyle{polarity: "n", stamp: "no"}

func (s *System) sprint(_ context.Context, c *call) error {
	if err := checkWindow(c.arg(0), 0); err != nil {
		return err
	}
	style := choose(s.isResident("SPRINT"), s.display.hardCopy, standardHardCopy)
	if title := c.arg(2); !title.absent() {
		style.title = title.text
	}
	err := c.firstBad(true, c.arg(1).setWord(&style.polarity, "n", "p"), validTitle(style.title), c.arg(3).setWord(&style.stamp, "dt", "no"))
	switch {
	case err != nil:
		return err
	case !slices.Contains([]string{"pr1450", "pr2400"}, s.settings.Form.Type):
		return ErrTimeOut // the other printers cannot draw
	case s.config.HardCopy == nil:
		return syserr.Explainedf(ErrTimeOut, "nothing is there to take a hard copy")
	case s.isResident("SPRINT"):
		s.display.hardCopy = style
	}
	if err := s.config.HardCopy(s.hardCopy(style)); err != nil {
		return syserr.Explained(ErrTimeOut, err)
	}
	return nil
}

// hardCopy returns the sheet: any heading and a blank line, and then the screen.
func (s *System) hardCopy(style hardCopyStyle) image.Image {
	heading := style.title
	if style.stamp == "dt" {
		heading = strings.TrimLeft(heading+"  "+s.GetDate()+"  "+s.GetTime(), " ")
	}
	var dots []byte
	if heading != "" {
		top := screen.Screen{Mode: screen.Narrow}
		top.Print(codesOf(heading))
		dots = top.Image(s.font()).Pix[:2*screen.Width*screen.Height/top.Mode.Rows]
	}
	for _, dot := range s.display.screen.Image(s.font()).Pix {
		dots = append(dots, choose(style.polarity == "p", 1-dot, dot))
	}
	return &image.Paletted{
		Pix: dots, Stride: screen.Width, Rect: image.Rect(0, 0, screen.Width, len(dots)/screen.Width),
		Palette: color.Palette{color.White, color.Black},
	}
}

func (s *System) rfont(_ context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	lines := s.font().Lines(strings.ToUpper(countries[s.settings.Country].language), s.settings.Country)
	return c.arg(0).blame(s.writeFile(c.arg(0).text, []byte(strings.Join(lines, disk.RecordSeparator)+disk.RecordSeparator)))
}

func (s *System) wfont(_ context.Context, c *call) error {
	font := s.display.atStart
	if name := c.arg(0); !name.absent() {
		data, err := s.readFile(name.text)
		if err != nil {
			return name.blame(err)
		}
		lines, _ := splitLines(data)
		if font, err = screen.ParseFont(lines); err != nil {
			return name.blame(syserr.Explainedf(ErrFileMode, "it is no font: %w", err))
		}
	}
	s.display.screen.KeepFont(s.font())
	s.display.own = font
	return nil
}
