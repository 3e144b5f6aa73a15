package newdos

// This file has the commands that turn something on or off.

// setSwitch takes the one argument of such a command, which is Y unless it is
// given as N, and calls set with it.
func (j *job) setSwitch(set func(on bool)) error {
	on := j.args.OnOff(true)
	if err := j.args.End(); err != nil {
		return err
	}
	set(on)
	return nil
}

var blinkCommand = command{
	name:    "BLINK",
	usage:   "BLINK [Y|N]",
	summary: "Make the cursor blink, or not.",
	run:     (*job).blink,
}

func (j *job) blink() error { return j.setSwitch(j.devices.display.setBlink) }

var breakCommand = command{
	name:    "BREAK",
	usage:   "BREAK [Y|N]",
	summary: "Let programs see the BREAK key until the next prompt.",
	details: "At a terminal that key is Esc. SYSTEM option AG is the lasting switch.",
	run:     (*job).breakKey,
}

func (j *job) breakKey() error { return j.setSwitch(j.machine.setBreak) }

var verifyCommand = command{
	name:    "VERIFY",
	usage:   "VERIFY [Y|N]",
	summary: "Read back each write, which here cannot differ.",
	run:     (*job).verify,
}

// verify has nothing to set: a sector in memory always reads back as it was written.
func (j *job) verify() error { return j.setSwitch(func(bool) {}) }

var lcCommand = command{
	name:    "LC",
	usage:   "LC [Y|N]",
	summary: "Let programs get lower case from the keyboard, or not.",
	run:     (*job).lc,
}

func (j *job) lc() error {
	return j.setSwitch(func(on bool) { j.devices.keyboard.upperOnly = !on })
}

var lcdvrCommand = command{
	name:    "LCDVR",
	usage:   "LCDVR [Y|N [Y|N]]",
	summary: "Switch lower case on the screen, and then LC (Model I).",
	only:    ModelI,
	run:     (*job).lcdvr,
}

func (j *job) lcdvr() error {
	onScreen := j.args.OnOff(true)
	fromKeys := j.args.OnOff(false)
	if err := j.args.End(); err != nil {
		return err
	}
	j.devices.display.UpperOnly = !onScreen
	j.devices.keyboard.upperOnly = !onScreen || !fromKeys
	return nil
}
