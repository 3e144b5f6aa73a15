package udos

// builtins are the commands, in the manual's order.
var builtins = []command{
	activateCommand, allocateCommand, briefCommand, catCommand, closeCommand, compareCommand,
	copyCommand, copyDiskCommand, copySingleDriveCommand, dateCommand, deactivateCommand, deallocateCommand,
	debugCommand, defineCommand, deleteCommand, displayCommand, doCommand, dumpCommand,
	echoCommand, errorCommand, errorsCommand, extractCommand, forceCommand, formatCommand,
	imageCommand, initializeCommand, listDevicesCommand, masterCommand, moveCommand, pauseCommand,
	printCommand, releaseCommand, renameCommand, restoreTabsCommand, saveTabsCommand, setCommand,
	setDrivesCommand, setPrinterCommand, statusCommand, verboseCommand, xeqCommand, evaluateCommand,
}

// internalCommands are part of the original's interpreter, and claim no memory. Their
// names may be shortened, and then the first one that fits is meant.
var internalCommands = []command{
	debugCommand, initializeCommand, briefCommand, verboseCommand, xeqCommand,
	allocateCommand, deallocateCommand, releaseCommand, forceCommand, closeCommand,
}

// builtinNamed returns the built-in command of that name, or else the zero command.
func builtinNamed(name string) command {
	for _, c := range builtins {
		if c.name == name {
			return c
		}
	}
	return command{}
}
