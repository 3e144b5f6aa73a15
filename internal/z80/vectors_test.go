package z80

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"testing"

	"example.com/dosfamily/internal/corpus"
)

// A vector is the state before and after one instruction.
type vector struct {
	Name           string
	Initial, Final map[string]json.RawMessage
	TStates        uint64
	Ports          [][3]any
}

// A probe is a processor whose traces are spelt out as the vectors have them.
type probe struct {
	*CPU
	q, ei, p traces
}

func (c *probe) step() {
	c.now = c.q | c.ei*afterEI | c.p*afterLoadIR
	c.Step()
	c.q, c.ei, c.p = c.now&0xFF, c.now/afterEI&1, c.now/afterLoadIR
}

func (c *probe) fields() map[string]any {
	return map[string]any{
		"a": &c.A, "f": &c.F, "b": &c.B, "c": &c.C, "d": &c.D, "e": &c.E, "h": &c.H, "l": &c.L,
		"pc": &c.PC, "sp": &c.SP, "ix": &c.IX, "iy": &c.IY, "i": &c.I, "r": &c.R, "im": &c.IM, "wz": &c.wz,
		"af_": &c.AF2, "bc_": &c.BC2, "de_": &c.DE2, "hl_": &c.HL2, "q": &c.q,
		"iff1": &c.IFF1, "iff2": &c.IFF2, "ei": &c.ei, "p": &c.p,
	}
}

func (c *probe) load(t *testing.T, state map[string]json.RawMessage) {
	fields := c.fields()
	for name, value := range state {
		var err error
		switch field := fields[name].(type) {
		case *bool:
			*field = string(value) == "1"
		case nil:
			var ram [][2]uint16
			err = json.Unmarshal(value, &ram)
			for _, cell := range ram {
				c.Mem[cell[0]] = byte(cell[1])
			}
		default:
			err = json.Unmarshal(value, field)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func (c *probe) describe(names []string) string {
	fields, picked := c.fields(), map[string]any{}
	for _, name := range names {
		picked[name] = fields[name]
	}
	text, _ := json.Marshal(picked)
	return string(text)
}

func TestVectors(t *testing.T) {
	for file, model := range map[string]Model{"z80.jsonl.gz": Z80, "8080.jsonl.gz": I8080} {
		unpacked, err := gzip.NewReader(bytes.NewReader(corpus.Read(t, "cpu", file)))
		if err != nil {
			t.Fatal(err)
		}
		got, want, count, failed := &probe{CPU: NewCPU(model)}, &probe{CPU: NewCPU(model)}, 0, 0
		for decoder := json.NewDecoder(unpacked); decoder.More(); count++ {
			var v vector
			if err := decoder.Decode(&v); err != nil {
				t.Fatal(err)
			}
			if problem := v.run(t, got, want); problem != "" {
				failed++
				if failed <= 10 {
					t.Errorf("%s: %s", v.Name, problem)
				}
				got.Mem = want.Mem
			}
		}
		t.Logf("%s: %d of %d vectors pass", file, count-failed, count)
	}
}

func (v vector) run(t *testing.T, got, want *probe) string {
	got.load(t, v.Initial)
	want.load(t, v.Initial)
	want.load(t, v.Final)
	var ports [][3]any
	got.In = func(port uint16) byte {
		value := v.Ports[0][1].(float64)
		ports = append(ports, [3]any{float64(port), value, "r"})
		return byte(value)
	}
	got.Out = func(port uint16, value byte) { ports = append(ports, [3]any{float64(port), float64(value), "w"}) }
	got.T, got.Halted = 0, false
	got.step()

	names := slices.Collect(maps.Keys(v.Final))
	switch a, b := got.describe(names), want.describe(names); {
	case a != b:
		return fmt.Sprintf("\n got %s\nwant %s", a, b)
	case got.Mem != want.Mem:
		return "memory differs"
	case got.T != v.TStates || !slices.Equal(ports, v.Ports):
		return fmt.Sprintf("%d T-states and ports %v, want %d and %v", got.T, ports, v.TStates, v.Ports)
	}
	return ""
}
