package asm

import "slices"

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

const halt = 0x76 // which would be MOV M,M

// The mnemonics whose opcodes go up in steps of 8.
var (
	arithmetic = []string{"ADD", "ADC", "SUB", "SBB", "ANA", "XRA", "ORA", "CMP"}
	immediate  = []string{"ADI", "ACI", "SUI", "SBI", "ANI", "XRI", "ORI", "CPI"}
	onA        = []string{"RLC", "RRC", "RAL", "RAR", "DAA", "CMA", "STC", "CMC"}
	direct     = []string{"SHLD", "LHLD", "STA", "LDA"}
	conditions = []string{"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"}
)

func op(opcode int, operands ...operandKind) instruction { return instruction{byte(opcode), operands} }

func findInstruction(name string) (instruction, bool) {
	if i, ok := single(name); ok || name == "" {
		return i, ok
	}
	for _, family := range []struct {
		prefix string
		names  []string
		first  instruction
	}{
		{"", arithmetic, op(0x80, source)}, {"", immediate, op(0xC6, dataByte)},
		{"", onA, op(0x07)}, {"", direct, op(0x22, dataWord)},
		{"R", conditions, op(0xC0)}, {"J", conditions, op(0xC2, dataWord)}, {"C", conditions, op(0xC4, dataWord)},
	} {
		if n := slices.Index(family.names, name[len(family.prefix):]); n >= 0 && name[:len(family.prefix)] == family.prefix {
			return op(int(family.first.opcode)+8*n, family.first.operands...), true
		}
	}
	return instruction{}, false
}

func single(name string) (instruction, bool) {
	for _, group := range []struct {
		operands []operandKind
		names    []string
		opcodes  []byte
	}{
		{nil, []string{"NOP", "HLT", "RET", "XTHL", "PCHL", "XCHG", "DI", "SPHL", "EI"}, []byte{0x00, halt, 0xC9, 0xE3, 0xE9, 0xEB, 0xF3, 0xF9, 0xFB}},
		{[]operandKind{destination, source}, []string{"MOV"}, []byte{0x40}},
		{[]operandKind{destination, dataByte}, []string{"MVI"}, []byte{0x06}},
		{[]operandKind{destination}, []string{"INR", "DCR"}, []byte{0x04, 0x05}},
		{[]operandKind{pair, dataWord}, []string{"LXI"}, []byte{0x01}},
		{[]operandKind{pair}, []string{"INX", "DAD", "DCX"}, []byte{0x03, 0x09, 0x0B}},
		{[]operandKind{stackPair}, []string{"POP", "PUSH"}, []byte{0xC1, 0xC5}},
		{[]operandKind{pointerPair}, []string{"STAX", "LDAX"}, []byte{0x02, 0x0A}},
		{[]operandKind{restart}, []string{"RST"}, []byte{0xC7}},
		{[]operandKind{dataByte}, []string{"OUT", "IN"}, []byte{0xD3, 0xDB}},
		{[]operandKind{dataWord}, []string{"JMP", "CALL"}, []byte{0xC3, 0xCD}},
	} {
		if n := slices.Index(group.names, name); n >= 0 {
			return instruction{group.opcodes[n], group.operands}, true
		}
	}
	return instruction{}, false
}

// takesOperand tells an operand from a comment, which needs no mark.
func takesOperand(operation string) bool {
	if i, ok := findInstruction(operation); ok {
		return len(i.operands) > 0
	}
	return !slices.Contains([]string{"END", "ENDF", "LST", "NLST", "PAGE"}, operation)
}

// encode gives the right number of bytes whatever is wrong with the operands.
func (a *assembler) encode(st *statement, i instruction) []byte {
	code, operands := []byte{i.opcode}, splitOperands(st.operand)
	if len(operands) != len(i.operands) {
		st.fail(BadArgument)
		operands = append(operands, make([]string, len(i.operands))...)
	}
	for n, kind := range i.operands {
		switch kind {
		case dataByte:
			code = append(code, a.byteValue(st, operands[n]))
		case dataWord:
			value := a.evaluate(st, operands[n])
			code = append(code, byte(value), byte(value>>8))
		default:
			code[0] |= a.field(st, kind, operands[n])
		}
	}
	if code[0] == halt && i.opcode != halt {
		st.fail(BadRegister)
	}
	return code
}

// byteValue also takes a negative number.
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
	case value > 7 && kind == restart:
		st.fail(BadValue)
	case value > 7, paired && value%2 != 0, kind == pointerPair && value > registerD:
		st.fail(BadRegister)
	case kind == source:
		return byte(value)
	default:
		return byte(value) << 3
	}
	return 0
}
