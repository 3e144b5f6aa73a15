package egos

// builtins are the ROM's commands, in the order of the chain.
var builtins = []command{
	initCommand,
	kinitCommand,
	readCommand,
	writeCommand,
	reladCommand,
	dirCommand,
	ladtCommand,
	defineCommand,
	actCommand,
	deactCommand,
	catCommand,
	cataCommand,
	rketCommand,
}
