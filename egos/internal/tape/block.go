package tape

import (
	"encoding/binary"
	"math/bits"
)

const (
	amble     = 0xAA // begins and ends a block
	ambleRead = 0xAB // how the first byte may come off a drive
	framing   = 4    // both ambles and the CRC
)

// A block is what lies between two gaps on the tape: AA, data, CRC, AA.
type block struct {
	frame []byte
	sound bool // the ambles and the CRC are right
}

func newBlock(data []byte) block {
	frame := append(append(make([]byte, 0, len(data)+framing), amble), data...)
	return block{append(binary.LittleEndian.AppendUint16(frame, crc(data)), amble), true}
}

// parseBlock takes a frame that has at least its framing.
func parseBlock(frame []byte) block {
	b, end := block{frame: frame}, len(frame)-1
	b.sound = (frame[0] == amble || frame[0] == ambleRead) && frame[end] == amble &&
		binary.LittleEndian.Uint16(frame[end-2:]) == crc(b.data())
	return b
}

func (b block) data() []byte { return b.frame[1 : len(b.frame)-3] }

// isMark goes by the length alone, as the drive's fast search does.
func (b block) isMark() bool { return len(b.frame) == framing }

// holds reports whether the block is readable and has so many bytes.
func (b block) holds(length int) bool { return b.sound && len(b.data()) == length }

// crc is CRC-16/ARC. Its polynomial is so sparse that a byte's eight steps come
// to two shifts and its parity.
func crc(data []byte) (sum uint16) {
	for _, b := range data {
		x := uint16(byte(sum) ^ b)
		sum = sum>>8 ^ x<<6 ^ x<<7 ^ uint16(bits.OnesCount16(x)&1)*0xC001
	}
	return sum
}
