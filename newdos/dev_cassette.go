package newdos

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// A recording starts with a leader of zeros and a sync byte.
const (
	leaderLength = 255
	syncByte     = 0xA5

	// longestLeader stops the search for a sync byte in a stream that has no end.
	longestLeader = 1 << 20
)

var (
	errNoTapeIn  = errors.New("there is no cassette to read; name a file with -cassette-in, or in Go set Config.CassetteIn")
	errNoTapeOut = errors.New("there is no cassette to write to, so nothing is saved; name a file with -cassette-out, or in Go set Config.CassetteOut")
	errTapeEnded = errors.New("the cassette has ended")
)

// A cassette is the tape recorder. Its streams hold the bytes of a recording at
// 500 baud, leader included, as emulators keep them in .cas files.
type cassette struct {
	in  io.Reader // may be nil
	out io.Writer // may be nil
}

func (c *cassette) write(data ...byte) error {
	if c.out == nil {
		return errNoTapeOut
	}
	if _, err := c.out.Write(data); err != nil {
		return fmt.Errorf("the cassette: %w", err)
	}
	return nil
}

func (c *cassette) writeLeader() error {
	return c.write(append(bytes.Repeat([]byte{0}, leaderLength), syncByte)...)
}

func (c *cassette) read() (byte, error) {
	if c.in == nil {
		return 0, errNoTapeIn
	}
	var one [1]byte
	switch _, err := io.ReadFull(c.in, one[:]); {
	case err == io.EOF:
		return 0, errTapeEnded
	case err != nil:
		return 0, fmt.Errorf("the cassette: %w", err)
	}
	return one[0], nil
}

// skipLeader reads up to the start of the next recording.
func (c *cassette) skipLeader() error {
	for range longestLeader {
		if b, err := c.read(); err != nil || b == syncByte {
			return err
		}
	}
	return errTapeEnded
}
