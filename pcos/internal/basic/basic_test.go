package basic

import (
	"bytes"
	"testing"
)

func program(lines ...string) []byte {
	file := []byte{markPlain}
	for i, line := range lines {
		file = append(append(append(file, 0x7C, 0x00, 0, byte(10*(i+1))), line...), 0)
	}
	return append(file, 0, 0)
}

var sample = program(
	"\x82 I\xEB\x12 \xD4 \x0F\xC8:\x91 \xFF\x96(\x1C\x01\x00);\"a\x81\":\x83",
	"\x84 1,\"x:\x91\",\x91:\x89 \x0E\x00\x0A :\x8F\xE5 \x91",
	"\x8B A \xD5 B\xEB\x0C\x00\xFF\xED\x0B\x00\x08 :\xA0 \x8F \"\x91",
	"A\xEB\x1D\x00\x00\x3F\x00\xF8\x1D\x40\x00\x47\x1C\xF1\x1D\x02\xF9\x50\x15",
	"B#\xEB\x1F\x54\x44\x2D\x18\x21\xFB\x40\x09\xEF\x1F\x78\xB5\x8C\x40\xAF\x1D\x44\x15",
)

const sampleListing = "10 FOR I=1 TO 200:PRINT CHR$(256);\"a\x81\":NEXT\r\n" +
	"20 DATA 1,\"x:\x91\",\x91:GOTO 10 ' \x91\r\n" +
	"30 IF A THEN B=&HFF+&O10 ELSE REM \"\x91\r\n" +
	"40 A=.5\\40000!^1E+10\r\n" +
	"50 B#=3.14159265358979#*1D+20\r\n"

func TestList(t *testing.T) {
	if got, ok := List(sample); !ok || string(got) != sampleListing {
		t.Errorf("List = %q, %v; want %q", got, ok, sampleListing)
	}
}

func TestScrambled(t *testing.T) {
	// Each stored byte is found by trying all of them at its place.
	stored := make([]byte, len(sample)-1)
	for i := range stored {
		for unscramble(stored[:i+1])[i] != sample[i+1] {
			stored[i]++
		}
	}
	if got, ok := List(append([]byte{markScrambled}, stored...)); !ok || string(got) != sampleListing {
		t.Errorf("List = %q, %v", got, ok)
	}
}

func TestOtherFilesAreDeclined(t *testing.T) {
	files := [][]byte{nil, []byte("10 PRINT\r\n"), bytes.Repeat([]byte{0xFF}, 300), {0xFF, 0, 0, 1}, program("\xD3"), program("\x01")}
	for n := range len(sample) {
		files = append(files, sample[:n])
	}
	for _, file := range files {
		if got, ok := List(file); ok {
			t.Errorf("% X is listed as %q", file, got)
		}
	}
}

func FuzzList(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, file []byte) {
		if got, ok := List(file); ok && len(got) > 0 && !bytes.HasSuffix(got, []byte("\r\n")) {
			t.Errorf("the listing %q has an open line", got)
		}
	})
}
