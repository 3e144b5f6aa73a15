package newdos_test

import (
	"context"
	"errors"
	"fmt"
	iofs "io/fs"
	"log"
	"os"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell"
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

	sys := newdos.New(newdos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	defer sys.Close()
	check(sys.Mount(0, mem, "/", fs.HostText()))
	check(sys.Run(context.Background(), "COPY HELLO/TXT /BAK"))
	check(sys.Run(context.Background(), "LIST HELLO/BAK"))

	fmt.Println(afero.Exists(mem, "/HELLO.BAK"))
	// Output:
	// Hello, world
	// true <nil>
}

// The system calls are methods, and their errors have the original's codes.
func ExampleSystem_Open() {
	sys := newdos.New(newdos.Config{})
	defer sys.Close()
	check(sys.Mount(0, afero.NewMemMapFs(), "/"))

	f, _, err := sys.OpenOrCreate("SCORES/DAT", 4)
	check(err)
	check(f.WriteRecord([]byte("0100")))
	check(f.WriteRecord([]byte("0250")))
	check(f.Position(1))
	record := make([]byte, 4)
	check(f.ReadRecord(record))
	check(f.Close())
	fmt.Printf("%s\n", record)

	_, err = sys.Open("NOSUCH", 256)
	fmt.Println(err, errors.Is(err, iofs.ErrNotExist))
	// Output:
	// 0250
	// FILE NOT IN DIRECTORY true
}

// An image is an afero.Fs.
func Example_image() {
	host := afero.NewMemMapFs()
	sample, err := newdos.Sample()
	check(err)
	check(fs.Create(host, "sample.dsk", sample))

	drive, err := fs.Open(host, "sample.dsk", newdos.Format)
	check(err)
	program, err := afero.ReadFile(fs.Afero(drive), "SQUARES.BAS")
	check(err)
	fmt.Printf("%.19q\n", program)
	// Output: "10 FOR N=1 TO 10\r20"
}

// A program can add a command of its own. What it writes to Output goes wherever
// the screen's text goes, here to the printer.
func ExampleSystem_Commands() {
	ctx := context.Background()
	sys := newdos.New(newdos.Config{Printer: os.Stdout})
	sys.Commands().Add(shell.Command{
		Name: "GREET",
		Run: func(ctx context.Context, args string) error {
			_, err := fmt.Fprintf(sys.Output(ctx), "HELLO%s\n", args)
			return err
		},
	})
	check(sys.Run(ctx, "ROUTE DO,PR"))
	check(sys.Run(ctx, "GREET WORLD"))
	// Output: HELLO WORLD
}

// Capture returns what a command shows, and needs no console.
func ExampleSystem_Capture() {
	sys := newdos.New(newdos.Config{})
	text, err := sys.Capture(context.Background(), "HIMEM")
	fmt.Printf("%q %v\n", text, err)
	// Output: "FFFF\n" <nil>
}

// Machine code runs on the same calls, which Trace reports.
func ExampleSystem_Execute() {
	mem := afero.NewMemMapFs()
	sys := newdos.New(newdos.Config{
		Console: shell.NewConsole(nil, os.Stdout),
		Trace:   func(call shell.Call) { fmt.Printf("(%04XH %s)\n", call.Entry, call.Name) },
	})
	defer sys.Close()
	check(sys.Mount(0, mem, "/"))

	// LD HL,7007H; CALL 4467H; RET; and the message
	copy(sys.Memory()[0x7000:], "\x21\x07\x70\xCD\x67\x44\xC9HI\r")
	check(sys.Run(context.Background(), "DUMP HI/CMD,7000H,7009H,7000H"))
	check(sys.Execute(context.Background(), "HI/CMD"))
	// Output:
	// HI
	// (4467H DISPLAY MESSAGE)
}
