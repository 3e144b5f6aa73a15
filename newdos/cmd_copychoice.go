package newdos

import (
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/diskopt"
	"example.com/dosfamily/shell"
)

// This file chooses the files that COPY's option CBF copies.

// A nameList is the file that the option ILF or XLF names. It has the name of a
// file on each line. A line that starts with a semicolon is a remark.
type nameList struct {
	name string
	data []byte
}

// readNameList reads the list, if an option names one. That comes first of all,
// since its disk may be swapped out.
func (c *diskCopy) readNameList() (list nameList, err error) {
	if c.has(diskopt.ILF | diskopt.XLF) {
		list.name, list.data, err = c.readFile(c.options.List)
	}
	return list, c.blameNameList(err)
}

// blameNameList says that an error, if there is one, is about the list.
func (c *diskCopy) blameNameList(err error) error {
	if err != nil {
		c.show("ILF/XLF FILE \n")
	}
	return err
}

func (l nameList) names() (map[disk.Name]bool, error) {
	script, err := shell.NewScript(l.name, l.data, Format.Text)
	if err != nil {
		return nil, syserr.Explained(ErrBadFileData, err)
	}
	names := map[disk.Name]bool{}
	for number := 1; ; number++ {
		line, ok := script.Next()
		if !ok {
			return names, nil
		}
		line = strings.ToUpper(strings.Trim(line, " \t"))
		if line == "" || strings.HasPrefix(line, ";") {
			continue
		}
		if !Format.Names.Valid(line) {
			return nil, syserr.Explainedf(ErrBadFileData, "%s: line %d is no file name", l.name, number)
		}
		name, _ := disk.ParseName(line) // A valid name always fits.
		names[name] = true
	}
}

// chooseFiles returns the files of the source that the options and the user select.
func (c *diskCopy) chooseFiles(list nameList) ([]disk.File, error) {
	listed, err := list.names()
	if err != nil {
		return nil, c.blameNameList(err)
	}
	files, err := c.source.Files()
	if err != nil {
		return nil, reading.translate(err)
	}

	only := selection{user: c.has(diskopt.USR), updated: c.has(diskopt.UPD)}
	if c.has(diskopt.Extension) {
		only.extension = &c.options.Extension
	}
	files = slices.DeleteFunc(files, func(f disk.File) bool {
		partOfAnotherDOS := f.System && c.source.IsSibling()
		return f.IsStructure() || partOfAnotherDOS || !only.includes(f) || listed[f.Name] != c.has(diskopt.ILF)
	})
	if c.has(diskopt.CFWO) {
		return c.confirmFiles(files)
	}
	return files, nil
}

// confirmFiles returns the files that the user wants.
func (c *diskCopy) confirmFiles(files []disk.File) (wanted []disk.File, err error) {
	for i := 0; i < len(files); i++ {
		answer, err := c.ask(c.ctx, visible(files[i].Name.String())+"    COPY IT?  (Y/N/R/Q)  ", "YNRQ")
		switch {
		case err != nil, answer == 'Q':
			return wanted, err
		case answer == 'Y':
			wanted = append(wanted, files[i])
		case answer == 'R': // The user wants to start again.
			c.show(clearScreen)
			wanted = nil
			i = -1
		}
	}
	return wanted, nil
}
