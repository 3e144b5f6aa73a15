package udos

import (
	"math"
	"strings"

	"example.com/dosfamily/udos/internal/syntax"
)

var defineCommand = command{
	name:    "DEFINE",
	usage:   "DEFINE UNIT FILE [A|O|U|I|NF|NO]\nDEFINE UNIT $DEVICE|*\nDEFINE *",
	summary: "Link a unit to a file or a device, or with * to its usual one.",
	details: "A UNIT is 1 to 20, CONIN, CONOUT or SYSLST. The file is opened for append,\n" +
		"output, update (the default), input, as a new file, or with NO not at all.\n" +
		"Example: DEFINE SYSLST $LP",
	run: (*job).define,
}

var (
	unitNames = map[string]int{"CONIN": ConsoleIn, "CONOUT": ConsoleOut, "SYSLST": Listing}
	modeNames = map[string]Mode{"I": OpenInput, "O": OpenOutput, "NF": OpenNew, "A": OpenAppend, "U": OpenUpdate}
)

func (j *job) define() error {
	word := j.word()
	if word == "*" {
		return j.restoreUnits()
	}
	n, err := parseUnit(word)
	if err != nil {
		return err
	}
	name := j.word() // none stands for the master device
	if name == "*" {
		return j.restoreUnit(n)
	}
	return j.defineAs(j.unit(n), name, strings.ToUpper(j.word()))
}

func parseUnit(word string) (int, error) {
	if n, named := unitNames[strings.ToUpper(word)]; named {
		return n, nil
	}
	n, ok := syntax.Decimal(word, math.MaxUint16)
	switch {
	case !ok:
		return 0, ErrOperand
	case n == systemUnit || n > MaxUnit:
		return 0, ErrInvalidUnit
	}
	return n, nil
}

// restoreUnit closes a unit, and links it to its usual device.
func (j *job) restoreUnit(n int) error { return j.unit(n).relink(j.ctx, j.sys.devices.usualFor(n)) }

func (j *job) restoreUnits() (err error) {
	for n := ConsoleIn; n <= MaxUnit; n++ {
		err = worse(err, j.restoreUnit(n))
	}
	return err
}

func (j *job) defineAs(u *Unit, name, option string) error {
	file, err := j.sys.devices.resolve(name)
	if err != nil {
		return err
	}
	if file.name == "" {
		return u.relink(j.ctx, file.device)
	}
	mode, opens, err := parseOpenOption(option)
	if err != nil {
		return err
	}
	if err := u.relink(j.ctx, file.device); err != nil {
		return err
	}
	if err := u.assign(j.ctx, file); err != nil || !opens {
		return u.ioError(err)
	}
	return u.ioError(u.Open(j.ctx, mode, nil))
}

// parseOpenOption parses DEFINE's last word. Only its start counts, so OUTPUT is O.
func parseOpenOption(option string) (mode Mode, opens bool, err error) {
	switch {
	case option == "":
		return OpenUpdate, true, nil
	case strings.HasPrefix(option, "NO"):
		return 0, false, nil
	}
	for name, mode := range modeNames {
		if strings.HasPrefix(option, name) {
			return mode, true, nil
		}
	}
	return 0, false, ErrOperand
}

var closeCommand = command{
	name:    "CLOSE",
	usage:   "Close UNIT|*",
	summary: "Close one unit, whose number is hexadecimal, or all.",
	run:     (*job).close,
}

func (j *job) close() (err error) {
	word := j.word()
	if word == "*" {
		for n := range j.sys.units {
			err = worse(err, j.unit(n).closeQuietly(j.ctx))
		}
		return err
	}
	n, ok := syntax.Expression(word)
	if !ok {
		return ErrOperand
	}
	return j.unit(int(n)).closeQuietly(j.ctx)
}

var initializeCommand = command{
	name:    "INITIALIZE",
	usage:   "Initialize [$DEVICE [PARAMETER...]]",
	summary: "Reset a driver, or the master. NDOS forgets its open files.",
	run:     (*job).initialize,
}

func (j *job) initialize() error {
	d := j.sys.devices.master
	if word := j.word(); word != "" {
		name, marked := strings.CutPrefix(word, "$")
		d = j.sys.devices.find(name)
		if d == nil || !marked {
			return ErrInactiveDevice
		}
	}
	err := d.serve(j.ctx, &Request{Op: OpInitialize, Name: j.args})
	return j.unit(systemUnit).ioError(err)
}
