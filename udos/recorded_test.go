package udos_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos"
)

var (
	recordedOps = map[string]udos.Op{
		"INITIALIZE": udos.OpInitialize, "ASSIGN": udos.OpAssign, "OPEN": udos.OpOpen, "CLOSE": udos.OpClose, "REWIND": udos.OpRewind,
		"READ": udos.OpReadBinary, "READ_LINE": udos.OpReadLine, "WRITE": udos.OpWriteBinary, "WRITE_LINE": udos.OpWriteLine,
		"WRITE_CURRENT": udos.OpWriteCurrent, "DELETE": udos.OpDelete, "DELETE_REST": udos.OpDeleteRemaining, "ERASE": udos.OpErase,
		"READ_DELETE": udos.OpReadAndDelete, "READ_CURRENT": udos.OpReadCurrent, "READ_PREVIOUS": udos.OpReadPrevious,
		"READ_DIRECT": udos.OpReadDirect, "SKIP": udos.OpSkipForward, "SKIP_BACK": udos.OpSkipBackward, "SKIP_END": udos.OpSkipToEnd,
		"RENAME": udos.OpRename, "UPDATE": udos.OpUpdate, "SET": udos.OpSetAttributes, "QUERY": udos.OpQueryAttributes,
	}
	recordedModes = map[string]udos.Mode{
		"input": udos.OpenInput, "output": udos.OpenOutput, "new": udos.OpenNew, "append": udos.OpenAppend, "update": udos.OpenUpdate, "bad": 5,
	}
)

// TestRecordedCalls replays the requests that were recorded from the original.
func TestRecordedCalls(t *testing.T) {
	for _, block := range strings.Split(string(corpus.Read(t, "udos", "calls.txt")), "\n# ")[1:] {
		lines := strings.Split(strings.TrimSpace(block), "\n")
		t.Run(lines[0], func(t *testing.T) {
			host, sys := corpus.Disks(t, "udos", "sys.img", "work.img", "blank.img"), udos.New(udos.Config{})
			must(t, errors.Join(sys.Mount(0, host, "sys.img"), sys.Mount(1, host, "work.img"), sys.Mount(2, host, "blank.img")))
			must(t, sys.Run(t.Context(), "DATE 880315"))
			for _, line := range lines[1 : len(lines)-1] {
				call, want, _ := strings.Cut(line, " -> ")
				want, cut := strings.CutSuffix(want, "...")
				if got := replay(t, sys, strings.Fields(call)); got != want && !(cut && strings.HasPrefix(got, want)) {
					t.Errorf("%s -> %s, want %s", call, got, want)
				}
			}
			if got, want := "drive 2: "+summary(t, sys.Drives().Drive(2)), lines[len(lines)-1]; got != want {
				t.Errorf("%s, want %s", got, want)
			}
		})
	}
}

func replay(t *testing.T, sys *udos.System, words []string) string {
	number, _ := strconv.Atoi(words[0])
	length, _ := strconv.ParseUint(words[2], 16, 16)
	u, r, args := sys.Unit(number), udos.Request{Op: recordedOps[words[1]], Length: int(length)}, append(words[3:], "")
	var err error
	switch r.Op {
	case udos.OpOpen:
		r.Mode, err, args = recordedModes[args[0]], u.Assign(t.Context(), strings.TrimPrefix(args[1], "*")), args[2:]
		fallthrough
	case udos.OpClose, udos.OpSetAttributes:
		r.Data = make([]byte, length)
		_, _ = hex.Decode(r.Data, []byte(args[0])) // a wrong digit shows as a difference
	case udos.OpAssign:
		r.Drive, r.Name = int(args[0][0]-'0'), args[0][2:]
	case udos.OpRename:
		r.Name = args[0]
	case udos.OpWriteBinary, udos.OpWriteCurrent, udos.OpWriteLine:
		for _, letter := range []byte(args[0]) {
			r.Data = append(r.Data, bytes.Repeat([]byte{letter}, 256)...)
		}
		r.Data = r.Data[:length]
	}
	if err == nil {
		err = u.Do(t.Context(), &r)
	}
	code := max(int(r.Warning), 0x80)
	if failed, ok := errors.AsType[udos.Error](err); ok {
		code = failed.Code()
	}
	data := ""
	if r.Op == udos.OpOpen || r.Op == udos.OpQueryAttributes {
		data = fmt.Sprintf("%X", r.Data)
	} else if strings.HasPrefix(words[1], "READ") {
		for at := 0; at < len(r.Data); at += 256 {
			data += string(r.Data[at])
		}
	}
	return strings.TrimSpace(fmt.Sprintf("%02X %04X %s", code, r.Length, data))
}

func summary(t *testing.T, v fs.Volume) string {
	files, err := v.List()
	must(t, err)
	names := []string{"no files"}
	for i, f := range files[1:] {
		names = append(names[:i], fmt.Sprint(f.Name, " ", f.Size))
	}
	return fmt.Sprintf("%s; %d used", strings.Join(names, ", "), (v.Info().Size-v.Info().Free)/256)
}

// original builds the runner of the original system in a folder, and returns a
// function that types at it.
func original(t *testing.T, dir string) func(keys string, images ...string) string {
	runner := filepath.Join(dir, "runner")
	if out, err := exec.Command("cc", "-O1", "-o", runner, corpus.Path(t, "udos", "original", "run8.c"), "-lz80ex").CombinedOutput(); err != nil {
		t.Skipf("the runner needs a C compiler and libz80ex: %v\n%s", err, out)
	}
	return func(keys string, images ...string) string {
		cmd := exec.CommandContext(t.Context(), runner, images...)
		cmd.Dir, cmd.Stdin = dir, strings.NewReader(keys)
		out, err := cmd.CombinedOutput()
		must(t, err)
		return strings.ReplaceAll(string(out), "\r", "")
	}
}

func TestOriginalUsesOurDisks(t *testing.T) {
	dir := t.TempDir()
	typeAt, host := original(t, dir), afero.NewBasePathFs(afero.NewOsFs(), dir)
	must(t, afero.WriteFile(host, "sys.img", corpus.Read(t, "udos", "disks", "sys.img"), 0o644))
	text := strings.Repeat("Thirty-two characters in a line\r", 1100) // more than one pointer sector holds
	for digit, geometry := range map[string]string{"5": "80x32", "4": "80x16", "2": "40x16"} {
		disk, err := udos.Format.New(fs.Blank{Geometry: geometry})
		must(t, err)
		v := disk.Volumes()[0]
		for n := range 40 { // more than the first five directory records hold
			must(t, v.Write(fmt.Sprintf("A_NAME_OF_THIRTY_TWO_LETTERS_%03d", n), []byte("small\r"), fs.Attrs{"rl": strconv.Itoa(128 << (n % 4))}))
		}
		must(t, errors.Join(v.Write("TEXT", []byte(text), nil), v.Write("WIDE", []byte("wide\r"), fs.Attrs{"rl": "4096"}), fs.Create(host, geometry, disk)))

		screen := typeAt("SETFD 5"+digit+"55\nI\nCAT D=1\nPRINT TEXT WIDE\nCOPY TEXT 1/AGAIN\nDELETE D=1 *007 Q=N\nSTATUS 1\n", "sys.img", geometry)
		if !strings.Contains(screen, "_039") || !strings.Contains(screen, strings.ReplaceAll(text, "\r", "\n")+"wide\n") ||
			!strings.Contains(screen, "AVAILABLE") || strings.Contains(screen, "WARNING") || strings.Contains(screen, "ERROR") {
			t.Errorf("%s: the original ends with\n%s", geometry, screen[max(len(screen)-400, 0):])
		}
		drive, err := fs.Open(host, geometry, udos.Format)
		must(t, err)
		if again, err := drive.Read("AGAIN"); string(again) != text || len(drive.Check().Problems) > 0 {
			t.Errorf("%s: the original's copy has %d bytes (%v), and the disk %v", geometry, len(again), err, drive.Check().Problems)
		}
	}
}

func TestOriginalBootsFromOurSystemDisk(t *testing.T) {
	dir := t.TempDir()
	typeAt, host, sys := original(t, dir), afero.NewBasePathFs(afero.NewOsFs(), dir), udos.New(udos.Config{})
	blank, err := udos.Format.New(fs.Blank{})
	must(t, errors.Join(err, fs.Create(host, "new.img", blank), sys.Mount(0, corpus.Disks(t, "udos", "sys.img"), "sys.img"), sys.Mount(1, host, "new.img")))
	must(t, sys.Run(t.Context(), "FORMAT S D=1 ID=OURS Q=N;MOVE P=&"))
	if screen := typeAt("STATUS 0\n", "new.img"); !strings.Contains(screen, "DRIVE 0   OURS\n 318 SECTORS USED\n2242 SECTORS AVAILABLE\n%") {
		t.Errorf("the original shows\n%s", screen)
	}
}

// TestMoveEmptiesEveryRealDisk copies each side's files to a folder with MOVE.
func TestMoveEmptiesEveryRealDisk(t *testing.T) {
	for _, image := range corpus.Images(t, "udos") {
		for side, want := range corpus.Expected(t, "udos", image) {
			var screen strings.Builder
			sys := udos.New(udos.Config{Console: shell.NewConsole(nil, &screen)})
			must(t, errors.Join(sys.Mount(0, corpus.Disks(t, "udos", image), image), sys.Mount(1, afero.NewMemMapFs(), "/")))
			err := sys.Run(t.Context(), fmt.Sprintf("CAT D=%d P=& F=L;MOVE S=%[1]d P=&", 4*side))
			if errors.Is(err, fs.ErrDamaged) != (len(want.Problems) > 0) {
				t.Errorf("%s: the error is %v, and the disk's problems are %q", image, err, want.Problems)
			}
			got := map[string]string{}
			for _, f := range corpus.Files(t, sys.Drives().Drive(1)) {
				got[f.Name] = f.SHA256
			}
			for _, f := range want.Files[1:] {
				if !f.Damaged && got[f.Name] != f.SHA256 {
					t.Errorf("%s: %s did not arrive whole", image, f.Name)
				}
			}
		}
	}
}
