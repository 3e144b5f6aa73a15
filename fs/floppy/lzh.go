package floppy

import "slices"

// TeleDisk 2.x packs an image with the method known as LZHUF. The packed bits
// are a series of symbols. A symbol is either a byte, or the length of a match:
// a run of bytes that repeats earlier output, from a distance that follows.
// Symbols have Huffman codes, which adapt to how often each has occurred.
const (
	lzhLiterals      = 256
	lzhShortestMatch = 3
	lzhLongestMatch  = 60
	lzhSymbols       = lzhLiterals + lzhLongestMatch - lzhShortestMatch + 1
	lzhNodes         = 2*lzhSymbols - 1
	lzhRoot          = lzhNodes - 1

	// When the root's weight reaches lzhMaxWeight, all weights are halved.
	lzhMaxWeight = 0x8000

	// A match that reaches back before the output's start finds this byte.
	lzhBeforeStart = ' '

	// A distance is a fixed Huffman code for its high part, and these low bits.
	lzhDistanceLowBits = 6
)

// lzhDistanceCodes says how many of the codes for a distance's high part have
// each length. Shorter codes stand for shorter distances.
var lzhDistanceCodes = [...]int{3: 1, 4: 3, 5: 8, 6: 12, 7: 24, 8: 16}

// unpackLZH unpacks until the input ends, or the output has at least limit bytes.
func unpackLZH(packed []byte, limit int) []byte {
	var out []byte
	in := &bitReader{data: packed}
	tree := newLZHTree()
	for len(out) < limit {
		symbol := tree.read(in)
		if symbol < lzhLiterals {
			if in.ranOut() {
				break
			}
			out = append(out, byte(symbol))
			continue
		}
		distance := readLZHDistance(in)
		if in.ranOut() {
			break
		}
		for range symbol - lzhLiterals + lzhShortestMatch {
			b := byte(lzhBeforeStart)
			if distance <= len(out) {
				b = out[len(out)-distance]
			}
			out = append(out, b)
		}
	}
	return out
}

func readLZHDistance(in *bitReader) int {
	// The codes of each length are consecutive, and follow the shorter ones.
	high, code := 0, 0
	for _, count := range lzhDistanceCodes[1:] {
		code = code<<1 | in.bit()
		if code < count {
			break
		}
		high += count
		code -= count
	}
	distance := high + code
	for range lzhDistanceLowBits {
		distance = distance<<1 | in.bit()
	}
	return distance + 1
}

// A bitReader reads each byte from its highest bit. Past the end it gives zeros.
type bitReader struct {
	data []byte
	at   int
}

func (r *bitReader) bit() int {
	at := r.at
	r.at++
	if r.ranOut() {
		return 0
	}
	return int(r.data[at/8] >> (7 - at%8) & 1)
}

func (r *bitReader) ranOut() bool { return r.at > 8*len(r.data) }

// An lzhTree is an adaptive Huffman tree. Its nodes are kept in order of weight,
// with the two children of a node next to each other.
type lzhTree struct {
	nodes  []lzhNode
	parent [lzhNodes]int // of the node at each place
}

type lzhNode struct {
	weight int // how often the symbols below it have occurred
	isLeaf bool
	value  int // a leaf's symbol, or the place of the first of two children
}

func newLZHTree() *lzhTree {
	leaves := make([]lzhNode, lzhSymbols)
	for symbol := range leaves {
		leaves[symbol] = lzhNode{weight: 1, isLeaf: true, value: symbol}
	}
	t := &lzhTree{}
	t.build(leaves)
	return t
}

// build joins the lightest nodes in pairs, until only the root is left.
func (t *lzhTree) build(leaves []lzhNode) {
	t.nodes = leaves
	for child := 0; child < lzhRoot; child += 2 {
		joined := lzhNode{weight: t.nodes[child].weight + t.nodes[child+1].weight, value: child}
		place := len(t.nodes)
		for t.nodes[place-1].weight > joined.weight {
			place--
		}
		t.nodes = slices.Insert(t.nodes, place, joined)
	}
	for place := range t.nodes {
		t.adopt(place)
	}
}

// adopt records that the node at a place is the parent of its children.
func (t *lzhTree) adopt(place int) {
	if n := t.nodes[place]; !n.isLeaf {
		t.parent[n.value] = place
		t.parent[n.value+1] = place
	}
}

// read follows the bits from the root to a leaf, and counts its symbol.
func (t *lzhTree) read(in *bitReader) (symbol int) {
	place := lzhRoot
	for !t.nodes[place].isLeaf {
		place = t.nodes[place].value + in.bit()
	}
	symbol = t.nodes[place].value
	t.count(place)
	return symbol
}

// count adds one to the weight of the leaf at a place, and of all nodes above it.
func (t *lzhTree) count(place int) {
	if t.nodes[lzhRoot].weight == lzhMaxWeight {
		leaf := t.nodes[place]
		t.halveWeights()
		place = t.placeOf(leaf.value)
	}
	for place != lzhRoot {
		t.nodes[place].weight++
		// To keep the order, the node changes places with the last lighter one.
		last := place
		for last+1 < lzhRoot && t.nodes[last+1].weight < t.nodes[place].weight {
			last++
		}
		if last != place {
			t.nodes[place], t.nodes[last] = t.nodes[last], t.nodes[place]
			t.adopt(place)
			t.adopt(last)
		}
		place = t.parent[last]
	}
	t.nodes[lzhRoot].weight++
}

func (t *lzhTree) placeOf(symbol int) int {
	return slices.IndexFunc(t.nodes, func(n lzhNode) bool { return n.isLeaf && n.value == symbol })
}

func (t *lzhTree) halveWeights() {
	leaves := slices.DeleteFunc(t.nodes, func(n lzhNode) bool { return !n.isLeaf })
	for i := range leaves {
		leaves[i].weight = (leaves[i].weight + 1) / 2
	}
	t.build(leaves)
}
