package disk

import (
	"bytes"
	"fmt"
	"strconv"

	"example.com/dosfamily/fs"
)

// bytMagic starts the listing that comes before an .svh image in recovering a
// diskette. Each item is HEADER or DATA; track, sector, count and an error flag
// in decimal; and that many bytes in hexadecimal.
const bytMagic = "HELIOS bytes"

// A bytItem is a header or a block that is being read.
type bytItem struct {
	kind    string
	numbers []int // track, sector, count, error flag
	data    []byte
}

func decodeBYT(listing []byte) (medium, error) {
	m := unrecordedMedium()
	var item bytItem
	number := 0
	for line := range bytes.Lines(listing) {
		if number++; number == 1 || line[0] == '#' || bytes.HasPrefix(line, []byte("LABEL")) {
			continue
		}
		for word := range bytes.FieldsSeq(line) {
			if !item.take(string(word)) {
				return m, fmt.Errorf("it is a Helios byte listing, but line %d has %.12q out of place", number, word)
			}
			if len(item.numbers) == 4 && len(item.data) == item.numbers[2] {
				item.record(&m)
				item = bytItem{}
			}
		}
	}
	if item.kind != "" {
		return m, fmt.Errorf("%w: the Helios byte listing ends within an item", fs.ErrCutShort)
	}
	return m, nil
}

func (item *bytItem) take(word string) bool {
	limits := [...]uint64{Tracks - 1, PerTrack - 1, MaxBlock, 1}
	switch field := len(item.numbers); {
	case item.kind == "":
		item.kind = word
		return word == "HEADER" || word == "DATA"
	case field < len(limits):
		n, err := strconv.ParseUint(word, 10, 16)
		item.numbers = append(item.numbers, int(n))
		return err == nil && n <= limits[field]
	}
	b, err := strconv.ParseUint(word, 16, 8)
	item.data = append(item.data, byte(b))
	return err == nil
}

func (item *bytItem) record(m *medium) {
	p, bad := placeOf(item.numbers[0]*PerTrack+item.numbers[1]), item.numbers[3] != 0
	r := m.record(p.number())
	switch {
	case item.kind == "HEADER" && (bad || len(item.data) != headerSize):
		r[0] |= hasHeader | badHeader
	case item.kind == "HEADER":
		m.writeHeader(p, parseHeader(item.data))
	case p.holds(Span(len(item.data))):
		var faults byte
		if r[0]&(hasHeader|badHeader) != hasHeader {
			faults = badHeader // until the header's own item comes
		}
		if bad {
			faults |= badData
		}
		m.writeBlock(p, parseHeader(r[recordHeaderAt:]), item.data)
		r[0] |= faults
	}
}
