package tape

import (
	"encoding/binary"
	"math/bits"
)

const (
	amble     = 0xAA // the preamble and postamble, which begin and end a block
	ambleRead = 0xAB // how the first byte may come off a drive
	crcSize   = 2
	framing   = 1 + crcSize + 1 // the bytes of a block that are not data
)

// A block is what lies between two gaps on the tape: AA, data, CRC, AA.
type block struct {
	frame  []byte
	intact bool // the ambles and the CRC are right
}

func newBlock(data []byte) block {
	frame := make([]byte, 0, len(data)+framing)
	frame = append(frame, amble)
	frame = append(frame, data...)
	frame = binary.LittleEndian.AppendUint16(frame, crc(data))
	return block{frame: append(frame, amble), intact: true}
}

// parseBlock checks a frame, which must have at least framing bytes.
func parseBlock(frame []byte) block {
	b := block{frame: frame}
	end := len(frame) - 1
	b.intact = (frame[0] == amble || frame[0] == ambleRead) && frame[end] == amble &&
		binary.LittleEndian.Uint16(frame[end-crcSize:]) == crc(b.data())
	return b
}

func (b block) data() []byte { return b.frame[1 : len(b.frame)-crcSize-1] }

// isMark goes by the length alone, as the drive's fast search does.
func (b block) isMark() bool { return len(b.frame) == framing }

// holds reports whether the block is readable and has so many bytes.
func (b block) holds(length int) bool { return b.intact && len(b.data()) == length }

// header returns the block as a file's header, if it can be one.
func (b block) header() (Header, bool) {
	if !b.holds(HeaderSize) {
		return Header{}, false
	}
	h := Header(b.data())
	return h, h.hasValidBlockSize() && h.number() > directoryNumber
}

// crc is CRC-16/ARC. Its polynomial has so few terms that the eight steps for a
// byte come down to two shifts and the byte's parity.
func crc(data []byte) (sum uint16) {
	for _, b := range data {
		x := uint16(byte(sum) ^ b)
		sum = sum>>8 ^ x<<6 ^ x<<7 ^ uint16(bits.OnesCount16(x)&1)*0xC001
	}
	return sum
}
