package alltest

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// This file gives flaws to the containers that only one system has: PTDOS's SVH
// and EGOS's tape.

// An SVH image is a header, and then a record for each sector. These are its
// sizes, and what the tests need of a record.
const (
	svhHeaderSize = 4096
	svhRecordSize = 324
	svhTrackSize  = 16 * svhRecordSize

	svhHasHeader = 0x01 // in a record's first byte
	svhBadHeader = 0x10
	svhBadData   = 0x20
	svhHeaderAt  = 20
	svhDataAt    = 52
)

// svhLosses are the ways in which an SVH image shows that a sector was not read.
var svhLosses = map[string]func(record []byte){
	"missing": func(record []byte) { clear(record) },
	"bad data": func(record []byte) {
		record[0] |= svhBadData
		record[svhDataAt] ^= 1
	},
	"bad header": func(record []byte) {
		if record[0]&svhHasHeader != 0 {
			record[0] |= svhBadHeader
			record[svhHeaderAt+2] ^= 1
		}
	},
	// The converter starts from a diskette whose headers are all FF.
	"never decoded": func(record []byte) {
		clear(record)
		copy(record, "\x0F\x01")
		copy(record[svhHeaderAt:], bytes.Repeat([]byte{0xFF}, 13))
		record[svhDataAt] = 0xFF
	},
}

func madeSpecimenOf(t *testing.T, system string) *specimen {
	all := madeSpecimens(t)
	return all[slices.IndexFunc(all, func(s *specimen) bool { return s.format.Name == system })]
}

// spoilPieces repeats or swaps one of an SVH image's records, or of its tracks.
func spoilPieces(t *rapid.T, pieces [][]byte) {
	i := rapid.IntRange(1, len(pieces)-1).Draw(t, "piece")
	before, here := slices.Clone(pieces[i-1]), slices.Clone(pieces[i])
	if (before[0]|here[0])&svhHasHeader == 0 {
		return // only the first sector of a block says where it belongs
	}
	copy(pieces[i], before)
	if rapid.Bool().Draw(t, "swapped") {
		copy(pieces[i-1], here)
	}
}

func TestFlawedHeliosImagesGiveNoWrongBytes(t *testing.T) {
	t.Parallel()
	s := madeSpecimenOf(t, "ptdos")
	checkOften(t, func(t *rapid.T) {
		image := slices.Clone(s.image)
		records := slices.Collect(slices.Chunk(image[svhHeaderSize:], svhRecordSize))
		tracks := slices.Collect(slices.Chunk(image[svhHeaderSize:], svhTrackSize))
		for range rapid.IntRange(1, 5).Draw(t, "flaws") {
			flaws := []string{"missing", "bad data", "bad header", "never decoded", "other sector", "other track", "no track"}
			switch flaw := rapid.SampledFrom(flaws).Draw(t, "flaw"); flaw {
			case "other sector":
				spoilPieces(t, records)
			case "other track":
				spoilPieces(t, tracks)
			case "no track":
				clear(tracks[rapid.IntRange(0, len(tracks)-1).Draw(t, "track")])
			default:
				svhLosses[flaw](records[rapid.IntRange(0, len(records)-1).Draw(t, "sector")])
			}
		}
		_, _ = s.lostFiles(t, spoilEnd(t, image))
	})
}

// TestEachHeliosStructureSectorLost loses the sectors of the tracks that have
// the boot code, the directory and the map of free space.
func TestEachHeliosStructureSectorLost(t *testing.T) {
	t.Parallel()
	const directoryTrack = 25
	s := madeSpecimenOf(t, "ptdos")
	for _, track := range []int{0, directoryTrack, directoryTrack + 1} {
		for at := 0; at < svhTrackSize; at += svhRecordSize {
			start := svhHeaderSize + track*svhTrackSize + at
			for loss, lose := range svhLosses {
				image := slices.Clone(s.image)
				lose(image[start:][:svhRecordSize])
				lost, err := s.lostFiles(t, image)
				lost = unnamedIn(s.image[start:][:svhRecordSize], lost)
				if err != nil || len(lost) > 1 {
					t.Errorf("track %d, sector %d, %s: %v are lost (error: %v)", track, at/svhRecordSize, loss, keysOf(lost), err)
				}
			}
		}
	}
}

// A tape's blocks have check values, but no numbers. So a dropped block shows in
// the file's count of blocks, and two that change places leave no trace.
func TestFlawedTapesGiveNoWrongBytes(t *testing.T) {
	t.Parallel()
	const headerSize, lengthSize = 10, 2
	s := madeSpecimenOf(t, "egos")
	checkOften(t, func(t *rapid.T) {
		var blocks [][]byte
		rest := slices.Clone(s.image[headerSize:])
		for binary.LittleEndian.Uint16(rest) > 0 {
			size := lengthSize + int(binary.LittleEndian.Uint16(rest))
			blocks = append(blocks, rest[:size])
			rest = rest[size:]
		}
		i := rapid.IntRange(0, len(blocks)-1).Draw(t, "block")
		switch rapid.SampledFrom([]string{"dropped", "repeated", "bit flipped"}).Draw(t, "flaw") {
		case "dropped":
			blocks = slices.Delete(blocks, i, i+1)
		case "repeated":
			blocks = slices.Insert(blocks, i, blocks[i])
		case "bit flipped":
			bit := rapid.IntRange(8*lengthSize, 8*len(blocks[i])-1).Draw(t, "bit")
			blocks[i][bit/8] ^= 1 << (bit % 8)
		}
		// The end stays whole, since a cut could make up for a repeated block.
		_, _ = s.lostFiles(t, slices.Concat(s.image[:headerSize], slices.Concat(blocks...), rest))
	})
}
