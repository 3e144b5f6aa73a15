package pcos

import (
	"slices"
	"strings"
)

// A form is what the command SFORM sets: the kind of printer, and the layout of
// its pages.
type form struct {
	Auto    bool   // the next SFORM starts from these values, and not from the standard ones
	Type    string // one of printerTypes
	Lines   int    // on a page, or 0 for endless paper
	Spacing int    // line feeds at the end of each line
	Style   string // n or w for normal or wide letters, and then c, e or p for the pitch
	Serial  bool   // the printer is on com:, and not on the parallel port
	Title   string // printed at the top of each page after the first
}

// transparent is the type of printer that gets text as it is, without pages.
const transparent = "transp"

// Limits of a form.
const (
	maxTitleLength = 24
	maxPageLines   = 0xFFFF
	maxSpacing     = 255
)

var (
	standardForm = form{Type: "pr1450", Lines: 60, Spacing: 1, Style: "ne"}
	printerTypes = []string{
		"pr1450", "pr1471", "pr1481", "pr2300", "pr2400", "pr2835",
		"pr-320", "pr-430", "et-121", "et-231", "dy211a", "dy211o", transparent,
	}
	printStyles = []string{"nc", "ne", "np", "wc", "we", "wp"}
)

func (f form) valid() bool {
	return slices.Contains(printerTypes, f.Type) &&
		slices.Contains(printStyles, f.Style) &&
		validTitle(f.Title) &&
		within(f.Lines, 0, maxPageLines) &&
		within(f.Spacing, 1, maxSpacing)
}

func validTitle(title string) bool {
	return len([]rune(title)) <= maxTitleLength && visible(title) == title
}

func (f form) isWide() bool { return f.Style[0] == 'w' }

// canDraw reports whether the printer can print dots as well as letters.
func (f form) canDraw() bool { return f.Type == "pr1450" || f.Type == "pr2400" }

// paper keeps track of the printer's place on the page.
type paper struct{ line int }

// layOut adds to a text the page breaks, titles and spacing that a form asks for.
func (p *paper) layOut(codes []byte, f form) []byte {
	if f.Type == transparent {
		return codes
	}
	var out []byte
	lineEnd := strings.Repeat("\n", f.Spacing)
	for _, code := range codes {
		pageIsFull := f.Lines > 0 && p.line >= f.Lines
		if code == '\f' || pageIsFull {
			out = append(out, '\f')
			p.line = 0
			if f.Title != "" {
				out = append(out, codesOf(f.Title+lineEnd)...)
				p.line = min(f.Spacing, f.Lines-1) // the title never fills the page
			}
		}
		switch {
		case code == '\f':
		case code == '\n':
			out = append(out, lineEnd...)
			p.line += f.Spacing
		case f.isWide() && code >= ' ':
			out = append(out, code, ' ')
		default:
			out = append(out, code)
		}
	}
	return out
}
