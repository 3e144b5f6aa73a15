package pcos

import (
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
)

var sdeviceCommand = command{
	name:    "SDEVICE",
	usage:   "sd [DEVICE:[,NAME:]]",
	summary: "List the devices, or rename one.",
	run:     (*job).sdevice,

	title:   "Set Device ",
	options: "n", maxParams: 2,
	kinds: []paramKind{aText}, wrongKind: ErrDataType,
}

func (j *job) sdevice() error {
	if len(j.Params) == 0 {
		j.listDevices(console, printer, serial, serial1, serial2, ieee)
		return nil
	}
	id, err := j.sys.deviceNamed(j.Param(0).Text)
	if err != nil {
		return err
	}
	newName := j.Param(1)
	if newName.Absent() {
		j.listDevices(id)
		return nil
	}
	if !validDeviceName(newName.Text) {
		return ErrDevice
	}
	j.listDevices(id)
	j.sys.settings.Devices[id] = newName.Text
	j.sayf("\nchanged to:\n\n")
	j.listDevices(id)
	return nil
}

func (j *job) listDevices(ids ...deviceID) {
	j.sayf("Device Name      Type\n")
	for _, id := range ids {
		if j.sys.hasDevice(id) {
			j.sayf("%-17s%s\n", j.sys.settings.Devices[id], pick(id == printer, "  W ", " R/W"))
		}
	}
}

var rs232Command = command{
	name:    "RS232",
	usage:   "rs",
	summary: "Load the driver for com:, com1: and com2:.",
	run:     (*job).loadDriver,

	title: "RS232", residence: untilReset,
	options: "n",
}

var ieeeCommand = command{
	name:    "IEEE",
	usage:   "ie",
	summary: "Load the driver for ieee:.",
	run:     (*job).loadDriver,

	title: "IEEE", residence: untilReset,
}

// loadDriver has nothing left to do: starting the command has made it resident,
// and a driver's devices exist for as long as it is.
func (j *job) loadDriver() error { return nil }

var scommCommand = command{
	name:    "SCOMM",
	usage:   "sc PORT:,[BAUD],[PARITY],[STOP],[BITS],[DUPLEX],[XON],[BUFFER]",
	summary: "Show or set a serial port's line.",
	details: "PARITY is none, odd or even. STOP is 0, 1 or 2 for 1, 1.5 or 2 bits. DUPLEX is\n" +
		"half, or full for an echo. XON is on or off. RS232 must have run.\n" +
		"Example: sc com:,1200,even,0,8",
	run: (*job).scomm,

	title: "Set Communication", showsTitle: true,
	options: "n", maxParams: 8,
}

func (j *job) scomm() error {
	if j.Param(0).Absent() {
		return ErrParameter
	}
	port, err := j.serialPortNamed(j.Param(0).Text)
	if err != nil {
		return err
	}
	line := *port.line
	err = j.firstBadParam(1,
		j.Param(1).SetNumber(&line.Baud, 0, slices.Max(baudRates)) && slices.Contains(baudRates, line.Baud),
		j.Param(2).SetWord(&line.Parity, parities...),
		j.Param(3).SetNumber(&line.StopBits, 0, maxStopBits),
		j.Param(4).SetNumber(&line.DataBits, minDataBits, maxDataBits),
		j.Param(5).SetSwitch(&line.Echo, "full", "half"),
		j.Param(6).SetSwitch(&line.XonXoff, "on", "off"),
		j.Param(7).SetNumber(&line.BufferSize, 1, maxBufferSize))
	if err != nil {
		return err
	}
	*port.line = line
	j.sayf(" Device = %s  Baud rate = %d  Parity = %s  Stop bits = %d\n", *port.name, line.Baud, line.Parity, line.StopBits)
	j.sayf(" Data bits = %d  Duplex = %s  XON/XOFF = %s  Buffer = %d\n",
		line.DataBits, pick(line.Echo, "full", "half"), pick(line.XonXoff, "on", "off"), line.BufferSize)
	return nil
}

func (j *job) serialPortNamed(name string) (*port, error) {
	s := j.sys
	for id := serial; id.isSerial(); id++ {
		if !strings.EqualFold(name, s.settings.Devices[id]) {
			continue
		}
		if !s.settings.isResident(rs232Command.name) {
			return nil, syserr.Explainedf(ErrDevice, "the serial ports exist once RS232 has run")
		}
		if s.hasDevice(id) {
			return &s.ports[id], nil
		}
	}
	return nil, ErrDevice
}

var sformCommand = command{
	name:    "SFORM",
	alias:   "SFORMAT",
	usage:   "sf [AUTO],[TYPE],[LINES],[SPACING],[STYLE],[PORT],['TITLE']",
	summary: "Show or set the printer's pages.",
	details: "Give AUTO alone. With on, what is left out stays; off brings back the defaults.\n" +
		"STYLE is n, or w for wide, and then c, e or p. PORT is pa, or se for com:.\n" +
		"Example: sf ,pr2400,72,1,ne,pa,'LEDGER'",
	run: (*job).sform,

	title: "Set Form ", showsTitle: true,
	options: "n", maxParams: 7,
}

func (j *job) sform() error {
	s := j.sys
	f := s.settings.Form
	auto := j.Param(0)
	if !auto.SetSwitch(&f.Auto, "on", "off") {
		j.sys.report(inParameter(auto, ErrParameter))
		if len(j.Params) == 1 {
			j.showForm()
		}
		return nil
	}
	startsAfresh := !auto.Absent() || s.release.FormStartsAfresh && len(j.Params) > 0
	if startsAfresh && !f.Auto {
		f = standardForm
	}
	if !auto.Absent() && !s.release.FormStartsAfresh {
		j.Params = j.Params[:1] // release 4.1a ignores the parameters after AUTO
	}
	if title := j.Param(6); !title.Absent() {
		f.Title = strings.TrimRight(title.Text, " ")
	}
	refused := j.reportBadParams(1,
		j.Param(1).SetWord(&f.Type, printerTypes...),
		j.Param(2).SetNumber(&f.Lines, 0, maxPageLines),
		j.Param(3).SetNumber(&f.Spacing, 1, maxSpacing),
		j.Param(4).SetWord(&f.Style, printStyles...),
		j.Param(5).SetSwitch(&f.Serial, "se", "pa"),
		validTitle(f.Title) && !j.Param(6).IsNumber())
	if !refused {
		s.settings.Form = f
		j.showForm()
	}
	return nil
}

func (j *job) showForm() {
	f := j.sys.settings.Form
	j.sayf(" auto ...... %4s, ptype ... %6s, lines ..... %04d,\n", pick(f.Auto, "on", "off"), f.Type, f.Lines)
	j.sayf(" spacing ... %04d, compress .. %4s, interface ..%8s,\n", f.Spacing, f.Style, pick(f.Serial, "serial", "parallel"))
	j.sayf(" title ..... %-24s\n", f.Title)
}
