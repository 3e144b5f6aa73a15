package pcos

import (
	"image"
	"image/color"

	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/screen"
)

// graphicsCalls are the calls that move the pen and draw with it.
var graphicsCalls = []systemCall{
	{52, "ScaleXY", "r8 r9", "r10", (*processor).scaleXY},
	{53, "MapXYC", "r8 r9", "", (*processor).mapXYC},
	{54, "MapCXY", "", "r8 r9", (*processor).mapCXY},
	{55, "FetchC", "", "r8 r9", (*processor).fetchC},
	{56, "StoreC", "r8 r9", "", (*processor).storeC},
	{57, "UpC", "", "", penMove((*System).UpC)},
	{58, "DownC", "", "", penMove((*System).DownC)},
	{59, "LeftC", "", "", penMove((*System).LeftC)},
	{60, "RightC", "", "", penMove((*System).RightC)},
	{61, "SetAtr", "r8", "", (*processor).setAtr},
	{62, "SetC", "r8", "", (*processor).setC},
	{63, "ReadC", "", "r8", (*processor).readC},
	{64, "NSetCX", "r8 r9", "", (*processor).nSetCX},
	{65, "NSetCY", "r8 r9", "", (*processor).nSetCY},
	{66, "NRead", "r8 r9 rr10", "", (*processor).nRead},
	{67, "NWrite", "r7 r8 r9 rr10", "", (*processor).nWrite},
	{68, "PntInit", "r8 r9", "", (*processor).pntInit},
	{69, "TDownC", "", "r8", (*processor).tDownC},
	{70, "TUpC", "", "r8", (*processor).tUpC},
	{71, "ScanL", "", "r9 r10 r11", (*processor).scanL},
	{72, "ScanR", "r8", "rr6 r8 r9 r10 r11", (*processor).scanR},
}

// action returns the action in a register. Every number above the last means the last.
func (p *processor) action(register int) Action { return min(Action(p.R[register]), ActionErase) }

func (p *processor) scaleXY() error {
	p.R[10] = wordFor(p.sys.ScaleXY(p.point(8)))
	return nil
}

func (p *processor) mapXYC() error {
	p.sys.MapXYC(p.point(8))
	return nil
}

func (p *processor) mapCXY() error {
	p.setPoint(8, p.sys.MapCXY())
	return nil
}

func (p *processor) setPen(register int, pen Pen) {
	p.R[register] = pen.Offset
	p.R[register+1] = pen.Mask
}

func (p *processor) fetchC() error {
	p.setPen(8, p.sys.FetchC())
	return nil
}

func (p *processor) storeC() error {
	p.sys.StoreC(Pen{Offset: p.R[8], Mask: p.R[9]})
	return nil
}

func penMove(move func(*System)) func(*processor) error {
	return func(p *processor) error {
		move(p.sys)
		return nil
	}
}

func (p *processor) setAtr() error { return p.sys.SetAtr(Color(p.R[8])) }

func (p *processor) setC() error { return p.sys.SetC(p.action(8)) }

func (p *processor) readC() error {
	p.R[8] = uint16(p.sys.ReadC())
	return nil
}

func (p *processor) nSetCX() error { return p.sys.NSetCX(int(p.R[8]), p.action(9)) }

func (p *processor) nSetCY() error { return p.sys.NSetCY(int(p.R[8]), p.action(9)) }

func (p *processor) pntInit() error { return p.sys.PntInit(Color(p.R[8]), Color(p.R[9])) }

func (p *processor) tDownC() error {
	p.R[8] = wordFor(p.sys.TDownC())
	return nil
}

func (p *processor) tUpC() error {
	p.R[8] = wordFor(p.sys.TUpC())
	return nil
}

func (p *processor) setScan(scan Scan) {
	p.R[9] = uint16(scan.Filled)
	p.R[10] = wordFor(scan.AtEdge)
	p.R[11] = wordFor(scan.Changed)
}

func (p *processor) scanL() error {
	p.setScan(p.sys.ScanL())
	return nil
}

func (p *processor) scanR() error {
	scan := p.sys.ScanR(int(p.R[8]))
	if scan.Filled > 0 {
		p.setPen(6, scan.First)
	}
	p.R[8] = uint16(scan.SkipLeft)
	p.setScan(scan)
	return nil
}

// A picture in a program's memory starts with three words: its width, its height,
// and a word for colour screens, which is 0. Its rows follow from the top, each
// padded to whole words, with the leftmost dot in the highest bit.
const (
	pictureWidthCell  = 0
	pictureHeightCell = 2
	pictureColorCell  = 4
	pictureHeaderSize = 6
)

// pictureRow returns the address of a row of a picture in memory, and its length.
func pictureRow(picture z8000.Address, width, y int) (at z8000.Address, length int) {
	length = (width + 15) / 16 * 2
	return picture.Add(pictureHeaderSize + y*length), length
}

func (p *processor) nRead() error {
	width, height, buffer := int(p.R[8]), int(p.R[9]), p.R.Address(10)
	picture, err := p.sys.NRead(width, height)
	if err != nil {
		return err
	}
	p.memory.SetWord(buffer.Add(pictureWidthCell), uint16(width))
	p.memory.SetWord(buffer.Add(pictureHeightCell), uint16(height))
	p.memory.SetWord(buffer.Add(pictureColorCell), 0)
	for y := range height {
		at, length := pictureRow(buffer, width, y)
		row := make([]byte, length)
		for x := range width {
			if picture.At(x, y) == color.White {
				row[x/8] |= 0x80 >> (x % 8)
			}
		}
		p.memory.Write(at, row)
	}
	return nil
}

// nWrite draws no more of the picture than the width and height in r8 and r9.
func (p *processor) nWrite() error {
	buffer := p.R.Address(10)
	width := int(p.memory.Word(buffer.Add(pictureWidthCell)))
	height := int(p.memory.Word(buffer.Add(pictureHeightCell)))
	drawn := image.Rect(0, 0, width, height).Intersect(image.Rectangle{Max: p.point(8)}).Intersect(screen.Bounds)
	picture := screen.NewImage(drawn.Size())
	for y := range picture.Rect.Dy() {
		row := p.memory.Read(pictureRow(buffer, width, y))
		for x := range picture.Rect.Dx() {
			picture.SetColorIndex(x, y, row[x/8]>>(7-x%8)&1)
		}
	}
	return p.sys.NWrite(picture, p.action(7))
}
