package pcos

import (
	"context"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
)

// Every command is built in, so being resident takes no memory. It still matters:
// it turns on EPRINT's texts and the ports, and LABEL and SPRINT remember.

func (s *System) isResident(name string) bool { return slices.Contains(s.settings.Resident, name) }

// load reports whether the command was not resident before.
func (s *System) load(b builtin) bool {
	if b.residence == always || s.isResident(b.Name) {
		return false
	}
	s.settings.Resident = append(s.settings.Resident, b.Name)
	return true
}

// builtinNamed finds a command for PLOAD or PUNLOAD, which may name a volume.
func (s *System) builtinNamed(name string) (builtin, bool) {
	command, ok := s.lookup(withoutVolume(name))
	if i := slices.IndexFunc(s.builtins, func(b builtin) bool { return b.Name == command.Name }); ok && i >= 0 {
		return s.builtins[i], true
	}
	return builtin{Command: command, residence: always}, ok
}

func (s *System) pload(_ context.Context, c *call) error {
	if len(c.args) == 0 {
		return c.arg(0).blame(ErrParameter)
	}
	for _, a := range c.args {
		b, ok := s.builtinNamed(a.text)
		if !ok {
			if err := s.findProgram(a.text); err != nil {
				return a.blame(err)
			}
			return a.blame(unknownCommand(a.text))
		}
		if s.load(b) {
			c.sayf(" Disk file name = %s\n Program name   = %s\n", b.file(), s.title(b))
			c.sayf(" Operation Mode = Segmented / System\n Main entry = <built in>; Init entry = < --None--\n")
			c.sayf(" Memory allocated:\n    Block No. %%00; Starting address = <built in>; Size = %%0000\n")
		}
	}
	return nil
}

func (s *System) punload(_ context.Context, c *call) error {
	if len(c.args) == 0 {
		return c.arg(0).blame(ErrParameter)
	}
	for _, a := range c.args {
		switch b, ok := s.builtinNamed(a.text); {
		case !ok:
		case b.residence == always, b.residence == forGood && s.isResident(b.Name):
			return a.blame(ErrParameter)
		case s.isResident(b.Name):
			s.settings.Resident = slices.DeleteFunc(s.settings.Resident, func(name string) bool { return name == b.Name })
			c.sayf("PUnloading %s\n", b.file())
		}
	}
	return nil
}

// driver is a command whose whole work is to become resident.
func driver(context.Context, *call) error { return nil }

// forPrograms is a command that only hands values to a BASIC program.
func forPrograms(calls string) func(context.Context, *call) error {
	return func(context.Context, *call) error {
		return syserr.Explainedf(ErrParameter, "this command returns values to a program, and not to the prompt; in Go, use %s", calls)
	}
}

// notIncluded is a program that came with a manual of its own.
func notIncluded(name string) func(context.Context, *call) error {
	return func(context.Context, *call) error {
		return syserr.Explainedf(ErrCommandNotFound, "%s is a program of its own and is not included, and Z8001 code from a disk is not run", name)
	}
}

func (s *System) eprint(_ context.Context, c *call) error {
	for _, a := range c.args {
		switch number, ok := a.number(); {
		case !ok:
			s.print("usage: EP <num1> [ <num2> <num3> ... ]\n")
		case number > s.release.lastError:
			s.printf("numeric range must be 0 through %d\n", s.release.lastError)
		default:
			s.print(s.explanation(number) + "\n")
			continue
		}
		s.note(ErrParameter)
	}
	return nil
}

func (s *System) help(_ context.Context, c *call) error {
	topic := c.arg(0)
	command, isCommand := s.lookup(topic.text)
	number, isNumber := topic.number()
	switch {
	case topic.absent():
		for _, command := range s.commands.All() {
			s.printf("%-8s %s\n", command.Name, command.Summary)
		}
	case isNumber && errorText(s.config.Release, number) != "":
		s.print(s.explanation(number) + "\n")
	case isCommand:
		s.printASCII(strings.TrimSpace(command.Usage+"\n\n"+command.Summary+"\n\n"+command.Details) + "\n")
	default:
		return topic.blame(ErrParameter)
	}
	return nil
}

// The memory of the standard machine, which is not modelled.
const memoryReport = `   Total memory size:    160 KBytes.
   Free memory size:     68252 Bytes.
   Basic memory size:    55102 Bytes.
`

const displayReport = "   Display Type:         Black and White.\n"

func (s *System) printStartupReport() {
	s.printf("L1.M20 System Configuration:\n%s%s   Disk drive(s):        %d Ready.\n\n", memoryReport, displayReport, len(s.volumes()))
}

func (s *System) dconfig(_ context.Context, c *call) error {
	if c.has('h') {
		s.printHardware()
	}
	if c.has('m') {
		s.print("\nMemory Configuration:\n\n" + memoryReport + "\n   Filename (Owner)\n   PCOS.SAV\n")
		for _, name := range s.settings.Resident {
			if b, ok := s.builtinNamed(name); ok {
				s.printf("   %s\n", b.file())
			}
		}
	}
	if !c.has('h') && !c.has('m') {
		s.printStartupReport()
	}
	return nil
}

func (s *System) printHardware() {
	row := func(name, value string) { s.printf("   %-22s%s.\n", name+":", value) }
	size := func(m *disk.Medium) string { return strings.Replace(m.Name, "k", " KByte", 1) }
	present := func(is bool) string { return choose(is, "Present", "Not Present") }

	drives, diskettes := disk.Double, [2]string{"Unknown", "Unknown"}
	for _, v := range s.volumes() {
		if v.number != hardDisk && v.Medium() != disk.Hard {
			diskettes[v.number], drives = size(v.Medium()), choose(v.Medium() == disk.Quad, disk.Quad, drives)
		}
	}
	s.print("\nHardware Configuration:\n\n   Memory Configuration: 7\n")
	row("Floppy Disk Drive(s)", size(drives))
	row("Drive 0 Diskette", diskettes[0])
	row("Drive 1 Diskette", diskettes[1])
	row("Hard Disk Drive", present(s.drives.Drive(hardDisk) != nil))
	row("IEEE Board", present(s.ports[ieee].connected()))
	row("RS-232 Board", present(s.hasSerialBoard()))
	row("8086 CPU Board", present(false))
	s.print(displayReport)
}
