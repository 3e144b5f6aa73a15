package shell

import "image"

// A Snapshot is a system's screen at one moment. It shares nothing with the system.
type Snapshot struct {
	// Rows has the text of each row of the screen, without trailing spaces. Block
	// graphics are Unicode's block characters.
	Rows []string

	// Cursor is the cursor's column and row, counted from 0.
	Cursor image.Point

	// Image is a picture of the screen, with its graphics.
	Image image.Image
}

// Snapshot returns what a serial terminal of 80 by 24 characters would show of
// the console's text, that of Capture included. It may be called from any goroutine.
//
// It is the screen of a system that had such a terminal. The others have screens
// of their own, so ask the system for its Snapshot.
func (c *Console) Snapshot() Snapshot {
	screen := c.screen.Load()
	frame := screen.Frame()
	return Snapshot{Rows: frame.Text(), Cursor: frame.Cursor, Image: frame.Image()}
}
