package udos_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	iofs "io/fs"
	"log"
	"os"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A folder is a drive, and a command changes its files.
func Example() {
	mem := afero.NewMemMapFs()
	check(afero.WriteFile(mem, "/hello.txt", []byte("Hello, world\n"), 0o644))

	sys := udos.New(udos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	defer sys.Close()
	check(sys.Mount(0, mem, "/", fs.HostText()))
	check(sys.Run(context.Background(), "COPY hello.txt hello.old;PRINT hello.old"))

	fmt.Println(afero.Exists(mem, "/hello.old"))
	// Output:
	// Hello, world
	// true <nil>
}

// The requests are methods of a unit, and their errors have the original's codes.
func ExampleSystem_Open() {
	ctx, sys := context.Background(), udos.New(udos.Config{})
	defer sys.Close()
	check(sys.Mount(0, afero.NewMemMapFs(), "/"))

	unit, err := sys.Open(ctx, 8, "0/QUEUE", udos.OpenNew, &udos.Attributes{Type: udos.Binary, RecordLength: 128})
	check(err)
	for _, record := range []string{"second", "first!"} {
		_, err = unit.WriteBinary(ctx, []byte(record)) // writing inserts
		check(errors.Join(err, unit.Rewind(ctx)))
	}
	records, err := unit.ReadBinary(ctx, 256)
	check(errors.Join(err, unit.Close(ctx, nil)))
	fmt.Printf("%s %s\n", records[:6], records[128:134])

	_, err = sys.Open(ctx, 8, "NOSUCH", udos.OpenInput, nil)
	fmt.Println(err, errors.Is(err, iofs.ErrNotExist))
	// Output:
	// first! second
	// FILE NOT FOUND true
}

// An image is an afero.Fs.
func Example_image() {
	host := afero.NewMemMapFs()
	sample, err := udos.Sample()
	check(err)
	check(fs.Create(host, "sample.img", sample))

	drive, err := fs.Open(host, "sample.img", udos.Format)
	check(err)
	text, err := afero.ReadFile(fs.Afero(drive), "README")
	check(err)
	fmt.Printf("%.12s\n", text)
	// Output: This is UDOS
}

// A driver written in Go is a device like any other.
func ExampleSystem_AddDriver() {
	sys := udos.New(udos.Config{})
	check(sys.AddDriver("SHOUT", udos.DriverFunc(func(_ context.Context, r *udos.Request) error {
		if r.Op == udos.OpWriteBinary {
			fmt.Printf("%s\n", bytes.ToUpper(bytes.TrimSpace(r.Data)))
		}
		return nil
	})))
	check(sys.Run(context.Background(), "ACTIVATE $SHOUT;DEFINE CONOUT $SHOUT;ECHO not so loud"))
	// Output: NOT SO LOUD
}

// A program can add a command of its own. What it writes to Output follows DEFINE.
func ExampleSystem_Commands() {
	ctx, sys := context.Background(), udos.New(udos.Config{})
	defer sys.Close()
	check(sys.Mount(0, afero.NewMemMapFs(), "/"))
	sys.Commands().Add(shell.Command{
		Name: "GREET",
		Run: func(ctx context.Context, args string) error {
			_, err := fmt.Fprintf(sys.Output(ctx), "HELLO%s\n", args)
			return err
		},
	})
	check(sys.Run(ctx, "DEFINE CONOUT 0/LOG O;GREET FILE;DEFINE *"))
	shown, err := sys.Capture(ctx, "GREET WORLD;PRINT LOG")
	check(err)
	fmt.Print(shown)
	// Output:
	// HELLO WORLD
	// HELLO FILE
}

// Capture needs no console. The answers go to the command's questions.
func ExampleSystem_Capture() {
	mem := afero.NewMemMapFs()
	check(afero.WriteFile(mem, "/OLD", nil, 0o644))
	sys := udos.New(udos.Config{})
	defer sys.Close()
	check(sys.Mount(0, mem, "/"))

	shown, err := sys.Capture(context.Background(), "DELETE OLD", "Y")
	check(err)
	fmt.Print(shown)
	// Output: DELETE 0/OLD (Y/N/A/Q)?Y
}
