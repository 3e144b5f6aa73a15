package udos

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dosfamily/udos/internal/syntax"
)

// driverSubtype marks a procedure file as a driver.
const driverSubtype = 1

var activateCommand = command{
	name:    "ACTIVATE",
	usage:   "ACTIVATE $DEVICE [ADDRESS]",
	summary: "Enter a driver in the active device table.",
	details: "The driver is the printer's, LP, or a procedure file of subtype 1. With an\n" +
		"address it is the code that is already there.",
	run: (*job).activate,
}

func (j *job) activate() error {
	devices, word := j.sys.devices, j.word()
	if word == "" {
		return ErrOperand
	}
	path, err := syntax.ParsePath(word)
	switch {
	case word[0] != '$', err == nil && word != "$"+path.Device:
		return j.refuse(ErrIllegalFileName, "INVALID DEVICE FILE NAME")
	case err != nil:
		return ErrIllegalFileName
	case devices.find(path.Device) != nil:
		return j.refuse(ErrFileExists, "%s ALREADY ACTIVE", word)
	case len(devices.active) == maxActive:
		return j.refuse(ErrInsufficientMemory, "ACTIVE DEVICE TABLE FULL")
	}
	d, err := j.findDriver(path.Device, j.word())
	if err != nil {
		return err
	}
	if d.ownsMemory() {
		j.sys.allocated.Take(d.module)
	}
	devices.active = append(devices.active, d)
	err = d.serve(j.ctx, &Request{Op: OpInitialize})
	if errors.Is(err, ErrInvalidRequest) { // a driver need not know INITIALIZE
		return nil
	}
	return err
}

// findDriver returns the code at an address if one is given, or else the driver in Go
// of that name, or else the driver that it loads from a disk.
func (j *job) findDriver(name, address string) (*device, error) {
	if address != "" {
		entry, ok := syntax.Expression(address)
		if !ok {
			return nil, ErrOperand
		}
		return &device{name: name, driver: machineDriver{j.sys.cpu, entry}, entry: entry}, nil
	}
	d := j.sys.devices.installed[name]
	if d == nil {
		return j.loadDriver(name)
	}
	if d.ownsMemory() && !j.sys.allocated.AllFree(d.module) {
		return nil, ErrMemoryProtect
	}
	return d, nil
}

func (j *job) loadDriver(name string) (*device, error) {
	var attrs Attributes
	u, err := j.sys.Open(j.ctx, systemUnit, name, OpenInput, &attrs)
	if errors.Is(err, ErrFileNotFound) {
		return nil, j.refuse(err, "DEVICE FILE NOT FOUND")
	}
	if err != nil {
		return nil, j.unit(systemUnit).ioError(err)
	}
	switch {
	case attrs.Type != Procedure || attrs.Subtype != driverSubtype:
		err = j.refuse(ErrIllegalFileType, "DEVICE FILE NOT A DEVICE SUBTYPE")
	case attrs.Entry == 0:
		err = j.refuse(ErrIllegalFileType, "DEVICE FILE HAS NO STARTING ADDRESS")
	case attrs.Properties&Force == 0 && !j.sys.allocated.AllFree(attrs.extent()):
		err = ErrMemoryProtect
	default:
		err = j.sys.cpu.readSegments(j.ctx, u, attrs)
	}
	d := &device{name: name, driver: machineDriver{j.sys.cpu, attrs.Entry}, entry: attrs.Entry, module: attrs.extent()}
	return d, worse(err, u.closeQuietly(j.ctx))
}

var deactivateCommand = command{
	name:    "DEACTIVATE",
	usage:   "DEACTIVATE $DEVICE",
	summary: "Close a driver's units, and take it out of the table.",
	run:     (*job).deactivate,
}

func (j *job) deactivate() (err error) {
	devices := j.sys.devices
	name, marked := strings.CutPrefix(j.word(), "$")
	if !marked || name == "" {
		return ErrOperand
	}
	d := devices.find(name)
	switch d {
	case nil:
		return j.refuse(ErrInactiveDevice, "$%s NOT ACTIVE", name)
	case devices.master:
		return j.refuse(ErrOperand, "THE MASTER DEVICE CANNOT BE DEACTIVATED")
	}
	devices.active = slices.DeleteFunc(devices.active, func(other *device) bool { return other == d })
	for _, n := range j.unitsLinkedTo(d) {
		err = worse(err, j.unit(n).relink(j.ctx, devices.usualFor(n)))
	}
	if d.ownsMemory() {
		j.sys.allocated.Free(d.module)
	}
	return worse(err, onlyFatal(d.serve(j.ctx, &Request{Op: OpDeactivate})))
}

func (j *job) unitsLinkedTo(d *device) (numbers []int) {
	for n := range j.sys.units {
		if j.unit(n).device == d {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

var masterCommand = command{
	name:    "MASTER",
	usage:   "MASTER [$DEVICE]",
	summary: "Show or set the device for file names that have none.",
	run:     (*job).master,
}

func (j *job) master() error {
	devices, word := j.sys.devices, j.word()
	if word == "" {
		j.say("%s IS THE MASTER DEVICE", devices.master.name)
		return nil
	}
	name, marked := strings.CutPrefix(word, "$")
	if !marked {
		return j.refuse(ErrIllegalFileName, "INVALID DEVICE FILE NAME")
	}
	d := devices.find(name)
	if d == nil {
		return j.refuse(ErrInactiveDevice, "DEVICE NOT ACTIVE")
	}
	for _, n := range j.unitsLinkedTo(devices.master) {
		if Listing < n && n < MaxUnit { // the other units have devices of their own
			j.unit(n).device = d
		}
	}
	devices.master = d
	return nil
}

var listDevicesCommand = command{
	name:    "LADT",
	usage:   "LADT",
	summary: "List the active devices and their units.",
	run:     (*job).listDevices,
}

func (j *job) listDevices() error {
	const unitsPerLine = 8
	j.say("\n     DEVICE                       ENTRY    MODULE      MAPPED")
	j.say("      NAME                        POINT    ADDRESS     UNITS")
	for _, d := range j.sys.devices.active {
		text := fmt.Sprintf("%-34s%04X    %04X %04X   ", d.name, d.entry, d.module.First, d.module.Last)
		indent := strings.Repeat(" ", len(text))
		for i, n := range j.unitsLinkedTo(d) {
			if i > 0 && i%unitsPerLine == 0 {
				text += "\n" + indent
			}
			text += fmt.Sprintf("%3d", n)
		}
		j.say("%s", text)
	}
	return nil
}

var setPrinterCommand = command{
	name:    "SETLP",
	usage:   "SETLP [LINES COLUMNS INDENT]",
	summary: "Show or set the printer's page, in decimal.",
	details: "ACTIVATE $LP comes first.",
	run:     (*job).setPrinter,
}

func (j *job) setPrinter() error {
	printer := j.sys.printer
	if j.sys.devices.find("LP") != j.sys.devices.lp {
		return ErrInactiveDevice
	}
	if words := j.words(); len(words) > 0 {
		layout, err := parsePage(words)
		if err != nil {
			return err
		}
		printer.page = layout
	}
	j.say("Device LP: lines = %-3d, cols = %-3d, indent = %-3d", printer.lines, printer.columns, printer.indent)
	return nil
}

// parsePage parses SETLP's three numbers. One that makes no sense gives the default.
func parsePage(words []string) (layout page, err error) {
	const leastSize = 10
	settings := []*int{&layout.lines, &layout.columns, &layout.indent}
	if len(words) < len(settings) {
		return page{}, ErrOperand
	}
	for i, setting := range settings {
		n, ok := syntax.Decimal(words[i], math.MaxUint16)
		if !ok {
			return page{}, ErrOperand
		}
		*setting = int(byte(n)) // the original keeps one byte of each
	}
	if layout.lines < leastSize {
		layout.lines = defaultPage.lines
	}
	if layout.columns < leastSize {
		layout.columns = defaultPage.columns
	}
	if layout.indent >= layout.columns {
		layout.indent = defaultPage.indent
	}
	return layout, nil
}
