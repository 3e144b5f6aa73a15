package egos

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/shell"
)

var ladtCommand = command{
	name:    "LADT",
	usage:   "LADT",
	summary: "List the active drivers and their units.",
	details: "Listings go to unit 03. READ, WRITE and KINIT use unit 04.",
	run:     (*job).ladt,
}

func (j *job) ladt() error {
	var lines []string
	for _, d := range j.Devices() {
		lines = append(lines, j.deviceLine(d)+HBS(byte(d.Unit)))
	}
	return j.list(lines)
}

// deviceLine is a line of LADT without its unit.
func (j *job) deviceLine(d Device) string {
	return fmt.Sprintf("%s%%%v  ", j.listedName(d.Driver), d.Driver)
}

var defineCommand = command{
	name:    "DEFINE",
	usage:   "DEFINE",
	summary: "Give each active driver its unit.",
	details: "It offers each unit in turn, in hexadecimal. ENTER keeps it, and Esc or Ctrl-C\nleaves.",
	run:     (*job).define,
}

func (j *job) define() error {
	const answerLength = 48
	for index, d := range j.Devices() {
		if d.Idle {
			continue
		}
		j.WBN([]byte(j.deviceLine(d)))
		answer := Request{Op: OpEditLine, Data: make([]byte, answerLength)}
		copy(answer.Data, HBS(byte(d.Unit)))
		err := j.CON(j.ctx, &answer)
		if errors.Is(err, shell.ErrInterrupted) || answer.EndKey == KeyOff {
			return nil
		}
		if err != nil {
			return err
		}
		unit, _ := ZLE(string(answer.Data[:answer.Count]), byteDigits, Hexadecimal)
		j.memory.set(deviceEntry(index).plus(deviceFlags), deviceActive|byte(unit))
	}
	return nil
}

var actCommand = command{
	name:    "ACT",
	usage:   "ACT NAME[,NAME...]",
	summary: "Add drivers to the device table.",
	details: "A driver is an object of kind 02. It has the unit 00 until DEFINE changes that.",
	run:     (*job).activate,
}

func (j *job) activate() error {
	return j.editDevices(func(table []Device, driver Address) []Device {
		return append(table, Device{Driver: driver})
	})
}

var deactCommand = command{
	name:    "DEACT",
	usage:   "DEACT [NAME[,NAME...]]",
	summary: "Take drivers out of the device table.",
	details: "Without a name, it keeps only the first four entries.",
	run:     (*job).deactivate,
}

func (j *job) deactivate() error {
	if j.args == "" {
		end := deviceEntry(len(initialDevices()))
		j.memory.clear(end, maxDevices*deviceEntrySize)
		j.memory.set(end, 0)
		return nil
	}
	return j.editDevices(func(table []Device, driver Address) []Device {
		if i := slices.IndexFunc(table, func(d Device) bool { return d.Driver == driver }); i >= 0 {
			return slices.Delete(table, i, i+1)
		}
		return table
	})
}

// editDevices changes the table for each driver that the operands name, and then
// lists the table.
func (j *job) editDevices(edit func(table []Device, driver Address) []Device) error {
	for in := scanner(j.args); in != ""; in.separator() {
		driver, err := in.object(j.System, KindDriver)
		if err != nil {
			return err
		}
		if err := j.SetDevices(edit(j.Devices(), driver.At)); err != nil {
			return err
		}
	}
	return j.ladt()
}
