package pcos

import (
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
)

// A deviceID is one of the devices that text can be read from or written to.
type deviceID int

// The devices. Those from serial on are ports.
const (
	console deviceID = iota
	printer
	serial
	serial1
	serial2
	ieee // the IEEE-488 bus
	deviceCount
)

// standardDeviceNames are the devices' names until SDEVICE changes them.
var standardDeviceNames = [deviceCount]string{"cons:", "prt:", "com:", "com1:", "com2:", "ieee:"}

func (id deviceID) isPort() bool   { return id >= serial }
func (id deviceID) isSerial() bool { return serial <= id && id <= serial2 }

func validDeviceName(name string) bool {
	stem, hasColon := strings.CutSuffix(name, ":")
	return hasColon && len(name) <= disk.NameLength && disk.ValidName(stem)
}

// A deviceSet is a set of devices, with one bit for each.
type deviceSet uint8

// onlyConsole is the set that holds the console and no other device.
const onlyConsole deviceSet = 1 << console

func (set deviceSet) has(id deviceID) bool { return set&(1<<id) != 0 }
func (set *deviceSet) add(id deviceID)     { *set |= 1 << id }
func (set *deviceSet) remove(id deviceID)  { *set &^= 1 << id }
