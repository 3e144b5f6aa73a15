package fs

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"example.com/dosfamily/internal/hosttext"
)

// This file has the conversions that a user asks for outright. Unlike a folder
// drive's, they need not be reversible, so they accept more kinds of text.

const ctrlZ = "\x1A"

// endMarks are the bytes with which editors ended a text, or filled its last block.
var endMarks = []byte{0x00, ctrlZ[0], 0xFF}

// HostText returns a file as UTF-8 with LF: its text without any end mark, or
// the listing of a tokenised program. Text may hold a few control characters,
// such as a bell or a printer's escape. For any other file, the error matches
// ErrBinary and says why. A nil charset means the format's own.
func (f *Format) HostText(data []byte, charset encoding.Encoding) ([]byte, error) {
	if f == nil {
		return nil, fmt.Errorf("the format is %w", errNil)
	}
	text := options{charset: charset}.text(f)
	if f.Listing != nil {
		listing, err := f.Listing(data)
		if err == nil {
			return text.listingToHost(listing), nil
		}
		if !errors.Is(err, ErrBinary) {
			return nil, err
		}
	}
	data = withoutEndMark(data)
	// A program that was saved as text needs the same care as a tokenised one.
	if f.Listing != nil && isListing(string(data), text.Newline) && resemblesText(data) {
		return text.listingToHost(data), nil
	}
	characters := text.decode(data)
	if err := checkText(characters); err != nil {
		return nil, err
	}
	return []byte(unifyLineEnds(characters)), nil
}

// withoutEndMark cuts one mark after some lines, or any number after a whole line.
func withoutEndMark(data []byte) []byte {
	end := len(data)
	for end > 0 && bytes.IndexByte(endMarks, data[end-1]) >= 0 {
		end--
	}
	lastLineEnd := bytes.LastIndexAny(data[:end], "\r\n")
	afterWholeLine := lastLineEnd == end-1
	oneMark := end == len(data)-1
	if lastLineEnd >= 0 && (afterWholeLine || oneMark) {
		return data[:end]
	}
	return data
}

// checkText says why some characters are not plainly text, or returns nil.
// Control characters are allowed if they are few and stand among lines.
func checkText(text string) error {
	const leastCharactersPerControl = 4
	controls := 0
	for i, r := range text {
		switch {
		case r == utf8.RuneError:
			return notText("line %d has a byte that is no character", lineAt(text, i))
		case r == 0:
			return notText("line %d has a zero byte", lineAt(text, i))
		case r == rune(ctrlZ[0]):
			return notText("line %d has a Ctrl-Z, and more follows it", lineAt(text, i))
		case hosttext.IsOddControl(r):
			controls++
		}
	}
	if controls*leastCharactersPerControl > len(text) {
		return notText("much of it is control characters")
	}
	if controls > 0 && !strings.ContainsAny(text, "\r\n") {
		return notText("it has control characters and no line end")
	}
	return nil
}

func notText(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrBinary, fmt.Sprintf(format, args...))
}

func lineAt(text string, offset int) int {
	return strings.Count(unifyLineEnds(text[:offset]), "\n") + 1
}

// resemblesText reports whether a person would call a file text, even if a few
// of its bytes keep it from being converted.
func resemblesText(data []byte) bool {
	const leastBytesPerOddOne = 10
	odd := 0
	for _, c := range data {
		if c > unicode.MaxASCII || hosttext.IsOddControl(rune(c)) {
			odd++
		}
	}
	return odd*leastBytesPerOddOne <= len(data) && bytes.ContainsAny(data, "\r\n")
}

// systemText converts host text to the system's form. For a file that is not
// plainly text, the error matches ErrBinary and says why.
func (f *Format) systemText(host []byte, charset encoding.Encoding) ([]byte, error) {
	text := options{charset: charset}.text(f)
	if f.IsNative != nil && f.IsNative(host) {
		return nil, notText("it is in a format of the system's own")
	}
	characters, ok := hosttext.DecodeAny(host)
	if !ok {
		return nil, notText("it is not in UTF-8, UTF-16 or Windows-1252")
	}
	if err := checkText(characters); err != nil {
		return nil, err
	}
	lines := unifyLineEnds(characters)
	switch {
	case f.Listing != nil && isListing(lines, "\n"):
		return text.encodeLines(lines, text.appendListingLine)
	case f.Listing != nil && isListing(characters, text.Newline):
		// The listing has the system's own line ends, so each line feed lies within a line.
		return text.appendLine(nil, characters, 0)
	}
	return text.encodeLines(lines, text.appendLine)
}
