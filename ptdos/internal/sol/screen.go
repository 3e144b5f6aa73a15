package sol

import (
	"image"

	"example.com/dosfamily/internal/video"
)

// The screen is a block of memory with a byte for each character.
const (
	Columns     = 64
	Rows        = 16
	ScreenStart = 0xCC00
	ScreenEnd   = ScreenStart + Columns*Rows - 1

	// inverse shows a character dark on light. The cursor is nothing but this bit.
	inverse = 0x80
)

// OverlapsScreen reports whether any address from first to last is the screen's.
func OverlapsScreen(first, last uint16) bool { return first <= ScreenEnd && last >= ScreenStart }

// A Screen is the Sol's display, and the cursor that SOLOS keeps on it.
//
// The display scrolls without moving any bytes: a port says which row of memory
// is shown at the top, and the rows before that one follow at the bottom.
type Screen struct {
	memory   *[1 << 16]byte
	shownTop byte // as last sent to PortDisplay
}

// NewScreen returns the screen in a machine's memory, and clears it.
func NewScreen(memory *[1 << 16]byte) *Screen {
	s := &Screen{memory: memory}
	s.Clear()
	return s
}

// Clear blanks the screen, and shows the cursor in its first corner.
func (s *Screen) Clear() {
	s.blank(ScreenStart, Columns*Rows)
	s.moveTo(0, 0)
	s.setTop(0)
	s.showCursor()
}

// SetDisplayPort takes a byte for PortDisplay, and reports whether the picture has moved.
func (s *Screen) SetDisplayPort(value byte) (moved bool) {
	moved = s.shownTop != value%Rows
	s.shownTop = value % Rows
	return moved
}

// Cursor returns the cursor's column and row.
func (s *Screen) Cursor() image.Point {
	return image.Pt(int(s.memory[cursorColumnAt]%Columns), int(s.memory[cursorRowAt]%Rows))
}

// moveTo puts the cursor somewhere. Past an edge it comes back at the other.
func (s *Screen) moveTo(column, row int) {
	s.memory[cursorColumnAt] = byte(column) % Columns
	s.memory[cursorRowAt] = byte(row) % Rows
}

// CursorAddress returns the cursor's place in the screen's memory.
func (s *Screen) CursorAddress() uint16 {
	cursor := s.Cursor()
	memoryRow := (cursor.Y + int(s.memory[topRowAt])) % Rows
	return uint16(ScreenStart + memoryRow*Columns + cursor.X)
}

func (s *Screen) showCursor() { s.memory[s.CursorAddress()] |= inverse }

// HideCursor takes the cursor off the screen, until the next character is written.
func (s *Screen) HideCursor() { s.memory[s.CursorAddress()] &^= inverse }

func (s *Screen) setTop(row byte) {
	s.memory[topRowAt] = row % Rows
	s.SetDisplayPort(row)
}

func (s *Screen) blank(address uint16, count int) {
	for i := range count {
		s.memory[int(address)+i] = ' '
	}
}

// lineFeed moves the cursor down, or else scrolls.
func (s *Screen) lineFeed() {
	if cursor := s.Cursor(); cursor.Y < Rows-1 {
		s.moveTo(cursor.X, cursor.Y+1)
		return
	}
	top := s.memory[topRowAt] % Rows
	s.blank(ScreenStart+uint16(top)*Columns, Columns)
	s.setTop(top + 1)
}

func (s *Screen) newLine() {
	s.moveTo(0, s.Cursor().Y)
	s.lineFeed()
}

// place puts a byte at the cursor, and moves the cursor on.
func (s *Screen) place(char byte) {
	s.memory[s.CursorAddress()] = char
	if cursor := s.Cursor(); cursor.X < Columns-1 {
		s.moveTo(cursor.X+1, cursor.Y)
	} else {
		s.newLine()
	}
}

// Print shows flowing text, as PTDOS writes it. LF starts a new line, and tab and
// backspace move the cursor. Other control characters do nothing.
func (s *Screen) Print(text string) {
	const tabWidth = 8
	s.HideCursor()
	for _, char := range text {
		switch {
		case char == '\n':
			s.newLine()
		case char == '\b':
			s.moveTo(max(s.Cursor().X-1, 0), s.Cursor().Y)
		case char == '\t':
			for range tabWidth - s.Cursor().X%tabWidth {
				s.place(' ')
			}
		case char > '~':
			s.place('?')
		case char >= ' ':
			s.place(byte(char))
		}
	}
	s.showCursor()
}

// A Picture is a copy of the screen at one moment.
type Picture struct {
	memory [Columns * Rows]byte
	top    byte
	cursor image.Point
}

// CopyTo makes a picture equal to the screen.
func (s *Screen) CopyTo(p *Picture) {
	copy(p.memory[:], s.memory[ScreenStart:])
	p.top = s.shownTop
	p.cursor = s.Cursor()
}

// Frame returns the picture's characters.
func (p *Picture) Frame() video.Frame {
	frame := video.NewFrame(Columns, Rows)
	for y, row := range frame.Rows {
		codes := p.memory[(y+int(p.top))%Rows*Columns:]
		for x := range row {
			row[x] = video.Cell{Char: character(codes[x] &^ inverse), Inverse: codes[x]&inverse != 0}
		}
	}
	frame.Cursor = p.cursor
	if cell := &frame.Rows[p.cursor.Y][p.cursor.X]; cell.Inverse {
		cell.Inverse = false // the frame has a cursor of its own to show there
		frame.ShowCursor = true
	}
	return frame
}

// character returns what stands for a code. The Sol has a small symbol for each
// control code, and so has Unicode.
func character(code byte) rune {
	const controlSymbols, deleteSymbol = '␀', '␡'
	switch {
	case code < ' ':
		return controlSymbols + rune(code)
	case code == codeDelete:
		return deleteSymbol
	}
	return rune(code)
}
