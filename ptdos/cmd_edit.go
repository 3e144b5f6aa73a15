package ptdos

import (
	"bytes"
	"cmp"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/editor"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/asm"
	"example.com/dosfamily/ptdos/internal/global"
)

var editCommand = command{
	name:    "EDIT",
	usage:   "EDIT FILE[<A>][,OUTPUT[<A>][,TOP]]",
	summary: "Edit a text file on the screen.",
	details: "A line has up to 64 characters. <A> means ALS-8 format. With an OUTPUT the\n" +
		"FILE stays as it is. The text must fit below the address TOP.\n" + editor.Help,
	run: (*job).edit,
}

const editWidth = 64

// An editing is the state of one EDIT.
type editing struct {
	*job
	output string // the file that the text is saved to
	toALS8 bool
	room   int // how many bytes the text may have
}

func (j *job) edit() error {
	a, err := j.parse(3)
	if err != nil {
		return err
	}
	room, err := j.roomForTool(a.At(2))
	if err != nil {
		return err
	}
	input, fromALS8 := args.CutALS8(a.At(0))
	if input == "" {
		return ErrNameExpected
	}
	e := editing{job: j, output: input, toALS8: fromALS8, room: room}
	if a.At(1) != "" {
		output, toALS8 := args.CutALS8(a.At(1))
		e.output = cmp.Or(output, input) // <A> alone changes only the format
		e.toALS8 = toALS8
	}

	text, err := e.load(input, fromALS8)
	if err == ErrFileNotFound {
		var create bool
		if create, err = j.confirm("%s DOES NOT EXIST. CREATE IT? ", strings.ToUpper(input)); !create {
			return err
		}
		err = j.sys.Create(input, dataSpec)
	}
	if err != nil {
		return err
	}
	if err := e.checkRoom(text); err != nil {
		return err
	}
	file := &editor.File{Name: input, Save: e.save}
	for _, line := range asm.Lines(text) {
		file.Lines = append(file.Lines, fs.NameString([]byte(line)))
	}
	j.sys.console.screen.stopPainting()
	return (&editor.Editor{Console: j.sys.console.host, Width: editWidth}).Edit(j.ctx, file)
}

// roomForTool returns how much memory EDIT and XREF have for their data: from
// the end of the original's code up to the argument TOP, or else to the system.
func (j *job) roomForTool(topArgument string) (int, error) {
	const codeEnd = 0x1000 // an estimate
	top, err := args.Address.ParseOr(topArgument, memorySize)
	return min(top, j.sys.globals.Get(global.Low)) - codeEnd, err
}

func (e *editing) load(name string, isALS8 bool) ([]byte, error) {
	data, err := e.contents(name)
	if err != nil {
		return nil, err
	}
	text, err := decodeText(name, data, isALS8)
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, syserr.Explainedf(ErrIllegalType, "%s: %w", name, fs.ErrBinary)
	}
	return text, nil
}

func (e *editing) checkRoom(text []byte) error {
	if len(text) > e.room {
		return syserr.Explainedf(ErrMemoryProtect, "the text is longer than the %d bytes that there is room for", max(e.room, 0))
	}
	return nil
}

// save writes the text through to the host, since the user may go on editing.
func (e *editing) save(lines []string) error {
	var text []byte
	for _, line := range lines {
		data, _ := fs.NameBytes(line) // the editor adds nothing but ASCII
		text = append(text, data...)
		text = append(text, '\r')
	}
	if err := e.checkRoom(text); err != nil {
		return err
	}
	data, err := encodeText(text, e.toALS8)
	if err != nil {
		return err
	}
	if err := e.writeOutput(data); err != nil {
		return fromArguments(err) // the editor shows it
	}
	return e.sys.drives.Save()
}

func (e *editing) writeOutput(data []byte) error {
	f, err := e.outputFile(e.output, dataSpec, ownBuffer)
	if err != nil {
		return err
	}
	if f.device != nil {
		err = f.replaceRest(data)
	} else {
		err = f.replaceAll(data)
	}
	return syserr.Join(err, e.doneWith(f))
}
