package ptdos

import (
	"math"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/asm"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/printout"
)

var printCommand = command{
	name:    "PRINT",
	usage:   "PRINT [OPTION,...]FILE[,[OPTION,...]FILE...]",
	summary: "Print text files.",
	details: "Each option holds for the files after it. O=FILE is the output, and H=\"TEXT\" a\n" +
		"heading. S= takes A for ALS-8 format, D for double spacing, P for pages and #\n" +
		"for line numbers; a minus sign turns one off. In decimal: P= the page's length,\n" +
		"T= and B= the text's first and last line, L= and R= its first and last column.",
	run: (*job).print,
}

// A printing is the state of one PRINT, whose arguments act from left to right.
type printing struct {
	*job
	layout  printout.Layout
	isALS8  bool
	out     *File
	printed bool // at least one file
}

func (j *job) print() error {
	out, err := j.sys.File(j.ctx, j.sys.globals[global.Output])
	if err != nil {
		return err
	}
	p := printing{job: j, out: out}
	for rest := j.arguments; strings.Trim(rest, args.Blanks) != ""; {
		var key, value string
		if key, value, rest, err = cutPrintArgument(rest); err != nil {
			return err
		}
		if err := p.take(key, value); err != nil {
			return err
		}
	}
	if !p.printed {
		return ErrNameExpected
	}
	return p.closeOutput()
}

// cutPrintArgument takes the first argument off text. A file has no key. A
// heading stands between two equal characters, and keeps its blanks and commas.
func cutPrintArgument(text string) (key, value, rest string, err error) {
	arg, rest, _ := strings.Cut(text, ",")
	arg = args.WithoutBlanks(arg)
	key, value, keyed := args.CutKeyword(arg)
	if !keyed {
		return "", arg, rest, nil
	}
	if key != "H" || value == "" {
		return key, value, rest, nil
	}
	_, quoted, _ := strings.Cut(text, "=")
	quoted = strings.TrimLeft(quoted, args.Blanks)
	heading, afterHeading, closed := strings.Cut(quoted[1:], quoted[:1])
	surplus, rest, _ := strings.Cut(afterHeading, ",")
	if !closed || args.WithoutBlanks(surplus) != "" {
		return "", "", "", ErrSyntax
	}
	return key, heading, rest, nil
}

// take acts on one argument.
func (p *printing) take(key, value string) error {
	switch key {
	case "":
		return p.printFile(value)
	case "O":
		return p.changeOutput(value)
	case "H":
		p.layout.Heading = value
		return nil
	case "S":
		p.setSwitches(value)
		return nil
	}
	return p.setNumber(key, value)
}

// setSwitches ignores letters that it does not know, as no other command does.
func (p *printing) setSwitches(letters string) {
	switches := map[rune]*bool{'A': &p.isALS8, 'D': &p.layout.DoubleSpaced, 'P': &p.layout.Paged, '#': &p.layout.Numbered}
	on := true
	for _, letter := range strings.ToUpper(letters) {
		if setting, known := switches[letter]; known {
			*setting = on
		}
		on = letter != '-'
	}
}

func (p *printing) setNumber(key, value string) error {
	l := &p.layout
	setting, known := map[string]*int{"P": &l.PageLength, "T": &l.Top, "B": &l.Bottom, "L": &l.Left, "R": &l.Right}[key]
	if !known {
		return ErrSyntax
	}
	number, err := args.Decimal(0, math.MaxUint8).ParseOr(value, 0)
	if err != nil {
		return err
	}
	if key == "P" && number != 0 && number < printout.ShortestPage {
		return ErrIllegalValue
	}
	*setting = number
	return nil
}

func (p *printing) changeOutput(name string) (err error) {
	if err := p.closeOutput(); err != nil {
		return err
	}
	p.out, err = p.outputFile(name, dataSpec, ownBuffer)
	return err
}

// closeOutput closes a file that was named with O=. If anything was printed to
// it, the file ends there.
func (p *printing) closeOutput() error {
	if p.out.number == p.sys.globals[global.Output] {
		return nil
	}
	if p.out.device != nil || p.out.cursor > 0 {
		if err := p.out.endHere(); err != nil {
			return err
		}
	}
	return p.out.Close()
}

func (p *printing) printFile(name string) error {
	p.printed = true
	text, err := p.readText(name)
	if err != nil {
		return err
	}
	lines, err := p.layout.Format(asm.Lines(text))
	if err != nil {
		return syserr.Explained(ErrIllegalValue, err)
	}
	if len(lines) > 0 {
		_, err = p.out.Write([]byte(strings.Join(lines, "\r\n") + "\r\n"))
	}
	return err
}

func (p *printing) readText(name string) ([]byte, error) {
	f, err := p.file(name, ownBuffer)
	if err != nil {
		return nil, err
	}
	if f.file != nil && f.file == p.out.file {
		return nil, syserr.Explainedf(ErrAlreadyOpen, "%s cannot be printed onto itself", name)
	}
	data, err := f.readRest()
	if err != nil {
		return nil, err
	}
	if err := p.doneWith(f); err != nil {
		return nil, err
	}
	return decodeText(name, data, p.isALS8)
}
