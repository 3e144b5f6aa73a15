package egos

import "context"

// machineCode is how the calls reach the processor, which in turn is built on the
// calls. New fills it in.
type machineCode struct {
	// These run code in memory, each with the registers that such code expects.
	runSubroutine func(ctx context.Context, entry Address) error
	runInterrupt  func(ctx context.Context, entry Address) error
	runReset      func(ctx context.Context, entry Address) error
	runDriver     func(ctx context.Context, driver Object, r *Request) error

	// These make an address in the ROM an entry point for Go code.
	provideCommand func(entry uint16, name string)
	provideDriver  func(entry uint16, name string, driver Driver)
	provideRoutine func(entry uint16, routine func(context.Context) error)
}

// CHL calls machine code in any segment (200DH). If that code returns with the
// carry flag set, the error is the [Error] in its register A.
func (s *System) CHL(ctx context.Context, entry Address) error {
	return s.code.runSubroutine(ctx, entry)
}
