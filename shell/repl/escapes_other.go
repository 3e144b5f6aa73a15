//go:build !windows

package repl

// enableEscapes has nothing to do: only a Windows console must be told to obey
// ANSI escape sequences.
func enableEscapes(uintptr) (restore func(), err error) { return func() {}, nil }
