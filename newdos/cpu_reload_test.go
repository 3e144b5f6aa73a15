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
		show       = " CD3300 "
		hostWrites = " 210074 CD6D44 "
	)
	for _, test := range []struct {
		name, hostFile, code, want string
	}{
		{"a new file", "NEW", hostWrites + openSecond + readSecond + show, "h"},
		{"a changed file", "OLD", openFirst + closeFirst + hostWrites + openFirst + readFirst + show, "h"},
		{"a file that stays open", "NEW", openFirst + hostWrites + openSecond + readFirst + show + readSecond + show, "oh"},
		{"an open file that changes", "OLD", openFirst + hostWrites + openSecond + readFirst + showA, fmt.Sprintf("%d ", newdos.ErrBadFCB.Code())},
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
