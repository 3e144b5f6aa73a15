package fs

import (
	"bytes"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

// A turn is the right to change the disks of one machine. A command holds it
// from start to end, except while it waits for a key.
//
// The goroutine that holds the turn may take it again. That is needed because a
// command that a Go program added uses the same Drive as a file pane does, and
// Volume's methods have no argument by which the two could be told apart.
type turn struct {
	once   sync.Once
	token  chan struct{} // full while the turn is held; waiters are served in order
	holder atomic.Uint64 // a goroutineID
}

// during calls run with the turn held. It fails with ErrBusy if the wait for the
// turn is too long. A nil turn is always free.
func (t *turn) during(run func() error) error {
	if t == nil {
		return run()
	}
	caller := currentGoroutine()
	if t.heldBy() == caller {
		return run()
	}
	if !t.take(caller, time.After(lockWait)) {
		return ErrBusy
	}
	defer t.release()
	return run()
}

func (t *turn) heldBy() goroutineID { return goroutineID(t.holder.Load()) }

// take waits for the turn, and reports whether it came before giveUp did.
func (t *turn) take(caller goroutineID, giveUp <-chan time.Time) bool {
	t.once.Do(func() { t.token = make(chan struct{}, 1) })
	select {
	case t.token <- struct{}{}:
		t.holder.Store(uint64(caller))
		return true
	case <-giveUp:
		return false
	}
}

func (t *turn) release() {
	t.holder.Store(uint64(nobody))
	<-t.token
}

// A goroutineID is the number by which stack traces name a goroutine.
type goroutineID uint64

const nobody goroutineID = 0

// currentGoroutine reads the first line of a stack trace, "goroutine 7 [running]:".
func currentGoroutine() goroutineID {
	var buffer [40]byte
	trace := buffer[:runtime.Stack(buffer[:], false)]
	number, _, _ := bytes.Cut(bytes.TrimPrefix(trace, []byte("goroutine ")), []byte(" "))
	id, _ := strconv.ParseUint(string(number), 10, 64) // TestCurrentGoroutine pins the form
	return goroutineID(id)
}
