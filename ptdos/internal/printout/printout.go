// Package printout lays out text for PTDOS's PRINT command: margins, line
// numbers, double spacing, a heading and pages.
package printout

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// The layout where none is given.
const (
	defaultPageLength = 66
	defaultTop        = 2
	defaultBottom     = 63
	defaultLeft       = 1
	defaultRight      = 64
)

// Limits on one file's listing, which narrow margins and short pages can make huge.
const (
	maxLines = 99999
	maxPages = 9999
)

const (
	// footerLines are the page's last lines: its number, and an empty line.
	footerLines = 2

	// ShortestPage has room for one line of text.
	ShortestPage = footerLines + 1

	numberWidth = 6 // of a line's number and the blank after it
	formFeed    = "\f"
)

// A Layout is the shape of a listing. Lines and columns count from 1, and a
// number that is 0 has its default.
type Layout struct {
	Heading                       string
	Numbered, DoubleSpaced, Paged bool

	PageLength  int
	Top, Bottom int // the first and last line of text on a page
	Left, Right int // the first and last column
}

func (l Layout) indent() int { return cmp.Or(l.Left, defaultLeft) - 1 }
func (l Layout) width() int  { return cmp.Or(l.Right, defaultRight) - l.indent() }

// Format returns the lines to print for the lines of a file.
func (l Layout) Format(source []string) ([]string, error) {
	if len(l.Heading) > l.width() {
		return nil, errors.New("the heading does not fit between the margins")
	}
	lines, err := l.body(source)
	switch {
	case err != nil:
		return nil, err
	case l.Paged:
		return l.paginate(lines)
	case l.Heading != "":
		return append([]string{l.centred(l.Heading)}, lines...), nil
	}
	return lines, nil
}

// body fits the text between the margins. A line that is just a form feed asks
// paginate for a new page.
func (l Layout) body(source []string) ([]string, error) {
	width := l.width()
	if l.Numbered {
		width -= numberWidth
	}
	if width < 1 {
		return nil, errors.New("the margins leave no room for text")
	}
	var lines []string
	for i, text := range source {
		if l.Paged && strings.HasPrefix(text, formFeed) {
			lines = append(lines, formFeed)
			text = text[len(formFeed):]
		}
		prefix := strings.Repeat(" ", l.indent())
		if l.Numbered {
			prefix += fmt.Sprintf("%*d ", numberWidth-1, i+1)
		}
		if text == "" {
			prefix = strings.TrimRight(prefix, " ")
		}
		for more := true; more; more = text != "" {
			if len(lines) >= maxLines {
				return nil, fmt.Errorf("the listing would have more than %d lines", maxLines)
			}
			fitting := min(len(text), width)
			lines = append(lines, prefix+text[:fitting])
			if l.DoubleSpaced {
				lines = append(lines, "")
			}
			text = text[fitting:]
			prefix = strings.Repeat(" ", len(prefix))
		}
	}
	return lines, nil
}

func (l Layout) centred(text string) string {
	if text == "" {
		return ""
	}
	spare := max(l.width()-len(text), 0)
	return strings.Repeat(" ", l.indent()+spare/2) + text
}

// paginate spreads lines over pages, each with the heading and its number.
func (l Layout) paginate(lines []string) ([]string, error) {
	length := cmp.Or(l.PageLength, defaultPageLength)
	bottom := l.Bottom
	if bottom == 0 {
		bottom = min(defaultBottom, length-footerLines)
	}
	top := l.Top
	if top == 0 {
		top = min(defaultTop, bottom)
	}
	if l.Heading != "" {
		top = max(top, 2) // the heading has the first line
	}
	if top > bottom || bottom > length-footerLines {
		return nil, errors.New("the text must lie from T to B, and B at least 2 before P")
	}
	var pages []string
	for number := 1; len(lines) > 0; number++ {
		if number > maxPages {
			return nil, fmt.Errorf("the listing would have more than %d pages", maxPages)
		}
		page := make([]string, length)
		page[0] = l.centred(l.Heading)
		page[length-footerLines] = l.centred(fmt.Sprint(number))
		lines = fill(page[top-1:bottom], lines)
		pages = append(pages, page...)
	}
	return pages, nil
}

// fill moves lines into rows until those are full or a form feed comes, and
// returns the other lines. A form feed at the top of a page does nothing.
func fill(rows, lines []string) (rest []string) {
	used := 0
	for used < len(rows) && len(lines) > 0 {
		line := lines[0]
		lines = lines[1:]
		if line != formFeed {
			rows[used] = line
			used++
		} else if used > 0 {
			break
		}
	}
	return lines
}
