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

// A command of one's own reads its arguments, and writes where SETOUT says.
func ExampleSystem_Commands() {
	sys := ptdos.New(ptdos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	sys.Commands().Add(shell.Command{Name: "WORDS", Run: func(ctx context.Context, args string) error {
		out, err := sys.File(ctx, sys.Global(ptdos.GLCOF)[0])
		if err == nil {
			_, err = fmt.Fprintf(out, "%d WORDS\r", len(strings.Fields(args)))
		}
		return err
	}})
	check(sys.Run(context.Background(), "WORDS ONE TWO; WORDS"))
	// Output:
	// 2 WORDS
	// 0 WORDS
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
