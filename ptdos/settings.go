package ptdos

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"strings"
	"time"

	"example.com/dosfamily/ptdos/internal/global"
)

var aBufferStart = quantity{16, userStart, residentStart, ErrAddressExpected, ErrIllegalAddress}

// A setting is a parameter that takes a number.
type setting struct {
	field global.Field
	quantity
}

func numericSetting(key string) (setting, bool) {
	s, ok := map[string]setting{
		"DU": {global.Unit, quantity{10, 0, global.MaxUnits - 1, ErrValueExpected, ErrIllegalUnit}},
		"EF": {global.EchoFile, quantity{10, 0, 255, ErrValueExpected, ErrIllegalFileNumber}},
		"SY": {global.Permanent, decimal(0, 7)},
		"NU": {global.Nulls, decimal(0, 255)},
		"PR": {global.Protect, anAddress},
		"BU": {global.Low, aBufferStart},
		"WC": {global.WriteRoutine, anAddress},
		"RC": {global.ReadRoutine, anAddress},
		"SC": {global.TestRoutine, anAddress},
	}[key]
	return s, ok
}

// set changes nothing unless all its arguments are good.
func (j *job) set() error {
	area, diskDate := *j.globals, []byte(nil)
	for arg := range strings.SplitSeq(strings.TrimRight(withoutBlanks(j.text), ","), ",") {
		key, value, keyed := cutKeyword(arg)
		var err error
		switch {
		case arg == "":
			err = ErrOptionExpected
		case !keyed:
			err = ErrSyntax
		case key == "DD":
			diskDate, err = parseDate(value)
		default:
			err = j.setOne(&area, key, value)
		}
		if err != nil {
			return err
		}
	}
	if diskDate != nil {
		if err := j.dateDisk(&area, diskDate); err != nil {
			return err
		}
	}
	*j.globals = area
	return nil
}

func (j *job) setOne(area *global.Area, key, value string) error {
	switch key {
	case "SW":
		switches := map[rune]global.Field{'E': global.Echo, 'L': global.Lock, 'U': global.Upshift, 'H': global.Verbose, 'V': global.ReadBack, 'B': global.Binary}
		o, err := parseOptions(value, "ELUHVB")
		for letter, on := range o {
			area.Turn(switches[letter], on)
		}
		if value == "" {
			return ErrOptionExpected
		}
		return err
	case "DA":
		date, err := parseDate(value)
		copy(area.Bytes(global.Date), date)
		return err
	case "NA":
		if len(value) > global.NameLength {
			return ErrNameTooLong
		} else if !global.ValidText(value) {
			return ErrIllegalName
		}
		area.SetText(global.Name, value)
		return nil
	}
	setting, known := numericSetting(key)
	if !known {
		return ErrIllegalOption
	}
	if key == "EF" {
		value = strings.TrimPrefix(value, "#")
	}
	number, err := setting.parse(value)
	switch area.Set(setting.field, number); {
	case err != nil:
		return err
	case key == "DU":
		return j.checkUnit(number)
	case key == "BU" && j.freeBuffers(number) < 0:
		return ErrNoBufferSpace
	}
	return nil
}

// parseDate takes mm.dd.yy or mm/dd/yy, and returns it in BCD.
func parseDate(text string) ([]byte, error) {
	date, err := time.Parse("1.2.06", strings.ReplaceAll(text, "/", "."))
	if err != nil {
		return nil, ErrIllegalValue
	}
	return hex.DecodeString(date.Format("010206"))
}

func (j *job) dateDisk(area *global.Area, date []byte) error {
	d, err := j.diskIn(area.Get(global.Unit))
	if err != nil {
		return err
	}
	settings, err := d.Settings()
	if err != nil {
		return translate(err)
	}
	if area.On(global.Lock) && j.globals.On(global.Lock) {
		return ErrWriteLocked
	}
	copy(settings.Bytes(global.Date), date)
	return translate(d.SetSettings(settings))
}

func (j *job) out() error {
	switch word := strings.ToUpper(withoutBlanks(j.text)); {
	case word == "":
		return ErrOptionExpected
	case word[0] == 'V':
		j.globals.Set(global.WriteRoutine, global.Video)
	case word[0] == 'P':
		j.globals.Set(global.WriteRoutine, global.Port)
	default:
		return ErrIllegalOption
	}
	return nil
}

func onOff(on bool) string {
	if on {
		return "ON"
	}
	return "OFF"
}

func (j *job) syst() error {
	a, err := j.parse(1, unitKey)
	o, optionErr := parseOptions(a.at(0), "L")
	if err := cmp.Or(err, optionErr); err != nil {
		return err
	}
	area, place := *j.globals, ""
	unused := j.freeBuffers(area.Get(global.Low))
	if a.has(unitKey) {
		d, err := j.diskOf(a)
		if err != nil {
			return err
		}
		if area, err = d.Settings(); err != nil {
			return translate(err)
		}
		unit, _ := j.unitOf(a) // diskOf has checked it
		place, unused = fmt.Sprint(" ON UNIT ", unit), buffersEnd-area.Get(global.Low)
	}
	date := area.Bytes(global.Date)
	j.printf("PTDOS %X.%X%s\n", area[global.Version]>>4, area[global.Version]&0xF, place)
	j.printf("DISK NAME: %-8s  DATE: %02X/%02X/%02X\n", printable(area.Text(global.Name)), date[0], date[1], date[2])
	j.printf("LOWEST SYSTEM ADDRESS: %04X\nUNUSED BUFFER SPACE: %04X (%[2]d)\n", area.Get(global.Low), unused)
	if !o['L'] {
		return nil
	}
	j.printf("USER MEMORY PROTECT: %04X\nDISK WRITE LOCK: %s\n", area.Get(global.Protect), onOff(area.On(global.Lock)))
	j.printf("DEFAULT UNIT: %d\nPERMANENTLY OPEN FILES: %d\nUTILITY FILE: %d\n", area[global.Unit], area[global.Permanent], area[global.Utility])
	j.printf("CI INPUT FILE: %d\nCI OUTPUT FILE: %d\nCI ECHO FILE: %d\nMAXIMUM UNITS: %d\n", area[global.Input], area[global.Output], area[global.EchoFile], area[global.Units])
	j.printf("CONSOLE INPUT ROUTINE: %04X\nCONSOLE OUTPUT ROUTINE: %04X\nCONSOLE TEST ROUTINE: %04X\n", area.Get(global.ReadRoutine), area.Get(global.WriteRoutine), area.Get(global.TestRoutine))
	j.printf("NULLS AFTER LINEFEED: %d\nSYSTEM LOG: %s\n", area[global.Nulls], onOff(area.On(global.Log)))
	if j.console.Paging && j.globals[global.Output] == consoleOutput {
		_, err = j.console.ReadKey(j.ctx) // the list filled the original's screen
	}
	return err
}
