package repl

import "runtime/debug"

// Tune sets up the Go runtime for a program that loads a disk or two and may
// soon end. Main calls it. A program with a main of its own can do so first thing.
func Tune() {
	debug.SetGCPercent(400) // so that one disk is done with before a collection is due
	useHugePages()
}
