package pcos

import (
	"fmt"
	"time"

	"example.com/dosfamily/internal/syserr"
)

// This file has what is special to the streams that are serial ports.

// serialPort returns the port that r8 stands for. It has no calls until the
// command RS232 has loaded the driver.
func (p *processor) serialPort() (*Device, error) {
	id, isDevice := p.streamDevice()
	if !isDevice || !id.isSerial() {
		return nil, noHandler
	}
	if !p.sys.hasDevice(id) {
		name := p.sys.settings.Devices[id]
		p.warn(syserr.Explainedf(ErrDevice, "the program uses %s, which needs a connection and the command RS232 first", name))
		return nil, noHandler
	}
	return &Device{sys: p.sys, id: id}, nil
}

// idleAt is called for each check of a serial port that finds nothing.
func (p *processor) idleAt(line *port) {
	const (
		// Programs measure a time-out by counting checks, so each takes about as long as on an M20.
		checkTime = 200 * time.Microsecond

		patience = int(5 * time.Second / checkTime)
	)
	if line.reading != nil {
		time.Sleep(checkTime)
		return
	}
	p.idleChecks++
	if p.idleChecks != patience {
		return
	}
	reason := "whose input has ended"
	if line.in == nil {
		reason = "to which no input is connected"
	}
	p.warn(fmt.Errorf("the program at %v waits for %s, %s", p.last.At, *line.name, reason))
}

// controlWord returns word r9 of a serial port's driver. What the words mean is not
// known, so they are only kept.
func (p *processor) controlWord() (*uint16, error) {
	if _, err := p.serialPort(); err != nil {
		return nil, err
	}
	words := &p.programs.streams[p.R[8]].controlWords
	if int(p.R[9]) >= len(words) {
		return nil, ErrParameter
	}
	return &words[p.R[9]], nil
}

func (p *processor) setControlByte() error {
	word, err := p.controlWord()
	if err == nil {
		*word = p.R[10]
	}
	return err
}

func (p *processor) getStatusByte() error {
	word, err := p.controlWord()
	if err == nil {
		p.R[10] = *word
	}
	return err
}
