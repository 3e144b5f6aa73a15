package pcos

import (
	"path"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
)

// leastAbbreviation is the fewest letters by which a command can be named.
const leastAbbreviation = 2

// programTypes are the endings of the files that can be run as commands.
var programTypes = []string{".cmd", ".sav", ".bas"}

// abbreviates reports whether short is the start of a name, in either case.
func abbreviates(short, name string) bool {
	return within(len(short), leastAbbreviation, len(name)) && strings.EqualFold(short, name[:len(short)])
}

// findProgram returns an error if a disk has a program that a name would start.
func findProgram(s *System, name string) error {
	spec, err := s.parseFileName(name)
	if err != nil {
		return nil
	}
	volumes := s.volumes()
	if spec.Volume.ID != "" {
		v, err := s.identify(spec.Volume)
		if err != nil {
			return nil
		}
		volumes = []volume{v}
	}
	for _, v := range volumes {
		for _, f := range v.Files() {
			if abbreviates(spec.Name, f.Name) && slices.Contains(programTypes, strings.ToLower(path.Ext(f.Name))) {
				return cannotRun(v, f.Name)
			}
		}
	}
	return nil
}

func cannotRun(v volume, name string) error {
	if strings.EqualFold(path.Ext(name), ".bas") {
		return syserr.Explainedf(ErrLoadFile, "%s needs BASIC, which is a program of its own and is not included", v.qualify(name))
	}
	return syserr.Explainedf(ErrLoadFile, "%s is Z8001 machine code, which is not run", v.qualify(name))
}

// startupProgram returns an error if the original would run something at its start.
func startupProgram(s *System) error {
	for _, name := range []string{"INIT.CMD", "INIT.SAV", "INIT.BAS"} {
		for _, v := range s.volumes() {
			for _, f := range v.Files() {
				if strings.EqualFold(f.Name, name) {
					return cannotRun(v, f.Name)
				}
			}
		}
	}
	return nil
}
