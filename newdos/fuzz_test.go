package newdos_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
)

// fuzzBench has a few files on tiny disks, and answers to the first questions.
func fuzzBench(t *testing.T, modelIII bool) (*bench, context.Context) {
	config := newdos.Config{}
	if modelIII {
		config.Model = newdos.ModelIII
	}
	b := newBench(t, config, "Y\n\n\nP\nY\n")
	b.put(0, "A/TXT", "ONE\rTWO\r")
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	t.Cleanup(cancel)
	return b, ctx
}

// staysSound checks that commands have left the disks as the DOS wants them.
func (b *bench) staysSound() {
	for n, drive := range b.Drives().All() {
		if err := drive.Check().Unsafe(); err != nil {
			b.t.Errorf("drive %d: %v", n, err)
		}
	}
}

func FuzzCommands(f *testing.F) {
	for _, seed := range []string{
		"COPY A/TXT:0 :1\nAPPEND A/TXT A/TXT:1\nDIR 1 A", "COPY 0 1=40,01/02/83,FMT,CBF,CFWO,/TXT", "COPY 1 $A B", "COPY 0=35 1,,NDMW,BDU",
		"PDRIVE 0 1=2,TI=CK,TD=G,TC=9,SPT=36,GPL=4,DDSL=3,A\nFORMAT 1,X,,PW,Y,DDGA=3", "SYSTEM 0 AA=Y,AL=2,AN=3\nBOOT\nPROT PASSWORD:0 LOCK",
		"CREATE B,LRL=3,REC=900,ASC=N\nATTRIB B UPD=X,PROT=READ\nRENAME B C\nPURGE 0", "DUMP D,7000H,7100H,7000H\nLOAD D\nCLEAR MEM=8000H",
		"ROUTE DO,DO,PR\nLIST A/TXT 1 1\nJKL\nFORMS LINES=3\nSETCOM WORD=5\nDATE 01/02/83\nR",
	} {
		f.Add(seed, len(seed)%2 == 0)
	}
	f.Fuzz(func(t *testing.T, lines string, modelIII bool) {
		b, ctx := fuzzBench(t, modelIII)
		for line := range strings.SplitSeq(lines, "\n") {
			_ = b.Run(ctx, line)
		}
		// Those that write to the directory as a file, or erase it, may spoil it.
		if upper := strings.ToUpper(lines); !strings.Contains(upper, "/SYS") && !strings.Contains(upper, "PFST") &&
			!strings.Contains(upper, "RWF") && !strings.Contains(upper, "BDU") {
			b.staysSound()
		}
	})
}

func FuzzChainFile(f *testing.F) {
	f.Add("/./3A\r/./4B\r/./0B\rLIST A/TXT\r/./1\r/./5N\r")
	f.Add("\x82REMARK\rDO JOB,X\r\x80X\rCHNON Y\rKILL NOPE\r\x84X\r")
	f.Fuzz(func(t *testing.T, text string) {
		b, ctx := fuzzBench(t, false)
		if b.Drives().Drive(0).Write("JOB/JCL", []byte(text), nil) == nil {
			_ = b.Run(ctx, "DO JOB")
			_ = b.Run(ctx, "CHNON D")
		}
	})
}

// FuzzProgram reaches the loader, and the entry points with any registers.
func FuzzProgram(f *testing.F) {
	f.Add([]byte(module("110071 210072 0604 CD2444 CD3644 CD3944 CD4B44 CD2844 C9", "A/TXT\x03")), false)
	f.Add([]byte(module("110071 CD3944 CD1300 CD4244 210071 CD1944 CD6744 F7", "\x82\x60\x00\x00\x72\x00\x00\xFF\x00\x00\xAA\x00")), true)
	f.Fuzz(func(t *testing.T, program []byte, modelIII bool) {
		b, ctx := fuzzBench(t, modelIII)
		if b.Drives().Drive(0).Write("P/CMD", program, fs.Attrs{}) == nil {
			_ = b.Run(ctx, "P")
		}
		if got := b.screen.String(); strings.Contains(got, "\x1b") {
			t.Errorf("an escape sequence got through: %q", got)
		}
	})
}
