package pcos

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/filespec"
)

var vquickCommand = command{
	name:    "VQUICK",
	usage:   "vq [[VOLUME:][PATTERN]...]",
	summary: "List the names of files.",
	details: "Example: vq 1:?12*",
	run:     (*job).vquick,

	title: "Volume Quick list", showsTitle: true,
	options: "n", maxParams: manyParams,
	namesParam: true,
}

func (j *job) vquick() error { return j.listEach(j.sys.Directory) }

// listEach lists what each parameter selects, or without any the current volume.
// It goes on after a parameter that fails.
func (j *job) listEach(list func(pattern string) error) error {
	for i := range max(len(j.Params), 1) {
		pattern := j.Param(i)
		if len(j.Params) > 0 && kindOf(pattern) != aText {
			j.sys.report(inParameter(pattern, ErrFileName))
			continue
		}
		if i > 0 && j.pages() {
			if err := j.pause(); err != nil {
				return err
			}
		}
		err := list(pattern.Text)
		j.sys.report(inParameter(pattern, err))
		if j.sys.stopped() {
			break
		}
	}
	return nil
}

var vlistCommand = command{
	name:    "VLIST",
	usage:   "vl [[VOLUME:][PATTERN]...]",
	summary: "List files with their sizes and protection.",
	details: "With %n it does not stop at a full screen.\n" +
		"Example: vl 0:*.txt",
	run: (*job).vlist,

	title: "Volume List", showsTitle: true,
	options: "n", maxParams: manyParams,
	namesParam: true,
}

func (j *job) vlist() error { return j.listEach(j.listInFull) }

func (j *job) listInFull(pattern string) error {
	const frameRows = 4 // the rows of each page that do not show a file
	s := j.sys
	v, files, err := s.listing(pattern)
	if err != nil {
		return err
	}
	filesPerPage := max(s.ReadWindow().Rows-frameRows, 1)
	j.printListHeading(v)
	var sums totals
	for _, f := range files {
		j.printListRow(f)
		sums.add(f)
		if j.pages() && sums.files%filesPerPage == 0 {
			s.print(sums.format(" SUBTOTALS"))
			if err := j.pause(); err != nil {
				return err
			}
			j.printListHeading(v)
		}
	}
	s.printf("\n%s      FREE SECTORS ON DISK = %5d\n", sums.format("    TOTALS"), v.Free())
	return translate(v.DirectoryErr())
}

func (j *job) printListHeading(v volume) {
	s := j.sys
	s.printf("\nVOLUME: %2d  %-14s    SECTORS                   WR-PROT/\n", v.number, visible(v.Label().Name))
	s.printf("%23s      USED   ALLOCATED   EXTENTS   PASSWD\n", pick(s.release.ListsBytes, "BYTES", ""))
}

func (j *job) printListRow(f *disk.File) {
	size := pick(j.sys.release.ListsBytes, strconv.FormatInt(f.Size, 10), "")
	protection := pick(f.Protected, "WP", "  ") + pick(f.Password != "", "/PW", "")
	j.sys.printf("%-14s%9s%10d%12d%10d    %s\n", visible(f.Name), size, disk.BlocksFor(f.Size), f.Allocated(), len(f.Extents), protection)
}

// totals are the sums at the foot of VLIST's listing.
type totals struct{ files, used, allocated, extents int }

func (t *totals) add(f *disk.File) {
	t.files++
	t.used += disk.BlocksFor(f.Size)
	t.allocated += f.Allocated()
	t.extents += len(f.Extents)
}

func (t *totals) format(title string) string {
	return fmt.Sprintf("%-23s%10d%12d%10d\n%5d FILES", title, t.used, t.allocated, t.extents, t.files)
}

var flistCommand = command{
	name:    "FLIST",
	usage:   "fl [%h] PATTERN...",
	summary: "Show the contents of files.",
	details: "%h shows each byte in hexadecimal.\n" +
		"Example, on the printer alone: fl readme +dprt:,-dcons:",
	run: (*job).flist,

	title: "File List", showsTitle: true,
	options: "nh", maxParams: manyParams,
	namesParam: true,
}

// flist goes on after a file that is missing or cannot be read.
func (j *job) flist() error {
	if len(j.Params) == 0 {
		return j.errNoFile()
	}
	s := j.sys
	for _, p := range j.Params {
		if kindOf(p) != aText {
			return inParameter(p, ErrDataType)
		}
		entries, _, err := s.selectFiles(filespec.OrAll(p.Text))
		if err != nil && !errors.Is(err, ErrFileNotFound) {
			return inParameter(p, err)
		}
		s.report(inParameter(p, err))
		for _, e := range entries {
			if err := j.ctx.Err(); err != nil {
				return err
			}
			j.sayf("\nLISTING FILE  %s\n", e.fullName())
			err := j.listFile(e)
			s.report(inParameter(p, err))
		}
	}
	return nil
}

// listFile shows a file. It shows a damaged one as far as it can be read.
func (j *job) listFile(e entry) error {
	data, err := readAll(j.sys.openEntry(e, opening{mode: OpenInput}))
	if len(data) == 0 && err != nil {
		return err
	}
	if j.Has('h') {
		j.listBytes(data)
		return err
	}
	text := bytes.ReplaceAll(data, []byte(disk.RecordSeparator), []byte("\n"))
	j.sys.emit(unifyLines(text))
	j.sys.print("\n")
	return err
}

// listBytes shows data in hexadecimal and as text. Like the original, it ends with
// a row that is not full, even if that row has to be empty.
func (j *job) listBytes(data []byte) {
	const (
		bytesPerRow = 16
		hexWidth    = bytesPerRow * len("00 ")
	)
	for offset := 0; offset <= len(data) && j.ctx.Err() == nil; offset += bytesPerRow {
		row := data[offset:min(offset+bytesPerRow, len(data))]
		text := bytes.Clone(row)
		for i, code := range text {
			if !printable(code) {
				text[i] = '.'
			}
		}
		j.sys.printf("%04X:  %-*s  %s\n", offset, hexWidth, fmt.Sprintf("% X", row), text)
	}
}
