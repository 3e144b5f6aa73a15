// Package als8 converts the text files of ALS-8, Processor Technology's earlier
// development system. Each line is a byte with its whole length, the text, and CR.
package als8

import (
	"bytes"
	"errors"
	"fmt"
)

const (
	overhead = 2 // the length and the CR
	endMark  = 1 // ends a file in ALS-8's own memory

	// MaxLine is the length of the longest text that a line can have.
	MaxLine = 255 - overhead
)

// ErrFormat reports data that is not an ALS-8 file.
var ErrFormat = errors.New("it is not in ALS-8 format")

// Decode returns the lines as ordinary text, each ended by CR.
func Decode(data []byte) ([]byte, error) {
	var text []byte
	for line := 1; !isEnd(data); line++ {
		length := int(data[0])
		if length < overhead || length > len(data) || bytes.IndexByte(data[1:length], '\r') != length-overhead {
			return nil, fmt.Errorf("%w: line %d does not have the length that it claims", ErrFormat, line)
		}
		text = append(text, data[1:length]...)
		data = data[length:]
	}
	return text, nil
}

func isEnd(data []byte) bool { return len(data) == 0 || len(data) == 1 && data[0] == endMark }

// Encode is the inverse of Decode.
func Encode(text []byte) ([]byte, error) {
	var data []byte
	for number := 1; len(text) > 0; number++ {
		var line []byte
		line, text, _ = bytes.Cut(text, []byte("\r"))
		if len(line) > MaxLine {
			return nil, fmt.Errorf("line %d is longer than the %d characters that ALS-8 allows", number, MaxLine)
		}
		data = append(data, byte(len(line)+overhead))
		data = append(data, line...)
		data = append(data, '\r')
	}
	return data, nil
}

// Fits reports whether data has the lengths of an ALS-8 file, whatever its lines
// hold. Host text that ends in LF never does.
func Fits(data []byte) bool {
	text, err := Decode(data)
	return err == nil && len(text) > 0
}

// Is guesses whether data is an ALS-8 file. Plain text can pass for one by
// chance, as a line of 32 bytes that starts with a blank does. So a file that is
// all printable must also have ALS-8's line numbers.
func Is(data []byte) bool {
	text, err := Decode(data)
	if err != nil || len(text) == 0 || hasControls(text) {
		return false
	}
	const digits = 4
	return hasControls(data) || len(text) > digits && len(bytes.Trim(text[:digits], "0123456789")) == 0
}

func hasControls(data []byte) bool {
	return bytes.ContainsFunc(data, func(r rune) bool { return r > '~' || r < ' ' && r != '\r' && r != '\t' })
}
