package tape

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const manyFiles = 9

// Each block of the directory holds three of these names.
func longName(i int) string { return fmt.Sprintf("F%030d", i) }

func contentsOf(i int) []byte {
	data := make([]byte, (1+i%3)*BlockSize)
	for at := range data {
		data[at] = byte(at + 16*i + at/BlockSize)
	}
	return data
}

// crowded returns the blocks of a tape, with or without those that the original
// adds after a short file.
func crowded(t testing.TB, surplus int) (blocks []block) {
	tape := New()
	for i := range manyFiles {
		must(t, tape.Write(longName(i), contentsOf(i), nil))
	}
	for i, b := range tape.blocks {
		if b.isMark() && i > firstHeader {
			blocks = append(blocks, slices.Repeat([]block{newBlock(make([]byte, BlockSize))}, surplus)...)
		}
		blocks = append(blocks, b)
	}
	return blocks
}

// survivors returns how many files read exactly, and how many of those have lost
// their name. It fails if a file reads wrongly without an error.
func survivors(t rapid.TB, tape *Tape) (exact, unnamed int) {
	files, _ := tape.List()
	for _, f := range files {
		data, err := tape.Read(f.Key)
		if (err == nil) != (f.Damage == nil) {
			t.Errorf("%s is listed with %v, and reads with %v", f.Name, f.Damage, err)
		}
		if err != nil || f.Structure {
			continue
		}
		e, _ := tape.Lookup(f.Key)
		i := e.Number - 2
		if strings.HasPrefix(f.Name, "UNNAMED.") {
			unnamed++
		} else if f.Name != longName(i) {
			t.Errorf("file %d has the name %q", e.Number, f.Name)
		}
		if !bytes.Equal(data, contentsOf(i)) {
			t.Errorf("%s has wrong bytes", f.Name)
		}
		exact++
	}
	return exact, unnamed
}

func TestLosingAnyBlockCostsAtMostItsFile(t *testing.T) {
	for _, surplus := range []int{0, surplusBlocks} {
		for i, b := range crowded(t, surplus) {
			for how, edit := range map[string]func([]block) []block{
				"spoiled":  spoil(i),
				"dropped":  func(b []block) []block { return slices.Delete(b, i, i+1) },
				"repeated": func(b []block) []block { return slices.Insert(b, i, b[i]) },
			} {
				blocks := crowded(t, surplus)
				for j := range blocks {
					blocks[j].frame = bytes.Clone(blocks[j].frame)
				}
				tape, err := Decode(imageOf(t, edit(blocks)))
				must(t, err)
				want := manyFiles - 1
				if b.isMark() || i < firstHeader {
					want = manyFiles
				}
				if exact, unnamed := survivors(t, tape); exact < want || unnamed > 3 || len(tape.Check().Problems) == 0 {
					t.Errorf("block %d %s: %d files survive, %d unnamed; the problems are %v", i, how, exact, unnamed, tape.Check().Problems)
				}
				if b.isMark() && how != "spoiled" && tape.Info().ReadOnly == nil {
					t.Errorf("mark %d %s: the tape is writable", i, how)
				}
			}
		}
	}
}

func TestCutAndPaddedImages(t *testing.T) {
	whole := imageOf(t, crowded(t, 0))
	tape, err := Decode(whole)
	must(t, err)
	var ends []int // of each file's last block in the image
	offset := prefixLength
	for i, b := range tape.blocks {
		if b.isMark() && i > firstHeader {
			ends = append(ends, offset)
		}
		offset += lengthSize + len(b.frame)
	}
	for length := 200; length <= len(whole); length += 1 + length%61 {
		for _, padding := range []string{"", "\x00", "\x1A", "\xFF", "\x02"} {
			data := slices.Concat(whole[:length], []byte(strings.Repeat(padding, 512)))
			tape, err := Decode(data)
			must(t, err)
			want, _ := slices.BinarySearch(ends, length+1)
			if exact, _ := survivors(t, tape); exact != want {
				t.Fatalf("%d bytes and padding %q give %d files, want %d", length, padding, exact, want)
			}
			if !bytes.Equal(image(t, tape), data) || length < len(whole)-lengthSize && tape.Info().ReadOnly == nil {
				t.Fatalf("%d bytes and padding %q: the image changes, or is writable", length, padding)
			}
		}
	}
}

func TestAFlippedBitNeverGivesWrongBytes(t *testing.T) {
	whole := imageOf(t, crowded(t, surplusBlocks))
	rapid.Check(t, func(t *rapid.T) {
		data := bytes.Clone(whole)
		data[rapid.IntRange(0, len(data)-1).Draw(t, "byte")] ^= 1 << rapid.IntRange(0, 7).Draw(t, "bit")
		if tape, err := Decode(data); err == nil {
			survivors(t, tape)
		}
	})
}
