package ptdos

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/ptdos/internal/args"
)

var execCommand = command{
	name:    "EXEC",
	usage:   "EXEC ADDRESS[,ARGUMENTS]",
	summary: "Call the machine code at an address.",
	details: "DE points to the arguments, which PSCAN can also read.",
	run:     (*job).exec,
}

func (j *job) exec() error {
	addressText, arguments, hasArguments := strings.Cut(j.arguments, ",")
	address, err := args.ParseAddress(args.WithoutBlanks(addressText))
	if err != nil {
		return err
	}
	cpu := j.sys.cpu
	cpu.SetBytes(argumentsArea, append([]byte(arguments), j.sys.ci.terminator, 0))
	cpu.SetDE(argumentsArea)
	j.sys.ci.command = "" // the program's errors are not the command's
	run := func() error { return cpu.runProgram(j.ctx, address) }
	if !hasArguments {
		return run()
	}
	return j.runOffering(arguments, run)
}

// runOffering runs a program that may read arguments from the command input. If
// it does not, they are dropped, unless it has set a trap to have them run as a command.
func (j *job) runOffering(arguments string, run func() error) error {
	input, err := j.sys.giveBack(j.ctx, arguments)
	if err != nil {
		return err
	}
	before := positionOf(input)
	if err := run(); err != nil {
		return err
	}
	if input.closed || positionOf(input) != before || j.sys.traps.nextReturn != nil {
		return nil
	}
	_, _, err = input.readCommand()
	return err
}

// A readPosition tells whether anything has been read from a file or a device.
type readPosition struct {
	cursor  int
	waiting string
}

func positionOf(f *File) readPosition {
	if f.device != nil {
		return readPosition{waiting: f.device.waitingInput()}
	}
	return readPosition{cursor: f.cursor}
}

var debugCommand = command{
	name:    "DEBUG",
	usage:   "DEBUG [ARGUMENTS]",
	summary: "Examine memory and step through a program.",
	details: "Load the program first, as in HELLO,DEBUG. It can read the ARGUMENTS.\n" + monitor.Help,
	run:     (*job).debug,
}

var debug3Command = command{
	name:    "DEBUG3",
	usage:   "DEBUG3 [ARGUMENTS]",
	summary: "Do the same as DEBUG.",
	run:     (*job).debug,
}

func (j *job) debug() error {
	cpu := j.sys.cpu
	debugger := monitor.Monitor{
		Machine:  cpu.Machine,
		Print:    j.debugPrint,
		ReadLine: j.debugReadLine,
		Ended:    j.debugEnded,
	}
	return j.runOffering(strings.TrimLeft(j.arguments, args.Blanks), func() error {
		end := cpu.beginProgram(j.ctx, cmp.Or(cpu.start, userStart))
		defer end()
		j.debugPrint("DEBUG: ? lists the commands, and Q leaves\n")
		return debugger.Run(j.ctx)
	})
}

func (j *job) debugPrint(text string) {
	j.sys.console.screen.stopPainting()
	j.sys.console.screen.endLine()
	j.failLater(j.sys.console.say(j.ctx, "%s", text))
}

func (j *job) debugReadLine(ctx context.Context) (string, error) {
	console := j.sys.console
	console.screen.stopPainting()
	console.screen.endLine()
	console.screen.print(">")
	return console.readLine(ctx)
}

// debugEnded reports whether an error only means that the program has ended.
func (j *job) debugEnded(err error) bool {
	_, aborted := err.(shown)
	if !aborted && !errors.Is(err, errReturned) {
		return false
	}
	j.sys.cpu.PC = exitAddress
	return true
}
