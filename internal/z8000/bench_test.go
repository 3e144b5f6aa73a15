package z8000

import (
	"bytes"
	"testing"
	"time"

	"example.com/dosfamily/internal/z80"
)

// The two mixes do the same work, each in its processor's usual way: they stir
// two tables of 256 bytes, with loads, arithmetic, bit operations, indexing, the
// stack, jumps and calls. The tables end up the same.
const (
	rounds      = 32
	firstTable  = 0x8000
	secondTable = 0x9000
)

// mix runs in segmented mode, which is the slower.
var mix = []uint16{
	0x210F, 0xF000, //               LD R15,#F000
	0x2108, rounds, //               LD R8,#rounds
	0x93E8,                     // round  PUSH @RR14,R8
	0x7604, 0x8000, firstTable, //   LDA RR4,firstTable
	0x7606, 0x8000, secondTable, //  LDA RR6,secondTable
	0x2102, 0x1234, //               LD R2,#1234
	0xC100,         //               LDB RH1,#0
	0x2048,         //        item   LDB RL0,@RR4
	0x8018,         //               ADDB RL0,RH1
	0x88A8,         //               XORB RL0,RL2
	0x2E48,         //               LDB @RR4,RL0
	0xA950,         //               INC R5
	0xB2A0,         //               RLB RL2
	0x3060, 0x0001, //               LDB RH0,RR6(#1)
	0xB408,         //               ADCB RL0,RH0
	0x2E68,         //               LDB @RR6,RL0
	0xA970,         //               INC R7
	0x0A08, 0x8080, //               CPB RL0,#80
	0xE702,                 //       JR C,skip
	0xA082,                 //       LDB RH2,RL0
	0xA820,                 //       INCB RH2
	0x5F00, 0x8000, 0x004C, // skip  CALL mingle
	0xF114, //                       DBJNZ RH1,item
	0x97E8, //                       POP R8,@RR14
	0xAB80, //                       DEC R8
	0xEEDF, //                       JR NZ,round
	0x7A00, //                       HALT
	0x93E5, //                mingle PUSH @RR14,R5
	0x8125, //                       ADD R5,R2
	0xA758, //                       BIT R5,#8
	0xAD25, //                       EX R5,R2
	0x97E5, //                       POP R5,@RR14
	0x9E08, //                       RET
}

var z80Mix = []byte{
	0x31, 0x00, 0xF0, //       LD SP,F000H
	0x01, rounds, 0x00, // LD BC,rounds
	0xC5,             // round PUSH BC
	0x21, 0x00, 0x80, //       LD HL,firstTable
	0xDD, 0x21, 0x00, 0x90, // LD IX,secondTable
	0x11, 0x34, 0x12, //       LD DE,1234H
	0x06, 0x00, //             LD B,0
	0x7E,       //       item  LD A,(HL)
	0x80,       //             ADD A,B
	0xAB,       //             XOR E
	0x77,       //             LD (HL),A
	0x23,       //             INC HL
	0xCB, 0x03, //             RLC E
	0xDD, 0x8E, 0x01, //       ADC A,(IX+1)
	0xDD, 0x77, 0x00, //       LD (IX+0),A
	0xDD, 0x23, //             INC IX
	0xFE, 0x80, //             CP 80H
	0x38, 0x02, //             JR C,skip
	0x57,             //       LD D,A
	0x14,             //       INC D
	0xCD, 0x36, 0x00, // skip  CALL mingle
	0x10, 0xE6, //             DJNZ item
	0xC1,       //             POP BC
	0x0B,       //             DEC BC
	0x78,       //             LD A,B
	0xB1,       //             OR C
	0x20, 0xD3, //             JR NZ,round
	0xC3, 0xFF, 0xFF, //       JP exit
	0xE5,       //      mingle PUSH HL
	0x19,       //             ADD HL,DE
	0xCB, 0x44, //             BIT 0,H
	0xEB, //                   EX DE,HL
	0xE1, //                   POP HL
	0xC9, //                   RET
}

func runMix(t testing.TB) (*CPU, time.Duration) {
	c := loaded(Segmented|SystemMode, mix...)
	start := time.Now()
	if stop := c.Run(1 << 30); stop.Cause != Halted {
		t.Fatalf("the mix ends with %+v", stop)
	}
	return c, time.Since(start)
}

func loadedZ80() *z80.Machine {
	m := z80.NewMachine(z80.Z80, 0xFFFF)
	copy(m.Mem[:], z80Mix)
	return m
}

func runZ80Mix(t testing.TB) (*z80.Machine, time.Duration) {
	m := loadedZ80()
	start := time.Now()
	if err := m.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return m, time.Since(start)
}

func TestMixAgreesWithTheZ80(t *testing.T) {
	c, _ := runMix(t)
	m, _ := runZ80Mix(t)
	if !bytes.Equal(c.Data[0][firstTable:secondTable+256], m.Mem[firstTable:secondTable+256]) {
		t.Error("the two processors leave different tables")
	}
}

// BenchmarkAgainstZ80 gives millions of instructions a second. The two cores
// take turns, and each is judged by its best time. A turn lasts about a millisecond,
// so some are undisturbed even on a busy machine.
func BenchmarkAgainstZ80(b *testing.B) {
	z80Count := 0
	for m := loadedZ80(); m.PC != m.Exit(); z80Count++ {
		if err := m.Step(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
	var rate, z80Rate float64
	for b.Loop() {
		c, took := runMix(b)
		rate = max(rate, float64(c.Executed)/took.Seconds())
		_, took = runZ80Mix(b)
		z80Rate = max(z80Rate, float64(z80Count)/took.Seconds())
	}
	b.ReportMetric(rate/1e6, "Z8001-MIPS")
	b.ReportMetric(z80Rate/1e6, "Z80-MIPS")
	b.ReportMetric(rate/z80Rate, "times-as-fast")
}
