package ptdos

import (
	"fmt"

	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/global"
)

var systCommand = command{
	name:    "SYST",
	usage:   "SYST [/[U],][L]",
	summary: "Show the settings in memory, or those on a diskette.",
	details: "L shows more.",
	run:     (*job).syst,
}

func (j *job) syst() error {
	a, err := j.parse(1, args.UnitKey)
	if err != nil {
		return err
	}
	options, err := args.ParseOptions(a.At(0), "L")
	if err != nil {
		return err
	}
	area := *j.sys.globals
	place := ""
	unusedBuffers := j.sys.freeBuffers(area.Get(global.Low))
	if a.Has(args.UnitKey) {
		d, err := j.diskOf(a)
		if err != nil {
			return err
		}
		if area, err = d.Settings(); err != nil {
			return fromDisk(err)
		}
		unit, _ := j.unitOf(a) // diskOf has checked it
		place = fmt.Sprint(" ON UNIT ", unit)
		unusedBuffers = buffersEnd - area.Get(global.Low)
	}

	version, date := area[global.Version], area.Bytes(global.Date)
	j.printf("PTDOS %X.%X%s\n", version>>4, version&0xF, place)
	j.printf("DISK NAME: %-8s  DATE: %02X/%02X/%02X\n", printable(area.Text(global.Name)), date[0], date[1], date[2])
	j.printf("LOWEST SYSTEM ADDRESS: %04X\n", area.Get(global.Low))
	j.printf("UNUSED BUFFER SPACE: %04X (%d)\n", unusedBuffers, unusedBuffers)
	if !options['L'] {
		return nil
	}
	j.listOtherSettings(&area)
	if j.sys.console.host.Paging && j.sys.globals[global.Output] == consoleOutput {
		_, err = j.sys.console.readKey(j.ctx) // the list filled the original's screen
	}
	return err
}

func (j *job) listOtherSettings(area *global.Area) {
	j.printf("USER MEMORY PROTECT: %04X\n", area.Get(global.Protect))
	j.printf("DISK WRITE LOCK: %s\n", onOff(area.On(global.Lock)))
	j.printf("DEFAULT UNIT: %d\n", area.Get(global.Unit))
	j.printf("PERMANENTLY OPEN FILES: %d\n", area.Get(global.Permanent))
	j.printf("UTILITY FILE: %d\n", area.Get(global.Utility))
	j.printf("CI INPUT FILE: %d\n", area.Get(global.Input))
	j.printf("CI OUTPUT FILE: %d\n", area.Get(global.Output))
	j.printf("CI ECHO FILE: %d\n", area.Get(global.EchoFile))
	j.printf("MAXIMUM UNITS: %d\n", area.Get(global.Units))
	j.printf("CONSOLE INPUT ROUTINE: %04X\n", area.Get(global.ReadRoutine))
	j.printf("CONSOLE OUTPUT ROUTINE: %04X\n", area.Get(global.WriteRoutine))
	j.printf("CONSOLE TEST ROUTINE: %04X\n", area.Get(global.TestRoutine))
	j.printf("NULLS AFTER LINEFEED: %d\n", area.Get(global.Nulls))
	j.printf("SYSTEM LOG: %s\n", onOff(area.On(global.Log)))
}

func onOff(on bool) string {
	if on {
		return "ON"
	}
	return "OFF"
}
