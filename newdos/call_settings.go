package newdos

import "example.com/dosfamily/newdos/internal/disk"

// The options of the command SYSTEM that have an effect here. A disk keeps them
// in its settings sector, together with the geometries of the command PDRIVE.
const (
	optionPasswords    = "AA" // passwords count
	optionRunOnly      = "AB" // the user gets no prompt, only the AUTO command
	optionPrintKeys    = "AD" // the keys J, K and L together print the screen
	optionDebugKeys    = "AE" // 1, 2 and 3 start the debugger
	optionMiniDOSKeys  = "AF" // D, F and G start MINI-DOS
	optionBreakKey     = "AG" // programs see the BREAK key
	optionDrives       = "AL" // how many drives the machine has
	optionDirDrive     = "AN" // the drive that DIR lists unless told otherwise
	optionCreateDrive  = "AO" // the first drive to try for a new file
	optionHimem        = "AP" // the highest address for programs
	optionClearKey     = "AQ" // programs see the CLEAR key
	optionFreeCopy     = "AR" // a whole disk can be copied without its password
	optionChainKeys    = "AT" // single keys come from a chain file too, and not only lines
	optionHighestChar  = "AX" // the highest character that can be printed
	optionAskAtStart   = "AY" // a cold start asks for the date and time
	optionAskAtReset   = "AZ" // so does a reset
	optionSilentStart  = "BA" // the DOS starts with the display turned off
	optionRepeat       = "BE" // the command R works
	optionLowerDriver  = "BF" // the Model I shows lower case
	optionLowerKeys    = "BG" // the keyboard gives lower case
	optionMarkCommand  = "BK" // the command WRDIRP is allowed
	optionVerifyFormat = "BM" // FORMAT reads the disk back
	optionModelIIIMark = "BN" // directory sectors get the mark that a Model III can read
)

func (s *System) isModelIII() bool { return s.config.Model == ModelIII }

// loadSettings takes the options from drive 0, unless that has been done.
func (s *System) loadSettings() {
	if s.settings != nil {
		return
	}
	settings := disk.DefaultSettings(disk.Standard)
	if own, ok := s.settingsOfDriveZero(); ok {
		settings = own
		s.settingsChosen = true
	}
	s.settings = &settings

	s.devices.display.UpperOnly = !s.isModelIII() && !s.enabled(optionLowerDriver)
	s.devices.keyboard.upperOnly = !s.enabled(optionLowerKeys)
	m := s.machine
	if himem := s.option(optionHimem); himem != 0 {
		m.setHimem(uint16(himem))
	}
	m.SetBytes(m.cells.status+statusOptions, s.settings.Switches())
	*m.status(statusHighestChar) = byte(s.option(optionHighestChar))
	*m.status(statusDirDrive) = byte(s.option(optionDirDrive))
	*m.status(statusCreateDrive) = byte(s.option(optionCreateDrive))
	m.setBreak(s.enabled(optionBreakKey))
}

// settingsOfDriveZero returns the settings of the disk in drive 0, if someone
// has chosen them. A data disk only has what its maker's disk happened to have.
func (s *System) settingsOfDriveZero() (disk.Settings, bool) {
	drive := s.drives.Drive(0)
	if drive == nil {
		return disk.Settings{}, false
	}
	return drive.Disk().(*disk.Disk).ChosenSettings()
}

// option returns the value of a SYSTEM option.
func (s *System) option(name string) int {
	s.loadSettings()
	o, _ := disk.OptionNamed(name) // the names are the constants above
	return s.settings.Get(o)
}

func (s *System) enabled(name string) bool { return s.option(name) != 0 }

// debugArmed reports whether programs start in the debugger, and BREAK leads there.
func (s *System) debugArmed() bool { return s.machine.debugIsOn() && !s.runOnly }
