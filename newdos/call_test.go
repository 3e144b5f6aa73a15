package newdos_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"example.com/dosfamily/newdos"
)

// The expectations here are what the original answered to the same calls.

const fiveLines = "LINE 1 \rLINE 2 \rLINE 3 \rLINE 4 \rLINE 5 \r"

func withLines(t *testing.T) *bench {
	b := newBench(t, newdos.Config{}, "")
	b.put(1, "LINES/TXT", fiveLines)
	return b
}

func (b *bench) open(filespec string, recordLength int) *newdos.FCB {
	b.t.Helper()
	f, err := b.Open(filespec, recordLength)
	must(b.t, err)
	return f
}

func TestFilespecCalls(t *testing.T) {
	for text, want := range map[string][2]string{
		"lines:1,rest\r": {"lines:1", "rest\r"}, "*AB,X": {"*AB", "X"}, "AB  X": {"AB", " X"}, "AB\r": {"AB", "\r"},
	} {
		name, rest, err := newdos.ExtractFilespec(text)
		must(t, err)
		wantEqual(t, "the parts of "+text, [2]string{name, rest}, want)
	}
	_, _, err := newdos.ExtractFilespec("?BAD\r")
	wantError(t, err, newdos.ErrBadFilespec)
	wantEqual(t, "the filespec", newdos.DefaultExtension("LINES:1", "TXT"), "LINES/TXT:1")
	wantEqual(t, "the filespec", newdos.DefaultExtension("A/B.C", "TXT"), "A/B.C")
}

func TestOpenErrors(t *testing.T) {
	b := withLines(t)
	b.run("SYSTEM 0 AA=Y,AL=3", "BOOT", "ATTRIB LINES/TXT UPD=X,PROT=EXEC")
	for filespec, code := range map[string]int{"NOPE": 0x18, "1BAD": 0x30, "X:3": 0x20, "X:2": 0x08, "DIR/SYS:1": 0x19} {
		_, err := b.Open(filespec, 256)
		wantError(t, err, newdos.Error(code))
	}
	wantError(t, b.open("LINES/TXT", 256).ReadRecord(make([]byte, 256)), newdos.Error(0x25))
	must(t, errors.Join(b.SelectDrive(1), b.TestDrive(1), b.SelectDrive(2)))
	wantError(t, b.TestDrive(2), newdos.ErrDeviceNotAvailable)
	wantError(t, b.TestDrive(3), newdos.ErrIllegalDrive)
}

func TestSectorMode(t *testing.T) {
	f, sector := withLines(t).open("LINES/TXT", 256), make([]byte, 256)
	wantEqual(t, "the drive", f.Drive(), 1)
	must(t, f.ReadRecord(sector))
	wantEqual(t, "the sector", string(sector[:f.Size()]), fiveLines)
	wantError(t, f.ReadRecord(sector), newdos.ErrPastEndOfFile)
	must(t, errors.Join(f.Rewind(), f.PositionToEOF()))
	wantError(t, f.ReadRecord(sector), newdos.ErrEndOfFile)
	must(t, f.Position(5))
	wantError(t, f.ReadRecord(sector), newdos.ErrPastEndOfFile)
	must(t, f.Close())
	wantError(t, f.Close(), newdos.ErrFileNotOpen)
}

func TestRecordMode(t *testing.T) {
	f, record := withLines(t).open("LINES/TXT", 16), make([]byte, 16)
	place := func() int64 {
		at, err := f.Seek(0, io.SeekCurrent)
		must(t, err)
		return at
	}
	must(t, errors.Join(f.ReadRecord(record), f.ReadRecord(record)))
	wantEqual(t, "the second record", string(record), fiveLines[16:32])
	wantError(t, f.ReadRecord(record), newdos.ErrEndOfFile)
	wantEqual(t, "the position", place(), 40)
	must(t, errors.Join(f.Position(1), f.Backspace(), f.Backspace()))
	wantEqual(t, "the position before the start", place(), 0xFFFFF0)
	_, err := f.Seek(3, io.SeekStart)
	c, readErr := f.ReadByte()
	must(t, errors.Join(err, readErr))
	wantEqual(t, "the byte", c, 'E')
}

func TestWritingRecords(t *testing.T) {
	b, record := withLines(t), []byte("0123456789")
	reopen := func(wantCreated bool) *newdos.FCB {
		f, created, err := b.OpenOrCreate("NEW/DAT:1", 10)
		must(t, err)
		wantEqual(t, "the carry", created, wantCreated)
		return f
	}
	f := reopen(true)
	must(t, errors.Join(f.WriteRecord(record), f.WriteRecord(record), f.WriteByte('A'), f.WriteEOF()))
	wantEqual(t, "the open file", b.saved("1.dsk", "NEW/DAT"), "01234567890123456789A")
	must(t, errors.Join(f.Position(200), f.Allocate(), f.WriteRecord(record), f.Close()))
	const long = "NEW/DAT             7/218   10    201     2    1  ..U........0"
	b.run("DIR 1 A /DAT")
	b.shows(long)

	f = reopen(false)
	must(t, errors.Join(f.Position(1), f.WriteRecord(record), f.Close()))
	b.run("DIR 1 A /DAT")
	b.shows(long)

	f = reopen(false)
	must(t, errors.Join(f.WriteRecord(record), f.Close()))
	b.run("DIR 1 A /DAT")
	b.shows("NEW/DAT             0/010   10      1     1    1  ..U........0")
}

func TestWritingSectorsAndKilling(t *testing.T) {
	b, sector := withLines(t), make([]byte, 256)
	f, _, err := b.OpenOrCreate("SEC/DAT:1", 256)
	must(t, errors.Join(err, f.WriteRecord(sector), f.WriteRecord(sector), f.Close()))
	wantEqual(t, "the size", len(b.saved("1.dsk", "SEC/DAT")), 512)
	must(t, b.open("SEC/DAT", 256).Kill())
	_, err = b.Open("SEC/DAT", 256)
	wantError(t, err, newdos.ErrFileNotInDirectory)
	wantError(t, b.open("DIR/SYS", 256).Kill(), newdos.ErrProtectedFile)
}

func TestWholeDisk(t *testing.T) {
	b, sector := withLines(t), make([]byte, 256)
	f, err := b.OpenDisk(1)
	must(t, errors.Join(err, f.Position(170)))
	wantError(t, f.ReadRecord(sector), newdos.ErrProtectedRecord)
	copy(sector[0xD0:], "ZAPPED  ")
	must(t, errors.Join(f.Backspace(), f.WriteRecord(sector), f.Position(350)))
	wantError(t, f.ReadRecord(sector), newdos.ErrTrackTooHigh)
	wantError(t, f.Kill(), newdos.ErrBadFCB)
	must(t, f.Close())
	b.run("DIR 1")
	b.shows("ZAPPED")
}

func TestOtherServices(t *testing.T) {
	b, ctx := withLines(t), t.Context()
	b.run("DATE 12/31/83", "TIME 01:02:03")
	wantEqual(t, "the clock", b.Date()+" "+b.Time(), "12/31/83 01:02:03")
	wantEqual(t, "its cells", string(b.Memory()[0x4041:0x4047]), "\x03\x02\x01\x53\x1F\x0C")

	must(t, errors.Join(b.Display(ctx, "SHOWN\n"), b.Print(ctx, "PRINTED\n"), b.DOSCall(ctx, "STMT SAID")))
	wantError(t, b.DOSCall(ctx, "KILL NOPE"), newdos.ErrFileNotInDirectory)
	wantError(t, b.DOSCall(ctx, "COPY 1 1,,FMT"), newdos.ErrIllegalUnderDOSCall)
	b.ShowError(ctx, 0x1B)
	wantEqual(t, "the screen", b.screen.String(), "SHOWN\nSAID\nSTARTING DISKETTE COPY\nDISKETTE SPACE FULL \n")
	wantEqual(t, "the paper", b.paper.String(), "PRINTED\n")

	b.program("P", "C9", "DATA")
	entry, err := b.Load("P/CMD")
	must(t, err)
	wantEqual(t, "the entry", entry, origin)
	wantEqual(t, "memory", string(b.Memory()[dataArea:][:4])+string(b.Memory()[0x4403:][:2]), "DATA\x00\x70")
}

func TestClockFollowsTheHost(t *testing.T) {
	now := time.Date(1984, 2, 28, 23, 59, 58, 0, time.UTC)
	b := newBench(t, newdos.Config{Now: func() time.Time { return now }}, "")
	b.run("TIME 23:59:59")
	now = now.Add(1500 * time.Millisecond)
	wantEqual(t, "the clock", b.Date()+" "+b.Time(), "02/29/84 00:00:00")
}

func TestTimers(t *testing.T) {
	b, calls := newBench(t, newdos.Config{}, ""), 0
	timer, err := b.AddTimer(10, func(context.Context) error { calls++; return nil })
	must(t, err)
	for i := range 80 {
		must(t, b.Tick(t.Context()))
		if i == 39 {
			b.RemoveTimer(timer)
		}
	}
	wantEqual(t, "the number of calls", calls, 4)
	wantEqual(t, "the time", b.Time(), "00:00:02")
	_, err = b.AddTimer(0, nil)
	wantError(t, err, newdos.ErrBadParameter)
}

func TestNamedRoutines(t *testing.T) {
	b, got := newBench(t, newdos.Config{}, ""), ""
	routine := func(_ context.Context, args string) error { got = args; return nil }
	must(t, b.AddRoutine("spool", routine))
	wantError(t, b.AddRoutine("SPOOL", routine), newdos.ErrFileExists)
	wantError(t, b.AddRoutine("A B", routine), newdos.ErrBadParameter)
	b.run("*SPOOL,on")
	wantEqual(t, "the arguments", got, ",on")
	must(t, b.RemoveRoutine("SPOOL"))
	wantError(t, b.RemoveRoutine("SPOOL"), newdos.ErrFileNotInDirectory)
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestPrinter(t *testing.T) {
	wantError(t, newBench(t, newdos.Config{Printer: brokenWriter{}}, "").try("FREE P"), io.ErrClosedPipe)

	b := newBench(t, newdos.Config{Model: newdos.ModelIII}, "")
	b.run("FORMS LINES=4")
	must(t, b.Print(t.Context(), "A\nB\fC"))
	wantEqual(t, "the paper", b.paper.String(), "A\nB\n\n\nC")
}

func TestSerialPort(t *testing.T) {
	var sent strings.Builder
	config := newdos.Config{Model: newdos.ModelIII, SerialIn: strings.NewReader("HIME\xCD\r"), SerialOut: &sent}
	b := newBench(t, config, "SETCOM WORD=7\nROUTE DO,RO\nROUTE KB,RI\nROUTE CLEAR\nERROR 1\n")
	b.converse()
	if want := "HIMEM\rFFFF\r\rNEWDOS/80 READY\rROUTE CLEAR\r"; !strings.HasSuffix(sent.String(), want) {
		t.Errorf("the port sent %q, want it to end in %q", &sent, want)
	}
	b.shows("BAD FILE DATA")
}
