package ptdos

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

var configrCommand = command{
	name:    "CONFIGR",
	usage:   "CONFIGR [/U,]PASSWORD",
	summary: "Change the settings that a diskette boots with.",
	details: "The password is PTDOS at first. RETURN keeps a value. Ctrl-C or MODE SELECT\n" +
		"leaves with nothing changed.",
	run: (*job).configr,
}

// errModeSelect ends CONFIGR with nothing changed.
var errModeSelect = errors.New("MODE SELECT")

// A question is one setting that CONFIGR asks about.
type question struct {
	text     string
	field    global.Field
	quantity args.Quantity // for a number; a switch has none
}

var questions = []question{
	{"Maximum number of units", global.Units, args.Decimal(1, global.MaxUnits)},
	{"User memory protect", global.Protect, args.Address},
	{"Console read char routine addr", global.ReadRoutine, args.Address},
	{"Console write char routine addr", global.WriteRoutine, args.Address},
	{"Console test char routine addr", global.TestRoutine, args.Address},
	{"Lowest address of buffer area", global.Low, bufferStart},
	{text: "Interrupt flag", field: global.Interrupts},
	{text: "Echo enable", field: global.Echo},
	{text: "Disk write lock", field: global.Lock},
	{text: "Character upshift", field: global.Upshift},
	{text: "Read-back check", field: global.ReadBack},
	{text: "Binary console I/O", field: global.Binary},
	{text: "System log", field: global.Log},
	{text: "Verbose", field: global.Verbose},
	{"Maximum files open", global.MaxFiles, args.Decimal(global.FewestFiles, math.MaxUint8)},
}

func (j *job) configr() error {
	a, err := j.parse(1, args.UnitKey)
	if err != nil {
		return err
	}
	d, err := j.diskOf(a)
	if err != nil {
		return err
	}
	old, err := j.changeableSettings(d, a.At(0))
	if err != nil {
		return err
	}
	area := old
	err = j.interview(&area)
	if err == errModeSelect {
		return nil
	}
	if err != nil || area == old {
		return err
	}
	err = d.SetSettings(area)
	if err == disk.ErrNoFileLimit {
		return syserr.Explained(ErrIllegalValue, err)
	}
	return fromDisk(err)
}

// changeableSettings returns a disk's settings, if they may be changed with that
// password. A refusal so comes before the questions, and not after them.
func (j *job) changeableSettings(d *disk.Disk, givenPassword string) (global.Area, error) {
	area, err := d.Settings()
	if err != nil {
		return area, fromDisk(err)
	}
	if err := d.Guard().ReadOnly(); err != nil {
		return area, fromDisk(err)
	}
	if err := j.sys.checkUnlocked(); err != nil {
		return area, err
	}
	password := area.Text(global.Password)
	if password != "" && !strings.EqualFold(args.WithoutBlanks(password), givenPassword) {
		return area, complaint{ErrProtected, "WRONG PASSWORD"}
	}
	return area, nil
}

// interview asks about each setting. An empty answer keeps it.
func (j *job) interview(area *global.Area) error {
	name, err := j.insist("Disk name: "+printable(area.Text(global.Name)), global.ValidText)
	if err != nil {
		return err
	}
	if name != "" {
		area.SetText(global.Name, name)
	}
	if err := j.askForPassword(area); err != nil {
		return err
	}
	for _, q := range questions {
		answer, err := j.insist(q.text+": "+q.show(area), q.accepts)
		if err != nil {
			return err
		}
		if value, given := q.parse(answer); given {
			area.Set(q.field, value)
		}
	}
	return nil
}

func (j *job) askForPassword(area *global.Area) error {
	answer, err := j.insist("Change password?", func(string) bool { return true })
	if err != nil || !isYes(answer) {
		return err
	}
	password, err := j.insist("New password:", func(answer string) bool {
		// It must be possible to type it as an argument, or it could never be given.
		return global.ValidText(answer) && !strings.ContainsAny(answer, ",;=/")
	})
	if err != nil {
		return err
	}
	area.SetText(global.Password, strings.ToUpper(password))
	return nil
}

// insist asks until it gets an acceptable answer.
func (j *job) insist(prompt string, acceptable func(answer string) bool) (string, error) {
	for {
		answer, err := j.ask("%s  ", strings.TrimRight(prompt, " "))
		switch {
		case err != nil:
			return "", err
		case isBrokenOff(answer):
			return "", errModeSelect
		case acceptable(answer):
			return answer, nil
		}
		j.sys.console.screen.print(ErrIllegalValue.Error() + "\n")
	}
}

func (q question) isSwitch() bool { return q.quantity == args.Quantity{} }

// show returns the setting's present value, as it would be typed.
func (q question) show(area *global.Area) string {
	switch {
	case q.isSwitch():
		return onOff(area.On(q.field))
	case q.quantity.Base == args.Address.Base:
		return fmt.Sprintf("%04X", area.Get(q.field))
	}
	return fmt.Sprint(area.Get(q.field))
}

func (q question) parse(answer string) (value int, ok bool) {
	if q.isSwitch() {
		value, ok = map[string]int{"OFF": 0, "ON": 1}[strings.ToUpper(answer)]
		return value, ok
	}
	value, err := q.quantity.Parse(answer)
	return value, err == nil
}

func (q question) accepts(answer string) bool {
	_, ok := q.parse(answer)
	return ok || answer == ""
}
