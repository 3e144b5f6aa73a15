package ptdos

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// errModeSelect ends CONFIGR with nothing changed.
var errModeSelect = errors.New("MODE SELECT")

// A question is one parameter of CONFIGR. One without a base is a switch.
type question struct {
	text  string
	field global.Field
	quantity
}

var questions = []question{
	{"Maximum number of units", global.Units, decimal(1, global.MaxUnits)},
	{"User memory protect", global.Protect, anAddress},
	{"Console read char routine addr", global.ReadRoutine, anAddress},
	{"Console write char routine addr", global.WriteRoutine, anAddress},
	{"Console test char routine addr", global.TestRoutine, anAddress},
	{"Lowest address of buffer area", global.Low, aBufferStart},
	{text: "Interrupt flag", field: global.Interrupts},
	{text: "Echo enable", field: global.Echo},
	{text: "Disk write lock", field: global.Lock},
	{text: "Character upshift", field: global.Upshift},
	{text: "Read-back check", field: global.ReadBack},
	{text: "Binary console I/O", field: global.Binary},
	{text: "System log", field: global.Log},
	{text: "Verbose", field: global.Verbose},
	{"Maximum files open", global.MaxFiles, decimal(global.FewestFiles, 255)},
}

func (j *job) configr() error {
	a, err := j.parse(1, unitKey)
	d, diskErr := j.diskOf(a)
	if err := cmp.Or(err, diskErr); err != nil {
		return err
	}
	old, err := d.Settings()
	if err := cmp.Or(translate(err), translate(d.Guard().ReadOnly()), j.unlocked()); err != nil {
		return err
	}
	if password := old.Text(global.Password); password != "" && !strings.EqualFold(withoutBlanks(password), a.at(0)) {
		return complaint{ErrProtected, "WRONG PASSWORD"}
	}
	area := old
	if err := j.interview(&area); err == errModeSelect {
		return nil
	} else if err != nil || area == old {
		return err
	}
	if err := d.SetSettings(area); err != disk.ErrNoFileLimit {
		return translate(err)
	}
	return syserr.Explained(ErrIllegalValue, disk.ErrNoFileLimit)
}

func (j *job) interview(area *global.Area) error {
	change := false
	err := j.insist("Disk name: "+printable(area.Text(global.Name)), func(answer string) bool {
		if answer != "" && global.ValidText(answer) {
			area.SetText(global.Name, answer)
		}
		return global.ValidText(answer)
	})
	if err == nil {
		err = j.insist("Change password?", func(answer string) bool {
			change = strings.HasPrefix(strings.ToUpper(answer), "Y")
			return true
		})
	}
	if err == nil && change {
		// It has to be possible to type it as an argument, or it could never be given.
		err = j.insist("New password:", func(answer string) bool {
			area.SetText(global.Password, strings.ToUpper(answer))
			return global.ValidText(answer) && !strings.ContainsAny(answer, ",;=/")
		})
	}
	for _, q := range questions {
		if err == nil {
			err = j.insist(q.text+": "+q.show(area), func(answer string) bool { return answer == "" || q.take(area, answer) })
		}
	}
	return err
}

// insist asks until the answer is taken.
func (j *job) insist(prompt string, take func(answer string) bool) error {
	for {
		answer, err := j.ask("%s  ", strings.TrimRight(prompt, " "))
		switch {
		case err != nil:
			return err
		case strings.IndexByte(answer, keyMode) >= 0:
			return errModeSelect
		case take(answer):
			return nil
		}
		j.console.Printf("%v\n", ErrIllegalValue)
	}
}

func (q question) show(area *global.Area) string {
	switch q.base {
	case 10:
		return fmt.Sprint(area.Get(q.field))
	case 16:
		return fmt.Sprintf("%04X", area.Get(q.field))
	}
	return onOff(area.On(q.field))
}

func (q question) take(area *global.Area, answer string) bool {
	value, err := q.parse(answer)
	ok := err == nil
	if q.base == 0 {
		value, ok = map[string]int{"OFF": 0, "ON": 1}[strings.ToUpper(answer)]
	}
	if ok {
		area.Set(q.field, value)
	}
	return ok
}
