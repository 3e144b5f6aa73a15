package floppy

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// The unpackers, for the tests outside the package.
var (
	UnpackLZH = unpackLZH
	UnpackLZW = unpackLZW
)

// PackLZH packs as TeleDisk 2.x does. It shares its Huffman tree with the
// unpacker, so only other programs' reading of its output shows both to be right.
func PackLZH(data []byte) []byte {
	const window = 4096 - lzhLongestMatch
	var out []byte
	count := 0
	put := func(value, width int) {
		for bit := width - 1; bit >= 0; bit-- {
			if count%8 == 0 {
				out = append(out, 0)
			}
			out[count/8] |= byte(value>>bit&1) << (7 - count%8)
			count++
		}
	}
	tree := newLZHTree()
	putSymbol := func(symbol int) {
		leaf := tree.placeOf(symbol)
		var path []int
		for place := leaf; place != lzhRoot; place = tree.parent[place] {
			path = append(path, place-tree.nodes[tree.parent[place]].value)
		}
		for _, bit := range slices.Backward(path) {
			put(bit, 1)
		}
		tree.count(leaf)
	}
	putDistance := func(distance int) {
		high, first := (distance-1)>>lzhDistanceLowBits, 0
		for width, codes := range lzhDistanceCodes {
			if high < codes {
				put(first+high, width)
				break
			}
			high -= codes
			first = (first + codes) << 1
		}
		put(distance-1, lzhDistanceLowBits)
	}

	// Matches may reach into the blanks before the start.
	text := append(bytes.Repeat([]byte{lzhBeforeStart}, lzhLongestMatch), data...)
	lastSeen := map[string]int{"   ": 0}
	for at := lzhLongestMatch; at < len(text); {
		key := string(text[at:min(at+lzhShortestMatch, len(text))])
		from, seen := lastSeen[key]
		lastSeen[key] = at
		length := 0
		for seen && at-from <= window && length < lzhLongestMatch && at+length < len(text) && text[from+length] == text[at+length] {
			length++
		}
		if length < lzhShortestMatch {
			putSymbol(int(text[at]))
			at++
			continue
		}
		putSymbol(lzhLiterals + length - lzhShortestMatch)
		putDistance(at - from)
		at += length
	}
	return out
}

// PackLZW packs as TeleDisk 1.x does.
func PackLZW(data []byte) (out []byte) {
	for len(data) > 0 {
		known := map[string]int{}
		var codes []int
		for len(data) > 0 && len(codes) < lzwCodes {
			code, length := int(data[0]), 1
			for length < len(data) {
				longer, ok := known[string(data[:length+1])]
				if !ok {
					break
				}
				code = longer
				length++
			}
			if next := lzwLiterals + len(codes); next < lzwCodes && length < len(data) {
				known[string(data[:length+1])] = next
			}
			codes = append(codes, code)
			data = data[length:]
		}
		out = binary.LittleEndian.AppendUint16(out, uint16(lzwNibblesPerCode*len(codes)))
		for pair := range slices.Chunk(codes, 2) {
			if len(pair) == 1 {
				out = binary.LittleEndian.AppendUint16(out, uint16(pair[0]))
			} else {
				out = append(out, byte(pair[0]), byte(pair[0]>>8|pair[1]<<4), byte(pair[1]>>4))
			}
		}
	}
	return out
}
