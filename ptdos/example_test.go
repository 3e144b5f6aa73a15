package ptdos_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"log"
	"os"
	"strings"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A folder is a drive. This one holds a source, which is assembled and run.
func Example() {
	mem := afero.NewMemMapFs()
	check(afero.WriteFile(mem, "/star.s", []byte(" COPY PTDEFS\n ORG 100H\nGO MVI A,'*'\n JMP CONOUT\n XEQ GO\n"), 0o644))

	sys := ptdos.New(ptdos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	check(sys.Mount(0, mem, "/", fs.HostText()))
	check(sys.Run(context.Background(), "ASSM STAR.S,,STAR; STAR; STAR; $PR"))

	object, err := afero.ReadFile(mem, "/STAR")
	check(err)
	fmt.Printf("% X\n", object)
	// Output:
	// **
	// 05 00 00 01 3E 2A C3 9F BC 00 01
}

// The system calls are methods, and an open file is an io.Reader and io.Writer.
func ExampleSystem_Open() {
	ctx, sys := context.Background(), ptdos.New(ptdos.Config{})
	check(sys.Mount(0, afero.NewMemMapFs(), "/"))
	check(sys.Create("NOTES", ptdos.Spec{Type: ptdos.TypeData, BlockSize: 0x100, Protection: ptdos.NoKill}))

	f, err := sys.Open(ctx, "NOTES", ptdos.StaticBuffer)
	check(err)
	fmt.Fprint(f, "one two three")
	check(f.Randomize())
	check(f.SeekByte(4))
	rest, err := io.ReadAll(f)
	check(errors.Join(err, f.Close()))
	fmt.Println(string(rest))

	err = sys.Kill("NOTES")
	fmt.Println(err, errors.Is(err, ptdos.ErrProtected), errors.Is(err, iofs.ErrPermission))
	// Output:
	// two three
	// FILE PROTECTED true true
}

// An image is an afero.Fs, with no System and no regard to protection.
func Example_image() {
	host := afero.NewMemMapFs()
	sample, err := ptdos.Sample()
	check(err)
	check(fs.Create(host, "/sample.svh", sample))

	drive, err := fs.Open(host, "/sample.svh", ptdos.Format)
	check(err)
	names, err := afero.Glob(fs.Afero(drive), "*.S")
	check(err)
	fmt.Println(names)
	// Output: [FCOPY.S HELLO.S]
}

// A command of one's own writes to Output, so that SETOUT applies to it.
func ExampleSystem_Output() {
	sys := ptdos.New(ptdos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	check(sys.Mount(0, afero.NewMemMapFs(), "/"))
	sys.Commands().Add(shell.Command{Name: "WORDS", Run: func(ctx context.Context, args string) error {
		_, err := fmt.Fprintln(sys.Output(ctx), len(strings.Fields(args)), "WORDS")
		return err
	}})
	check(sys.Run(context.Background(), "SETOUT COUNT; WORDS ONE TWO; SETOUT #1; WORDS; PRINT COUNT"))
	// Output:
	// 0 WORDS
	// 2 WORDS
}

// Capture needs no console. The answers are the lines that a command asks for,
// and Ctrl-C ends the input of COPY.
func ExampleSystem_Capture() {
	ctx, sys := context.Background(), ptdos.New(ptdos.Config{})
	check(sys.Mount(0, afero.NewMemMapFs(), "/"))
	_, err := sys.Capture(ctx, "COPY #0,NOTE", "Helios", "\x03")
	check(err)

	dump, err := sys.Capture(ctx, "DUMP NOTE")
	check(err)
	fmt.Print(dump)
	// Output: 0000  48 65 6C 69 6F 73 0D                             Helios.
}

// This program writes straight to the screen's memory, which only a Snapshot shows.
func ExampleSystem_Snapshot() {
	mem := afero.NewMemMapFs()
	check(afero.WriteFile(mem, "/poke.s", []byte(" ORG 100H\nGO MVI A,'!'\n STA 0CC42H\n RET\n XEQ GO\n"), 0o644))
	sys := ptdos.New(ptdos.Config{})
	check(sys.Mount(0, mem, "/", fs.HostText()))
	check(sys.Run(context.Background(), "ASSM POKE.S,,POKE; $PR READY; POKE"))

	fmt.Printf("%q\n", sys.Snapshot().Rows[:2])
	// Output: ["READY" "  !"]
}

// A program that crashes gives a *shell.Fault. This one jumps to an entry of SOLOS
// for the cassette, which is not provided.
func Example_fault() {
	sys := ptdos.New(ptdos.Config{})
	copy(sys.Memory()[0x100:], []byte{0xC3, 0x13, 0xC0}) // JMP 0C013H
	err := sys.Run(context.Background(), "EXEC 100")
	if fault, crashed := errors.AsType[*shell.Fault](err); crashed {
		fmt.Printf("%04X, from %04X\n", fault.Address, fault.From)
	}
	// Output: C013, from 0100
}

type punch struct{ ptdos.BaseDriver }

func (punch) BlockSize() int { return 4 }

func (punch) WriteBlock(_ context.Context, data []byte) error {
	fmt.Printf("punched %q\n", data)
	return nil
}

// A driver needs only the methods for what its device can do.
func ExampleSystem_AddDriver() {
	sys := ptdos.New(ptdos.Config{})
	check(sys.AddDriver("PUNCH", punch{}))
	check(sys.Run(context.Background(), "SETOUT PUNCH; $PR HELLO; SETOUT #1"))
	// Output:
	// punched "HELL"
	// punched "O\r"
}
