package pcos_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	iofs "io/fs"
	"log"
	"os"
	"strings"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos"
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

	sys := pcos.New(pcos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	defer sys.Close()
	check(sys.Mount(0, mem, "/", fs.HostText()))
	check(sys.Run(context.Background(), "fc %n hello.txt,hello.bak"))
	check(sys.Run(context.Background(), "fl %n hello.bak"))

	fmt.Println(afero.Exists(mem, "/hello.bak"))
	// Output:
	// Hello, world
	//
	// true <nil>
}

// The system calls are methods, and their errors have the original's numbers.
func ExampleSystem_OpenFile() {
	sys := pcos.New(pcos.Config{})
	defer sys.Close()
	check(sys.Mount(0, afero.NewMemMapFs(), "/"))

	f, err := sys.OpenFile("0:scores/secret", pcos.OpenUpdate, 0)
	check(err)
	fmt.Fprint(f, "0100", "0250")
	_, err = f.Seek(4, io.SeekStart)
	check(err)
	second, err := io.ReadAll(f)
	check(errors.Join(err, f.Close()))
	fmt.Printf("%s\n", second)
	fmt.Println(sys.Search(0, "sc*"))

	_, err = sys.OpenFile("scores", pcos.OpenInput, 0)
	fmt.Println(err, errors.Is(err, iofs.ErrPermission))
	// Output:
	// 0250
	// [scores] <nil>
	// password not valid true
}

// A serial port is a reader and a writer.
func ExampleSystem_OpenPort() {
	ctx := context.Background()
	sys := pcos.New(pcos.Config{SerialIn: strings.NewReader("ping\r"), SerialOut: os.Stdout})
	check(sys.Run(ctx, "rs"))

	port, err := sys.OpenPort(0)
	check(err)
	defer port.Close()
	line, err := port.ReadLine(ctx)
	check(err)
	fmt.Fprintln(port, "got", line)
	// Output: got ping
}

// An image is an afero.Fs.
func Example_image() {
	host := afero.NewMemMapFs()
	sample, err := pcos.Sample()
	check(err)
	check(fs.Create(host, "sample.img", sample))

	drive, err := fs.Open(host, "sample.img", pcos.Format)
	check(err)
	letter, err := afero.ReadFile(fs.Afero(drive), "letter.txt")
	check(err)
	fmt.Printf("%.11q\n", letter)
	// Output: "Dear Ada,\r\n"
}

// A program can add a command of its own.
func ExampleSystem_Commands() {
	sys := pcos.New(pcos.Config{Console: shell.NewConsole(nil, os.Stdout)})
	sys.Commands().Add(shell.Command{
		Name: "GREET",
		Run: func(ctx context.Context, args string) error {
			_, err := fmt.Fprintf(sys.Output(ctx), "Hello,%s\n", args)
			return err
		},
	})
	check(sys.Run(context.Background(), "gr world"))
	// Output: Hello, world
}

// Capture needs no console, and answers a command's questions.
func ExampleSystem_Capture() {
	mem := afero.NewMemMapFs()
	check(afero.WriteFile(mem, "/old.txt", nil, 0o644))
	sys := pcos.New(pcos.Config{})
	defer sys.Close()
	check(sys.Mount(0, mem, "/"))

	shown, err := sys.Capture(context.Background(), "fk *.txt", "y")
	check(err)
	fmt.Print(strings.ReplaceAll(shown, " \n", "\n"))
	// Output:
	// File Kill Rev. 2.0
	// Delete  0:old.txt ? y
}

// The calls for windows and graphics draw on the M20's screen, which Snapshot returns.
func ExampleSystem_Snapshot() {
	sys := pcos.New(pcos.Config{})
	top, err := sys.DefineWindow(pcos.TopSide, pcos.Half, pcos.Spacing{})
	check(err)
	sys.DString("below")
	check(sys.SelectWindow(top))
	sys.MapXYC(image.Pt(0, 0))
	check(sys.NSetCX(512, pcos.ActionSet)) // a line along the upper window's lower edge

	screen := sys.Snapshot()
	fmt.Println(screen.Rows[8], screen.Image.At(300, 127) == color.White)
	// Output: below true
}
