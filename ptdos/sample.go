package ptdos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/ptdos/internal/asm"
)

const sampleReadme = `This is PTDOS, with a sample disk in unit 0
and an empty disk in unit 1. Some things to try:

  FILES                     list the files
  HELLO                     run a program
  ASSM FCOPY.S,,FCOPY       assemble another
  FCOPY README,NOTES/1      and copy this file with it
  DO BUILD,HELLO            a macro: assemble and run
  EDIT HELLO.S              change the program
  HELP COPY                 more about a command
  !mount 1 PATH             an image or folder of your own
`

const sampleHello = `* GREET THE USER
 COPY NPTDEFS
 ORG 100H
START LXI H,TEXT
NEXT MOV A,M
 ORA A
 RZ  BACK TO THE SYSTEM
 CALL CONOUT
 INX H
 JMP NEXT
TEXT ASC "HELLO FROM THE 8080"
 DB 13,10,0
 XEQ START
`

const sampleCopier = `* FCOPY FROM,TO  COPIES A FILE THROUGH SYSTEM CALLS
 COPY NPTDEFS
SIZE EQU 400H
 ORG 100H
START MVI A,PSOP  OPEN THE FIRST FILE
 CALL FILE
 STA FROM
 MVI A,PSCO  CREATE AND OPEN THE SECOND
 CALL FILE
 STA TO
NEXT LDA FROM
 LXI B,SIZE
 LXI D,BLOCK
 CALL SYS
 DB RBLOP
 JMP LAST  ONLY END OF FILE COMES BACK HERE
 CALL PUT
 JMP NEXT
LAST CALL PUT
 LDA TO
 CALL SYS
 DB EOFOP
 JMP FAIL
 LDA FROM
 CALL CLOSE
 LDA TO
CLOSE CALL SYS
 DB CLOOP
 JMP FAIL
 RET
* WRITE THE BLOCK, WHICH ENDS AT DE
PUT LXI H,-BLOCK
 DAD D
 MOV B,H
 MOV C,L
 LXI D,BLOCK
 LDA TO
 CALL SYS
 DB WBLOP
 JMP FAIL
 RET
* TAKE A FILE FROM THE COMMAND LINE; ITS NUMBER IS IN A
FILE LXI D,NAME
 CALL PSCAN
 MVI A,ERNAX
 JZ FAIL
 MOV A,E
 RNC
FAIL STA CODE
 MVI A,1
 LXI H,-1
 CALL UTIL
 DB UXOP
 JMP SRESET
 DB -1
CODE DB 0
 DB '.'+80H  A NEW FILE'S TYPE, BLOCK SIZE AND ATTRIBUTES
 DW 4C0H
 DB 0
NAME DS 20
FROM DS 1
TO DS 1
BLOCK DS SIZE
 XEQ START
`

const sampleMacro = `$REM DO BUILD,NAME ASSEMBLES NAME.S AND RUNS IT
$REM WITH A SECOND PARAMETER, THE LISTING GOES THERE
ASSM %1.S,[%2],%1
%1
$STOP
`

// typeText is the type T, which the sample gives to its text files.
const typeText Type = 0x80 | 'T'

// withCRs gives text the system's line ends.
func withCRs(text string) []byte { return []byte(strings.ReplaceAll(text, "\n", "\r")) }

// Sample returns a new disk with a few files to try the commands on: a program,
// sources to assemble, a macro, and the definitions PTDEFS and NPTDEFS.
func Sample() (fs.Disk, error) {
	numbered, _ := definitions("PTDEFS")
	plain, _ := definitions("NPTDEFS")
	hello, err := asm.Assemble(withCRs(sampleHello), asm.Options{Copy: func(string) ([]byte, error) { return plain, nil }})
	if err != nil {
		return nil, err
	}
	d, err := Format.New(fs.Blank{Label: "SAMPLE"})
	if err != nil {
		return nil, err
	}
	textSpec := Spec{Type: typeText, BlockSize: dataSpec.BlockSize}
	for _, f := range []struct {
		name string
		spec Spec
		data []byte
	}{
		{"README", textSpec, withCRs(sampleReadme)},
		{"PTDEFS", textSpec, numbered},
		{"NPTDEFS", textSpec, plain},
		{"HELLO.S", textSpec, withCRs(sampleHello)},
		{"HELLO", imageSpec, hello.Object.Bytes()},
		{"FCOPY.S", textSpec, withCRs(sampleCopier)},
		{"BUILD", macroSpec, withCRs(sampleMacro)},
	} {
		attrs := fs.Attrs{"type": f.spec.Type.String(), "blocksize": fmt.Sprintf("%X", f.spec.BlockSize)}
		if err := d.Volumes()[0].Write(f.name, f.data, attrs); err != nil {
			return nil, err
		}
	}
	return d, nil
}
