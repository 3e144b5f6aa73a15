package ptdos

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/asm"
	"example.com/dosfamily/ptdos/internal/global"
)

// A layout is PRINT's arguments so far. A number that is 0 has its default.
type layout struct {
	heading string
	flags   options
	numbers map[string]int
}

func (l layout) get(key string) int {
	return cmp.Or(l.numbers[key], map[string]int{"P": 66, "T": 2, "B": 63, "L": 1, "R": 64}[key])
}

func (j *job) printFiles() error {
	l := layout{flags: options{}, numbers: map[string]int{}}
	out, err := j.File(j.ctx, j.globals[global.Output])
	printed := false
	for rest := j.text; err == nil && strings.Trim(rest, blanks) != ""; {
		var key, value string
		if key, value, rest, err = cutPrintArgument(rest); err != nil {
			break
		}
		switch key {
		case "":
			printed, err = true, j.printFile(value, l, out)
		case "O":
			if err = j.endPrinting(out); err == nil {
				out, err = j.output(value, dataSpec, inOwn)
			}
		default:
			err = l.set(key, value)
		}
	}
	switch {
	case err != nil:
		return err
	case !printed:
		return ErrNameExpected
	}
	return j.endPrinting(out)
}

// cutPrintArgument keeps a heading's blanks and commas. A file has no key.
func cutPrintArgument(text string) (key, value, rest string, err error) {
	arg, rest, _ := strings.Cut(text, ",")
	key, value, keyed := cutKeyword(withoutBlanks(arg))
	if !keyed {
		return "", withoutBlanks(arg), rest, nil
	}
	if key != "H" || value == "" {
		return key, value, rest, nil
	}
	_, text, _ = strings.Cut(text, "=")
	text = strings.TrimLeft(text, blanks)
	value, rest, closed := strings.Cut(text[1:], text[:1])
	after, rest, _ := strings.Cut(rest, ",")
	if !closed || withoutBlanks(after) != "" {
		return "", "", "", ErrSyntax
	}
	return key, value, rest, nil
}

func (l *layout) set(key, value string) (err error) {
	switch key {
	case "H":
		l.heading = value
	case "S":
		on := true
		for _, c := range strings.ToUpper(value) { // PRINT alone ignores letters that it does not know
			l.flags[c], on = on, c != '-'
		}
	case "P", "T", "B", "L", "R":
		if l.numbers[key], err = decimal(0, 255).or(value, 0); key == "P" && l.get("P") < 3 {
			return ErrIllegalValue
		}
	default:
		return ErrSyntax
	}
	return err
}

// endPrinting ends a file that was named with O= and has been written.
func (j *job) endPrinting(out *File) error {
	if out.number == j.globals[global.Output] {
		return nil
	}
	if out.device != nil || out.cursor > 0 {
		if err := out.endHere(); err != nil {
			return err
		}
	}
	return out.Close()
}

func (j *job) printFile(name string, l layout, out *File) error {
	f, err := j.file(name, inOwn)
	if err != nil {
		return err
	}
	if f.file != nil && f.file == out.file {
		return syserr.Explainedf(ErrAlreadyOpen, "%s cannot be printed onto itself", name)
	}
	data, err := f.readRest()
	if err := cmp.Or(err, j.done(f)); err != nil {
		return err
	}
	text, err := plainText(name, data, l.flags['A'])
	if err != nil {
		return err
	}
	lines, err := l.format(asm.Lines(text))
	if err == nil && len(lines) > 0 {
		_, err = out.Write([]byte(strings.Join(lines, "\r\n") + "\r\n"))
	}
	return err
}

func (l layout) centred(text string) string {
	left, width := l.get("L")-1, l.get("R")-l.get("L")+1
	if text == "" {
		return ""
	}
	return strings.Repeat(" ", left+(width-min(len(text), width))/2) + text
}

// Limits on one file's listing, which narrow margins and short pages can make huge.
const (
	maxPrinted = 99999 // lines of text
	maxPages   = 9999
)

func (l layout) format(source []string) ([]string, error) {
	const numberWidth = 6
	margin, width := strings.Repeat(" ", l.get("L")-1), l.get("R")-l.get("L")+1
	if len(l.heading) > width {
		return nil, syserr.Explainedf(ErrIllegalValue, "the heading does not fit between the margins")
	}
	if l.flags['#'] {
		width -= numberWidth
	}
	if width < 1 {
		return nil, syserr.Explainedf(ErrIllegalValue, "the margins leave no room for text")
	}
	var lines []string
	for i, text := range source {
		if rest, newPage := strings.CutPrefix(text, "\f"); newPage && l.flags['P'] {
			lines, text = append(lines, "\f"), rest
		}
		prefix := margin
		if l.flags['#'] {
			prefix += fmt.Sprintf("%5d ", i+1)
		}
		for first := true; first || text != ""; first = false {
			if len(lines) >= maxPrinted {
				return nil, syserr.Explainedf(ErrIllegalValue, "the listing would have more than %d lines", maxPrinted)
			}
			n := min(len(text), width)
			if line := prefix + text[:n]; n > 0 {
				lines = append(lines, line)
			} else {
				lines = append(lines, strings.TrimRight(line, " "))
			}
			if text, prefix = text[n:], strings.Repeat(" ", len(prefix)); l.flags['D'] {
				lines = append(lines, "")
			}
		}
	}
	if l.flags['P'] {
		return l.paginate(lines)
	}
	if l.heading != "" {
		lines = append([]string{l.centred(l.heading)}, lines...)
	}
	return lines, nil
}

// paginate starts a new page for a line that is just a form feed.
func (l layout) paginate(lines []string) ([]string, error) {
	length := l.get("P")
	bottom := cmp.Or(l.numbers["B"], min(l.get("B"), length-2))
	top := cmp.Or(l.numbers["T"], min(l.get("T"), bottom))
	if l.heading != "" {
		top = max(top, 2)
	}
	if top > bottom || bottom > length-2 {
		return nil, syserr.Explainedf(ErrIllegalValue, "the text must lie from T to B, and B at least 2 before P")
	}
	var pages []string
	for number := 1; len(lines) > 0; number++ {
		if number > maxPages {
			return nil, syserr.Explainedf(ErrIllegalValue, "the listing would have more than %d pages", maxPages)
		}
		page := make([]string, length)
		page[0], page[length-2] = l.centred(l.heading), l.centred(fmt.Sprint(number))
		for row := top - 1; row < bottom && len(lines) > 0; {
			line := lines[0]
			if lines = lines[1:]; line != "\f" {
				page[row], row = line, row+1
			} else if row >= top {
				break
			}
		}
		pages = append(pages, page...)
	}
	return pages, nil
}
