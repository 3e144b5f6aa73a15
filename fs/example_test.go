package fs_test

import (
	"fmt"
	"log"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/udos"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Make an image, open it without knowing its system, and use it as an afero.Fs.
func Example() {
	host := afero.NewMemMapFs()
	disk, err := newdos.Format.New(fs.Blank{Geometry: "sssd35", Container: "jv1"})
	check(err)
	check(fs.Create(host, "unknown.img", disk))

	drive, err := fs.Open(host, "unknown.img", udos.Format, newdos.Format)
	check(err)
	check(afero.WriteFile(fs.Afero(drive), "hello.txt", []byte("HELLO\r"), 0o644))

	files, err := drive.List()
	check(err)
	for _, f := range files {
		fmt.Println(drive.Format().Name, f.Name, f.Size)
	}
	// Output:
	// newdos BOOT/SYS 1280
	// newdos DIR/SYS 2560
	// newdos HELLO/TXT 6
}

// A folder is a drive too, and says what it could not load.
func ExampleMount() {
	host := afero.NewMemMapFs()
	check(afero.WriteFile(host, "work/notes.txt", []byte("one\ntwo\n"), 0o644))
	check(afero.WriteFile(host, "work/menu.txt", []byte("café\n"), 0o644))

	drive, err := fs.Mount(host, "work", newdos.Format, fs.HostText())
	check(err)
	notes, err := drive.Read("NOTES/TXT")
	check(err)
	fmt.Printf("%q\n", notes)
	fmt.Println(drive.Skipped()[0].Err)
	// Output:
	// "one\rtwo\r"
	// line 1: the system has no character 'é' (U+00E9)
}
