// Package basic lists the programs of the M20's BASIC 8000. BASIC saves a program
// tokenised: each keyword is one byte or two, and each number is in binary. A line
// is a link to the next, its number, its text, and a zero byte.
package basic

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// The first byte of a program.
const (
	markPlain     = 0xFF
	markScrambled = 0xFE // by SAVE with P
)

// Bytes that start a constant.
const (
	octal      = 0x0B
	hex        = 0x0C
	lineNumber = 0x0E
	oneByte    = 0x0F
	digitZero  = 0x11
	digitNine  = 0x1A
	integer    = 0x1C
	single     = 0x1D
	double     = 0x1F
)

// Tokens that change how the text around them is read.
const (
	tokenData       = 0x84
	tokenRem        = 0x8F
	tokenElse       = 0xA0
	tokenApostrophe = 0xE5
	tokenFunction   = 0xFF // a second byte says which
	firstToken      = 0x81
)

// The keywords in the order of their tokens, with _ where there is none.
const (
	statements = `END FOR NEXT DATA INPUT DIM READ LET GOTO RUN IF RESTORE GOSUB RETURN REM
		STOP PRINT CLEAR LIST NEW ON NULL POLL DEF POKE CONT ISET LPRINT LLIST RBYTE WIDTH
		ELSE TRON TROFF SWAP ERASE EDIT ERROR RESUME DELETE AUTO RENUM DEFSTR DEFINT DEFSNG DEFDBL LINE
		DRAW WBYTE WHILE WEND CALL WRITE COMMON CHAIN OPTION RANDOMIZE WINDOW SYSTEM IRESET OPEN FIELD GET
		PUT CLOSE LOAD MERGE FILES EXEC NAME KILL LSET RSET SAVE COLOR PAINT PSET PRESET CIRCLE
		CLS CURSOR SCALE _ TO THEN TAB( STEP DATE$ TIME$ INKEY$ SRQ USR FN SPC( NOT
		ERL ERR STRING$ USING INSTR ' POINT VARPTR _ _ > = < + - *
		/ ^ AND OR XOR EQV IMP MOD \`
	functions = `LEFT$ RIGHT$ MID$ SGN INT ABS SQR RND SIN LOG EXP COS TAN ATN FRE
		INP POS LEN STR$ VAL ASC CHR$ PEEK SPACE$ OCT$ HEX$ LPOS CINT CSNG CDBL FIX
		CVI CVS CVD EOF LOC LOF MKI$ MKS$ MKD$ SCALEX SCALEY IEEE`
)

const wordSize = 2

var be = binary.BigEndian

// List returns a program as SAVE with A would write it. It reports false for
// anything but a whole program.
func List(file []byte) ([]byte, bool) {
	const shortest = 1 + wordSize // the mark, and the link that ends a program
	if len(file) < shortest || file[0] != markPlain && file[0] != markScrambled {
		return nil, false
	}
	l := lister{rest: file[1:], statements: strings.Fields(statements), functions: strings.Fields(functions)}
	if file[0] == markScrambled {
		l.rest = unscramble(l.rest)
	}
	previous := -1 // the number of the line before
	for {
		if link := l.word(); link == 0 {
			// Without lines, only the exact length tells a program from other data.
			return l.out, !l.failed && (previous >= 0 || len(l.rest) == 0)
		}
		number := int(l.word())
		l.out = fmt.Appendf(l.out, "%d ", number)
		l.line()
		if l.failed || number <= previous {
			return nil, false
		}
		l.out = append(l.out, "\r\n"...)
		previous = number
	}
}

// The two keys with which SAVE scrambles a protected program.
const (
	longKey  = "\x5E\x4B\x21\x12\x36\x15\x3E\x33\x01\x50\x43\x0C\x3A"
	shortKey = "\x00\x26\x1E\x13\x99\x3A\xE3\x57\x34\x10\x18"
)

func unscramble(stored []byte) []byte {
	plain := make([]byte, len(stored))
	for i, code := range stored {
		long, short := i%len(longKey), i%len(shortKey)
		code -= byte(len(shortKey) - short)
		code ^= longKey[long] ^ shortKey[short]
		plain[i] = code + byte(len(longKey)-long)
	}
	return plain
}

// A lister takes a tokenised program from rest, and adds its text to out.
type lister struct {
	statements, functions []string
	rest, out             []byte
	failed                bool // the data is not a program
}

// take returns the next n bytes, and zeros past the end.
func (l *lister) take(n int) []byte {
	if len(l.rest) < n {
		l.rest = nil
		l.failed = true
		return make([]byte, n)
	}
	taken := l.rest[:n]
	l.rest = l.rest[n:]
	return taken
}

func (l *lister) word() uint16 { return be.Uint16(l.take(wordSize)) }

// skip takes some bytes if they come next.
func (l *lister) skip(prefix ...byte) (found bool) {
	l.rest, found = bytes.CutPrefix(l.rest, prefix)
	return found
}

// copyUntil copies plain text up to the line's end or one of the stops.
func (l *lister) copyUntil(stops string) {
	for len(l.rest) > 0 && l.rest[0] != 0 && strings.IndexByte(stops, l.rest[0]) < 0 {
		l.out = append(l.out, l.take(1)...)
	}
}

// quoted copies a string whose opening quote has been taken.
func (l *lister) quoted() {
	l.out = append(l.out, '"')
	l.copyUntil(`"`)
	if l.skip('"') {
		l.out = append(l.out, '"')
	}
}

// data copies the text of a DATA statement, which ends at a colon outside quotes.
func (l *lister) data() {
	for {
		l.copyUntil(`:"`)
		if !l.skip('"') {
			return
		}
		l.quoted()
	}
}

// line lists the text of one line.
func (l *lister) line() {
	for !l.failed {
		switch c := l.take(1)[0]; {
		case c == 0:
			return
		case c == '"':
			l.quoted()
		case c == ':' && l.skip(tokenElse):
			l.keyword(l.statements, tokenElse)
		case c == ':' && l.skip(tokenRem, tokenApostrophe):
			l.keyword(l.statements, tokenApostrophe)
			l.copyUntil("")
		case c == tokenRem:
			l.keyword(l.statements, c)
			l.copyUntil("")
		case c == tokenData:
			l.keyword(l.statements, c)
			l.data()
		case c == tokenFunction:
			l.keyword(l.functions, l.take(1)[0])
		case c > '~':
			l.keyword(l.statements, c)
		case c < ' ' && c != '\t' && c != '\n':
			l.constant(c)
		default:
			l.out = append(l.out, c)
		}
	}
}

func (l *lister) keyword(table []string, token byte) {
	if i := int(token) - firstToken; 0 <= i && i < len(table) && table[i] != "_" {
		l.out = append(l.out, table[i]...)
	} else {
		l.failed = true
	}
}

func (l *lister) constant(kind byte) {
	switch {
	case kind == octal:
		l.out = fmt.Appendf(l.out, "&O%o", l.word())
	case kind == hex:
		l.out = fmt.Appendf(l.out, "&H%X", l.word())
	case kind == lineNumber:
		l.out = fmt.Append(l.out, l.word())
	case kind == oneByte:
		l.out = fmt.Append(l.out, l.take(1)[0])
	case digitZero <= kind && kind <= digitNine:
		l.out = fmt.Append(l.out, kind-digitZero)
	case kind == integer:
		l.out = fmt.Append(l.out, int16(l.word()))
	case kind == single:
		value := math.Float32frombits(uint32(l.words(1, 0)))
		l.out = append(l.out, formatReal(float64(value), singleDigits)...)
	case kind == double:
		l.out = append(l.out, formatReal(math.Float64frombits(l.words(2, 3, 1, 0)), doubleDigits)...)
	default:
		l.failed = true
	}
}

// words reads a number whose words are stored in an order, with 0 the highest.
func (l *lister) words(order ...int) (bits uint64) {
	for _, place := range order {
		bits |= uint64(l.word()) << (16 * (len(order) - 1 - place))
	}
	return bits
}

// The significant digits that BASIC shows.
const (
	singleDigits = 7
	doubleDigits = 15
)

// formatReal writes a number so that BASIC reads it back with the same type.
func formatReal(value float64, digits int) string {
	text := strconv.FormatFloat(value, 'G', digits, 64)
	if strings.HasPrefix(text, "0.") {
		text = text[1:]
	}
	switch exponent := strings.Contains(text, "E"); {
	case digits == doubleDigits && exponent:
		return strings.Replace(text, "E", "D", 1)
	case digits == doubleDigits:
		return text + "#"
	case !exponent && !strings.Contains(text, "."):
		return text + "!"
	}
	return text
}
