package z80

import (
	"context"
	"errors"
	"strings"
	"testing"
)

func TestWarnsOnceOfAWaitInVain(t *testing.T) {
	const flag = 0x90 // the page of a byte that nothing sets
	for _, test := range []struct {
		name, want string
		code       []byte
	}{
		{"port", "at 8000H reads port F0H again and again", []byte{0xDB, 0xF0, 0x1F, 0x38, 0xFB}},                 // IN A,(F0H); RRA; JR C
		{"port with a count", "port F0H", []byte{0x13, 0xDB, 0xF0, 0x18, 0xFB}},                                   // INC DE; IN A,(F0H); JR
		{"port and a key", "port F0H", []byte{0xDB, 0xF0, 0xCD, 0x33, 0x00, 0x18, 0xF9}},                          // IN A,(F0H); CALL 33H; JR
		{"device", "waits for the controller", []byte{0x3A, 0xEC, 0x37, 0x18, 0xFB}},                              // LD A,(37ECH); JR
		{"flag", "mode 2, through the table at 0000H", []byte{0xED, 0x5E, 0xFB, 0x3A, 0, flag, 0xB7, 0x28, 0xFA}}, // IM 2; EI; LD A,(flag); OR A; JR Z
		{"halts", "mode 1, at 0038H", []byte{0xED, 0x56, 0xFB, 0x76, 0x18, 0xFD}},                                 // IM 1; EI; HALT; JR
		{"mode 0", "sends an RST", []byte{0xFB, 0x18, 0xFE}},                                                      // EI; JR $
		{"no interrupts", "turned interrupts off", []byte{0x18, 0xFE}},                                            // JR $

		{"present port", "", []byte{0xDB, 0x01, 0x18, 0xFC}},                          // IN A,(1); JR
		{"keyboard in memory", "", []byte{0x3A, 0x00, 0x38, 0x18, 0xFB}},              // LD A,(3800H); JR
		{"keyboard routine", "", []byte{0xCD, 0x33, 0x00, 0x18, 0xFB}},                // CALL 33H; JR
		{"printing", "", []byte{0xDB, 0xF0, 0x23, 0xCD, 0x33, 0x00, 0x18, 0xF8}},      // IN A,(F0H); INC HL; CALL 33H; JR
		{"a look now and then", "", []byte{0xDB, 0xF0, 0x10, 0xFE, 0x18, 0xFA}},       // IN A,(F0H); DJNZ $; JR
		{"long count", "", []byte{0x21, 0, flag, 0x34, 0x20, 0xFA, 0x23, 0x18, 0xFA}}, // count in many bytes of memory
	} {
		m := loaded(test.code...)
		m.Provide(0x33, "", func(context.Context) error { return nil })
		m.OnRead(0x3700, 0x37FF, func(uint16) byte { return m.AbsentDevice("the controller") })
		m.OnRead(0x3800, 0x38FF, func(uint16) byte { return 0 })
		m.In = func(port uint16) byte {
			if byte(port) == 1 {
				return 0
			}
			return m.AbsentPort(port)
		}
		var warnings []string
		m.Warn = func(err error) { warnings = append(warnings, err.Error()) }
		enough := errors.New("enough")
		m.Period = 50_000
		m.Tick = func(context.Context) error {
			if m.T > 5*patience/2 {
				return enough
			}
			return nil
		}
		err := m.Call(t.Context(), origin)
		if err != enough || len(warnings) != min(len(test.want), 1) || !strings.Contains(strings.Join(warnings, ""), test.want) {
			t.Errorf("%s: the warnings are %q (error: %v), want %q", test.name, warnings, err, test.want)
		}
	}
}
