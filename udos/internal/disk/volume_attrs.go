package disk

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"example.com/dosfamily/fs"
)

// This file turns a file's Attributes into the texts of fs.Attrs, and back. A folder
// keeps those texts in its sidecar, so that a file can return to a disk unchanged.

// usualCount stands for the byte count that a file's length implies.
const usualCount = -1

// An ending is how a file's last record differs from the usual.
type ending struct {
	count int    // the byte count, or usualCount
	tail  []byte // data past the byte count
}

var (
	addressKeys = map[string]Field{"entry": Entry, "low": Low, "high": High, "stack": Stack}
	dateKeys    = map[string]int{"created": AtCreated, "modified": AtModified}
)

// attrs returns the attributes that a Volume lists. Those that few files have
// are left out when they are not set.
func (f *File) attrs() fs.Attrs {
	a := &f.Attributes
	attrs := fs.Attrs{"type": Letters(a.Type(), TypeLetters), "rl": strconv.Itoa(f.RecordLength())}
	add := func(key, value string) {
		if value != "" {
			attrs[key] = value
		}
	}
	add("properties", Letters(a[AtProperties], PropertyLetters))
	if subtype := a.Subtype(); subtype != 0 {
		add("subtype", strconv.Itoa(int(subtype)))
	}
	for key, at := range dateKeys {
		add(key, dateText(a.Date(at)))
	}
	for key, field := range addressKeys {
		if a.Type() == Procedure || a.Get(field) != 0 {
			add(key, fmt.Sprintf("%04X", a.Get(field)))
		}
	}
	if a.Type() == Procedure {
		var segments []string
		for _, s := range a.Segments() {
			segments = append(segments, fmt.Sprintf("%04X+%04X", s.Address, s.Length))
		}
		add("segments", strings.Join(segments, ","))
	} else {
		add("user", hex.EncodeToString(bytes.TrimRight(a[atSegments:Low], "\x00")))
	}
	if f.hasOddCount() {
		add("bytecount", strconv.Itoa(a.Get(ByteCount)))
	}
	if tail := f.tail(); len(tail) > 0 {
		add("tail", fmt.Sprintf("%d:%x", a.Size(), tail))
	}
	return attrs
}

// dateText returns a date's digits. Some files have a version text there, which also
// takes up the last two bytes.
func dateText(date []byte) string {
	if rest := date[DateDigits:]; !isText(rest) {
		date = date[:DateDigits]
	}
	return fs.NameString(bytes.TrimRight(date, "\x00"))
}

// hasOddCount reports a byte count that layOut would not choose by itself.
func (f *File) hasOddCount() bool {
	count := f.Attributes.Get(ByteCount)
	switch {
	case f.Attributes.WholeRecords():
		return count != f.RecordLength()
	case f.Attributes.Type() == ASCII:
		return f.Len() > 0 && count == f.RecordLength()
	}
	return f.Len() > 0 && count == 0
}

// tail returns the data that lies past the byte count, because a program did not set
// the count or set it too low. The system's own commands still read that data.
func (f *File) tail() []byte {
	count := f.Attributes.Get(ByteCount)
	if f.Len() == 0 || f.Attributes.WholeRecords() || count >= f.RecordLength() {
		return nil
	}
	if count > 0 && f.Attributes.Type() != ASCII { // only a text has a mark that shows its true end
		return nil
	}
	record, err := f.ReadRecord(f.Len() - 1)
	if err != nil {
		return nil
	}
	tail := record[count:]
	if f.Attributes.Type() == ASCII {
		tail, _, _ = bytes.Cut(tail, []byte{EndMark})
	}
	for len(tail) > 0 && tail[len(tail)-1] == EndMark {
		tail = tail[:len(tail)-1]
	}
	return tail
}

// apply sets the attributes that attrs names, for a file of size bytes.
func (a *Attributes) apply(attrs fs.Attrs, size int) (ending, error) {
	p := attrs.Parser()
	letters := func(alphabet string) func(string) (byte, bool) {
		return func(text string) (byte, bool) { return ParseLetters(text, alphabet) }
	}
	// Any mixture of types is taken, since a real disk may have one.
	a[AtType] = fs.ParseAttr(p, "type", a.Type(), "A, B, D or P", letters(TypeLetters)) |
		byte(p.Int("subtype", int(a.Subtype()), 0, SubtypeMask))
	a[AtProperties] = fs.ParseAttr(p, "properties", a[AtProperties], "some of "+PropertyLetters, letters(PropertyLetters))
	if n := fs.ParseAttr(p, "rl", 0, "128, 256, 512, 1024, 2048 or 4096", parseRecordLength); n != 0 {
		a.SetRecordLength(n)
	}
	for key, at := range dateKeys {
		if _, given := attrs[key]; given {
			copy(a.Date(at), append(p.Text(key, nil, DateSize), make([]byte, DateSize)...))
		}
	}
	for key, field := range addressKeys {
		a.Set(field, int(p.Word(key, uint16(a.Get(field)))))
	}
	if _, given := attrs["user"]; given {
		clear(a[atSegments:Low])
		copy(a[atSegments:Low], p.Bytes("user", nil, int(Low-atSegments)))
	}
	if _, given := attrs["segments"]; given {
		a.SetSegments(fs.ParseAttr(p, "segments", nil, "ADDRESS+LENGTH in hexadecimal, with commas between", parseSegments))
	}
	end := ending{count: p.Int("bytecount", usualCount, 0, 0xFFFF)}
	end.tail = fs.ParseAttr(p, "tail", nil, "SIZE:BYTES", func(text string) ([]byte, bool) {
		sizeText, digits, ok := strings.Cut(text, ":")
		tail, err := hex.DecodeString(digits)
		if sizeText != strconv.Itoa(size) { // the contents have changed since
			tail = nil
		}
		return tail, ok && err == nil
	})
	return end, p.Err()
}

func parseRecordLength(text string) (int, bool) {
	n, err := strconv.Atoi(text)
	return n, err == nil && ValidRecordLength(n)
}

func parseSegments(text string) (segments []Segment, ok bool) {
	for part := range strings.SplitSeq(text, ",") {
		addressText, lengthText, _ := strings.Cut(part, "+")
		address, err1 := strconv.ParseUint(addressText, 16, 16)
		length, err2 := strconv.ParseUint(lengthText, 16, 16)
		if err1 != nil || err2 != nil || length == 0 {
			return nil, false
		}
		segments = append(segments, Segment{uint16(address), uint16(length)})
	}
	return segments, len(segments) <= MaxSegments
}
