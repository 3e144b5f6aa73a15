package ptdos

import (
	"context"
	"strings"
	"time"
	"unicode/utf8"

	"example.com/dosfamily/internal/video"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/sol"
	"example.com/dosfamily/shell"
)

// A running program's screen is refreshed this often, by the machine's own clock.
const (
	framesPerSecond = 50
	frameStates     = sol.ClockRate / framesPerSecond
	frameTime       = time.Second / framesPerSecond
)

// A display is the Sol's screen, and its likeness on the host's console.
//
// The console ordinarily gets a stream of lines. Once a program at a terminal
// moves the cursor or writes to the screen's memory, lines can no longer show the
// screen. The terminal is then painted with all of it until the program ends.
type display struct {
	*sol.Screen
	host    *shell.Console
	machine *z80.Machine
	mirror  video.Mirror[sol.Picture] // for Snapshot

	lines   lineEnds
	painter *video.Painter // nil while the console gets lines
	idle    bool           // since the last frame, the program has only waited for a key

	lastFrame time.Time // when the last frame at the Sol's own speed ended
}

func newDisplay(host *shell.Console, machine *z80.Machine) *display {
	d := &display{Screen: sol.NewScreen(&machine.Mem), host: host, machine: machine}
	machine.OnWrite(sol.ScreenStart, sol.ScreenEnd, d.poke)
	machine.Tick = d.nextFrame
	machine.Period = frameStates
	d.publish()
	return d
}

// A lineEnds converts the system's line ends to the host's. A CR, an LF, or the
// two in either order end a line.
type lineEnds struct {
	last byte // the CR or LF that has just passed, if the other of the two may still follow
}

// toHost returns text as UTF-8 with LF.
func (l *lineEnds) toHost(text []byte) []byte {
	var lines []byte
	for _, char := range text {
		previous := l.last
		l.last = 0
		switch {
		case char != '\r' && char != '\n':
			lines = utf8.AppendRune(lines, rune(char))
		case previous == 0 || previous == char:
			lines = append(lines, '\n')
			l.last = char
		}
	}
	return lines
}

// write shows the system's own bytes. It drops form feeds, since a screen has no pages.
func (d *display) write(text []byte) error {
	d.show(strings.ReplaceAll(string(d.lines.toHost(text)), "\f", ""))
	return d.host.Err()
}

// print shows a prompt or a question, whose lines end in LF. Unlike the output of
// commands, it stays on the screen after OUT P.
func (d *display) print(text string) {
	d.lines = lineEnds{}
	d.show(text)
}

func (d *display) show(text string) {
	d.Print(text)
	d.publish()
	if !d.isPainting() {
		d.host.Print(text)
	}
}

// endLine ends the line, unless the cursor is at the start of one.
func (d *display) endLine() {
	if d.Cursor().X > 0 {
		d.Print("\n")
		d.publish()
	}
	if !d.isPainting() {
		d.host.EndLine()
	}
}

// recordTyped puts a line on the screen that the host has read and echoed.
func (d *display) recordTyped(line string, err error) {
	if err == nil {
		d.Print(line + "\n")
		d.publish()
	}
}

// put is SOLOS's driver for the screen. Some of its codes ask for an answer.
func (d *display) put(char byte) (answer uint16, answered bool) {
	row := d.Cursor().Y
	effect, answer := d.Put(char)
	d.publish()
	if effect == sol.Drawn {
		d.drawnOn()
	}
	if d.isPainting() {
		return answer, effect == sol.Answered
	}
	switch effect {
	case sol.Text:
		d.host.Print(string(d.lines.toHost([]byte{char &^ parityBit})))
	case sol.Erased:
		d.host.Print("\b \b")
	case sol.Cleared:
		d.host.Clear()
	case sol.Drawn:
		if d.Cursor().Y != row {
			d.host.EndLine() // on a stream, text for another row at least gets a line of its own
		}
	}
	return answer, effect == sol.Answered
}

// clear is SOLOS's routine that blanks the screen.
func (d *display) clear() {
	d.Clear()
	d.publish()
	if !d.isPainting() {
		d.host.Clear()
	}
}

// poke is a program's own write to the screen's memory.
func (d *display) poke(address uint16, value byte) {
	if d.machine.Mem[address] != value {
		d.drawnOn()
	}
	d.machine.Mem[address] = value
}

// drawnOn notes a change that lines cannot show, and starts to paint a terminal.
func (d *display) drawnOn() {
	if terminal := d.host.Terminal(); terminal != nil && !d.isPainting() {
		d.host.Clear()
		d.painter = video.NewPainter(terminal)
	}
}

func (d *display) isPainting() bool { return d.painter != nil }

// stopPainting goes back to lines, and leaves the picture standing above them.
func (d *display) stopPainting() {
	d.refresh()
	if d.isPainting() {
		d.painter.Finish()
		d.painter = nil
		d.lines = lineEnds{}
	}
}

// publish lets Snapshot see the screen as it is now.
func (d *display) publish() { d.mirror.Update(d.CopyTo) }

// refresh brings Snapshot and a painted terminal up to date.
func (d *display) refresh() {
	d.publish()
	if d.isPainting() {
		picture := d.mirror.Load()
		d.painter.Paint(picture.Frame())
	}
}

// nextFrame is called while machine code runs. A program that draws on a terminal
// is held to the Sol's own speed, or a game would be over at once. So is one that
// waits for a key there, which spares the host's processor.
func (d *display) nextFrame(ctx context.Context) error {
	if d.machine.Halted {
		// A frame is no interrupt, and must not end a HLT. The step reports the fault.
		return d.machine.Step(ctx)
	}
	d.refresh()
	if d.isPainting() || d.idle {
		time.Sleep(frameTime - time.Since(d.lastFrame))
		d.lastFrame = time.Now()
	}
	d.idle = false
	return nil
}
