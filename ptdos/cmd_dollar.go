package ptdos

import (
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// The commands whose names start with a dollar sign are meant for command files.
// $CREATE is in cmd_create.go, and $STOP in cmd_do.go.

var printLineCommand = command{
	name:    "$PR",
	usage:   "$PR [TEXT]",
	summary: "Print a line.",
	run:     (*job).printLine,
}

func (j *job) printLine() error {
	text := j.arguments
	if text != "" {
		text = text[1:] // the blank that ends the command's name
	}
	j.printf("%s\n", text)
	return nil
}

var remarkCommand = command{
	name:    "$REM",
	usage:   "$REM [TEXT]",
	summary: "Do nothing: the text is a remark.",
	run:     (*job).remark,
}

func (j *job) remark() error { return nil }

var echoOnCommand = command{
	name:    "$LST",
	usage:   "$LST",
	summary: "Echo each command.",
	run:     (*job).echoOn,
}

func (j *job) echoOn() error {
	j.sys.globals.Turn(global.Echo, true)
	return nil
}

var echoOffCommand = command{
	name:    "$NLST",
	usage:   "$NLST",
	summary: "Stop that echo.",
	run:     (*job).echoOff,
}

func (j *job) echoOff() error {
	j.sys.globals.Turn(global.Echo, false)
	return nil
}

var waitCommand = command{
	name:    "$WAIT",
	usage:   "$WAIT",
	summary: "Wait for RETURN.",
	details: "MODE SELECT (Ctrl-@) instead closes all files and ends the command file.",
	run:     (*job).wait,
}

// wait ignores other keys at a terminal. From piped input, any line goes on.
func (j *job) wait() error {
	console := j.sys.console
	for {
		key, err := console.readAnswer(j.ctx)
		switch {
		case err != nil:
			return err
		case key == keyMode:
			j.sys.Reset()
			return j.sys.CloseAll(j.ctx, allUnits)
		case key == shell.KeyEnter || console.host.Terminal() == nil:
			j.sys.ci.starts.Typed()
			return nil
		}
	}
}

var escapeCommand = command{
	name:    "$ESC",
	usage:   "$ESC",
	summary: "Leave a command file if MODE SELECT (Ctrl-@) has been typed.",
	run:     (*job).escape,
}

func (j *job) escape() error {
	if waiting, err := j.sys.ConsoleTest(j.ctx); !waiting {
		return err
	}
	key, err := j.sys.ConsoleIn(j.ctx)
	if err != nil {
		return err
	}
	if key == keyMode {
		j.sys.leaveCommandFiles(j.ctx)
	}
	return nil
}
