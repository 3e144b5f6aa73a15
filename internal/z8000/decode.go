package z8000

import (
	"strings"
	"sync"
)

// An operation carries out an instruction whose first word has been fetched.
type operation func(c *CPU, op instruction)

// An encoding gives the first words that lead to an operation. Each pattern is
// four hexadecimal digits, where x is any digit and n any but 0.
type encoding struct {
	patterns string
	run      operation
}

// encodings is the instruction set. The comments have Zilog's mnemonics.
var encodings = []encoding{
	// Loads
	{"20xx 60xx A0xx", load[uint8]},          // LDB
	{"21xx 61xx A1xx", load[uint16]},         // LD
	{"14xx 54xx 94xx", load[uint32]},         // LDL
	{"2Enx 6Exx", store[uint8]},              // LDB
	{"2Fnx 6Fxx", store[uint16]},             // LD
	{"1Dnx 5Dxx", store[uint32]},             // LDL
	{"0Cn5 4Cx5", storeImmediate[uint8]},     // LDB
	{"0Dn5 4Dx5", storeImmediate[uint16]},    // LD
	{"30nx 70nx", loadBased[uint8]},          // LDB
	{"31nx 71nx", loadBased[uint16]},         // LD
	{"35nx 75nx", loadBased[uint32]},         // LDL
	{"32nx 72nx", storeBased[uint8]},         // LDB
	{"33nx 73nx", storeBased[uint16]},        // LD
	{"37nx 77nx", storeBased[uint32]},        // LDL
	{"300x", loadRelative[uint8]},            // LDRB
	{"310x", loadRelative[uint16]},           // LDR
	{"350x", loadRelative[uint32]},           // LDRL
	{"320x", storeRelative[uint8]},           // LDRB
	{"330x", storeRelative[uint16]},          // LDR
	{"370x", storeRelative[uint32]},          // LDRL
	{"Cxxx", loadShortByte},                  // LDB
	{"BDxx", loadConstant},                   // LDK
	{"76xx", loadAddress},                    // LDA
	{"34nx 74nx", loadBasedAddress},          // LDA
	{"340x", loadRelativeAddress},            // LDAR
	{"1Cn1 5Cx1", loadMultiple},              // LDM
	{"1Cn9 5Cx9", storeMultiple},             // LDM
	{"0Cn8 4Cx8 8Cx8", clearOperand[uint8]},  // CLRB
	{"0Dn8 4Dx8 8Dx8", clearOperand[uint16]}, // CLR
	{"2Cnx 6Cxx ACxx", exchange[uint8]},      // EXB
	{"2Dnx 6Dxx ADxx", exchange[uint16]},     // EX
	{"13nn 53nx 93nx", pushOperand[uint16]},  // PUSH
	{"11nn 51nx 91nx", pushOperand[uint32]},  // PUSHL
	{"0Dn9", pushImmediate},                  // PUSH
	{"17nn 57nx 97nx", popOperand[uint16]},   // POP
	{"15nn 55nx 95nx", popOperand[uint32]},   // POPL

	// Arithmetic
	{"00xx 40xx 80xx", add[uint8]},          // ADDB
	{"01xx 41xx 81xx", add[uint16]},         // ADD
	{"16xx 56xx 96xx", add[uint32]},         // ADDL
	{"B4xx", addWithCarry[uint8]},           // ADCB
	{"B5xx", addWithCarry[uint16]},          // ADC
	{"02xx 42xx 82xx", subtract[uint8]},     // SUBB
	{"03xx 43xx 83xx", subtract[uint16]},    // SUB
	{"12xx 52xx 92xx", subtract[uint32]},    // SUBL
	{"B6xx", subtractWithCarry[uint8]},      // SBCB
	{"B7xx", subtractWithCarry[uint16]},     // SBC
	{"0Axx 4Axx 8Axx", compare[uint8]},      // CPB
	{"0Bxx 4Bxx 8Bxx", compare[uint16]},     // CP
	{"10xx 50xx 90xx", compare[uint32]},     // CPL
	{"0Cn1 4Cx1", compareImmediate[uint8]},  // CPB
	{"0Dn1 4Dx1", compareImmediate[uint16]}, // CP
	{"28nx 68xx A8xx", increment[uint8]},    // INCB
	{"29nx 69xx A9xx", increment[uint16]},   // INC
	{"2Anx 6Axx AAxx", decrement[uint8]},    // DECB
	{"2Bnx 6Bxx ABxx", decrement[uint16]},   // DEC
	{"0Cn2 4Cx2 8Cx2", negate[uint8]},       // NEGB
	{"0Dn2 4Dx2 8Dx2", negate[uint16]},      // NEG
	{"19xx 59xx 99xx", multiply[uint16]},    // MULT
	{"18xx 58xx 98xx", multiply[uint32]},    // MULTL
	{"1Bxx 5Bxx 9Bxx", divide[uint16]},      // DIV
	{"1Axx 5Axx 9Axx", divide[uint32]},      // DIVL
	{"B1x0", extendByte},                    // EXTSB
	{"B1xA", extendSign[uint16]},            // EXTS
	{"B1x7", extendSign[uint32]},            // EXTSL
	{"B0x0", decimalAdjust},                 // DAB

	// Logic and bits
	{"06xx 46xx 86xx", and[uint8]},         // ANDB
	{"07xx 47xx 87xx", and[uint16]},        // AND
	{"04xx 44xx 84xx", or[uint8]},          // ORB
	{"05xx 45xx 85xx", or[uint16]},         // OR
	{"08xx 48xx 88xx", xor[uint8]},         // XORB
	{"09xx 49xx 89xx", xor[uint16]},        // XOR
	{"0Cn0 4Cx0 8Cx0", complement[uint8]},  // COMB
	{"0Dn0 4Dx0 8Dx0", complement[uint16]}, // COM
	{"0Cn4 4Cx4 8Cx4", test[uint8]},        // TESTB
	{"0Dn4 4Dx4 8Dx4", test[uint16]},       // TEST
	{"1Cn8 5Cx8 9Cx8", test[uint32]},       // TESTL
	{"9Cx0", test[uint32]},                 // TESTL, as Olivetti's BASIC has it
	{"0Cn6 4Cx6 8Cx6", testAndSet[uint8]},  // TSETB
	{"0Dn6 4Dx6 8Dx6", testAndSet[uint16]}, // TSET
	{"AExx", testCondition[uint8]},         // TCCB
	{"AFxx", testCondition[uint16]},        // TCC
	{"26xx 66xx A6xx", testBit[uint8]},     // BITB
	{"27xx 67xx A7xx", testBit[uint16]},    // BIT
	{"24xx 64xx A4xx", setBit[uint8]},      // SETB
	{"25xx 65xx A5xx", setBit[uint16]},     // SET
	{"22xx 62xx A2xx", resetBit[uint8]},    // RESB
	{"23xx 63xx A3xx", resetBit[uint16]},   // RES

	// Rotations and shifts
	{"B2x0 B2x2 B2x4 B2x6 B2x8 B2xA B2xC B2xE", rotate[uint8]},  // RLB, RRB, RLCB, RRCB
	{"B3x0 B3x2 B3x4 B3x6 B3x8 B3xA B3xC B3xE", rotate[uint16]}, // RL, RR, RLC, RRC
	{"B2x1 B2x3 B2x9 B2xB", shift[uint8]},                       // SLLB, SRLB, SDLB, SLAB, SRAB, SDAB
	{"B3x1 B3x3 B3x9 B3xB", shift[uint16]},                      // SLL, SRL, SDL, SLA, SRA, SDA
	{"B3x5 B3x7 B3xD B3xF", shift[uint32]},                      // SLLL, SRLL, SDLL, SLAL, SRAL, SDAL
	{"BExx", rotateDigitLeft},                                   // RLDB
	{"BCxx", rotateDigitRight},                                  // RRDB

	// Blocks and strings
	{"BAn1 BAn9", moveBlock[uint8]},                                   // LDIB, LDIRB, LDDB, LDDRB
	{"BBn1 BBn9", moveBlock[uint16]},                                  // LDI, LDIR, LDD, LDDR
	{"BAn0 BAn2 BAn4 BAn6 BAn8 BAnA BAnC BAnE", compareBlock[uint8]},  // CPIB, CPSIB and their kin
	{"BBn0 BBn2 BBn4 BBn6 BBn8 BBnA BBnC BBnE", compareBlock[uint16]}, // CPI, CPSI and their kin
	{"B8n0 B8n4 B8n8 B8nC", translate},                                // TRIB, TRIRB, TRDB, TRDRB
	{"B8n2 B8n6 B8nA B8nE", translateAndTest},                         // TRTIB, TRTIRB, TRTDB, TRTDRB

	// Jumps and flags
	{"1Enx 5Exx", jump},          // JP
	{"Exxx", jumpRelative},       // JR
	{"Fxxx", decrementAndJump},   // DJNZ, DBJNZ
	{"1Fn0 5Fx0", call},          // CALL
	{"Dxxx", callRelative},       // CALR
	{"9E0x", returnIf},           // RET
	{"7Fxx", stopAs(SystemCall)}, // SC
	{"8Dx1", setNamedFlags},      // SETFLG
	{"8Dx3", resetNamedFlags},    // RESFLG
	{"8Dx5", invertNamedFlags},   // COMFLG
	{"8Cx1", readFlags},          // LDCTLB
	{"8Cx9", writeFlags},         // LDCTLB
	{"8D07", noOperation},        // NOP

	{"0Exx 0Fxx 4Exx 4Fxx 8Exx 8Fxx", stopAs(Extended)},

	// System mode only
	{"39n0 79x0", privileged(loadStatus)},                                     // LDPS
	{"7B00", privileged(returnFromInterrupt)},                                 // IRET
	{"7A00", privileged(stopAs(Halted))},                                      // HALT
	{"7C00 7C01 7C02 7C03 7C04 7C05 7C06 7C07", privileged(switchInterrupts)}, // DI, EI
	{"7Dx2 7Dx3 7Dx4 7Dx5 7Dx6 7Dx7", privileged(readControl)},                // LDCTL
	{"7DxA 7DxB 7DxC 7DxD 7DxE 7DxF", privileged(writeControl)},               // LDCTL
	{"3Cxx", privileged(inputIndirect[uint8])},                                // INB
	{"3Dxx", privileged(inputIndirect[uint16])},                               // IN
	{"3Exx", privileged(outputIndirect[uint8])},                               // OUTB
	{"3Fxx", privileged(outputIndirect[uint16])},                              // OUT
	{"3Ax4 3Ax5", privileged(inputDirect[uint8])},                             // INB, SINB
	{"3Bx4 3Bx5", privileged(inputDirect[uint16])},                            // IN, SIN
	{"3Ax6 3Ax7", privileged(outputDirect[uint8])},                            // OUTB, SOUTB
	{"3Bx6 3Bx7", privileged(outputDirect[uint16])},                           // OUT, SOUT
	{"3Ax0 3Ax1 3Ax8 3Ax9", privileged(inputBlock[uint8])},                    // INIB and its kin
	{"3Bx0 3Bx1 3Bx8 3Bx9", privileged(inputBlock[uint16])},                   // INI and its kin
	{"3Ax2 3Ax3 3AxA 3AxB", privileged(outputBlock[uint8])},                   // OUTIB and its kin
	{"3Bx2 3Bx3 3BxA 3BxB", privileged(outputBlock[uint16])},                  // OUTI and its kin
}

// decodingTable returns the operation for every first word. It is built when it
// is first needed, since most uses of the library run no machine code.
var decodingTable = sync.OnceValue(func() *[1 << 16]operation {
	table := new([1 << 16]operation)
	undefined := stopAs(Undefined)
	for word := range table {
		table[word] = undefined
	}
	for _, e := range encodings {
		for _, pattern := range strings.Fields(e.patterns) {
			expand(pattern, 0, func(word int) { table[word] = e.run })
		}
	}
	return table
})

// expand calls visit for each word that has the digits of prefix, and then
// digits that match a pattern.
func expand(pattern string, prefix int, visit func(word int)) {
	if pattern == "" {
		visit(prefix)
		return
	}
	lowest, highest := 0, 15
	switch pattern[0] {
	case 'x':
	case 'n':
		lowest = 1
	default:
		lowest = strings.IndexByte("0123456789ABCDEF", pattern[0])
		highest = lowest
	}
	for digit := lowest; digit <= highest; digit++ {
		expand(pattern[1:], prefix<<4|digit, visit)
	}
}

// stopAs returns an operation that only makes Run return.
func stopAs(cause Cause) operation {
	return func(c *CPU, _ instruction) { c.halt(cause, 0) }
}

// privileged returns an operation that traps unless the processor is in system mode.
func privileged(run operation) operation {
	return func(c *CPU, op instruction) {
		if c.fcw&SystemMode == 0 {
			c.halt(Privileged, 0)
			return
		}
		run(c, op)
	}
}
