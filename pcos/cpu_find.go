package pcos

import (
	"path"
	"strings"

	"example.com/dosfamily/pcos/internal/filespec"
)

// leastAbbreviation is the fewest letters by which a command can be named.
const leastAbbreviation = 2

// The endings of the files that can be run as commands.
const (
	commandType  = ".cmd" // machine code
	residentType = ".sav" // machine code that stays in memory after its first run
	basicType    = ".bas" // a program for BASIC
)

// programTypes lists them in the order in which they are sought.
var programTypes = []string{commandType, residentType, basicType}

// abbreviates reports whether short is the start of a name, in either case.
func abbreviates(short, name string) bool {
	return within(len(short), leastAbbreviation, len(name)) && strings.EqualFold(short, name[:len(short)])
}

func typeOf(name string) string { return strings.ToLower(path.Ext(name)) }

// A programFile is a program that a command's name has led to: one in memory, or
// else a file on a disk.
type programFile struct {
	entry
	resident *loadedProgram
}

// findProgram returns the program that a name starts. Without a volume in the
// name, it looks at the resident programs, then the current drive, then the others.
func findProgram(s *System, name string) (found programFile, ok bool) {
	spec, err := s.parseFileName(name)
	if err != nil {
		return programFile{}, false
	}
	volumes := s.volumes()
	if spec.Volume.ID == "" {
		if resident := s.programs.residentNamed(spec.Name); resident != nil {
			return programFile{resident: resident}, true
		}
	} else {
		v, err := s.identify(spec.Volume)
		if err != nil {
			return programFile{}, false
		}
		if spec.Volume.Password != "" && spec.Volume.Password == v.Label().Password {
			s.enable(v)
		}
		volumes = []volume{v}
	}
	for _, v := range volumes {
		if e, ok := v.programNamed(spec); ok {
			// A program that is resident already is not loaded a second time.
			return programFile{e, s.programs.residentNamed(e.Name)}, true
		}
	}
	resident := s.programs.residentNamed(spec.Name)
	return programFile{resident: resident}, resident != nil
}

// programNamed returns the first program whose name starts as given. Failing that,
// any file is taken for machine code if it has exactly that name.
func (v volume) programNamed(spec filespec.File) (entry, bool) {
	for _, wanted := range programTypes {
		for _, f := range v.Files() {
			if typeOf(f.Name) == wanted && abbreviates(spec.Name, f.Name) {
				return entry{f, v, spec.Password}, true
			}
		}
	}
	e, err := v.at(spec).find()
	return e, err == nil && len(spec.Name) >= leastAbbreviation
}

// findStartupProgram returns the file that the system runs when it starts.
func findStartupProgram(s *System) (found programFile, ok bool) {
	for _, wanted := range programTypes {
		for _, v := range s.volumes() {
			for _, f := range v.Files() {
				if strings.EqualFold(f.Name, "INIT"+wanted) {
					return programFile{entry: entry{File: f, volume: v}}, true
				}
			}
		}
	}
	return programFile{}, false
}

// explainMissingProgram adds the reason to an error, if a folder has a program of
// this name that could not be loaded. A drive in the name becomes the current one,
// since the original tries to open the file there.
func explainMissingProgram(s *System, name string, notFound error) error {
	at, err := s.locate(name)
	if err != nil {
		return notFound
	}
	for _, v := range s.volumes() {
		for _, ending := range append([]string{""}, programTypes...) {
			if explained := v.drive.Explain(at.name+ending, notFound); explained != notFound {
				return explained
			}
		}
	}
	return notFound
}
