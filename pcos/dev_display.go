package pcos

import (
	"time"

	"example.com/dosfamily/internal/video"
	"example.com/dosfamily/pcos/internal/national"
	"example.com/dosfamily/pcos/internal/screen"
	"example.com/dosfamily/shell"
)

// displayModes are the spacings of text that SSYS offers, by its numbers.
var displayModes = [...]screen.Spacing{screen.Columns64, screen.Columns80}

// A display is the M20's own screen, together with the user's view of it.
//
// The user normally sees the console's text as it flows by. Once a program draws,
// a terminal shows a live picture of the whole screen instead, until the program
// has ended.
type display struct {
	console *shell.Console
	screen  *screen.Screen

	alphabet    *national.Alphabet
	loadedFont  *screen.Font // from WFONT, or nil for the built-in one
	fontAtReset *screen.Font // what loadedFont was after the last reset

	// published is the screen as Snapshot and the terminal get it. While a program
	// runs, it is brought up to date only now and then.
	published video.Mirror[screen.Picture]
	outdated  bool
	programs  int // how many are running

	hasGraphics bool // as noticeGraphics last found

	painter   *video.Painter // not nil while there is a live picture
	unpainted bool           // the published picture has yet to be painted
	paintedAt time.Time
}

// frameInterval is the least time between two pictures of a running program.
const frameInterval = time.Second / 25

// reset empties the screen, and starts afresh with a spacing.
func (d *display) reset(spacing screen.Spacing) {
	d.endLive()
	d.screen.Reset(spacing)
	d.screen.ShowsControls = false
	d.changed()
}

// window returns the current window.
func (d *display) window() *screen.Window { return d.screen.Current() }

// font returns the font in which text is drawn now.
func (d *display) font() *screen.Font { return d.screen.Face.Font }

// setFont chooses the font for further text. For nil, that is the built-in one.
func (d *display) setFont(font *screen.Font) {
	d.loadedFont = font
	if font == nil {
		font = screen.NewFont(&d.alphabet.Chars)
	}
	d.screen.Face = &screen.Typeface{Font: font, Chars: &d.alphabet.Chars}
}

// setAlphabet goes back to the built-in font, with another country's letters.
func (d *display) setAlphabet(alphabet *national.Alphabet) {
	d.alphabet = alphabet
	d.setFont(nil)
}

// draw prints on the M20's screen alone. The codes are the screen's own, in which
// CR and LF are two separate moves of the cursor.
func (d *display) draw(codes []byte) {
	d.window().Print(codes)
	d.changed()
}

// show is draw, and also gives the text to the user's console.
func (d *display) show(codes []byte) {
	d.draw(codes)
	if d.isLive() {
		return
	}
	var text []byte
	for _, code := range codes {
		switch {
		case code == screen.NewLine:
			text = append(text, '\n')
		case code == '\f':
			d.console.Print(d.alphabet.Decode(text))
			text = nil
			d.clearTerminal()
		case code >= ' ' || screen.Obeys(code) || d.screen.ShowsControls:
			text = append(text, code) // the console turns other control codes into signs
		}
	}
	d.console.Print(d.alphabet.Decode(text))
}

// clearTerminal clears the flowing text at a terminal. Piped output just goes on.
func (d *display) clearTerminal() {
	if d.console.Terminal() != nil && !d.isLive() {
		d.console.Clear()
	}
}

// changed must be called after each change to the screen.
func (d *display) changed() {
	d.outdated = true
	if d.programs == 0 {
		d.publish()
	}
}

// drew is changed, for a change that flowing text cannot show.
func (d *display) drew() {
	d.changed()
	if d.painter != nil || d.programs == 0 {
		return
	}
	if terminal := d.console.Terminal(); terminal != nil {
		d.console.Clear()
		d.painter = video.NewPainter(terminal)
	}
}

// isLive reports whether the terminal shows the live picture. It does not while
// the console's output is being captured.
func (d *display) isLive() bool { return d.painter != nil && d.console.Terminal() != nil }

func (d *display) publish() {
	if d.outdated {
		d.published.Update(d.screen.CopyTo)
		d.outdated = false
		d.unpainted = true
	}
}

// noticeWrites looks for dots that a program has written straight into memory.
func (d *display) noticeWrites() {
	if d.outdated {
		return // The calls have changed dots too, so the next look must tell.
	}
	same := false
	d.published.Update(func(p *screen.Picture) { same = p.HasDotsOf(d.screen) })
	if !same {
		d.drew()
	}
}

// refresh lets the user see what a running program has done. It is cheap enough to
// be called thousands of times a second.
func (d *display) refresh() {
	d.noticeWrites()
	d.publish()
	if d.unpainted && d.isLive() && time.Since(d.paintedAt) >= frameInterval {
		d.paint()
	}
}

// flush is refresh without any delay, for when the system is about to wait.
func (d *display) flush() {
	d.noticeWrites()
	d.publish()
	d.noticeGraphics()
	if d.isLive() {
		d.paint()
	}
}

// noticeGraphics finds the dots that noticeWrites misses, because the program wrote
// them between two pieces of text. It is too slow to be called as often.
func (d *display) noticeGraphics() {
	if d.isLive() || d.console.Terminal() == nil {
		return
	}
	picture := d.published.Load()
	hadGraphics := d.hasGraphics
	d.hasGraphics = picture.HasGraphics()
	if d.hasGraphics && !hadGraphics {
		d.drew()
	}
}

func (d *display) paint() {
	picture := d.published.Load()
	d.painter.Paint(picture.Frame(d.console.Terminal().Size()))
	d.unpainted = false
	d.paintedAt = time.Now()
}

// endLive leaves the last picture on the terminal, and goes back to flowing text.
func (d *display) endLive() {
	if !d.isLive() {
		return
	}
	d.flush()
	d.painter.Finish()
	d.painter = nil
	d.hasGraphics = true // so that the old dots do not bring the picture straight back
}

// warn gives the user a warning. Any live picture ends, until the program draws
// again, since the warning is written straight to the terminal.
func (d *display) warn(warning error) {
	d.endLive()
	d.console.Warn(warning)
}

// beginProgram notes that a program starts. One program may start another.
func (d *display) beginProgram() {
	d.flush() // so that what is on the screen already does not count as this program's
	d.programs++
}

// endProgram notes that a program has ended. The command line knows only one window,
// so after the last program the screen is whole again, though its dots stay.
func (d *display) endProgram() {
	d.flush()
	d.programs--
	if d.programs > 0 {
		return
	}
	d.endLive()
	d.screen.Merge()
	d.changed()
}
