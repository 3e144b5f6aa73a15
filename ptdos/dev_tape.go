package ptdos

import (
	"context"
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/tape"
)

// tapeBlockSize is the length of a block on a cassette.
const tapeBlockSize = 0x400

// A tapeDriver is the cassette recorder CTAPE1 or CTAPE2. Each opening reads the
// tape's next file, or records a new one at the tape's end.
type tapeDriver struct {
	BaseDriver
	unit     int
	player   *tape.Player   // nil if there is no tape to read
	recorder *tape.Recorder // nil if there is no tape to write
	console  *consoleDevice

	seeking bool // the next read must first find a file
	unused  bool // nothing has been read or recorded since the opening
}

func newTapeDriver(unit int, in io.Reader, out io.Writer, console *consoleDevice) *tapeDriver {
	t := &tapeDriver{unit: unit, console: console}
	if in != nil {
		t.player = tape.NewPlayer(in, maxInput)
	}
	if out != nil {
		t.recorder = tape.NewRecorder(out)
	}
	return t
}

func (t *tapeDriver) BlockSize() int { return tapeBlockSize }

// Immediate makes the first write fail if there is no tape, and not the close.
func (t *tapeDriver) Immediate() bool { return t.recorder == nil }

func (t *tapeDriver) Init(context.Context) error {
	t.seeking = true
	t.unused = true
	return nil
}

// failure gives an error of the tape the code that a driver would.
func (t *tapeDriver) failure(err error) error {
	switch err {
	case nil, io.EOF:
		return err
	case tape.ErrNoRewind:
		return ErrIllegalDriverAccess
	case tape.ErrEndless:
		return ErrOutOfRange
	}
	return syserr.Explainedf(ErrDriver, "tape %d: %w", t.unit, err)
}

// readyToPlay finds the file that this opening reads, unless it has been found.
func (t *tapeDriver) readyToPlay(ctx context.Context) error {
	if t.player == nil {
		return syserr.Explainedf(ErrDriver, "there is no tape to read in recorder %d", t.unit)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	t.unused = false
	if !t.seeking {
		return nil
	}
	t.seeking = false
	return t.failure(t.player.NextFile())
}

func (t *tapeDriver) ReadNextBlock(ctx context.Context, block []byte) (int, error) {
	if err := t.readyToPlay(ctx); err != nil {
		return 0, err
	}
	n, err := t.player.Read(block)
	return n, t.failure(err)
}

func (t *tapeDriver) WriteBlock(_ context.Context, data []byte) error {
	if t.recorder == nil {
		return syserr.Explainedf(ErrDriver, "there is no tape to write in recorder %d", t.unit)
	}
	_, err := t.recorder.Write(data)
	return t.failure(err)
}

// EndFile ends the file that is being recorded. Straight after the opening it
// records an empty file.
func (t *tapeDriver) EndFile(context.Context) error {
	if t.recorder == nil || !t.recorder.InFile() && !t.unused {
		return nil
	}
	t.unused = false
	return t.failure(t.recorder.EndFile())
}

func (t *tapeDriver) Close(ctx context.Context) error {
	t.unused = false
	return t.EndFile(ctx)
}

func (t *tapeDriver) Rewind(ctx context.Context, _ []byte) (int, error) {
	if err := t.console.say(ctx, "REWIND TAPE %d\n", t.unit); err != nil || t.player == nil {
		return 0, err
	}
	t.seeking = true
	return 0, t.failure(t.player.Rewind())
}

// Seek spaces past the end of the current file, wherever it is asked to go.
func (t *tapeDriver) Seek(ctx context.Context, _ uint16, _ bool) error {
	if err := t.readyToPlay(ctx); err != nil {
		return err
	}
	return t.failure(t.player.SkipFile())
}
