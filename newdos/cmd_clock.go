package newdos

var dateCommand = command{
	name:    "DATE",
	usage:   "DATE [MM/DD/YY]",
	summary: "Show or set the date.",
	run:     (*job).date,
}

func (j *job) date() error { return j.showOrSetClock(dateFormat) }

var timeCommand = command{
	name:    "TIME",
	usage:   "TIME [HH:MM:SS]",
	summary: "Show or set the time.",
	run:     (*job).time,
}

func (j *job) time() error { return j.showOrSetClock(timeFormat) }

func (j *job) showOrSetClock(format clockFormat) error {
	if j.args.More() {
		return j.setClock(format, j.args)
	}
	j.showf("%s\n", j.clock.read(format))
	return nil
}

var clockCommand = command{
	name:    "CLOCK",
	usage:   "CLOCK [Y|N]",
	summary: "Show the time at the top right, or not.",
	run:     (*job).showClock,
}

func (j *job) showClock() error { return j.setSwitch(func(on bool) { j.clock.shown = on }) }
