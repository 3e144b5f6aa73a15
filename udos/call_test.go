package udos_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/udos"
)

// records returns one record of 256 bytes for each letter.
func records(letters string) []byte {
	var data []byte
	for _, letter := range []byte(letters) {
		data = append(data, bytes.Repeat([]byte{letter}, 256)...)
	}
	return data
}

func (m *machine) open(unit int, name string, mode udos.Mode) *udos.Unit {
	m.t.Helper()
	u, err := m.Open(m.t.Context(), unit, name, mode, nil)
	must(m.t, err)
	return u
}

func TestRecords(t *testing.T) {
	m, ctx := newMachine(t, ""), t.Context()
	u := m.open(8, "1/F", udos.OpenNew|udos.OpenRandom)
	gives := func(letters string, wantErr error) func([]byte, error) {
		return func(got []byte, err error) {
			t.Helper()
			if !bytes.Equal(got, records(letters)) || !errors.Is(err, wantErr) {
				t.Errorf("%d bytes that start %.1q with %v, want the records %q with %v", len(got), got, err, letters, wantErr)
			}
		}
	}
	counts := func(want int, wantErr error) func(int, error) {
		return func(got int, err error) {
			t.Helper()
			if got != want || !errors.Is(err, wantErr) {
				t.Errorf("the count is %d with %v, want %d with %v", got, err, want, wantErr)
			}
		}
	}
	counts(0, udos.ErrEndOfFile)(u.Delete(ctx, 1))
	counts(5*256, nil)(u.WriteBinary(ctx, records("ABCDE")))
	gives("", io.EOF)(u.ReadBinary(ctx, 1))
	gives("D", nil)(u.ReadPrevious(ctx))
	placeOfD := u.Address()
	counts(4, udos.ErrBeginningOfFile)(u.SkipBackward(ctx, 9))
	gives("", udos.ErrBeginningOfFile)(u.ReadCurrent(ctx))
	counts(256, nil)(u.WriteBinary(ctx, records("X")))
	gives("AB", nil)(u.ReadBinary(ctx, 257))
	must(t, u.WriteCurrent(ctx, records("Y")))
	gives("C", nil)(u.ReadAndDelete(ctx, 1))
	gives("Y", nil)(u.ReadCurrent(ctx))
	must(t, u.Rewind(ctx))
	gives("DE", udos.ErrEndOfFile)(u.ReadDirect(ctx, placeOfD, 3*256))
	gives("", udos.ErrPointerCheck)(u.ReadDirect(ctx, udos.Address{Track: 23}, 1))
	counts(2, nil)(u.SkipBackward(ctx, 2))
	counts(256, nil)(u.Delete(ctx, 1))
	counts(2, udos.ErrEndOfFile)(u.SkipForward(ctx, 3))
	counts(256, nil)(u.DeleteRemaining(ctx))
	must(t, errors.Join(u.SkipToEnd(ctx), u.Update(ctx, &udos.Attributes{Type: udos.Binary, ByteCount: 256})))
	m.saved("F", string(records("XAD")))
	counts(3*256, nil)(u.Erase(ctx))
	if free := m.Drives().Drive(1).Info().Free; free != 631*256 {
		t.Errorf("%d bytes are free at the end", free)
	}
}

func TestInsertingAcrossPointerSectors(t *testing.T) {
	m, ctx := newMachine(t, ""), t.Context()
	u, want := m.open(8, "1/F", udos.OpenNew), ""
	for n := range 260 {
		letter := string(rune('A' + n%26))
		_, err := u.WriteBinary(ctx, records(letter))
		must(t, errors.Join(err, u.Rewind(ctx)))
		want = letter + want
	}
	_, err := u.Delete(ctx, 100*256)
	must(t, errors.Join(err, u.Close(ctx, &udos.Attributes{Type: udos.Binary, ByteCount: 256})))
	m.saved("F", string(records(want[100:])))
}

func TestOpenTypes(t *testing.T) {
	for mode, want := range map[udos.Mode]string{udos.OpenInput: "XAB", udos.OpenOutput: "X", udos.OpenAppend: "ABX", udos.OpenUpdate: "XAB"} {
		m := newMachine(t, "")
		m.put("F", string(records("AB")), fs.Attrs{"type": "B"})
		u := m.open(8, "F", mode)
		_, err := u.WriteBinary(t.Context(), records("X"))
		must(t, errors.Join(err, u.Close(t.Context(), nil)))
		m.saved("F", string(records(want)))
	}
}

func TestAttributes(t *testing.T) {
	m, ctx := newMachine(t, ""), t.Context()
	must(t, m.Run(ctx, "DATE 880315"))
	want := udos.Attributes{
		Type: udos.Procedure, Subtype: 1, Properties: udos.Secret | udos.Force, Records: 1, RecordLength: 1024, ByteCount: 7, Created: "880315",
		Entry: 0x8010, Low: 0x8000, High: 0x83FF, Stack: 0x80, Segments: []udos.Segment{{Address: 0x8000, Length: 0x20}},
	}
	u, err := m.Open(ctx, 8, "1/P", udos.OpenNew, &udos.Attributes{Type: udos.Binary, RecordLength: 1024})
	must(t, err)
	_, err = u.WriteBinary(ctx, []byte("x"))
	must(t, errors.Join(err, u.SetAttributes(ctx, want), u.Close(ctx, nil)))
	got, err := m.open(8, "P", udos.OpenInput).QueryAttributes(ctx)
	block, _ := got.MarshalBinary()
	var again udos.Attributes
	must(t, errors.Join(err, again.UnmarshalBinary(block)))
	want.Modified = "880315"
	if diff := cmp.Diff(want, again, cmpopts.IgnoreUnexported(want)); diff != "" || got.Size() != 1024 {
		t.Errorf("the size is %d, and the attributes (-want +got):\n%s", got.Size(), diff)
	}
}

func TestScratchFiles(t *testing.T) {
	m, ctx := newMachine(t, ""), t.Context()
	for unit := 8; unit <= 10; unit++ {
		u := m.open(unit, "1/", udos.OpenNew)
		if u.Warning() != udos.ErrScratchCreated {
			t.Errorf("the warning is %v", u.Warning())
		}
		_, err := u.WriteBinary(ctx, records("AB"))
		must(t, errors.Join(err, u.Warning()))
	}
	must(t, errors.Join(m.Unit(8).Close(ctx, nil), m.Unit(9).Rename(ctx, "KEPT"), m.Unit(9).Initialize(ctx)))
	m.saved("KEPT", string(records("A"))) // its byte count is 0
}

func TestWarnings(t *testing.T) {
	m, ctx := newMachine(t, ""), t.Context()
	u := m.Unit(8)
	warns := func(want udos.Error, r udos.Request) {
		t.Helper()
		if err := u.Do(ctx, &r); err != nil || u.Warning() != want {
			t.Errorf("%v gives %v and the warning %v, want %v", r.Op, err, u.Warning(), want)
		}
	}
	warns(udos.ErrNameTruncated, udos.Request{Op: udos.OpAssign, Drive: 1, Name: strings.Repeat("N", 40)})
	block := append([]byte{byte(udos.ASCII)}, make([]byte, 127)...)
	for _, op := range []udos.Op{udos.OpOpen, udos.OpSetAttributes, udos.OpQueryAttributes, udos.OpUpdate, udos.OpClose} {
		warns(udos.ErrAttributesTruncated, udos.Request{Op: op, Mode: udos.OpenNew, Data: bytes.Clone(block), Length: len(block)})
	}
	m.patch(func(image []byte) { image[sector(22, 10)] = 99 })
	must(t, u.Assign(ctx, strings.Repeat("N", 32)))
	warns(udos.ErrDirectoryFormat, udos.Request{Op: udos.OpOpen})
}

// sector returns an offset in the image of drive 1.
func sector(track, number int) int { return (track*16 + number) * 256 }

// descriptor returns the offset of a file's descriptor in that image.
func descriptor(image []byte, name string) int {
	entry := sector(22, 5) + bytes.Index(image[sector(22, 5):], append([]byte{byte(len(name))}, name...)) + 1 + len(name)
	return sector(int(image[entry+1]), int(image[entry]))
}

// TestErrors makes each request fail in each way that needs no faulty hardware.
func TestErrors(t *testing.T) {
	type ops = []udos.Op
	const (
		open, closeOp, erase, rename, update = udos.OpOpen, udos.OpClose, udos.OpErase, udos.OpRename, udos.OpUpdate
		write, replace, set                  = udos.OpWriteBinary, udos.OpWriteCurrent, udos.OpSetAttributes
	)
	deleting := ops{udos.OpDelete, udos.OpDeleteRemaining, udos.OpReadAndDelete, erase}
	onOpenFile := append(ops{
		closeOp, udos.OpRewind, udos.OpReadBinary, write, replace, udos.OpReadCurrent, udos.OpReadPrevious, udos.OpReadDirect,
		udos.OpSkipForward, udos.OpSkipBackward, udos.OpSkipToEnd, update, set, udos.OpQueryAttributes,
	}, deleting[:3]...)
	run := func(line string) func(*machine) { return func(m *machine) { must(m.t, m.Run(m.t.Context(), line)) } }
	opened := run("DEFINE 8 1/F")
	then := func(steps ...func(*machine)) func(*machine) {
		return func(m *machine) {
			for _, step := range steps {
				step(m)
			}
		}
	}
	patched := func(offset int) func(*machine) {
		return func(m *machine) { m.patch(func(image []byte) { image[descriptor(image, "F")+offset] ^= 1 }) }
	}
	defineAll := func(format string, last int) func(*machine) {
		return func(m *machine) {
			for unit := 4; unit <= last; unit++ {
				if unit != 8 {
					run(fmt.Sprintf(format, unit))(m)
				}
			}
		}
	}
	fill := func(m *machine) {
		_, err := m.open(9, "1/FILL", udos.OpenNew).WriteBinary(m.t.Context(), make([]byte, 640*256))
		if !errors.Is(err, fs.ErrNoSpace) {
			m.t.Fatal(err)
		}
	}
	fillDirectory := func(m *machine) {
		for n := range 34 {
			m.put(fmt.Sprintf("N%031d", n), "", nil)
		}
		m.put(strings.Repeat("N", 10), "", nil)
	}
	long := strings.Repeat("L", 32)
	for _, test := range []struct {
		want    udos.Error
		ops     ops
		prepare func(*machine)
		request udos.Request
	}{
		{want: udos.ErrFileNotOpen, ops: onOpenFile, prepare: then()},
		{want: udos.ErrDiskID, ops: append(onOpenFile, erase, rename), prepare: then(opened, func(m *machine) { m.patch(func([]byte) {}) })},
		{want: udos.ErrNotReady, ops: onOpenFile, prepare: then(opened, run("SETFD 5055"))},
		{want: udos.ErrNotReady, ops: ops{open}, prepare: run("DEFINE 8 3/F NO")},
		{want: udos.ErrInvalidRequest, ops: ops{udos.OpReadLine, udos.OpWriteLine, udos.OpReadDirect, udos.OpReadStatus, 0x14}, prepare: opened},
		{want: udos.ErrProtected, ops: append(deleting, write, replace), prepare: run("SET PROPERTIES OF F TO W;DEFINE 8 F")},
		{want: udos.ErrProtected, ops: deleting, prepare: run("SET PROPERTIES OF F TO E;DEFINE 8 F")},
		{want: udos.ErrProtected, ops: append(deleting, write, rename), prepare: run("DEFINE 8 1/DIRECTORY")},
		{want: udos.ErrProtected, ops: ops{open}, prepare: run("SET PROPERTIES OF F TO E;DEFINE 8 F NO"), request: udos.Request{Mode: udos.OpenOutput}},
		{want: udos.ErrProtected, ops: append(deleting, write, replace, rename, set, update, closeOp), prepare: func(m *machine) {
			must(m.t, m.Mount(1, m.host, "1", fs.ReadOnly()))
			opened(m)
		}},
		{want: udos.ErrFileNotFound, ops: ops{open, erase, rename}, prepare: run("DEFINE 8 1/NONE NO")},
		{want: udos.ErrEndOfFile, ops: ops{udos.OpReadBinary, udos.OpReadAndDelete, udos.OpSkipForward}, prepare: run("DEFINE 8 F A")},
		{want: udos.ErrBeginningOfFile, ops: ops{udos.OpReadCurrent, udos.OpReadPrevious, udos.OpSkipBackward, replace}, prepare: opened},
		{want: udos.ErrPointerCheck, ops: ops{udos.OpReadBinary, udos.OpSkipForward}, prepare: then(patched(0x80), run("DEFINE 8 F I"))},
		{want: udos.ErrPointerCheck, ops: ops{open}, prepare: then(patched(0x80), run("DEFINE 8 F NO")), request: udos.Request{Mode: udos.OpenAppend}},
		{want: udos.ErrUnitOpen, ops: ops{open, udos.OpAssign}, prepare: opened},
		{want: udos.ErrAssignBufferFull, ops: ops{udos.OpAssign}, prepare: defineAll("DEFINE %d "+long+" NO", 11)},
		{want: udos.ErrInvalidDrive, ops: ops{udos.OpAssign}, prepare: then(), request: udos.Request{Drive: 8}},
		{want: udos.ErrInvalidDrive, ops: ops{erase}, prepare: run("DEFINE 8 F NO")},
		{want: udos.ErrUnitTableFull, ops: ops{open}, prepare: defineAll("DEFINE %d 1/U%[1]d", 20)},
		{want: udos.ErrFileExists, ops: ops{open, rename}, prepare: run("DEFINE 8 F NO"), request: udos.Request{Mode: udos.OpenNew, Name: "F"}},
		{want: udos.ErrInvalidAttributes, ops: ops{set, update, closeOp}, prepare: opened, request: udos.Request{Data: []byte{0x30}}},
		{want: udos.ErrInvalidAttributes, ops: ops{open}, prepare: run("DEFINE 8 G NO"), request: udos.Request{Mode: udos.OpenNew, Data: []byte{0x20, 0, 0, 0, 3}}},
		{want: udos.ErrDiskFull, ops: ops{write}, prepare: then(fill, opened)},
		{want: udos.ErrDiskFull, ops: ops{open}, prepare: then(fill, run("DEFINE 8 1/G NO")), request: udos.Request{Mode: udos.OpenNew}},
		{want: udos.ErrDiskFull, ops: ops{rename}, prepare: then(fillDirectory, fill, opened)},
		{want: udos.ErrNotInDirectoryRecord, ops: ops{erase, rename}, prepare: then(patched(0x06), opened)},
		{want: udos.ErrNotInDirectoryRecord, ops: onOpenFile, prepare: then(opened, func(m *machine) { must(m.t, m.Drives().Drive(1).Remove("F")) })},
		{want: udos.ErrOpenElsewhere, ops: ops{open, erase, rename}, prepare: run("DEFINE 9 F;DEFINE 8 1/F NO")},
		{want: udos.ErrInvalidRename, ops: ops{rename}, prepare: opened, request: udos.Request{Name: long + "L"}},
		{want: udos.ErrLocked, ops: ops{set, update, closeOp}, prepare: run("SET PROPERTIES OF F TO L;DEFINE 8 F")},
		{want: udos.ErrLocked, ops: ops{open}, prepare: run("SET PROPERTIES OF F TO L;DEFINE 8 F NO"), request: udos.Request{Mode: udos.OpenOutput}},
		{want: udos.ErrInvalidOpen, ops: ops{open}, prepare: run("DEFINE 8 F NO"), request: udos.Request{Mode: 5}},
	} {
		for _, op := range test.ops {
			t.Run(fmt.Sprintf("%02X %v", test.want.Code(), op), func(t *testing.T) {
				m, r := newMachine(t, ""), test.request
				m.put("F", string(records("AB")), fs.Attrs{"type": "B"})
				test.prepare(m)
				r.Op, r.Length = op, 1
				if r.Data == nil {
					r.Data = []byte{byte(udos.ASCII)}
				}
				if r.Name == "" {
					r.Name = long
				}
				if err := m.Unit(8).Do(t.Context(), &r); !errors.Is(err, test.want) {
					t.Errorf("the error is %v, want %v", err, test.want)
				}
			})
		}
	}
}

func TestGoMeanings(t *testing.T) {
	for code, meaning := range map[udos.Error]error{
		udos.ErrNonexistentCommand: iofs.ErrNotExist, udos.ErrFileExists: iofs.ErrExist, udos.ErrLocked: iofs.ErrPermission,
		udos.ErrIllegalFileName: fs.ErrBadName, udos.ErrInvalidAttributes: fs.ErrBadAttr, udos.ErrInvalidDrive: fs.ErrNoDrive,
		udos.ErrInvalidRequest: errors.ErrUnsupported, udos.ErrFileNotOpen: iofs.ErrClosed, udos.ErrSeek: fs.ErrDamaged,
	} {
		if !errors.Is(code, meaning) {
			t.Errorf("%v is not %v", code, meaning)
		}
	}
	m := newMachine(t, "")
	err := m.Run(t.Context(), "COPY NONE 1/X")
	if code, _ := errors.AsType[udos.Error](err); code != udos.ErrFileNotFound || !errors.Is(err, udos.ErrProgramAbort) {
		t.Errorf("a failed COPY gives %v, with the code %v", err, code)
	}
	if err := m.Unit(21).Assign(t.Context(), "A"); err != udos.ErrInvalidUnit {
		t.Errorf("unit 21 gives %v", err)
	}
}

func TestReaderAndWriter(t *testing.T) {
	for _, size := range []int{0, 1, 255, 256, 257, 5000} {
		m, ctx, want := newMachine(t, ""), t.Context(), strings.Repeat("x", size)
		for range 2 { // the second time adds to the end
			w := m.open(8, "1/F", udos.OpenUpdate).Writer(ctx)
			for _, char := range []byte(want) {
				_, err := w.Write([]byte{char})
				must(t, err)
			}
			must(t, w.Close())
		}
		m.saved("F", want+want)
		if got, err := io.ReadAll(m.open(8, "F", udos.OpenInput).Reader(ctx)); string(got) != want+want || err != nil {
			t.Errorf("%d bytes twice come back as %d (%v)", size, len(got), err)
		}
	}
}

func TestConsoleEditing(t *testing.T) {
	for typed, want := range map[string]string{
		"ab\bc\n": "ac\r", "ab\x7Fc\n": "c\r", "ab\x18c\n": "c\r", "a\\\bb\\\\\n": "a\bb\\\r", "a\\\n": "a\r",
		"ab\x1B\n": "", "café\ntea\n": "tea\r",
	} {
		if got, err := newMachine(t, typed).Unit(udos.ConsoleIn).ReadLine(t.Context(), 80); string(got) != want || err != nil {
			t.Errorf("%q reads as %q (%v), want %q", typed, got, err, want)
		}
	}

	m := newMachine(t, "abc\x14Tdefgh\x14 \nmore\n\x04\n")
	if got, err := io.ReadAll(m.Unit(udos.ConsoleIn).Reader(t.Context())); string(got) != "abcdefgh\rmore\r" || err != nil {
		t.Errorf("the text is %q (%v)", got, err)
	}
	m.expect("ECHO\ta\tb", nil, "   a            b\n")
	must(t, m.Unit(udos.ConsoleOut).WriteLine(t.Context(), []byte("one\rtwo\r")))
	if !strings.HasSuffix(m.screen.String(), "b\none\n") {
		t.Errorf("the screen shows %q", m.screen.String())
	}
}

func TestFloppyDriver(t *testing.T) {
	m, ctx := newMachine(t, ""), t.Context()
	must(t, m.Run(ctx, "DEFINE 8 $FLOPPY"))
	r := udos.Request{Op: udos.OpReadBinary, Drive: 1, Address: udos.Address{Track: 23}, Length: 384}
	must(t, m.Unit(8).Do(ctx, &r))
	r.Op = udos.OpWriteBinary
	copy(r.Data, "RAW")
	must(t, m.Unit(8).Do(ctx, &r))
	m.expect("STATUS 1", nil, "\nDRIVE 1   RAW\n   9 SECTORS USED\n 631 SECTORS AVAILABLE\n")

	for at, want := range map[udos.Address]error{{Track: 40}: udos.ErrSeek, {Sector: 16}: udos.ErrSectorAddress} {
		if err := m.Unit(8).Do(ctx, &udos.Request{Op: udos.OpReadBinary, Drive: 1, Address: at, Length: 1}); !errors.Is(err, want) {
			t.Errorf("%v gives %v, want %v", at, err, want)
		}
	}
	m.expect("ERRORS", nil, "THE FOLLOWING RECOVERABLE ERRORS HAVE OCCURRED\nSINCE SYSTEM RESTART\n"+
		"0001 SEEK ERRORS\n0001 SECTOR ADDRESS ERRORS\n0000 DATA TRANSFER ERRORS\n")
}

func TestDriverAsKeyboard(t *testing.T) {
	m, ctx, lines := newMachine(t, "typed\n"), t.Context(), []string{"ECHO A\r", "\x1B"}
	keyboard := udos.DriverFunc(func(_ context.Context, r *udos.Request) error {
		if r.Op != udos.OpReadLine && r.Op != udos.OpReadBinary {
			return nil
		} else if len(lines) == 0 {
			return udos.ErrEndOfFile
		}
		r.Data, lines = []byte(lines[0]), lines[1:]
		return nil
	})
	must(t, errors.Join(m.AddDriver("KEYS", keyboard), m.Run(ctx, "ACTIVATE $KEYS;DEFINE CONIN $KEYS")))
	if m.AddDriver("KEYS", keyboard) == nil || m.AddDriver("no name", keyboard) == nil {
		t.Error("a name that is taken or invalid is accepted")
	}
	for i, want := range []string{"ECHO A", "", "typed"} {
		if got, err := m.ReadCommand(ctx); got != want || err != nil {
			t.Errorf("the command is %q (%v), want %q", got, err, want)
		}
		if i == 0 {
			m.expect("PAUSE;ECHO SKIPPED", nil, "")
		}
	}
}

func TestReadDirectOfNoLengthSeeks(t *testing.T) {
	m, ctx := newMachine(t, ""), t.Context()
	u := m.open(8, "1/F", udos.OpenNew|udos.OpenRandom)
	_, err := u.WriteBinary(ctx, records("a"))
	must(t, err)
	_, err = u.WriteBinary(ctx, records("bc"))
	second := u.Address()
	must(t, errors.Join(err, u.Rewind(ctx)))

	if data, err := u.ReadDirect(ctx, second, 0); len(data) > 0 || err != nil {
		t.Errorf("the seek reads %d bytes (%v)", len(data), err)
	}
	must(t, errors.Join(u.WriteCurrent(ctx, records("B")), u.Close(ctx, &udos.Attributes{Type: udos.Binary, ByteCount: 256})))
	m.saved("F", string(records("aBc")))
}
