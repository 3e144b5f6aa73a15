// Package global lays out the System Global Area, the block of bytes that holds
// PTDOS's settings. One copy is in memory, where programs may change it. Another
// is in a diskette's file SYSGLOBL, and has the settings for the next boot.
package global

import (
	"bytes"
	"encoding/binary"
)

// A Field is the offset of a parameter within the area.
type Field int

// The parameters. Package ptdos says what each is, under its name in Symbols.
const (
	Input        Field = 0
	Output       Field = 1
	Utility      Field = 2
	EchoFile     Field = 3
	Unit         Field = 4
	Permanent    Field = 5
	Units        Field = 6
	Switches     Field = 7
	Level2Trap   Field = 9
	Level1Trap   Field = 11
	Level0Trap   Field = 13
	ReturnTrap   Field = 15
	Protect      Field = 17
	CharWaiting  Field = 19
	Char         Field = 20
	ReadRoutine  Field = 21
	WriteRoutine Field = 23
	TestRoutine  Field = 25
	Nulls        Field = 27
	Version      Field = 28
	Date         Field = 29
	Name         Field = 32
	Password     Field = 40
	Scheduler    Field = 48
	Reserved     Field = 50
	Interrupts   Field = 52
	DiskDone     Field = 53
	Low          Field = 54
	Echo         Field = 56
	Lock         Field = 57
	Upshift      Field = 58
	ReadBack     Field = 59
	Binary       Field = 60
	Log          Field = 61
	Verbose      Field = 62

	// MaxFiles, the most files that can be open, is our own addition. The
	// original kept that number in its code.
	MaxFiles Field = 63
)

// Symbols names the original's parameters, in order.
var Symbols = []struct {
	Name  string
	Field Field
}{
	{"GLCIF", Input}, {"GLCOF", Output}, {"GLUTF", Utility}, {"GLECF", EchoFile}, {"GLUNI", Unit},
	{"GLPRM", Permanent}, {"GLMXU", Units}, {"GLSWI", Switches}, {"GLERS", Level2Trap}, {"GLERM", Level1Trap},
	{"GLERH", Level0Trap}, {"GLTRP", ReturnTrap}, {"GLPRO", Protect}, {"GLFLG", CharWaiting}, {"GLBYT", Char},
	{"GLRCH", ReadRoutine}, {"GLWCH", WriteRoutine}, {"GLTCH", TestRoutine}, {"GLNCT", Nulls}, {"GLVER", Version},
	{"GLDAT", Date}, {"GLNAM", Name}, {"GLPAS", Password}, {"GLBD1", Scheduler}, {"GLBD2", Reserved},
	{"GLIF1", Interrupts}, {"GLIF2", DiskDone}, {"GLLOW", Low}, {"GLECH", Echo}, {"GLLOK", Lock},
	{"GLUPS", Upshift}, {"GLRBC", ReadBack}, {"GLBIO", Binary}, {"GLLOG", Log}, {"GLVRB", Verbose},
}

// Sizes and standard values.
const (
	OriginalSize = int(MaxFiles)
	NameLength   = 8
	DateLength   = 3
	MaxUnits     = 8
	FewestFiles  = 7
	Resident     = 0x9000 // where the system's own memory starts, at the highest
	None         = 0xFFFF // in place of an address

	// The addresses of the system's own console routines.
	Keyboard     = 0xB480
	KeyboardTest = 0xB483
	Video        = 0xB486
	Port         = 0xB489
)

// Exists reports whether a parameter lies within the area.
func (f Field) Exists() bool { return 0 <= f && f <= MaxFiles }

// Size returns the parameter's length in bytes.
func (f Field) Size() int {
	switch f {
	case Name, Password:
		return NameLength
	case Date:
		return DateLength
	case Switches, Level2Trap, Level1Trap, Level0Trap, ReturnTrap, Protect,
		ReadRoutine, WriteRoutine, TestRoutine, Scheduler, Reserved, Low:
		return 2
	}
	return 1
}

// An Area holds all the parameters.
type Area [OriginalSize + 1]byte

// Default returns the settings of a new diskette.
func Default() Area {
	var a Area
	for _, p := range []struct {
		field Field
		value int
	}{
		{Output, 1}, {Utility, 2}, {EchoFile, 1}, {Permanent, 3}, {Units, 2}, {Version, 0x15},
		{Level2Trap, None}, {ReturnTrap, None}, {Scheduler, None}, {Reserved, None},
		{ReadRoutine, Keyboard}, {WriteRoutine, Video}, {TestRoutine, KeyboardTest},
		{Low, Resident}, {Verbose, 1}, {MaxFiles, 48},
	} {
		a.Set(p.field, p.value)
	}
	a.SetText(Password, "PTDOS")
	return a
}

// Restore gives parameters of one or two bytes the values that a new diskette has.
func (a *Area) Restore(fields ...Field) {
	standard := Default()
	for _, f := range fields {
		a.Set(f, standard.Get(f))
	}
}

// Plausible reports whether these could be a system's settings.
func (a *Area) Plausible() bool {
	return a[Input] == 0 && a[Output] == 1 && a[Utility] == 2 && 1 <= a[Units] && a[Units] <= MaxUnits &&
		a[Unit] < MaxUnits && a.Get(Low) <= Resident && a[MaxFiles] >= FewestFiles
}

// Bytes returns a parameter's own bytes.
func (a *Area) Bytes(f Field) []byte { return a[f:][:f.Size():f.Size()] }

// Get returns a parameter of one or two bytes.
func (a *Area) Get(f Field) int {
	if f.Size() == 2 {
		return int(binary.LittleEndian.Uint16(a[f:]))
	}
	return int(a[f])
}

// Set changes a parameter of one or two bytes.
func (a *Area) Set(f Field, value int) {
	copy(a.Bytes(f), []byte{byte(value), byte(value >> 8)})
}

// On reports whether a switch is on.
func (a *Area) On(f Field) bool { return a[f] != 0 }

// Turn sets a switch.
func (a *Area) Turn(f Field, on bool) {
	a[f] = 0
	if on {
		a[f] = 1
	}
}

// Text returns the name or the password.
func (a *Area) Text(f Field) string { return string(bytes.TrimRight(a.Bytes(f), "\x00")) }

// SetText changes the name or the password.
func (a *Area) SetText(f Field, text string) {
	clear(a.Bytes(f))
	copy(a.Bytes(f), text)
}

// ValidText reports whether text can be a disk's name or a password.
func ValidText(text string) bool {
	return len(text) <= NameLength && !bytes.ContainsFunc([]byte(text), func(r rune) bool { return r < ' ' || r > '~' })
}
