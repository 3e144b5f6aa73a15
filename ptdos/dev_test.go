package ptdos

import (
	"bytes"
	"context"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

// blocks is a device of three-byte blocks, which can go both ways.
type blocks struct {
	BaseDriver
	data []string
	at   int // the block in the buffer
}

func (d *blocks) BlockSize() int { return 3 }

func (d *blocks) load(at int, block []byte) (int, error) {
	if at < 0 || at >= len(d.data) {
		return 0, io.EOF
	}
	d.at = at
	return copy(block, d.data[at]), nil
}

func (d *blocks) ReadBlock(_ context.Context, b []byte) (int, error)     { return d.load(d.at, b) }
func (d *blocks) ReadNextBlock(_ context.Context, b []byte) (int, error) { return d.load(d.at+1, b) }
func (d *blocks) ReadLastBlock(_ context.Context, b []byte) (int, error) { return d.load(d.at-1, b) }
func (d *blocks) Rewind(_ context.Context, b []byte) (int, error)        { return d.load(0, b) }

func (d *blocks) WriteBlockReadNext(_ context.Context, b []byte, count int) (int, error) {
	d.data[d.at] = string(b[:count])
	return d.load(d.at+1, b)
}

func (d *blocks) Seek(_ context.Context, block uint16, _ bool) error {
	d.at = int(block)
	return nil
}

func TestBlockDevice(t *testing.T) {
	b, d := newBench(t, "", Config{}), &blocks{data: []string{"abc", "def", "ghi"}}
	b.fails(b.AddDriver("A/1", d), ErrIllegalName)
	b.must(b.AddDriver("drum", d), b.run("SPACE DRUM,>8;SPACE #3,<7;ZIP 2A;WRITE #3,0,>3,*;SEEK #3,2,B;COPY #3,#1"))
	b.screen.Reset()
	b.must(b.run("SPACE #3,<;COPY #3,#1;SPACE #3,<63"))
	b.shows("FILE NUMBER: #3\na***efghiSPACED 0009 BYTES TO BEGINNING OF FILE\nFILE NUMBER: #3\n")
	b.fails(b.run("ENDF #3"), ErrIllegalDriverAccess)
	b.fails(errorOf(b.opened("DRUM").Control(Control{})), ErrIllegalDriverAccess)
}

type endless struct {
	BaseDriver
	count int
}

func (e endless) ReadNextBlock(context.Context, []byte) (int, error) { return e.count, nil }

func TestBadDevices(t *testing.T) {
	b := newBench(t, "", Config{})
	for _, count := range []int{0, 256, 257} {
		b.must(b.AddDriver("BAD", endless{count: count}))
		b.fails(b.run("COPY BAD,NULL"), ErrDriver)
		b.fails(b.run("SPACE BAD,>"), ErrDriver)
	}
	b.fails(b.run("COPY README,BAD"), ErrIllegalDriverAccess)
	b.fails(b.run("SETIN BAD"), ErrDriver)
}

func TestTapes(t *testing.T) {
	var tape bytes.Buffer
	b := newBench(t, "", Config{Tape1Out: &tape, Tape2In: iotest.ErrReader(io.ErrClosedPipe)})
	b.must(b.run("SAVE O=CTAPE1,T=T,S=-L;SAVE O=CTAPE1,<UILD,S=-L"))
	b.fails(b.run("COPY CTAPE2,X"), io.ErrClosedPipe)
	b.fails(b.run("SPACE CTAPE2,<"), ErrIllegalDriverAccess)

	b = newBench(t, "", Config{Tape1In: bytes.NewReader(tape.Bytes()), Tape2In: strings.NewReader("$PR FROM\n$PR TAPE"), Tape2Out: &tape})
	b.must(b.run("GET I=CTAPE1,S=R,<DEFS,BUILD;GET /1, I=CTAPE1, <UIL>, <DME;SETIN CTAPE2"))
	b.shows("NPTDEFS\nPTDEFS\nBUILD\nFROM\nTAPE\n")
	b.must(b.run("SPACE #3,<;SEEK #3,0;READ #3"))
	b.shows("REWIND TAPE 2\nFILE NUMBER: #3\nFILE NUMBER: #3\nLOAD COUNT: 0000\n")

	tape.Reset()
	b.must(b.opened("CTAPE2").WriteByte('!'), b.Close())
	if tape.String() != "!" {
		t.Errorf("Close leaves %q on the tape", &tape)
	}
}

func TestConsoleSwitches(t *testing.T) {
	var port strings.Builder
	b := newBench(t, "", Config{Printer: &port})
	b.put("A", "a\xE2\x1B[2J\n|b||", nil)
	b.must(b.run("COPY A,#1;OUT P;SET NU=1,SW=U;COPY A,#1;SET SW=B;COPY A,#1"))
	if want := "AB\x1B[2J\n\x00B\n\x00\n\x00" + "a\xE2\x1B[2J\n\rb\r\r"; port.String() != want {
		t.Errorf("the port gets %q, want %q", &port, want)
	}
	b.shows("ab␛[2J\nb\n\n")
	for number, want := range []Control{{0, byte(NoWrite), 0xC100, 0}, {0, byte(NoRead), 0x4000, 0}} {
		f, _ := b.File(t.Context(), byte(number))
		if got, err := f.Control(Control{}); got != want || err != nil {
			t.Errorf("the status of file %d is %+v, %v", number, got, err)
		}
		b.fails(errorOf(f.Control(Control{Operation: 3})), ErrNonRespondingDriver)
	}
}
