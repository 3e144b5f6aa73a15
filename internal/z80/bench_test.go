package z80

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// mix is a loop with some of each kind of instruction: loads, arithmetic, bit
// operations, indexing, the stack, calls, and a block move.
var mix = []byte{
	0x31, 0x00, 0xF0, //       LD SP,F000H
	0x01, 0x00, 0x10, //       LD BC,1000H    rounds
	0xC5,             // round PUSH BC
	0x21, 0x00, 0x80, //       LD HL,8000H
	0xDD, 0x21, 0x00, 0x90, // LD IX,9000H
	0x11, 0x34, 0x12, //       LD DE,1234H
	0x06, 0x00, //             LD B,0
	0x7E,       //       item  LD A,(HL)
	0x80,       //             ADD A,B
	0xAB,       //             XOR E
	0x77,       //             LD (HL),A
	0x23,       //             INC HL
	0xCB, 0x13, //             RL E
	0xDD, 0x8E, 0x01, //       ADC A,(IX+1)
	0xDD, 0x77, 0x00, //       LD (IX+0),A
	0xDD, 0x23, //             INC IX
	0xFE, 0x80, //             CP 80H
	0x38, 0x02, //             JR C,skip
	0x57,             //       LD D,A
	0x14,             //       INC D
	0xCD, 0x40, 0x00, // skip  CALL mingle
	0x10, 0xE6, //             DJNZ item
	0x21, 0x00, 0x90, //       LD HL,9000H
	0x11, 0x00, 0x80, //       LD DE,8000H
	0x01, 0x80, 0x00, //       LD BC,80H
	0xED, 0xB0, //             LDIR
	0xC1,             //       POP BC
	0xC3, 0x50, 0x00, //       JP count
	0x40:       0xE5, //      mingle PUSH HL
	0x19,       //             ADD HL,DE
	0xCB, 0x44, //             BIT 0,H
	0xEB,             //             EX DE,HL
	0xE1,             //             POP HL
	0xC9,             //             RET
	0x50:             0x0B, //       count DEC BC
	0x78,             //       LD A,B
	0xB1,             //       OR C
	0xC2, 0x06, 0x00, //       JP NZ,round
	0x76, //                   HALT
}

func runMix(b *testing.B) (*Machine, time.Duration) {
	m := NewMachine(Z80, 0xFFFF)
	copy(m.Mem[:], mix)
	start := time.Now()
	err := m.Run(b.Context())
	if m.PC != uint16(len(mix)) {
		b.Fatal(err)
	}
	return m, time.Since(start)
}

func BenchmarkMix(b *testing.B) {
	for b.Loop() {
		m, took := runMix(b)
		b.ReportMetric(float64(m.T)/took.Seconds()/1e6, "MHz")
	}
}

// BenchmarkAgainstZ80ex needs a C compiler and Debian's libz80ex-dev. The two
// cores take turns, and each is judged by its best time.
func BenchmarkAgainstZ80ex(b *testing.B) {
	peer := filepath.Join(b.TempDir(), "z80ex")
	if output, err := exec.Command("cc", "-O2", "-o", peer, "testdata/z80ex.c", "-lz80ex").CombinedOutput(); err != nil {
		b.Skipf("libz80ex cannot be used: %v\n%s", err, output)
	}
	ours, theirs := time.Hour, time.Hour
	var m *Machine
	for b.Loop() {
		var took time.Duration
		m, took = runMix(b)
		ours = min(ours, took)

		run := exec.Command(peer)
		run.Stdin = bytes.NewReader(append(bytes.Clone(mix), make([]byte, len(m.Mem)-len(mix))...))
		output, err := run.Output()
		var t uint64
		var theirSum, ourSum uint32
		if _, scanErr := fmt.Sscan(string(output), &took, &t, &theirSum); err != nil || scanErr != nil {
			b.Fatal(err, scanErr)
		}
		theirs = min(theirs, took)
		for _, v := range m.Mem {
			ourSum = ourSum*31 + uint32(v)
		}
		if ourSum != theirSum || t-m.T > 4000 {
			b.Fatalf("the cores disagree: %d and %d T-states, checksums %d and %d", m.T, t, ourSum, theirSum)
		}
	}
	b.ReportMetric(float64(m.T)/ours.Seconds()/1e6, "MHz")
	b.ReportMetric(float64(m.T)/theirs.Seconds()/1e6, "z80ex-MHz")
	b.ReportMetric(theirs.Seconds()/ours.Seconds(), "times-as-fast")
}
