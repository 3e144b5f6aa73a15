//go:build !js

package repl

import (
	"os"
	"os/signal"
	"syscall"
)

// stopSignals returns the signals that end the program in good order, with the
// drives saved and the terminal as it was.
func stopSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	return signals
}
