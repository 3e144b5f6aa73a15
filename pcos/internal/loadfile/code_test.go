package loadfile

import (
	"bytes"
	"image"
	"testing"

	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/memory"
)

func TestCodeFindsItsLabels(t *testing.T) {
	var c Code
	c.Label("start")
	c.Jump(IfZero, "end")
	c.Point(12, "start")
	c.Text("ab")
	c.Label("end")
	c.Jump(Always, "start")
	want := []byte{0, mainOnly, 0xE6, 4, 0x34, 12, 0xFF, 0xFA, 'a', 'b', 0, 0, 0xE8, 0xFA}
	if got := c.Program().Blocks[0].Data; !bytes.Equal(got, want) {
		t.Errorf("the code is % X, want % X", got, want)
	}
}

// Sierpinski's triangle of 128 rows has 3 to the power of 7 dots.
func TestHelloDrawsItsTriangle(t *testing.T) {
	const movePen, returnInstruction = 0x7F35, 0x9E08
	m := memory.New()
	hello, err := Hello().Load(m, 1)
	if err != nil || hello.Title != "Hello" {
		t.Fatalf("loading gives %+v, %v", hello, err)
	}
	cpu := z8000.CPU{Memory: m.Segments}
	cpu.SetFCW(z8000.Segmented | z8000.SystemMode)
	cpu.R.SetLong(14, z8000.At(memory.SystemSegment, 0x100).Pointer()) // zeros, so no parameters
	cpu.SetPC(hello.Main)

	dots := map[image.Point]bool{}
	stop := cpu.Run(1000)
	for ; stop.Cause == z8000.SystemCall || stop.Cause == z8000.Running; stop = cpu.Run(1000) {
		if stop.Instruction == movePen {
			dots[image.Pt(int(cpu.R[8]), int(cpu.R[9]))] = true
		}
	}
	if stop.Instruction != returnInstruction || len(dots) != 2187 || !dots[image.Pt(255, 143)] {
		t.Errorf("it draws %d dots, and stops with %+v", len(dots), stop)
	}
}
