package pcos

// builtinCommands lists the commands in the order in which HELP shows them.
var builtinCommands = []*command{
	// Volumes.
	&bvolumeCommand, &valphaCommand, &vcopyCommand, &vdepassCommand, &vformatCommand, &vlistCommand,
	&vmoveCommand, &vnewCommand, &vpassCommand, &vquickCommand, &vrenameCommand, &vverifyCommand,

	// Files.
	&fcopyCommand, &fdepassCommand, &ffreeCommand, &fkillCommand, &flistCommand, &fmoveCommand, &fnewCommand,
	&fpassCommand, &frenameCommand, &funprotCommand, &fwprotCommand, &rkillCommand, &editCommand,

	// The system and its settings.
	&ploadCommand, &punloadCommand, &psaveCommand, &prunCommand, &sbasicCommand, &scommCommand, &sdeviceCommand,
	&sformCommand, &slangCommand, &ssysCommand, &dconfigCommand, &eprintCommand, &helpCommand,
	&basicCommand, &isamCommand,

	// The keyboard, the screen and the ports.
	&ckeyCommand, &pkeyCommand, &ltermCommand, &rfontCommand, &wfontCommand, &labelCommand, &lscreenCommand,
	&sprintCommand, &rs232Command, &ciCommand, &ieeeCommand,
}
