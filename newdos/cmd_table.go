package newdos

import "example.com/dosfamily/shell"

// library has the built-in commands of both models, in the order in which LIB lists them.
var library = []command{
	appendCommand, attribCommand, autoCommand, basic2Command, blinkCommand, bootCommand,
	breakCommand, chainCommand, chnonCommand, clearCommand, clockCommand, clsCommand,
	copyCommand, createCommand, dateCommand, debugCommand, dirCommand, doCommand,
	dumpCommand, errorCommand, formatCommand, formsCommand, freeCommand, himemCommand,
	jklCommand, killCommand, lcCommand, lcdvrCommand, libCommand, listCommand,
	loadCommand, mdbortCommand, mdcopyCommand, mdretCommand, pauseCommand, pdriveCommand,
	printCommand, protCommand, purgeCommand, repeatCommand, renameCommand, routeCommand,
	setcomCommand, stmtCommand, systemCommand, timeCommand, verifyCommand, wrdirpCommand,
}

// builtins returns the commands of a System's model.
func builtins(s *System) (commands []shell.Command) {
	for _, c := range library {
		if c.only == 0 || (c.only == ModelIII) == s.isModelIII() {
			commands = append(commands, c.bind(s))
		}
	}
	return commands
}
