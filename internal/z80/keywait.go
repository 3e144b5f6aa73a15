package z80

// A KeyWait tells a program that is waiting for a key from one that only checks
// for one in passing, such as to see whether it should stop. Piped input must go
// to the first kind alone. The zero KeyWait is ready.
type KeyWait struct {
	first, last uint64 // T at the first and last check since the program did anything
	tight       int    // checks in a row with next to nothing between them
	started     bool
}

// Check notes a check that found no key, and reports whether the program is
// plainly waiting: it has done nothing else for a thousand checks in quick
// succession, or for some minutes of its own time.
func (w *KeyWait) Check(c *CPU) bool {
	const (
		quick       = 1000        // T-states between two checks
		enough      = 1000        // such checks
		longSilence = 400_000_000 // T-states
	)
	if !w.started {
		*w = KeyWait{first: c.T, last: c.T, started: true}
	}
	w.tight++
	if c.T-w.last > quick {
		w.tight = 0
	}
	w.last = c.T
	return w.tight >= enough || c.T-w.first >= longSilence
}

// Reset notes that the program has done something: taken a key, written
// output, or used a file.
func (w *KeyWait) Reset() { w.started = false }
