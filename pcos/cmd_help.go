package pcos

import "strings"

var helpCommand = command{
	name:    "HELP",
	usage:   "he [COMMAND|NUMBER]",
	summary: "List the commands, or explain one or an error.",
	run:     (*job).help,

	title:   "Help",
	options: "n", maxParams: 1,
}

func (j *job) help() error {
	s := j.sys
	topic := j.Param(0)
	if topic.Absent() {
		for _, c := range s.commands.table.All() {
			s.printf("%-8s %s\n", c.Name, c.Summary)
		}
		return nil
	}
	if number, ok := topic.Number(); ok && s.release.ErrorText(number) != "" {
		s.print(s.explanation(number) + "\n")
		return nil
	}
	c, ok := s.commands.find(topic.Text)
	if !ok {
		return inParameter(topic, ErrParameter)
	}
	s.printASCII(strings.TrimSpace(c.Usage+"\n\n"+c.Summary+"\n\n"+c.Details) + "\n")
	return nil
}

var eprintCommand = command{
	name:    "EPRINT",
	usage:   "ep [NUMBER...]",
	summary: "Explain error numbers, and from now on every error.",
	run:     (*job).eprint,

	title: "Error Print ", residence: untilReset,
	options: "n", maxParams: manyParams,
}

func (j *job) eprint() error {
	s := j.sys
	for _, p := range j.Params {
		number, ok := p.Number()
		switch {
		case !ok:
			s.print("usage: EP <num1> [ <num2> <num3> ... ]\n")
			s.note(ErrParameter)
		case number > s.release.LastError:
			s.printf("numeric range must be 0 through %d\n", s.release.LastError)
			s.note(ErrParameter)
		default:
			s.print(s.explanation(number) + "\n")
		}
	}
	return nil
}
