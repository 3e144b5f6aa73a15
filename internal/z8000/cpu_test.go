package z8000

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"
)

// loaded returns a processor with one segment, and a program at its start.
func loaded(fcw uint16, program ...uint16) *CPU {
	c := new(CPU)
	c.Map(0, new(Segment))
	c.SetFCW(fcw)
	for i, word := range program {
		c.Code[0].setWord(uint16(2*i), word)
	}
	return c
}

// The expected values are worked out from Zilog's manual. Each program runs in
// non-segmented system mode, with the stack at 200H and the bytes 1 to 8 at 100H.
func TestInstructions(t *testing.T) {
	type r = Registers
	type p = []uint16
	const c, z, s, v, d, h = flagC, flagZ, flagS, flagV, flagD, flagH
	for _, test := range []struct {
		name          string
		program       p
		before, after r
		flags         uint16
	}{
		{"ADD overflows", p{0x8110}, r{0x7FFF, 1}, r{0x8000, 1}, s | v},
		{"ADDB and DAB", p{0x0008, 0x2727, 0xB080}, r{0x85}, r{0x12}, c},
		{"SUBB and DAB", p{0x0208, 0x0101, 0xB080}, r{0x10}, r{0x09}, d | h},
		{"ADDL carries", p{0x1600, 0, 1}, r{0xFFFF, 0xFFFF}, r{}, c | z},
		{"SETFLG and ADC", p{0x8D81, 0xB510}, r{1, 2}, r{4, 2}, 0},
		{"COMFLG and SBC", p{0x8D85, 0xB710}, r{2, 2}, r{0xFFFF, 2}, c | s | h},
		{"CP with memory", p{0x4B00, 0x100}, r{0x0102}, r{0x0102}, z},
		{"CPB immediate", p{0x4C01, 0x100, 0x0202}, r{}, r{}, c | s},
		{"INC and DEC", p{0xA90F, 0xAB10}, r{1, 1}, r{17, 0}, z},
		{"NEG", p{0x8D02}, r{0x8000}, r{0x8000}, c | s | v},
		{"MULT", p{0x9920}, r{9, 0xFFFE, 0x7000}, r{0xFFFF, 0x2000, 0x7000}, c | s},
		{"MULTL", p{0x1800, 1, 0}, r{9, 9, 1, 0}, r{0, 1, 0, 0}, c},
		{"DIV", p{0x9B20}, r{0xFFFF, 0xFFF9, 2}, r{0xFFFF, 0xFFFD, 2}, s},
		{"DIV by zero", p{0x9B20}, r{1, 2}, r{1, 2}, z | v},
		{"DIV, one bit too large", p{0x9B20}, r{1, 0, 2}, r{0, 0x8000, 2}, c | v},
		{"DIVL, far too large", p{0x1A00, 0xFFFF, 0xFFFF}, r{0x8000}, r{0x8000}, v},
		{"EXTSB, EXTS and EXTSL", p{0xB130, 0xB12A, 0xB107}, r{3: 0x80}, r{0xFFFF, 0xFFFF, 0xFFFF, 0xFF80}, 0},
		{"ANDB has parity", p{0x0608, 0x0F0F}, r{0x33}, r{0x03}, v},
		{"OR, XOR and COM", p{0x8510, 0x0900, 1, 0x8D00}, r{1, 2}, r{0xFFFD, 2}, s},
		{"TESTL", p{0x9C08}, r{0x8000}, r{0x8000}, s},
		{"TESTL of BASIC", p{0x9C20}, r{1}, r{1}, z},
		{"TSET and TCC", p{0x8D06, 0xAF15}, r{0x8000}, r{0xFFFF, 1}, s},
		{"SET, RES and BIT", p{0xA50F, 0x2301, 0, 0xA702}, r{4, 2}, r{0x8000, 2}, z},
		{"RL by two", p{0xB302}, r{0x4001}, r{5}, c | v},
		{"RRCB", p{0x8D81, 0xB28C}, r{2}, r{0x81}, s | v},
		{"SLA", p{0xB309, 1}, r{0x4000}, r{0x8000}, s | v},
		{"SRLB", p{0xB281, 0xFFFB}, r{0xF0}, r{7}, c},
		{"SDAL", p{0xB30F, 0x0200}, r{0x8000, 0, 0xFFF0}, r{0xFFFF, 0x8000, 0xFFF0}, s},
		{"RLDB", p{0xBE89}, r{0x12, 0x34}, r{0x24, 0x31}, 0},
		{"RRDB", p{0xBC89}, r{0x12, 0x34}, r{0x41, 0x32}, 0},
		{"LDB short and LDK", p{0xC0AB, 0xBD17}, r{}, r{0xAB00, 7}, 0},
		{"LD ignores an odd address", p{0x2110}, r{0, 0x103}, r{0x0304, 0x103}, 0},
		{"LD indexed", p{0x6F10, 0x100, 0x5402, 0x100}, r{9, 2}, r{9, 2, 0x0102, 9}, 0},
		{"LD based", p{0x3310, 2, 0x7113, 0x0200}, r{9, 0x100, 2}, r{9, 0x100, 2, 9}, 0},
		{"LD immediate and CLRB", p{0x0D15, 0xABCD, 0x0C18, 0x2110}, r{0, 0x100}, r{0xCD, 0x100}, 0},
		{"LDR", p{0x3300, 0xFC, 0x3101, 0xF8}, r{9}, r{9, 9}, 0},
		{"LDA and LDAR", p{0x7610, 5, 0x3412, 6, 0x3403, 2}, r{0, 1}, r{6, 1, 7, 14}, 0},
		{"LDM", p{0x5C09, 1, 0x102, 0x5C01, 0x0202, 0x100}, r{8, 9}, r{8, 9, 0x0102, 8, 9}, 0},
		{"EX", p{0x6D00, 0x100, 0x6101, 0x100}, r{9}, r{0x0102, 9}, 0},
		{"PUSH and POPL", p{0x93F0, 0x0DF9, 7, 0x95F2}, r{9}, r{9, 0, 7, 9}, 0},
		{"LDIRB", p{0xBA11, 0x0320, 0x6100, 0x102}, r{0, 0x100, 0x101, 3}, r{0x0101, 0x103, 0x104}, v},
		{"LDD", p{0xBB19, 0x0328}, r{0, 0x100, 0x104, 3}, r{0, 0xFE, 0x102, 2}, 0},
		{"CPIRB", p{0xBA14, 0x0286}, r{3, 0x100, 8}, r{3, 0x103, 5}, z},
		{"CPSIR", p{0xBB16, 0x032E}, r{0, 0x100, 0x100, 2}, r{0, 0x104, 0x104}, v},
		{"TRIRB", p{0xB824, 0x0430, 0x6100, 0x100}, r{2: 0x100, 0x102, 2}, r{0x0405, 0x0500, 0x102, 0x102}, v},
		{"TRTIRB", p{0xB826, 0x043E}, r{2: 0x100, 0xFD, 8}, r{0, 0x0100, 0x103, 0xFD, 5}, 0},
		{"DJNZ and DBJNZ", p{0xA900, 0xF182, 0xFA03}, r{0, 3, 1}, r{3}, 0},
		{"JR and JP", p{0xE601, 0xBD01, 0x5E0E, 10, 0xBD11}, r{}, r{1}, 0},
		{"CALR, CALL and RET", p{0xDFFD, 0x5F00, 8, 0xE802, 0xA900, 0x9E08}, r{}, r{2}, 0},
		{"LDCTLB and RESFLG", p{0x8C89, 0x8DC3, 0x8C91}, r{0xFF}, r{0xFF, 0x3C}, s | v | d | h},
		{"EI, DI and LDCTL", p{0x7C04, 0x7C02, 0x7D02, 0x8D07}, r{}, r{0x5000}, 0},
		{"LDCTL of the normal stack", p{0x7D0F, 0x7D17}, r{9}, r{9, 9}, 0},
	} {
		t.Run(test.name, func(t *testing.T) {
			cpu := loaded(SystemMode, append(test.program, 0x7A00)...)
			copy(cpu.Data[0][0x100:], []byte{1, 2, 3, 4, 5, 6, 7, 8})
			cpu.R = test.before
			cpu.R[15] = 0x200
			test.after[15] = 0x200
			stop := cpu.Run(100)
			if stop.Cause != Halted || cpu.R != test.after || cpu.FCW()&allFlags != test.flags {
				t.Errorf("got %04X, flags %02X, %+v\nwant %04X, flags %02X",
					cpu.R[:], cpu.FCW()&allFlags, stop, test.after[:], test.flags)
			}
		})
	}
}

func TestStops(t *testing.T) {
	const both = Segmented | SystemMode
	for _, test := range []struct {
		fcw     uint16
		program []uint16
		want    Stop
	}{
		{0, []uint16{0x8D07, 0x7F2A}, Stop{SystemCall, 2, 0x7F2A, 0, 0}},
		{0, []uint16{0x3D10}, Stop{Privileged, 0, 0x3D10, 0, 0}},
		{0, []uint16{0x8E04}, Stop{Extended, 0, 0x8E04, 0, 0}},
		{0, []uint16{0x7800}, Stop{Undefined, 0, 0x7800, 0, 0}},
		{0, []uint16{0xE8FF}, Stop{Running, 0, 0xE8FF, 0, 0}},
		{both, []uint16{0x5E08, 0x0462}, Stop{NoCode, 0, 0x5E08, 0, At(4, 0x62)}},
		{both, []uint16{0x6100, 0x8500, 0x1234}, Stop{NoData, 0, 0x6100, 0, At(5, 0x1234)}},
		{both, []uint16{0x6F00, 0x0506}, Stop{NoData, 0, 0x6F00, 0, At(5, 6)}},
		{both, []uint16{0x3A04, 0x45}, Stop{NoPort, 0, 0x3A04, 0, 0x45}},
		{both, []uint16{0x3B06, 0x49}, Stop{NoPort, 0, 0x3B06, 0, 0x49}},
		// This LDIRB counts in its own pointer, and so never ends.
		{0, []uint16{0x2101, 0x100, 0xBA11, 0x0120}, Stop{Running, 4, 0xBA11, 0, 0}},
	} {
		if got := loaded(test.fcw, test.program...).Run(10); got != test.want {
			t.Errorf("%04X stops with %+v, want %+v", test.program, got, test.want)
		}
	}
}

// A program starts a task in normal mode, whose code and data lie in different
// memory under one segment number. The task makes a system call, which returns.
func TestModesSpacesAndTraps(t *testing.T) {
	c := loaded(Segmented|SystemMode,
		0x7900, 0x0004, // LDPS 0:0004
		0, 0, 0x8100, 0, // its FCW and PC
		0x7B00,        // the handler: IRET
		0, 0, 0, 0, 0, // up to the entry for SC
		0, Segmented|SystemMode, 0x8000, 12,
	)
	c.R[15] = 0x200
	c.Code[1] = &Segment{0x61, 0x00, 0, 0, 0x7F, 0x01, 0x7F, 0x02} // LD R0,0; SC #1; SC #2
	c.Data[1] = &Segment{0xAB, 0xCD}

	stop := c.Run(10)
	if stop.At != At(1, 4) || c.R[0] != 0xABCD || c.Stack() != At(1, 0) {
		t.Fatalf("the task stops with %+v, R0 %04X and its stack at %v", stop, c.R[0], c.Stack())
	}
	c.Trap(stop)
	if c.Pop() != 0x7F01 || c.Pop() != 0 || c.PopLong() != 0x81000006 || c.Stack() != 0x200 {
		t.Fatalf("the trap pushed % X", c.Data[0][0x1F8:0x200])
	}
	c.R[15] -= 8
	if stop := c.Run(10); stop.Instruction != 0x7F02 || c.FCW() != 0 {
		t.Errorf("after IRET the task stops with %+v and FCW %04X", stop, c.FCW())
	}
}

func TestPorts(t *testing.T) {
	c := loaded(SystemMode,
		0x3B15, 0x10, // SIN R1,10H
		0x3C18,         // INB RL0,@R1
		0x3F10,         // OUT @R1,R0
		0x2102, 0x0100, // LD R2,#100H
		0xBD32,         // LDK R3,#2
		0x3A10, 0x0320, // INIRB @R2,@R1,R3
		0xAB21,         // DEC R2,#2
		0x3B22, 0x0318, // OUTI @R1,@R2,R3
		0x7A00,
	)
	ports := &scriptedPorts{want: []transfer{
		{0x10, 0x20, "srw"}, {0x20, 5, "rb"}, {0x20, 5, "ww"}, {0x20, 1, "rb"}, {0x20, 2, "rb"}, {0x20, 0x0102, "ww"},
	}}
	c.Ports = ports
	c.Run(100)
	if !slices.Equal(ports.got, ports.want) {
		t.Errorf("got %v, want %v", ports.got, ports.want)
	}
}

func TestNoWordHasTwoEncodings(t *testing.T) {
	claimed := map[int]string{}
	for _, e := range encodings {
		for _, pattern := range strings.Fields(e.patterns) {
			expand(pattern, 0, func(word int) {
				if other, taken := claimed[word]; taken {
					t.Fatalf("%04X matches %s and %s", word, other, pattern)
				}
				claimed[word] = pattern
			})
		}
	}
}

func TestRunAllocatesNothing(t *testing.T) {
	c := loaded(0)
	everyInstruction := func() {
		for word := range 1 << 16 {
			c.R = Registers{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}
			c.SetFCW(SystemMode)
			c.SetPC(0)
			binary.BigEndian.PutUint32(c.Code[0][:], uint32(word)<<16|0x0F18)
			c.Run(1)
		}
	}
	if allocations := testing.AllocsPerRun(1, everyInstruction); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// FuzzRun holds that any bytes run without a panic, and that Run always returns.
func FuzzRun(f *testing.F) {
	f.Add(uint16(Segmented|SystemMode), []byte{0x76, 0x02, 0x81, 0, 0, 0, 0xBB, 0x21, 0x03, 0x40, 0x7F, 0})
	f.Add(uint16(0), []byte{0x1A, 0, 0xFF, 0xFF, 0xFF, 0xFF, 0xB3, 0x0D, 0, 0x80, 0xD0, 0x01})
	f.Fuzz(func(t *testing.T, fcw uint16, program []byte) {
		const count, longestRepeat = 100, 1 << 16
		c := loaded(fcw)
		c.Data[1] = c.Data[0]
		copy(c.Code[0][:], program)
		for range 10 {
			before := c.Executed
			stop := c.Run(count)
			ran := c.Executed - before
			if ran >= count+longestRepeat || stop.Cause == Running && ran < count {
				t.Fatalf("%d instructions ran, and then %+v", ran, stop)
			}
			if stop.Cause == SystemCall {
				c.Trap(stop)
			}
		}
	})
}
