package egos

func (s *System) show(text []byte, lines bool) (taken int) {
	s.keyboard.wait.Reset()
	s.display.change(func() { taken = s.display.write(text, lines) })
	return taken
}

// WBN shows a text at the cursor (0BC1H), up to any FF, and returns how many bytes
// it has taken, the FF included. CR starts a new line, 07H beeps, 0CH clears the
// screen and 19H the rest of the line.
func (s *System) WBN(text []byte) int { return s.show(text, true) }

// WLN is WBN within one line (0BD3H). A CR ends the text as FF does.
func (s *System) WLN(text []byte) int { return s.show(text, false) }

// OUT is BFE and then WLN (0BBEH).
func (s *System) OUT(row, column int, text []byte) int {
	s.BFE(row, column)
	return s.WLN(text)
}

// BFE puts the cursor in a row from 0 to 24 and a column from 0 to 72 (0BD6H).
func (s *System) BFE(row, column int) { s.display.change(func() { s.display.moveTo(row, column) }) }

// CLB clears the screen and puts the cursor at its top left (0BD9H).
func (s *System) CLB() {
	s.display.clear()
	s.display.publish()
}

// ROL rolls the screen up by a line (0BDCH). The cursor moves with the text.
func (s *System) ROL() { s.display.change(s.display.rollUp) }

// ROU rolls the screen down by a line (0BDFH).
func (s *System) ROU() { s.display.change(s.display.rollDown) }
