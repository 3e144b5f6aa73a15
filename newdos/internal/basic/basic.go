// Package basic lists the tokenised programs of the TRS-80's Level II and Disk BASIC.
package basic

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strconv"
)

const (
	fileMark = 0xFF // the first byte of a tokenised program
	lineHead = 4    // the next line's address in memory, and the line number
	lineEnd  = 0x00

	firstToken      = 0x80
	tokenData       = 0x88
	tokenRem        = 0x93
	tokenElse       = 0x95
	tokenApostrophe = 0xFB
)

var words = [...]string{
	"END", "FOR", "RESET", "SET", "CLS", "CMD", "RANDOM", "NEXT",
	"DATA", "INPUT", "DIM", "READ", "LET", "GOTO", "RUN", "IF",
	"RESTORE", "GOSUB", "RETURN", "REM", "STOP", "ELSE", "TRON", "TROFF",
	"DEFSTR", "DEFINT", "DEFSNG", "DEFDBL", "LINE", "EDIT", "ERROR", "RESUME",
	"OUT", "ON", "OPEN", "FIELD", "GET", "PUT", "CLOSE", "LOAD",
	"MERGE", "NAME", "KILL", "LSET", "RSET", "SAVE", "SYSTEM", "LPRINT",
	"DEF", "POKE", "PRINT", "CONT", "LIST", "LLIST", "DELETE", "AUTO",
	"CLEAR", "CLOAD", "CSAVE", "NEW", "TAB(", "TO", "FN", "USING",
	"VARPTR", "USR", "ERL", "ERR", "STRING$", "INSTR", "POINT", "TIME$",
	"MEM", "INKEY$", "THEN", "NOT", "STEP", "+", "-", "*",
	"/", "[", "AND", "OR", ">", "=", "<", "SGN",
	"INT", "ABS", "FRE", "INP", "POS", "SQR", "RND", "LOG",
	"EXP", "COS", "SIN", "TAN", "ATN", "PEEK", "CVI", "CVS",
	"CVD", "EOF", "LOC", "LOF", "MKI$", "MKS$", "MKD$", "CINT",
	"CSNG", "CDBL", "FIX", "LEN", "STR$", "VAL", "ASC", "CHR$",
	"LEFT$", "RIGHT$", "MID$", "'",
}

// A line is one line of a program as BASIC keeps it in memory.
type line struct {
	next   uint16 // the address of the following line when the program was saved
	number uint16
	body   []byte // characters, with one byte, a token, for each keyword
}

// List returns a program as SAVE with the option A writes it. It reports false
// unless data is a whole program of at least one line.
func List(data []byte) (text []byte, ok bool) {
	lines, ok := split(data)
	if !ok || !isChained(lines) && !isTypeable(lines) {
		return nil, false
	}
	for _, l := range lines {
		text = strconv.AppendInt(text, int64(l.number), 10)
		text = append(text, ' ')
		text = append(text, expand(l.body)...)
		text = append(text, '\r')
	}
	return text, true
}

// split cuts a file into lines. A program ends where the next address is zero.
func split(data []byte) (lines []line, ok bool) {
	rest, ok := bytes.CutPrefix(data, []byte{fileMark})
	for ok && !bytes.HasPrefix(rest, []byte{0, 0}) {
		if len(rest) < lineHead {
			return nil, false
		}
		l := line{next: binary.LittleEndian.Uint16(rest), number: binary.LittleEndian.Uint16(rest[2:])}
		l.body, rest, ok = bytes.Cut(rest[lineHead:], []byte{lineEnd})
		lines = append(lines, l)
	}
	return lines, ok && len(lines) > 0
}

// isChained reports whether most lines' addresses agree with their lengths. That
// proves a program, whatever tricks its author played with numbers and contents.
func isChained(lines []line) bool {
	agreeing := 0
	for i := 1; i < len(lines); i++ {
		if int(lines[i].next-lines[i-1].next) == lineHead+len(lines[i].body)+1 {
			agreeing++
		}
	}
	return 2*agreeing >= len(lines)
}

// isTypeable reports whether the lines are in order and hold plausible code. It
// decides for a program of one line, and for one that a tool wrote with dummy
// addresses, which BASIC corrects on loading.
func isTypeable(lines []line) bool {
	for i, l := range lines {
		if i > 0 && l.number <= lines[i-1].number {
			return false
		}
		if len(l.body) == 0 || slices.ContainsFunc(code(l.body), isNoCode) {
			return false
		}
	}
	return true
}

// code returns the start of a line, up to the first place where any byte may follow.
func code(body []byte) []byte {
	end := slices.IndexFunc(body, func(c byte) bool { return c == '"' || c == tokenRem || c == tokenData })
	if end < 0 {
		return body
	}
	return body[:end]
}

func isNoCode(c byte) bool { return c > tokenApostrophe || c < ' ' && c != '\t' && c != '\n' }

// expand spells out the tokens of a line. Strings, remarks and DATA have none.
func expand(body []byte) (text []byte) {
	quoted, inData := false, false
	for i, c := range body {
		rest := body[i+1:]
		switch {
		case c == '"':
			quoted = !quoted
		case quoted, inData && c != ':':
		case c == ':':
			inData = false
			// BASIC stores an apostrophe as a colon, REM and its own token.
			if remark, ok := bytes.CutPrefix(rest, []byte{tokenRem, tokenApostrophe}); ok {
				return slices.Concat(text, []byte("'"), remark)
			}
			// It also puts a colon before each ELSE, and hides that one.
			if bytes.HasPrefix(rest, []byte{tokenElse}) {
				continue
			}
		case c == tokenRem:
			return slices.Concat(text, []byte(words[c-firstToken]), rest)
		case c >= firstToken && c <= tokenApostrophe:
			text = append(text, words[c-firstToken]...)
			inData = c == tokenData
			continue
		}
		text = append(text, c)
	}
	return text
}
