package pcos

import "image"

// screenCalls are the calls for text cursors and windows.
var screenCalls = []systemCall{
	{35, "Cls", "", "", (*processor).cls},
	{36, "ChgCur0", "r8 r9", "", (*processor).moveTextCursor},
	{37, "ChgCur1", "r8 r9", "", (*processor).moveGraphicCursor},
	{38, "ChgCur2", "r8", "", setBlinkRate(TextCursor)},
	{39, "ChgCur3", "r8", "", setBlinkRate(GraphicCursor)},
	{40, "ChgCur4", "rr8", "", setCursorShape(TextCursor)},
	{41, "ChgCur5", "rr8", "", setCursorShape(GraphicCursor)},
	{42, "ReadCur0", "rr10", "r7 r8 r9", readCursor(TextCursor)},
	{43, "ReadCur1", "rr10", "r7 r8 r9", readCursor(GraphicCursor)},
	{44, "SelectCur", "r8", "", (*processor).selectCursor},
	{45, "GrfInit", "", "r8 rr10", (*processor).grfInit},
	{46, "PaletteSet", "r8 r9 r10 r11", "", (*processor).setPalette},
	{47, "DefineWindow", "r8 r9 r10 r12", "r11", (*processor).defineWindow},
	{48, "SelectWindow", "r8", "", (*processor).selectWindow},
	{49, "ReadWindow", "", "r7 r8 r9 r10 r11", (*processor).readWindow},
	{50, "ChgWindow", "r8 r9", "", (*processor).changeWindow},
	{51, "CloseWindow", "r8", "", (*processor).closeWindow},
	{111, "ShowControlCodes", "r8", "", (*processor).showControlCodes},
	{113, "CloseAllWindows", "", "", (*processor).closeAllWindows},
	{115, "ClearText", "r10 r11 r12 r13", "", (*processor).clearText},
	{116, "ScrollText", "r6 r7 r8 r9 r10 r11 r12 r13", "", (*processor).scrollText},
}

// outsideWindow is the result of moving the text cursor out of its window. It is
// release 2.0's number for an error in a parameter, which release 4.1a kept here.
const outsideWindow resultCode = 90

// signed returns a register as a number that may be negative.
func (p *processor) signed(register int) int { return int(int16(p.R[register])) }

// point returns a register and the next one as x and y, or as a column and a row.
func (p *processor) point(register int) image.Point {
	return image.Pt(p.signed(register), p.signed(register+1))
}

func (p *processor) setPoint(register int, to image.Point) {
	p.R[register] = uint16(to.X)
	p.R[register+1] = uint16(to.Y)
}

func (p *processor) cls() error {
	p.sys.clearWindow()
	return nil
}

func (p *processor) moveTextCursor() error {
	if p.sys.moveCursor(TextCursor, p.point(8)) != nil {
		return outsideWindow
	}
	return nil
}

func (p *processor) moveGraphicCursor() error {
	if !p.sys.ScaleXY(p.point(8)) {
		return nil // the original ignores a point outside the window
	}
	return p.sys.moveCursor(GraphicCursor, p.point(8))
}

func setBlinkRate(kind CursorKind) func(*processor) error {
	return func(p *processor) error {
		p.sys.cursorMark(kind).BlinkRate = int(p.R[8])
		return nil
	}
}

func setCursorShape(kind CursorKind) func(*processor) error {
	return func(p *processor) error {
		shape := p.sys.cursorMark(kind).Shape[:]
		copy(shape, p.memory.Read(p.R.Address(8), len(shape)))
		p.sys.display.changed()
		return nil
	}
}

func readCursor(kind CursorKind) func(*processor) error {
	return func(p *processor) error {
		c := p.sys.ReadCursor(kind)
		p.memory.Write(p.R.Address(10), c.Shape[:])
		p.R[7] = uint16(c.BlinkRate)
		p.setPoint(8, image.Pt(c.X, c.Y))
		return nil
	}
}

func (p *processor) selectCursor() error {
	_ = p.sys.SelectCursor(CursorKind(p.R[8])) // the original ignores a number that is no cursor
	return nil
}

func (p *processor) grfInit() error {
	const blackAndWhite = 0
	p.sys.GrfInit()
	p.R[8] = blackAndWhite
	p.R.SetLong(10, graphicsBlock.Pointer())
	return nil
}

// setPalette chooses four of the eight colours for a colour screen. As on the
// original, it has no effect on a black and white one.
func (p *processor) setPalette() error { return nil }

func (p *processor) defineWindow() error {
	side, place := Side(p.R[8]), p.signed(9)
	spacing := Spacing{CharWidth: int(p.R[12]), LineHeight: int(p.R[10])}
	number := p.sys.ReadWindow().Number
	var err error
	if side == TopSide && place == 0 {
		err = p.sys.SetSpacing(spacing)
	} else {
		number, err = p.sys.DefineWindow(side, place, spacing)
	}
	if err != nil {
		number = -1
	}
	p.R[11] = uint16(number)
	return err
}

func (p *processor) selectWindow() error { return p.sys.SelectWindow(int(p.R[8])) }

func (p *processor) readWindow() error {
	const dotsPerByte = 8
	w := p.sys.ReadWindow()
	p.R[7] = uint16(w.Number)
	p.R[8] = uint16(w.Width / dotsPerByte)
	p.R[9] = uint16(w.Height)
	p.R[10] = uint16(w.Foreground)
	p.R[11] = uint16(w.Background)
	return nil
}

func (p *processor) changeWindow() error { return p.sys.ChgWindow(Color(p.R[8]), Color(p.R[9])) }

func (p *processor) closeWindow() error {
	_ = p.sys.CloseWindow(int(p.R[8])) // the original ignores a window that is not open
	return nil
}

func (p *processor) closeAllWindows() error {
	p.sys.CloseAllWindows()
	return nil
}

func (p *processor) showControlCodes() error {
	p.sys.ShowControlCodes(p.R[8] != 0)
	return nil
}

// cells returns the rectangle whose corner is in one pair of registers, and whose
// size is in r12 and r13.
func (p *processor) cells(corner int) image.Rectangle {
	return image.Rectangle{p.point(corner), p.point(corner).Add(p.point(12))}
}

func (p *processor) clearText() error { return p.sys.ClearText(p.cells(10)) }

// scrollText ignores r6, which chooses among the bit planes of a colour screen.
func (p *processor) scrollText() error {
	return p.sys.combineText(p.cells(8), p.point(10), p.action(7))
}
