package udos

import (
	"errors"

	"example.com/dosfamily/udos/internal/memory"
)

// errSkipRestOfLine ends a command, and skips the commands that follow it on the line.
var errSkipRestOfLine = errors.New("the rest of the line is skipped")

var verboseCommand = command{
	name:    "VERBOSE",
	usage:   "Verbose",
	summary: "Show each command before it runs.",
	run:     (*job).beVerbose,
}

func (j *job) beVerbose() error {
	j.sys.cells.setFlag(flagVerbose, true)
	return nil
}

var briefCommand = command{
	name:    "BRIEF",
	usage:   "Brief",
	summary: "Stop showing each command before it runs.",
	run:     (*job).beBrief,
}

func (j *job) beBrief() error {
	j.sys.cells.setFlag(flagVerbose, false)
	return nil
}

var echoCommand = command{
	name:    "ECHO",
	usage:   "ECHO TEXT",
	summary: "Show a text.",
	memory:  memory.Span{First: 0x7400, Last: 0x747F},
	run:     (*job).echo,
}

func (j *job) echo() error {
	j.say("%s", j.args)
	return nil
}

var pauseCommand = command{
	name:    "PAUSE",
	usage:   "PAUSE",
	summary: "Wait for a key. ESC skips the rest of the line.",
	memory:  memory.Span{First: 0x7400, Last: 0x74FF},
	run:     (*job).pause,
}

func (j *job) pause() error {
	key, err := j.sys.readKey(j.ctx, "")
	if err == nil && key == keyEscape {
		return errSkipRestOfLine
	}
	return err
}

var evaluateCommand = command{
	name:    ":",
	usage:   ": EXPRESSION",
	summary: "Work out + - * and / in hexadecimal, from left to right.",
	details: "Example: : D4A3-3100/200",
	run:     (*job).evaluate,
}

func (j *job) evaluate() error {
	value, err := j.expression()
	if err != nil {
		return err
	}
	j.say("%04X", value)
	return nil
}

var saveTabsCommand = command{
	name:    "SAVE_TABS",
	usage:   "SAVE_TABS FILE",
	summary: "Save the console's tab stops.",
	run:     (*job).saveTabs,
}

func (j *job) saveTabs() error {
	file, err := j.file()
	if err != nil {
		return err
	}
	u := j.unit(workUnit)
	if _, err := u.openTarget(j.ctx, file, OpenOutput, &Attributes{Type: ASCII}); err != nil {
		return err
	}
	w := u.Writer(j.ctx)
	_, err = w.Write(j.sys.console.tabs())
	return worse(err, w.Close())
}

var restoreTabsCommand = command{
	name:    "RESTORE_TABS",
	usage:   "RESTORE_TABS FILE",
	summary: "Load the console's tab stops.",
	run:     (*job).restoreTabs,
}

func (j *job) restoreTabs() error {
	u, err := j.sys.Open(j.ctx, workUnit, j.word(), OpenInput, nil)
	if err != nil {
		return err
	}
	tabs, err := u.ReadBinary(j.ctx, tabColumns)
	if err == nil {
		copy(j.sys.console.tabs(), tabs)
	}
	return worse(err, u.closeQuietly(j.ctx))
}
