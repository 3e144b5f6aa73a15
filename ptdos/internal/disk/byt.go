package disk

import (
	"bytes"
	"fmt"
	"strconv"

	"example.com/dosfamily/fs"
)

// bytMagic starts a byte listing, the text file that the tool for recovering
// diskettes writes before it makes an .svh image. Each item in it is the word
// HEADER or DATA, four decimal numbers, and bytes in hexadecimal.
const bytMagic = "HELIOS bytes"

// The positions of an item's four numbers.
const (
	bytTrack = iota
	bytSector
	bytCount
	bytErrorFlag
	bytNumbers
)

var bytLimits = [bytNumbers]uint64{bytTrack: Tracks - 1, bytSector: PerTrack - 1, bytCount: MaxBlock, bytErrorFlag: 1}

// A bytItem is a header or a block that is being read.
type bytItem struct {
	kind    string
	numbers []int
	data    []byte
}

var errListingCut = fmt.Errorf("%w: the Helios byte listing ends within an item", fs.ErrCutShort)

// decodeBYT reads a listing. With errListingCut, the medium has the whole items.
func decodeBYT(listing []byte) (medium, error) {
	m := unrecordedMedium()
	var item bytItem
	number := 0
	for line := range bytes.Lines(withoutCutWord(listing)) {
		number++
		if number == 1 || line[0] == '#' || bytes.HasPrefix(line, []byte("LABEL")) {
			continue
		}
		for word := range bytes.FieldsSeq(line) {
			if !item.take(string(word)) {
				return m, fmt.Errorf("it is a Helios byte listing, but line %d has %.12q out of place", number, word)
			}
			if len(item.numbers) == bytNumbers && len(item.data) == item.numbers[bytCount] {
				item.record(&m)
				item = bytItem{}
			}
		}
	}
	if item.kind != "" {
		return m, errListingCut
	}
	return m, nil
}

// withoutCutWord drops a last word that may be only the start of one, since half
// a byte would pass for another byte.
func withoutCutWord(listing []byte) []byte {
	const byteDigits = 2
	start := bytes.LastIndexAny(listing, " \t\r\n") + 1
	followsAByte := start > 0 && listing[start-1] == ' ' // an item's first word starts a line
	if followsAByte && len(listing)-start == byteDigits {
		return listing
	}
	return listing[:start]
}

// take adds the next word to the item, and reports whether it fits there.
func (item *bytItem) take(word string) bool {
	switch field := len(item.numbers); {
	case item.kind == "":
		item.kind = word
		return word == "HEADER" || word == "DATA"
	case field < bytNumbers:
		n, err := strconv.ParseUint(word, 10, 16)
		item.numbers = append(item.numbers, int(n))
		return err == nil && n <= bytLimits[field]
	}
	b, err := strconv.ParseUint(word, 16, 8)
	item.data = append(item.data, byte(b))
	return err == nil
}

// record puts a complete item on the medium.
func (item *bytItem) record(m *medium) {
	p := placeOf(item.numbers[bytTrack]*PerTrack + item.numbers[bytSector])
	bad := item.numbers[bytErrorFlag] != 0
	r := m.record(p.number())
	switch {
	case item.kind == "HEADER" && (bad || len(item.data) != headerSize):
		r[recordFlagsAt] |= hasHeader | badHeader
	case item.kind == "HEADER":
		m.writeHeader(p, parseHeader(item.data))
	case p.holds(Span(len(item.data))):
		var faults byte
		if r[recordFlagsAt]&(hasHeader|badHeader) != hasHeader {
			faults = badHeader // until the header's own item comes
		}
		if bad {
			faults |= badData
		}
		m.writeBlock(p, parseHeader(r[recordHeaderAt:]), item.data)
		r[recordFlagsAt] |= faults
	}
}
