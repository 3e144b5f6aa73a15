package floppy_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/dumptest"
)

// teleDisks returns an image of some tracks in each kind of packing.
func teleDisks(tracks dumptest.Tracks) map[string][]byte {
	body := tracks.TeleDiskBody()
	return map[string][]byte{
		"plain": append(dumptest.TeleDiskHeader("TD", 21), body...),
		"LZH":   append(dumptest.TeleDiskHeader("td", 21), floppy.PackLZH(body)...),
		"LZW":   append(dumptest.TeleDiskHeader("td", 15), floppy.PackLZW(body)...),
	}
}

// pcDisk has the geometry that every tool knows, 360 KB, with noise, text and
// runs in its sectors. That is enough for the LZH tree to be rebuilt many times.
func pcDisk() (tracks dumptest.Tracks, raw []byte) {
	tracks = make(dumptest.Tracks, 40)
	for cylinder := range tracks {
		for head := range 2 {
			sectors := track(cylinder, head, 9, 512, floppy.Double)
			for i := range sectors {
				s := &sectors[i]
				s.Number = byte(i + 1)
				switch i % 3 {
				case 1:
					copy(s.Data, fmt.Sprintf("%70s of track %-200d", "a sector", cylinder))
				case 2:
					copy(s.Data, sectors[(i+cylinder)%9/3*3].Data[cylinder:])
				}
				raw = append(raw, s.Data...)
			}
			tracks[cylinder][head] = sectors
		}
	}
	return tracks, raw
}

func TestTeleDisk(t *testing.T) {
	_, source := mixed(t, floppy.IMD)
	tracks := dumptest.TracksOf(t, source)
	for packing, image := range teleDisks(tracks) {
		t.Run(packing, func(t *testing.T) {
			d := wantTracks(t, tracks, append(slices.Clone(image), bytes.Repeat([]byte{0x1A}, 100)...))
			err := d.Write(floppy.Address{}, make([]byte, 256), floppy.MarkData)
			if d.Container() != floppy.TeleDisk || !d.WriteProtected() || !errors.Is(err, fs.ErrReadOnly) {
				t.Errorf("writing to %v gives %v", d, err)
			}
			if err := d.FormatTrack(0, 0, nil); !errors.Is(err, floppy.ErrCannotHold) {
				t.Errorf("formatting gives %v", err)
			}
			if _, err := d.Convert(floppy.DMK); err != nil {
				t.Errorf("converting gives %v", err)
			}

			cut := decode(t, image[:len(image)-900])
			_, first := cut.Read(floppy.Address{})
			_, last := cut.Read(floppy.Address{Cylinder: 1, Head: 1, Number: 2})
			if first != nil || !errors.Is(last, fs.ErrCutShort) {
				t.Errorf("once it is cut, the first sector gives %v, and the last %v", first, last)
			}
		})
	}
}

// oneTrack returns a TeleDisk image whose only track has the given sector records.
func oneTrack(header []byte, records ...[]byte) []byte {
	track := []byte{byte(len(records)), 0, 0}
	return slices.Concat(header, track, []byte{byte(dumptest.TeleDiskCRC(track))}, slices.Concat(records...), []byte{0xFF})
}

func TestTeleDiskSectors(t *testing.T) {
	// The header says single density for the whole disk, and that a comment follows.
	header := []byte("TD\x00\x00\x0B\x80\x01\x80\x00\x01")
	header = binary.LittleEndian.AppendUint16(header, dumptest.TeleDiskCRC(header))
	header = append(header, "\x00\x00\x03\x00\x58\x02\x0F\x0C\x00\x00hi\x00"...)

	data := bytes.Repeat([]byte("abcd"), 32)
	check := byte(dumptest.TeleDiskCRC(data))
	record := func(number, flags, check byte) []byte {
		return append([]byte{0, 0, number, 0, flags, check, 7, 0, 2, 2, 32}, "abcd"...)
	}
	d := decode(t, oneTrack(header,
		record(1, 0, check), record(2, 0, ^check), []byte{0, 0, 3, 0, 0x10, 0}, []byte{0, 0, 4, 0, 0x20, 0},
		record(5, 0x40, check), []byte{0, 0, 6, 9, 0, 0},
	))
	for number, want := range map[int]error{1: nil, 2: floppy.ErrCRC, 3: floppy.ErrUnread, 4: floppy.ErrUnread, 5: floppy.ErrNoSector, 6: floppy.ErrNoSector} {
		s, err := d.Read(floppy.Address{Number: number, Density: floppy.Single})
		if !errors.Is(err, want) || want == nil && !bytes.Equal(s.Data, data) {
			t.Errorf("sector %d gives %q and %v, want %v", number, s.Data, err, want)
		}
	}

	for name, stored := range map[string]string{"unknown": "\x03ab", "too long": "\x01\xFF\x00ab", "too short": "\x01\x02\x00ab"} {
		broken := append([]byte{0, 0, 1, 0, 0, 0, byte(len(stored)), 0}, stored...)
		if _, err := floppy.Decode(oneTrack(header, broken)); !isContainerError(err) {
			t.Errorf("a sector that is %s gives %v", name, err)
		}
	}
	header[4]++
	if _, err := floppy.Decode(oneTrack(header)); !isContainerError(err) {
		t.Errorf("a header with a wrong check gives %v", err)
	}
}

func TestTeleDiskBombs(t *testing.T) {
	// Each of these sectors takes 13 bytes in the image, and has 8192.
	huge := make(dumptest.Tracks, 4)
	for cylinder := range huge {
		huge[cylinder][0] = slices.Repeat([]floppy.Sector{{Mark: floppy.MarkData, Data: make([]byte, 8192)}}, 200)
	}
	// Zeros are a series of empty tracks, with the right check values.
	endless := make([]byte, 5<<20)
	for name, image := range map[string][]byte{
		"sectors": teleDisks(huge)["LZH"],
		"LZH":     append(dumptest.TeleDiskHeader("td", 21), floppy.PackLZH(endless)...),
		"LZW":     append(dumptest.TeleDiskHeader("td", 15), bytes.Repeat(floppy.PackLZW(endless[:1<<16]), 1000)...),
	} {
		if _, err := floppy.Decode(image); !errors.Is(err, fs.ErrTooLarge) || !isContainerError(err) {
			t.Errorf("%s: %d bytes give %v", name, len(image), err)
		}
	}
}

// runTool has another program turn one file into another. In its arguments, IN
// and OUT stand for them.
func runTool(t *testing.T, input []byte, tool string, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil || testing.Short() {
		t.Skipf("it needs %s, and time", tool)
	}
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "IN"), input, 0o644))
	command := exec.Command(tool, args...)
	command.Dir = dir
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", tool, err, out[max(len(out)-300, 0):])
	}
	output, err := os.ReadFile(filepath.Join(dir, "OUT"))
	must(t, err)
	return output
}

// TestTeleDiskAgreesWithOtherTools has LibDsk and MAME read the same images as
// this package does. Neither of them knows the older packing.
func TestTeleDiskAgreesWithOtherTools(t *testing.T) {
	tracks, raw := pcDisk()
	for packing, image := range teleDisks(tracks) {
		wantTracks(t, tracks, image)
		if packing == "LZW" {
			continue
		}
		for _, command := range [][]string{
			{"dsktrans", "-itype", "tele", "-otype", "raw", "-format", "ibm360", "IN", "OUT"},
			{"floptool", "flopconvert", "td0", "pc", "IN", "OUT"},
		} {
			t.Run(packing+" by "+command[0], func(t *testing.T) {
				if !bytes.Equal(runTool(t, image, command[0], command[1:]...), raw) {
					t.Error("the sectors differ")
				}
			})
		}
	}
	t.Run("written by dsktrans", func(t *testing.T) {
		wantTracks(t, tracks, runTool(t, raw, "dsktrans", "-itype", "raw", "-otype", "tele", "-format", "ibm360", "-comment", "a test", "IN", "OUT"))
	})
}

// FuzzTeleDisk puts the header on by itself, since a fuzzer cannot guess its check.
func FuzzTeleDisk(f *testing.F) {
	sectors := track(0, 0, 5, 128, floppy.Single)
	clear(sectors[0].Data[:64])
	images := teleDisks(dumptest.Tracks{{sectors}})
	const headerSize = 12
	packings := []string{"plain", "LZH", "LZW"}
	for i, packing := range packings {
		f.Add(uint8(i), images[packing][headerSize:])
	}
	f.Fuzz(func(t *testing.T, packing uint8, body []byte) {
		header := images[packings[int(packing)%len(packings)]][:headerSize]
		exercise(t, slices.Concat(header, body))
	})
}

func FuzzUnpack(f *testing.F) {
	f.Add([]byte("   to be or not to be, to be to be to be aaaaaaaaaaaaaaaaaaaaa"))
	f.Fuzz(func(t *testing.T, data []byte) {
		const limit = 1 << 16
		// The bits that fill LZH's last byte can stand for one more symbol.
		if got := floppy.UnpackLZH(floppy.PackLZH(data), len(data)); !bytes.Equal(got, data) {
			t.Errorf("LZH gives back %q", got)
		}
		if got := floppy.UnpackLZW(floppy.PackLZW(data), len(data)+1); !bytes.Equal(got, data) {
			t.Errorf("LZW gives back %q", got)
		}
		if a, b := len(floppy.UnpackLZH(data, limit)), len(floppy.UnpackLZW(data, limit)); max(a, b) > limit+4096 {
			t.Errorf("they unpack to %d and %d bytes", a, b)
		}
	})
}
