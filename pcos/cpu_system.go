package pcos

import (
	"bytes"
	"math"

	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/memory"
)

// textCalls print texts and numbers, and read and set the clock.
var textCalls = []systemCall{
	{73, "SetTime", "", "", func(p *processor) error { return p.sys.SetTime(p.name(p.R.Address(8), p.R[10])) }},
	{74, "SetDate", "", "", func(p *processor) error { return p.sys.SetDate(p.name(p.R.Address(8), p.R[10])) }},
	{75, "GetTime", "rr8 r10", "r10", func(p *processor) error { return p.giveClockText(p.sys.GetTime()) }},
	{76, "GetDate", "rr8 r10", "r10", func(p *processor) error { return p.giveClockText(p.sys.GetDate()) }},
	{88, "Error", "r5", "", (*processor).printError},
	{89, "DString", "rr12", "", (*processor).printString},
	{90, "CrLf", "", "", func(p *processor) error { p.sys.CrLf(); return nil }},
	{91, "DHexByte", "r12", "", func(p *processor) error { p.sys.DHexByte(uint8(p.R[12])); return nil }},
	{92, "DHex", "r12", "", func(p *processor) error { p.sys.DHex(p.R[12]); return nil }},
	{93, "DHexLong", "rr12", "", func(p *processor) error { p.sys.DHexLong(p.R.Long(12)); return nil }},
	{94, "DNumW", "r12 r13", "", (*processor).printNumber},
	{95, "DLong", "rr12", "", func(p *processor) error { p.sys.DLong(p.R.Long(12)); return nil }},
	{105, "StringLen", "rr12", "r7", (*processor).stringLength},
}

var otherCalls = []systemCall{
	{77, "CallUser", "", "", (*processor).callUser},
	{101, "CheckDiskKey", "r7", "", (*processor).checkDiskKey},
	{107, "BootSystem", "", "", (*processor).bootSystem},
	{108, "SetSysSeg", "", "", (*processor).setSystemSegmented},
	{109, "SearchDevTab", "", "rr8", (*processor).searchDeviceTable},
	{112, "Nothing", "", "", func(*processor) error { return nil }},
	{114, "KbSetLock", "r6", "r7", (*processor).setKeyLocks},
	{117, "BootFile", "", "", (*processor).bootFile},
	{118, "Network", "r6", "", func(*processor) error { return noNetwork }},
}

// noNetwork is the error "missing net software". Several commands ask, and go on.
const noNetwork resultCode = 139

func (p *processor) giveClockText(text string) error {
	codes := codesOf(text)
	if len(codes) > int(p.R[10]) {
		return ErrTimeOrDate
	}
	p.memory.Write(p.R.Address(8), codes)
	p.R[10] = uint16(len(codes))
	return nil
}

// printError shows the error in r5, and leaves it there.
func (p *processor) printError() error {
	p.sys.print(p.sys.errorMessage(p.shownNumber(int(p.R.Byte(rl5)))))
	if position := p.R.Byte(rh5); position != 0 {
		p.sys.printf(" in parameter %d", position)
	}
	p.sys.CrLf()
	return resultCode(p.R[5])
}

func (p *processor) printString() error {
	text := p.memory.ZeroEnded(p.R.Address(12), len(z8000.Segment{}))
	p.sys.writeConsole(bytes.ReplaceAll(text, []byte("\r"), []byte("\r\n")))
	return nil
}

func (p *processor) printNumber() error {
	p.sys.DNumW(p.R[12], uint8(min(p.R[13], math.MaxUint8)))
	return nil
}

func (p *processor) stringLength() error {
	p.R[7] = uint16(len(p.memory.ZeroEnded(p.R.Address(12), disk.NameLength)))
	return nil
}

// checkDiskKey stands for a call that compares a text with a key in a diskette's
// last sector, outside the file system.
func (p *processor) checkDiskKey() error {
	return p.faultf("at call 101, which needs the kernel to read a key from outside the disk's files")
}

func (p *processor) bootSystem() error {
	p.sys.report(p.sys.restart())
	return errRestarted
}

func (p *processor) bootFile() error {
	return p.faultf("at call 117, which needs the ROM to start another system")
}

func (p *processor) setSystemSegmented() error {
	p.SetFCW(p.FCW() | z8000.Segmented | z8000.SystemMode)
	return nil
}

// searchDeviceTable finds a device by its name. r5 gets its kind and its number,
// and rr8 its entry in the kernel, which is not here to be read.
func (p *processor) searchDeviceTable() error {
	const (
		deviceEntries = 0x9E00 // The kernel's table points to them with its entry 9EH.
		entrySize     = 24
		writeOnly     = 2
		readAndWrite  = 3
	)
	id, err := p.sys.deviceNamed(p.name(p.R.Address(10), p.R[9]))
	if err != nil {
		return noHandler
	}
	p.R.SetLong(8, z8000.At(memory.KernelSegment, deviceEntries+entrySize*uint16(id)).Pointer())
	if id == printer {
		return writeOnly<<8 | resultCode(id)
	}
	return readAndWrite<<8 | resultCode(id)
}

func (p *processor) setKeyLocks() error {
	const releaseAll = 0xFFFF
	if p.R[6] == releaseAll {
		p.sys.SetKeyLocks(0)
		return nil
	}
	if KeyLocks(p.R[6]) > allLocks {
		return ErrParameter
	}
	p.R[7] = uint16(p.sys.SetKeyLocks(KeyLocks(p.R[6])))
	return nil
}
