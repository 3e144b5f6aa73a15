package ptdos

import (
	"encoding/hex"
	"math"
	"strings"
	"time"

	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/global"
)

var setCommand = command{
	name:    "SET",
	usage:   "SET KEY=VALUE[,KEY=VALUE...]",
	summary: "Change settings in memory.",
	details: "Decimal: DU default unit, EF echo file, SY permanent files, NU NULs after LF.\n" +
		"Addresses: PR lowest to load, BU start of the buffers, and RC, WC, SC the\n" +
		"console's routines to read, write and test. DA=mm.dd.yy is the date, DD that on\n" +
		"the diskette, and NA the disk's name. SW= turns switches on, or after - off:\n" +
		"E echo, L write lock, U upper case, H run START.UP, V read back, B binary.",
	run: (*job).set,
}

// bufferStart is the lowest address of the buffer area, and so of the system.
var bufferStart = args.Address.Within(userStart, residentStart)

// numericSettings has the keys of SET that take a number.
var numericSettings = map[string]struct {
	field    global.Field
	quantity args.Quantity
}{
	"DU": {global.Unit, args.Quantity{Base: 10, High: global.MaxUnits - 1, Missing: args.ErrValueExpected, Illegal: args.ErrIllegalUnit}},
	"EF": {global.EchoFile, args.Quantity{Base: 10, High: math.MaxUint8, Missing: args.ErrValueExpected, Illegal: args.ErrIllegalFileNumber}},
	"SY": {global.Permanent, args.Decimal(0, global.FewestFiles)},
	"NU": {global.Nulls, args.Decimal(0, math.MaxUint8)},
	"PR": {global.Protect, args.Address},
	"BU": {global.Low, bufferStart},
	"WC": {global.WriteRoutine, args.Address},
	"RC": {global.ReadRoutine, args.Address},
	"SC": {global.TestRoutine, args.Address},
}

// switchSettings has the letters of SW=.
var switchSettings = map[rune]global.Field{
	'E': global.Echo, 'L': global.Lock, 'U': global.Upshift, 'H': global.Verbose, 'V': global.ReadBack, 'B': global.Binary,
}

// set works on a copy of the settings, so that nothing changes unless all its
// arguments are good.
func (j *job) set() error {
	area := *j.sys.globals
	var diskDate []byte
	for _, arg := range args.Split(j.arguments) {
		key, value, keyed := args.CutKeyword(arg)
		var err error
		switch {
		case arg == "":
			err = ErrOptionExpected
		case !keyed:
			err = ErrSyntax
		case key == "SW":
			err = setSwitches(&area, value)
		case key == "NA":
			err = setDiskName(&area, value)
		case key == "DA":
			err = setDate(&area, value)
		case key == "DD":
			diskDate, err = parseDate(value)
		default:
			err = j.setNumber(&area, key, value)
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
	*j.sys.globals = area
	return nil
}

func setSwitches(area *global.Area, letters string) error {
	if letters == "" {
		return ErrOptionExpected
	}
	options, err := args.ParseOptions(letters, "ELUHVB")
	if err != nil {
		return err
	}
	for letter, on := range options {
		area.Turn(switchSettings[letter], on)
	}
	return nil
}

func setDiskName(area *global.Area, name string) error {
	if len(name) > global.NameLength {
		return ErrNameTooLong
	}
	if !global.ValidText(name) {
		return ErrIllegalName
	}
	area.SetText(global.Name, name)
	return nil
}

func setDate(area *global.Area, text string) error {
	date, err := parseDate(text)
	if err != nil {
		return err
	}
	copy(area.Bytes(global.Date), date)
	return nil
}

// parseDate parses mm.dd.yy or mm/dd/yy into three bytes of two decimal digits each.
func parseDate(text string) ([]byte, error) {
	date, err := time.Parse("1.2.06", strings.ReplaceAll(text, "/", "."))
	if err != nil {
		return nil, ErrIllegalValue
	}
	return hex.DecodeString(date.Format("010206"))
}

func (j *job) setNumber(area *global.Area, key, value string) error {
	setting, known := numericSettings[key]
	if !known {
		return ErrIllegalOption
	}
	if setting.field == global.EchoFile {
		value = strings.TrimPrefix(value, "#")
	}
	number, err := setting.quantity.Parse(value)
	if err != nil {
		return err
	}
	area.Set(setting.field, number)
	switch {
	case setting.field == global.Unit:
		return j.sys.checkUnit(number)
	case setting.field == global.Low && j.sys.freeBuffers(number) < 0:
		return ErrNoBufferSpace
	}
	return nil
}

// dateDisk changes the date that is stored on the default unit's disk. The write
// lock hinders that only if it is on both before and after this command.
func (j *job) dateDisk(area *global.Area, date []byte) error {
	d, err := j.sys.diskIn(area.Get(global.Unit))
	if err != nil {
		return err
	}
	settings, err := d.Settings()
	if err != nil {
		return fromDisk(err)
	}
	if area.On(global.Lock) && j.sys.globals.On(global.Lock) {
		return ErrWriteLocked
	}
	copy(settings.Bytes(global.Date), date)
	return fromDisk(d.SetSettings(settings))
}

var outCommand = command{
	name:    "OUT",
	usage:   "OUT V|P",
	summary: "Send the console's output to the screen or to the printer port.",
	run:     (*job).out,
}

func (j *job) out() error {
	word := strings.ToUpper(args.WithoutBlanks(j.arguments))
	switch {
	case word == "":
		return ErrOptionExpected
	case word[0] == 'V':
		j.sys.globals.Set(global.WriteRoutine, global.Video)
	case word[0] == 'P':
		j.sys.globals.Set(global.WriteRoutine, global.Port)
	default:
		return ErrIllegalOption
	}
	return nil
}
