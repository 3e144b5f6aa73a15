package tape

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
)

// An image is the magic, a version byte and a flag byte; then each block with
// its length as a word before it; then a length of zero for the erased gap.
const (
	container     = "tape"
	magic         = "EGOSTAPE"
	version       = 1
	offsetVersion = len(magic)
	offsetFlags   = offsetVersion + 1
	prefixLength  = offsetFlags + 1
	flagProtected = 0x01
)

// Decode reads an image. The tape keeps the slice, and never changes it.
func Decode(image []byte) (*Tape, error) {
	switch {
	case !bytes.HasPrefix(image, []byte(magic)):
		return nil, errors.New("it is no tape image, which would start with " + magic)
	case len(image) < prefixLength:
		return nil, fmt.Errorf("%w: a tape image without its version", fs.ErrCutShort)
	case image[offsetVersion] != version:
		return nil, fmt.Errorf("a tape image of version %d, and this library knows only version %d", image[offsetVersion], version)
	}
	t := &Tape{flags: image[offsetFlags]}
	var err error
	if t.trailer, err = t.decodeBlocks(image[prefixLength:]); err != nil {
		return nil, err
	}
	t.setDirectory(t.readDirectory())
	if t.flags&flagProtected != 0 {
		t.guard.Protect(errors.New("its image is flagged"))
	}
	// An erased tape has nothing to lose, and KINIT must be able to write to it.
	if reason := t.Check().Unsafe(); reason != nil && len(t.blocks) > 0 {
		t.guard.Protect(reason)
	}
	return t, nil
}

// decodeBlocks returns whatever follows the erased gap.
func (t *Tape) decodeBlocks(rest []byte) ([]byte, error) {
	for len(rest) >= 2 {
		length := int(binary.LittleEndian.Uint16(rest))
		rest = rest[2:]
		if length > len(rest) {
			break
		}
		switch {
		case length == 0:
			return rest, nil
		case length < framing:
			return nil, fmt.Errorf("a tape image whose block %d is too short to hold a CRC", len(t.blocks))
		case len(t.blocks) == maxBlocks:
			return nil, fmt.Errorf("a tape image with more than the limit of %d blocks", maxBlocks)
		}
		t.record(parseBlock(rest[:length]))
		rest = rest[length:]
	}
	return nil, fmt.Errorf("%w: a tape image that breaks off after %d blocks", fs.ErrCutShort, len(t.blocks))
}

// Bytes implements fs.Disk.
func (t *Tape) Bytes() ([]byte, error) {
	image := make([]byte, 0, prefixLength+t.used+(2+framing)*len(t.blocks)+2+len(t.trailer))
	image = append(append(image, magic...), version, t.flags)
	for _, b := range t.blocks {
		image = append(binary.LittleEndian.AppendUint16(image, uint16(len(b.frame))), b.frame...)
	}
	return append(append(image, 0, 0), t.trailer...), nil
}
