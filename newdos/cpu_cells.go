package newdos

import "example.com/dosfamily/newdos/internal/disk"

// This file fills in the parts of the DOS's memory that programs read.

// A device's control block starts with a byte that says what the device can do,
// and the address of its driver.
var controlBlocks = []struct {
	address uint16
	kind    byte
	driver  uint16
}{
	{keyboardBlock, 0x01, romKeyboardDriver},
	{displayBlock, 0x07, romDisplayDriver},
	{printerBlock, 0x06, romPrinterDriver},
}

// reset sets what programs expect of a DOS that has just started.
func (p *processor) reset() {
	p.fcbs = map[uint16]*FCB{}
	p.debugDue = false
	for i, e := range dosEntries(p.sys.isModelIII()) {
		p.Mem[e.address] = opcodeJump
		p.SetWord(e.address+1, nativeRoutines+uint16(i))
	}
	for _, block := range controlBlocks {
		p.Mem[block.address] = block.kind
		p.SetWord(block.address+1, block.driver)
	}
	p.Mem[cellVersion] = disk.Version2
	p.Mem[cellDOSModel] = byte(ModelI)
	if p.sys.isModelIII() {
		p.Mem[cellDOSModel] = byte(ModelIII)
	}
	p.SetWord(cellLineAddress, p.cells.line)
	p.setHimem(lastAddress)
	*p.status(statusFlags) = 0
}

// describeDrives gives the geometry of each disk as it is, whatever the command PDRIVE says.
func (p *processor) describeDrives() {
	numbers := p.sys.drives.Numbers()
	count := min(p.sys.option(optionDrives), len(numbers))
	for _, n := range numbers {
		geometry := p.sys.settings.Drive(n)
		if d, err := p.sys.rawDisk(n); err == nil {
			geometry = d.Geometry()
			count = max(count, n+1)
		}
		entry := geometry.Entry()
		p.SetBytes(p.cells.status+statusDrives+uint16(n*driveCellsSize), entry[:driveCellsSize])
	}
	*p.status(statusDriveCount) = byte(count)
}

// noteSelected gives the geometry of the disk that a call has just used.
func (p *processor) noteSelected(d *disk.Disk) {
	entry := d.Geometry().Entry()
	p.SetBytes(p.cells.selected, entry[:len(entry)/2])
}
