package newdos

import "slices"

// This file has the commands for the screen, the printer and the serial port.

var clsCommand = command{
	name:    "CLS",
	usage:   "CLS",
	summary: "Clear the screen.",
	run:     (*job).cls,
}

func (j *job) cls() error {
	if err := j.args.End(); err != nil {
		return err
	}
	j.show(clearScreen)
	return nil
}

var jklCommand = command{
	name:    "JKL",
	usage:   "JKL",
	summary: "Print the screen.",
	run:     (*job).jkl,
}

func (j *job) jkl() error {
	if err := j.args.End(); err != nil {
		return err
	}
	j.printScreen(j.ctx)
	return nil
}

var formsCommand = command{
	name:    "FORMS",
	usage:   "FORMS [WIDTH=n] [LINES=n]",
	summary: "Show or set the printer's page (Model III).",
	only:    ModelIII,
	run:     (*job).forms,
}

func (j *job) forms() error {
	const keepLines = 255
	p := j.args
	wanted := j.devices.printer
	for p.More() {
		switch {
		case p.Take("WIDTH="):
			wanted.width = p.Number(1, unlimitedWidth)
		case p.Take("LINES="):
			if lines := p.Number(1, keepLines); lines != keepLines {
				wanted.lines = lines
				wanted.line = 0
			}
		default:
			p.Fail(ErrIllegalKeyword)
		}
	}
	if err := p.Err(); err != nil {
		return err
	}
	j.devices.printer = wanted
	j.showf("WIDTH=%d,LINES=%d", wanted.width, wanted.lines)
	return nil
}

var setcomCommand = command{
	name: "SETCOM",
	usage: "SETCOM [WORD=n] [BAUD=n] [STOP=n] [PARITY=n] [WAIT|NOWAIT]\n" +
		"SETCOM OFF",
	summary: "Show or set the serial port (Model III).",
	only:    ModelIII,
	run:     (*job).setcom,
}

func (j *job) setcom() error {
	wanted := j.devices.serial.settings
	for j.args.More() {
		wanted.off = false
		j.takeSerialSetting(&wanted)
	}
	if err := j.args.Err(); err != nil {
		return err
	}
	j.devices.serial.settings = wanted
	j.show(wanted.String())
	return nil
}

var baudRates = []int{50, 75, 110, 134, 150, 300, 600, 1200, 1800, 2000, 2400, 3600, 4800, 7200, 9600, 19200}

func (j *job) takeSerialSetting(settings *serialSettings) {
	const (
		shortestWord, longestWord = 5, 8
		mostStopBits              = 2
		oddParity, noParity       = 1, 3 // with even parity between them
	)
	p := j.args
	switch {
	case p.Take("OFF"):
		settings.off = p.End() == nil
	case p.Take("WORD="):
		settings.word = p.Number(shortestWord, longestWord)
	case p.Take("BAUD="):
		settings.baud = p.Number(0, slices.Max(baudRates))
		if !slices.Contains(baudRates, settings.baud) {
			p.Fail(ErrBadParameter)
		}
	case p.Take("STOP="):
		settings.stop = p.Number(1, mostStopBits)
	case p.Take("PARITY="):
		settings.parity = p.Number(oddParity, noParity)
	case p.Take("WAIT"):
		settings.wait = true
	case p.Take("NOWAIT"):
		settings.wait = false
	default:
		p.Fail(ErrIllegalKeyword)
	}
}
