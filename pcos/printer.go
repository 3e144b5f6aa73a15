package pcos

import (
	"context"
	"io"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
)

// form is what SFORM sets.
type form struct {
	Auto    bool // the next SFORM starts from these values, and not the standard ones
	Type    string
	Lines   int // on a page; 0 for no pages
	Spacing int
	Style   string // n or w for the width, and then c, e or p for the pitch
	Serial  bool
	Title   string
}

const (
	transparent    = "transp" // the type that gets text without pages or spacing
	maxTitleLength = 24
	maxPageLines   = 0xFFFF
	maxSpacing     = 255
)

var (
	standardForm = form{Type: "pr1450", Lines: 60, Spacing: 1, Style: "ne"}
	printerTypes = []string{
		"pr1450", "pr1471", "pr1481", "pr2300", "pr2400", "pr2835", "pr-320", "pr-430", "et-121", "et-231", "dy211a", "dy211o", transparent,
	}
	printStyles = []string{"nc", "ne", "np", "wc", "we", "wp"}
)

func (f form) valid() bool {
	return slices.Contains(printerTypes, f.Type) && slices.Contains(printStyles, f.Style) && validTitle(f.Title) &&
		within(f.Lines, 0, maxPageLines) && within(f.Spacing, 1, maxSpacing)
}

func validTitle(title string) bool {
	return len([]rune(title)) <= maxTitleLength && visible(title) == title
}

func (s *System) sform(_ context.Context, c *call) error {
	f := s.settings.Form
	auto := choose(f.Auto, "on", "off")
	if !c.arg(0).setWord(&auto, "on", "off") {
		return c.arg(0).blame(ErrParameter)
	}
	if auto == "off" && (s.release.formStartsAfresh && len(c.args) > 0 || !c.arg(0).absent()) {
		f = standardForm
	}
	if !s.release.formStartsAfresh && !c.arg(0).absent() {
		c.args = c.args[:1] // release 4.1a takes no other parameter with this one
	}
	port := choose(f.Serial, "se", "pa")
	if title := c.arg(6); !title.absent() {
		f.Title = strings.TrimRight(title.text, " ")
	}
	err := c.firstBad(true,
		c.arg(1).setWord(&f.Type, printerTypes...),
		c.arg(2).setNumber(&f.Lines, 0, maxPageLines),
		c.arg(3).setNumber(&f.Spacing, 1, maxSpacing),
		c.arg(4).setWord(&f.Style, printStyles...),
		c.arg(5).setWord(&port, "se", "pa"),
		validTitle(f.Title))
	if err != nil {
		return err
	}
	f.Auto, f.Serial = auto == "on", port == "se"
	s.settings.Form = f
	c.sayf(" auto ...... %4s, ptype ... %6s, lines ..... %04d,\n", auto, f.Type, f.Lines)
	c.sayf(" spacing ... %04d, compress .. %4s, interface ..%8s,\n", f.Spacing, f.Style, choose(f.Serial, "serial", "parallel"))
	c.sayf(" title ..... %-24s\n", f.Title)
	return nil
}

// paper is the printer's place on the page.
type paper struct{ line int }

// layOut returns text as a form has it printed.
func (p *paper) layOut(codes []byte, f form) (out []byte) {
	if f.Type == transparent {
		return codes
	}
	lineEnd := strings.Repeat("\n", f.Spacing)
	for _, code := range codes {
		if code == '\f' || f.Lines > 0 && p.line >= f.Lines {
			if out, p.line = append(out, '\f'), 0; f.Title != "" {
				out, p.line = append(out, codesOf(f.Title+lineEnd)...), min(f.Spacing, f.Lines-1)
			}
		}
		switch {
		case code == '\f':
		case code == '\n':
			out, p.line = append(out, lineEnd...), p.line+f.Spacing
		case f.Style[0] == 'w' && code >= ' ':
			out = append(out, code, ' ')
		default:
			out = append(out, code)
		}
	}
	return out
}

func (s *System) printOnPaper(codes []byte) error {
	codes = s.paper.layOut(codes, s.settings.Form)
	if s.settings.Form.Serial {
		return s.send(serial, withCRLF(codes))
	}
	if _, err := io.WriteString(s.config.Printer, s.alphabet.decode(codes)); err != nil {
		return syserr.Explained(ErrTimeOut, err)
	}
	return nil
}
