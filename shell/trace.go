package shell

import "fmt"

// A Call is a system call that a machine-code program has made, as a system's
// Config.Trace reports it.
type Call struct {
	Name   string // of the operation, as the system's manual has it
	Entry  uint16 // the address that was called
	Caller uint16 // the address to which it returns
	Args   string
	Result string
}

func (c Call) String() string {
	return fmt.Sprintf("%04X %s(%s) = %s, returning to %04X", c.Entry, c.Name, c.Args, c.Result, c.Caller)
}
