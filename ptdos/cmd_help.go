package ptdos

import (
	"slices"
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
)

var helpCommand = command{
	name:    "HELP",
	usage:   "HELP [COMMAND...]",
	summary: "Explain commands.",
	details: "Numbers are hexadecimal unless :D, :Q or :B follows. A FILE is NAME, NAME/UNIT\n" +
		"or the #N of an open file. A semicolon separates commands.",
	run: (*job).help,
}

func (j *job) help() error {
	a, err := j.parse(args.Any)
	if err != nil {
		return err
	}
	if len(a.Positional) == 0 {
		err := j.explainCommand("HELP")
		j.listCommands()
		return err
	}
	for _, name := range a.Positional {
		if err := j.explainCommand(name); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) explainCommand(name string) error {
	c, ok := j.sys.commands.Lookup(name)
	if !ok {
		return complaint{ErrFileNotFound, "THERE IS NO COMMAND " + strings.ToUpper(name)}
	}
	j.printf("%s\n", strings.TrimSpace(c.Usage+"\n"+c.Summary+"\n"+c.Details))
	return nil
}

func (j *job) listCommands() {
	const perLine = 8
	for row := range slices.Chunk(j.sys.commands.All(), perLine) {
		last := len(row) - 1
		for _, c := range row[:last] {
			j.printf("%-8s ", c.Name)
		}
		j.printf("%s\n", row[last].Name)
	}
}
