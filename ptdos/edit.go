package ptdos

import (
	"bytes"
	"cmp"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/editor"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/asm"
	"example.com/dosfamily/ptdos/internal/global"
)

const editWidth = 64

func (j *job) edit() error {
	a, err := j.parse(3)
	top, topErr := anAddress.or(a.at(2), memorySize)
	input, fromALS8 := cutALS8(a.at(0))
	output, toALS8 := cutALS8(cmp.Or(a.at(1), a.at(0)))
	if err := cmp.Or(err, topErr, checkGiven(input)); err != nil {
		return err
	}
	room := min(top, j.globals.Get(global.Low)) - toolsEnd
	text, create, err := j.textToEdit(input, fromALS8)
	if err != nil || text == nil && !create {
		return err
	}
	tooLong := syserr.Explainedf(ErrMemoryProtect, "the text is longer than the %d bytes that there is room for", max(room, 0))
	if len(text) > room {
		return tooLong
	}
	file := &editor.File{Name: input}
	for _, line := range asm.Lines(text) {
		file.Lines = append(file.Lines, fs.NameString([]byte(line)))
	}
	file.Save = func(lines []string) error {
		var text []byte
		for _, line := range lines {
			data, _ := fs.NameBytes(line) // the editor adds nothing but ASCII
			text = append(append(text, data...), '\r')
		}
		if len(text) > room {
			return tooLong
		}
		data, err := textBytes(text, toALS8)
		if err == nil {
			err = j.saveText(cmp.Or(output, input), data)
		}
		return cmp.Or(err, j.drives.Save())
	}
	return (&editor.Editor{Console: j.console, Width: editWidth}).Edit(j.ctx, file)
}

// textToEdit returns no text if the file does not exist and is not to be created.
func (j *job) textToEdit(name string, isALS8 bool) (text []byte, created bool, err error) {
	data, err := j.contents(name)
	if err == ErrFileNotFound {
		if created, err = j.confirm("%s DOES NOT EXIST. CREATE IT? ", strings.ToUpper(name)); created {
			err = j.Create(name, dataSpec)
		}
		return nil, created, err
	}
	if err != nil {
		return nil, false, err
	}
	if text, err = plainText(name, data, isALS8); err == nil && bytes.IndexByte(text, 0) >= 0 {
		err = syserr.Explainedf(ErrIllegalType, "%s: %w", name, fs.ErrBinary)
	}
	return append([]byte{}, text...), false, err
}

func (j *job) saveText(name string, data []byte) error {
	f, err := j.output(name, dataSpec, inOwn)
	if err != nil {
		return err
	}
	if f.file != nil {
		err = f.Rewind()
	}
	return cmp.Or(err, f.writeLast(data), j.done(f))
}
