package newdos

import (
	"bytes"
	"io"
	"math"
)

var listCommand = command{
	name:    "LIST",
	usage:   "LIST FILESPEC [FIRST [COUNT]]",
	summary: "Show a text file, or some of its lines.",
	run:     (*job).list,
}

func (j *job) list() error { return j.listTo(deviceDisplay) }

var printCommand = command{
	name:    "PRINT",
	usage:   "PRINT FILESPEC [FIRST [COUNT]]",
	summary: "Print a text file, or some of its lines.",
	run:     (*job).print,
}

func (j *job) print() error { return j.listTo(devicePrinter) }

func (j *job) listTo(to device) error {
	name := j.args.FirstFilespec()
	if err := j.args.Err(); err != nil {
		return err
	}
	f, err := j.Open(name, SectorSize)
	if err != nil {
		return err
	}
	first, count, err := j.takeLineRange()
	if err != nil {
		return err
	}

	// What comes before a bad sector is still shown.
	data, readErr := io.ReadAll(f)
	text := listable(data, j.option(optionHighestChar))
	lines := bytes.SplitAfter(text, []byte("\n"))
	lines = lines[min(first-1, len(lines)):]
	for _, line := range lines[:min(count, len(lines))] {
		if err := j.ctx.Err(); err != nil {
			return err
		}
		j.devices.write(j.ctx, to, string(line))
	}
	switch {
	case readErr != nil:
		return readErr
	case to == deviceDisplay && bytes.HasSuffix(text, []byte("\n")):
		// The original's closing empty line goes to the screen's memory and to any
		// route, but not to the console. So piped output is the file's text alone.
		j.devices.echo(j.ctx, "\n")
	default:
		j.devices.write(j.ctx, to, "\n")
	}
	return nil
}

// takeLineRange takes "[FIRST [COUNT]]".
func (j *job) takeLineRange() (first, count int, err error) {
	p := j.args
	first, count = 1, math.MaxInt
	if p.More() {
		first = p.Number(1, math.MaxUint16)
	}
	if p.More() {
		count = p.Number(1, math.MaxUint16)
		if p.Rest() != "" {
			p.Fail(ErrBadParameter)
		}
	}
	return first, count, p.Err()
}

// listable drops bit 7 of each character, and puts a dot for one that cannot be shown.
func listable(data []byte, highest int) []byte {
	const sevenBits = 0x7F
	text := make([]byte, len(data))
	for i, c := range data {
		c &= sevenBits
		switch {
		case c == endOfLine:
			text[i] = '\n'
		case c < ' ' || int(c) > highest:
			text[i] = '.'
		default:
			text[i] = c
		}
	}
	return text
}
