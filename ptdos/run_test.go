package ptdos

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding/unicode"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

func TestCommandFilesAsSaved(t *testing.T) {
	const clean = "$PR ONE\nFCOPY/0 README/0,NULL;$PR TWO\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, "\n", "\r\n"))
	for name, text := range map[string]string{
		"LF": clean, "CR": strings.ReplaceAll(clean, "\n", "\r"), "CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "BOM": "\uFEFF" + clean,
		"UTF-16": utf16, "blank lines": "\n \t\n" + clean + "\n", "no last newline": strings.TrimSuffix(clean, "\n"),
	} {
		t.Run(name, func(t *testing.T) {
			for _, options := range [][]fs.Option{nil, {fs.HostText()}} {
				b := newBench(t, "", Config{})
				b.must(afero.WriteFile(b.host, "/my dísk/start.up", []byte(text), 0o644), b.Mount(1, b.host, "/my dísk", options...))
				b.must(b.run("ASSM FCOPY.S,,FCOPY;SETIN START.UP/1;DO START.UP/1;COPY START.UP/1,START.UP"), b.Boot(t.Context()))
				b.shows(strings.Repeat("ONE\nTWO\n", 3))
				if after, _ := afero.ReadFile(b.host, "/my dísk/start.up"); string(after) != text {
					t.Errorf("the file has become %q", after)
				}
			}
		})
	}
}

func TestMissingCharacter(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("JOB", "$PR A|$PR ü|", nil)
	for _, line := range []string{"SETIN JOB", "DO JOB", "ASSM JOB", "$PR ü"} {
		if missing, ok := errors.AsType[*fs.CharError](b.run(line)); !ok || missing.Char != 'ü' {
			t.Errorf("%s gives %v", line, missing)
		}
	}
}

func TestHostileCommandFiles(t *testing.T) {
	for text, want := range map[string]error{
		"SETIN START.UP": shell.ErrRunaway, "BOOTLOAD": shell.ErrRunaway, "SETOUT NULL|SPACE #3,<": shell.ErrRunaway,
		"SET BU=100|DO START.UP": shell.ErrRunaway, "DO START.UP": ErrNoBufferSpace, "SETIN START.UP,*": ErrNoBufferSpace,
		"!mount 1 /": ErrFileNotFound, strings.Repeat("X", 300): ErrSyntax,
	} {
		b := newBench(t, "", Config{})
		b.console.host.HostCommand = func(context.Context, string) error { return errors.New("a host command ran") }
		b.put("START.UP", text+"|", nil)
		b.must(b.run("$REM"))
		b.shows("")
		b.fails(b.Boot(t.Context()), want)
		b.must(b.run("$REM THE SYSTEM STILL WORKS"))
	}
}

// harm sets a flag in the record of a file's first sector, and mounts the image again.
func (b *bench) harm(name string, flag byte) {
	info, err := b.Info(name)
	image, readErr := afero.ReadFile(b.host, "/a.svh")
	image[4096+324*int(info.First>>8*16+info.First&0xFF)] |= flag
	b.must(err, readErr, afero.WriteFile(b.host, "/a.svh", image, 0o644), b.Mount(0, b.host, "/a.svh"))
}

func TestDamagedDisk(t *testing.T) {
	const badHeader = 0x10
	b := newBench(t, "Y\nN\n", Config{})
	b.harm("PTDEFS", badHeader)
	b.fails(b.run("PRINT PTDEFS"), fs.ErrDamaged)
	b.shows("DSK: 0006 07,00 0000 0000\nPRINT ERROR: CAN'T FIND SECTOR\n")
	b.fails(b.run("DCHECK;SAVE O=ALL/1,<DEFS;DISKCOPY 0,S=V-W"), ErrCannotFindSector)
	b.shows("PTDEFS: CAN'T FIND SECTOR\nPTDEFS: CAN'T FIND SECTOR\nNPTDEFS\nDISKCOPY ERROR: CAN'T READ TRACK 0, SECTOR 7\n")
	b.fails(b.run("DISKCOPY 0,1,S=-W"), fs.ErrDamaged)
	b.must(errorOf(b.host.Stat("/b/ALL")))

	blank, err := Format.New(fs.Blank{})
	b.must(err, fs.Create(b.host, "/copy.svh", blank), b.Mount(1, b.host, "/copy.svh"))
	b.screen.Reset()
	b.fails(b.run("DISKCOPY 0,1,S=-W;DCHECK /1;KILL PTDEFS/1;RECOVER /1;DISKCOPY 1,S=V-W"), ErrCannotFindSector)
	b.shows("READ ERROR AT TRACK 0, SECTOR 7\nDISKCOPY COMPLETE\nPTDEFS: CAN'T FIND SECTOR\nPTDEFS/1 IS KILLED\nVERIFY COMPLETE\n")
}

func TestFaultsOfLevel0(t *testing.T) {
	const record, header, data = 324, 20, 52
	readme := 4096 + 3*record + header
	for want, x := range map[Error]struct {
		at    int
		bytes string
		line  string
	}{
		ErrSectorConflict:    {readme, "\x09", "READ README"},
		ErrFileIDConflict:    {readme + 6, "\x63", "READ README"},
		ErrBlockSizeConflict: {readme + 2, "\xFF\x8F", "READ README"},
		ErrCannotFindTrack:   {readme + 2, "\x00\x60", "READ README"},
		ErrBadFileStructure:  {readme + 2, "\x03\x00", "READ README"},
		ErrBadDiskStructure:  {4096 + (25*16+1)*record, "\x2F", "READ NONE"},
		ErrNoFileIDs:         {4096 + record + data, "\xFF\xFF", "CREATE NEW"},
	} {
		b := newBench(t, "", Config{})
		image, err := afero.ReadFile(b.host, "/a.svh")
		copy(image[x.at:], x.bytes)
		b.must(err, afero.WriteFile(b.host, "/a.svh", image, 0o644), b.Mount(0, b.host, "/a.svh"))
		if err := b.run(x.line); !errors.Is(err, want) || want.Level() != 0 {
			t.Errorf("got %v, want %v", err, want)
		}
		b.must(b.run("HELLO"))
	}
}

func TestOddNames(t *testing.T) {
	b := newBench(t, "", Config{})
	for _, name := range []string{"../X", "\x1B[2J\r"} {
		b.must(b.drives.Drive(0).Disk().Volumes()[0].Write(name, nil, fs.Attrs{"type": "Z"}))
	}
	b.fails(b.run("GET /1,I=/0,T=Z"), ErrIllegalName)
	b.shows(".[2J.: ILLEGAL NAME\n../X: ILLEGAL NAME\n")
}

func TestReadingChangesNothing(t *testing.T) {
	b := newBench(t, "", Config{})
	before, _ := afero.ReadFile(b.host, "/a.svh")
	b.must(b.run("FILES;FREE?;DCHECK;RECOVER;SYST /,L;DUMP HELLO;EXTRACT HELLO,S;HELLO;HELP"), b.Boot(t.Context()))
	b.must(b.run("ASSM FCOPY.S,#1;XREF HELLO.S,NULL;SAVE O=NULL;READ README;SPACE README,>"), b.Close())
	if after, _ := afero.ReadFile(b.host, "/a.svh"); !bytes.Equal(before, after) {
		t.Error("the image has changed")
	}
}

func TestHugeListing(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("BIG", strings.Repeat("X", 100000), nil)
	b.fails(b.run("PRINT O=NULL,R=1,BIG"), ErrIllegalValue)
	b.fails(b.run("PRINT O=NULL,S=P,P=3,R=9,BIG"), ErrIllegalValue)
}

func TestNestedRun(t *testing.T) {
	b := newBench(t, "", Config{})
	b.Commands().Add(shell.Command{Name: "TWICE", Run: func(ctx context.Context, args string) error {
		return errors.Join(b.System.Run(ctx, args), b.System.Run(ctx, args))
	}})
	b.put("JOB", "TWICE $PR A|$PR B|", nil)
	b.must(b.run("SETIN JOB;$PR C"))
	b.shows("A\nA\nB\nC\n")
}

func TestEscape(t *testing.T) {
	b := newBench(t, "", Config{})
	b.put("JOB", "$ESC|$PR GOES ON|", nil)
	b.Global(GLFLG)[0], b.Global(GLBYT)[0] = 1, keyMode
	b.must(b.run("DO JOB;$PR LEFT;DO JOB;$PR XY\x7FZ"), b.run("WRONG\x18$PR RIGHT"))
	b.shows("LEFT\nGOES ON\nXZ\nRIGHT\n")
}

func TestHelpFits(t *testing.T) {
	for _, c := range New(Config{}).Commands().All() {
		for line := range strings.SplitSeq(c.Usage+"\n"+c.Name+"      "+c.Summary+"\n"+c.Details, "\n") {
			if len(line) > 80 {
				t.Errorf("%s has the line %q", c.Name, line)
			}
		}
	}
}

func FuzzRun(f *testing.F) {
	for _, c := range New(Config{}).Commands().All() {
		f.Add(c.Name + " README,1,2")
	}
	for _, line := range []string{
		"PRINT H=/X/,S=P#D,P=9,README", "IMAGE P,0,>9,:10,10;BLDUTIL U,I=P,S=L;P", "OPEN BUILD,4000;SETIN #3;ENDF #3",
		"SAVE O=A/1;GET I=A/1,<E>", "SET SY=5,BU=100,SW=EU,WC=100;DO BUILD,HELLO", "DISKCOPY 0,1,S=-W;RNUM HELLO.S/1",
	} {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		b := newBench(t, "\nY\n", Config{})
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond) // a program may loop
		defer cancel()
		_ = b.System.Run(ctx, line) // most lines are wrong
		if problems := b.drives.Drive(0).Check().Problems; len(problems) > 0 {
			t.Errorf("afterwards Check finds %v", problems)
		}
	})
}

// FuzzProgram runs any code, with the sample's first files open.
func FuzzProgram(f *testing.F) {
	for code := range 26 {
		f.Add([]byte{0x3E, 3, 0x01, 9, 0, 0x11, 0x0F, 1, 0xCD, 0xBC, 0xBC, byte(code), 0, 0, 0xC9, 'B', 'U', 'I', 'L', 'D', 0})
	}
	f.Fuzz(func(t *testing.T, code []byte) {
		b := newBench(t, "\nY\n", Config{})
		copy(b.Memory()[userStart:residentStart], code)
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		_ = b.System.Run(ctx, "OPEN README,4000;OPEN NULL;EXEC 100,A;OPEN?;SYST L;ZIP;COPY BUILD,B")
		if problems := b.drives.Drive(0).Check().Problems; len(problems) > 0 {
			t.Errorf("afterwards Check finds %v", problems)
		}
	})
}
