package ptdos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
)

var filesCommand = command{
	name:    "FILES",
	usage:   "FILES [/U][,T=TYPE][,S=[-H][-I]][,STRING...]",
	summary: "List the files on a diskette.",
	details: "A STRING is a name, START>, <END or <PART>. T picks one type.\n" +
		"-H leaves out the heading. -I adds information-protected files.\n" +
		"SIZE is in sectors. Example: FILES /1,<.S",
	run: (*job).listFiles,
}

const filesHeading = "NAME      TYPE  SIZE  BLKZ  ID    SEC TRK  ATTRI     INDEX"

// listFiles lists what it can, even if part of the directory is unreadable.
func (j *job) listFiles() error {
	choice, err := j.parseFileChoice("HI")
	if err != nil {
		return err
	}
	files, err := j.sys.directory(choice.unit)
	if err != nil && len(files) == 0 {
		return err
	}
	if !choice.options.Off('H') {
		j.printf("%s\n%s\n", filesHeading, strings.Repeat("+-", len(filesHeading)/2))
	}
	for _, f := range files {
		if choice.Picks(f.Name(), f.Spec()) {
			j.printf("%s\n", filesRow(f))
		}
	}
	return err
}

func filesRow(f *disk.File) string {
	spec := f.Spec()
	fileType := strings.Replace(spec.Type.String(), "#", "", 1) // a type's code is listed as two bare digits
	row := fmt.Sprintf("%-8s  %-4s  %4d  %04X  %04X  %3d %3d  %-8s",
		printable(f.Name()), fileType, f.Sectors(), spec.BlockSize, f.ID(), f.First().Sector(), f.First().Track(), spec.Protection)
	if f.Index() != 0 {
		row += fmt.Sprintf("  %04X", uint16(f.Index()))
	}
	return strings.TrimRight(row, " ")
}

var freeCommand = command{
	name:    "FREE?",
	usage:   "FREE? [/U][,BLOCKSIZE]",
	summary: "Show the free sectors, or the free blocks of a size.",
	run:     (*job).free,
}

func (j *job) free() error {
	a, err := j.parse(1, args.UnitKey)
	if err != nil {
		return err
	}
	size, err := args.BlockSize.ParseOr(a.At(0), disk.SectorSize)
	if err != nil {
		return err
	}
	d, err := j.diskOf(a)
	if err != nil {
		return err
	}
	if a.At(0) == "" {
		j.printf("%d SECTORS FREE\n", d.FreeBlocks(size))
	} else {
		j.printf("%d BLOCKS FREE\n", d.FreeBlocks(size))
	}
	return nil
}
