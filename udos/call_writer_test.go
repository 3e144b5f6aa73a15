package udos_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/udos"
)

func write(t *testing.T, w io.Writer, text string) {
	t.Helper()
	_, err := io.WriteString(w, text)
	must(t, err)
}

func TestWrittenBytesSurviveEveryWayOfClosing(t *testing.T) {
	ctx := t.Context()
	ways := map[string]func(*machine, *udos.Unit) error{
		"the unit":       func(_ *machine, u *udos.Unit) error { return u.Close(ctx, nil) },
		"old attributes": func(_ *machine, u *udos.Unit) error { return u.Close(ctx, &udos.Attributes{Type: udos.Binary}) },
		"an update":      func(_ *machine, u *udos.Unit) error { return u.Update(ctx, &udos.Attributes{Type: udos.ASCII}) },
		"another writer": func(_ *machine, u *udos.Unit) error { return u.Writer(ctx).Close() },
		"the system":     func(m *machine, _ *udos.Unit) error { return m.Close() },
		"the drive":      func(m *machine, _ *udos.Unit) error { return m.Eject(1) },
		"another disk":   func(m *machine, _ *udos.Unit) error { return m.Mount(1, afero.NewMemMapFs(), "/") },
		"a command":      func(m *machine, _ *udos.Unit) error { return m.Run(ctx, "CLOSE *") },
		"a reset":        func(m *machine, _ *udos.Unit) error { return m.Run(ctx, "INITIALIZE") },
	}
	for name, end := range ways {
		t.Run(name, func(t *testing.T) {
			m := newMachine(t, "")
			u := m.open(8, "1/F", udos.OpenNew)
			first, second, long := u.Writer(ctx), u.Writer(ctx), strings.Repeat("x", 251)
			write(t, first, "hello")
			write(t, second, long)
			write(t, first, "!")
			write(t, second, "?")
			must(t, end(m, u))
			m.saved("F", "hello"+long+"!?")
		})
	}
}

func TestSingleBytesToTwoFilesInTurn(t *testing.T) {
	m := newMachine(t, "")
	text, err := m.Open(t.Context(), 8, "1/A", udos.OpenNew, &udos.Attributes{Type: udos.ASCII})
	must(t, err)
	writers := []io.Writer{text.Writer(t.Context()), m.open(9, "1/B", udos.OpenNew).Writer(t.Context())}
	var want [2]string
	for i := range 2000 {
		turn := i / 300 % len(writers)
		letter := string(rune('a' + i%26))
		write(t, writers[turn], letter)
		want[turn] += letter
	}
	must(t, m.Close())
	m.saved("A", want[0])
	m.saved("B", want[1])
}

func TestWriterPacksAProgramsRecords(t *testing.T) {
	m := newMachine(t, "")
	u, err := m.Open(t.Context(), 8, "1/P", udos.OpenNew, &udos.Attributes{Type: udos.Procedure, RecordLength: 128})
	must(t, err)
	write(t, u.Writer(t.Context()), "ab")
	write(t, u.Writer(t.Context()), "cd")
	must(t, m.Close())
	m.saved("P", "abcd"+strings.Repeat("\xFF", 124))
}

func TestWriterCountsWhatAFullDiskTook(t *testing.T) {
	m, text := newMachine(t, ""), strings.Repeat("0123456789", 20_000)
	n, err := io.WriteString(m.open(8, "1/F", udos.OpenNew).Writer(t.Context()), text)
	if n == 0 || !errors.Is(err, udos.ErrDiskFull) {
		t.Fatalf("the writer took %d bytes, with %v", n, err)
	}
	must(t, m.Close())
	m.saved("F", text[:n])
}

func TestWriterRefusesWhatItCannotKeep(t *testing.T) {
	m := newMachine(t, "")
	m.put("F", "old", fs.Attrs{"properties": "L"})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	u := m.open(8, "F", udos.OpenAppend)
	for want, w := range map[error]io.Writer{
		udos.ErrLocked:      u.Writer(t.Context()),
		context.Canceled:    u.Writer(ended),
		udos.ErrFileNotOpen: m.Unit(9).Writer(t.Context()),
	} {
		if n, err := io.WriteString(w, "new"); n != 0 || !errors.Is(err, want) {
			t.Errorf("the writer took %d bytes with %v, want none with %v", n, err, want)
		}
	}
	must(t, m.Close())
	m.saved("F", "old")
}

func TestWriterDatesTheFile(t *testing.T) {
	m := newMachine(t, "")
	m.put("F", "old", fs.Attrs{"modified": "850101"})
	must(t, m.Run(t.Context(), "DATE 880315"))
	write(t, m.open(8, "F", udos.OpenAppend).Writer(t.Context()), "er")
	m.expect("CLOSE 8;CAT DATE=880315", nil, " FILENAME         DRIVE\n F                  1    \n")
}
