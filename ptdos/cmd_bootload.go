package ptdos

var bootloadCommand = command{
	name:    "BOOTLOAD",
	usage:   "BOOTLOAD",
	summary: "Load the settings from unit 0, and run its START.UP.",
	details: "All files are closed. After SET SW=-H, START.UP is not run.",
	run:     (*job).bootload,
}

func (j *job) bootload() error {
	if _, err := j.parse(0); err != nil {
		return err
	}
	return j.sys.boot(j.ctx)
}
