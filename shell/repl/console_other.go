//go:build !windows

package repl

import "io"

// enableEscapes has nothing to do: only a Windows console must be told to obey
// ANSI escape sequences.
func enableEscapes(uintptr) (restore func(), err error) { return func() {}, nil }

// keyboardOf returns the reader for a terminal's keys, which here is the terminal itself.
func keyboardOf(terminal io.Reader) io.Reader { return terminal }
