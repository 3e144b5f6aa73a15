package asm

import (
	"encoding/binary"
	"slices"
)

// An operandKind says what an operand may be and where it goes.
type operandKind byte

const (
	destination operandKind = iota // a register, in bits 3 to 5
	source                         // a register, in bits 0 to 2
	pair                           // B, D, H or SP, in bits 4 and 5
	stackPair                      // B, D, H or PSW
	pointerPair                    // B or D
	restart                        // 0 to 7, in bits 3 to 5
	dataByte
	dataWord
)

type instruction struct {
	opcode   byte
	operands []operandKind
}

const (
	halt               = 0x76 // which would be MOV M,M
	longestInstruction = 3
	lastRestart        = 7
	fieldShift         = 3 // the place of a register or condition within an opcode
)

// The mnemonics whose opcodes go up in steps of 8.
var (
	arithmetic = []string{"ADD", "ADC", "SUB", "SBB", "ANA", "XRA", "ORA", "CMP"}
	immediate  = []string{"ADI", "ACI", "SUI", "SBI", "ANI", "XRI", "ORI", "CPI"}
	onA        = []string{"RLC", "RRC", "RAL", "RAR", "DAA", "CMA", "STC", "CMC"}
	direct     = []string{"SHLD", "LHLD", "STA", "LDA"}
	conditions = []string{"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"}
)

func op(opcode int, operands ...operandKind) instruction { return instruction{byte(opcode), operands} }

// instructions has every 8080 instruction, by its mnemonic.
var instructions = allInstructions()

func allInstructions() map[string]instruction {
	all := map[string]instruction{
		"NOP": op(0x00), "HLT": op(halt), "DI": op(0xF3), "EI": op(0xFB),
		"XTHL": op(0xE3), "PCHL": op(0xE9), "XCHG": op(0xEB), "SPHL": op(0xF9),
		"MOV": op(0x40, destination, source), "MVI": op(0x06, destination, dataByte),
		"INR": op(0x04, destination), "DCR": op(0x05, destination),
		"LXI": op(0x01, pair, dataWord), "INX": op(0x03, pair), "DAD": op(0x09, pair), "DCX": op(0x0B, pair),
		"POP": op(0xC1, stackPair), "PUSH": op(0xC5, stackPair),
		"STAX": op(0x02, pointerPair), "LDAX": op(0x0A, pointerPair),
		"OUT": op(0xD3, dataByte), "IN": op(0xDB, dataByte),
		"JMP": op(0xC3, dataWord), "CALL": op(0xCD, dataWord), "RET": op(0xC9), "RST": op(0xC7, restart),
	}
	addFamily := func(prefix string, names []string, first instruction) {
		for n, name := range names {
			all[prefix+name] = op(int(first.opcode)+n<<fieldShift, first.operands...)
		}
	}
	addFamily("", arithmetic, op(0x80, source))
	addFamily("", immediate, op(0xC6, dataByte))
	addFamily("", onA, op(0x07))
	addFamily("", direct, op(0x22, dataWord))
	addFamily("R", conditions, op(0xC0))
	addFamily("J", conditions, op(0xC2, dataWord))
	addFamily("C", conditions, op(0xC4, dataWord))
	return all
}

// takesOperand tells an operand from a comment, which needs no mark.
func takesOperand(operation string) bool {
	if i, ok := instructions[operation]; ok {
		return len(i.operands) > 0
	}
	return !slices.Contains([]string{"END", "ENDF", "LST", "NLST", "PAGE"}, operation)
}

// encode gives the right number of bytes whatever is wrong with the operands.
func (a *assembler) encode(st *statement, i instruction) []byte {
	code := []byte{i.opcode}
	operands := splitOperands(st.operand)
	if len(operands) != len(i.operands) {
		st.fail(BadArgument)
		operands = append(operands, make([]string, len(i.operands))...)
	}
	for n, kind := range i.operands {
		switch kind {
		case dataByte:
			code = append(code, a.byteValue(st, operands[n]))
		case dataWord:
			code = binary.LittleEndian.AppendUint16(code, a.evaluate(st, operands[n]))
		default:
			code[0] |= a.field(st, kind, operands[n])
		}
	}
	if code[0] == halt && i.opcode != halt {
		st.fail(BadRegister)
	}
	return code
}

// byteValue evaluates an operand that must fit in a byte, as a negative number may.
func (a *assembler) byteValue(st *statement, text string) byte {
	value := a.evaluate(st, text)
	if value > 0xFF && value < 0xFF00 {
		st.fail(BadValue)
	}
	return byte(value)
}

// field returns an operand's bits within the opcode.
func (a *assembler) field(st *statement, kind operandKind, text string) byte {
	value := a.evaluate(st, text)
	paired := kind == pair || kind == stackPair || kind == pointerPair
	switch {
	case kind == restart && value > lastRestart:
		st.fail(BadValue)
	case value > registerA, paired && value%2 != 0, kind == pointerPair && value > registerD:
		st.fail(BadRegister)
	case kind == source:
		return byte(value)
	default:
		return byte(value) << fieldShift
	}
	return 0
}
