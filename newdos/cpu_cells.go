package newdos

import "example.com/dosfamily/newdos/internal/disk"

// This file fills in the parts of the DOS's memory that programs read.

// A device's control block starts with a byte whose bits say what the device can do.
const (
	canRead    = 0x01
	canWrite   = 0x02
	canControl = 0x04
)

// cellPageLength is one more than the lines on the printer's page.
const cellPageLength = 0x4028

// restartJumps are where the instructions RST 08H, 10H, 18H and 20H go on in the
// ROM, after passing through the jumps at the start of the DOS's memory.
var restartJumps = []uint16{0x1C96, 0x1D78, 0x1C90, 0x25D9}

func (p *processor) setJump(address, target uint16) {
	p.Mem[address] = opcodeJump
	p.SetWord(address+1, target)
}

// reset sets what programs expect of a DOS that has just started.
func (p *processor) reset() {
	p.fcbs = map[uint16]*FCB{}
	p.openFiles = map[filePlace]bool{}
	p.debugDue = false
	for i, target := range restartJumps {
		p.setJump(dosMemory+uint16(i*callLength), target)
	}
	for i, e := range dosEntries(p.modelIII) {
		p.setJump(e.address, nativeRoutines+uint16(i))
	}
	p.setJump(p.cells.breakKey, ignoreBreak)
	if p.wired {
		p.forgetCodeInDOS()
	}
	for block, kind := range map[uint16]byte{
		keyboardBlock: canRead,
		displayBlock:  canRead | canWrite | canControl,
		printerBlock:  canWrite | canControl,
	} {
		p.Mem[block] = kind
		p.SetWord(block+blockDriver, p.builtInDriver(block))
	}
	p.Mem[cellPageLength] = linesPerPage + 1
	p.Mem[cellPrinterLine] = p.cells.firstPrinterLine
	p.installTelltales(dosMemory)
	p.Mem[cellVersion] = disk.Version2
	p.Mem[cellDOSModel] = byte(ModelI)
	if p.modelIII {
		p.Mem[cellDOSModel] = byte(ModelIII)
	}
	p.SetWord(cellLineAddress, p.cells.line)
	p.setHimem(lastAddress)
	*p.status(statusFlags) = 0
	*p.status(statusCallFlags) = 0
}

// noteChaining tells programs whether their input comes from a chain file.
func (p *processor) noteChaining() {
	if !p.dosGone {
		setBits(p.status(statusFlags), flagChaining, p.sys.chain.IsActive())
	}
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

// noteSelected describes the drive that a call has just used, and the disk in it.
func (p *processor) noteSelected(drive int, d *disk.Disk) {
	p.Mem[p.cells.selectedDrive] = byte(drive)
	entry := d.Geometry().Entry()
	p.SetBytes(p.cells.selected, entry[:len(entry)/2])
}
