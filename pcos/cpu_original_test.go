package pcos

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/memory"
	"example.com/dosfamily/pcos/internal/screen"
)

// An originalKernel is the PCOS.SAV of the 4.1a system disk, running on our Z8001
// with just enough of its start-up done for the screen's calls to work.
type originalKernel struct {
	z8000.CPU
	t *testing.T
}

// noPorts stands for hardware that ignores all output and gives all ones, which
// means a black and white screen.
type noPorts struct{}

func (noPorts) In(z8000.Port) uint16   { return 0xFFFF }
func (noPorts) Out(z8000.Port, uint16) {}

// callerSegment holds the test's buffers, and the instructions that call the kernel.
const callerSegment = 10

func startOriginalKernel(t *testing.T, file []byte) *originalKernel {
	k := &originalKernel{t: t}
	k.Ports = noPorts{}
	for segment := range 16 {
		k.Map(segment, new(z8000.Segment))
	}
	const headerSize = 18
	parts := int(binary.BigEndian.Uint16(file[headerSize-2:]))
	file = file[headerSize:]
	for range parts {
		at := z8000.FromPointer(binary.BigEndian.Uint32(file))
		size := 2 * int(binary.BigEndian.Uint16(file[4:]))
		copy(k.Data[at.Segment()][at.Offset():], file[6:6+size])
		file = file[6+size:]
	}
	k.SetFCW(systemFCW)
	k.runBetween(z8000.At(6, 0x8004), z8000.At(6, 0x8046)) // the stack, the traps and the heap
	k.runBetween(z8000.At(6, 0x804E), z8000.At(6, 0x8054)) // the cursor
	k.Data[memory.SystemSegment][0x1FAD] = 0               // output is not held up by Ctrl-S
	k.runBetween(z8000.At(6, 0x8064), z8000.At(6, 0x806A)) // the devices
	k.runBetween(z8000.At(6, 0x807A), z8000.At(6, 0x8086)) // the screen and its first window
	return k
}

func (k *originalKernel) runBetween(from, to z8000.Address) {
	k.SetPC(from)
	for steps := 0; k.PC() != to; steps++ {
		switch stop := k.Run(1); {
		case stop.Cause == z8000.SystemCall:
			k.Trap(stop)
		case stop.Cause != z8000.Running || steps > 2_000_000:
			k.t.Fatalf("the original kernel stopped: %+v", stop)
		}
	}
}

func (k *originalKernel) call(number int, registers z8000.Registers) {
	copy(k.R[:14], registers[:])
	copy(k.Data[callerSegment][:], []byte{0x7F, byte(number)})
	k.runBetween(z8000.At(callerSegment, 0), z8000.At(callerSegment, 2))
}

// tidyAfter removes the rubbish that two of the original's calls leave behind.
func (k *originalKernel) tidyAfter(number int, given z8000.Registers) {
	switch number {
	case 71: // ScanL spoils a register.
		k.R[8] = given[8]
	case 66: // NRead pads each row with the dots that are next to the picture.
		width := int(given[8])
		for y := range int(given[9]) {
			row, length := pictureRow(buffer, width, y)
			for x := width; x < length*8; x++ {
				k.Data[callerSegment][row.Add(x/8).Offset()] &^= 0x80 >> (x % 8)
			}
		}
	}
}

// dots returns the video memory, after taking the cursor off the screen.
func (k *originalKernel) dots() []byte {
	back := z8000.At(callerSegment, 0)
	k.PushLong(back.Pointer())
	k.runBetween(z8000.At(0, 0x0DE0), back)
	return k.Data[memory.ScreenSegment][:screen.Width*screen.Height/8]
}

// font returns the kernel's font, which holds the top rows of all glyphs, then their
// second rows, and so on.
func (k *originalKernel) font() *screen.Font {
	data := k.Data[memory.SystemSegment]
	start := int(binary.BigEndian.Uint16(data[0x26E0:]))
	glyphs := int(data[0x26E2])
	font := new(screen.Font)
	for code := ' '; code <= '~'; code++ {
		for row := range screen.GlyphHeight {
			font[code][row] = data[start+row*glyphs+int(code)]
		}
	}
	return font
}

// A comparison makes the same calls of the original kernel and of our system.
type comparison struct {
	*rand.Rand
	original *originalKernel
	ours     *processor
	made     []string
}

// buffer is where both keep pictures and the shapes of cursors.
var buffer = z8000.At(callerSegment, 0x100)

const bufferSize = 0x400

// call makes one call, and compares the registers and the dots afterwards.
func (c *comparison) call(number int, registers z8000.Registers) {
	t := c.original.t
	c.made = append(c.made, fmt.Sprintf("call %d with r6 to r13 = %d", number, registers[6:14]))
	c.original.call(number, registers)
	c.ours.R = registers
	if err := c.ours.call(number); err != nil {
		t.Fatal(err)
	}
	c.original.tidyAfter(number, registers)
	last := strings.Join(c.made[max(len(c.made)-12, 0):], "\n")
	if got, want := c.ours.R[5:14], c.original.R[5:14]; !slices.Equal(got, want) {
		t.Fatalf("r5 to r13 are %d, want %d, after\n%s", got, want, last)
	}
	for i, want := range c.original.dots() {
		if got := c.ours.sys.display.screen.Memory()[i]; got != want {
			t.Fatalf("row %d, byte %d is %08b, want %08b, after\n%s", i/64, i%64, got, want, last)
		}
	}
	if !bytes.Equal(c.ours.memory.Read(buffer, bufferSize), c.original.Data[callerSegment][buffer.Offset():][:bufferSize]) {
		t.Fatalf("the buffers differ after\n%s", last)
	}
}

// upTo returns a random number from 0 to limit.
func (c *comparison) upTo(limit int) uint16 { return uint16(c.IntN(limit + 1)) }

func (c *comparison) changeWindows() {
	type registers = z8000.Registers
	w := c.ours.sys.ReadWindow()
	height := []uint16{0, 0, 10, 13, 16, 17}[c.IntN(6)]
	width := []uint16{0, 0, 6, 8, 8, 7}[c.IntN(6)]
	switch c.IntN(20) {
	case 0, 1, 2:
		if w.Height > 1 { // the original can halve a single row of dots, and we cannot
			c.call(47, registers{8: c.upTo(1), 9: c.upTo(w.Height+2) - 1, 10: height, 12: width})
		}
	case 3, 4, 5:
		c.call(47, registers{8: 2 + c.upTo(2), 9: c.upTo(w.Columns+2) - 1, 10: height, 12: width})
	case 6:
		c.call(47, registers{10: height, 12: width})
	case 7, 8, 9:
		c.call(51, registers{8: c.upTo(7)})
	case 10:
		c.call(35, registers{})
	case 13:
		// The original's calls 45 and 113 lose count, and leave some windows open.
		for number := range uint16(screen.MaxWindows) {
			c.call(51, registers{8: number + 1})
		}
		c.call([]int{45, 113}[c.IntN(2)], registers{})
	case 11, 12:
		// Black on black is left out, in which the original does not always draw text.
		foreground := c.upTo(8)
		c.call(50, registers{8: foreground, 9: max(c.upTo(1), wordFor(foreground == 0))})
	default:
		c.call(48, registers{8: c.upTo(7)})
	}
	c.call(49, registers{})
}

func (c *comparison) printText() {
	type registers = z8000.Registers
	const consoleStream = 17
	w := c.ours.sys.ReadWindow()
	c.call(36, registers{8: c.upTo(w.Columns + 1), 9: c.upTo(w.Rows + 1)})
	c.call(37, registers{8: c.upTo(w.Width + 9), 9: c.upTo(w.Height + 9)})
	for range 12 {
		const codes = "Hello, M20 {gy}_\r\n\n\b\x1E\x01\t"
		code := codes[c.IntN(len(codes))]
		if code != '\t' || w.Columns > 8 && w.Rows > 0 { // the original can loop for ever otherwise
			c.call(11, registers{7: uint16(code), 8: consoleStream})
		}
	}
	shape := buffer.Add(bufferSize - screen.ShapeHeight).Pointer()
	c.call(42+c.IntN(2), registers{10: uint16(shape >> 16), 11: uint16(shape)})
	// The original moves the wrong dots in a window that starts in the middle of a word.
	if w.Rows > 0 && c.ours.sys.display.window().Bounds().Min.X%16 == 0 {
		column, row := 1+c.upTo(w.Columns-1), 1+c.upTo(w.Rows-1)
		columns, rows := 1+c.upTo(w.Columns-int(column)+1), 1+c.upTo(min(w.Rows-int(row)+1, 2))
		c.call(116, registers{6: 1, 7: c.upTo(5), 8: column, 9: row, 10: 1 + c.upTo(3), 11: 1 + c.upTo(3), 12: columns, 13: rows})
		c.call(115, registers{10: column, 11: row, 12: columns, 13: rows})
	}
}

func (c *comparison) draw() {
	type registers = z8000.Registers
	w := c.ours.sys.ReadWindow()
	x, y := c.upTo(w.Width-1), c.upTo(w.Height-1)
	right, below := w.Width-int(x), int(y)+1
	picture := registers{7: c.upTo(5), 8: 1 + c.upTo(min(right-1, 60)), 9: 1 + c.upTo(min(below-1, 30))}
	picture.SetLong(10, buffer.Pointer())

	c.call(52, registers{8: c.upTo(w.Width+50) - 20, 9: c.upTo(w.Height+50) - 20})
	c.call(53, registers{8: x, 9: y})
	switch c.IntN(9) {
	case 0:
		c.call(61, registers{8: c.upTo(8)})
		c.call(62, registers{8: c.upTo(6)})
		c.call(63, registers{})
	case 1:
		c.call(64, registers{8: c.upTo(right), 9: c.upTo(5)})
	case 2:
		c.call(65, registers{8: c.upTo(below), 9: c.upTo(5)})
	case 3:
		c.call(66, picture)
	case 4:
		c.call(67, picture)
	case 5:
		c.call(57+c.IntN(4), registers{})
	case 6:
		c.call(69+c.IntN(2), registers{})
	default:
		c.call(68, registers{8: c.upTo(2), 9: c.upTo(2)})
		c.call(71+c.IntN(2), registers{8: c.upTo(40)})
	}
	c.call(55, registers{})
}

// readFirstPicture fills the buffer, since the original runs wild on a picture of no size.
func (c *comparison) readFirstPicture() {
	picture := z8000.Registers{8: 1, 9: 1}
	picture.SetLong(10, buffer.Pointer())
	c.call(66, picture)
}

// TestScreenCallsAgreeWithTheOriginal makes random calls for text, windows and
// graphics, of our system and of the original kernel.
func TestScreenCallsAgreeWithTheOriginal(t *testing.T) {
	drive, err := fs.Open(corpus.Disks(t, "pcos", "pcos4.img"), "pcos4.img", Format)
	if err != nil {
		t.Fatal(err)
	}
	file, err := drive.Read(systemFileName)
	if err != nil {
		t.Fatal(err)
	}
	seeds := uint64(5)
	if corpus.Thorough() {
		seeds = 100
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s := New(Config{Release: Release41})
			c := comparison{
				Rand:     rand.New(rand.NewPCG(seed, 0)),
				original: startOriginalKernel(t, file),
				ours:     &processor{ctx: t.Context(), sys: s, programs: programsOf(s), memory: programsOf(s).memory},
			}
			s.display.setFont(c.original.font())
			c.call(45, z8000.Registers{})
			c.readFirstPicture()
			for range 100 {
				c.changeWindows()
				c.printText()
				c.draw()
				c.draw()
			}
		})
	}
}
