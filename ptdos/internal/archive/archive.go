// Package archive is the layout of the files that SAVE writes and GET reads. It
// is our own, since the original's is not documented.
//
// An archive is the magic, a version byte, its members, and a zero byte. A member
// is a byte 1, a head, the contents, and a CRC-32 of head and contents. Numbers
// are little-endian. One archive may follow another in the same file.
package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/ptdos/internal/disk"
)

const (
	magic   = "PTSAVE\x00"
	version = 1

	endMark    = 0
	memberMark = 1
)

var le = binary.LittleEndian

type head struct {
	Name       [disk.NameLength]byte
	Type       disk.Type
	BlockSize  uint16
	Protection disk.Protection
	Random     bool
	Size       uint32
}

// A Member is a file in an archive.
type Member struct {
	Name string
	disk.Spec
	Random bool
	Data   []byte

	// Damage is set if the checksum is wrong.
	Damage error
}

// Errors of reading.
var (
	ErrForeign  = errors.New("it is not an archive of this library's SAVE; the layout of the original's is not known")
	ErrNewer    = errors.New("it is an archive of a later version")
	errCutShort = fmt.Errorf("%w: the archive is cut short", fs.ErrDamaged)
)

// Encode returns an archive.
func Encode(members []Member) []byte {
	data := append([]byte(magic), version)
	for _, m := range members {
		h := head{Type: m.Type, BlockSize: uint16(m.BlockSize), Protection: m.Protection, Random: m.Random, Size: uint32(len(m.Data))}
		copy(h.Name[:], m.Name)
		data = append(data, memberMark)
		start := len(data)
		data, _ = binary.Append(data, le, h) // it fails only for a type of no fixed size
		data = append(data, m.Data...)
		data = le.AppendUint32(data, crc32.ChecksumIEEE(data[start:]))
	}
	return append(data, endMark)
}

// Decode returns the members. With an error they are those before the fault.
func Decode(data []byte) (members []Member, err error) {
	for {
		rest, ours := bytes.CutPrefix(data, []byte(magic))
		switch {
		case !ours || len(rest) == 0 || rest[0] == 0:
			return members, ErrForeign
		case rest[0] > version:
			return members, fmt.Errorf("%w: %d, and only up to %d is known", ErrNewer, rest[0], version)
		}
		data = rest[1:]
		for len(data) > 0 && data[0] == memberMark {
			var m Member
			if m, data, err = decodeMember(data[1:]); err != nil {
				return members, err
			}
			members = append(members, m)
		}
		if len(data) == 0 || data[0] != endMark {
			return members, errCutShort
		}
		data = data[1:]
		if len(data) == 0 {
			return members, nil
		}
	}
}

func decodeMember(data []byte) (m Member, rest []byte, err error) {
	var h head
	start, err := binary.Decode(data, le, &h)
	if err != nil || int64(h.Size)+crc32.Size > int64(len(data)-start) {
		return m, nil, errCutShort
	}
	end := start + int(h.Size)
	m = Member{
		Name: string(bytes.TrimRight(h.Name[:], "\x00")), Random: h.Random, Data: data[start:end:end],
		Spec: disk.Spec{Type: h.Type, BlockSize: int(h.BlockSize), Protection: h.Protection},
	}
	if crc32.ChecksumIEEE(data[:end]) != le.Uint32(data[end:]) {
		m.Damage = fmt.Errorf("%w: its checksum in the archive is wrong", fs.ErrDamaged)
	}
	return m, data[end+crc32.Size:], nil
}
