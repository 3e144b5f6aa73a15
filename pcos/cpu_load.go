package pcos

import (
	"context"
	"errors"
	"slices"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/loadfile"
	"example.com/dosfamily/pcos/internal/memory"
)

const (
	// basicFile is the program that loads Olivetti's BASIC, from the file basic.abs.
	basicFile = "basic.cmd"

	// systemOwner holds the memory that outlives the program that asked for it.
	systemOwner memory.Owner = 0
)

// programs holds what all machine-code programs share. It lasts from the first of
// them until the next reset.
type programs struct {
	sys       *System
	memory    *memory.Memory
	residents []*loadedProgram
	streams   [streamCount]stream
	search    search // where call 98 goes on
	lastOwner memory.Owner
	depth     int // of the programs that are running
}

// A loadedProgram is a program in memory. One that stays there after it has run is
// called resident.
type loadedProgram struct {
	*loadfile.Image
	fileName string
	fullName string // with the drive that it came from
	owner    memory.Owner
	running  int // how many runs of it have not ended
}

// programsOf returns a system's programs. Their memory is made at the first need.
func programsOf(s *System) *programs {
	if s.programs == nil {
		s.programs = &programs{sys: s, memory: memory.New()}
		s.programs.memory.Segments.Map(memory.ScreenSegment, (*z8000.Segment)(s.display.screen.Memory()))
		s.programs.publishTable()
		s.programs.restoreHandlers()
	}
	return s.programs
}

// residentPrograms returns the programs that stay in memory. The receiver may be nil.
func (ps *programs) residentPrograms() []*loadedProgram {
	if ps == nil {
		return nil
	}
	return ps.residents
}

// areRunning reports whether any program has yet to end.
func (ps *programs) areRunning() bool { return ps.depth > 0 }

// residentNamed returns the first resident program that a name abbreviates, or nil.
func (ps *programs) residentNamed(name string) *loadedProgram {
	for _, resident := range ps.residentPrograms() {
		if abbreviates(name, resident.fileName) {
			return resident
		}
	}
	return nil
}

func (ps *programs) newOwner() memory.Owner {
	ps.lastOwner++
	return ps.lastOwner
}

func (ps *programs) release(owner memory.Owner) {
	ps.memory.Release(owner)
	ps.restoreHandlers()
}

// runProgram runs a program as a command.
func runProgram(ctx context.Context, s *System, file programFile, values []value) error {
	ps := programsOf(s)
	if file.resident == nil && typeOf(file.Name) == basicType {
		return ps.runBasicProgram(ctx, file.entry)
	}
	return ps.use(ctx, file, func(loaded *loadedProgram) error { return ps.runMain(ctx, loaded, values) })
}

// runBasicProgram has BASIC run a file, as if its name had followed BA.
func (ps *programs) runBasicProgram(ctx context.Context, e entry) error {
	basic, ok := findProgram(ps.sys, basicFile)
	if !ok {
		return errNeedsBasic(ErrLoadFile, e.fullName()+" needs")
	}
	name := e.fullName()
	if e.givenPassword != "" {
		name += "/" + e.givenPassword
	}
	return ps.use(ctx, basic, func(loaded *loadedProgram) error {
		ps.sys.current = e.volume.number
		return ps.runMain(ctx, loaded, []value{{Param: cmdline.Param{Text: name, Quoted: true}}})
	})
}

func errNeedsBasic(code Error, whoNeeds string) error {
	return syserr.Explainedf(code, "%s Olivetti's BASIC, which is not included: put a disk or folder "+
		"with its files basic.cmd and basic.abs, such as a PCOS system disk, in any drive", whoNeeds)
}

// use loads a program unless it is resident, and calls run. Afterwards a .sav
// stays in memory, and any other program leaves it.
func (ps *programs) use(ctx context.Context, file programFile, run func(*loadedProgram) error) error {
	if file.resident != nil {
		return ignoreRestart(run(file.resident))
	}
	parsed, err := ps.read(file.entry)
	if err != nil {
		return err
	}
	if parsed.Flags&loadfile.OnlyLoaded != 0 {
		return syserr.Explainedf(ErrLoadFile, "%s runs only once PLOAD has loaded it", file.fullName())
	}
	loaded, err := ps.load(ctx, file.entry, parsed)
	if err != nil {
		return ignoreRestart(err)
	}
	if typeOf(file.Name) == residentType {
		ps.residents = append(ps.residents, loaded)
	} else {
		defer ps.release(loaded.owner)
	}
	return ignoreRestart(run(loaded))
}

// ignoreRestart makes a reset of the system a normal end for a program.
func ignoreRestart(err error) error {
	if err == errRestarted {
		return nil
	}
	return err
}

// makeResident loads a program for PLOAD.
func (ps *programs) makeResident(ctx context.Context, e entry) (*loadedProgram, error) {
	if typeOf(e.Name) == basicType {
		return nil, syserr.Explainedf(ErrLoadFile, "%s is for BASIC, and only machine code can be resident", e.fullName())
	}
	parsed, err := ps.read(e)
	if err != nil {
		return nil, err
	}
	if parsed.Flags&loadfile.NeverLoaded != 0 {
		return nil, syserr.Explainedf(ErrLoadFile, "%s cannot be made resident", e.fullName())
	}
	loaded, err := ps.load(ctx, e, parsed)
	if err != nil {
		return nil, err
	}
	ps.residents = append(ps.residents, loaded)
	return loaded, nil
}

// unload undoes makeResident.
func (ps *programs) unload(loaded *loadedProgram) error {
	if loaded.Flags&loadfile.NotUnloading != 0 {
		return ErrParameter
	}
	if loaded.running > 0 {
		return syserr.Explainedf(ErrParameter, "%s is running", loaded.fullName)
	}
	ps.residents = slices.DeleteFunc(ps.residents, func(other *loadedProgram) bool { return other == loaded })
	ps.release(loaded.owner)
	return nil
}

// load puts a program that has been read in memory, and runs its start-up code.
func (ps *programs) load(ctx context.Context, e entry, parsed *loadfile.Program) (loaded *loadedProgram, err error) {
	loaded = &loadedProgram{fileName: e.Name, fullName: e.fullName(), owner: ps.newOwner()}
	loaded.Image, err = parsed.Load(ps.memory, loaded.owner)
	switch {
	case errors.Is(err, memory.ErrFull):
		err = ErrOutOfMemory
	case err != nil:
		err = syserr.Explainedf(ErrLoadFile, "%s: %w", e.fullName(), err)
	case loaded.HasStartup:
		err = ps.runStartup(ctx, loaded)
	}
	if err != nil {
		ps.release(loaded.owner)
		return nil, err
	}
	return loaded, nil
}

// read reads a program's file, and makes its drive the current one. Copy protection
// does not apply, since its purpose is to let a program be run and not read.
func (ps *programs) read(e entry) (*loadfile.Program, error) {
	ps.sys.current = e.volume.number
	if err := ps.sys.checkAccess(e, reading); err != nil {
		// The original has one error for any program that it cannot open.
		return nil, syserr.Explainedf(ErrCommandNotFound, "%s: %w", e.fullName(), err)
	}
	data, err := e.ReadAll()
	if err != nil {
		return nil, translate(err)
	}
	parsed, err := loadfile.Parse(data)
	if err != nil {
		return nil, syserr.Explainedf(ErrLoadFile, "%s: %w", e.fullName(), err)
	}
	return parsed, nil
}
