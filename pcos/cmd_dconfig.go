package pcos

import (
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
)

var dconfigCommand = command{
	name:    "DCONFIG",
	usage:   "dc [%h] [%m]",
	summary: "Describe the machine.",
	details: "%h shows the hardware, and %m the resident commands.",
	run:     (*job).dconfig,

	title:   "Display Configuration ",
	options: "hm", tooMany: ErrParameter,
}

func (j *job) dconfig() error {
	if j.Has('h') {
		j.showHardware()
	}
	if j.Has('m') {
		j.showMemory()
	}
	if !j.Has('h') && !j.Has('m') {
		j.showStartupReport()
	}
	return nil
}

// memoryReport has the figures of a standard M20.
const memoryReport = `   Total memory size:    160 KBytes.
   Free memory size:     68252 Bytes.
   Basic memory size:    55102 Bytes.
`

const displayReport = "   Display Type:         Black and White.\n"

// showStartupReport prints what the original shows after a reset.
func (j *job) showStartupReport() {
	j.sys.print("L1.M20 System Configuration:\n" + memoryReport + displayReport)
	j.sys.printf("   Disk drive(s):        %d Ready.\n\n", len(j.sys.volumes()))
}

func (j *job) showMemory() {
	s := j.sys
	s.print("\nMemory Configuration:\n\n" + memoryReport + "\n   Filename (Owner)\n   PCOS.SAV\n")
	for _, name := range s.settings.Resident {
		if c, ok := s.commands.describe(name); ok {
			s.printf("   %s\n", c.fileName())
		}
	}
	for _, resident := range s.programs.residentPrograms() {
		s.printf("   %s\n", visible(resident.fileName))
	}
}

func (j *job) showHardware() {
	s := j.sys
	row := func(name, value string) { s.printf("   %-22s%s.\n", name+":", value) }
	capacity := func(m *disk.Medium) string { return strings.Replace(m.Name, "k", " KByte", 1) }
	present := func(fitted bool) string { return pick(fitted, "Present", "Not Present") }

	// The drives are the 320 KB ones, unless a diskette needs the larger kind.
	drives := disk.Double
	diskettes := [2]string{"Unknown", "Unknown"}
	for _, v := range s.volumes() {
		if v.number == hardDisk || v.Medium() == disk.Hard {
			continue
		}
		diskettes[v.number] = capacity(v.Medium())
		if v.Medium() == disk.Quad {
			drives = disk.Quad
		}
	}
	s.print("\nHardware Configuration:\n\n   Memory Configuration: 7\n")
	row("Floppy Disk Drive(s)", capacity(drives))
	row("Drive 0 Diskette", diskettes[0])
	row("Drive 1 Diskette", diskettes[1])
	row("Hard Disk Drive", present(s.drives.Drive(hardDisk) != nil))
	row("IEEE Board", present(s.ports[ieee].connected()))
	row("RS-232 Board", present(s.hasSerialBoard()))
	row("8086 CPU Board", present(false))
	s.print(displayReport)
}
