package floppy

// TeleDisk 1.x packs an image with LZW, in blocks that each start afresh. A
// block is its length in half bytes, and then codes of 12 bits, low bits first.
// The first 256 codes stand for single bytes. Each further code is defined as
// the text of one code that was read, plus the first byte of the next.
const (
	lzwLiterals       = 256
	lzwCodes          = 4096
	lzwNibblesPerCode = 3
)

// unpackLZW unpacks until the input ends or is malformed, or the output has at
// least limit bytes.
func unpackLZW(packed []byte, limit int) []byte {
	var out []byte
	in := cursor{data: packed}
	for ok := true; ok && len(in.rest()) > 0 && len(out) < limit; {
		nibbles := in.word()
		size := min((nibbles+1)/2, len(in.rest()))
		out, ok = unpackLZWBlock(out, in.take(size), limit)
	}
	return out
}

func unpackLZWBlock(out, block []byte, limit int) (_ []byte, ok bool) {
	// The text of a defined code is a part of the output.
	type text struct{ start, length int }
	var defined []text
	for nibble := 0; nibble+lzwNibblesPerCode <= 2*len(block) && len(out) < limit; nibble += lzwNibblesPerCode {
		pair := int(block[nibble/2]) | int(block[nibble/2+1])<<8
		code := pair >> (4 * (nibble % 2)) % lzwCodes
		start := len(out)
		switch {
		case code < lzwLiterals:
			out = append(out, byte(code))
		case code-lzwLiterals < len(defined):
			// The last byte of the newest text is the first that is appended
			// here, so the bytes are copied one by one.
			t := defined[code-lzwLiterals]
			for i := range t.length {
				out = append(out, out[t.start+i])
			}
		default:
			return out, false
		}
		if lzwLiterals+len(defined) < lzwCodes {
			defined = append(defined, text{start, len(out) - start + 1})
		}
	}
	return out, true
}
