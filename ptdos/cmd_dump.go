package ptdos

import (
	"fmt"
	"slices"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/ptdos/internal/args"
)

var dumpCommand = command{
	name:    "DUMP",
	usage:   "DUMP FILE[,FIRST[,LAST|>COUNT]]",
	summary: "Show a file in hexadecimal and ASCII.",
	run:     (*job).dump,
}

// dump shows what it can of a damaged file before it fails.
func (j *job) dump() error {
	const perLine = 16
	a, err := j.parse(args.Any)
	if err != nil {
		return err
	}
	offset, count, err := args.ParseRange(a.From(1), 0)
	if err == args.ErrSyntax {
		return complaint{ErrSyntax, "IMPROPER ARGUMENTS"}
	}
	if err != nil {
		return err
	}
	f, err := j.file(a.At(0), ownBuffer)
	if err != nil {
		return err
	}
	data, err := readRange(f, offset, count)
	for row := range slices.Chunk(data, perLine) {
		j.printf("%04X  %-47s  %s\n", offset, fmt.Sprintf("% X", row), monitor.Characters(row))
		offset += perLine
	}
	return err
}

// readRange reads at most count bytes from an offset on. A device counts the
// offset from where it stands.
func readRange(f *File, offset, count int) ([]byte, error) {
	if f.file != nil {
		if err := f.Rewind(); err != nil {
			return nil, err
		}
	}
	if _, err := f.Space(offset); err != nil {
		return nil, err
	}
	if count == args.NoEnd {
		return f.readRest()
	}
	data := make([]byte, count)
	n, err := f.Read(data)
	return data[:n], withoutEOF(err)
}
