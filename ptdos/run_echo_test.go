package ptdos

import (
	"strings"
	"testing"
)

func logging(t *testing.T) *bench {
	b := newBench(t, strings.Repeat("\n", 14)+"ON\n\n\n", Config{})
	b.must(b.run("CONFIGR PTDOS;BOOTLOAD"))
	return b
}

func TestLogOutlastsTheWriteLock(t *testing.T) {
	b := logging(t)
	b.must(b.run("SET SW=L"), b.run("$REM LOCKED"))
	b.holds("SYST.LOG", "SET SW=L\r")
	b.must(b.run("SET SW=-L"))
	b.holds("SYST.LOG", "SET SW=L\r$REM LOCKED\rSET SW=-L\r")
}

func TestLogOutlastsABootWhileLocked(t *testing.T) {
	b := logging(t)
	b.must(b.run("SET SW=L"), b.run("$REM LOCKED"), b.run("BOOTLOAD"))
	b.holds("SYST.LOG", "SET SW=L\r$REM LOCKED\rBOOTLOAD\r")
}

func TestLogOutlastsAChangeOfDisks(t *testing.T) {
	b := logging(t)
	b.must(b.Mount(0, b.host, "/b"))
	b.fails(b.run("$REM REFUSED"), ErrFileIDConflict)
	b.must(b.run("$REM AWAY"), b.Mount(0, b.host, "/a.svh"), b.run("$REM BACK"))
	b.holds("SYST.LOG", "$REM REFUSED\r$REM AWAY\r$REM BACK\r")
}

func TestLogOutlastsAFullDisk(t *testing.T) {
	b := logging(t)
	b.must(b.Create("FILL", Spec{Type: TypeData, BlockSize: 1}))
	fill := b.opened("FILL")
	for fill.WriteByte(0) == nil {
	}
	remark := "$REM " + strings.Repeat("X", 70)
	b.must(fill.Close(), b.run(remark), b.run(remark), b.run(remark))
	b.fails(b.run(remark), ErrDiskFull)
	b.must(b.run("KILL FILL"))
	b.holds("SYST.LOG", strings.Repeat(remark+"\r", 4)+"KILL FILL\r")
}

// A file that is opened later under the same number must not get the echo.
func TestEchoToNoFileIsTurnedOff(t *testing.T) {
	b := newBench(t, "", Config{})
	b.must(b.run("CREATE A;SET EF=3,SW=E"))
	b.fails(b.run("$REM"), ErrFileNotOpen)
	b.must(b.run("OPEN A;$REM"))
	b.holds("A", "")
}
