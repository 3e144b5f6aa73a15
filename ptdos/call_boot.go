package ptdos

import (
	"context"
	"errors"

	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

const (
	startupFile = "START.UP/0"
	logName     = "SYST.LOG"
	logFile     = logName + "/0"
)

// start loads the settings before the first command or call. It leaves out any
// console routines of the user's own, since only START.UP can load their code.
func (s *System) start() {
	if !s.started {
		s.loadSettings()
		s.globals.Restore(global.ReadRoutine, global.WriteRoutine, global.TestRoutine)
	}
}

// loadSettings fills the global area from the disk in unit 0.
func (s *System) loadSettings() {
	s.started = true
	*s.globals = global.Default()
	if d, err := s.mounted(0); err == nil {
		*s.globals, _ = d.Settings() // a disk without any gives the defaults
	}
	// These describe a running system, and mean nothing in a new one.
	s.globals.Restore(global.EchoFile, global.Unit, global.Permanent, global.CharWaiting,
		global.Level0Trap, global.Level1Trap, global.Level2Trap, global.ReturnTrap)
	s.startsUpByDisk = s.globals.On(global.Verbose)
	s.machine.SetWord(globalPointer, globalArea)
	// A real system disk points to routines in the original's resident code.
	s.console.restoreRoutines(func(address int) bool { return residentStart <= address && address < commandArea })
}

// repairSettings is for the end of a program. One that was written for SOLOS alone
// may take all memory for its own, the global area included. The original would
// have to be booted again.
func (s *System) repairSettings() {
	if units := s.globals.Get(global.Units); 1 <= units && units <= global.MaxUnits {
		return
	}
	s.started = false
	s.start()
	s.console.host.Warn(errors.New("the program has written over PTDOS's memory, so the settings have been loaded again"))
}

// boot closes all files, loads the settings, and makes START.UP the input.
func (s *System) boot(ctx context.Context) error {
	s.Reset()
	var unlogged []byte // a boot lifts the write lock, for which commands may be waiting
	if f, err := s.File(ctx, s.globals[global.EchoFile]); err == nil && f.name == logName {
		unlogged = f.heldEcho
	}
	if err := s.closeFrom(ctx, standardFiles, allUnits); err != nil {
		return err
	}
	// SET SW=H and SW=-H hold for one boot. After that the disk's setting does again.
	startsUp := s.globals.On(global.Verbose)
	overridden := startsUp != s.startsUpByDisk
	s.loadSettings()
	if !overridden {
		startsUp = s.startsUpByDisk
	}
	if s.globals.On(global.Log) {
		if err := s.openLog(ctx, unlogged); err != nil {
			return err
		}
	}
	if !startsUp || !s.exists(startupFile) {
		return nil
	}
	f, err := s.open(ctx, startupFile, ownBuffer)
	if err != nil {
		return err
	}
	return s.startMacro(f)
}

// openLog has each command echoed to the end of the system log, which stays open.
// The unlogged commands come first.
func (s *System) openLog(ctx context.Context, unlogged []byte) error {
	if !s.exists(logFile) {
		if err := s.Create(logFile, Spec{Type: TypeData, BlockSize: disk.SectorSize}); err != nil {
			return err
		}
	}
	f, err := s.open(ctx, logFile, ownBuffer)
	if err != nil {
		return err
	}
	f.heldEcho = unlogged
	s.globals.Set(global.Permanent, standardFiles+1)
	s.globals.Set(global.EchoFile, int(f.number))
	s.globals.Turn(global.Echo, true)
	return f.SpaceToEnd()
}
