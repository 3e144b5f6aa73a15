package pcos

import (
	"image"
	"slices"

	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/national"
	"example.com/dosfamily/pcos/internal/release"
)

// settings are what the commands SSYS, SLANG, SBASIC, SFORM, SCOMM, SDEVICE and
// PLOAD change. PSAVE writes them as JSON, so the fields' names are part of its
// format.
type settings struct {
	Verify     int  // 1 if writes to a disk are to be read back
	ExtentSize int  // the blocks by which a file grows
	Display    int  // an index into displayModes
	DiskTime   int  // how long a drive's motor keeps running
	Country    int  // SLANG's number
	MonthFirst bool // in dates
	Basic      release.BasicLimits
	Form       form
	Lines      [3]LineSettings     // of the serial ports
	Devices    [deviceCount]string // the devices' names
	Resident   []string            // the names of the commands that have been loaded
}

const maxDiskTime = 30

func standardSettings(r *release.Traits) settings {
	return settings{
		ExtentSize: 8,
		DiskTime:   2,
		Country:    national.UnitedStates,
		MonthFirst: r.StartsMonthFirst,
		Basic:      r.DefaultBasic,
		Form:       standardForm,
		Lines:      [3]LineSettings{standardLine, standardLine, standardLine},
		Devices:    standardDeviceNames,
	}
}

// valid reports whether settings from a file are within the limits of some release.
func (t *settings) valid() bool {
	for _, line := range t.Lines {
		if !line.valid() {
			return false
		}
	}
	for _, name := range t.Devices {
		if !validDeviceName(name) {
			return false
		}
	}
	_, isCountry := national.Lookup(t.Country)
	return isCountry &&
		t.Form.valid() &&
		within(t.Verify, 0, 1) &&
		within(t.ExtentSize, 1, release.MaxExtentSize) &&
		within(t.Display, 0, len(displayModes)-1) &&
		within(t.DiskTime, 1, maxDiskTime) &&
		within(t.Basic.Files, 0, release.MaxBasicFiles) &&
		within(t.Basic.Memory, 0, cmdline.MaxNumber) &&
		within(t.Basic.Windows, 1, release.MaxWindows) &&
		within(t.Basic.RecordSize, 0, cmdline.MaxNumber)
}

// isResident reports whether a built-in command counts as loaded into memory.
// Being resident takes no memory here, but it still has its effects: EPRINT adds
// texts to error numbers, RS232 and IEEE add devices, and LABEL and SPRINT remember
// their parameters.
func (t *settings) isResident(command string) bool { return slices.Contains(t.Resident, command) }

func within(n, low, high int) bool { return low <= n && n <= high }

// remembered is what LABEL and SPRINT keep between uses while they are resident.
// PSAVE does not store it.
type remembered struct {
	labelEnd image.Point
	hardCopy hardCopyStyle
}

// A hardCopyStyle holds SPRINT's parameters.
type hardCopyStyle struct {
	positive bool // white on black, as on the screen
	title    string
	stamped  bool // with the date and time
}
