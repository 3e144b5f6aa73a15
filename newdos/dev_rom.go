package newdos

import (
	"bytes"
	"errors"
	"fmt"
)

// The size in bytes of each model's ROM.
const (
	modelIROMSize   = 12 << 10
	modelIIIROMSize = 14 << 10
)

// What a ROM is recognised by.
const (
	romKeywords  = 0x1650   // the table of BASIC's keywords
	firstKeyword = "\xC5ND" // END, with bit 7 set in its first letter
	modelIIISign = 'I'      // at cellModel
)

// ErrBadROM reports a ROM that the machine cannot use.
var ErrBadROM = errors.New("not a usable ROM")

// CheckROM tells whether some bytes are the ROM of a model: Level II BASIC for the
// Model I, or the Model III's own. Its error matches [ErrBadROM], and says why not.
func CheckROM(model Model, rom []byte) error {
	name, size := "Model I", modelIROMSize
	if model == ModelIII {
		name, size = "Model III", modelIIIROMSize
	}
	hasBASIC := len(rom) > romKeywords && bytes.HasPrefix(rom[romKeywords:], []byte(firstKeyword))
	switch {
	case hasBASIC && rom[cellModel] == modelIIISign && model != ModelIII:
		return fmt.Errorf("%w: it is a Model III's, and this machine is a Model I", ErrBadROM)
	case hasBASIC && rom[cellModel] != modelIIISign && model == ModelIII:
		return fmt.Errorf("%w: it is a Model I's, and this machine is a Model III", ErrBadROM)
	case len(rom) != size:
		return fmt.Errorf("%w: it has %d bytes, and that of a %s has %d", ErrBadROM, len(rom), name, size)
	case !hasBASIC:
		return fmt.Errorf("%w: it does not hold the BASIC of a %s", ErrBadROM, name)
	}
	return nil
}

// howToSupplyROM ends each message about something that needs the ROM.
const howToSupplyROM = "supply a file of the machine's ROM with -rom FILE, or in Go with Config.ROM"

// telltales are the bytes by which programs tell the model, or the version of
// the DOS. They are there also when the code around them is not.
var telltales = []struct {
	address          uint16
	modelI, modelIII byte
}{
	{0x000A, 0x40, 0x40},
	{0x0054, 0x01, 0xBE},
	{0x0055, 0x01, 0x11},
	{cellModel, ' ', modelIIISign},
	{0x4741, 0x46, 0xE5},
	{0x478D, 0x37, 0xFD},
}

// installTelltales sets those bytes, from one address upwards.
func (m *machine) installTelltales(from uint16) {
	for _, t := range telltales {
		switch {
		case t.address < from:
		case m.modelIII:
			m.Mem[t.address] = t.modelIII
		default:
			m.Mem[t.address] = t.modelI
		}
	}
}
