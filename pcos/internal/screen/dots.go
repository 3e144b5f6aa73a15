package screen

import (
	"image"
	"image/color"
)

// The size of the screen in dots.
const (
	Width  = 512
	Height = 256
)

const (
	dotsPerByte = 8
	bytesPerRow = Width / dotsPerByte
)

// Bounds is the whole screen. Unless a comment says otherwise, the points and
// rectangles of this package count dots from its top left corner.
var Bounds = image.Rect(0, 0, Width, Height)

// A Color is the colour of a dot.
type Color byte

// The colours.
const (
	Black Color = iota
	White
)

// A bitmap holds the dots as the M20's video memory does: row by row from the top,
// with the leftmost dot of each byte in its highest bit.
type bitmap [Height * bytesPerRow]byte

// at returns a dot's colour. A dot off the screen is black.
func (b *bitmap) at(p image.Point) Color {
	if !p.In(Bounds) {
		return Black
	}
	return Color(b[p.Y*bytesPerRow+p.X/dotsPerByte] >> (7 - p.X%dotsPerByte) & 1)
}

// set colours a dot, if it is on the screen.
func (b *bitmap) set(p image.Point, c Color) {
	if p.In(Bounds) {
		b.setRun(p, 1, byte(c))
	}
}

// run returns the dots from p rightwards, in the lowest bits of a byte. There are
// at most eight of them, and all are on the screen.
func (b *bitmap) run(p image.Point, length int) byte {
	i := p.Y*bytesPerRow + p.X/dotsPerByte
	end := p.X%dotsPerByte + length
	pair := uint16(b[i]) << 8
	if end > dotsPerByte {
		pair |= uint16(b[i+1])
	}
	return byte(pair>>(16-end)) & lowBits(length)
}

// setRun is the inverse of run.
func (b *bitmap) setRun(p image.Point, length int, dots byte) {
	i := p.Y*bytesPerRow + p.X/dotsPerByte
	end := p.X%dotsPerByte + length
	mask := uint16(lowBits(length)) << (16 - end)
	pair := uint16(dots) << (16 - end) & mask
	b[i] = b[i]&^byte(mask>>8) | byte(pair>>8)
	if end > dotsPerByte {
		b[i+1] = b[i+1]&^byte(mask) | byte(pair)
	}
}

func lowBits(count int) byte { return byte(1<<count - 1) }

// solid returns eight dots of one colour.
func solid(c Color) byte { return byte(c) * 0xFF }

func (b *bitmap) fill(area image.Rectangle, c Color) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x += dotsPerByte {
			b.setRun(image.Pt(x, y), min(area.Max.X-x, dotsPerByte), solid(c))
		}
	}
}

// copyArea combines the dots of an area with those at another place, which may
// overlap it. With the action Set, it copies them.
func (b *bitmap) copyArea(from image.Rectangle, to image.Point, a Action) {
	wholeBytes := (from.Min.X|from.Max.X|to.X)%dotsPerByte == 0
	if a == Set && wholeBytes && to.Y <= from.Min.Y {
		// Scrolling takes this way, so it is worth being quick.
		for y := range from.Dy() {
			source := b[(from.Min.Y+y)*bytesPerRow+from.Min.X/dotsPerByte:][:from.Dx()/dotsPerByte]
			copy(b[(to.Y+y)*bytesPerRow+to.X/dotsPerByte:], source)
		}
		return
	}
	before := *b
	for y := range from.Dy() {
		for x := range from.Dx() {
			target := to.Add(image.Pt(x, y))
			b.set(target, a.combine(before.at(target), before.at(from.Min.Add(image.Pt(x, y)))))
		}
	}
}

// image returns an area as a picture whose colour indices are Colors.
func (b *bitmap) image(area image.Rectangle) *image.Paletted {
	img := NewImage(area.Size())
	for y := range area.Dy() {
		for x := range area.Dx() {
			img.SetColorIndex(x, y, uint8(b.at(area.Min.Add(image.Pt(x, y)))))
		}
	}
	return img
}

// NewImage returns a black picture whose colour indices are Colors.
func NewImage(size image.Point) *image.Paletted {
	return image.NewPaletted(image.Rectangle{Max: size}, color.Palette{Black: color.Black, White: color.White})
}

// An Action says how a new colour is combined with a dot's old one.
type Action int

// The actions, by the numbers that the system calls use.
const (
	Set    Action = iota // the new colour
	Xor                  // the old colour, inverted if the new one is white
	And                  // white if both are
	Invert               // the old colour inverted, whatever the new one is
	Or                   // white if either is
	Erase                // the window's background
)

// combine returns a dot's colour after an action. This is for copying areas,
// where Erase gives the negative of what is copied, as on the original.
func (a Action) combine(old, ink Color) Color {
	switch a {
	case Set:
		return ink
	case Xor:
		return old ^ ink
	case And:
		return old & ink
	case Or:
		return old | ink
	case Erase:
		return ink ^ White
	}
	return old ^ White
}
