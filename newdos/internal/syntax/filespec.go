package syntax

import "regexp"

// LongestFilespec is the most characters that the DOS takes as one filespec.
const LongestFilespec = 31

var heededPart = regexp.MustCompile(`^[A-Z][A-Z0-9]*(/[A-Z0-9]*)?(\.[A-Z0-9]*)?(:[0-9]*)?`)

// Heeded returns the part of a text that the DOS heeds when it opens a file. It
// reads NAME[/EXT][.PASSWORD][:DRIVE] in that order, and ignores whatever is
// left. Whether those parts are well formed shows when the file is opened.
func Heeded(text string) string {
	if part := heededPart.FindString(text); part != "" {
		return part
	}
	return text
}

// Filespec takes all characters that a filespec can have, and returns the part
// that the DOS heeds.
func (p *Parser) Filespec() string { return Heeded(p.Span(FilespecCharacters, Unlimited)) }

// needFilespec takes a filespec that must be there.
func (p *Parser) needFilespec() string {
	ahead := *p
	if !p.At(Alphanumeric) || len(ahead.Span(FilespecCharacters, Unlimited)) > LongestFilespec {
		p.Fail(p.errors.Filespec)
	}
	return p.Filespec()
}

// FirstFilespec takes the filespec with which a command's arguments must begin.
func (p *Parser) FirstFilespec() string {
	p.More()
	return p.needFilespec()
}

// ToFilespec takes "[TO] FILESPEC" after another argument. As in the original, a
// name that begins with TO needs the word TO in front of it.
func (p *Parser) ToFilespec() string {
	p.Need()
	if p.Take("TO") {
		p.Need()
	}
	return p.needFilespec()
}

// Argument takes everything up to the next separator. COPY and APPEND read their
// filespecs in this way.
func (p *Parser) Argument() string {
	text := p.Text(Unlimited)
	if len(text) > LongestFilespec {
		p.Fail(p.errors.Filespec)
	}
	return text
}

// To takes the separator between the two arguments of COPY or APPEND, and the
// word TO if that comes next and is not the last.
func (p *Parser) To() {
	p.Need()
	ahead := *p
	if ahead.Take("TO") && ahead.More() {
		*p = ahead
	}
}
