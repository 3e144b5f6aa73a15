package repl

import "os"

// stopSignals has only the portable signal, since WebAssembly lacks SIGHUP.
func stopSignals() []os.Signal { return []os.Signal{os.Interrupt} }
