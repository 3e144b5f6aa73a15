package fs

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// This file has the conversions that a user asks for outright. Unlike a folder
// drive's, they need not be reversible.

// endMarks are the bytes with which editors ended a text, or filled its last block.
var endMarks = []byte{0x00, 0x1A, 0xFF}

// HostText returns a file as UTF-8 with LF: its text without any end mark, or
// the listing of a tokenised program. It returns ErrBinary for any other file.
// A nil charset means the format's own.
func (f *Format) HostText(data []byte, charset encoding.Encoding) ([]byte, error) {
	text := options{charset: charset}.text(f)
	if f.Listing != nil {
		if listing, err := f.Listing(data); err == nil {
			return text.listingToHost(listing), nil
		} else if !errors.Is(err, ErrBinary) {
			return nil, err
		}
	}
	return text.ToHost(withoutEndMark(data))
}

// withoutEndMark cuts one mark after some lines, or any number after a whole line.
func withoutEndMark(data []byte) []byte {
	end := len(data)
	for end > 0 && bytes.IndexByte(endMarks, data[end-1]) >= 0 {
		end--
	}
	if lineEnd := bytes.LastIndexAny(data[:end], "\r\n"); lineEnd >= 0 && (lineEnd == end-1 || end == len(data)-1) {
		return data[:end]
	}
	return data
}

// listingToHost is ToHost for what is known to be text. A program's strings may
// hold any byte; one that is no character appears as \xNN.
func (t Text) listingToHost(listing []byte) []byte {
	if host, err := t.ToHost(listing); err == nil {
		return host
	}
	var host []byte
	for _, c := range bytes.ReplaceAll(listing, []byte(t.Newline), []byte("\n")) {
		if char, err := t.ToHost([]byte{c}); err == nil {
			host = append(host, char...)
		} else {
			host = fmt.Appendf(host, `\x%02X`, c)
		}
	}
	return host
}

// systemText converts host text, and leaves a binary file alone. Text in some
// legacy code page is refused, since it does not say which.
func (t Text) systemText(host []byte) ([]byte, error) {
	const dosEndMark = "\x1A"
	data, err := t.FromHost(bytes.TrimSuffix(host, []byte(dosEndMark)))
	if !errors.Is(err, ErrBinary) {
		return data, err
	}
	if !bytes.Contains(host, []byte("\n")) || !isPlain(string(bytes.ToValidUTF8(host, nil))) {
		return host, nil
	}
	number := 0
	for line := range bytes.Lines(host) {
		if number++; !utf8.Valid(line) {
			break
		}
	}
	return nil, fmt.Errorf("line %d is neither UTF-8 nor UTF-16; save the file as one of those", number)
}
