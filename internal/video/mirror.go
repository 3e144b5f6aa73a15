package video

import "sync"

// A Mirror holds a copy of a screen for other goroutines to look at.
//
// The system stores a copy whenever the screen is worth seeing: after output, at
// each tick of a running program, and before it waits for a key. A reader then
// never has to wait for the system, whatever that is doing.
//
// T should be cheap to copy and share no memory that changes: an array of the
// video memory and the cursor, say. The zero Mirror holds the zero T.
type Mirror[T any] struct {
	mu     sync.Mutex
	screen T
}

// Store replaces the copy.
func (m *Mirror[T]) Store(screen T) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.screen = screen
}

// Update changes the copy in place, for a screen that is too large to copy whole
// each time. The function must not wait for anything.
func (m *Mirror[T]) Update(change func(screen *T)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change(&m.screen)
}

// Load returns the latest copy.
func (m *Mirror[T]) Load() T {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.screen
}
