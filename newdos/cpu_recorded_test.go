package newdos

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/z80"
)

// TestRecordedCalls makes the calls that were recorded on the original, through
// the registers, and compares the flags, the codes and the bytes of the FCB.
func TestRecordedCalls(t *testing.T) {
	_, script, _ := strings.Cut(string(corpus.Read(t, "newdos", "calls.txt")), "\n!# extract")
	s, host := New(Config{}), corpus.Disks(t, "newdos", "system.jv1", "work.jv1")
	if err := errors.Join(s.Mount(0, host, "system.jv1"), s.Mount(1, host, "work.jv1")); err != nil {
		t.Fatal(err)
	}
	s.cpu.wire()
	number := func(text string) uint16 {
		n, _ := strconv.ParseUint(text, 16, 16)
		return uint16(n)
	}
	m, escape := s.machine, regexp.MustCompile(`\\x..`)
	for line := range strings.Lines(script) {
		request, want, _ := strings.Cut(strings.TrimSpace(line), " -> ")
		words := strings.Fields(request + " 0 0")
		address := number(words[1])
		switch words[0] {
		case "DATE", "TIME":
			_ = s.Run(t.Context(), request)
		case "!text":
			text := strings.SplitN(request, " ", 3)[2]
			m.SetBytes(address, []byte(escape.ReplaceAllStringFunc(text, func(code string) string { return string(rune(number(code[2:]))) })))
		case "!poke":
			data, _ := hex.DecodeString(words[2])
			m.SetBytes(address, data)
		case "!peek":
			// These are the original's own code, and what was left over in a buffer.
			const vectors, leftover = 0x4400, 0x81CB
			if got := fmt.Sprintf("% X", m.Bytes(address, int(number(words[2])))); got != want && address != vectors && address != leftover {
				t.Errorf("%s:\n got %s\nwant %s", request, got, want)
			}
		case "!call":
			for _, setting := range words[2:] {
				name, value, _ := strings.Cut(setting, "=")
				monitor.SetRegister(m.CPU, name, number(value))
			}
			if err := m.Call(t.Context(), address); err != nil {
				t.Fatalf("%s: %v", request, err)
			}
			if address == 0x4473 || address == 0x446D || address == 0x4470 {
				continue // they promise no flags
			}
			flags := strings.Fields(want)
			codeCounts := flags[0] == "NZ" || address == 0x0013
			if m.Flag(z80.FlagZ) != (flags[0] == "Z") || m.Flag(z80.FlagC) != (flags[1] == "C") || codeCounts && uint16(m.A) != number(flags[2][2:]) {
				t.Errorf("%s gives %v, want %s", request, m.Registers, want)
			}
		}
	}
}
