package fs

import (
	"fmt"
	"sync/atomic"
)

// A Guard is a disk's write-protect notch. It also counts writes, so that a
// drive can tell whether there is anything to save. The zero Guard allows them.
type Guard struct {
	readOnly error
	writes   uint32 // used atomically: a file pane's Refresh reads it at any time
}

// Protect refuses all further writes. The first reason given is the one kept.
func (g *Guard) Protect(reason error) {
	switch {
	case g.readOnly != nil:
	case reason == nil:
		g.readOnly = ErrReadOnly
	default:
		g.readOnly = fmt.Errorf("%w: %w", ErrReadOnly, reason)
	}
}

// ReadOnly returns nil, or an error that matches ErrReadOnly and says why.
func (g *Guard) ReadOnly() error { return g.readOnly }

// Write must be called before each change, which may go ahead if it returns nil.
func (g *Guard) Write() error {
	if g.readOnly == nil {
		atomic.AddUint32(&g.writes, 1)
	}
	return g.readOnly
}

func (g *Guard) count() uint32 { return atomic.LoadUint32(&g.writes) }
