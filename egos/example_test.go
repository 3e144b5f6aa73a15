package egos_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	iofs "io/fs"
	"log"
	"os"

	"github.com/spf13/afero"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A folder is the tape, and WRITE adds a file to it.
func Example() {
	mem := afero.NewMemMapFs()
	sys := egos.New(egos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	defer sys.Close()
	check(sys.Mount(1, mem, "/"))
	check(sys.Run(context.Background(), "WRITE START,01,4000,4100"))

	data, err := afero.ReadFile(mem, "/START")
	fmt.Printf("%d bytes: % X ... %v\n", len(data), data[:4], err)
	// Output:
	// OK
	// 256 bytes: 00 F5 7A FF ... <nil>
}

// The system calls are methods, and their errors have the original's codes.
func ExampleSystem_RSF() {
	sys := egos.New(egos.Config{})
	contents := []byte("NOTE\xFFHello")
	free, err := sys.RSF(uint16(len(contents)))
	check(err)
	sys.WriteMemory(free.At, []byte{byte(egos.KindText)})
	sys.WriteMemory(free.Body, contents)

	note, err := sys.RSU(egos.KindText, "NOTE")
	check(err)
	fmt.Printf("%v %s\n", note.At, sys.ReadMemory(note.Body, note.Size()))

	check(sys.RLL(note.At))
	_, err = sys.RSU(egos.KindText, "NOTE")
	fmt.Println(err, errors.Is(err, iofs.ErrNotExist))
	// Output:
	// 01.4000 Hello
	// ERROR %C7 (not found) true
}

// The objects in RAM are an afero.Fs.
func ExampleSystem_Chain() {
	sys := egos.New(egos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	check(afero.WriteFile(fs.Afero(sys.Chain()), "PICTURE", []byte{1, 2, 3}, 0o644))
	check(sys.Run(context.Background(), "CAT 6"))
	// Output:
	// PICTURE......................%06 %01.4000
	//
	// OK
}

// An image is an afero.Fs.
func Example_image() {
	host := afero.NewMemMapFs()
	sample, err := egos.Sample()
	check(err)
	check(fs.Create(host, "sample.tape", sample))

	drive, err := fs.Open(host, "sample.tape", egos.Format)
	check(err)
	files, err := afero.ReadDir(fs.Afero(drive), "/")
	check(err)
	for _, file := range files {
		fmt.Println(file.Name(), file.Size())
	}
	// Output:
	// DIRECTORY 1280
	// DUMP.V 256
	// LPT.V 256
}

// A program can add a command of its own, which joins the chain.
func ExampleSystem_Commands() {
	sys := egos.New(egos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	sys.Commands().Add(shell.Command{
		Name: "GREET",
		Run: func(ctx context.Context, args string) error {
			_, err := fmt.Fprintf(sys.Output(ctx), "HELLO%s\n", args)
			return err
		},
	})
	check(sys.Run(context.Background(), "GREET WORLD"))

	greet, err := sys.RSU(egos.KindCommand, "GREET")
	fmt.Println(greet.At, err)
	// Output:
	// HELLO WORLD
	// OK
	// 01.2800 <nil>
}

// Capture returns what a command shows. It needs no console.
func ExampleSystem_Capture() {
	sys := egos.New(egos.Config{})
	shown, err := sys.Capture(context.Background(), "DEFINE", "", "", "05", "")
	check(err)
	fmt.Print(shown)
	// Output:
	// CON..........................%01.0AFE  01
	// CON..........................%01.0AFE  02
	// CON..........................%01.0AFE  05
	// KLOG.........................%01.1000  04
	// OK
}

// A snapshot has the screen as text, and as an image.
func ExampleSystem_Snapshot() {
	sys := egos.New(egos.Config{})
	check(sys.Boot(context.Background()))
	screen := sys.Snapshot()
	for row, text := range screen.Rows {
		if text != "" {
			fmt.Printf("%2d %s\n", row, text)
		}
	}
	fmt.Println(screen.Cursor, screen.Image.Bounds().Size())
	// Output:
	//  9              mc 80.30. microcomputer
	// 12                              Version 3.0/1,2
	// 23 OK
	// (0,24) (876,600)
}

// A driver on unit 3 gets the listings.
func ExampleSystem_AddDriver() {
	sys := egos.New(egos.Config{})
	var paper bytes.Buffer
	driver, err := sys.AddDriver("PAPER", egos.DriverFunc(func(_ context.Context, r *egos.Request) (err error) {
		if r.Op != egos.OpWriteBinary {
			return egos.ErrInvalidRequest
		}
		r.Count, err = paper.Write(bytes.ReplaceAll(r.Data, []byte("\r"), []byte("\n")))
		return err
	}))
	check(err)
	devices := sys.Devices()
	devices[2].Driver = driver.At
	check(sys.SetDevices(devices))

	check(sys.Run(context.Background(), "LADT"))
	fmt.Print(&paper)
	// Output:
	// CON..........................%01.0AFE  01
	// CON..........................%01.0AFE  02
	// PAPER........................%01.2800  03
	// KLOG.........................%01.1000  04
}
