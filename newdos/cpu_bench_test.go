package newdos

import (
	"strings"
	"testing"

	"example.com/dosfamily/internal/corpus"
)

// BenchmarkBASIC has Disk BASIC take 20,000 square roots. It reports the clock
// rate of a real Z80 that would be as fast, as the processor's own benchmark does.
func BenchmarkBASIC(b *testing.B) {
	const image = "nd80-m1-sssd80.jv1"
	s := New(Config{ROM: corpus.ROM(b, "level2.rom")})
	if err := s.Mount(0, corpus.Disks(b, "newdos", image), image); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		text, err := s.Capture(b.Context(), "BASIC", "10 FOR I=1 TO 20000:X=SQR(I):NEXT:PRINT X", "RUN", `CMD"S"`)
		if err != nil || !strings.Contains(text, "141.421") {
			b.Fatalf("%v\n%s", err, text)
		}
	}
	b.ReportMetric(float64(s.machine.T)/float64(b.Elapsed().Microseconds()), "MHz")
}
