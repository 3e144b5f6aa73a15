package ptdos

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

var tiny = Spec{Type: TypeData, BlockSize: 4}

func TestCreate(t *testing.T) {
	b := newBench(t, "", Config{})
	b.must(b.Create("new/1", Spec{TypeImage, 0x240, NoKill}))
	if info, err := b.Info("NEW/1"); err != nil || info != (FileInfo{"new", Spec{TypeImage, 0x240, NoKill}, 5, 3, 0, 1, 2, false}) {
		t.Errorf("Info gives %+v, %v", info, err)
	}
	b.must(errorOf(b.host.Stat("/b/new")))
	for name, want := range map[string]Error{
		"NEW/1": ErrFileExists, "": ErrIllegalName, "A B": ErrIllegalName, "É": ErrIllegalName, "NINELONG9": ErrNameTooLong,
		"A/X": ErrIllegalUnitCharacter, "A/": ErrIllegalUnitCharacter, "A/2": ErrIllegalUnit, "A/11": ErrIllegalUnit,
	} {
		b.fails(b.Create(name, tiny), want)
	}
	b.fails(b.Create("A", Spec{BlockSize: 4096}), ErrIllegalBlockSize)
	b.must(b.Eject(1))
	b.fails(b.Create("A/1", tiny), ErrNotReady)
	b.must(b.Mount(5, b.host, "/b", fs.ReadOnly()))
	b.fails(b.Create("A/5", tiny), ErrWriteLocked)

	fill := func(spec Spec) (err error) {
		return b.drives.Command(func() error {
			for i := 0; err == nil; i++ {
				err = b.Create(fmt.Sprintf("%X.%d", spec.BlockSize, i), spec)
			}
			return err
		})
	}
	b.fails(fill(Spec{BlockSize: 0xFFF}), ErrDiskFull)
	b.fails(fill(tiny), ErrDirectoryFull)
}

func TestDirectoryCalls(t *testing.T) {
	b := newBench(t, "", Config{})
	b.must(b.Create("A", tiny), b.ChangeType("A", TypeArchive), b.ChangeName("A", "b/0"), b.ChangeAttributes("B", NoRename|NoReattribute|NoKill))
	if files, err := b.Catalog(0, TypeArchive); err != nil || len(files) != 1 || files[0].Name != "b" || files[0].Protection.String() != "KAN" {
		t.Errorf("Catalog gives %+v, %v", files, err)
	}
	for name, want := range map[string]Error{"NONE": ErrFileNotFound, "B": ErrProtected, "NULL": ErrProtected} {
		b.fails(b.Kill(name), want)
		b.fails(b.ChangeType(name, TypeData), want)
		b.fails(b.ChangeAttributes(name, 0), want)
		b.fails(b.ChangeName(name, "C"), want)
	}
	b.fails(b.ChangeName("README", "B"), ErrFileExists)
	b.fails(b.ChangeName("README", "C/1"), ErrUnitConflict)
	b.fails(errorOf(b.Info("NONE")), iofs.ErrNotExist)
	b.fails(errorOf(b.Info("FSMAP")), ErrProtected)
	b.fails(errorOf(b.Catalog(2, TypeData)), ErrIllegalUnit)
	b.fails(b.SetUnit(2), ErrIllegalUnit)

	b.opened("README")
	b.fails(b.Kill("README"), ErrAlreadyOpen)
	b.must(b.Create("WIDE", Spec{BlockSize: 0xFFF}))
	b.fails(b.Kill("WIDE"), ErrNoBufferSpace)
	b.must(b.CloseAll(t.Context(), 0))
	b.Global(GLLOK)[0] = 1
	b.fails(b.Kill("README"), ErrWriteLocked)
	b.fails(b.Create("C", tiny), ErrWriteLocked)
	b.Global(GLLOK)[0] = 0
	b.must(b.SetUnit(1), b.Kill("README/0"))
	b.fails(b.Kill("README/0"), ErrFileNotFound)
}

func TestReadAndWrite(t *testing.T) {
	b := newBench(t, "", Config{})
	b.Global(GLRBC)[0] = 1
	b.must(b.Create("A", tiny))
	f := b.opened("A")
	b.must(errorOf(io.WriteString(f, "one,two")), f.WriteByte(','), errorOf(f.WriteDelimited([]byte("three,four"), ',')), f.Rewind())
	b.holds("A", "one,two,three,")
	data := []byte("..........")
	if n, err := f.ReadDelimited(data, ','); n != 4 || err != nil || string(data) != "one,......" {
		t.Errorf("ReadDelimited gives %d, %v, %q", n, err, data)
	}
	if c, err := f.ReadByte(); c != 't' || err != nil {
		t.Errorf("ReadByte gives %c, %v", c, err)
	}
	if n, err := f.Read(data); n != 9 || err != io.EOF {
		t.Errorf("Read gives %d, %v", n, err)
	}
	b.fails(errorOf(f.ReadByte()), io.EOF)
	b.fails(errorOf(f.Write(make([]byte, 9000))), ErrDiskFull)

	b.must(errorOf(f.Space(-7)), b.ChangeAttributes("A", NoResize), f.WriteByte('+'))
	b.fails(f.EndFile(), ErrProtected)
	b.fails(errorOf(f.Write(data)), ErrProtected)
	b.must(b.ChangeAttributes("A", NoRead|NoWrite))
	b.fails(errorOf(f.ReadByte()), ErrProtected)
	b.fails(f.WriteByte(0), ErrProtected)
	b.fails(f.EndFile(), ErrProtected)
	b.must(b.ChangeAttributes("A", 0), f.EndFile(), f.Close())
	b.holds("A", "one,two+")

	for _, err := range []error{
		f.Close(), f.WriteByte(0), errorOf(f.ReadByte()), f.EndFile(), f.Rewind(), f.SpaceToEnd(), f.SeekByte(0), f.Randomize(),
		errorOf(f.Control(Control{})), errorOf(b.File(t.Context(), f.Number())),
	} {
		b.fails(err, ErrFileNotOpen)
	}
}

func TestMultiplyOpen(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("A", "abc", nil)
	first, second := b.opened("A"), b.opened("A")
	b.must(second.WriteByte('X'), second.SpaceToEnd(), first.SpaceToEnd(), first.WriteByte('d'), second.SpaceToEnd())
	b.fails(second.WriteByte('e'), ErrAlreadyOpen)
	b.fails(first.EndFile(), ErrAlreadyOpen)
	b.must(first.Close(), second.WriteByte('e'))
	b.holds("A", "Xbcde")
}

func TestOpen(t *testing.T) {
	b := newBench(t, "", Config{})
	ctx := t.Context()
	b.put("SHORT", "\x01\x00\x00\x70A", fs.Attrs{"type": "D"})
	b.put("HIGH", "\x19\x00\x00\x90"+strings.Repeat("\x00", 25), fs.Attrs{"type": "D"})
	b.put("NOBLOCK", "\x19\x00\x00\x70"+strings.Repeat("\x00", 25), fs.Attrs{"type": "D"})
	for name, want := range map[string]Error{
		"NONE": ErrFileNotFound, "A=": ErrIllegalName, "SHORT": ErrBadDeviceFile, "HIGH": ErrMemoryProtect, "NOBLOCK": ErrIllegalBlockSize,
	} {
		b.fails(errorOf(b.Open(ctx, name, StaticBuffer)), want)
	}
	b.fails(errorOf(b.Open(ctx, "README", 0x8F00)), ErrIllegalBuffer)

	dynamic, err := b.Open(ctx, "README", DynamicBuffer)
	for b.must(err); err == nil; {
		_, err = b.Open(ctx, "README", StaticBuffer)
	}
	b.fails(err, ErrNoBufferSpace)
	for _, err := range []error{errorOf(dynamic.ReadByte()), dynamic.WriteByte(0), dynamic.EndFile(), dynamic.Rewind(), dynamic.SeekByte(0), dynamic.Randomize()} {
		b.fails(err, ErrNoBufferSpace)
	}
	for err = nil; err == nil; {
		_, err = b.Open(ctx, "README", 0x4000)
	}
	b.fails(err, ErrTooManyFiles)

	console, err := b.File(ctx, 1)
	b.must(err, b.CloseAll(ctx, 255), console.Close(), console.WriteByte('!'))
	b.shows("!")
	if n := b.opened("README").Number(); n != 3 {
		t.Errorf("the first free number is %d", n)
	}
}

func TestSpaceAndSeek(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("A", "ab,cd,efgh"+strings.Repeat(".", 600), fs.Attrs{"blocksize": "4"})
	f := b.opened("A")
	moved := func(wantN, wantAt int, wantErr error) func(int, error) {
		return func(n int, err error) {
			t.Helper()
			if n != wantN || f.cursor != wantAt || err != wantErr {
				t.Errorf("passed %d to %d with %v, want %d to %d with %v", n, f.cursor, err, wantN, wantAt, wantErr)
			}
		}
	}
	moved(3, 3, nil)(f.SpaceDelimited(99, ','))
	moved(2, 5, nil)(f.SpaceDelimited(2, ','))
	moved(4, 9, nil)(f.Space(4))
	moved(3, 6, nil)(f.SpaceDelimited(-99, ','))
	moved(6, 0, io.EOF)(f.Space(-7))
	moved(610, 610, io.EOF)(f.Space(999))

	b.fails(f.SeekByte(0), ErrNotRandom)
	b.fails(errorOf(f.Control(Control{Operation: controlLoadIndex})), ErrNotRandom)
	moved(0, 610, nil)(0, f.Randomize())
	moved(0, 7, nil)(0, f.SeekByte(7))
	moved(0, 508, nil)(0, f.SeekBlock(127))
	b.fails(f.SeekBlock(128), ErrOutOfRange)
	b.fails(f.SeekByte(611), ErrOutOfRange)
	b.fails(b.opened("NULL").Randomize(), ErrDeviceType)

	console, _ := b.File(t.Context(), 0)
	b.fails(console.Rewind(), ErrIllegalDriverAccess)
	b.fails(errorOf(console.Space(-1)), ErrIllegalDriverAccess)
	b.fails(console.SeekByte(0), ErrIllegalDriverAccess)

	b.must(b.Create("FILL", Spec{BlockSize: 1}))
	fill := b.opened("FILL")
	for fill.WriteByte(0) == nil {
	}
	b.fails(fill.Randomize(), ErrDiskFull)
}

func TestDiskControl(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("A", "abcdef", fs.Attrs{"blocksize": "4", "random": "true", "protect": "K"})
	f, err := b.Open(t.Context(), "A", 0x4000)
	b.must(err, f.SeekByte(5))
	control := func(operation byte, hl uint16) Control {
		c, err := f.Control(Control{Operation: operation, HL: hl})
		b.must(err)
		return c
	}
	memory := b.Memory()
	memory[0x4000] = 'E'
	control(controlRefreshDevice, 0)
	b.holds("A", "abcdEf")
	memory[0x4001] = 0
	control(controlRefreshBuffer, 0)
	control(controlLoadIndex, 0x5000)
	if control(controlStatus, 0).A != 1 || control(controlSpecialStatus, 0).DE != 3 || memory[0x4001] != 'f' || b.machine.Word(0x5000) != uint16(f.file.First()) {
		t.Error("the status, the buffer or the index is wrong")
	}
	b.fails(errorOf(f.Control(Control{Operation: 99})), ErrNonRespondingDriver)
}

func TestOpenFileOutlivesReload(t *testing.T) {
	b := newBench(t, "", Config{})
	b.must(afero.WriteFile(b.host, "/b/A", []byte("old"), 0o644), b.run("OPEN A/1"))
	b.must(afero.WriteFile(b.host, "/b/A", []byte("newer"), 0o644), b.run("COPY #3,#1"))
	b.shows("FILE NUMBER: #3\nnewer")
	b.must(b.Mount(1, b.host, "/b"))
	b.fails(b.run("WRITE #3,0,0"), ErrFileIDConflict)
}

func TestScan(t *testing.T) {
	b := newBench(t, "", Config{})
	for _, x := range []struct {
		op    ScanOp
		input string
		want  Scanned
		err   error
	}{
		{ScanOpen, " READ ME/0,", Scanned{"README/0", ',', false, 3}, nil},
		{ScanOpen, "#12;", Scanned{"#12", ';', false, 12}, nil},
		{ScanOpen, "#1A\r", Scanned{"#1A", '\r', false, 0}, ErrSyntax},
		{ScanOpen, "NONE\x00", Scanned{"NONE", 0, false, 0}, ErrFileNotFound},
		{ScanOpen, "S=X", Scanned{"S", '=', true, 0}, nil},
		{ScanCreate, "NEW,", Scanned{"NEW", ',', false, 0}, nil},
		{ScanCreateOpen, "NEW,", Scanned{"NEW", ',', false, 4}, nil},
		{ScanNew, "NEW,", Scanned{"NEW", ',', false, 0}, ErrFileExists},
		{ScanNewOpen, "NEWER,", Scanned{"NEWER", ',', false, 5}, nil},
		{ScanName, "NONE,", Scanned{"NONE", ',', false, 0}, nil},
		{ScanName, ",", Scanned{"", ',', false, 0}, nil},
		{ScanText, "<A=B>;", Scanned{"<A=B>", ';', false, 0}, nil},
		{ScanText, strings.Repeat("X", 20) + ",", Scanned{strings.Repeat("X", 20), 'X', false, 0}, ErrSyntax},
		{ScanCharacter, " XY", Scanned{"X", 'X', false, 0}, nil},
		{ScanValue, "177 777:Q,", Scanned{"177777:Q", ',', false, 0xFFFF}, nil},
		{ScanValue, "65536:D,", Scanned{"65536:D", ',', false, 0}, ErrSyntax},
		{ScanValue, "1:Z,", Scanned{"1:Z", ',', false, 0}, ErrSyntax},
		{ScanInBase, "101\x00", Scanned{"101", 0, false, 5}, nil},
		{3, ",", Scanned{}, ErrIllegalOperation},
	} {
		got, err := b.Scan(t.Context(), ScanRequest{x.op, strings.NewReader(x.input), 2, tiny})
		if got != x.want || !errors.Is(err, x.err) {
			t.Errorf("%02X on %q gives %+v, %v", x.op, x.input, got, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for code, want := range map[Error]struct {
		level   int
		meaning error
	}{
		ErrFileExists: {1, iofs.ErrExist}, ErrProtected: {1, iofs.ErrPermission}, ErrFileNotOpen: {1, iofs.ErrClosed}, ErrEndOfFile: {2, io.EOF},
		ErrNoFileIDs: {0, fs.ErrNoSpace}, ErrSectorConflict: {0, fs.ErrDamaged}, ErrIllegalValue: {1, iofs.ErrInvalid},
		ErrWriteLocked: {1, fs.ErrReadOnly}, ErrNameTooLong: {1, fs.ErrBadName}, ErrNotReady: {1, fs.ErrNoDrive},
	} {
		if code.Level() != want.level || !errors.Is(code, want.meaning) || code.Code() != int(code) {
			t.Errorf("%v has level %d and means %v", code, code.Level(), code.Unwrap())
		}
	}
	if got := Error(0x3A).Error(); got != "ILLEGAL" {
		t.Errorf("an unknown code reads %q", got)
	}
}
