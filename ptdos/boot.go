package ptdos

import (
	"context"

	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

const (
	startupFile = "START.UP/0"
	logFile     = "SYST.LOG/0"
)

// start loads the settings before the first command or call. Console routines
// of the user's own stay out, since only START.UP can load their code.
func (s *System) start() {
	if !s.started {
		s.loadSettings()
		s.useOwnConsole(func(int) bool { return true })
	}
}

func (s *System) loadSettings() {
	standard := global.Default()
	*s.globals, s.started = standard, true
	if d, err := s.mounted(0); err == nil {
		*s.globals, _ = d.Settings() // a disk without any gives the defaults
	}
	for _, field := range []global.Field{global.EchoFile, global.Unit, global.Permanent, global.Level2Trap, global.Level1Trap, global.Level0Trap, global.ReturnTrap, global.CharWaiting} {
		s.globals.Set(field, standard.Get(field))
	}
	s.verbose = s.globals.On(global.Verbose)
	s.machine.SetWord(globalPointer, globalArea)
	// A real system disk points to routines in the original's resident code.
	s.useOwnConsole(func(address int) bool { return global.Resident <= address && address < commandArea })
}

// useOwnConsole puts back the system's console routine for each one that it is asked to.
func (s *System) useOwnConsole(replace func(address int) bool) {
	standard := global.Default()
	for _, field := range []global.Field{global.ReadRoutine, global.WriteRoutine, global.TestRoutine} {
		if replace(s.globals.Get(field)) {
			s.globals.Set(field, standard.Get(field))
		}
	}
}

func (s *System) boot(ctx context.Context) error {
	s.Reset()
	if err := s.closeFrom(ctx, standardFiles, allUnits); err != nil {
		return err
	}
	// SET SW=H holds for the next boot, and then the disk's setting does again.
	verbose, wasSet := s.globals.On(global.Verbose), s.globals.On(global.Verbose) != s.verbose
	if s.loadSettings(); !wasSet {
		verbose = s.verbose
	}
	if s.globals.On(global.Log) {
		if err := s.openLog(ctx); err != nil {
			return err
		}
	}
	if !verbose || !s.exists(startupFile) {
		return nil
	}
	f, err := s.open(ctx, startupFile, opening{private: true})
	if err != nil {
		return err
	}
	return s.startMacro(f)
}

func (s *System) openLog(ctx context.Context) error {
	if !s.exists(logFile) {
		if err := s.Create(logFile, Spec{Type: TypeData, BlockSize: disk.SectorSize}); err != nil {
			return err
		}
	}
	f, err := s.open(ctx, logFile, opening{private: true})
	if err != nil {
		return err
	}
	s.globals.Set(global.Permanent, standardFiles+1)
	s.globals.Set(global.EchoFile, int(f.number))
	s.globals.Turn(global.Echo, true)
	return f.SpaceToEnd()
}

func (j *job) bootload() error {
	if _, err := j.parse(0); err != nil {
		return err
	}
	return j.boot(j.ctx)
}
