// Package basic lists the tokenised programs of the TRS-80's Level II and Disk BASIC.
package basic

import (
	"bytes"
	"encoding/binary"
	"strconv"
)

const (
	fileMark    = 0xFF
	lineHead    = 4 // the next line's address in memory, and the line number
	highestLine = 65529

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

// List returns a program as SAVE with the option A writes it. It reports false
// unless data is a whole program of at least one line.
func List(data []byte) (text []byte, ok bool) {
	rest, ok := bytes.CutPrefix(data, []byte{fileMark})
	for ok && !bytes.HasPrefix(rest, []byte{0, 0}) {
		if len(rest) < lineHead {
			return nil, false
		}
		number := binary.LittleEndian.Uint16(rest[2:])
		var line []byte
		if line, rest, ok = bytes.Cut(rest[lineHead:], []byte{0}); number > highestLine {
			return nil, false
		}
		text = append(strconv.AppendInt(text, int64(number), 10), ' ')
		text = append(appendLine(text, line), '\r')
	}
	return text, ok && len(text) > 0
}

func appendLine(text, line []byte) []byte {
	quoted, inData := false, false
	for i, c := range line {
		rest := line[i+1:]
		switch {
		case c == '"':
			quoted = !quoted
		case quoted, inData && c != ':':
		case c == ':':
			// BASIC stores a colon before ELSE, and both that and REM before an apostrophe.
			if remark, ok := bytes.CutPrefix(rest, []byte{tokenRem, tokenApostrophe}); ok {
				return append(append(text, '\''), remark...)
			}
			if inData = false; len(rest) > 0 && rest[0] == tokenElse {
				continue
			}
		case c == tokenRem:
			return append(append(text, words[c-firstToken]...), rest...)
		case c >= firstToken && c <= tokenApostrophe:
			text, inData = append(text, words[c-firstToken]...), c == tokenData
			continue
		}
		text = append(text, c)
	}
	return text
}
