package disk

import "encoding/binary"

// An Option is one of the options that the SYSTEM command sets, and its place in
// the settings sector.
type Option struct {
	Name    string
	offset  int
	mask    byte // of an option that is Y or N; 0 for a number
	wide    bool // a number of two bytes
	initial int
}

// IsSwitch reports whether the option is Y or N. Get and Set use 1 and 0 for those.
func (o Option) IsSwitch() bool { return o.mask != 0 }

// Options lists the SYSTEM options of both models in the original's order.
var Options = []Option{
	{Name: "AA", offset: 0xF0, mask: 0x80},
	{Name: "AB", offset: 0xF0, mask: 0x40},
	{Name: "AC", offset: 0xF8, mask: 0x80, initial: 1},
	{Name: "AD", offset: 0xF8, mask: 0x40, initial: 1},
	{Name: "AE", offset: 0xF8, mask: 0x20, initial: 1},
	{Name: "AF", offset: 0xF8, mask: 0x10, initial: 1},
	{Name: "AG", offset: 0xF0, mask: 0x20},
	{Name: "AI", offset: 0xF0, mask: 0x10, initial: 1},
	{Name: "AJ", offset: 0xF8, mask: 0x02, initial: 1},
	{Name: "AL", offset: 0xA0, initial: 4},
	{Name: "AM", offset: 0xA6, initial: 10},
	{Name: "AN", offset: 0xA2},
	{Name: "AO", offset: 0xA3},
	{Name: "AP", offset: 0xD0, wide: true},
	{Name: "AQ", offset: 0xF8, mask: 0x04, initial: 1},
	{Name: "AR", offset: 0xF0, mask: 0x02},
	{Name: "AS", offset: 0xF0, mask: 0x01},
	{Name: "AT", offset: 0xF1, mask: 0x80, initial: 1},
	{Name: "AU", offset: 0xF8, mask: 0x01, initial: 1},
	{Name: "AV", offset: 0xA7, initial: 30},
	{Name: "AW", offset: 0xA1, initial: 2},
	{Name: "AX", offset: 0xA8, initial: 255},
	{Name: "AY", offset: 0xF9, mask: 0x80},
	{Name: "AZ", offset: 0xF9, mask: 0x40},
	{Name: "BA", offset: 0xF9, mask: 0x20},
	{Name: "BB", offset: 0xF9, mask: 0x10},
	{Name: "BC", offset: 0xF1, mask: 0x40, initial: 1},
	{Name: "BD", offset: 0xF9, mask: 0x08, initial: 1},
	{Name: "BE", offset: 0xF1, mask: 0x20, initial: 1},
	{Name: "BF", offset: 0xF9, mask: 0x04, initial: 1},
	{Name: "BG", offset: 0xF9, mask: 0x02, initial: 1},
	{Name: "BH", offset: 0xF9, mask: 0x01, initial: 1},
	{Name: "BI", offset: 0xA5},
	{Name: "BJ", offset: 0xA9, initial: 1},
	{Name: "BK", offset: 0xF1, mask: 0x10, initial: 1},
	{Name: "BM", offset: 0xF1, mask: 0x08, initial: 1},
	{Name: "BN", offset: 0xFA, mask: 0x80},
}

// Max returns the option's highest value.
func (o Option) Max() int {
	switch {
	case o.IsSwitch():
		return 1
	case o.wide:
		return 0xFFFF
	}
	return 0xFF
}

// OptionNamed returns the option with that name, such as "AA".
func OptionNamed(name string) (Option, bool) {
	for _, o := range Options {
		if o.Name == name {
			return o, true
		}
	}
	return Option{}, false
}

// Get returns an option's value.
func (s *Settings) Get(o Option) int {
	switch {
	case o.IsSwitch():
		return int(min(s[o.offset]&o.mask, 1))
	case o.wide:
		return int(binary.LittleEndian.Uint16(s[o.offset:]))
	}
	return int(s[o.offset])
}

// Set sets an option's value.
func (s *Settings) Set(o Option, value int) {
	switch {
	case o.IsSwitch():
		setBits(&s[o.offset], o.mask, value != 0)
	case o.wide:
		binary.LittleEndian.PutUint16(s[o.offset:], uint16(value))
	default:
		s[o.offset] = byte(value)
	}
}
