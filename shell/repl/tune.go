package repl

import "runtime/debug"

// Tune lets the Go heap grow further between garbage collections, which suits a
// program that loads a disk or two and may soon end. Main calls it. A program with
// a main of its own can do so first thing.
func Tune() {
	const growthPercent = 400 // so that one disk is loaded before a collection is due
	debug.SetGCPercent(growthPercent)
}
