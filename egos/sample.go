package egos

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/fs"
)

// Sample returns a new tape with two files that load anywhere. DUMP.V has the
// relocatable command DUMP, which shows the memory at an address. LPT.V has the
// driver LPT, which writes to the printer.
func Sample() (fs.Disk, error) {
	const otherOrigin = 0x1234
	table, err := VERA(dumpProgram(0), dumpProgram(otherOrigin), otherOrigin)
	t := tape.New()
	return t, errors.Join(err,
		t.Write("DUMP.V", workArea(object(KindCommand, "DUMP", dumpProgram(0)), object(KindRelocation, "DUMP", table)), nil),
		t.Write("LPT.V", workArea(object(KindDriver, "LPT", printerDriver())), nil),
	)
}

// object returns a header and contents, whose chain leads to the byte after them.
func object(kind Kind, name string, contents []byte) []byte {
	distance := uint16(len(name) + 1 + len(contents))
	return slices.Concat([]byte{byte(kind)}, littleEndian(distance), []byte(name), []byte{empty}, contents)
}

// workArea encloses objects in E and F, of which F fills up the last block.
func workArea(objects ...[]byte) []byte {
	area := append(object(KindWorkArea, "E", nil), slices.Concat(objects...)...)
	rest := -(len(area) + len(object(KindWorkArea, "F", nil))) & (tape.BlockSize - 1)
	return append(area, object(KindWorkArea, "F", bytes.Repeat([]byte{empty}, rest))...)
}

// dumpProgram returns DUMP, bound to an address. It shows four lines, each with
// an address and eight bytes, in hexadecimal and as characters.
func dumpProgram(origin uint16) []byte {
	const lineOffset, textOffset, lineLength = 0x43, 30, 38
	line, text := string(littleEndian(origin+lineOffset)), string(littleEndian(origin+lineOffset+textOffset))
	return joined(
		"\x3E\x84",      //        LD A,84H     up to four hexadecimal digits
		"\xCD\xD0\x0B",  //        CALL ZLE
		"\x30\x03",      //        JR NC,START
		"\x3E\x44",      //        LD A,44H
		"\xC8",          //        RET Z        there were none
		"\x06\x04",      // START: LD B,4
		"\xC5",          // ROW:   PUSH BC
		"\xEB",          //        EX DE,HL
		"\x21"+line,     //        LD HL,LINE
		"\x7A",          //        LD A,D
		"\xCD\xEB\x0B",  //        CALL HBS
		"\x7B",          //        LD A,E
		"\xCD\xEB\x0B",  //        CALL HBS
		"\xDD\x21"+text, //        LD IX,TEXT
		"\x06\x08",      //        LD B,8
		"\x23",          // NEXT:  INC HL
		"\x1A",          //        LD A,(DE)
		"\xCD\xEB\x0B",  //        CALL HBS
		"\x1A",          //        LD A,(DE)
		"\xD6\x20",      //        SUB 20H
		"\xFE\x5F",      //        CP 5FH       is it printable?
		"\x1A",          //        LD A,(DE)
		"\x38\x02",      //        JR C,KEEP
		"\x3E\x2E",      //        LD A,'.'
		"\xDD\x77\x00",  // KEEP:  LD (IX+0),A
		"\xDD\x23",      //        INC IX
		"\x13",          //        INC DE
		"\x10\xE9",      //        DJNZ NEXT
		"\xD5",          //        PUSH DE
		"\x21"+line,     //        LD HL,LINE
		"\xCD\xF4\x0B",  //        CALL LOUT
		"\xE1",          //        POP HL
		"\xC1",          //        POP BC
		"\x10\xCB",      //        DJNZ ROW
		"\xB7",          //        OR A
		"\xC9",          //        RET
		strings.Repeat(" ", lineLength)+"\r\xFF",
	)
}

// printerDriver returns LPT, which knows only OpWriteBinary and runs at any address.
func printerDriver() []byte {
	return joined(
		"\xFD\x36\x0A\xC1", //        LD (IY+10),0C1H
		"\xFD\x7E\x01",     //        LD A,(IY+1)
		"\xFE\x0E",         //        CP 0EH
		"\xC0",             //        RET NZ
		"\xFD\x36\x0A\x80", //        LD (IY+10),80H
		"\xFD\x6E\x02",     //        LD L,(IY+2)
		"\xFD\x66\x03",     //        LD H,(IY+3)
		"\xFD\x4E\x04",     //        LD C,(IY+4)
		"\xFD\x46\x05",     //        LD B,(IY+5)
		"\x78",             // NEXT:  LD A,B
		"\xB1",             //        OR C
		"\xC8",             //        RET Z
		"\x7E",             //        LD A,(HL)
		"\xFE\xFF",         //        CP 0FFH
		"\xC8",             //        RET Z
		"\xD3\xD9",         //        OUT (0D9H),A
		"\x23",             //        INC HL
		"\x0B",             //        DEC BC
		"\x18\xF3",         //        JR NEXT
	)
}

func joined(instructions ...string) []byte { return []byte(strings.Join(instructions, "")) }
