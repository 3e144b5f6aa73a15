package alltest

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/shell/repl"
	"example.com/dosfamily/udos"
)

// An embedded system is what a Go program can count on in all five.
type embedded interface {
	repl.System
	Capture(ctx context.Context, line string, answers ...string) (string, error)
	Output(ctx context.Context) io.Writer
	Snapshot() shell.Snapshot
}

// A dialect is how one system spells what the tests of that contract ask of all.
// Its commands are for drives that system.populate has filled.
type dialect struct {
	columns, rows int

	listing  string   // lists the files A and B
	question string   // asks for just the answers
	answers  []string // the last is one that the question cannot do without
	failure  string   // fails with an error of the system's own

	unreachable []string // names that no command line can reach

	// redirect runs the command SAY with its output sent elsewhere, and returns
	// what arrived there. With copies, the screen gets the output as well.
	redirect func(t *testing.T, r rig) string
	copies   bool

	// install makes machine code a program, and returns the line that runs it.
	install func(t *testing.T, r rig, code []byte) string
	endless []byte // prints Z for ever
	crash   []byte // jumps to crashAt, where there is no code
	crashAt uint32

	// create opens the new file NEW on the first drive. It is nil for EGOS, which
	// records a file with one request.
	create func(t *testing.T, r rig) io.Writer
}

var dialects = map[string]dialect{
	"egos": {
		columns: 73, rows: 25,
		listing: "DIR", question: "DEFINE", answers: []string{"", "", "03", "04"}, failure: "READ NOTHING",
		unreachable: []string{"É"},
		redirect:    redirectEGOS,
		install:     installEGOS,
		endless: []byte{
			0x3E, 0x5A, // LD A,'Z'
			0x32, 0x00, 0xD0, // LD (D000H),A
			0x21, 0x00, 0xD0, // LD HL,D000H
			0x01, 0x01, 0x00, // LD BC,1
			0xCD, 0xC1, 0x0B, // CALL WBN
			0x18, 0xF0, // JR to the start
		},
		crash: []byte{0xC3, 0x34, 0x12}, crashAt: 0x1234,
	},
	"newdos": {
		columns: 64, rows: 16,
		listing: "DIR 0", question: "PURGE 1", answers: []string{"N", "Y"}, failure: "LIST NOTHING",
		unreachable: []string{"É", "A,B"},
		redirect: func(t *testing.T, r rig) string {
			r.run(t, "ROUTE DO,PR", "SAY", "ROUTE CLEAR")
			return r.printer.String()
		},
		install: func(t *testing.T, r rig, code []byte) string {
			copy(r.embedded.(*newdos.System).Memory()[0x7000:], code)
			r.run(t, "DUMP PROG/CMD:0,7000H,70FFH,7000H")
			return "PROG"
		},
		endless: []byte{
			0x3E, 0x5A, // LD A,'Z'
			0xCD, 0x33, 0x00, // CALL the ROM's display routine
			0x18, 0xF9, // JR to the start
		},
		crash: []byte{0xC3, 0x34, 0x12}, crashAt: 0x1234,
		create: func(t *testing.T, r rig) io.Writer {
			f, _, err := r.embedded.(*newdos.System).OpenOrCreate("NEW:0", 1)
			must(t, err)
			return f
		},
	},
	"pcos": {
		columns: 64, rows: 16,
		listing: "vq 0:", question: "fk 1:?", answers: []string{"n", "y"}, failure: "fl 0:nothing",
		unreachable: []string{"É", "A,B", "+A"},
		redirect: func(t *testing.T, r rig) string {
			r.run(t, "SAY +d1:LOG")
			return r.saved(t, "d1", "LOG")
		},
		copies:  true,
		install: installPCOS,
		endless: []byte{
			0x21, 0x08, 0x00, 0x11, // LD R8,#17, the console's stream
			0xCF, 0x5A, // LDB RL7,#'Z'
			0x7F, 0x0B, // SC #11, which writes a byte
			0xE8, 0xFB, // JR to the start
		},
		crash: []byte{0x5E, 0x08, 0xF7, 0x00, 0x12, 0x34}, crashAt: 0x77_1234,
		create: func(t *testing.T, r rig) io.Writer {
			f, err := r.embedded.(*pcos.System).OpenFile("0:NEW", pcos.OpenOutput, 0)
			must(t, err)
			return f
		},
	},
	"ptdos": {
		columns: 64, rows: 16,
		listing: "FILES", question: "COPY #0,C", answers: []string{"text", "\x03"}, failure: "PRINT NOTHING",
		unreachable: []string{"É", "A,B", "A/1"},
		redirect: func(t *testing.T, r rig) string {
			r.run(t, "SETOUT LOG/1; SAY; SETOUT #1")
			return r.saved(t, "d1", "LOG")
		},
		install: func(t *testing.T, r rig, code []byte) string {
			copy(r.embedded.(*ptdos.System).Memory()[0x7000:], code)
			r.run(t, "IMAGE PROG,7000,>100,7000")
			return "PROG"
		},
		endless: []byte{
			0x3E, 0x5A, // MVI A,'Z'
			0xCD, 0x9F, 0xBC, // CALL CONOUT
			0xC3, 0x00, 0x70, // JMP to the start
		},
		crash: []byte{0xC3, 0x34, 0xA2}, crashAt: 0xA234,
		create: func(t *testing.T, r rig) io.Writer {
			sys := r.embedded.(*ptdos.System)
			must(t, sys.Create("NEW", ptdos.Spec{Type: ptdos.TypeData, BlockSize: 0x100}))
			f, err := sys.Open(t.Context(), "NEW", ptdos.StaticBuffer)
			must(t, err)
			return f
		},
	},
	"udos": {
		columns: 80, rows: 24,
		listing: "CAT", question: "DELETE D=1", answers: []string{"N", "Y"}, failure: "PRINT NOTHING",
		unreachable: []string{"É", "A,B", "DE"},
		redirect: func(t *testing.T, r rig) string {
			r.run(t, "DEFINE CONOUT 1/LOG O;SAY;DEFINE *")
			return r.saved(t, "d1", "LOG")
		},
		install: func(t *testing.T, r rig, code []byte) string {
			copy(r.embedded.(*udos.System).Memory()[0x7000:], code)
			r.run(t, "IMAGE PROG 7000 70FF E=7000")
			return "PROG"
		},
		endless: []byte{
			0xFD, 0x21, 0x0A, 0x70, // LD IY,the request
			0xCD, 0x03, 0x10, // CALL SYSTEM
			0x18, 0xF7, // JR to the start
			'Z',
			2, 0x0E, 0x09, 0x70, 1, 0, // the request: write the byte at 7009H to unit 2
		},
		crash: []byte{0xC3, 0x34, 0x01}, crashAt: 0x0134,
		create: func(t *testing.T, r rig) io.Writer {
			const freeUnit = 8
			unit, err := r.embedded.(*udos.System).Open(t.Context(), freeUnit, "0/NEW", udos.OpenNew, nil)
			must(t, err)
			return unit.Writer(t.Context())
		},
	},
}

// redirectEGOS gives unit 3, which gets the listings, to a driver in Go.
func redirectEGOS(t *testing.T, r rig) string {
	sys := r.embedded.(*egos.System)
	var paper bytes.Buffer
	_, err := sys.AddDriver("PAPER", egos.DriverFunc(func(_ context.Context, request *egos.Request) (err error) {
		if request.Op == egos.OpWriteBinary {
			request.Count, err = paper.Write(request.Data)
		}
		return err
	}))
	must(t, err)
	r.run(t, "ACT PAPER")
	_, err = sys.Capture(t.Context(), "DEFINE", "", "", "05", "", "03")
	must(t, err)
	r.run(t, "SAY")
	return paper.String()
}

func installEGOS(t *testing.T, r rig, code []byte) string {
	sys := r.embedded.(*egos.System)
	contents := append([]byte("PROG\xFF"), code...)
	free, err := sys.RSF(uint16(len(contents)))
	must(t, err)
	sys.WriteMemory(free.At, []byte{byte(egos.KindCommand)})
	sys.WriteMemory(free.Body, contents)
	return "PROG"
}

// installPCOS writes a program file with a single block.
func installPCOS(t *testing.T, r rig, code []byte) string {
	const headerRecord, dataRecord, endRecord = 2, 3, 6
	const flagsAt, systemMode, blocksAt = 10, 1, 61
	record := func(kind byte, body []byte) []byte {
		return append(binary.BigEndian.AppendUint16([]byte{kind}, uint16(len(body))), body...)
	}
	block := append([]byte{0, 0}, code...) // the word in front says that the main code follows
	header := make([]byte, blocksAt)
	copy(header, "TLOC")
	header[flagsAt] = systemMode
	header = append(header, 0, 0, byte(len(block)))
	place := []byte{0, 0, 0, 0} // the start of block 0
	file := slices.Concat(record(headerRecord, header), record(dataRecord, append(place, block...)), record(endRecord, nil))
	must(t, r.Drives().Drive(0).Write("prog.cmd", file, nil))
	return "0:prog"
}

// A rig is a system with two populated images, whose console and printer the test can see.
type rig struct {
	embedded
	dialect
	system
	host            afero.Fs
	console         *shell.Console
	screen, printer *strings.Builder
}

// newRig connects a system to a console with these keys.
func newRig(t *testing.T, s system, keys io.Reader) rig {
	r := rig{dialect: dialects[s.format.Name], system: s, screen: new(strings.Builder), printer: new(strings.Builder)}
	r.console = shell.NewConsole(keys, r.screen)
	sys := s.new(r.console)
	if s.format == newdos.Format { // only its redirection needs a printer
		sys = newdos.New(newdos.Config{Console: r.console, Printer: r.printer})
	}
	r.mount(t, sys)
	return r
}

func (r *rig) mount(t *testing.T, sys repl.System) {
	complete, ok := sys.(embedded)
	if !ok {
		t.Fatal("the system lacks Capture, Output or Snapshot")
	}
	r.embedded = complete
	r.host = afero.NewMemMapFs()
	r.populate(t, r.host, true)
	numbers := r.Drives().Numbers()
	for i, path := range []string{"d0", "d1"}[:min(len(numbers), 2)] {
		must(t, r.Mount(numbers[i], r.host, path))
	}
	if r.format == egos.Format {
		_ = r.Run(t.Context(), "READ NOTHING") // this fails, but fetches the directory that DIR shows
	}
	r.screen.Reset()
}

// eachRig runs a test for each system, on a console without input.
func eachRig(t *testing.T, test func(t *testing.T, r rig)) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) { test(t, newRig(t, s, nil)) })
	}
}

func (r rig) run(t *testing.T, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if err := r.Run(t.Context(), line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
}

// add adds a command that takes no arguments.
func (r rig) add(name string, run func(ctx context.Context) error) {
	r.Commands().Add(shell.Command{Name: name, Run: func(ctx context.Context, _ string) error { return run(ctx) }})
}

// saved returns a file as the host's copy of an image has it.
func (r rig) saved(t *testing.T, image, name string) string {
	t.Helper()
	drive, err := fs.Mount(r.host, image, r.format)
	must(t, err)
	data, err := drive.Read(name)
	must(t, err)
	return string(data)
}
