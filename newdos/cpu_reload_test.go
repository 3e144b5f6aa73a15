package newdos_test

import (
	"fmt"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell"
)

// TestProgramSeesTheHostChange has a user write into a folder while a program runs.
func TestProgramSeesTheHostChange(t *testing.T) {
	// The FCBs are at 7100H and 7120H. The host changes when the program asks for the time.
	const (
		openFirst  = " 110071 210072 0601 CD2444 "
		openSecond = " 112071 210073 0601 CD2444 "
		readFirst  = " 110071 CD1300 "
		readSecond = " 112071 CD1300 "
		writeFirst = " 110071 3E21 CD1B00 "
		closeFirst = " 110071 CD2844 "
		copyFirst  = " 210071 114071 012000 EDB0 "
		closeCopy  = " 114071 CD2844 "
		reuseFirst = " 212071 110071 012000 EDB0 "
		show       = " CD3300 "
		hostWrites = " 210074 CD6D44 "
	)
	for _, test := range []struct {
		name, hostFile, code, want string
	}{
		{"a new file", "NEW", hostWrites + openSecond + readSecond + show, "h"},
		{"a changed file", "OLD", openFirst + closeFirst + hostWrites + openFirst + readFirst + show, "h"},
		{"an open file that changes", "OLD", openFirst + hostWrites + openSecond + readFirst + show, "o"},
		{"a file closed through a copy of its FCB", "NEW", openFirst + copyFirst + closeCopy + hostWrites + openSecond + readSecond + show, "h"},
		{"a file whose FCB was reused", "NEW", openFirst + reuseFirst + hostWrites + openFirst + readFirst + show, "h"},
		{"a file whose FCB was moved", "OLD", openFirst + copyFirst + reuseFirst + hostWrites + openFirst + " 114071 CD1300 " + show, "o"},
		{"a write after the change", "NEW", hostWrites + openFirst + writeFirst + closeFirst + openFirst + readFirst + show, "!"},
	} {
		t.Run(test.name, func(t *testing.T) {
			var b *bench
			b = newBench(t, newdos.Config{Trace: func(call shell.Call) {
				if call.Name == "TIME" {
					must(t, afero.WriteFile(b.host, "work/"+test.hostFile, []byte("host"), 0o644))
				}
			}}, "")
			must(t, afero.WriteFile(b.host, "work/OLD", []byte("old"), 0o644))
			must(t, b.Mount(1, b.host, "work"))
			b.program("P", test.code+"C9", fmt.Sprintf("%-32s%-32s", "OLD\r", "NEW\r"))
			b.run("P")
			wantEqual(t, "the screen", b.screen.String(), test.want)
		})
	}
}

// TestClosingACopyOfAnFCBFreesItsSpace does what BASIC does for a PUT far past the disk's end.
func TestClosingACopyOfAnFCBFreesItsSpace(t *testing.T) {
	const (
		create    = " 110071 210072 0600 CD2044 "
		writeFar  = " 01D007 CD4244 CD3944 "
		closeCopy = " 210071 114071 012000 EDB0 114071 CD2844 "
	)
	b := newBench(t, newdos.Config{}, "")
	b.program("P", create+writeFar+showA+closeCopy+"C9", "BIG:1\r")
	b.run("P", "FREE")
	b.shows(fmt.Sprint(newdos.ErrDiskFull.Code()), "DRIVE   1", " 67 GRANS")
}
