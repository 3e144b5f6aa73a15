package sol

// The codes that SOLOS's driver for the screen obeys. It ignores bit 7.
const (
	codeLeft      = 0x01
	codeClear     = 0x0B
	codeHome      = 0x0E
	codeRight     = 0x13
	codeUp        = 0x17
	codeDown      = 0x1A
	codeEscape    = 0x1B
	codeBackspace = '_'
	codeDelete    = 0x7F
)

// What can follow codeEscape. All but the two questions take one more byte.
const (
	escapeNone        = 0
	escapeSetColumn   = 1
	escapeSetRow      = 2
	escapeAskPosition = 3
	escapeAskAddress  = 4
	escapeLastLiteral = 7 // from 5 to this, the next byte is shown whatever it is
	escapeBegun       = 0xFF
)

// An Effect is what a character has done to the screen, in the terms that a
// stream of lines needs to follow it.
type Effect int

// The effects.
const (
	Nothing  Effect = iota
	Text            // a printable character, CR or LF
	Erased          // the character before the cursor is gone
	Cleared         // so is the whole screen
	Drawn           // anything that a stream of lines cannot show
	Answered        // the driver has a number for the program
)

// Put is SOLOS's driver for the screen: it shows a character or obeys a code. The
// answer is for the register pair BC, if the effect is Answered.
func (s *Screen) Put(char byte) (effect Effect, answer uint16) {
	defer s.showCursor()
	s.HideCursor()
	switch s.memory[escapeAt] {
	case escapeNone:
		return s.obey(char &^ inverse), 0
	case escapeBegun:
		return s.beginEscape(char)
	}
	return s.finishEscape(char), 0
}

func (s *Screen) obey(char byte) Effect {
	cursor := s.Cursor()
	switch char {
	case 0, codeDelete:
		return Nothing
	case codeEscape:
		s.memory[escapeAt] = escapeBegun
		return Nothing
	case '\r':
		s.blank(s.CursorAddress(), Columns-cursor.X)
		s.moveTo(0, cursor.Y)
		return Text
	case '\n':
		s.lineFeed()
		return Text
	case codeBackspace:
		s.moveTo(cursor.X-1, cursor.Y)
		s.blank(s.CursorAddress(), 1)
		return Erased
	case codeClear:
		s.Clear()
		return Cleared
	case codeHome:
		s.moveTo(0, 0)
	case codeLeft:
		s.moveTo(cursor.X-1, cursor.Y)
	case codeRight:
		s.moveTo(cursor.X+1, cursor.Y)
	case codeUp:
		s.moveTo(cursor.X, cursor.Y-1)
	case codeDown:
		s.moveTo(cursor.X, cursor.Y+1)
	default:
		s.place(char)
		if char >= ' ' {
			return Text
		}
	}
	return Drawn
}

// beginEscape takes the byte after codeEscape.
func (s *Screen) beginEscape(kind byte) (Effect, uint16) {
	s.memory[escapeAt] = escapeNone
	switch kind {
	case escapeAskPosition:
		cursor := s.Cursor()
		return Answered, uint16(cursor.X<<8 | cursor.Y)
	case escapeAskAddress:
		return Answered, s.CursorAddress()
	}
	s.memory[escapeAt] = kind
	return Nothing, 0
}

// finishEscape takes the third byte of a sequence. The one that sets the speed
// of the display does nothing here.
func (s *Screen) finishEscape(value byte) Effect {
	kind := s.memory[escapeAt]
	s.memory[escapeAt] = escapeNone
	switch {
	case kind == escapeSetColumn:
		s.moveTo(int(value), s.Cursor().Y)
	case kind == escapeSetRow:
		s.moveTo(s.Cursor().X, int(value))
	case kind <= escapeLastLiteral:
		s.place(value)
	default:
		return Nothing
	}
	return Drawn
}
