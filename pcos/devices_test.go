package pcos_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

func TestSerialPort(t *testing.T) {
	var sent strings.Builder
	m := newMachine(t, pcos.Config{SerialIn: strings.NewReader("\xC1\x13B\r\nline\nrest"), SerialOut: &sent}, "")
	_, err := m.OpenPort(0)
	m.wantError("OpenPort before RS232", err, pcos.ErrDevice)
	m.fails("sc com:", pcos.ErrDevice)
	m.run("rs")
	m.fails("sc com1:", pcos.ErrDevice)
	m.fails("sc com:,1234", pcos.ErrParameter)
	m.shows("sc COM:,300,EVEN,,,full,,64", "Baud rate = 300  Parity = even")

	port, err := m.OpenPort(0)
	must(t, err)
	if line := port.Line(); line.Baud != 300 || !line.Echo || !port.Ready() {
		t.Errorf("the line is %+v", line)
	}
	two := make([]byte, 2)
	_, err = port.ReadBytes(t.Context(), two)
	next, arrived := port.LookByte()
	empty, emptyErr := port.ReadLine(t.Context())
	line, lineErr := port.ReadLine(t.Context())
	must(t, errors.Join(err, emptyErr, lineErr, port.WriteByte(0xDA)))
	if got := fmt.Sprintf("%s %q %v %q %s", two, next, arrived, empty, line); got != `AB '\r' true "" line` || sent.String() != "AB\r\nline\nZ" {
		t.Errorf("received %s, and sent %q", got, &sent)
	}
	port.Reset()
	_, err = port.GetByte(t.Context())
	m.wantError("reading past the end", err, io.EOF)
	must(t, port.Close())
	m.wantError("writing after Close", port.WriteByte(0), pcos.ErrFileNotOpen)
}

func TestRemoteTerminal(t *testing.T) {
	var sent, bus strings.Builder
	config := pcos.Config{Serial1In: strings.NewReader("fk l*\ry\r"), Serial1Out: &sent, IEEEOut: &bus}
	m := newMachine(t, config, "rs\nie\n+scom1:,+dcom1:\n-dcom1:\nfl %n brief.txt +dieee:\n+dcom:\n")
	var reports []string
	must(t, shell.Loop(t.Context(), m, m.console, func(err error) { reports = append(reports, err.Error()) }))
	if want := "0> fk l*\r\nFile Kill Rev. 2.0 \r\nDelete  0:letter.txt ? y\r\n0> -dcom1:\r\n"; sent.String() != want {
		t.Errorf("com1: got %q, want %q", &sent, want)
	}
	if !strings.HasPrefix(bus.String(), "Sch|ne") || len(reports) != 1 || !strings.Contains(reports[0], "nothing is connected to com:") {
		t.Errorf("ieee: got %q, and the reports are %q", &bus, reports)
	}
}

func TestPortHeedsTheContext(t *testing.T) {
	in, out := io.Pipe()
	defer out.Close()
	m := newMachine(t, pcos.Config{SerialIn: in, IEEEIn: iotest.ErrReader(io.ErrClosedPipe)}, "")
	m.run("rs", "ie")
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	m.wantError("a question", m.Run(ctx, "fk * +scom:"), context.DeadlineExceeded)
	m.fails("fk * +sieee:", io.ErrClosedPipe)
}

func TestPrinter(t *testing.T) {
	var paper, serial strings.Builder
	m := newMachine(t, pcos.Config{Printer: &paper, SerialOut: &serial}, "")
	printer, err := m.OpenDevice("prt:")
	must(t, err)
	m.run("sl 1", "sf on,,3,,,,'TOP'")
	for _, b := range []byte("1\r\n2\r\n3\r\n~\r\n\f") {
		must(t, printer.WriteByte(b))
	}
	m.run("sf ,transp")
	fmt.Fprint(printer, "\r\n")
	m.run("sf off,,,,,se")
	fmt.Fprintln(printer, "far")
	if want := "1\n2\n3\n\fTOP\nß\n\fTOP\n\r\n"; paper.String() != want || serial.String() != "far\r\n" {
		t.Errorf("the paper has %q, want %q; the port got %q", &paper, want, &serial)
	}
	_, err = printer.GetByte(t.Context())
	m.wantError("reading the printer", err, pcos.ErrFileMode)
}

func TestFullLogBringsTheScreenBack(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.put(0, "long", strings.Repeat("x", 3000), nil)
	m.run("fn 1:filler,1080", "+d1:log,-dcons:")
	m.fails("fl 0:long", pcos.ErrDiskFull)
	if !strings.Contains(m.screen.String(), "Error 61") {
		t.Errorf("the screen has %q", m.screen)
	}
	m.run("fk 1:log")
}

func TestConsoleDevice(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "k\aab\bc\ad\x11\n\x1Be\n")
	m.run("ck &72,&A9", "pk 132,'EDIT'")
	console, err := m.OpenDevice("cons:")
	must(t, err)
	key, keyErr := console.GetByte(t.Context())
	next, _ := console.LookByte()
	line, lineErr := console.ReadLine(t.Context())
	must(t, errors.Join(keyErr, lineErr))
	if key != 'k' || next != '\a' || line != "acd" || m.screen.String() != "d\n" || m.LineTerminator() != 2 {
		t.Errorf("read %q and %q, ended by %d; the screen has %q", key, line, m.LineTerminator(), m.screen)
	}
	console.Reset()
	if line, _ := console.ReadLine(t.Context()); line != "EDIT" || m.LineTerminator() != 0 {
		t.Errorf("COMMAND and e give %q", line)
	}
	m.SetKeyLocks(pcos.CursorLock)
	if m.SetKeyLocks(0) != pcos.CursorLock || m.KeyCode(0x72) != 0xA9 {
		t.Error("the keyboard does not keep its state")
	}
}

// terminal has lines and keys to come.
type terminal struct {
	shell.Terminal
	shown strings.Builder
	lines []string
	keys  string
}

func (t *terminal) Write(text []byte) (int, error) { return t.shown.Write(text) }
func (t *terminal) OnInterrupt(func())             {}

func (t *terminal) ReadLine(context.Context, shell.LineRequest) (string, error) {
	line := t.lines[0]
	t.lines = t.lines[1:]
	t.shown.WriteString(line + "\n")
	return line, nil
}

func (t *terminal) ReadKey(context.Context) (shell.Key, error) {
	key := t.keys[0]
	t.keys = t.keys[1:]
	return shell.Key(key), nil
}

func TestTerminal(t *testing.T) {
	term := &terminal{lines: []string{"pk 128,'vq l*',13", "drives"}, keys: "\x1Ba!fk l*\ry\x04"}
	m := newMachine(t, pcos.Config{Console: shell.NewTerminalConsole(term)}, "")
	m.console.HostCommand = func(_ context.Context, line string) error {
		m.console.Print("host got " + line + "\n")
		return nil
	}
	must(t, shell.Loop(t.Context(), m, m.console, func(err error) { t.Error(err) }))
	for _, want := range []string{"0> vq l*\nVolume Quick", "0> !drives\nhost got !drives\n0> fk l*\n", "letter.txt ? y\n"} {
		if !strings.Contains(term.shown.String(), want) {
			t.Errorf("the terminal shows\n%s\nwithout %q", &term.shown, want)
		}
	}
}

// dots returns the smallest rectangle around the dots of a colour.
func dots(img image.Image, ink color.Color) (r image.Rectangle) {
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			if img.At(x, y) == ink {
				r = r.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return r
}

func TestHardCopy(t *testing.T) {
	var sheet image.Image
	m := newMachine(t, pcos.Config{HardCopy: func(img image.Image) error {
		sheet = img
		return nil
	}}, "")
	m.run("pl %n la,sp", "la 'H',100,100,2", "la 'H',,,2", "sp")
	if got, want := dots(sheet, color.Black), image.Rect(106, 138, 132, 152); got != want {
		t.Errorf("the labels cover %v, want %v", got, want)
	}
	m.run("sp 1,p,'TITLE',dt", "sp")
	if got := dots(sheet, color.Black); sheet.Bounds().Dy() != 288 || got != image.Rect(0, 1, 512, 288) {
		t.Errorf("the reversed sheet is %v, and black in %v", sheet.Bounds(), got)
	}
	m.fails("sp 3", pcos.ErrParameter)
	m.fails("la 'x',512", pcos.ErrParameter)
	m.run("sf ,pr1471")
	m.fails("sp", pcos.ErrTimeOut)
}

func TestCursorAndText(t *testing.T) {
	var paper strings.Builder
	m := newMachine(t, pcos.Config{Printer: &paper}, "")
	m.DString("gone")
	m.Cls()
	cursor := m.ReadCursor(pcos.TextCursor)
	cursor.X, cursor.Y = 3, 2
	must(t, m.ChangeCursor(pcos.TextCursor, cursor))
	if got, want := dots(m.Screen(), color.White), image.Rect(17, 16, 24, 27); got != want {
		t.Errorf("the text cursor covers %v, want %v", got, want)
	}
	must(t, errors.Join(m.ChangeCursor(pcos.GraphicCursor, pcos.Cursor{X: 5, Y: 9, Shape: [12]byte{0x80}}), m.SelectCursor(pcos.GraphicCursor)))
	if got := dots(m.Screen(), color.White); got.Min != image.Pt(5, 246) || m.ReadCursor(pcos.GraphicCursor).X != 5 {
		t.Errorf("the graphic cursor covers %v", got)
	}
	m.SetReverse(true)
	m.DString("abc")
	must(t, errors.Join(m.SelectCursor(pcos.NoCursor), m.ScrollText(image.Rect(3, 2, 6, 3), image.Pt(1, 1)), m.ClearText(image.Rect(4, 2, 5, 3))))
	m.run("ls")
	if strings.TrimRight(paper.String(), "\n") != "abc\n  a c" || dots(m.Screen(), color.White) != image.Rect(0, 0, 40, 32) {
		t.Errorf("LSCREEN prints %q", &paper)
	}
	for _, err := range []error{
		m.ChangeCursor(pcos.TextCursor, pcos.Cursor{X: 65, Y: 1}), m.SelectCursor(7),
		m.ClearText(image.Rect(0, 0, 2, 2)), m.ScrollText(image.Rect(1, 1, 9, 2), image.Pt(60, 1)),
	} {
		m.wantError("a place off the screen", err, pcos.ErrParameter)
	}
}

func TestFonts(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	must(t, m.SelectCursor(pcos.NoCursor))
	blank := func() image.Rectangle {
		m.Cls()
		m.DString(" ")
		return dots(m.Screen(), color.White)
	}
	m.run("rf 1:font")
	lines := strings.Split(m.get(1, "font"), "\x1E")
	if got := strings.Join(lines[1:6], "|"); got != "Country 4|matrix height = 10|95 characters|32|--------" {
		t.Fatalf("the font file starts %q", got)
	}
	// The editor puts a dot in the blank.
	m.put(1, "job", "ed font\n\x1B\nGOTO 6\n\x1BX\x18\nwf font\n", nil)
	m.run("+sjob")
	if blank() != image.Rect(0, 0, 1, 1) {
		t.Errorf("the changed blank covers %v", blank())
	}
	m.put(1, "answer", "y", nil)
	m.run("ps 1:saved +s1:answer", "pr 1:saved", "wf")
	must(t, m.SelectCursor(pcos.NoCursor))
	if blank().Empty() {
		t.Error("PSAVE loses the font")
	}
	m.fails("wf 0:readme", pcos.ErrFileMode)
}
