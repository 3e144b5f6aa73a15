package pcos_test

import (
	"context"
	"image"
	"image/color"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

// A script prints a register on the screen, which moves the text cursor. So the
// scripts read a cursor before they print anything.
func TestScreenCallsFromMachineCode(t *testing.T) {
	const (
		splitTop = "r8=0 r9=40 r10=0 r12=0 sc47 "
		penAt    = "r8=20 r9=10 sc53 " // 32 dots from the left, and 16 from the bottom
	)
	for _, test := range []struct{ name, script, want string }{
		{"the text cursor", "r8=5 r9=3 sc36 r8=7 sc38 rr10=buffer sc42 ?r7 ?r8 ?r9", "0007 0005 0003"},
		{"a cursor outside the window", "r8=41 r9=1 sc36 ?r5 r8=200 r9=0 sc37 ?r5 rr10=buffer sc43 ?r8", "005A 0000 00FF"},
		{"the graphic cursor", "r8=9 r9=8 sc37 r8=2 sc39 rr10=buffer sc43 ?r7 ?r8 ?r9", "0002 0009 0008"},
		{"the cursors' shapes", "rr8='abcdefghijkl' sc40 rr8='ABCDEFGHIJKL' sc41 rr10=buffer sc42 ?buffer:C sc43 ?buffer:C", "[abcdefghijkl][ABCDEFGHIJKL]"},
		{"Cls homes and centres", "r8=5 r9=3 sc36 sc35 rr10=buffer sc42 ?r8 ?r9 sc54 ?r8 ?r9", "0001 0001 0100 0080"},
		{"GrfInit", splitTop + "sc45 ?r8 ?rr10 sc49 ?r9", "0000 820000E4 0100"},
		{"PaletteSet and SelectCur accept anything", "r8=9 sc46 ?r5 sc44 ?r5", "0000 0000"},

		{"DefineWindow keeps the old window current", splitTop + "?r11 sc49 ?r7 ?r8 ?r9", "0002 0001 0040 00C0"},
		{"a split on the left, after whole bytes", "r8=2 r9=B r10=A r12=6 sc47 r8=2 sc48 sc49 ?r7 ?r8 ?r9", "0002 000B 0100"},
		{"half", "r8=3 r9=FFFF r10=0 r12=0 sc47 sc49 ?r8", "0020"},
		{"a split that fails", "r8=0 r9=100 r10=0 r12=0 sc47 ?r5 ?r11 r9=9 r12=7 sc47 ?r5", "0024 FFFF 0024"},
		{"80 columns", "r8=0 r9=0 r10=A r12=6 sc47 ?r11 sc49 ?r8", "0001 003C"},
		{"SelectWindow of none", "r8=2 sc48 ?r5", "0023"},
		{"ChgWindow", "r8=0 r9=5 sc50 sc49 ?r10 ?r11 r8=8 sc50 ?r5", "0000 0001 004C"},
		{"CloseWindow", splitTop + "r8=2 sc48 sc51 sc49 ?r7 ?r9 r8=9 sc51 ?r5", "0001 0100 0000"},
		{"CloseAllWindows", splitTop + splitTop + "sc113 sc49 ?r9 r8=3 sc48 ?r5", "0100 0023"},
		{"ClearText and ScrollText outside", "r10=40 r11=1 r12=2 r13=1 sc115 ?r5 r7=0 r8=1 r9=1 sc116 ?r5", "004C 004C"},
		{"control codes", "r8=11 r7=1 sc11 r8=1 sc111 r8=11 sc11 r8=0 sc111 r8=11 sc11", "␁"},

		{"ScaleXY", "r8=1FF r9=FF sc52 ?r10 r9=100 sc52 ?r10 r9=FFFF sc52 ?r10", "0001 0000 0000"},
		{"the pen as an address", penAt + "sc55 ?r8 ?r9 r8=3FC0 r9=1 sc56 sc54 ?r8 ?r9", "3BC4 8000 000F 0000"},
		{"single steps", penAt + "sc57 sc57 sc58 sc59 sc59 sc59 sc60 sc54 ?r8 ?r9", "001E 0011"},
		{"steps that stop at the edge", "r8=0 r9=0 sc53 sc69 ?r8 sc70 ?r8 sc69 ?r8 r9=FF sc53 sc70 ?r8", "0000 0001 0001 0000"},
		{"SetC and ReadC", penAt + "r8=0 sc62 sc63 ?r8 r8=1 sc62 sc63 ?r8 r8=3 sc62 sc63 ?r8 r8=5 sc62 sc63 ?r8", "0001 0000 0001 0000"},
		{"SetAtr", penAt + "r8=0 sc62 sc61 r8=4 sc62 sc63 ?r8 r8=2 sc62 sc63 ?r8 r8=8 sc61 ?r5", "0001 0000 004C"},
		{"runs of dots", penAt + "r8=5 r9=0 sc64 r8=3 sc65 sc54 ?r8 ?r9 sc57 sc63 ?r8", "0025 000D 0001"},
		{"NWrite and NRead", penAt + "rr10=picture r7=0 r8=10 r9=1 sc67 sc60 r8=10 rr10=buffer sc66 sc35 ?buffer:8 " +
			">end picture: 0010 0001 0000 3131 end:", "[bb]"},
		{"ScanL", penAt + "r8=1 r9=1 sc68 sc71 ?r9 ?r10 ?r11 " + penAt + "sc71 ?r9 ?r10", "0020 0001 0001 0000 0000"},
		{"ScanR", penAt + "r8=3 r9=0 sc64 " + penAt + "r8=1 r9=1 sc68 r8=3 sc72 ?r8 ?r9 r8=9 sc72 ?rr6 ?r8 ?r9 ?r10", "0000 0000 3BC41000 0008 01DD 0001"},
	} {
		t.Run(test.name, func(t *testing.T) { newMachine(t, pcos.Config{}, "").prints(test.script, test.want) })
	}
}

// drawsLine prints a word, and draws a line along the bottom of the screen.
const drawsLine = "sc35 r8=0 sc44 rr12='Hello' sc89 r8=0 r9=0 sc53 r8=200 r9=0 sc64 "

func TestAProgramsDrawingIsShownAndPrinted(t *testing.T) {
	var sheet image.Image
	m := newMachine(t, pcos.Config{HardCopy: func(img image.Image) error {
		sheet = img
		return nil
	}}, "")
	m.prints(drawsLine, "Hello") // piped output has the text and nothing else
	m.run("sp")
	snapshot := m.Snapshot()
	if snapshot.Rows[0] != "Hello" || snapshot.Image.At(300, 255) != color.White {
		t.Errorf("the snapshot lacks the drawing, and has the rows %q", snapshot.Rows)
	}
	if m.Screen().At(300, 255) != color.White || sheet.At(300, 255) != color.Black {
		t.Error("the line is missing from the screen, or from the sheet")
	}
}

func TestTheLivePicture(t *testing.T) {
	isBraille := func(char rune) bool { return '\u2801' <= char && char <= '\u28FF' }
	for _, test := range []struct {
		name, script string
		live         bool
	}{
		{"text alone flows", "rr12='Hello' sc89", false},
		{"a call draws", drawsLine, true},
		{"a program writes into the video memory", "rr12='Hello' sc89 rr8=83002000 r10=40 r7=FF sc29 r8=11 sc9", true},
	} {
		t.Run(test.name, func(t *testing.T) {
			term := new(typist)
			m := newMachine(t, pcos.Config{Console: shell.NewTerminalConsole(term)}, "")
			m.install("test.cmd", test.script)
			must(t, m.Run(t.Context(), "test"))
			shown := term.shown.String()
			if !strings.Contains(shown, "Hello") || strings.ContainsFunc(shown, isBraille) != test.live {
				t.Errorf("the terminal gets %q", shown)
			}

			term.shown.Reset()
			must(t, m.Run(t.Context(), "sb"))
			if shown := term.shown.String(); !strings.Contains(shown, "Files = 3") || strings.Contains(shown, "\x1B") {
				t.Errorf("the next command shows %q", shown)
			}
		})
	}
}

func TestAHostCommandIsNotPaintedOver(t *testing.T) {
	term := &typist{keys: "!drives\rabc\r"}
	m := newMachine(t, pcos.Config{Console: shell.NewTerminalConsole(term)}, "")
	m.console.HostCommand = func(context.Context, string) error {
		term.shown.Reset()
		return nil
	}
	m.install("test.cmd", drawsLine+"r8=11 r9=20 rr10=buffer sc14")
	must(t, m.Run(t.Context(), "test"))
	if shown := term.shown.String(); shown != "abc" {
		t.Errorf("after the host command, the terminal gets %q", shown)
	}
}

func TestSnapshotBesideAProgram(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.install("test.cmd", drawsLine+"loop: >loop")
	ctx, stop := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- m.Run(ctx, "test") }()
	for !slices.Contains(m.Snapshot().Rows, "Hello") {
		runtime.Gosched()
	}
	stop()
	m.wantError("the program", <-done, context.Canceled)
}
