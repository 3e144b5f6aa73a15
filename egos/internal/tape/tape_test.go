package tape

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/volumetest"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func image(t testing.TB, tape *Tape) []byte {
	data, err := tape.Bytes()
	must(t, err)
	return data
}

// imageOf returns the image of a tape with just these blocks.
func imageOf(t testing.TB, blocks []block) []byte {
	return image(t, &Tape{blocks: blocks, trailer: make([]byte, lengthSize)})
}

func pattern(size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(i * 7 / 3)
	}
	return data
}

// Indexes of the blocks of twoFiles.
const (
	firstHeader  = 17
	secondHeader = 21
)

func twoFiles(t testing.TB) *Tape {
	tape := New()
	must(t, tape.Write("FIRST", pattern(512), nil))
	must(t, tape.Write("SECOND.V", pattern(256), fs.Attrs{"load": "C000"}))
	return tape
}

// edited returns twoFiles as it decodes after a change to its blocks.
func edited(t *testing.T, edit func([]block) []block) *Tape {
	tape, err := Decode(imageOf(t, edit(twoFiles(t).blocks)))
	must(t, err)
	return tape
}

func spoil(i int) func([]block) []block {
	return func(b []block) []block { b[i].frame[len(b[i].frame)-2] ^= 1; return b }
}

// patch changes a block's data, and keeps its CRC right.
func patch(i, offset int, data ...byte) func([]block) []block {
	return func(b []block) []block {
		copy(b[i].data()[offset:], data)
		b[i] = newBlock(b[i].data())
		return b
	}
}

func TestVolume(t *testing.T) { volumetest.Run(t, Format, fs.Blank{}, fs.Attrs{"load": "9000"}) }

func TestCRCHasItsCatalogueValue(t *testing.T) {
	if got := crc([]byte("123456789")); got != 0xBB3D {
		t.Errorf("got %04X, want BB3D", got)
	}
}

func TestLayout(t *testing.T) {
	tape := twoFiles(t)
	var lengths []int
	for _, b := range tape.blocks {
		lengths = append(lengths, len(b.data()))
	}
	want := slices.Concat([]int{0}, slices.Repeat([]int{128}, 15), []int{0, 128, 256, 256, 0, 128, 256, 0})
	if !slices.Equal(lengths, want) {
		t.Errorf("the blocks have the lengths %v", lengths)
	}
	for i, want := range map[int]string{
		1:            "\x89DIRECTORY\x00\x01\x05FIRST\x00\x02\x08SECOND.V\x00\x03\xFF",
		2:            "\xFF",
		15:           "\xFF",
		secondHeader: "\x00\x00\x00\x00\x00\x00\x01\x00\x00\x03\x00\x00\xB0\x01\x00\x00\x01\x00\x01\x00\x00\xC0",
	} {
		if got := bytes.TrimRight(tape.blocks[i].data(), "\x00"); string(got) != want {
			t.Errorf("block %d is % X", i, got)
		}
	}
	if got := image(t, tape); !bytes.HasPrefix(got, []byte("EGOSTAPE\x01\x00\x04\x00\xAA\x00\x00\xAA\x84\x00\xAA\x89")) {
		t.Errorf("the image starts with % X", got[:20])
	}
}

func TestVersion1OpensWhole(t *testing.T) {
	stored, err := os.ReadFile("testdata/version1.tape")
	must(t, err)
	tape, err := Decode(stored)
	must(t, err)
	files, err := tape.List()
	must(t, err)
	want := []fs.File{
		{Name: "DIRECTORY", Key: "DIRECTORY", Size: 1280, Structure: true},
		{Name: "FIRST", Key: "FIRST", Size: 512, Attrs: fs.Attrs{"load": "0000"}},
		{Name: "SECOND.V", Key: "SECOND.V", Size: 256, Attrs: fs.Attrs{"load": "C000"}},
	}
	if diff := cmp.Diff(want, files); diff != "" {
		t.Error(diff)
	}
	if data, err := tape.Read("FIRST"); err != nil || !bytes.Equal(data, pattern(512)) {
		t.Errorf("FIRST reads as % X, %v", data, err)
	}
	if !bytes.Equal(image(t, twoFiles(t)), stored) {
		t.Error("the same files now give another image")
	}
}

func TestNewerVersionIsLeftAlone(t *testing.T) {
	newer, host := image(t, twoFiles(t)), afero.NewMemMapFs()
	newer[offsetVersion]++
	must(t, afero.WriteFile(host, "new.tape", newer, 0o644))
	if _, err := fs.Mount(host, "new.tape", Format); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("the error is %v", err)
	}
	if after, _ := afero.ReadFile(host, "new.tape"); !bytes.Equal(after, newer) {
		t.Error("the image has changed")
	}
}

func TestDecodeDeclines(t *testing.T) {
	whole := image(t, twoFiles(t))
	for length := len(magic); length < prefixLength+2*lengthSize+2*framing+directoryBlock; length++ {
		if _, err := Decode(whole[:length]); !errors.Is(err, fs.ErrCutShort) {
			t.Fatalf("%d bytes give %v", length, err)
		}
	}
	for data, want := range map[string]string{
		"":                               "no tape image",
		"IMD 1.18: and so on":            "no tape image",
		"EGOSTAPE\x01\x00\x02\x00ab\x00": "too short",
		"EGOSTAPE\x01\x00" + strings.Repeat("\x04\x00\xAA\x00\x00\xAA", maxBlocks+1): "limit",
	} {
		if _, err := Format.Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gives %v, want %q", data, err, want)
		}
	}
}

func TestWhatARealDriveRecordsIsIntact(t *testing.T) {
	tape := edited(t, func(b []block) []block {
		b[1].frame[0], b[2].frame[0] = ambleRead, ambleRead
		return slices.Insert(b, firstHeader+3, slices.Repeat([]block{newBlock(make([]byte, 256))}, 5)...)
	})
	must(t, tape.Write("THIRD", []byte("ABC"), nil))
	for key, want := range map[string][]byte{
		"FIRST": pattern(512), "SECOND.V": pattern(256), "THIRD": append([]byte("ABC"), bytes.Repeat([]byte{0xFF}, 253)...),
	} {
		if got, err := tape.Read(key); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s reads as %d bytes, %v", key, len(got), err)
		}
	}
	if problems := tape.Check().Problems; len(problems) > 0 || tape.blocks[2].frame[0] != ambleRead {
		t.Errorf("the problems are %v, and an unchanged block starts with %02X", problems, tape.blocks[2].frame[0])
	}
}

func TestDamage(t *testing.T) {
	const firstNumber, secondNumber = 19, 30 // in the directory's first block
	for name, test := range map[string]struct {
		edit     func([]block) []block
		problem  fs.ProblemKind
		cause    error // of reading FIRST
		missing  []fs.Range
		writable bool
	}{
		"data block":   {spoil(firstHeader + 2), fs.BadSector, ErrBadBlock, []fs.Range{{Start: 256, End: 512}}, true},
		"header":       {spoil(firstHeader), fs.BadSector, ErrBadBlock, nil, true},
		"slack":        {spoil(14), fs.BadSector, nil, nil, true},
		"count":        {patch(firstHeader, headerBlocks, 4), fs.WrongSize, ErrEndsEarly, []fs.Range{{Start: 512, End: 1024}}, true},
		"block size":   {patch(firstHeader, headerBlockSize, 128, 0), fs.WrongSize, ErrBadBlock, []fs.Range{{Start: 0, End: 256}}, true},
		"no size":      {patch(firstHeader, headerBlockSize, 0, 0), fs.WrongSize, fs.ErrDamaged, nil, true},
		"number":       {patch(firstHeader, headerNumber, 9), fs.BrokenChain, ErrPosition, nil, false},
		"past the end": {patch(1, firstNumber, 99), fs.OutOfRange, ErrPosition, nil, false},
		"shared":       {patch(1, secondNumber, 2), fs.CrossLinked, nil, nil, false},
		"directory":    {spoil(2), fs.BadDirectory, nil, nil, false},
		"long entries": {patch(1, secondNumber+1, 1), fs.BadDirectory, nil, nil, false},
		"unlisted":     {patch(1, firstNumber+1, 0xFF), fs.MarkedFree, nil, nil, false},
		"last mark":    {func(b []block) []block { return b[:len(b)-1] }, fs.BrokenChain, nil, nil, false},
	} {
		t.Run(name, func(t *testing.T) {
			tape := edited(t, test.edit)
			problems := tape.Check().Problems
			if !slices.ContainsFunc(problems, func(p fs.Problem) bool { return p.Kind == test.problem }) {
				t.Errorf("the problems are %v", problems)
			}
			data, err := tape.Read("FIRST")
			damage, _ := errors.AsType[*fs.DamageError](err)
			if !errors.Is(err, test.cause) || err != nil && !slices.Equal(damage.Missing, test.missing) {
				t.Errorf("reading gives %#v", err)
			}
			if test.missing == nil && test.cause != ErrPosition && !bytes.Equal(data, pattern(512)) {
				t.Error("the data are not saved")
			}
			if err := tape.Write("NEW", nil, nil); (err == nil) != test.writable || (tape.Info().ReadOnly == nil) != test.writable {
				t.Errorf("writing gives %v", err)
			}
		})
	}
}

func TestTapesWithoutDirectory(t *testing.T) {
	erased, foreign := edited(t, func([]block) []block { return nil }), edited(t, patch(1, 1, 'X'))
	for _, tape := range []*Tape{erased, foreign} {
		_, listErr := tape.List()
		_, directoryErr := tape.Directory()
		for _, err := range []error{listErr, directoryErr, tape.Write("A", nil, nil)} {
			if !errors.Is(err, ErrNoDirectory) {
				t.Errorf("the error is %v", err)
			}
		}
	}
	if erased.Info().ReadOnly != nil || foreign.Info().ReadOnly == nil {
		t.Error("only the erased tape should be writable")
	}
}

func TestFlagAndTrailerAreKept(t *testing.T) {
	noted := append(image(t, New()), "a note"...)
	tape, err := Decode(noted)
	must(t, err)
	must(t, tape.Write("A", nil, nil))
	if !bytes.HasSuffix(image(t, tape), []byte("\x00\x00a note")) {
		t.Error("the trailer is lost")
	}
	noted[offsetFlags] = flagProtected
	tape, err = Decode(noted)
	must(t, err)
	if err := tape.Write("A", nil, nil); !errors.Is(err, fs.ErrReadOnly) {
		t.Errorf("the error is %v", err)
	}
}

func TestDirectoryFills(t *testing.T) {
	for width, want := range map[int]int{4: 127, 31: 30} {
		tape, count := New(), 0
		var err error
		for ; err == nil; count++ {
			err = tape.Write(fmt.Sprintf("F%0*d", width-1, count), nil, nil)
		}
		files, _ := tape.List()
		if !errors.Is(err, fs.ErrDirectoryFull) || count-1 != want || len(files) != want+1 {
			t.Errorf("names of %d characters: %d files, %d listed, then %v", width, count-1, len(files), err)
		}
	}
}

func TestAProgramsOwnHeaderIsAnAttribute(t *testing.T) {
	h := NewHeader(0x5000, 0)
	h.setWord(headerBlockSize, 64)
	h[0x30] = 0x77
	tape := New()
	must(t, tape.Write("A", pattern(100), h.Attrs()))
	files, err := tape.List()
	must(t, err)
	if f := files[1]; f.Size != 128 || f.Attrs["header"] == "" || !maps.Equal(f.Attrs, h.Attrs()) {
		t.Errorf("the file is %+v", f)
	}
	if err := tape.Write("B", nil, fs.Attrs{"header": "00"}); !errors.Is(err, fs.ErrBadAttr) {
		t.Errorf("a header without a block length gives %v", err)
	}
	if err := tape.Remove("B"); !errors.Is(err, iofs.ErrNotExist) {
		t.Errorf("removing no file gives %v", err)
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]bool{
		"A": true, "RAM.V": true, "Ab_c?": true, strings.Repeat("A", 31): true,
		"": false, "a": false, "1A": false, "A-B": false, "A B": false, "A/B": false, "AÄ": false, strings.Repeat("A", 32): false,
	} {
		if ValidName(name) != want {
			t.Errorf("ValidName(%q) is not %v", name, want)
		}
	}
}

func TestOddNamesStayInTheirFolder(t *testing.T) {
	tape, host := New(), afero.NewMemMapFs()
	for _, name := range []string{"../x", "CON", "\x1b[2J"} {
		must(t, tape.Write(name, pattern(256), nil))
	}
	err := fs.Export{}.Run(tape, Format, host, "/out", func(e fs.Exported) { must(t, e.Err) })
	must(t, err)
	for _, name := range []string{"%2E.%2Fx", "%43ON", "%1B[2J"} {
		if data, err := afero.ReadFile(host, "/out/"+name); err != nil || !bytes.Equal(data, pattern(256)) {
			t.Errorf("%s has %d bytes: %v", name, len(data), err)
		}
	}
}

func TestNewAndConvert(t *testing.T) {
	for _, b := range []fs.Blank{{Geometry: "sssd35"}, {Container: "dmk"}, {Label: "A"}, {Attrs: fs.Attrs{"a": "b"}}} {
		if _, err := Format.New(b); err == nil {
			t.Errorf("%+v is accepted", b)
		}
	}
	tape := twoFiles(t)
	twin, err := Format.Convert(tape, "tape")
	must(t, err)
	if !bytes.Equal(image(t, twin.(*Tape)), image(t, tape)) || twin.Container() != "tape" {
		t.Error("the copy differs")
	}
	if _, err := Format.Convert(tape, "imd"); err == nil {
		t.Error("a tape converts to IMD")
	}
}

func TestTextLosesItsPadding(t *testing.T) {
	if got, err := Format.HostText([]byte("ONE\rTWO\r\xFF\xFF"), nil); err != nil || string(got) != "ONE\nTWO\n" {
		t.Errorf("got %q, %v", got, err)
	}
	for _, data := range []string{"\xFF\xFF", "ONE\xFFTWO\xFF", "\x07\x05\x00NAME\xFF"} {
		if got, err := Format.HostText([]byte(data), nil); !errors.Is(err, fs.ErrBinary) {
			t.Errorf("%q gives %q, %v", data, got, err)
		}
	}
}

func FuzzImage(f *testing.F) {
	f.Add(image(f, New()))
	f.Add(image(f, twoFiles(f)))
	f.Fuzz(func(t *testing.T, data []byte) {
		volumetest.Exercise(t, Format, data)
		// Few changes get past a CRC, so try the same blocks with theirs mended.
		if tape, err := Decode(data); err == nil {
			for i, b := range tape.blocks {
				tape.blocks[i] = newBlock(b.data())
			}
			volumetest.Exercise(t, Format, image(t, tape))
		}
	})
}
