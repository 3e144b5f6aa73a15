package newdos

import (
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/chain"
)

// This file has the commands for chain files, whose lines stand in for the keyboard.

var chainCommand = command{
	name:    "CHAIN",
	usage:   "CHAIN FILESPEC [SECTION]",
	summary: "Take input from a file; /JCL is assumed.",
	details: "A line that starts with /./0 names a section, and ends the one before. /./1\n" +
		"shows a text and waits, /./2 is a remark, /./3 shows a text, /./4 goes to a\n" +
		"section, and /./5 is CHNON. An error ends the chaining.",
	run: (*job).startChain,
}

var doCommand = command{
	name:    "DO",
	usage:   "DO FILESPEC [SECTION]",
	summary: "The same as CHAIN.",
	run:     (*job).startChain,
}

// startChain replaces any chain file that is open. There is no way back to that one.
func (j *job) startChain() error {
	p := j.args
	filespec := DefaultExtension(p.FirstFilespec(), "JCL")
	if err := p.Err(); err != nil {
		return err
	}
	f, err := j.Open(filespec, SectorSize)
	if err != nil {
		return err
	}
	hasSection := p.More()
	if err := p.Err(); err != nil {
		return err
	}
	name := f.Name()
	data, err := io.ReadAll(f)
	if err != nil {
		// The original reads nothing before chaining has begun, unless it seeks a section.
		if !hasSection && !j.chain.IsActive() {
			j.show("\nCHAINING ABORTED\n")
		}
		return err
	}
	file, err := chain.Parse(name, data, Format.Text)
	if err != nil {
		return syserr.Explained(ErrBadFileData, err)
	}
	if hasSection && !file.GoTo(p.Rest()) {
		if !j.chain.IsActive() {
			file.SuspendAtEnd()
			j.chain = file
		}
		return ErrEndOfFile
	}
	if err := j.countStart(name); err != nil {
		return err
	}
	j.chain = file
	return nil
}

var chnonCommand = command{
	name:    "CHNON",
	usage:   "CHNON Y|N|D",
	summary: "Suspend chaining, or go on with it.",
	details: "N suspends. Y and D go on; under a program's DOS-CALL, Y also returns to it.",
	run:     (*job).chnon,
}

func (j *job) chnon() error {
	if !j.chain.IsOpen() {
		return ErrFileNotOpen
	}
	j.args.Need()
	if !j.chain.SetMode(j.args.Rest()) {
		return ErrIllegalKeyword
	}
	return nil
}

var stmtCommand = command{
	name:    "STMT",
	usage:   "STMT TEXT",
	summary: "Show a text in a chain file, or for a program.",
	run:     (*job).stmt,
}

// stmt shows its text only if the command itself is not on the screen.
func (j *job) stmt() error {
	if j.level.unseen {
		j.showf("%s\n", afterSeparator(j.text))
	}
	return nil
}

var pauseCommand = command{
	name:    "PAUSE",
	usage:   "PAUSE [TEXT]",
	summary: "Wait for ENTER.",
	run:     (*job).pause,
}

func (j *job) pause() error {
	if err := j.stmt(); err != nil {
		return err
	}
	return j.awaitEnter(j.ctx, "PRESS 'ENTER' WHEN READY TO CONTINUE")
}
