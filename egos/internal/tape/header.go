package tape

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"

	"example.com/dosfamily/fs"
)

// Sizes of a file's blocks.
const (
	HeaderSize   = 128
	BlockSize    = 256 // what WRITE uses, and the most that the drive takes
	minBlockSize = 32
)

// A Header is the first block of a file. Its layout is that of a file's descriptor in
// Zilog's RIO, from which EGOS took it.
type Header [HeaderSize]byte

// Offsets in a Header.
const (
	headerDirectory    = 0x06
	headerNumber       = 0x09
	headerType         = 0x0C
	headerBlocks       = 0x0D
	headerBlockSize    = 0x0F
	headerRecordLength = 0x11
	headerLoad         = 0x14

	memoryImage = 0xB0 // the type that WRITE gives every file
)

// NewHeader returns the header that WRITE makes for so many bytes.
func NewHeader(load uint16, size int) Header {
	h := Header{headerType: memoryImage}
	h.setWord(headerDirectory, directoryNumber)
	h.setWord(headerBlocks, (size+BlockSize-1)/BlockSize)
	h.setWord(headerBlockSize, BlockSize)
	h.setWord(headerRecordLength, BlockSize)
	h.setWord(headerLoad, int(load))
	return h
}

func (h *Header) word(offset int) int { return int(binary.LittleEndian.Uint16(h[offset:])) }

func (h *Header) setWord(offset, value int) { binary.LittleEndian.PutUint16(h[offset:], uint16(value)) }

func (h *Header) number() int { return int(h[headerNumber]) }

// Load returns the file's address, or 0 if it goes wherever there is room.
func (h *Header) Load() uint16 { return uint16(h.word(headerLoad)) }

// BlockSize returns the length of each data block.
func (h *Header) BlockSize() int { return h.word(headerBlockSize) }

// Size returns the length of the file, which is whole blocks.
func (h *Header) Size() int { return h.word(headerBlocks) * min(h.BlockSize(), BlockSize) }

// Validate refuses a block length that the drive cannot record.
func (h *Header) Validate() error {
	if !h.hasValidBlockSize() {
		return fmt.Errorf("the header gives blocks of %d bytes, and not %d to %d", h.BlockSize(), minBlockSize, BlockSize)
	}
	return nil
}

func (h *Header) hasValidBlockSize() bool {
	return minBlockSize <= h.BlockSize() && h.BlockSize() <= BlockSize
}

// Attrs returns the load address, and the rest of the header if that differs
// from what WRITE makes.
func (h Header) Attrs() fs.Attrs {
	attrs := fs.Attrs{"load": fmt.Sprintf("%04X", h.Load())}
	h[headerNumber] = 0
	h.setWord(headerBlocks, 0)
	h.setWord(headerLoad, 0)
	if h != NewHeader(0, 0) {
		attrs["header"] = hex.EncodeToString(bytes.TrimRight(h[:], "\x00"))
	}
	return attrs
}

// parseAttrs is the inverse of Attrs.
func parseAttrs(attrs fs.Attrs) (h Header, err error) {
	p := attrs.Parser()
	usual := NewHeader(0, 0)
	copy(h[:], p.Bytes("header", usual[:], HeaderSize))
	h.setWord(headerLoad, int(p.Word("load", h.Load())))
	if err := p.Err(); err != nil {
		return h, err
	}
	if err := h.Validate(); err != nil {
		return h, fmt.Errorf("%w: %w", fs.ErrBadAttr, err)
	}
	return h, nil
}
