package z8000

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"example.com/dosfamily/internal/corpus"
)

// A vector is a state of the machine, and what changes when it runs.
type vector struct {
	Name, Text string
	Initial    struct {
		R         Registers
		PC        Address
		FCW       uint16
		NSP, PSAP [2]uint16
		RAM       []span
	}
	Final struct {
		R         [][2]uint16 // number and value
		PC        *Address
		FCW       *uint16
		NSP, PSAP *[2]uint16
		RAM       []span
	}
	Ports  []transfer
	Ignore struct {
		FCW uint16
		R   [][2]uint16 // number and mask
	}
}

// A span is some bytes of memory.
type span struct {
	at   Address
	data []byte
}

func (s *span) UnmarshalJSON(text []byte) (err error) {
	var digits string
	if err := json.Unmarshal(text, &[]any{&s.at, &digits}); err != nil {
		return err
	}
	s.data, err = hex.DecodeString(digits)
	return err
}

// A transfer is one access to a port.
type transfer struct {
	port, value uint16
	kind        string
}

func (t *transfer) UnmarshalJSON(text []byte) error {
	return json.Unmarshal(text, &[]any{&t.port, &t.value, &t.kind})
}

// scriptedPorts answers from a list of transfers, and records those that happen.
type scriptedPorts struct{ want, got []transfer }

func (s *scriptedPorts) In(port Port) (value uint16) {
	if len(s.got) < len(s.want) {
		value = s.want[len(s.got)].value
	}
	s.record(port, value, "r")
	return value
}

func (s *scriptedPorts) Out(port Port, value uint16) { s.record(port, value, "w") }

func (s *scriptedPorts) record(port Port, value uint16, kind string) {
	if port.Special {
		kind = "s" + kind
	}
	size := "b"
	if port.Word {
		size = "w"
	}
	s.got = append(s.got, transfer{port.Number, value, kind + size})
}

func fullMemory() (m Memory) {
	for number := range m.Data {
		m.Map(number, new(Segment))
	}
	return m
}

func (v *vector) start(m Memory) *CPU {
	c := &CPU{
		R: v.Initial.R, Memory: m, Ports: &scriptedPorts{want: v.Ports},
		fcw: v.Initial.FCW, otherStack: v.Initial.NSP, statusArea: v.Initial.PSAP,
	}
	c.SetPC(v.Initial.PC)
	for _, s := range v.Initial.RAM {
		copy(m.Data[s.at.Segment()][s.at.Offset():], s.data)
	}
	return c
}

func valueOr[T any](value *T, otherwise T) T {
	if value == nil {
		return otherwise
	}
	return *value
}

// step runs one instruction, and takes its trap as the chip would.
func step(c *CPU) {
	switch stop := c.Run(1); stop.Cause {
	case Extended, Privileged, SystemCall:
		c.Trap(stop)
	}
}

// differences compares the registers, the flags, the ports and the memory that changed.
func (v *vector) differences(c *CPU) (found []string) {
	want := v.Initial.R
	for _, change := range v.Final.R {
		want[change[0]] = change[1]
	}
	got := c.R
	for _, ignored := range v.Ignore.R {
		want[ignored[0]] &^= ignored[1]
		got[ignored[0]] &^= ignored[1]
	}
	if got != want {
		found = append(found, fmt.Sprintf("registers %04X, want %04X", got[:], want[:]))
	}
	if want := valueOr(v.Final.FCW, v.Initial.FCW); (c.fcw^want)&^v.Ignore.FCW != 0 {
		found = append(found, fmt.Sprintf("FCW %04X, want %04X", c.fcw, want))
	}
	if ports := c.Ports.(*scriptedPorts); !slices.Equal(ports.got, ports.want) {
		found = append(found, fmt.Sprintf("ports %v, want %v", ports.got, ports.want))
	}
	for _, s := range v.Final.RAM {
		if got := c.Data[s.at.Segment()][s.at.Offset():][:len(s.data)]; !bytes.Equal(got, s.data) {
			found = append(found, fmt.Sprintf("%X at %v, want %X", got, s.at, s.data))
		}
	}
	return found
}

func eachVector(t *testing.T, file string, check func(v *vector) (differences []string)) {
	unpacked, err := gzip.NewReader(bytes.NewReader(corpus.Read(t, "cpu", file)))
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for decoder := json.NewDecoder(unpacked); decoder.More(); count++ {
		var v vector
		if err := decoder.Decode(&v); err != nil {
			t.Fatal(err)
		}
		if differences := check(&v); len(differences) > 0 {
			t.Errorf("%s %s: %q", v.Name, v.Text, differences)
		}
	}
	if count == 0 {
		t.Error("the file has no vectors")
	}
	t.Logf("%d vectors", count)
}

func TestCapturesOfARealChip(t *testing.T) {
	const end, mostInstructions = 0xC0, 3000
	memory := fullMemory()
	eachVector(t, "z8001-chip.jsonl.gz", func(v *vector) []string {
		clear(memory.Data[0][:])
		clear(memory.Data[1][:])
		c := v.start(memory)
		for c.PC() != end {
			if c.Executed > mostInstructions {
				return []string{"it does not end"}
			}
			step(c)
		}
		return v.differences(c)
	})
}

func TestRandomVectors(t *testing.T) {
	memory := fullMemory()
	eachVector(t, "z8001.jsonl.gz", func(v *vector) []string {
		c := v.start(memory)
		step(c)
		found := v.differences(c)
		if want := valueOr(v.Final.PC, v.Initial.PC); c.PC() != want {
			found = append(found, fmt.Sprintf("PC %v, want %v", c.PC(), want))
		}
		if c.otherStack != valueOr(v.Final.NSP, v.Initial.NSP) || c.statusArea != valueOr(v.Final.PSAP, v.Initial.PSAP) {
			found = append(found, fmt.Sprintf("other stack %04X, status area %04X", c.otherStack, c.statusArea))
		}
		for _, s := range slices.Concat(v.Initial.RAM, v.Final.RAM) {
			clear(memory.Data[s.at.Segment()][s.at.Offset():][:len(s.data)])
		}
		return found
	})
	for number, s := range memory.Data {
		if *s != (Segment{}) {
			t.Errorf("an instruction wrote to a place in segment %d that no vector names", number)
		}
	}
}
