package ptdos

import "strings"

func (j *job) help() error {
	a, err := j.parse(anyNumber)
	if err != nil {
		return err
	}
	names := a.positional
	if len(names) == 0 {
		names = []string{"HELP"}
	}
	for _, name := range names {
		c, ok := j.commands.Lookup(name)
		if !ok {
			return complaint{ErrFileNotFound, "THERE IS NO COMMAND " + strings.ToUpper(name)}
		}
		j.printf("%s\n", strings.TrimSpace(c.Usage+"\n"+c.Summary+"\n"+c.Details))
	}
	if len(a.positional) == 0 {
		const perLine = 8
		all := j.commands.All()
		for i, c := range all {
			if (i+1)%perLine == 0 || i == len(all)-1 {
				j.printf("%s\n", c.Name)
			} else {
				j.printf("%-8s ", c.Name)
			}
		}
	}
	return nil
}
