package shell

import "fmt"

// A Fault is the crash of a machine-code program: it has gone where it cannot go
// on. [errors.As] finds one in the error of any command whose program crashed.
type Fault struct {
	Address uint32 // where the program stopped
	From    uint32 // the instruction that led there

	// Segmented is set for the Z8001's addresses. They have the segment's number
	// in the upper 16 bits, and the offset in the lower.
	Segmented bool

	// Cause continues the sentence "the program stopped at Address, ...". An
	// example is "where memory is empty".
	Cause string
}

func (f *Fault) Error() string {
	return fmt.Sprintf("the program stopped at %s, %s; it came from %s", f.format(f.Address), f.Cause, f.format(f.From))
}

// format writes an address as the processor's assemblers do.
func (f *Fault) format(address uint32) string {
	if f.Segmented {
		return fmt.Sprintf("<<%d>>%04XH", address>>16, uint16(address))
	}
	return fmt.Sprintf("%04XH", address)
}
