package chain

import (
	"slices"
	"testing"

	"example.com/dosfamily/fs"
)

func parse(t *testing.T, text string) *File {
	f, err := Parse("JOB/JCL", []byte(text), fs.Text{Newline: "\r"})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func wantLines(t *testing.T, f *File, want ...Line) {
	t.Helper()
	var got []Line
	for f.IsActive() {
		line, found, err := f.Next()
		if err != nil {
			t.Fatal(err)
		}
		if found {
			got = append(got, line)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("the lines are %v, want %v", got, want)
	}
}

func TestSections(t *testing.T) {
	const text = "D\xC9\x00R\r/./3HELLO\r/./9X\r/./0TWO\r\x81WAIT\rFREE\r/./0THREE\r"
	wantLines(t, parse(t, text), Line{Input, "DIR"}, Line{Message, "HELLO"}, Line{Input, "/./9X"})

	f := parse(t, text)
	if f.GoTo("FOUR") || !f.GoTo("two") {
		t.Fatal("the sections are not found by their names")
	}
	wantLines(t, f, Line{Pause, "WAIT"}, Line{Input, "FREE"})
	if f.IsOpen() {
		t.Error("the file is open after its section")
	}
}

func TestSuspension(t *testing.T) {
	f := parse(t, "DIR\r/./5N\rFREE\r")
	wantLines(t, f, Line{Input, "DIR"})
	if !f.IsOpen() || f.SetMode("X") || !f.SetMode("Y") || !f.TakeLeave() || f.TakeLeave() {
		t.Error("the file does not go on as CHNON Y says")
	}
	wantLines(t, f, Line{Input, "FREE"})

	f = parse(t, "DIR\r")
	f.SuspendAtEnd()
	if !f.IsOpen() || !f.SetMode("D") {
		t.Error("the file is not left open")
	}
	wantLines(t, f)

	if _, _, err := parse(t, "/./5MAYBE\r").Next(); err == nil {
		t.Error("an unknown mode is accepted")
	}
}
