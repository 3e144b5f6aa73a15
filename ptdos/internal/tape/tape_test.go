package tape

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/spf13/afero"
)

const testLimit = 1 << 20

func record(t *testing.T, r *Recorder, file string) {
	t.Helper()
	for piece := range slices.Chunk([]byte(file), 5) {
		if _, err := r.Write(piece); err != nil {
			t.Fatal(err)
		}
	}
	if err := r.EndFile(); err != nil {
		t.Fatal(err)
	}
}

func play(t *testing.T, p *Player, want string) {
	t.Helper()
	if err := p.NextFile(); err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(p); err != nil || string(got) != want {
		t.Fatalf("the file is %q (error: %v), want %q", got, err, want)
	}
}

func FuzzFilesComeBackApart(f *testing.F) {
	f.Add("one", "two", "three")
	f.Add("", "", "")
	f.Add(mark, mark+"\x01", "\xFE"+mark[:5])
	f.Add(mark[:7], mark[7:]+"\x01", "\xFE"+mark+mark)
	f.Fuzz(func(t *testing.T, a, b, c string) {
		var stream bytes.Buffer
		for _, file := range []string{a, b, c} {
			record(t, NewRecorder(&stream), file)
		}
		p := NewPlayer(bytes.NewReader(stream.Bytes()), testLimit)
		for _, file := range []string{a, b, c, a} {
			play(t, p, file)
		}
	})
}

func TestOneFileIsItsPlainBytes(t *testing.T) {
	const file = "any\x00\xFE\xFFbytes\xFE"
	var stream strings.Builder
	record(t, NewRecorder(&stream), file)
	if stream.String() != file {
		t.Errorf("the tape holds %q", &stream)
	}
	play(t, NewPlayer(iotest.OneByteReader(strings.NewReader(file)), testLimit), file)
}

// The bytes are spelled out, so that a change of the format cannot go unnoticed.
func TestStoredTape(t *testing.T) {
	const stored = "one" + "\xFEPTDOS TAPE MARK\x01" + "\xFEPTDOS TAPE MARK\x03" + "\xFEPTDOS TAPE MARK\x01" + "a\xFEPTDOS TAPE MARK\x02b"
	p := NewPlayer(strings.NewReader(stored), testLimit)
	for _, file := range []string{"one", "", "a\xFEPTDOS TAPE MARKb"} {
		play(t, p, file)
	}
}

func TestOneOpenFileForBoth(t *testing.T) {
	f, err := afero.NewMemMapFs().Create("tape")
	if err != nil {
		t.Fatal(err)
	}
	r, p := NewRecorder(f), NewPlayer(f, testLimit)
	long := strings.Repeat("long", 5000)
	record(t, r, "one")
	record(t, r, long)
	play(t, p, "one")
	record(t, NewRecorder(f), "three")
	play(t, p, long)
	play(t, p, "three")
	record(t, r, "four")
	play(t, p, "four")
	play(t, p, "one")
}

func TestRefusals(t *testing.T) {
	if err := NewPlayer(strings.NewReader(""), testLimit).NextFile(); err != ErrBlank {
		t.Errorf("a blank tape gives %v", err)
	}
	if _, err := io.ReadAll(NewPlayer(strings.NewReader("a"+mark+"\x09"), testLimit)); !errors.Is(err, ErrNewer) {
		t.Errorf("an unknown code gives %v", err)
	}
	if err := NewPlayer(strings.NewReader("too long"), 3).SkipFile(); err != ErrEndless {
		t.Errorf("a file past the limit gives %v", err)
	}
	p := NewPlayer(bytes.NewBufferString("once"), testLimit)
	play(t, p, "once")
	if err := p.NextFile(); err != ErrBlank {
		t.Errorf("the end of a tape that cannot be rewound gives %v", err)
	}
}
