package loadfile

// Hello returns the program on the sample disk. It greets its first parameter, and
// draws Sierpinski's triangle: the dots whose column and row have no bit in common.
func Hello() *Program {
	var c Code
	c.Jump(Always, "start")
	c.Text("Hello")

	c.Label("start")
	c.Words(0x7F23) // SC #35           Cls
	c.Point(12, "greeting")
	c.Words(
		0x7F59,         // SC #89           DString
		0x97E0,         // POP R0,@RR14     the number of parameters
		0x14E2,         // LDL RR2,@RR14    the first of them
		0xA101,         // LD R1,R0
		0xB311, 0x0002, // SLL R1,#2
		0x811F, //         ADD R15,R1       drops them all
		0x8D04, //         TEST R0
	)
	c.Jump(IfZero, "no name")
	c.Words(0x0A0A, 0x0303) // CPB RL2,#3   is it a text?
	c.Jump(IfNotZero, "no name")
	c.Words(
		0x8D78,         // CLR R7
		0x202F,         // LDB RL7,@RR2     its length
		0xA179,         // LD R9,R7
		0x3027, 0x0001, // LDB RH7,RR2(#1)  its offset
		0x302F, 0x0002, // LDB RL7,RR2(#2)
		0xA12A,         // LD R10,R2
		0xA17B,         // LD R11,R7
		0x2108, 0x0011, // LD R8,#17        the console
		0x7F0D, //         SC #13           WriteBytes
	)
	c.Jump(Always, "draw")
	c.Label("no name")
	c.Point(12, "world")
	c.Words(0x7F59) // SC #89

	c.Label("draw")
	c.Point(12, "explanation")
	c.Words(
		0x7F59, // SC #89
		0xBD81, // LDK R8,#1
		0x7F3D, // SC #61           SetAtr: draw in white
		0x8D38, // CLR R3           the row
	)
	c.Label("row")
	c.Words(0x8D28) // CLR R2       the column
	c.Label("dot")
	c.Words(
		0xA120, // LD R0,R2
		0x8730, // AND R0,R3
	)
	c.Jump(IfNotZero, "next")
	c.Words(
		0xA128,         // LD R8,R2         x is 128 + 2 * column + row
		0x8188,         // ADD R8,R8
		0x8138,         // ADD R8,R3
		0x0108, 0x0080, // ADD R8,#128
		0xA139, //         LD R9,R3         y is 16 + row
		0xA99F, //         INC R9,#16
		0x7F35, //         SC #53           MapXYC: put the pen there
		0xBD82, //         LDK R8,#2
		0xBD90, //         LDK R9,#0
		0x7F40, //         SC #64           NSetCX: set two dots
	)
	c.Label("next")
	c.Words(
		0xA920, // INC R2
		0xA727, // BIT R2,#7        has it reached 128?
	)
	c.Jump(IfZero, "dot")
	c.Words(
		0xA930, // INC R3
		0xA737, // BIT R3,#7
	)
	c.Jump(IfZero, "row")
	c.Words(
		0x8D58, // CLR R5           no error
		0x9E08, // RET
	)

	c.Label("greeting")
	c.Text("Hello, ")
	c.Label("world")
	c.Text("world")
	c.Label("explanation")
	c.Text("! This is Z8001 code, and it draws a triangle.\rWith -hardcopy FILE, sp saves the picture.\r")
	return c.Program()
}
