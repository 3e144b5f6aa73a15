package tape

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
)

// An image starts with the magic text, a version byte and a flag byte. Each block
// follows, with its length as a word before it. A length of zero stands for the
// erased rest of the tape.
const (
	container     = "tape"
	magic         = "EGOSTAPE"
	version       = 1
	offsetVersion = len(magic)
	offsetFlags   = offsetVersion + 1
	prefixLength  = offsetFlags + 1
	flagProtected = 0x01
	lengthSize    = 2
)

// Decode reads an image. The tape keeps the slice, and never changes it.
// An image that breaks off is read as far as it goes, and is write-protected.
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
	if err := t.decodeBlocks(image[prefixLength:]); err != nil {
		return nil, err
	}
	if t.breakOff != nil && len(t.recordings) == 0 { // there is nothing to save
		return nil, t.breakOff
	}
	t.setDirectory(t.readDirectory())
	t.nameTheUnnamed()
	if t.flags&flagProtected != 0 {
		t.guard.Protect(errors.New("its image is flagged"))
	}
	// An erased tape has nothing to lose, and KINIT must be able to write to it.
	if reason := t.Check().Unsafe(); reason != nil && len(t.blocks) > 0 {
		t.guard.Protect(reason)
	}
	return t, nil
}

// decodeBlocks records the blocks, and keeps the rest of the image as the trailer.
func (t *Tape) decodeBlocks(rest []byte) error {
	for {
		t.trailer = rest
		length := 0
		if len(rest) >= lengthSize {
			length = int(binary.LittleEndian.Uint16(rest))
		}
		switch {
		case lengthSize+length > len(rest):
			t.breakOff = fmt.Errorf("%w: a tape image that breaks off after %d blocks", fs.ErrCutShort, len(t.blocks))
			return nil
		case length == 0:
			return nil
		case length < framing:
			t.breakOff = fmt.Errorf("a tape image whose block %d is too short to hold a CRC", len(t.blocks))
			return nil
		case len(t.blocks) == maxBlocks:
			return fmt.Errorf("a tape image with more than the limit of %d blocks", maxBlocks)
		}
		t.record(parseBlock(rest[lengthSize:][:length]))
		rest = rest[lengthSize+length:]
	}
}

// Bytes implements fs.Disk.
func (t *Tape) Bytes() ([]byte, error) {
	image := make([]byte, 0, prefixLength+t.used+(lengthSize+framing)*len(t.blocks)+len(t.trailer))
	image = append(image, magic...)
	image = append(image, version, t.flags)
	for _, b := range t.blocks {
		image = binary.LittleEndian.AppendUint16(image, uint16(len(b.frame)))
		image = append(image, b.frame...)
	}
	return append(image, t.trailer...), nil
}
