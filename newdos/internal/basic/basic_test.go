package basic

import (
	"bytes"
	"strings"
	"testing"
)

// program numbers lines from 10.
func program(lines ...string) []byte {
	data := []byte{fileMark}
	for i, line := range lines {
		data = append(append(append(data, 0x01, 0x70, byte(10+i), 0), line...), 0)
	}
	return append(data, 0, 0)
}

func TestList(t *testing.T) {
	for line, want := range map[string]string{
		"\x8F A\xD4\xD51 \xCA 20 :\x95 \x80": "IF A>=1 THEN 20 ELSE END",
		"\xB2\"\xB2:\x95\":\xB2":             "PRINT\"\xB2:\x95\":PRINT",
		"\x88 \x80,\":\x80\":\x80":           "DATA \x80,\":\x80\":END",
		"\x93 \x80:\x80":                     "REM \x80:\x80",
		"\x80 :\x93\xFB \x80":                "END ' \x80",
	} {
		if got, ok := List(program(line)); !ok || string(got) != "10 "+want+"\r" {
			t.Errorf("%q lists as %q, want %q", line, got, want)
		}
	}
}

func TestOtherFilesAreNoPrograms(t *testing.T) {
	whole := program("\x80", "\x80")
	for _, data := range [][]byte{nil, []byte("10 END\r"), program(), whole[:len(whole)-1], whole[:9], bytes.Repeat([]byte{0xFF}, 9), append(bytes.Repeat([]byte{0xFF}, 9), 0, 0, 0)} {
		if text, ok := List(data); ok {
			t.Errorf("% X lists as %q", data, text)
		}
	}
}

func FuzzList(f *testing.F) {
	f.Add(program("\x8F A \xCA 20 :\x95 \x88\"A\":\x93\xFB", "\x93"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, ok := List(data); ok && !bytes.HasSuffix(text, []byte("\r")) {
			t.Errorf("the listing %q has no last line end", text)
		}
	})
}

func TestLineNumbersThatCannotBeTyped(t *testing.T) {
	const data = "\xFF\x06\x70\xFE\xFF\x80\x00" + "\x0C\x70\x00\x00\x80\x00" + "\x00\x00"
	if got, ok := List([]byte(data)); !ok || string(got) != "65534 END\r0 END\r" {
		t.Errorf("the listing is %q", got)
	}
}

// A disk's allocation table also begins with FFH, and has zeros further on.
func TestAllocationTableIsNoProgram(t *testing.T) {
	for _, free := range []string{"\xFC", "\xF8"} {
		table := "\xFF" + strings.Repeat(free, 34) + strings.Repeat("\xFF", 61) + "\x82\x00\x00\xE0BNAME    \r\x00\x00\x00"
		if text, ok := List([]byte(table)); ok {
			t.Errorf("it lists as %q", text)
		}
	}
}
